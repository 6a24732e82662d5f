key: be2502a01
title: БЭ2502А01
version: 4
source: ВКР П-282.13.04.02.2020.244 ПЗ, таблицы 17 и 18
notice: >-
  Источник приводит лишь часть меню терминала (МТЗ и УРОВ) и не даёт диапазонов и шагов. Остальные строки
  названы по смыслу. ЗНР, ЗМН, АЧР и АУВ в бланк не входят. Сверьте наименования и
  значения с руководством по эксплуатации терминала.
provides:
  - {function: cutoff, row: cutoff_pickup}
  - {function: delayed_cutoff, row: delayed_pickup}
  - {function: overcurrent, row: oc_pickup}
  - {function: earth_fault, row: earth_pickup}
  - {function: breaker_failure, row: failure_delay}
  - {function: arc, row: arc_delay}
elements:
  - function: cutoff
    name: ТО
    organ: {kind: over, of: I, level: cutoff_pickup}
    delay: cutoff_delay
    duty: near
    unless: {cutoff_direction: [предусмотрена]}
  - function: cutoff
    name: ТО
    organ:
      kind: each_phase
      parts:
        - {kind: over, of: I, level: cutoff_pickup}
        - {kind: direction, of: phase, angle_deg: direction_angle}
    delay: cutoff_delay
    duty: near
    only_if: {cutoff_direction: [предусмотрена]}
  - function: delayed_cutoff
    name: ТОВВ
    organ: {kind: over, of: I, level: delayed_pickup}
    delay: delayed_delay
    duty: near
    unless: {delayed_direction: [предусмотрена]}
  - function: delayed_cutoff
    name: ТОВВ
    organ:
      kind: each_phase
      parts:
        - {kind: over, of: I, level: delayed_pickup}
        - {kind: direction, of: phase, angle_deg: direction_angle}
    delay: delayed_delay
    duty: near
    only_if: {delayed_direction: [предусмотрена]}
  - function: overcurrent
    name: МТЗ
    organ: {kind: over, of: I, level: oc_pickup}
    delay: oc_delay
    curve: oc_curve
    factor: oc_factor
    sends: start
    duty: zone
    margin: 1.5
    unless: {oc_direction: [предусмотрена]}
  - function: overcurrent
    name: МТЗ
    organ:
      kind: each_phase
      parts:
        - {kind: over, of: I, level: oc_pickup}
        - {kind: direction, of: phase, angle_deg: direction_angle}
    delay: oc_delay
    curve: oc_curve
    factor: oc_factor
    sends: start
    duty: cascade
    margin: 1.5
    only_if: {oc_direction: [предусмотрена]}
  - function: earth_fault
    name: Защита от ОЗЗ
    organ:
      kind: all
      parts:
        - {kind: over, of: 3I0, level: earth_pickup}
        - {kind: direction, of: zero, angle_deg: earth_angle - 180, least_v: earth_voltage,
           only_if: {earth_direction: [предусмотрена]}}
    delay: earth_delay
    trips: [{place: own, only_if: {earth_action: [на отключение]}}]
  - function: breaker_failure
    name: УРОВ
    organ: {kind: over, of: I, level: failure_pickup}
    delay: failure_delay
    outside_start: {failure_external_trip: [предусмотрено]}
    trips: [adjacent]
    faults: [3ph, 2ph]
    duty: cascade
  - function: reclosing
    name: АПВ
    delay: first_pause
    needs: &voltage_check
      - {voltages: both_live, only_if: {reclosing_check: [наличие напряжения и синхронизм]}}
      - {voltages: line_dead, only_if: {reclosing_check: [отсутствие напряжения на линии]}}
  - {function: reclosing, name: Второй цикл АПВ, delay: second_pause, needs: *voltage_check}
  - function: arc
    name: Токовый орган ЗДЗ
    organ: {kind: over, of: I, level: arc_pickup}
    delay: arc_delay
    when: signal
    trips: []
    faults: [3ph, 2ph]
    duty: near
    margin: 1.5
untried:
  - {name: датчики ЗДЗ и её действие на отключение, row: arc_delay}
