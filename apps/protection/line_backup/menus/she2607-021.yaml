key: she2607-021
title: ШЭ2607 021 (БЭ2704)
version: 2
source: файлу конфигурации терминала БЭ2704 021 версии 400
notice: >-
  Заводских значений этот файл не содержит; всё, что не задал инженер, предложено методикой. Диапазоны в нём даны
  для Iном = 1 А; для 5 А они пересчитаны, а шаг принят тем же. В бланк не входят назначения входов, выходных реле,
  светодиодов и ключей, дополнительные DT и XB, GOOSE и осциллограф. Действие на отключение IV и V ступеней ДЗ, V и VI
  ступеней ТНЗНП, МТЗ и ТЗП назначают при конфигурировании терминала.
default_rated_a: 1
provides:
  - {function: cutoff, row: cutoff_current}
  - {function: distance, row: x_1}
  - {function: distance, row: x_2, delays: [zone_delay_2]}
  - {function: distance, row: x_3, delays: [zone_delay_3]}
  - {function: zero_sequence, row: earth_current_1}
  - {function: zero_sequence, row: earth_current_2}
  - {function: zero_sequence, row: earth_current_3}
  - {function: zero_sequence, row: earth_current_4}
  - {function: overcurrent, row: overcurrent_current_1}
  - {function: overload, row: overload_current_alarm}
  - {function: breaker_failure, row: failure_delay}
elements:
  - function: cutoff
    name: ТО
    organ: {kind: over, of: I, level: cutoff_current}
    delay: cutoff_delay
    duty: near
  - function: cutoff
    name: ТО при включении
    organ: {kind: over, of: I, level: cutoff_closing_current}
    delay: cutoff_closing_delay
    when: closing
    only_if: {cutoff_closing: [предусмотрено]}
  - function: distance
    name: I ст. ДЗ
    organ: &zone_1
      kind: all
      parts:
        - {kind: polygon, of: phases, x_ohm: x_1, r_ohm: r_1, slope_deg: slope, tilt_deg: top_tilt,
           lower_deg: lower_side, left_deg: left_side, load_r_ohm: load_r, load_deg: load_angle}
        - &swing_start
          kind: any
          name: пуск БК
          only_if: {swing_algorithm: [dI/dt]}
          parts: [{kind: over, of: dI2, level: swing_di2}, {kind: over, of: dI1, level: swing_di1}]
    delay: zone_delay_1
    duty: near
  - function: distance
    name: II ст. ДЗ
    organ: &zone_2
      kind: all
      parts:
        - {kind: polygon, of: phases, x_ohm: x_2, r_ohm: r_2, slope_deg: slope_2,
           lower_deg: lower_side, left_deg: left_side, load_r_ohm: load_r, load_deg: load_angle}
        - *swing_start
    delay: zone_delay_2
    faults: [3ph, 2ph]
    duty: shared
    margin: 1.2
  - function: distance
    name: III ст. ДЗ
    organ: &zone_3
      kind: all
      parts:
        - {kind: polygon, of: phases, x_ohm: x_3, r_ohm: r_3, slope_deg: slope_3,
           lower_deg: lower_side, left_deg: left_side, load_r_ohm: load_r, load_deg: load_angle}
        - {kind: all, only_if: {zone_3_control: [от БК dI/dt], swing_algorithm: [dI/dt]}, parts: [*swing_start]}
    delay: zone_delay_3
    faults: [3ph, 2ph]
    duty: shared
    margin: 1.2
  - {function: distance, name: II ст. ДЗ с меньшей выдержкой, organ: *zone_2, delay: zone_2_fast_delay,
     only_if: {zone_2_fast: [предусмотрено]}}
  - function: distance
    name: IV ст. ДЗ
    organ:
      kind: all
      parts:
        - {kind: polygon, of: phases, x_ohm: x_4, r_ohm: r_4, slope_deg: slope_4, reverse: number(zone_direction_4),
           lower_deg: lower_side, left_deg: left_side, load_r_ohm: load_r, load_deg: load_angle}
        - {kind: all, only_if: {zone_4_control: [от БКб, от БКм], swing_algorithm: [dI/dt]}, parts: [*swing_start]}
    delay: zone_delay_4
    faults: [3ph, 2ph]
    duty: shared
    margin: 1.2
  - function: distance
    name: V ст. ДЗ
    organ:
      kind: all
      parts:
        - {kind: polygon, of: phases, x_ohm: x_5, r_ohm: r_5, slope_deg: slope_5, reverse: number(zone_direction_5),
           lower_deg: lower_side, left_deg: left_side, load_r_ohm: load_r, load_deg: load_angle}
        - {kind: all, only_if: {zone_5_control: [от БКб, от БКм], swing_algorithm: [dI/dt]}, parts: [*swing_start]}
    delay: zone_delay_5
    faults: [3ph, 2ph]
    duty: shared
    margin: 1.2
  - {function: distance, name: II ст. ДЗ при включении, organ: *zone_2, delay: zone_closing_delay, when: closing,
     only_if: {zone_closing: [II ступень]}, faults: [3ph, 2ph], duty: cascade, margin: 1.2}
  - {function: distance, name: III ст. ДЗ при включении, organ: *zone_3, delay: zone_closing_delay, when: closing,
     only_if: {zone_closing: [III ступень]}, faults: [3ph, 2ph], duty: cascade, margin: 1.2}
  - {function: distance, name: I ст. ДЗ с оперативным ускорением, organ: *zone_1, delay: zone_manual_delay,
     only_if: {zone_manual: [Работа], zone_manual_stage: [I ступень]}}
  - {function: distance, name: II ст. ДЗ с оперативным ускорением, organ: *zone_2, delay: zone_manual_delay,
     only_if: {zone_manual: [Работа], zone_manual_stage: [II ступень]}}
  - {function: distance, name: III ст. ДЗ с оперативным ускорением, organ: *zone_3, delay: zone_manual_delay,
     only_if: {zone_manual: [Работа], zone_manual_stage: [III ступень]}}
  - function: distance
    name: I ст. ДЗ(З)
    organ:
      kind: all
      parts:
        - {kind: polygon, of: earth, x_ohm: ground_x, r_ohm: ground_r, slope_deg: ground_slope,
           lower_deg: lower_side, left_deg: left_side,
           k0_re: (ground_kr * (r0 - r1) * r1 + ground_kx * (x0 - x1) * x1) / (3 * (r1 * r1 + x1 * x1)),
           k0_im: (ground_kx * (x0 - x1) * r1 - ground_kr * (r0 - r1) * x1) / (3 * (r1 * r1 + x1 * x1))}
        - {kind: over, of: 3I0, level: ground_i0}
        - {kind: over, of: 3U0, level: ground_u0}
        - *swing_start
    delay: ground_delay
    faults: [1ph]
    duty: near
  - function: zero_sequence
    name: I ст. ТНЗНП
    organ:
      kind: all
      parts:
        - {kind: over, of: 3I0, level: earth_current_1}
        - kind: all
          only_if: {earth_direction_1: [предусмотрен]}
          parts:
            - &forward {kind: direction, of: zero, angle_deg: 70, least_a: direction_current, least_v: direction_voltage}
    delay: earth_delay_1
    duty: near
  - function: zero_sequence
    name: II ст. ТНЗНП
    organ: &earth_2
      kind: all
      parts:
        - {kind: over, of: 3I0, level: earth_current_2}
        - {kind: all, only_if: {earth_direction_2: [предусмотрен]}, parts: [*forward]}
    delay: earth_delay_2
    duty: shared
    margin: 1.2
  - function: zero_sequence
    name: III ст. ТНЗНП
    organ: &earth_3
      kind: all
      parts:
        - {kind: over, of: 3I0, level: earth_current_3}
        - kind: any
          unless: {earth_direction_3: [не предусмотрен]}
          parts:
            - *forward
            - kind: not
              only_if: {earth_direction_3: [от РНМр или РНМб]}
              parts:
                - &backward {kind: direction, of: zero, angle_deg: 70, least_a: direction_block_current,
                   least_v: direction_block_voltage, reverse: 1}
    delay: earth_delay_3
    duty: shared
    margin: 1.2
  - function: zero_sequence
    name: IV ст. ТНЗНП
    organ: &earth_4
      kind: all
      parts:
        - {kind: over, of: 3I0, level: earth_current_4}
        - kind: any
          unless: {earth_direction_4: [не предусмотрен]}
          parts:
            - *forward
            - kind: not
              only_if: {earth_direction_4: [от РНМр или РНМб]}
              parts: [*backward]
    delay: earth_delay_4
    duty: shared
    margin: 1.2
  - function: zero_sequence
    name: V ст. ТНЗНП
    organ:
      kind: all
      parts:
        - {kind: over, of: 3I0, level: earth_current_5}
        - kind: any
          unless: {earth_direction_5: [не предусмотрен]}
          parts:
            - {kind: direction, of: zero, angle_deg: 70, least_a: direction_current, least_v: direction_voltage,
               reverse: number(earth_side_5)}
            - kind: not
              only_if: {earth_direction_5: [от РНМр или РНМб]}
              parts:
                - {kind: direction, of: zero, angle_deg: 70, least_a: direction_block_current,
                   least_v: direction_block_voltage, reverse: 1 - number(earth_side_5)}
    delay: earth_delay_5
    duty: shared
    margin: 1.2
  - function: zero_sequence
    name: VI ст. ТНЗНП
    organ:
      kind: all
      parts:
        - {kind: over, of: 3I0, level: earth_current_6}
        - kind: any
          unless: {earth_direction_6: [не предусмотрен]}
          parts:
            - {kind: direction, of: zero, angle_deg: 70, least_a: direction_current, least_v: direction_voltage,
               reverse: number(earth_side_6)}
            - kind: not
              only_if: {earth_direction_6: [от РНМр или РНМб]}
              parts:
                - {kind: direction, of: zero, angle_deg: 70, least_a: direction_block_current,
                   least_v: direction_block_voltage, reverse: 1 - number(earth_side_6)}
    delay: earth_delay_6
    duty: shared
    margin: 1.2
  - {function: zero_sequence, name: II ст. ТНЗНП при включении, organ: *earth_2, delay: earth_closing_delay, when: closing,
     only_if: {earth_closing: [II ступень]}, duty: cascade, margin: 1.2}
  - {function: zero_sequence, name: III ст. ТНЗНП при включении, organ: *earth_3, delay: earth_closing_delay, when: closing,
     only_if: {earth_closing: [III ступень]}, duty: cascade, margin: 1.2}
  - {function: zero_sequence, name: II ст. ТНЗНП с оперативным ускорением, organ: *earth_2, delay: earth_manual_delay,
     only_if: {earth_manual: [Работа], earth_manual_stage: [II ступень]}}
  - {function: zero_sequence, name: III ст. ТНЗНП с оперативным ускорением, organ: *earth_3, delay: earth_manual_delay,
     only_if: {earth_manual: [Работа], earth_manual_stage: [III ступень]}}
  - {function: zero_sequence, name: IV ст. ТНЗНП с оперативным ускорением, organ: *earth_4, delay: earth_manual_delay,
     only_if: {earth_manual: [Работа], earth_manual_stage: [IV ступень]}}
  - function: overcurrent
    name: I ст. МТЗ
    organ:
      kind: all
      parts:
        - {kind: over, of: I, level: overcurrent_current_1, only_if: {overcurrent_measures_1: [фазные]}}
        - {kind: over, of: Iab, level: overcurrent_current_1, only_if: {overcurrent_measures_1: [междуфазные]}}
        - kind: any
          unless: {overcurrent_voltage_1: [не предусмотрен]}
          parts: &voltage_start
            - {kind: under, of: Uab, level: overcurrent_undervoltage}
            - {kind: over, of: U2, level: overcurrent_u2, only_if: {overcurrent_voltage_mode: [по U мин или U2]}}
    delay: overcurrent_delay_1
    duty: near
    only_if: {overcurrent: [Работа]}
  - function: overcurrent
    name: II ст. МТЗ
    organ:
      kind: all
      parts:
        - {kind: over, of: I, level: overcurrent_current_2, only_if: {overcurrent_measures_2: [фазные]}}
        - {kind: over, of: Iab, level: overcurrent_current_2, only_if: {overcurrent_measures_2: [междуфазные]}}
        - kind: any
          unless: {overcurrent_voltage_2: [не предусмотрен]}
          parts: *voltage_start
    delay: overcurrent_delay_2
    duty: near
    only_if: {overcurrent_2: [предусмотрена]}
  - function: breaker_failure
    name: УРОВ
    organ: {kind: over, of: I, level: failure_current}
    delay: failure_delay
    trips: [adjacent]
    faults: [3ph, 2ph]
    duty: cascade
