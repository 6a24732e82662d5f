"""A database that another transaction holds is not a fault: the same request will do later."""

from django.contrib.sessions.exceptions import SessionInterrupted
from django.contrib.sessions.middleware import SessionMiddleware
from django.db import DatabaseError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from apps.core.errors import BUSY, is_busy
from apps.core.limits import refusal

RETRY_AFTER_S = 5


def busy_answer(request: HttpRequest) -> HttpResponse:
    if request.method != "POST" or request.path.startswith("/api/"):
        response = refusal(request, 503, BUSY)
    else:
        fields = [(name, value) for name, values in request.POST.lists() for value in values]
        context = {
            "message": BUSY,
            "fields": [pair for pair in fields if "password" not in pair[0] and "csrf" not in pair[0]],
            "passwords": [name for name, value in fields if "password" in name and value],
            "files": request.FILES.items(),
        }
        response = render(request, "core/busy.html", context, status=503)
    response["Retry-After"] = str(RETRY_AFTER_S)
    response["Cache-Control"] = "no-store"
    return response


class BusyAwareSessionMiddleware(SessionMiddleware):
    """Answers for the views, and for the session, which is saved after them."""

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        return busy_answer(request) if is_busy(error) else None

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        try:
            return super().process_response(request, response)
        except (SessionInterrupted, DatabaseError) as error:
            if not is_busy(error):
                raise
            return busy_answer(request)
