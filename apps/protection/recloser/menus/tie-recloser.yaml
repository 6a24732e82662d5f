key: tie-recloser
title: Реклоузер пункта АВР 6–35 кВ
version: 1
source: СТО 34.01-2.2-032-2017, том 1.1, раздел 5
notice: >-
  Стандарт не привязан к устройству и не приводит меню: строки названы по смыслу, диапазоны и шаги
  неизвестны. Все значения первичные. Сверьте их с руководством по эксплуатации реклоузера и округляйте токи
  и времена в большую сторону, напряжения — в меньшую.
provides:
  - {function: overcurrent, row: oc_pickup}
  - {function: transfer, row: loss_delay}
elements:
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
    duty: cascade
    margin: 1.5
  - function: overcurrent
    name: МТЗ обратного направления
    organ:
      kind: each_phase
      parts:
        - {kind: over, of: I, level: reverse_oc_pickup}
        - {kind: direction, of: phase, angle_deg: direction_angle, reverse: 1}
    delay: reverse_oc_delay
    curve: reverse_oc_curve
    factor: reverse_oc_factor
    duty: cascade
    margin: 1.5
  - function: transfer
    name: АВР
    delay: loss_delay
    needs:
      - {voltages: bus_dead, only_if: {loss_side: [в обратном направлении]}}
      - {voltages: line_dead, only_if: {loss_side: [в прямом направлении]}}
      - {voltages: one_dead}
groups:
  - title: МТЗ прямого направления
    used_when: {oc: [предусмотрена]}
    rows:
      - key: oc
        name: Работа МТЗ
        options: [предусмотрена, не предусмотрена]
        unconfirmed: true
      - key: oc_pickup
        name: Ток срабатывания МТЗ
        symbol: I_МТЗ
        unit: А
        unconfirmed: true
      - key: oc_delay
        name: Время срабатывания МТЗ
        symbol: t_МТЗ
        unit: с
        unconfirmed: true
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
  - title: МТЗ обратного направления
    used_when: {reverse_oc: [предусмотрена]}
    rows:
      - key: reverse_oc
        name: Работа обратной МТЗ
        options: [предусмотрена, не предусмотрена]
        unconfirmed: true
      - key: reverse_oc_pickup
        name: Ток срабатывания обратной МТЗ
        symbol: I_МТЗ.обр
        unit: А
        unconfirmed: true
      - key: reverse_oc_delay
        name: Время срабатывания обратной МТЗ
        symbol: t_МТЗ.обр
        unit: с
        unconfirmed: true
        used_when: {reverse_oc_curve: [Независимая]}
      - key: reverse_oc_curve
        name: Характеристика обратной МТЗ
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
      - key: reverse_oc_factor
        name: Коэффициент времени обратной МТЗ
        symbol: k_МТЗ.обр
        unconfirmed: true
        used_when:
          reverse_oc_curve:
            - Нормально инверсная МЭК
            - Сильно инверсная МЭК
            - Чрезвычайно инверсная МЭК
            - Длительно инверсная МЭК
            - Крутая (типа реле РТВ-I)
            - Пологая (типа реле РТВ-IV и РТ-80)
        remark: Для крутой и пологой характеристик — время в независимой части, с.
  - title: Орган направления мощности
    remark: Источник (раздел 5) называет направленную МТЗ, но не приводит строк её меню.
    rows:
      - key: direction_angle
        name: Угол максимальной чувствительности
        symbol: φ_мч
        unit: °
        unconfirmed: true
        remark: Отставание тока от напряжения своей фазы при 90-градусной схеме. Сверьте отсчёт угла с устройством.
  - title: АВР
    used_when: {loss: [предусмотрена]}
    rows:
      - key: loss
        name: Работа АВР
        options: [предусмотрена, не предусмотрена]
        unconfirmed: true
      - key: loss_side
        name: Направление АВР
        options: [в обе стороны, в обратном направлении, в прямом направлении]
        unconfirmed: true
      - key: loss_pickup
        name: Напряжение пуска АВР
        symbol: U_АВР
        unit: В
        unconfirmed: true
      - key: loss_delay
        name: Время срабатывания АВР
        symbol: t_АВР
        unit: с
        unconfirmed: true
      - key: presence_pickup
        name: Напряжение контроля резервного источника
        symbol: U_нал
        unit: В
        unconfirmed: true
