key: be2502a03
title: БЭ2502А03
version: 2
source: ВКР П-282.13.04.02.2020.244 ПЗ, таблицы 21–23
notice: >-
  Источник приводит лишь часть меню терминала (МТЗ, ЛЗШ и УРОВ) и не даёт диапазонов и шагов. Остальные
  строки названы по смыслу. ЗНР, АПВ, АВР и АУВ в бланк не входят. Сверьте наименования и значения с
  руководством по эксплуатации терминала.
provides:
  - {function: overcurrent, row: oc_pickup}
  - {function: bus_logic, row: bus_pickup}
  - {function: undervoltage, row: loss_pickup}
  - {function: breaker_failure, row: failure_delay}
  - {function: arc, row: arc_delay}
elements:
  - function: bus_logic
    name: МТЗ-1 (ЛЗШ)
    organ:
      kind: all
      parts:
        - {kind: over, of: I, level: bus_pickup}
        - {kind: not, parts: [{kind: signal, of: start, at: feeders, name: пуск МТЗ присоединений}]}
    delay: bus_delay
    duty: zone
    margin: 1.5
  - function: overcurrent
    name: МТЗ-2
    organ: &accelerated
      kind: all
      parts:
        - {kind: over, of: I, level: accelerated_pickup}
        - kind: any
          only_if: {voltage_start: [предусмотрен]}
          parts:
            - {kind: under, of: Uab, level: start_voltage}
            - {kind: over, of: U2, level: start_negative}
    delay: accelerated_idle
    duty: zone
  - {function: overcurrent, name: МТЗ-2 с ускорением, organ: *accelerated, delay: accelerated_delay, when: closing,
     duty: zone}
  - function: overcurrent
    name: МТЗ-3
    organ:
      kind: all
      parts:
        - {kind: over, of: I, level: oc_pickup}
        - kind: any
          only_if: {voltage_start: [предусмотрен]}
          parts:
            - {kind: under, of: Uab, level: start_voltage}
            - {kind: over, of: U2, level: start_negative}
    delay: oc_delay
    curve: oc_curve
    factor: oc_factor
    duty: zone
    margin: 1.5
  - function: undervoltage
    name: ЗМН
    organ: {kind: not, parts: [{kind: over, of: Uab, level: loss_pickup}], name: все междуфазные напряжения ниже уставки}
    delay: loss_delay
  - function: breaker_failure
    name: УРОВ
    organ: {kind: over, of: I, level: failure_pickup}
    delay: failure_delay
    outside_start: {failure_external_trip: [предусмотрено]}
    trips: [adjacent]
    faults: [3ph, 2ph]
    duty: cascade
  - function: arc
    name: Токовый орган ЗДЗ
    organ: {kind: over, of: I, level: arc_pickup}
    delay: arc_delay
    when: signal
    trips: []
    faults: [3ph, 2ph]
    duty: zone
    margin: 1.5
untried:
  - {name: датчики ЗДЗ и её действие на отключение, row: arc_delay}
groups:
  - title: Первая ступень МТЗ (ЛЗШ)
    table: 22
    remark: Блокируется пуском МТЗ отходящих присоединений и секционного выключателя.
    used_when: {bus: [предусмотрена]}
    rows:
      - key: bus
        name: Работа МТЗ-1
        options: [предусмотрена, не предусмотрена]
      - key: bus_pickup
        name: Ток срабатывания МТЗ-1
        symbol: I_ЛЗШ
        unit: А
        channel: I
      - key: bus_delay
        name: Время срабатывания МТЗ-1
        symbol: t_ЛЗШ
        unit: с
        unconfirmed: true
        step: 0.001
        remark: Шаг принят по значению 0,235 с из источника.
  - title: Вторая ступень МТЗ (ускорение)
    used_when: {accelerated: [предусмотрена]}
    rows:
      - key: accelerated
        name: Работа МТЗ-2
        options: [предусмотрена, не предусмотрена]
        unconfirmed: true
      - key: accelerated_pickup
        name: Ток срабатывания МТЗ-2
        symbol: I_МТЗ2
        unit: А
        channel: I
        unconfirmed: true
      - key: accelerated_idle
        name: Время срабатывания МТЗ-2
        symbol: t_МТЗ2
        unit: с
        unconfirmed: true
      - key: accelerated_delay
        name: Время срабатывания МТЗ-2 с ускорением
        symbol: t_уск
        unit: с
        unconfirmed: true
  - title: Третья ступень МТЗ
    table: 21
    used_when: {oc: [предусмотрена]}
    rows:
      - key: oc
        name: Работа МТЗ-3
        options: [предусмотрена, не предусмотрена]
      - key: oc_pickup
        name: Ток срабатывания МТЗ-3
        symbol: I_МТЗ
        unit: А
        channel: I
      - key: oc_delay
        name: Время срабатывания МТЗ-3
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
        name: Коэффициент времени МТЗ-3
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
  - title: Пуск по напряжению
    used_when: {voltage_start: [предусмотрен]}
    rows:
      - key: voltage_start
        name: Пуск МТЗ-2 и МТЗ-3 по напряжению
        options: [предусмотрен, не предусмотрен]
        unconfirmed: true
      - key: start_voltage
        name: Напряжение срабатывания по междуфазному напряжению
        symbol: U_пуск
        unit: В
        channel: U
        unconfirmed: true
      - key: start_negative
        name: Напряжение срабатывания по обратной последовательности
        symbol: U_2пуск
        unit: В
        channel: U
        unconfirmed: true
        remark: Фазное значение.
  - title: Защита минимального напряжения
    used_when: {loss: [предусмотрена]}
    rows:
      - key: loss
        name: Работа ЗМН
        options: [предусмотрена, не предусмотрена]
        unconfirmed: true
      - key: loss_pickup
        name: Напряжение срабатывания ЗМН
        symbol: U_ЗМН
        unit: В
        channel: U
        unconfirmed: true
      - key: loss_delay
        name: Время срабатывания ЗМН
        symbol: t_ЗМН
        unit: с
        unconfirmed: true
  - title: Защита от дуговых замыканий
    remark: Источник (таблица 10) называет ЗДЗ, но не приводит строк её меню.
    used_when: {arc: [предусмотрена]}
    rows:
      - key: arc
        name: Работа ЗДЗ
        options: [предусмотрена, не предусмотрена]
        unconfirmed: true
      - key: arc_pickup
        name: Ток контроля ЗДЗ
        symbol: I_ЗДЗ
        unit: А
        channel: I
        unconfirmed: true
      - key: arc_action
        name: Действие ЗДЗ при дуге в ячейке ввода
        options: [на отключение ввода и стороны ВН трансформатора, на отключение ввода]
        unconfirmed: true
        remark: Отключение стороны ВН разрешает пуск МТЗ трансформатора, так как дуга может гореть до ТТ ввода.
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
    table: 23
    used_when: {failure: [работа]}
    rows:
      - key: failure
        name: УРОВ
        options: [работа, вывод]
      - key: failure_pickup
        name: Ток срабатывания УРОВ
        symbol: I_УРОВ
        unit: А
        channel: I
      - key: failure_delay
        name: Время срабатывания УРОВ
        symbol: t_УРОВ
        unit: с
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