groups:
  - title: Токовая отсечка
    used_when: {cutoff: [предусмотрена]}
    rows:
      - key: cutoff
        name: Работа ТО
        options: [предусмотрена, не предусмотрена]
        unconfirmed: true
      - key: cutoff_pickup
        name: Ток срабатывания ТО
        symbol: I_ТО
        unit: А
        channel: I
        unconfirmed: true
      - key: cutoff_delay
        name: Время срабатывания ТО
        symbol: t_ТО
        unit: с
        unconfirmed: true
      - key: cutoff_direction
        name: Направленность ТО
        options: [предусмотрена, не предусмотрена]
        unconfirmed: true
  - title: Токовая отсечка с выдержкой времени
    used_when: {delayed: [предусмотрена]}
    rows:
      - key: delayed
        name: Работа ТОВВ
        options: [предусмотрена, не предусмотрена]
        unconfirmed: true
      - key: delayed_pickup
        name: Ток срабатывания ТОВВ
        symbol: I_ТОВВ
        unit: А
        channel: I
        unconfirmed: true
      - key: delayed_delay
        name: Время срабатывания ТОВВ
        symbol: t_ТОВВ
        unit: с
        unconfirmed: true
      - key: delayed_direction
        name: Направленность ТОВВ
        options: [предусмотрена, не предусмотрена]
        unconfirmed: true
  - title: Максимальная токовая защита
    table: 17
    used_when: {oc: [предусмотрена]}
    rows:
      - key: oc
        name: Работа МТЗ
        options: [предусмотрена, не предусмотрена]
      - key: oc_pickup
        name: Ток срабатывания МТЗ
        symbol: I_МТЗ
        unit: А
        channel: I
      - key: oc_delay
        name: Время срабатывания МТЗ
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
        name: Коэффициент времени МТЗ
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
      - key: oc_direction
        name: Направленность МТЗ
        options: [предусмотрена, не предусмотрена]
        unconfirmed: true
  - title: Орган направления мощности
    remark: Источник (п. 3.2.1) называет направленную МТЗ, но не приводит строк её меню.
    rows:
      - key: direction_angle
        name: Угол максимальной чувствительности
        symbol: φ_мч
        unit: °
        unconfirmed: true
        used_when_any:
          cutoff_direction: [предусмотрена]
          delayed_direction: [предусмотрена]
          oc_direction: [предусмотрена]
        remark: Отставание тока от напряжения своей фазы при 90-градусной схеме. Сверьте отсчёт угла с устройством.
  - title: Защита от однофазных замыканий на землю
    used_when: {earth: [предусмотрена]}
    rows:
      - key: earth
        name: Работа защиты от ОЗЗ
        options: [предусмотрена, не предусмотрена]
        unconfirmed: true
      - key: earth_pickup
        name: Ток срабатывания защиты от ОЗЗ
        symbol: I_ОЗЗ
        unit: А
        channel: I0
        unconfirmed: true
      - key: earth_delay
        name: Время срабатывания защиты от ОЗЗ
        symbol: t_ОЗЗ
        unit: с
        unconfirmed: true
      - key: earth_direction
        name: Направленность защиты от ОЗЗ
        options: [предусмотрена, не предусмотрена]
        unconfirmed: true
      - key: earth_voltage
        name: Напряжение срабатывания органа 3U0
        symbol: U_3U0
        unit: В
        channel: U0
        used_when: {earth_direction: [предусмотрена]}
        unconfirmed: true
      - key: earth_angle
        name: Угол максимальной чувствительности защиты от ОЗЗ
        symbol: φ_мч.0
        unit: °
        used_when: {earth_direction: [предусмотрена]}
        unconfirmed: true
        remark: Отставание 3I0 от 3U0. Сверьте отсчёт угла с устройством.
      - key: earth_action
        name: Действие защиты от ОЗЗ
        options: [на сигнал, на отключение]
        unconfirmed: true
        default_option: на сигнал
        remark: По примеру источника. Отключение нужно там, где его требует безопасность.
  - title: Защита от дуговых замыканий
    remark: Источник (таблица 9) называет ЗДЗ, но не приводит строк её меню.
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
      - key: arc_delay
        name: Время срабатывания ЗДЗ
        symbol: t_ЗДЗ
        unit: с
        unconfirmed: true
      - key: arc_ban
        name: Запрет АПВ от ЗДЗ
        options: [предусмотрен, не предусмотрен]
        unconfirmed: true
  - title: УРОВ
    table: 18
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
        least: 0.07
        scales: times_rated
        remark: Источник называет только нижний предел — 0,07·Iном.
      - key: failure_delay
        name: Время срабатывания УРОВ
        symbol: t_УРОВ
        unit: с
      - key: failure_position
        name: Контроль РПВ
        options: [предусмотрен, не предусмотрен]
        unconfirmed: true
        default_option: не предусмотрен
        remark: По примеру источника; сверьте со схемой.
      - key: failure_external_trip
        name: Действие внешнего отключения на УРОВ
        options: [предусмотрено, не предусмотрено]
        unconfirmed: true
        default_option: предусмотрено
        remark: По примеру источника; сверьте со схемой.
      - key: failure_current_check
        name: Контроль по току при действии УРОВ на себя
        options: [предусмотрен, не предусмотрен]
        unconfirmed: true
        default_option: не предусмотрен
        remark: По примеру источника; сверьте со схемой.
      - key: failure_upstream
        name: Действие внешнего УРОВ на вышестоящий выключатель
        options: [предусмотрено, не предусмотрено]
        unconfirmed: true
        default_option: предусмотрено
        remark: По примеру источника; сверьте со схемой.
  - title: АПВ
    used_when: {reclosing: [предусмотрена]}
    rows:
      - key: reclosing
        name: Работа АПВ
        options: [предусмотрена, не предусмотрена]
        unconfirmed: true
      - key: first_pause
        name: Время срабатывания первого цикла АПВ
        symbol: t_АПВ1
        unit: с
        unconfirmed: true
      - key: second_shot
        name: Второй цикл АПВ
        options: [предусмотрен, не предусмотрен]
        unconfirmed: true
      - key: second_pause
        name: Время срабатывания второго цикла АПВ
        symbol: t_АПВ2
        unit: с
        unconfirmed: true
        used_when: {second_shot: [предусмотрен]}
      - key: reclosing_reset
        name: Время готовности АПВ
        symbol: t_гот
        unit: с
        unconfirmed: true
      - key: reclosing_check
        name: Контроль напряжения при АПВ
        options: [без контроля, отсутствие напряжения на линии, наличие напряжения и синхронизм]
        unconfirmed: true
      - key: live_voltage
        name: Напряжение контроля наличия
        symbol: U_нал.АПВ
        unit: В
        unconfirmed: true
        used_when: {reclosing_check: [отсутствие напряжения на линии, наличие напряжения и синхронизм]}
        remark: Первичное междуфазное.
      - key: dead_voltage
        name: Напряжение контроля отсутствия
        symbol: U_отс.АПВ
        unit: В
        unconfirmed: true
        used_when: {reclosing_check: [отсутствие напряжения на линии]}
        remark: Первичное междуфазное.
      - key: synchronism_angle
        name: Угол контроля синхронизма
        symbol: δ_КС
        unit: °
        unconfirmed: true
        used_when: {reclosing_check: [наличие напряжения и синхронизм]}
