# Department mode. Put POSTGRES_PASSWORD in .env first; docs/operating.md has the rest.
x-ustavka: &ustavka
  build: .
  restart: unless-stopped
  volumes: [data:/data]
  environment:
    DATABASE_URL: postgresql://ustavka@postgres/ustavka
    PGPASSWORD: ${POSTGRES_PASSWORD:?put POSTGRES_PASSWORD in .env}
    REDIS_URL: redis://redis:6379/0
    USTAVKA_ALLOWED_HOSTS: ${USTAVKA_ALLOWED_HOSTS:-}
    USTAVKA_DEBUG: ${USTAVKA_DEBUG:-0}
    USTAVKA_HEAVY_PER_MINUTE: ${USTAVKA_HEAVY_PER_MINUTE:-60}
    USTAVKA_HTTPS: ${USTAVKA_HTTPS:-0}
    USTAVKA_QUEUE: ${USTAVKA_QUEUE:-ustavka}
    USTAVKA_SECRET_KEY: ${USTAVKA_SECRET_KEY:-}
    USTAVKA_TASK_LIMIT_S: ${USTAVKA_TASK_LIMIT_S:-600}
    USTAVKA_TIME_ZONE: ${USTAVKA_TIME_ZONE:-Europe/Moscow}

services:
  web:
    <<: *ustavka
    ports: ["${USTAVKA_BIND:-127.0.0.1}:${USTAVKA_PORT:-8000}:8000"] # plain HTTP, for the proxy alone
    depends_on:
      postgres: {condition: service_healthy}
      redis: {condition: service_healthy}
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as u; u.urlopen('http://127.0.0.1:8000/health/')"]
      interval: 15s
      timeout: 5s
      start_period: 90s

  worker:
    <<: *ustavka
    command: [ustavka, worker]
    depends_on:
      web: {condition: service_healthy} # it has applied the migrations by then
    healthcheck:
      test: [CMD-SHELL, "celery --app apps.core.jobs:celery inspect ping --destination celery@$$(hostname)"]
      interval: 60s
      timeout: 30s
      start_period: 30s

  # These two run on request. The zip goes through a pipe, so no folder need be shared with the container.
  backup:
    <<: *ustavka
    profiles: [upkeep]
    restart: "no"
    command: [sh, -c, "ustavka backup backup.zip >&2 && cat backup.zip"]
    depends_on:
      postgres: {condition: service_healthy}

  restore:
    <<: *ustavka
    profiles: [upkeep]
    restart: "no"
    command: [sh, -c, "cat > backup.zip && ustavka restore backup.zip"]
    depends_on:
      postgres: {condition: service_healthy} # not web, whose first start would create accounts

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: ustavka
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?put POSTGRES_PASSWORD in .env}
    volumes: [postgres:/var/lib/postgresql/data]
    healthcheck:
      test: [CMD, pg_isready, --username=ustavka, --host=127.0.0.1]
      interval: 5s
      retries: 12

  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --appendonly, "yes"]
    volumes: [redis:/data]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s
      retries: 12

volumes:
  data:
  postgres:
  redis:
