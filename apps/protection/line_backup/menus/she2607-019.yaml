key: she2607-019
title: ШЭ2607 019 (БЭ2704)
version: 1
source: ВКР П-282.13.04.02.2020.244 ПЗ, пп. 3.2.7, 3.2.8, 4.2.4, 4.7
notice: >-
  Источник не приводит меню этого шкафа: названия строк условные, диапазоны и шаги не подтверждены, сверьте их
  с руководством по эксплуатации. В бланк входят только выдержки АПВ и УРОВ; контроль напряжения и
  синхронизма, ЗНФ, ЗНФР и защита электромагнитов в него не входят.
provides:
  - {function: reclosing, row: dead_time}
  - {function: breaker_failure, row: failure_delay}
elements:
  - {function: reclosing, name: АПВ, delay: dead_time}
  - {function: reclosing, name: Второй цикл АПВ, delay: second_dead_time}
  - function: breaker_failure
    name: УРОВ
    organ: {kind: over, of: I, level: failure_current}
    delay: failure_delay
    trips: [adjacent]
    faults: [3ph, 2ph]
    duty: cascade
groups:
  - title: АПВ
    used_when: {reclosing: [предусмотрена]}
    rows:
      - key: reclosing
        name: Работа АПВ
        options: [не предусмотрена, предусмотрена]
        unconfirmed: true
      - key: dead_time
        name: Время срабатывания первого цикла АПВ
        symbol: t_1АПВ
        unit: с
      - key: second_shot
        name: Работа второго цикла АПВ
        options: [не предусмотрена, предусмотрена]
        unconfirmed: true
      - key: second_dead_time
        name: Время срабатывания второго цикла АПВ
        symbol: t_АПВ.2ц
        unit: с
        used_when: {second_shot: [предусмотрена]}
      - key: ready_time
        name: Время готовности АПВ
        symbol: t_2АПВ
        unit: с
  - title: УРОВ
    used_when: {failure: [предусмотрена]}
    rows:
      - key: failure
        name: Работа УРОВ
        options: [не предусмотрена, предусмотрена]
        unconfirmed: true
      - key: failure_current
        name: Ток срабатывания УРОВ
        symbol: I_УРОВ
        unit: А
        channel: I
      - key: failure_delay
        name: Время срабатывания УРОВ
        symbol: t_УРОВ
        unit: с
