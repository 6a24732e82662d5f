key: be2502a0201
title: БЭ2502А0201
version: 2
source: ВКР П-282.13.04.02.2020.244 ПЗ, таблицы 19 и 20
notice: >-
  Источник приводит лишь часть меню терминала (МТЗ и ЛЗШ) и не даёт диапазонов и шагов. Остальные строки
  названы по смыслу. ЗНР и АУВ в бланк не входят. Сверьте наименования и значения с руководством по
  эксплуатации терминала.
provides:
  - {function: overcurrent, row: oc_pickup}
  - {function: bus_logic, row: bus_pickup}
  - {function: transfer, row: transfer_delay}
  - {function: breaker_failure, row: failure_delay}
  - {function: arc, row: arc_delay}
elements:
  - function: overcurrent
    name: МТЗ-1
    organ: {kind: over, of: I, level: oc_pickup}
    delay: oc_delay
    curve: oc_curve
    factor: oc_factor
    sends: start
    duty: zone
    margin: 1.5
  - function: bus_logic
    name: МТЗ-3 (ЛЗШ)
    organ:
      kind: all
      parts:
        - {kind: over, of: I, level: bus_pickup}
        - {kind: not, parts: [{kind: signal, of: start, at: feeders, name: пуск МТЗ присоединений}]}
    delay: bus_delay
    duty: zone
    margin: 1.5
  - function: breaker_failure
    name: УРОВ
    organ: {kind: over, of: I, level: failure_pickup}
    delay: failure_delay
    outside_start: {failure_external_trip: [предусмотрено]}
    trips: [adjacent]
    faults: [3ph, 2ph]
    duty: cascade
  - {function: transfer, name: АВР, delay: transfer_delay}
untried:
  - {name: датчики ЗДЗ и её действие на отключение, row: arc_delay}
groups:
  - title: Первая ступень МТЗ
    table: 19
    used_when: {oc: [предусмотрена]}
    rows:
      - key: oc
        name: Работа МТЗ-1
        options: [предусмотрена, не предусмотрена]
      - key: oc_pickup
        name: Ток срабатывания МТЗ-1
        symbol: I_МТЗ
        unit: А
        channel: I
      - key: oc_delay
        name: Время срабатывания МТЗ-1
        symbol: t_МТЗ
        unit: с
        used_when: {oc_curve: [Независимая]}
      - key: oc_curve
        name: Характеристика
        options:
          - Независимая
          - Нормально инверсная МЭК
          - Сильно инверсная МЭК
          - Чрезвычайно инверсная МЭК
          - Длительно инверсная МЭК
          - Крутая (типа реле РТВ-I)
          - Пологая (типа реле РТВ-IV и РТ-80)
        unconfirmed: true
        remark: Источник не перечисляет зависимые характеристики; сверьте их с устройством.
      - key: oc_factor
        name: Коэффициент времени МТЗ-1
        symbol: k_МТЗ
        unconfirmed: true
        used_when:
          oc_curve:
            - Нормально инверсная МЭК
            - Сильно инверсная МЭК
            - Чрезвычайно инверсная МЭК
            - Длительно инверсная МЭК
            - Крутая (типа реле РТВ-I)
            - Пологая (типа реле РТВ-IV и РТ-80)
        remark: Для крутой и пологой характеристик — время в независимой части, с.
  - title: Третья ступень МТЗ (ЛЗШ)
    table: 20
    remark: Блокируется пуском МТЗ отходящих присоединений.
    used_when: {bus: [предусмотрена]}
    rows:
      - key: bus
        name: Работа МТЗ-3
        options: [предусмотрена, не предусмотрена]
      - key: bus_pickup
        name: Ток срабатывания МТЗ-3
        symbol: I_ЛЗШ
        unit: А
        channel: I
      - key: bus_delay
        name: Время срабатывания МТЗ-3
        symbol: t_ЛЗШ
        unit: с
        unconfirmed: true
        step: 0.001
        remark: Шаг принят по значению 0,235 с из источника.
  - title: АВР
    used_when: {transfer: [предусмотрена]}
    rows:
      - key: transfer
        name: Работа АВР
        options: [предусмотрена, не предусмотрена]
        unconfirmed: true
      - key: transfer_delay
        name: Время срабатывания АВР
        symbol: t_АВР
        unit: с
        unconfirmed: true
      - key: transfer_reset
        name: Время готовности АВР
        symbol: t_гот
        unit: с
        unconfirmed: true
  - title: Защита от дуговых замыканий
    remark: Источник (таблица 11) называет ЗДЗ, но не приводит строк её меню.
    used_when: {arc: [предусмотрена]}
    rows:
      - key: arc
        name: Работа ЗДЗ
        options: [предусмотрена, не предусмотрена]
        unconfirmed: true
      - key: arc_control
        name: Контроль ЗДЗ
        options: [по току вводов, без контроля]
        unconfirmed: true
      - key: arc_delay
        name: Время срабатывания ЗДЗ
        symbol: t_ЗДЗ
        unit: с
        unconfirmed: true
      - key: arc_ban
        name: Запрет АВР от ЗДЗ
        options: [предусмотрен, не предусмотрен]
        unconfirmed: true
  - title: УРОВ
    used_when: {failure: [работа]}
    rows:
      - key: failure
        name: УРОВ
        options: [работа, вывод]
        unconfirmed: true
      - key: failure_pickup
        name: Ток срабатывания УРОВ
        symbol: I_УРОВ
        unit: А
        channel: I
        unconfirmed: true
      - key: failure_delay
        name: Время срабатывания УРОВ
        symbol: t_УРОВ
        unit: с
        unconfirmed: true
      - key: failure_external_trip
        name: Действие внешнего отключения на УРОВ
        options: [предусмотрено, не предусмотрено]
        unconfirmed: true
        default_option: предусмотрено
        remark: По примеру источника; сверьте со схемой.
      - key: failure_upstream
        name: Действие внешнего УРОВ на вышестоящий выключатель
        options: [предусмотрено, не предусмотрено]
        unconfirmed: true
        default_option: предусмотрено
        remark: По примеру источника; сверьте со схемой.