untried:
  - {name: "качания, время ввода ступеней от БК, блокировки при неисправности цепей напряжения и от броска тока"}
  - {name: БК по dZ/dt, only_if: {swing_algorithm: [dZ/dt]}}
  - {name: ускорение и отключение по сигналам ВЧТО, only_if: {teleprotection: [предусмотрена]}}
  - {name: ускорение от защит параллельной линии, only_if: {parallel_logic: [предусмотрена]}}
  - {name: настраиваемая ступень ДЗ при включении, only_if: {zone_closing: [настраиваемая ступень]}}
  - {name: настраиваемая ступень ТНЗНП при включении, only_if: {earth_closing: [настраиваемая ступень]}}
  - {name: настраиваемая ступень ДЗ при ОУ, only_if: {zone_manual: [Работа], zone_manual_stage: [настраиваемая ступень]}}
  - {name: настраиваемая ступень ТНЗНП при ОУ, only_if: {earth_manual: [Работа], earth_manual_stage: [настраиваемая ступень]}}
  - {name: защита от перегрузки, only_if: {overload: [Работа]}}
  - {name: ЗНФР, only_if: {open_phase: [предусмотрена]}}
groups:
  - title: Состав защит
    remark: >-
      В меню терминала этих строк нет. Они задают, какие уставки нужны, и положение переключателей и сигналов
      вывода в последних таблицах.
    rows:
      - key: cutoff
        name: Работа ТО
        options: [не предусмотрена, предусмотрена]
        virtual: true
      - key: zone_1
        name: Работа I ступени ДЗ
        options: [не предусмотрена, предусмотрена]
        virtual: true
      - key: zone_2
        name: Работа II ступени ДЗ
        options: [не предусмотрена, предусмотрена]
        virtual: true
      - key: zone_3
        name: Работа III ступени ДЗ
        options: [не предусмотрена, предусмотрена]
        virtual: true
      - key: earth_1
        name: Работа I ступени ТНЗНП
        options: [не предусмотрена, предусмотрена]
        virtual: true
      - key: earth_2
        name: Работа II ступени ТНЗНП
        options: [не предусмотрена, предусмотрена]
        virtual: true
      - key: earth_3
        name: Работа III ступени ТНЗНП
        options: [не предусмотрена, предусмотрена]
        virtual: true
      - key: earth_4
        name: Работа IV ступени ТНЗНП
        options: [не предусмотрена, предусмотрена]
        virtual: true
      - key: failure
        name: Работа УРОВ
        options: [не предусмотрена, предусмотрена]
        virtual: true
      - key: teleprotection
        name: Работа с сигналами ВЧТО
        options: [не предусмотрена, предусмотрена]
        off_option: не предусмотрена
        virtual: true
      - key: parallel_logic
        name: Работа ТНЗНП по сигналам параллельной линии
        options: [не предусмотрена, предусмотрена]
        off_option: не предусмотрена
        virtual: true
      - key: open_phase
        name: Работа ЗНФР
        options: [не предусмотрена, предусмотрена]
        off_option: не предусмотрена
        virtual: true
  - title: Датчики аналоговых входов
    remark: "Наименования — по терминалу ШЭ2607 091: файл конфигурации даёт только идентификаторы."
    rows:
      - key: ia_b1_primary
        id: 050201
        name: Первичная величина датчика аналогового входа Ia В1
        unit: А
        step: 0.001
      - key: ia_b1_secondary
        id: 050202
        name: Вторичная величина датчика аналогового входа Ia В1
        unit: А
        step: 1
      - key: ia_b2_primary
        id: 050203
        name: Первичная величина датчика аналогового входа Ia В2
        unit: А
        step: 0.001
        used_when: {b2_circuit: [используется]}
      - key: ia_b2_secondary
        id: 050204
        name: Вторичная величина датчика аналогового входа Ia В2
        unit: А
        step: 1
        used_when: {b2_circuit: [используется]}
      - key: i0_parallel_primary
        id: 050205
        name: Первичная величина датчика аналогового входа 3I0//
        unit: А
        step: 0.001
        used_when: {parallel_circuit: [используется]}
      - key: i0_parallel_secondary
        id: 050206
        name: Вторичная величина датчика аналогового входа 3I0//
        unit: А
        step: 1
        used_when: {parallel_circuit: [используется]}
      - key: ua_primary
        id: 050207
        name: Первичная величина датчика аналогового входа Ua
        unit: В
        step: 0.001
      - key: ua_secondary
        id: 050208
        name: Вторичная величина датчика аналогового входа Ua
        unit: В
        step: 0.001
      - key: open_delta_primary
        id: 050209
        name: Первичная величина датчика аналогового входа Uни
        unit: В
        step: 0.001
        used_when_any:
          open_delta: [используется]
          u0_source: [от треугольника]
      - key: open_delta_secondary
        id: 050210
        name: Вторичная величина датчика аналогового входа Uни
        unit: В
        step: 0.001
        used_when_any:
          open_delta: [используется]
          u0_source: [от треугольника]
  - title: ТТ, ТН / ТТ
    rows:
      - key: b2_circuit
        id: 050251
        name: ТТ В2
        options: [используется, не используется]
        off_option: не используется
      - key: parallel_circuit
        id: 050253
        name: ТТ 3I0 // линии
        options: [используется, не используется]
        off_option: не используется
  - title: ТТ, ТН / ТН
    rows:
      - key: base_vector
        id: 050261
        name: Базовый вектор
        options: [U1, Ua, Uab, U1/2L]
        optional: true
      - key: special_phase
        id: 050271
        name: Особая фаза в схеме ТН
        options: [А, B, С]
        used_when_any:
          open_delta: [используется]
          u0_source: [от треугольника]
      - key: delta_direction
        id: 050272
        name: Направление векторов звезды и треугольника ТН
        options: [совпадает, не совпадает]
        used_when_any:
          open_delta: [используется]
          u0_source: [от треугольника]
      - key: u0_source
        id: 050273
        name: Напряжение 3U0
        options: [от треугольника, от звезды]
      - key: line_voltage_gain
        id: 050274
        name: Модуль подстройки U ШОН
        range: [0.001, 10]
        step: 0.001
        used_when: {closing_voltage_control: [ШОН]}
      - key: line_voltage_angle
        id: 050275
        name: Угол подстройки U ШОН
        unit: °
        range: [-180, 180]
        step: 0.01
        used_when: {closing_voltage_control: [ШОН]}
      - key: line_undervoltage
        id: 050277
        name: Uср ПО минимального напряжения от ШОН
        unit: В
        range: [10, 80]
        step: 0.1
        channel: U
        used_when: {closing_voltage_control: [ШОН]}
      - key: bus_undervoltage
        id: 050287
        name: Uср ПО минимального напряжения шин
        symbol: U_мин.ш
        unit: В
        range: [10, 80]
        step: 0.1
        channel: U
      - key: vt_failure_i2
        id: 050301
        name: Iср ПО I2 БНН
        symbol: I_2БНН
        unit: А
        range: [0.05, 1]
        scales: times_rated
        step: 0.00001
        channel: I
      - key: vt_failure_u2
        id: 050302
        name: Uср ПО U2 БНН
        symbol: U_2БНН
        unit: В
        range: [2, 60]
        step: 0.1
        channel: U
  - title: ТТ, ТН / Уставки времени
    rows:
      - key: closing_window
        id: 050331
        symbol: t_ввод
        name: DT1_ТН Время ввода ускорения при вкл.В
        unit: с
        range: [0.5, 2]
        step: 0.1
        used_when_any:
          zone_closing: [II ступень, III ступень, настраиваемая ступень]
          earth_closing: [II ступень, III ступень, настраиваемая ступень]
          cutoff_closing: [предусмотрено]
  - title: ТТ, ТН / Логика работы
    rows:
      - key: vt_place
        id: 050305
        name: XB1_ТН Место установки трансформатора напряжения
        options: [на шинах, на линии]
        codes: [0, 1]
      - key: closing_voltage_control
        id: 050307
        name: XB2_ТН Контроль ускорен.при вкл. В от напряжения на линии
        options: [не предусмотрен, ШОН, РН на линии]
        codes: [1, 2, 3]
        used_when_any:
          zone_closing: [II ступень, III ступень, настраиваемая ступень]
          earth_closing: [II ступень, III ступень, настраиваемая ступень]
          cutoff_closing: [предусмотрено]
      - key: open_delta
        id: 050308
        name: XB3_ТН Цепь напряжения разомкнутого треугольника
        options: [используется, не используется]
        codes: [0, 1]
      - key: closing_source
        id: 050309
        name: XB4_ТН Ввод ускорения при вкл.В
        options: [от РПО, внешний]
        codes: [0, 1]
        used_when_any:
          zone_closing: [II ступень, III ступень, настраиваемая ступень]
          earth_closing: [II ступень, III ступень, настраиваемая ступень]
          cutoff_closing: [предусмотрено]
  - title: Параметры линии
    rows:
      - key: length
        id: 050341
        name: Длина линии Lл
        unit: км
        range: [0, 10000]
        step: 0.01
      - key: r1
        id: 050343
        name: Удельное активное сопротив.прямой последовательности
        unit: Ом/км
        range: [0.0001, 100]
        scales: per_rated
        step: 0.00001
        channel: Z
      - key: x1
        id: 050344
        name: Удельное реактивное сопротив.прямой последовательности
        unit: Ом/км
        range: [0.0001, 100]
        scales: per_rated
        step: 0.00001
        channel: Z
      - key: r0
        id: 050346
        name: Удельное активное сопротив.нулевой последовательности
        unit: Ом/км
        range: [0.0001, 100]
        scales: per_rated
        step: 0.00001
        channel: Z
        used_when_any:
          ground_zone: [в работе]
          locator: [введена]
      - key: x0
        id: 050347
        name: Удельное реактивное сопротив.нулевой последовательности
        unit: Ом/км
        range: [0.0001, 100]
        scales: per_rated
        step: 0.00001
        channel: Z
        used_when_any:
          ground_zone: [в работе]
          locator: [введена]
      - key: r0m
        id: 050348
        name: Удельное активное сопротив.взаимоинд.нулевой послед.r0M с //ВЛ
        unit: Ом/км
        range: [0.0001, 100]
        scales: per_rated
        step: 0.00001
        channel: Z
        used_when: {parallel_circuit: [используется]}
      - key: x0m
        id: 050349
        name: Удельное реактивное сопротив.взаимоинд.нулевой послед.x0M с //ВЛ
        unit: Ом/км
        range: [0.0001, 100]
        scales: per_rated
        step: 0.00001
        channel: Z
        used_when: {parallel_circuit: [используется]}
  - title: ДЗ / Уставки РС(МФ)
    rows:
      - key: x_1
        maker_id: 106201
        name: Xуст ИО Z I ст. ДЗ(МФ)
        symbol: X_I
        unit: Ом
        range: [1, 500]
        scales: per_rated
        step: 0.001
        channel: Z
        used_when: {zone_1: [предусмотрена]}
      - key: r_1
        maker_id: 106202
        name: Rуст ИО Z I ст. ДЗ(МФ)
        symbol: R_I
        unit: Ом
        range: [1, 500]
        scales: per_rated
        step: 0.001
        channel: Z
        used_when: {zone_1: [предусмотрена]}
      - key: slope
        maker_id: 106203
        name: Наклон ИО Z I ст. ДЗ(МФ)
        symbol: φ_мч
        unit: °
        range: [30, 89]
        step: 0.01
      - key: top_tilt
        id: 106204
        name: Наклон верхней части характеристики ИО Z I ст. ДЗ(МФ)
        symbol: φ_4
        unit: °
        range: [-45, 0]
        step: 0.01
        used_when: {zone_1: [предусмотрена]}
      - key: x_2
        maker_id: 106206
        name: Xуст ИО Z II ст. ДЗ(МФ)
        symbol: X_II
        unit: Ом
        range: [1, 500]
        scales: per_rated
        step: 0.001
        channel: Z
        used_when: {zone_2: [предусмотрена]}
      - key: r_2
        maker_id: 106207
        name: Rуст ИО Z II ст. ДЗ(МФ)
        symbol: R_II
        unit: Ом
        range: [1, 500]
        scales: per_rated
        step: 0.001
        channel: Z
        used_when: {zone_2: [предусмотрена]}
      - key: slope_2
        id: 106208
        name: Наклон ИО Z II ст. ДЗ(МФ)
        symbol: φ_мч.II
        unit: °
        range: [30, 89]
        step: 0.01
        used_when: {zone_2: [предусмотрена]}
      - key: x_3
        maker_id: 106210
        name: Xуст ИО Z III ст. ДЗ(МФ)
        symbol: X_III
        unit: Ом
        range: [1, 500]
        scales: per_rated
        step: 0.001
        channel: Z
        used_when: {zone_3: [предусмотрена]}
      - key: r_3
        maker_id: 106211
        name: Rуст ИО Z III ст. ДЗ(МФ)
        symbol: R_III
        unit: Ом
        range: [1, 500]
        scales: per_rated
        step: 0.001
        channel: Z
        used_when: {zone_3: [предусмотрена]}
      - key: slope_3
        id: 106212
        name: Наклон ИО Z III ст. ДЗ(МФ)
        symbol: φ_мч.III
        unit: °
        range: [30, 89]
        step: 0.01
        used_when: {zone_3: [предусмотрена]}
      - key: x_4
        id: 106214
        name: Xуст ИО Z IV ст. ДЗ(МФ)
        unit: Ом
        range: [1, 500]
        scales: per_rated
        step: 0.001
        channel: Z
        used_when: {zone_4: [в работе]}
      - key: r_4
        id: 106215
        name: Rуст ИО Z IV ст. ДЗ(МФ)
        unit: Ом
        range: [1, 500]
        scales: per_rated
        step: 0.001
        channel: Z
        used_when: {zone_4: [в работе]}
      - key: slope_4
        id: 106216
        name: Наклон ИО Z IV ст. ДЗ(МФ)
        unit: °
        range: [30, 89]
        step: 0.01
        used_when: {zone_4: [в работе]}
      - key: zone_direction_4
        id: 106217
        name: Направленность ИО Z IV ст. ДЗ(МФ)
        options: [вперед, назад]
        used_when: {zone_4: [в работе]}
      - key: x_5
        id: 106218
        name: Xуст ИО Z V ст. ДЗ(МФ)
        unit: Ом
        range: [1, 500]
        scales: per_rated
        step: 0.001
        channel: Z
        used_when: {zone_5: [в работе]}
      - key: r_5
        id: 106219
        name: Rуст ИО Z V ст. ДЗ(МФ)
        unit: Ом
        range: [1, 500]
        scales: per_rated
        step: 0.001
        channel: Z
        used_when: {zone_5: [в работе]}
      - key: slope_5
        id: 106220
        name: Наклон ИО Z V ст. ДЗ(МФ)
        unit: °
        range: [30, 89]
        step: 0.01
        used_when: {zone_5: [в работе]}
      - key: zone_direction_5
        id: 106221
        name: Направленность ИО Z V ст. ДЗ(МФ)
        options: [вперед, назад]
        used_when: {zone_5: [в работе]}
  - title: ДЗ / Уставки РС(З)
    used_when: {ground_zone: [в работе]}
    rows:
      - key: ground_x
        id: 106231
        name: Xуст ИО Z I ст. ДЗ(З)
        unit: Ом
        range: [1, 500]
        scales: per_rated
        step: 0.001
        channel: Z
      - key: ground_r
        id: 106232
        name: Rуст ИО Z I ст. ДЗ(З)
        unit: Ом
        range: [1, 500]
        scales: per_rated
        step: 0.001
        channel: Z
      - key: ground_slope
        id: 106233
        name: Наклон ИО Z I ст. ДЗ(З)
        unit: °
        range: [30, 89]
        step: 0.01
      - key: ground_kr
        id: 106251
        name: Коррект. множитель kkR коэф. компенсации тока 3I0 по R
        range: [0, 3]
        step: 0.01
      - key: ground_kx
        id: 106252
        name: Коррект. множитель kkX коэф. компенсации тока 3I0 по X
        range: [0, 3]
        step: 0.01
  - title: ДЗ / Уставки РС
    rows:
      - key: left_side
        maker_id: 106261
        name: Наклон левой части ИО Z
        symbol: φ_3
        unit: °
        range: [91, 135]
        step: 0.01
      - key: lower_side
        maker_id: 106262
        name: Наклон нижней правой части ИО Z
        symbol: φ_2
        unit: °
        range: [-45, 0]
        step: 0.01
      - key: load_r
        id: 106263
        name: Rуст нагрузочного режима ИО Z
        symbol: R_выр
        unit: Ом
        range: [5, 500]
        scales: per_rated
        step: 0.001
        channel: Z
      - key: load_angle
        id: 106264
        name: Угол выреза нагрузочного режима ИО Z
        symbol: φ_выр
        unit: °
        range: [1, 70]
        step: 1
  - title: ДЗ / Орган определяющий вид повреждения
    used_when: {ground_zone: [в работе]}
    rows:
      - key: ground_u0
        id: 106271
        name: Uср ПО 3U0 РННП
        unit: В
        range: [6, 15]
        step: 0.01
        channel: U0
      - key: ground_i0
        id: 106272
        name: Iср ПО 3I0 РТНП
        unit: А
        range: [0.05, 0.2]
        scales: times_rated
        step: 0.00001
        channel: I
      - key: ground_restraint
        id: 106273
        name: Коэффициент торможения ПО 3I0 РТНП
        unit: о.е.
        range: [0, 0.15]
        step: 0.001
      - key: ground_blocking_current
        id: 106274
        name: Iср ПО БТ
        unit: А
        range: [1, 15]
        scales: times_rated
        step: 0.00001
        channel: I
  - title: ДЗ / Уставки времени
    rows:
      - key: zone_closing_delay
        id: 106301
        symbol: t_уск.ДЗ
        name: DT1_ДЗ Задержка ускор.при вкл.В от ДЗ
        unit: с
        range: [0, 5]
        step: 0.01
        used_when: {zone_closing: [II ступень, III ступень, настраиваемая ступень]}
      - key: zone_delay_1
        maker_id: 106302
        name: DT2_ДЗ Задержка на срабатывание I ст. ДЗ
        symbol: t_I
        unit: с
        range: [0, 15]
        step: 0.001
        used_when: {zone_1: [предусмотрена]}
      - key: zone_2_fast_delay
        id: 106303
        name: DT3_ДЗ Задержка на срабатывание II ст. ДЗ с меньшей ВВ
        unit: с
        range: [0.05, 15]
        step: 0.01
        used_when: {zone_2_fast: [предусмотрено]}
      - key: zone_delay_2
        maker_id: 106304
        name: DT4_ДЗ Задержка на срабатывание II ст. ДЗ
        symbol: t_II
        unit: с
        range: [0.05, 15]
        step: 0.01
        used_when: {zone_2: [предусмотрена]}
      - key: zone_delay_3
        maker_id: 106305
        name: DT5_ДЗ Задержка на срабатывание III ст. ДЗ
        symbol: t_III
        unit: с
        range: [0.05, 15]
        step: 0.01
        used_when: {zone_3: [предусмотрена]}
      - key: zone_delay_4
        id: 106306
        name: DT6_ДЗ Задержка на срабатывание IV ст. ДЗ
        unit: с
        range: [0, 15]
        step: 0.01
        used_when: {zone_4: [в работе]}
      - key: zone_delay_5
        id: 106307
        name: DT7_ДЗ Задержка на срабатывание V ст. ДЗ
        unit: с
        range: [0, 15]
        step: 0.01
        used_when: {zone_5: [в работе]}
      - key: ground_delay
        id: 106308
        name: DT8_ДЗ Задержка на срабатывание I ст. ДЗ(З)
        unit: с
        range: [0, 15]
        step: 0.01
        used_when: {ground_zone: [в работе]}
      - key: zone_manual_delay
        id: 106309
        symbol: t_ОУ.ДЗ
        name: DT9_ДЗ Задержка на срабатывание ст. ДЗ при ОУ
        unit: с
        range: [0.05, 5]
        step: 0.01
        used_when: {zone_manual: [Работа]}
      - key: signal_2_extension
        id: 106310
        name: DT10_ДЗ Продление сигнала пуска ВЧТО N2
        unit: с
        range: [0, 0.2]
        step: 0.01
        used_when: {teleprotection: [предусмотрена]}
      - key: signal_2_delay
        id: 106311
        name: DT11_ДЗ Задержка на сраб.уск.ДЗ при приеме сигнала ВЧТО N2
        unit: с
        range: [0, 5]
        step: 0.01
        used_when: {teleprotection: [предусмотрена]}
  - title: ДЗ / Логика работы
    rows:
      - key: zone_1_hold
        id: 106351
        name: XB1_ДЗ Подхват срабатывания I ст. от ненаправленной II ст.
        options: [не предусмотрен, предусмотрен]
        codes: [0, 1]
        used_when: {zone_1: [предусмотрена]}
      - key: zone_1_control
        id: 106352
        name: XB2_ДЗ Контроль действия I ст. ДЗ (или II ст.с меньшей ВВ)
        options: [от БКб, от БКм]
        codes: [0, 1]
      - key: zone_2_fast
        id: 106353
        name: XB3_ДЗ Действие II ст. ДЗ с меньшей выдержкой времени
        options: [не предусмотрено, предусмотрено]
        codes: [0, 1]
        off_option: не предусмотрено
      - key: zone_closing
        id: 106354
        name: XB4_ДЗ Ускоряемая ступень ДЗ при вкл.В
        options: [не предусмотрена, II ступень, III ступень, настраиваемая ступень]
        codes: [1, 2, 3, 4]
        off_option: не предусмотрена
      - key: zone_3_control
        id: 106355
        name: XB5_ДЗ Контроль действия III ст. ДЗ
        options: [от БК dI/dt, от БНН]
        codes: [0, 1]
        used_when: {zone_3: [предусмотрена]}
      - key: zone_manual_stage
        id: 106356
        name: XB6_ДЗ Оперативно ускоряемая ступень ДЗ
        options: [I ступень, II ступень, III ступень, настраиваемая ступень]
        codes: [1, 2, 3, 4]
        used_when: {zone_manual: [Работа]}
      - key: vt_failure_control
        id: 106357
        name: XB7_ДЗ Контроль действия ступеней от БНН
        options: [не предусмотрен, предусмотрен]
        codes: [0, 1]
      - key: swing_algorithm
        id: 106358
        name: XB8_ДЗ Алгоритм БК
        options: [dZ/dt, dI/dt]
        codes: [0, 1]
      - key: zone_4
        id: 106359
        name: XB9_ДЗ IV ст. ДЗ
        options: [выведена, в работе]
        codes: [0, 1]
        off_option: выведена
      - key: zone_5
        id: 106360
        name: XB10_ДЗ V ст. ДЗ
        options: [выведена, в работе]
        codes: [0, 1]
        off_option: выведена
      - key: ground_zone
        id: 106361
        name: XB11_ДЗ I ст. ДЗ(З)
        options: [выведена, в работе]
        codes: [0, 1]
        off_option: выведена
      - key: zone_4_control
        id: 106362
        name: XB12_ДЗ Контроль IV ст. ДЗ
        options: [от БКб, от БКм, нет]
        codes: [1, 2, 3]
        used_when: {zone_4: [в работе]}
      - key: zone_5_control
        id: 106363
        name: XB13_ДЗ Контроль V ст. ДЗ
        options: [от БКб, от БКм, нет]
        codes: [1, 2, 3]
        used_when: {zone_5: [в работе]}
      - key: ground_control
        id: 106364
        name: XB14_ДЗ Контроль I ст. ДЗ(З)
        options: [от БКб, от БКм]
        codes: [0, 1]
        used_when: {ground_zone: [в работе]}
      - key: signal_1_zone_control
        id: 106365
        name: XB15_ДЗ Контроль пуска от I(II) ст.ДЗ при приеме ВЧТО N1
        options: [не предусмотрен, предусмотрен]
        codes: [0, 1]
        used_when: {teleprotection: [предусмотрена]}
      - key: signal_zone
        id: 106366
        name: XB16_ДЗ Контроль от ст.ДЗ при приеме сигналов ВЧТО N1,2
        options: [I ступень, II ступень, III ступень]
        codes: [1, 2, 3]
        used_when: {teleprotection: [предусмотрена]}
      - key: signal_1_swing_control
        id: 106367
        name: XB17_ДЗ Контроль от сигнала БКм при приеме сигнала ВЧТО N1
        options: [не предусмотрен, предусмотрен]
        codes: [0, 1]
        used_when: {teleprotection: [предусмотрена]}
  - title: БК / БК по dI/dt
    rows:
      - key: swing_di2
        id: 107201
        name: Iср ПО DI2, чувствительный
        symbol: ΔI_2чув
        unit: А
        range: [0.04, 1.5]
        scales: times_rated
        step: 0.000001
        channel: I
      - key: swing_di2_coarse
        id: 107202
        name: Iср ПО DI2, грубый
        symbol: ΔI_2гр
        unit: А
        range: [0.06, 2.5]
        scales: times_rated
        step: 0.000001
        channel: I
      - key: swing_di1
        id: 107203
        name: Iср ПО DI1, чувствительный
        symbol: ΔI_1чув
        unit: А
        range: [0.08, 3]
        scales: times_rated
        step: 0.000001
        channel: I
      - key: swing_di1_coarse
        id: 107204
        name: Iср ПО DI1, грубый
        symbol: ΔI_1гр
        unit: А
        range: [0.12, 5]
        scales: times_rated
        step: 0.000001
        channel: I
      - key: swing_fast_time
        id: 107251
        name: DT1_БК Время ввода быстродействующих ступеней от ПО DI чувст
        symbol: t_БКб
        unit: с
        range: [0.2, 1]
        step: 0.01
      - key: swing_fast_time_coarse
        id: 107252
        name: DT2_БК Время ввода быстродействующих ступеней от ПО DI грубый
        symbol: t_БКб.гр
        unit: с
        range: [0.2, 1]
        step: 0.01
      - key: swing_slow_time
        id: 107253
        name: DT3_БК Время ввода медленнодействующих ступеней от ПО DI
        symbol: t_БКм
        unit: с
        range: [2, 16]
        step: 0.01
  - title: БК / БК по dZ/dt
    used_when: {swing_algorithm: [dZ/dt]}
    rows:
      - key: swing_i2_percent
        id: 107301
        name: Iср ПО по I2 для БК dZ/dt, %I1
        range: [1, 50]
        step: 0.1
      - key: swing_area
        id: 107351
        name: Формирование области контроля БК dZ/dt относительно
        options: [III ступени, II ступени]
      - key: swing_delay
        id: 107401
        name: DT4_БК Время задержки БК dZ/dt
        unit: с
        range: [0.001, 1]
        step: 0.001
      - key: swing_reset_time
        id: 107402
        name: DT5_БК Время возврата БК dZ/dt
        unit: с
        range: [0.01, 5]
        step: 0.01
  - title: БК / Логика работы
    rows:
      - key: swing_fast_reset
        id: 107451
        name: XB1_БК Ускоренный возврат БК при откл.В
        options: [не предусмотрен, предусмотрен]
        codes: [0, 1]
  - title: ТНЗНП / Уставки ПО
    rows:
      - key: earth_current_1
        maker_id: 108201
        name: Iср ПО 3I0 I ст. ТНЗНП
        symbol: I_0.I
        unit: А
        range: [0.04, 30]
        scales: times_rated
        step: 0.00001
        channel: I
        used_when: {earth_1: [предусмотрена]}
      - key: earth_current_2
        maker_id: 108202
        name: Iср ПО 3I0 II ст. ТНЗНП
        symbol: I_0.II
        unit: А
        range: [0.04, 30]
        scales: times_rated
        step: 0.00001
        channel: I
        used_when: {earth_2: [предусмотрена]}
      - key: earth_current_3
        maker_id: 108203
        name: Iср ПО 3I0 III ст. ТНЗНП
        symbol: I_0.III
        unit: А
        range: [0.04, 30]
        scales: times_rated
        step: 0.00001
        channel: I
        used_when: {earth_3: [предусмотрена]}
      - key: earth_current_4
        maker_id: 108204
        name: Iср ПО 3I0 IV ст. ТНЗНП
        symbol: I_0.IV
        unit: А
        range: [0.04, 30]
        scales: times_rated
        step: 0.00001
        channel: I
        used_when: {earth_4: [предусмотрена]}
      - key: earth_current_5
        id: 108205
        name: Iср ПО 3I0 V ст. ТНЗНП
        unit: А
        range: [0.04, 30]
        scales: times_rated
        step: 0.00001
        channel: I
        used_when: {earth_5: [в работе]}
      - key: earth_current_6
        id: 108206
        name: Iср ПО 3I0 VI ст. ТНЗНП
        unit: А
        range: [0.04, 30]
        scales: times_rated
        step: 0.00001
        channel: I
        used_when: {earth_6: [в работе]}
  - title: ТНЗНП / Уставки РМ
    rows:
      - key: direction_block_current
        id: 108251
        name: Iср ИО М0, блокирующий
        symbol: I_РМ.бл
        unit: А
        range: [0.04, 0.5]
        scales: times_rated
        step: 0.00001
        channel: I
      - key: direction_current
        id: 108252
        name: Iср ИО М0, разрешающий
        symbol: I_РМ
        unit: А
        range: [0.04, 0.5]
        scales: times_rated
        step: 0.00001
        channel: I
      - key: direction_block_voltage
        id: 108253
        name: Uср ИО М0, блокирующий
        symbol: U_РМ.бл
        unit: В
        range: [0.5, 5]
        step: 0.1
        channel: U0
      - key: direction_voltage
        id: 108254
        name: Uср ИО М0, разрешающий
        symbol: U_РМ
        unit: В
        range: [0.5, 5]
        step: 0.1
        channel: U0
      - key: direction_offset
        id: 108255
        name: Коэффициент выноса ТН на линию для ИО М0
        symbol: k_вын
        unit: о.е.
        range: [0, 0.5]
        step: 0.01
  - title: ТНЗНП / Уставки времени
    rows:
      - key: earth_closing_delay
        id: 108301
        symbol: t_уск.0
        name: DT1_ТЗ Задержка ускор. при вкл.В от ТНЗНП
        unit: с
        range: [0.05, 5]
        step: 0.01
        used_when: {earth_closing: [II ступень, III ступень, настраиваемая ступень]}
      - key: earth_delay_1
        maker_id: 108302
        name: DT2_ТЗ Задержка на срабатывание I ст. ТНЗНП
        symbol: t_0.I
        unit: с
        range: [0.01, 15]
        step: 0.01
        used_when: {earth_1: [предусмотрена]}
      - key: earth_delay_2
        maker_id: 108303
        name: DT3_ТЗ Задержка на срабатывание II ст. ТНЗНП
        symbol: t_0.II
        unit: с
        range: [0.05, 15]
        step: 0.01
        used_when: {earth_2: [предусмотрена]}
      - key: earth_delay_3
        maker_id: 108304
        name: DT4_ТЗ Задержка на срабатывание III ст. ТНЗНП
        symbol: t_0.III
        unit: с
        range: [0.05, 15]
        step: 0.01
        used_when: {earth_3: [предусмотрена]}
      - key: earth_delay_4
        maker_id: 108305
        name: DT5_ТЗ Задержка на срабатывание IV ст. ТНЗНП
        symbol: t_0.IV
        unit: с
        range: [0.05, 15]
        step: 0.01
        used_when: {earth_4: [предусмотрена]}
      - key: earth_delay_5
        id: 108306
        name: DT6_ТЗ Задержка на срабатывание V ст. ТНЗНП
        unit: с
        range: [0, 15]
        step: 0.01
        used_when: {earth_5: [в работе]}
      - key: earth_delay_6
        id: 108307
        name: DT7_ТЗ Задержка на срабатывание VI ст. ТНЗНП
        unit: с
        range: [0, 15]
        step: 0.01
        used_when: {earth_6: [в работе]}
      - key: earth_manual_delay
        id: 108308
        symbol: t_ОУ.0
        name: DT8_ТЗ Задержка на срабатывание ст. ТНЗНП при ОУ
        unit: с
        range: [0.05, 5]
        step: 0.01
        used_when: {earth_manual: [Работа]}
      - key: signal_3_delay
        id: 108309
        name: DT9_ТЗ Задержка на сраб.уск.ТНЗНП при приеме сигнала ВЧТО N3
        unit: с
        range: [0.05, 5]
        step: 0.01
        used_when: {teleprotection: [предусмотрена]}
      - key: signal_3_extension
        id: 108310
        name: DT10_ТЗ Продление сигнала пуска ВЧТО N3
        unit: с
        range: [0, 0.6]
        step: 0.01
        used_when: {teleprotection: [предусмотрена]}
      - key: external_fault_wait
        id: 108311
        name: DT11_ТЗ Время ожидания при внешних повреждениях
        unit: с
        range: [0.01, 0.2]
        step: 0.01
        used_when: {teleprotection: [предусмотрена]}
      - key: reversal_delay
        id: 108312
        name: DT12_ТЗ Задержка пуска ВЧТО N3 при реверсе мощности
        unit: с
        range: [0.01, 0.3]
        step: 0.01
        used_when: {teleprotection: [предусмотрена]}
      - key: parallel_delay
        id: 108313
        name: DT13_ТЗ Задержка на сраб.уск.ТНЗНП от защиты ПЛ
        unit: с
        range: [0.05, 5]
        step: 0.01
        used_when: {parallel_logic: [предусмотрена]}
  - title: ТНЗНП / Логика работы
    rows:
      - key: undirected_after_trip
        id: 108351
        name: XB1_ТЗ Автомат.вывод направленности при срабатывании ТНЗНП
        options: [не предусмотрен, предусмотрен]
        codes: [0, 1]
        off_option: не предусмотрен
      - key: undirected_on_closing
        id: 108352
        name: XB2_ТЗ Автомат.вывод направленности в режиме уск. при вкл.В
        options: [не предусмотрен, предусмотрен]
        codes: [0, 1]
        off_option: не предусмотрен
      - key: earth_direction_1
        id: 108353
        name: XB3_ТЗ Контроль направленности I ст. ТНЗНП
        options: [предусмотрен, не предусмотрен]
        codes: [0, 1]
        used_when: {earth_1: [предусмотрена]}
      - key: earth_direction_2
        id: 108354
        name: XB4_ТЗ Контроль направленности II ст. ТНЗНП
        options: [предусмотрен, не предусмотрен]
        codes: [0, 1]
        used_when: {earth_2: [предусмотрена]}
      - key: earth_direction_3
        id: 108355
        name: XB5_ТЗ Контроль направленности III ст. ТНЗНП
        options: [не предусмотрен, от РНМр, от РНМр или РНМб]
        codes: [1, 2, 3]
        used_when: {earth_3: [предусмотрена]}
      - key: earth_direction_4
        id: 108356
        name: XB6_ТЗ Контроль направленности IV ст. ТНЗНП
        options: [не предусмотрен, от РНМр, от РНМр или РНМб]
        codes: [1, 2, 3]
        used_when: {earth_4: [предусмотрена]}
      - key: earth_inrush_3
        id: 108357
        name: XB7_ТЗ Отстройка III ст. ТНЗНП от БТНТ
        options: [не предусмотрена, предусмотрена]
        codes: [0, 1]
        used_when: {earth_3: [предусмотрена]}
      - key: earth_inrush_4
        id: 108358
        name: XB8_ТЗ Отстройка IV ст. ТНЗНП от БТНТ
        options: [не предусмотрена, предусмотрена]
        codes: [0, 1]
        used_when: {earth_4: [предусмотрена]}
      - key: earth_5
        id: 108359
        name: XB9_ТЗ V ст. ТНЗНП
        options: [выведена, в работе]
        codes: [0, 1]
        off_option: выведена
      - key: earth_6
        id: 108360
        name: XB10_ТЗ VI ст. ТНЗНП
        options: [выведена, в работе]
        codes: [0, 1]
        off_option: выведена
      - key: earth_direction_5
        id: 108361
        name: XB11_ТЗ Контроль направленности V ст. ТНЗНП
        options: [не предусмотрен, от РНМр, от РНМр или РНМб]
        codes: [1, 2, 3]
        used_when: {earth_5: [в работе]}
      - key: earth_direction_6
        id: 108362
        name: XB12_ТЗ Контроль направленности VI ст. ТНЗНП
        options: [не предусмотрен, от РНМр, от РНМр или РНМб]
        codes: [1, 2, 3]
        used_when: {earth_6: [в работе]}
      - key: earth_side_5
        id: 108363
        name: XB13_ТЗ Направленность V ст. ТНЗНП
        options: [вперед, назад]
        codes: [0, 1]
        used_when: {earth_5: [в работе]}
      - key: earth_side_6
        id: 108364
        name: XB14_ТЗ Направленность VI ст. ТНЗНП
        options: [вперед, назад]
        codes: [0, 1]
        used_when: {earth_6: [в работе]}
      - key: earth_inrush_5
        id: 108365
        name: XB15_ТЗ Отстройка V ст. ТНЗНП от БТНТ
        options: [не предусмотрена, предусмотрена]
        codes: [0, 1]
        used_when: {earth_5: [в работе]}
      - key: earth_inrush_6
        id: 108366
        name: XB16_ТЗ Отстройка VI ст. ТНЗНП от БТНТ
        options: [не предусмотрена, предусмотрена]
        codes: [0, 1]
        used_when: {earth_6: [в работе]}
      - key: earth_manual_stage
        id: 108367
        name: XB17_ТЗ Оперативно ускоряемая ступень ТНЗНП
        options: [II ступень, III ступень, IV ступень, настраиваемая ступень]
        codes: [1, 2, 3, 4]
        used_when: {earth_manual: [Работа]}
      - key: earth_closing
        id: 108368
        name: XB18_ТЗ Ускоряемая ступень ТНЗНП при вкл.В
        options: [не предусмотрена, II ступень, III ступень, настраиваемая ступень]
        codes: [1, 2, 3, 4]
        off_option: не предусмотрена
      - key: signal_1_earth_control
        id: 108369
        name: XB19_ТЗ Контроль пуска от ПО IV ст.ТНЗНП при приеме ВЧТО N1
        options: [не предусмотрен, без ОНМ, с ОНМ]
        codes: [1, 2, 3]
        used_when: {teleprotection: [предусмотрена]}
      - key: signal_3_stage
        id: 108370
        name: XB20_ТЗ Контроль ВЧТО N3 от ПО ст. ТНЗНП
        options: [III ступень, IV ступень]
        codes: [0, 1]
        used_when: {teleprotection: [предусмотрена]}
      - key: undirected_on_vt_failure_1
        id: 108379
        name: XB29_ТЗ Вывод направленности I ст. ТНЗНП при неиспр.цепей U
        options: [не предусмотрен, предусмотрен]
        codes: [0, 1]
        used_when: {earth_1: [предусмотрена]}
      - key: undirected_on_vt_failure_2
        id: 108380
        name: XB30_ТЗ Вывод направленности II ст. ТНЗНП при неиспр.цепей U
        options: [не предусмотрен, предусмотрен]
        codes: [0, 1]
        used_when: {earth_2: [предусмотрена]}
      - key: undirected_on_vt_failure_3
        id: 108381
        name: XB31_ТЗ Вывод направленности III ст. ТНЗНП при неиспр.цепей U
        options: [не предусмотрен, предусмотрен]
        codes: [0, 1]
        used_when: {earth_3: [предусмотрена]}
      - key: undirected_on_vt_failure_4
        id: 108382
        name: XB32_ТЗ Вывод направленности IV ст. ТНЗНП при неиспр.цепей U
        options: [не предусмотрен, предусмотрен]
        codes: [0, 1]
        used_when: {earth_4: [предусмотрена]}
      - key: undirected_on_vt_failure_5
        id: 108383
        name: XB33_ТЗ Вывод направленности V ст. ТНЗНП при неиспр.цепей U
        options: [не предусмотрен, предусмотрен]
        codes: [0, 1]
        used_when: {earth_5: [в работе]}
      - key: undirected_on_vt_failure_6
        id: 108384
        name: XB34_ТЗ Вывод направленности VI ст. ТНЗНП при неиспр.цепей U
        options: [не предусмотрен, предусмотрен]
        codes: [0, 1]
        used_when: {earth_6: [в работе]}
  - title: ТО / Уставки ПО
    rows:
      - key: cutoff_current
        maker_id: 109201
        name: Iср ПО ТО
        symbol: I_ТО
        unit: А
        range: [0.35, 50]
        scales: times_rated
        step: 0.00001
        channel: I
        used_when: {cutoff: [предусмотрена]}
      - key: cutoff_closing_current
        id: 109202
        name: Iср ПО ТО при вкл.В
        unit: А
        range: [0.35, 50]
        scales: times_rated
        step: 0.00001
        channel: I
        used_when: {cutoff_closing: [предусмотрено]}
  - title: ТО / Уставки времени
    rows:
      - key: cutoff_delay
        id: 109251
        name: DT1_ТО Задержка на срабатывание ТО
        symbol: t_ТО
        unit: с
        range: [0, 15]
        step: 0.001
        used_when: {cutoff: [предусмотрена]}
      - key: cutoff_closing_delay
        id: 109252
        name: DT2_ТО Задержка ускор.при вкл.В от ТО
        unit: с
        range: [0.05, 5]
        step: 0.01
        used_when: {cutoff_closing: [предусмотрено]}
  - title: ТО / Логика работы
    rows:
      - key: cutoff_closing
        id: 109301
        name: XB1_ТО Ускорение ТО при вкл.В
        options: [не предусмотрено, предусмотрено]
        codes: [0, 1]
        off_option: не предусмотрено
  - title: УРОВ / Уставки ПО
    used_when: {failure: [предусмотрена]}
    rows:
      - key: failure_current
        maker_id: 111201
        name: Iср ПО УРОВ
        symbol: I_УРОВ
        unit: А
        range: [0.04, 0.5]
        scales: times_rated
        step: 0.00001
        channel: I
  - title: УРОВ / Уставки времени
    used_when: {failure: [предусмотрена]}
    rows:
      - key: failure_delay
        maker_id: 111251
        name: DT1_УРОВ Задержка на срабатывание УРОВ
        symbol: t_УРОВ
        unit: с
        range: [0.1, 0.6]
        step: 0.01
      - key: retrip_delay
        id: 111252
        name: DT2_УРОВ Задержка на срабатывание УРОВ 'на себя'
        symbol: t_УРОВ.с
        unit: с
        range: [0.01, 0.2]
        step: 0.01
        used_when: {retrip: [предусмотрено]}
  - title: УРОВ / Логика работы
    rows:
      - key: failure_confirmation
        id: 111301
        name: XB1_УРОВ Подтверждение пуска УРОВ от сигнала РПВ
        options: [предусмотрено, не предусмотрено]
        codes: [0, 1]
        used_when: {failure: [предусмотрена]}
      - key: retrip
        id: 111302
        name: XB2_УРОВ Действие УРОВ 'на себя'
        options: [не предусмотрено, предусмотрено]
        codes: [0, 1]
        used_when: {failure: [предусмотрена]}
      - key: signal_1_action
        id: 111303
        name: XB3_УРОВ Действие сигнала ВЧТО N1
        options: [с контролем, без контроля]
        codes: [0, 1]
        used_when: {teleprotection: [предусмотрена]}
      - key: failure_hold
        id: 111304
        name: XB4_УРОВ Подхват от ПО тока УРОВ
        options: [не предусмотрен, предусмотрен]
        codes: [0, 1]
        off_option: не предусмотрен
        used_when: {failure: [предусмотрена]}
      - key: signal_1_open_control
        id: 111305
        name: XB5_УРОВ Контроль от сигнала РПО при приеме сигнала ВЧТО N1
        options: [не предусмотрен, предусмотрен]
        codes: [0, 1]
        used_when: {teleprotection: [предусмотрена]}
      - key: failure_from_open_phase
        id: 111306
        name: XB6_УРОВ Пуск УРОВ при действии ЗНФР
        options: [не предусмотрен, предусмотрен]
        codes: [0, 1]
        used_when: {failure: [предусмотрена], open_phase: [предусмотрена]}
      - key: failure_from_own
        id: 111307
        name: XB7_УРОВ Пуск УРОВ от внутренних защит
        options: [не предусмотрен, предусмотрен]
        codes: [0, 1]
        used_when: {failure: [предусмотрена]}
  - title: МТЗ / Уставки ПО
    used_when: {overcurrent: [Работа]}
    rows:
      - key: overcurrent_current_1
        id: 112201
        name: Iср ПО I ст. МТЗ
        unit: А
        range: [0.05, 30]
        scales: times_rated
        step: 0.00001
        channel: I
      - key: overcurrent_measures_1
        id: 112202
        name: ПО I ст. МТЗ
        options: [фазные, междуфазные]
      - key: overcurrent_current_2
        id: 112203
        name: Iср ПО II ст. МТЗ
        unit: А
        range: [0.05, 30]
        scales: times_rated
        step: 0.00001
        channel: I
        used_when: {overcurrent_2: [предусмотрена]}
      - key: overcurrent_measures_2
        id: 112204
        name: ПО II ст. МТЗ
        options: [фазные, междуфазные]
        used_when: {overcurrent_2: [предусмотрена]}
      - key: overcurrent_u2
        id: 112251
        name: Uср ПО максимального напряжения по U2 МТЗ
        unit: В
        range: [3, 60]
        step: 0.01
        channel: U
        used_when: {overcurrent_voltage_mode: [по U мин или U2]}
      - key: overcurrent_undervoltage
        id: 112252
        name: Uср ПО минимального напряжения МТЗ
        unit: В
        range: [10, 80]
        step: 1
        channel: U
        used_when_any:
          overcurrent_voltage_1: [вывод от БНН, перевод без БНН, ввод от БНН]
          overcurrent_voltage_2: [вывод от БНН, перевод без БНН, ввод от БНН]
  - title: МТЗ / Уставки времени
    used_when: {overcurrent: [Работа]}
    rows:
      - key: overcurrent_delay_1
        id: 112301
        name: DT1_МТЗ Задержка на срабатывание I ст. МТЗ
        unit: с
        range: [0, 27]
        step: 0.01
      - key: overcurrent_delay_2
        id: 112302
        name: DT2_МТЗ Задержка на срабатывание II ст. МТЗ
        unit: с
        range: [0, 27]
        step: 0.01
        used_when: {overcurrent_2: [предусмотрена]}
  - title: МТЗ / Логика работы
    used_when: {overcurrent: [Работа]}
    rows:
      - key: overcurrent_2
        id: 112351
        name: XB1_МТЗ II ст.МТЗ
        options: [не предусмотрена, предусмотрена]
        codes: [0, 1]
        off_option: не предусмотрена
      - key: overcurrent_voltage_1
        id: 112352
        name: XB2_МТЗ Контроль I ст. МТЗ от комбинированного ПО напряжения
        options: [не предусмотрен, вывод от БНН, перевод без БНН, ввод от БНН]
        codes: [1, 2, 3, 4]
      - key: overcurrent_voltage_2
        id: 112353
        name: XB3_МТЗ Контроль II ст. МТЗ от комбинированного ПО напряжения
        options: [не предусмотрен, вывод от БНН, перевод без БНН, ввод от БНН]
        codes: [1, 2, 3, 4]
        used_when: {overcurrent_2: [предусмотрена]}
      - key: overcurrent_voltage_mode
        id: 112354
        name: XB4_МТЗ Режим пуска по напряжению
        options: [по U мин, по U мин или U2]
        codes: [0, 1]
        used_when_any:
          overcurrent_voltage_1: [вывод от БНН, перевод без БНН, ввод от БНН]
          overcurrent_voltage_2: [вывод от БНН, перевод без БНН, ввод от БНН]
  - title: ТЗП / Уставки ПО
    used_when: {overload: [Работа]}
    rows:
      - key: overload_current_alarm
        id: 113201
        name: Iср ПО ТЗП ст. на сигнализацию
        unit: А
        range: [0.1, 2]
        scales: times_rated
        step: 0.00001
        channel: I
      - key: overload_current_1
        id: 113202
        name: Iср ПО ТЗП I ст.
        unit: А
        range: [0.1, 2]
        scales: times_rated
        step: 0.00001
        channel: I
      - key: overload_current_2
        id: 113203
        name: Iср ПО ТЗП II ст.
        unit: А
        range: [0.1, 2]
        scales: times_rated
        step: 0.00001
        channel: I
      - key: overload_current_3
        id: 113204
        name: Iср ПО ТЗП III ст.
        unit: А
        range: [0.1, 2]
        scales: times_rated
        step: 0.00001
        channel: I
      - key: overload_current_4
        id: 113205
        name: Iср ПО ТЗП IV ст.
        unit: А
        range: [0.1, 2]
        scales: times_rated
        step: 0.00001
        channel: I
      - key: overload_current_5
        id: 113206
        name: Iср ПО ТЗП V ст.
        unit: А
        range: [0.1, 2]
        scales: times_rated
        step: 0.00001
        channel: I
  - title: ТЗП / Уставки времени
    used_when: {overload: [Работа]}
    rows:
      - key: overload_delay_alarm
        id: 113251
        name: DT1_ТЗП Задержка на срабатывание ст. ТЗП на сигнализацию
        unit: с
        range: [0, 840]
        step: 0.01
      - key: overload_delay_1
        id: 113252
        name: DT2_ТЗП Задержка на срабатывание I ст. ТЗП
        unit: с
        range: [0, 840]
        step: 0.01
      - key: overload_delay_2
        id: 113253
        name: DT3_ТЗП Задержка на срабатывание II ст. ТЗП
        unit: с
        range: [0, 840]
        step: 0.01
      - key: overload_delay_3
        id: 113254
        name: DT4_ТЗП Задержка на срабатывание III ст. ТЗП
        unit: с
        range: [0, 840]
        step: 0.01
      - key: overload_delay_4
        id: 113255
        name: DT5_ТЗП Задержка на срабатывание IV ст. ТЗП
        unit: с
        range: [0, 840]
        step: 0.01
      - key: overload_delay_5
        id: 113256
        name: DT6_ТЗП Задержка на срабатывание V ст. ТЗП
        unit: с
        range: [0, 840]
        step: 0.01
  - title: ТЗП / Логика работы
    used_when: {overload: [Работа]}
    rows:
      - key: overload_direction_alarm
        id: 113301
        name: XB1_ТЗП Контроль направленности сигнальной ст. ТЗП от РНМПП
        options: [не предусмотрен, в линию, из линии]
        codes: [1, 2, 3]
      - key: overload_direction_1
        id: 113302
        name: XB2_ТЗП Контроль направленности I ст. ТЗП от РНМПП
        options: [не предусмотрен, в линию, из линии]
        codes: [1, 2, 3]
      - key: overload_direction_2
        id: 113303
        name: XB3_ТЗП Контроль направленности II ст. ТЗП от РНМПП
        options: [не предусмотрен, в линию, из линии]
        codes: [1, 2, 3]
      - key: overload_direction_3
        id: 113304
        name: XB4_ТЗП Контроль направленности III ст. ТЗП от РНМПП
        options: [не предусмотрен, в линию, из линии]
        codes: [1, 2, 3]
      - key: overload_direction_4
        id: 113305
        name: XB5_ТЗП Контроль направленности IV ст. ТЗП от РНМПП
        options: [не предусмотрен, в линию, из линии]
        codes: [1, 2, 3]
      - key: overload_direction_5
        id: 113306
        name: XB6_ТЗП Контроль направленности V ст. ТЗП от РНМПП
        options: [не предусмотрен, в линию, из линии]
        codes: [1, 2, 3]
  - title: ЗНФР / Уставки времени
    used_when: {open_phase: [предусмотрена]}
    rows:
      - key: open_phase_delay
        id: 116201
        name: DT1_ЗНФР Задержка на срабатывание ЗНФР
        unit: с
        range: [0.25, 0.8]
        step: 0.01
  - title: Запрет АПВ / Логика работы
    rows:
      - key: no_reclosing_after_closing
        id: 151201
        name: XB1_ЗАПВ Запрет АПВ от ускорения при вкл.В
        options: [не предусмотрен, предусмотрен]
        codes: [0, 1]
        used_when_any:
          zone_closing: [II ступень, III ступень, настраиваемая ступень]
          earth_closing: [II ступень, III ступень, настраиваемая ступень]
          cutoff_closing: [предусмотрено]
      - key: no_reclosing_after_manual
        id: 151202
        name: XB2_ЗАПВ Запрет АПВ при ОУ от ДЗ или ТНЗНП
        options: [не предусмотрен, предусмотрен]
        codes: [0, 1]
        used_when_any:
          zone_manual: [Работа]
          earth_manual: [Работа]
      - key: no_reclosing_after_zone
        id: 151203
        name: XB3_ЗАПВ Запрет АПВ от ст. ДЗ
        options: [не предусмотрен, III ступень, IV ступень, V ступень]
        codes: [1, 2, 3, 4]
        off_option: не предусмотрен
  - title: ОМП
    used_when: {locator: [введена]}
    rows:
      - key: locator
        id: 159201
        name: Функция ОМП
        options: [выведена, введена]
        off_option: выведена
      - key: locator_line
        id: 159203
        name: Выбор линии
        options: [однородная ЛЭП, неоднородная ЛЭП 1, неоднородная ЛЭП 2, неоднородная ЛЭП 3, неоднородная ЛЭП 4, неоднородная ЛЭП 5, неоднородная ЛЭП 6, неоднородная ЛЭП 7, неоднородная ЛЭП 8]
      - key: locator_delay
        id: 159204
        name: DT1_ОМП Время задержки подготовки данных ОМП
        unit: с
        range: [0.02, 0.06]
        step: 0.01
  - title: Состояние переключателей
    remark: Положения в нормальном режиме.
    rows:
      - key: terminal_switch
        id: 050501
        name: SA 'Терминал'
        options: [Работа, Вывод]
      - key: distance_switch
        id: 106501
        name: SA 'ДЗ'
        options: [Работа, Вывод]
      - key: zone_manual
        id: 106502
        name: SA 'ОУ ДЗ'
        options: [Вывод, Работа]
        off_option: Вывод
      - key: earth_switch
        id: 108501
        name: SA 'ТНЗНП'
        options: [Работа, Вывод]
      - key: earth_manual
        id: 108502
        name: SA 'ОУ ТНЗНП'
        options: [Вывод, Работа]
        off_option: Вывод
      - key: earth_stages_switch
        id: 108503
        name: SA 'Выводимые ст.ТНЗНП'
        options: [Работа, Вывод]
      - key: double_sensitivity
        id: 108504
        name: SA 'ТНЗНП двойной чувствительности'
        options: [Автомат.переключ.уставок, Параллел.линия отключена, Параллел.линия включена]
        used_when: {parallel_logic: [предусмотрена]}
      - key: parallel_acceleration
        id: 108505
        name: SA 'Ускорение от защит параллельной линии'
        options: [В работе ШСВ, Вывод, Выведен ШСВ]
        used_when: {parallel_logic: [предусмотрена]}
      - key: cutoff_switch
        id: 109501
        name: SA 'ТО'
        options: [Работа, Вывод]
      - key: failure_switch
        id: 111501
        name: SA 'УРОВ'
        options: [Работа, Вывод]
      - key: failure_circuits_switch
        id: 111512
        name: SA 'Цепи УРОВ'
        options: [Работа, Вывод]
        used_when: {failure: [предусмотрена]}
      - key: overcurrent
        id: 112501
        name: SA 'МТЗ'
        options: [Работа, Вывод]
        off_option: Вывод
      - key: overload
        id: 113501
        name: SA 'ТЗП'
        options: [Работа, Вывод]
        off_option: Вывод
      - key: trip_switch
        id: 150509
        name: SA 'Отключение выключателя'
        options: [Работа, Вывод]
      - key: failure_start_switch
        id: 150511
        name: SA 'Цепи пуска УРОВ'
        options: [Работа, Вывод]
  - title: Конфигурирование / Конфигурирование ДЗ
    remark: >-
      Своих накладок у этих ступеней нет: ступень выводит логическая единица, назначенная на сигнал вывода.
    rows:
      - key: zone_1_off_signal
        id: 106709
        name: Прием сигнала вывода I ст. ДЗ
        options: [не назначен, "[300001] Логический сигнал '1'"]
      - key: zone_2_off_signal
        id: 106710
        name: Прием сигнала вывода II ст. ДЗ
        options: [не назначен, "[300001] Логический сигнал '1'"]
      - key: zone_3_off_signal
        id: 106711
        name: Прием сигнала вывода III ст. ДЗ
        options: [не назначен, "[300001] Логический сигнал '1'"]
  - title: Конфигурирование / Конфигурирование ТНЗНП
    remark: >-
      Своих накладок у этих ступеней нет: ступень выводит логическая единица, назначенная на сигнал вывода.
    rows:
      - key: earth_1_off_signal
        id: 108705
        name: Прием сигнала вывода I ст. ТНЗНП
        options: [не назначен, "[300001] Логический сигнал '1'"]
      - key: earth_2_off_signal
        id: 108706
        name: Прием сигнала вывода II ст. ТНЗНП
        options: [не назначен, "[300001] Логический сигнал '1'"]
      - key: earth_3_off_signal
        id: 108707
        name: Прием сигнала вывода III ст. ТНЗНП
        options: [не назначен, "[300001] Логический сигнал '1'"]
      - key: earth_4_off_signal
        id: 108708
        name: Прием сигнала вывода IV ст. ТНЗНП
        options: [не назначен, "[300001] Логический сигнал '1'"]
  - title: Конфигурирование / Конфигурирование ТО
    rows:
      - key: cutoff_off_signal
        id: 109702
        name: Прием сигнала внешнего вывода ТО
        options: [не назначен, "[300001] Логический сигнал '1'"]
