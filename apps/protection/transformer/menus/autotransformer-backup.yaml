key: autotransformer-backup
title: Резервные защиты стороны АТ (типовой состав уставок)
version: 1
source: типовому составу резервных защит автотрансформатора; тип терминала источник не называет
notice: >-
  Наименования уставок типовые; диапазоны и шаги не подтверждены, а правила выбора приняты по практике. Сверьте
  их, форму характеристики ДЗ и полярность ТТ с руководством на установленный терминал. Блокировки при качаниях
  и при неисправности цепей напряжения, ускорения, деление шин и ступени, направленные в автотрансформатор,
  в бланк не входят.
provides:
  - {function: distance, row: zone_reach_1}
  - {function: distance, row: zone_reach_2}
  - {function: zero_sequence, row: earth_pickup_1}
  - {function: zero_sequence, row: earth_pickup_2}
  - {function: breaker_failure, row: failure_delay}
elements:
  - function: distance
    name: ДЗ, I ступень
    organ: {kind: circle, of: phases, reach_ohm: zone_reach_1, angle_deg: zone_angle, reverse: 1}
    delay: zone_delay_1
    duty: near
    margin: 1
  - function: distance
    name: ДЗ, II ступень
    organ: {kind: circle, of: phases, reach_ohm: zone_reach_2, angle_deg: zone_angle, reverse: 1}
    delay: zone_delay_2
    duty: cascade
    margin: 1.2
  - function: zero_sequence
    name: ТЗНП, I ступень
    organ:
      kind: all
      parts:
        - {kind: over, of: 3I0, level: earth_pickup_1}
        - &to_bus {kind: direction, of: zero, angle_deg: earth_angle, least_v: earth_voltage, reverse: 1}
    delay: earth_delay_1
    duty: near
    margin: 1.5
  - function: zero_sequence
    name: ТЗНП, II ступень
    organ:
      kind: all
      parts:
        - {kind: over, of: 3I0, level: earth_pickup_2}
        - *to_bus
    delay: earth_delay_2
    duty: cascade
    margin: 1.5
  - function: breaker_failure
    name: УРОВ
    organ: {kind: over, of: I, level: failure_current}
    delay: failure_delay
    trips: [adjacent]
untried:
  - {name: блокировки при качаниях и при неисправности цепей напряжения}
groups:
  - title: Дистанционная защита
    remark: Характеристика — окружность, проходящая через начало координат; направлена к шинам.
    rows:
      - key: zone_angle
        name: Угол максимальной чувствительности ДЗ
        symbol: φ_мч
        unit: °
        used_when_any: {zone_1: [введена], zone_2: [введена]}
      - {key: zone_1, name: I ступень ДЗ, options: [выведена, введена], unconfirmed: true}
      - key: zone_reach_1
        name: Сопротивление срабатывания I ступени ДЗ
        symbol: Z_I
        unit: Ом
        channel: Z
        used_when: {zone_1: [введена]}
      - key: zone_delay_1
        name: Время срабатывания I ступени ДЗ
        symbol: t_I
        unit: с
        used_when: {zone_1: [введена]}
      - {key: zone_2, name: II ступень ДЗ, options: [выведена, введена], unconfirmed: true}
      - key: zone_reach_2
        name: Сопротивление срабатывания II ступени ДЗ
        symbol: Z_II
        unit: Ом
        channel: Z
        used_when: {zone_2: [введена]}
      - key: zone_delay_2
        name: Время срабатывания II ступени ДЗ
        symbol: t_II
        unit: с
        used_when: {zone_2: [введена]}
  - title: Токовая защита нулевой последовательности (ТЗНП)
    remark: Направлена к шинам.
    rows:
      - {key: earth_1, name: I ступень ТЗНП, options: [выведена, введена], unconfirmed: true}
      - key: earth_pickup_1
        name: Ток срабатывания I ступени ТЗНП
        symbol: I_0.I
        unit: А
        channel: I
        used_when: {earth_1: [введена]}
      - key: earth_delay_1
        name: Время срабатывания I ступени ТЗНП
        symbol: t_0.I
        unit: с
        used_when: {earth_1: [введена]}
      - {key: earth_2, name: II ступень ТЗНП, options: [выведена, введена], unconfirmed: true}
      - key: earth_pickup_2
        name: Ток срабатывания II ступени ТЗНП
        symbol: I_0.II
        unit: А
        channel: I
        used_when: {earth_2: [введена]}
      - key: earth_delay_2
        name: Время срабатывания II ступени ТЗНП
        symbol: t_0.II
        unit: с
        used_when: {earth_2: [введена]}
      - key: earth_angle
        name: Угол органа направления
        symbol: φ_ОНМ
        unit: °
        used_when_any: {earth_1: [введена], earth_2: [введена]}
      - key: earth_voltage
        name: Напряжение срабатывания органа направления
        symbol: 3U_0ОНМ
        unit: В
        channel: U
        remark: 3U0, вычисленное из фазных напряжений.
        used_when_any: {earth_1: [введена], earth_2: [введена]}
  - title: УРОВ
    remark: Пускается всеми защитами, отключающими выключатель этой стороны.
    used_when: {failure: [введено]}
    rows:
      - {key: failure, name: УРОВ, options: [выведено, введено], unconfirmed: true}
      - {key: failure_current, name: Ток срабатывания УРОВ, symbol: I_УРОВ, unit: А, channel: I}
      - {key: failure_delay, name: Время срабатывания УРОВ, symbol: t_УРОВ, unit: с}
