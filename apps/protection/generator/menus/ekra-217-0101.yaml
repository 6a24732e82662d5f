key: ekra-217-0101
title: ЭКРА 217(А) 0101
version: 2
source: ЭКРА.656122.036/217 0101 РЭ, п. 1.3 и таблицы 7–73
notice: >-
  Бланк составлен по руководству на типовое исполнение; сверьте его с функциональной схемой терминала.
  Строки «Функция …» означают ввод и вывод измерительных органов: их имён в руководстве нет. Для накладок
  руководство не даёт значений по умолчанию, поэтому их положение предлагает расчёт.
default_rated_a: 1
provides:
  - {function: differential, row: diff_pickup}
  - {function: overcurrent, row: oc1_pickup}
  - {function: overcurrent, row: oc2_pickup}
  - {function: overcurrent, row: oc3_pickup}
  - {function: overload, row: stator_alarm}
  - {function: negative_sequence, row: negative_pickup}
  - {function: earth_fault, row: earth_trip_pickup}
  - {function: earth_fault, row: u0_measured_pickup}
  - {function: earth_fault, row: u0_derived_pickup}
  - {function: double_earth_fault, row: double_time}
  - {function: arc, row: arc_t1}
  - {function: breaker_failure, row: failure_time}
elements:
  - function: differential
    name: Id
    organ: {kind: differential, of: product, at: [own, neutral], base_a: [line_base, neutral_base],
            pickup: diff_pickup, knee: diff_knee1, slope: diff_slope1, knee2: diff_knee2, slope2: diff_slope2}
    faults: &between_phases [3ph, 2ph, 2ph-g]
    duty: zone
    margin: 2
    trips:
      - {place: own, only_if: {act_diff: [Отключить]}}
      - {place: neutral, only_if: {act_diff: [Гашение поля]}}
      - {place: couplers, only_if: {act_diff: [Отключение СВ]}}
      - {place: adjacent, only_if: {act_diff: [Реле «Пуск_УРОВ»]}}
  - function: differential
    name: Id, отсечка
    organ: {kind: differential, of: product, at: [own, neutral], base_a: [line_base, neutral_base],
            pickup: diff_high_set}
    faults: *between_phases
    trips:
      - {place: own, only_if: {act_diff: [Отключить]}}
      - {place: neutral, only_if: {act_diff: [Гашение поля]}}
      - {place: couplers, only_if: {act_diff: [Отключение СВ]}}
      - {place: adjacent, only_if: {act_diff: [Реле «Пуск_УРОВ»]}}
  - function: overcurrent
    name: МТЗ-1, t1
    organ: &oc1
      kind: all
      parts:
        - kind: each_phase
          parts:
            - {kind: over, of: I, at: neutral, level: oc1_pickup}
            - kind: direction
              of: phase
              at: neutral
              only_if: {oc1_directional: [предусмотрен]}
              reverse: number(oc1_direction)
              least_a: direction_current * rated(neutral_base)
              least_v: direction_voltage
              # The bisector of the sector from φmin to φmax, which may pass through 0°.
              angle_deg: &bisector >-
                90 + (direction_min + direction_max) / 2 + 180 * max(0, min(1, 10 * (direction_min - direction_max)))
        - kind: any
          name: пуск по напряжению
          only_if: {oc1_voltage_start: [предусмотрен]}
          parts: &start [{kind: under, of: Uab, level: start_voltage},
                         {kind: over, of: U2, level: start_u2, only_if: {voltage_start_mode: [по РН ПпН и/или U2>]}}]
    delay: oc1_t1
    duty: zone
    margin: 1.2
    trips:
      - {place: own, only_if: {act_oc1_t1: [Отключить]}}
      - {place: neutral, only_if: {act_oc1_t1: [Гашение поля]}}
      - {place: couplers, only_if: {act_oc1_t1: [Отключение СВ]}}
      - {place: adjacent, only_if: {act_oc1_t1: [Реле «Пуск_УРОВ»]}}
  - function: overcurrent
    name: МТЗ-1, t2
    organ: *oc1
    delay: oc1_t2
    trips:
      - {place: own, only_if: {act_oc1_t2: [Отключить]}}
      - {place: neutral, only_if: {act_oc1_t2: [Гашение поля]}}
      - {place: couplers, only_if: {act_oc1_t2: [Отключение СВ]}}
      - {place: adjacent, only_if: {act_oc1_t2: [Реле «Пуск_УРОВ»]}}
  - function: overcurrent
    name: МТЗ-2, t1
    organ: &oc2
      kind: all
      parts:
        - kind: each_phase
          parts:
            - {kind: over, of: I, at: neutral, level: oc2_pickup * neutral_base}
            - kind: direction
              of: phase
              at: neutral
              only_if: {oc2_directional: [предусмотрен]}
              reverse: number(oc2_direction)
              least_a: direction_current * rated(neutral_base)
              least_v: direction_voltage
              angle_deg: *bisector
        - {kind: any, name: пуск по напряжению, only_if: {oc2_voltage_start: [предусмотрен]}, parts: *start}
    unless: {oc2_curve: &own_curves [пользовательская по уравнению, пользовательская по точкам]}
    delay: oc2_definite
    curve: oc2_curve
    factor: oc2_k
    least_time: oc2_least
    after: oc2_t1
    trips:
      - {place: own, only_if: {act_oc2_t1: [Отключить]}}
      - {place: neutral, only_if: {act_oc2_t1: [Гашение поля]}}
      - {place: couplers, only_if: {act_oc2_t1: [Отключение СВ]}}
      - {place: adjacent, only_if: {act_oc2_t1: [Реле «Пуск_УРОВ»]}}
  - function: overcurrent
    name: МТЗ-2, t2
    organ: *oc2
    unless: {oc2_curve: *own_curves}
    delay: oc2_definite
    curve: oc2_curve
    factor: oc2_k
    least_time: oc2_least
    after: oc2_t2
    duty: zone
    margin: 1.5
    reserve_margin: 1.2
    trips:
      - {place: own, only_if: {act_oc2_t2: [Отключить]}}
      - {place: neutral, only_if: {act_oc2_t2: [Гашение поля]}}
      - {place: couplers, only_if: {act_oc2_t2: [Отключение СВ]}}
      - {place: adjacent, only_if: {act_oc2_t2: [Реле «Пуск_УРОВ»]}}
  - function: overcurrent
    name: МТЗ-3, t1
    organ: &oc3
      kind: all
      parts:
        - kind: each_phase
          parts:
            - {kind: over, of: I, at: neutral, level: oc3_pickup * neutral_base}
            - kind: direction
              of: phase
              at: neutral
              only_if: {oc3_directional: [предусмотрен]}
              reverse: number(oc3_direction)
              least_a: direction_current * rated(neutral_base)
              least_v: direction_voltage
              angle_deg: *bisector
        - {kind: any, name: пуск по напряжению, only_if: {oc3_voltage_start: [предусмотрен]}, parts: *start}
    unless: {oc3_curve: *own_curves}
    delay: oc3_definite
    curve: oc3_curve
    factor: oc3_k
    least_time: oc3_least
    after: oc3_t1
    trips:
      - {place: own, only_if: {act_oc3_t1: [Отключить]}}
      - {place: neutral, only_if: {act_oc3_t1: [Гашение поля]}}
      - {place: couplers, only_if: {act_oc3_t1: [Отключение СВ]}}
      - {place: adjacent, only_if: {act_oc3_t1: [Реле «Пуск_УРОВ»]}}
  - function: overcurrent
    name: МТЗ-3, t2
    organ: *oc3
    unless: {oc3_curve: *own_curves}
    delay: oc3_definite
    curve: oc3_curve
    factor: oc3_k
    least_time: oc3_least
    after: oc3_t2
    duty: zone
    margin: 1.5
    trips:
      - {place: own, only_if: {act_oc3_t2: [Отключить]}}
      - {place: neutral, only_if: {act_oc3_t2: [Гашение поля]}}
      - {place: couplers, only_if: {act_oc3_t2: [Отключение СВ]}}
      - {place: adjacent, only_if: {act_oc3_t2: [Реле «Пуск_УРОВ»]}}
  - function: overcurrent
    name: Ускорение МТЗ-2
    organ: *oc2
    only_if: {oc2_acceleration: [предусмотрено]}
    when: closing
    delay: acceleration_time
    trips:
      - {place: own, only_if: {act_acceleration: [Отключить]}}
      - {place: neutral, only_if: {act_acceleration: [Гашение поля]}}
      - {place: couplers, only_if: {act_acceleration: [Отключение СВ]}}
      - {place: adjacent, only_if: {act_acceleration: [Реле «Пуск_УРОВ»]}}
  - function: overcurrent
    name: Ускорение МТЗ-3
    organ: *oc3
    only_if: {oc3_acceleration: [предусмотрено]}
    when: closing
    delay: acceleration_time
    trips:
      - {place: own, only_if: {act_acceleration: [Отключить]}}
      - {place: neutral, only_if: {act_acceleration: [Гашение поля]}}
      - {place: couplers, only_if: {act_acceleration: [Отключение СВ]}}
      - {place: adjacent, only_if: {act_acceleration: [Реле «Пуск_УРОВ»]}}
  - function: bus_logic
    name: ЛЗШ
    organ:
      kind: all
      parts:
        - {kind: over, of: I, at: neutral, level: bus_logic_pickup}
        - {kind: any, name: пуск по напряжению, only_if: {bus_logic_voltage_start: [предусмотрен]}, parts: *start}
        - {kind: not, parts: [{kind: signal, of: start, at: feeders, name: пуск МТЗ присоединений}]}
    delay: bus_logic_time
    trips:
      - {place: own, only_if: {act_bus_logic: [Отключить]}}
      - {place: neutral, only_if: {act_bus_logic: [Гашение поля]}}
      - {place: couplers, only_if: {act_bus_logic: [Отключение СВ]}}
      - {place: adjacent, only_if: {act_bus_logic: [Реле «Пуск_УРОВ»]}}
  - function: overcurrent
    name: РТ-1
    organ: {kind: over, of: I, level: spare1_pickup}
    delay: spare1_time
    trips:
      - {place: own, only_if: {act_spare1: [Отключить]}}
      - {place: neutral, only_if: {act_spare1: [Гашение поля]}}
      - {place: couplers, only_if: {act_spare1: [Отключение СВ]}}
      - {place: adjacent, only_if: {act_spare1: [Реле «Пуск_УРОВ»]}}
  - function: overcurrent
    name: РТ-2
    organ: {kind: over, of: I, level: spare2_pickup}
    delay: spare2_time
    trips:
      - {place: own, only_if: {act_spare2: [Отключить]}}
      - {place: neutral, only_if: {act_spare2: [Гашение поля]}}
      - {place: couplers, only_if: {act_spare2: [Отключение СВ]}}
      - {place: adjacent, only_if: {act_spare2: [Реле «Пуск_УРОВ»]}}
  - function: negative_sequence
    name: I2>>
    organ: {kind: over, of: I2, at: neutral, level: negative_pickup}
    delay: negative_time
    faults: [2ph, 2ph-g]
    duty: zone
    margin: 1.2
    reserve_margin: 1.2
    trips:
      - {place: own, only_if: {act_negative: [Отключить]}}
      - {place: neutral, only_if: {act_negative: [Гашение поля]}}
      - {place: couplers, only_if: {act_negative: [Отключение СВ]}}
      - {place: adjacent, only_if: {act_negative: [Реле «Пуск_УРОВ»]}}
  - function: negative_sequence
    name: ЗНР
    organ:
      kind: all
      parts:
        - {kind: unbalance, level: unbalance_ratio / 100}
        - {kind: over, of: I1, level: unbalance_least * rated(line_base)}
    delay: unbalance_time
    trips:
      - {place: own, only_if: {act_unbalance: [Отключить]}}
      - {place: neutral, only_if: {act_unbalance: [Гашение поля]}}
      - {place: couplers, only_if: {act_unbalance: [Отключение СВ]}}
      - {place: adjacent, only_if: {act_unbalance: [Реле «Пуск_УРОВ»]}}
  - function: earth_fault
    name: ЗОЗЗ-1
    organ:
      kind: all
      parts:
        - {kind: over, of: 3I0, level: earth_trip_pickup}
        - kind: any
          only_if: {earth_u0_control: [предусмотрена]}
          parts:
            - {kind: over, of: 3U0, level: u0_measured_pickup, only_if: {u0_measured: [введена]}}
            - {kind: over, of: 3U0, level: u0_derived_pickup, only_if: {u0_derived: [введена]}}
        - {kind: direction, of: zero, angle_deg: earth_direction_angle - 180, least_a: earth_direction_current,
           least_v: earth_direction_voltage, only_if: {earth_directional: [предусмотрена]}}
    delay: earth_trip_time
    trips:
      - {place: own, only_if: {act_earth_trip: [Отключить]}}
      - {place: neutral, only_if: {act_earth_trip: [Гашение поля]}}
      - {place: couplers, only_if: {act_earth_trip: [Отключение СВ]}}
      - {place: adjacent, only_if: {act_earth_trip: [Реле «Пуск_УРОВ»]}}
  - function: undervoltage
    name: ЗМН-1
    organ: {kind: not, name: все линейные напряжения ниже уставки, parts: [{kind: over, of: Uab, level: under1_pickup}]}
    delay: under1_time
    trips:
      - {place: own, only_if: {act_under1: [Отключить]}}
      - {place: neutral, only_if: {act_under1: [Гашение поля]}}
      - {place: couplers, only_if: {act_under1: [Отключение СВ]}}
      - {place: adjacent, only_if: {act_under1: [Реле «Пуск_УРОВ»]}}
  - function: undervoltage
    name: ЗМН-2
    organ: {kind: not, name: все линейные напряжения ниже уставки, parts: [{kind: over, of: Uab, level: under2_pickup}]}
    delay: under2_time
    trips:
      - {place: own, only_if: {act_under2: [Отключить]}}
      - {place: neutral, only_if: {act_under2: [Гашение поля]}}
      - {place: couplers, only_if: {act_under2: [Отключение СВ]}}
      - {place: adjacent, only_if: {act_under2: [Реле «Пуск_УРОВ»]}}
  - function: overvoltage
    name: ЗПН
    organ: {kind: over, of: Uab, level: over_pickup}
    delay: over_time
    trips:
      - {place: own, only_if: {act_over: [Отключить]}}
      - {place: neutral, only_if: {act_over: [Гашение поля]}}
      - {place: couplers, only_if: {act_over: [Отключение СВ]}}
      - {place: adjacent, only_if: {act_over: [Реле «Пуск_УРОВ»]}}
  - function: breaker_failure
    name: УРОВ
    organ: {kind: over, of: I, level: failure_current}
    delay: failure_time
    outside_start: {act_arc_t1: [Пуск УРОВ]}
    trips:
      - {place: own, only_if: {act_failure: [Отключить]}}
      - {place: neutral, only_if: {act_failure: [Гашение поля]}}
      - {place: couplers, only_if: {act_failure: [Отключение СВ]}}
      - {place: adjacent, only_if: {act_failure: [Реле «Пуск_УРОВ»]}}
untried:
  - {name: "витковые замыкания статора и затухание тока генератора"}
  - {name: полярность плеч Id и её загрубление при включении, row: diff_pickup}
  - {name: загрубление МТЗ-1, row: oc1_coarse_pickup}
  - {name: МТЗ-2 с пользовательской кривой, only_if: {oc2_curve: *own_curves}}
  - {name: МТЗ-3 с пользовательской кривой, only_if: {oc3_curve: *own_curves}}
  - {name: задержка возврата МТЗ-2, row: oc2_reset_curve, unless: {oc2_reset_curve: [независимая]}}
  - {name: задержка возврата МТЗ-3, row: oc3_reset_curve, unless: {oc3_reset_curve: [независимая]}}
  - {name: "ширина сектора РНМ МТЗ: при испытании принята 180°", row: direction_min}
  - {name: пуск МТЗ от ЛЗШ, only_if: {start_from_bus_logic: [предусмотрено]}}
  - {name: "ЗОЗЗ-1 при токе замыкания меньше 5 А: ёмкости статора и резистора в модели сети нет", row: earth_trip_pickup}
  - {name: сигнализация по измеренному 3U0, row: u0_measured_pickup}
  - {name: сигнализация по расчётному 3U0, row: u0_derived_pickup}
  - {name: ЗОЗЗ-2, row: double_time}
  - {name: ЗФР, row: ferro_time}
  - {name: ЗНР при обрыве фазы, row: unbalance_time}
  - {name: контроль цепей тока и напряжения}
  - {name: внешнее УРОВ и столбец матрицы «Пуск УРОВ», row: failure_time}
  - {name: ЗДЗ, row: arc_t1}
  - {name: защита от потери возбуждения Ф<, row: field_reach}
  - {name: защита от асинхронного режима Фz1, row: slip1_return}
  - {name: защита от асинхронного режима Фz2, row: slip2_return}
  - {name: защита статора от перегрузок I1, row: stator_alarm}
  - {name: защита ротора от перегрузок Iр, row: rotor_alarm}
  - {name: защита обратной мощности, row: reverse_pickup}
  - {name: F< (1-я ступень), row: low_frequency1_pickup}
  - {name: F< (2-я ступень), row: low_frequency2_pickup}
  - {name: F> (1-я ступень), row: high_frequency1_pickup}
  - {name: F> (2-я ступень), row: high_frequency2_pickup}
  - {name: управление выключателем и учёт его ресурса}
groups:
  - title: "Уставки векторов: аналоговые входы"
    table: п. 1.3
    rows:
      - {key: line_base, name: "IгY: номинальный (базисный) ток", symbol: I_баз.г, unit: А, channel: I}
      - {key: line_ratio, name: "IгY: коэффициент трансформации", symbol: k_ТТ.г}
      - {key: neutral_base, name: "IнгY: номинальный (базисный) ток", symbol: I_баз.нг, unit: А, channel: In}
      - {key: neutral_ratio, name: "IнгY: коэффициент трансформации", symbol: k_ТТ.нг}
      - {key: core_ct, name: Функция «Цепи ТТНП», options: [введена, выведена], unconfirmed: true}
      - {key: double_base, name: "Iттнп н-к: номинальный ток", symbol: I_ном.ТТНП, unit: А, channel: I0d,
         used_when: {core_ct: [введена]}}
      - {key: double_ratio, name: "Iттнп н-к: коэффициент трансформации",
         used_when: {core_ct: [введена]}}
      - {key: earth_base, name: "Iттнп (ф) н-к: номинал", unit: А, channel: I0,
         used_when: {core_ct: [введена]}}
      - {key: earth_ratio, name: "Iттнп (ф) н-к: коэффициент трансформации",
         used_when: {core_ct: [введена]}}
      - {key: star_base, name: "UY: номинал цепи", symbol: U_баз, unit: В, channel: U}
      - {key: star_ratio, name: "UY: коэффициент трансформации", symbol: k_ТН}
      - {key: open_delta, name: Функция «Цепи разомкнутого треугольника ТН», options: [введена, выведена],
         unconfirmed: true}
      - {key: delta_base, name: "Uн-к, U(ф)н-к: номинал цепи", unit: В, channel: U0,
         used_when: {open_delta: [введена]}}
      - {key: delta_ratio, name: "Uн-к, U(ф)н-к: коэффициент трансформации", used_when: {open_delta: [введена]}}
  - title: МТЗ-1
    table: "7, 8, 12"
    used_when: {oc1: [введена]}
    remark: >-
      Токи пересчитаны через ТТ нулевых выводов: сверьте группу ТТ с функциональной схемой.
    rows:
      - {key: oc1, name: Функция «МТЗ-1», options: [введена, выведена], unconfirmed: true}
      - {key: oc1_pickup, name: "РТ МТЗ-1: ток срабатывания", symbol: I_МТЗ-1, unit: А, range: [0.05, 40],
         step: 0.001, scales: times_rated, channel: In}
      - {key: oc1_reset, name: "РТ МТЗ-1: коэффициент возврата", symbol: k_в, range: [0.5, 1], step: 0.01}
      - {key: oc1_coarsening, name: МТЗ-1_Авт_загр_уст — автоматическое загрубление уставки,
         options: [не предусмотрено, предусмотрено], codes: [0, 1]}
      - {key: oc1_coarse_pickup, name: "РТ Заг МТЗ-1: ток срабатывания", symbol: I_заг, unit: А, range: [0.05, 40],
         step: 0.001, scales: times_rated, channel: In, used_when: {oc1_coarsening: [предусмотрено]}}
      - {key: oc1_coarse_reset, name: "РТ Заг МТЗ-1: коэффициент возврата", symbol: k_в, range: [0.5, 1],
         step: 0.01, used_when: {oc1_coarsening: [предусмотрено]}}
      - {key: oc1_directional, name: МТЗ-1_Конт_напр — контроль направленности,
         options: [не предусмотрен, предусмотрен], codes: [0, 1]}
      - {key: oc1_direction, name: Направ_РНМ_МТЗ-1 — направление РНМ, options: [прямое, обратное], codes: [0, 1],
         used_when: {oc1_directional: [предусмотрен]}}
      - {key: oc1_on_vt_failure, name: МТЗ-1_Напр_при_Неисп_ТН — действие при неисправности ТН,
         options: [запрет работы, авт. переключение на ненаправленную работу], codes: [0, 1],
         used_when: {oc1_directional: [предусмотрен]}}
      - {key: oc1_voltage_start, name: МТЗ-1_Пуск_по_напр — пуск по напряжению,
         options: [не предусмотрен, предусмотрен], codes: [0, 1]}
      - {key: oc1_t1, name: МТЗ-1_Сраб_t1 — срабатывание, symbol: t_МТЗ-1.Сраб.t1, unit: с, range: [0, 9999],
         step: 0.001, default: 0.1, recommended: [0, 10]}
      - {key: oc1_t2, name: МТЗ-1_Сраб_t2 — срабатывание, symbol: t_МТЗ-1.Сраб.t2, unit: с, range: [0, 9999],
         step: 0.001, default: 1, recommended: [0, 10]}
  - title: МТЗ-2
    table: "7, 9, 13–15"
    used_when: {oc2: [введена]}
    remark: >-
      Пусковой ток — в долях базисного тока группы IнгY. Выдержки t1 и t2 прибавляются ко времени
      измерительного органа.
    rows:
      - {key: oc2, name: Функция «МТЗ-2», options: [введена, выведена], unconfirmed: true}
      - {key: oc2_pickup, name: "РТ МТЗ-2: пусковой ток Iпуск", symbol: I_МТЗ-2, unit: о.е., range: [0.1, 5],
         step: 0.001}
      - {key: oc2_reset, name: "РТ МТЗ-2: коэффициент возврата", symbol: k_в, range: [0.5, 1], step: 0.01,
         used_when: {oc2_curve: [независимая]}}
      - {key: oc2_directional, name: МТЗ-2_Конт_напр — контроль направленности,
         options: [не предусмотрен, предусмотрен], codes: [0, 1]}
      - {key: oc2_direction, name: Направ_РНМ_МТЗ-2 — направление РНМ, options: [прямое, обратное], codes: [0, 1],
         used_when: {oc2_directional: [предусмотрен]}}
      - {key: oc2_on_vt_failure, name: МТЗ-2_Напр_при_Неисп_ТН — действие при неисправности ТН,
         options: [запрет работы, авт. переключение на ненаправленную работу], codes: [0, 1],
         used_when: {oc2_directional: [предусмотрен]}}
      - {key: oc2_voltage_start, name: МТЗ-2_Пуск_по_напр — пуск по напряжению,
         options: [не предусмотрен, предусмотрен], codes: [0, 1]}
      - {key: oc2_t1, name: МТЗ-2_Сраб_t1 — срабатывание, symbol: t_МТЗ-2.Сраб.t1, unit: с, range: [0, 9999],
         step: 0.001, default: 1, recommended: [0.1, 20]}
      - {key: oc2_t2, name: МТЗ-2_Сраб_t2 — срабатывание, symbol: t_МТЗ-2.Сраб.t2, unit: с, range: [0, 9999],
         step: 0.001, default: 1.5, recommended: [0.1, 20]}
      - {key: oc2_curve, name: "РТ МТЗ-2: Тип ВВС",
         options: &curves [независимая, нормально инверсная МЭК, сильно инверсная МЭК, чрезвычайно инверсная МЭК,
           ультра инверсная МЭК, быстро инверсная МЭК, длительно инверсная МЭК, нормально инверсная ANSI (8),
           нормально инверсная ANSI (9), нормально инверсная ANSI (10), умеренно инверсная ANSI,
           сильно инверсная ANSI, чрезвычайно инверсная ANSI, крутая (РТВ-I), пологая (РТВ-IV и РТ-80),
           пользовательская по уравнению, пользовательская по точкам],
         codes: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17]}
      - {key: oc2_definite, name: "РТ МТЗ-2: Tсраб", symbol: T_сраб, unit: с,
         used_when: {oc2_curve: [независимая]}}
      - {key: oc2_k, name: "РТ МТЗ-2: коэффициент k", symbol: k,
         used_when: {oc2_curve: &with_k [нормально инверсная МЭК, сильно инверсная МЭК, чрезвычайно инверсная МЭК,
           ультра инверсная МЭК, быстро инверсная МЭК, длительно инверсная МЭК, нормально инверсная ANSI (8),
           нормально инверсная ANSI (9), нормально инверсная ANSI (10), умеренно инверсная ANSI,
           сильно инверсная ANSI, чрезвычайно инверсная ANSI, крутая (РТВ-I), пологая (РТВ-IV и РТ-80),
           пользовательская по уравнению]}}
      - {key: oc2_least, name: "РТ МТЗ-2: Тмин", symbol: T_мин, unit: с,
         used_when: {oc2_curve: &dependent [нормально инверсная МЭК, сильно инверсная МЭК,
           чрезвычайно инверсная МЭК, ультра инверсная МЭК, быстро инверсная МЭК, длительно инверсная МЭК,
           нормально инверсная ANSI (8), нормально инверсная ANSI (9), нормально инверсная ANSI (10),
           умеренно инверсная ANSI, сильно инверсная ANSI, чрезвычайно инверсная ANSI, крутая (РТВ-I),
           пологая (РТВ-IV и РТ-80), пользовательская по уравнению, пользовательская по точкам]}}
      - {key: oc2_a, name: "РТ МТЗ-2: коэффициент A", symbol: A, step: 0.0001,
         used_when: {oc2_curve: [пользовательская по уравнению]}}
      - {key: oc2_b, name: "РТ МТЗ-2: коэффициент B", symbol: B, step: 0.0001,
         used_when: {oc2_curve: [пользовательская по уравнению]}}
      - {key: oc2_c, name: "РТ МТЗ-2: коэффициент C", symbol: C, step: 0.0001,
         used_when: {oc2_curve: [пользовательская по уравнению]}}
      - {key: oc2_d, name: "РТ МТЗ-2: коэффициент D", symbol: D, step: 0.0001,
         used_when: {oc2_curve: [пользовательская по уравнению]}}
      - {key: oc2_e, name: "РТ МТЗ-2: коэффициент E", symbol: E, step: 0.0001,
         used_when: {oc2_curve: [пользовательская по уравнению]}}
      - {key: oc2_reset_curve, name: "РТ МТЗ-2: Тип ВВВ",
         options: [независимая, нормально инверсная ANSI, умеренно инверсная ANSI, сильно инверсная ANSI,
           чрезвычайно инверсная ANSI, пользовательская по уравнению, по постоянной остывания],
         codes: [1, 2, 3, 4, 5, 6, 7]}
      - {key: oc2_reset_time, name: "РТ МТЗ-2: Tвоз", symbol: T_воз, unit: с,
         used_when: {oc2_reset_curve: [независимая]}}
      - {key: oc2_m, name: "РТ МТЗ-2: коэффициент m", symbol: m,
         used_when: {oc2_reset_curve: [нормально инверсная ANSI, умеренно инверсная ANSI, сильно инверсная ANSI,
           чрезвычайно инверсная ANSI, пользовательская по уравнению]}}
      - {key: oc2_f, name: "РТ МТЗ-2: коэффициент F", symbol: F,
         used_when: {oc2_reset_curve: [пользовательская по уравнению]}}
      - {key: oc2_cooling, name: "РТ МТЗ-2: постоянная остывания Rостыв", symbol: R_остыв, unit: с,
         used_when: {oc2_reset_curve: [по постоянной остывания]}}
      - {key: oc2_reset_level, name: "РТ МТЗ-2: уровень возврата Qвоз", symbol: Q_воз,
         used_when: {oc2_reset_curve: [по постоянной остывания]}}
      - {key: oc2_trip_level, name: "РТ МТЗ-2: уровень срабатывания Qсраб", symbol: Q_сраб,
         used_when: {oc2_reset_curve: [по постоянной остывания]}}
  - title: "МТЗ-2: характеристика по точкам"
    table: 14
    used_when: {oc2_curve: [пользовательская по точкам]}
    remark: >-
      Ток точки — в долях Iпуск.
    rows:
      - {key: oc2_points, name: "РТ МТЗ-2: количество точек характеристики", options: [6, 7, 8, 9]}
      - {key: oc2_current_1, name: "РТ МТЗ-2: точка 1, ток", symbol: I_1, unit: о.е.,
         used_when: {oc2_points: [6, 7, 8, 9]}}
      - {key: oc2_time_1, name: "РТ МТЗ-2: точка 1, время", symbol: t_1, unit: с,
         used_when: {oc2_points: [6, 7, 8, 9]}}
      - {key: oc2_current_2, name: "РТ МТЗ-2: точка 2, ток", symbol: I_2, unit: о.е.,
         used_when: {oc2_points: [6, 7, 8, 9]}}
      - {key: oc2_time_2, name: "РТ МТЗ-2: точка 2, время", symbol: t_2, unit: с,
         used_when: {oc2_points: [6, 7, 8, 9]}}
      - {key: oc2_current_3, name: "РТ МТЗ-2: точка 3, ток", symbol: I_3, unit: о.е.,
         used_when: {oc2_points: [6, 7, 8, 9]}}
      - {key: oc2_time_3, name: "РТ МТЗ-2: точка 3, время", symbol: t_3, unit: с,
         used_when: {oc2_points: [6, 7, 8, 9]}}
      - {key: oc2_current_4, name: "РТ МТЗ-2: точка 4, ток", symbol: I_4, unit: о.е.,
         used_when: {oc2_points: [6, 7, 8, 9]}}
      - {key: oc2_time_4, name: "РТ МТЗ-2: точка 4, время", symbol: t_4, unit: с,
         used_when: {oc2_points: [6, 7, 8, 9]}}
      - {key: oc2_current_5, name: "РТ МТЗ-2: точка 5, ток", symbol: I_5, unit: о.е.,
         used_when: {oc2_points: [6, 7, 8, 9]}}
      - {key: oc2_time_5, name: "РТ МТЗ-2: точка 5, время", symbol: t_5, unit: с,
         used_when: {oc2_points: [6, 7, 8, 9]}}
      - {key: oc2_current_6, name: "РТ МТЗ-2: точка 6, ток", symbol: I_6, unit: о.е.,
         used_when: {oc2_points: [6, 7, 8, 9]}}
      - {key: oc2_time_6, name: "РТ МТЗ-2: точка 6, время", symbol: t_6, unit: с,
         used_when: {oc2_points: [6, 7, 8, 9]}}
      - {key: oc2_current_7, name: "РТ МТЗ-2: точка 7, ток", symbol: I_7, unit: о.е.,
         used_when: {oc2_points: [7, 8, 9]}}
      - {key: oc2_time_7, name: "РТ МТЗ-2: точка 7, время", symbol: t_7, unit: с,
         used_when: {oc2_points: [7, 8, 9]}}
      - {key: oc2_current_8, name: "РТ МТЗ-2: точка 8, ток", symbol: I_8, unit: о.е.,
         used_when: {oc2_points: [8, 9]}}
      - {key: oc2_time_8, name: "РТ МТЗ-2: точка 8, время", symbol: t_8, unit: с, used_when: {oc2_points: [8, 9]}}
      - {key: oc2_current_9, name: "РТ МТЗ-2: точка 9, ток", symbol: I_9, unit: о.е., used_when: {oc2_points: [9]}}
      - {key: oc2_time_9, name: "РТ МТЗ-2: точка 9, время", symbol: t_9, unit: с, used_when: {oc2_points: [9]}}
  - title: МТЗ-3
    table: "7, 9, 13–15"
    used_when: {oc3: [введена]}
    remark: >-
      Пусковой ток — в долях базисного тока группы IнгY. Выдержки t1 и t2 прибавляются ко времени
      измерительного органа.
    rows:
      - {key: oc3, name: Функция «МТЗ-3», options: [введена, выведена], unconfirmed: true}
      - {key: oc3_pickup, name: "РТ МТЗ-3: пусковой ток Iпуск", symbol: I_МТЗ-3, unit: о.е., range: [0.1, 5],
         step: 0.001}
      - {key: oc3_reset, name: "РТ МТЗ-3: коэффициент возврата", symbol: k_в, range: [0.5, 1], step: 0.01,
         used_when: {oc3_curve: [независимая]}}
      - {key: oc3_directional, name: МТЗ-3_Конт_напр — контроль направленности,
         options: [не предусмотрен, предусмотрен], codes: [0, 1]}
      - {key: oc3_direction, name: Направ_РНМ_МТЗ-3 — направление РНМ, options: [прямое, обратное], codes: [0, 1],
         used_when: {oc3_directional: [предусмотрен]}}
      - {key: oc3_on_vt_failure, name: МТЗ-3_Напр_при_Неисп_ТН — действие при неисправности ТН,
         options: [запрет работы, авт. переключение на ненаправленную работу], codes: [0, 1],
         used_when: {oc3_directional: [предусмотрен]}}
      - {key: oc3_voltage_start, name: МТЗ-3_Пуск_по_напр — пуск по напряжению,
         options: [не предусмотрен, предусмотрен], codes: [0, 1]}
      - {key: oc3_t1, name: МТЗ-3_Сраб_t1 — срабатывание, symbol: t_МТЗ-3.Сраб.t1, unit: с, range: [0, 9999],
         step: 0.001, default: 1, recommended: [0.2, 100]}
      - {key: oc3_t2, name: МТЗ-3_Сраб_t2 — срабатывание, symbol: t_МТЗ-3.Сраб.t2, unit: с, range: [0, 9999],
         step: 0.001, default: 1.5, recommended: [0.2, 100]}
      - {key: oc3_curve, name: "РТ МТЗ-3: Тип ВВС",
         options: *curves,
         codes: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17]}
      - {key: oc3_definite, name: "РТ МТЗ-3: Tсраб", symbol: T_сраб, unit: с,
         used_when: {oc3_curve: [независимая]}}
      - {key: oc3_k, name: "РТ МТЗ-3: коэффициент k", symbol: k,
         used_when: {oc3_curve: *with_k}}
      - {key: oc3_least, name: "РТ МТЗ-3: Тмин", symbol: T_мин, unit: с,
         used_when: {oc3_curve: *dependent}}
      - {key: oc3_a, name: "РТ МТЗ-3: коэффициент A", symbol: A, step: 0.0001,
         used_when: {oc3_curve: [пользовательская по уравнению]}}
      - {key: oc3_b, name: "РТ МТЗ-3: коэффициент B", symbol: B, step: 0.0001,
         used_when: {oc3_curve: [пользовательская по уравнению]}}
      - {key: oc3_c, name: "РТ МТЗ-3: коэффициент C", symbol: C, step: 0.0001,
         used_when: {oc3_curve: [пользовательская по уравнению]}}
      - {key: oc3_d, name: "РТ МТЗ-3: коэффициент D", symbol: D, step: 0.0001,
         used_when: {oc3_curve: [пользовательская по уравнению]}}
      - {key: oc3_e, name: "РТ МТЗ-3: коэффициент E", symbol: E, step: 0.0001,
         used_when: {oc3_curve: [пользовательская по уравнению]}}
      - {key: oc3_reset_curve, name: "РТ МТЗ-3: Тип ВВВ",
         options: [независимая, нормально инверсная ANSI, умеренно инверсная ANSI, сильно инверсная ANSI,
           чрезвычайно инверсная ANSI, пользовательская по уравнению, по постоянной остывания],
         codes: [1, 2, 3, 4, 5, 6, 7]}
      - {key: oc3_reset_time, name: "РТ МТЗ-3: Tвоз", symbol: T_воз, unit: с,
         used_when: {oc3_reset_curve: [независимая]}}
      - {key: oc3_m, name: "РТ МТЗ-3: коэффициент m", symbol: m,
         used_when: {oc3_reset_curve: [нормально инверсная ANSI, умеренно инверсная ANSI, сильно инверсная ANSI,
           чрезвычайно инверсная ANSI, пользовательская по уравнению]}}
      - {key: oc3_f, name: "РТ МТЗ-3: коэффициент F", symbol: F,
         used_when: {oc3_reset_curve: [пользовательская по уравнению]}}
      - {key: oc3_cooling, name: "РТ МТЗ-3: постоянная остывания Rостыв", symbol: R_остыв, unit: с,
         used_when: {oc3_reset_curve: [по постоянной остывания]}}
      - {key: oc3_reset_level, name: "РТ МТЗ-3: уровень возврата Qвоз", symbol: Q_воз,
         used_when: {oc3_reset_curve: [по постоянной остывания]}}
      - {key: oc3_trip_level, name: "РТ МТЗ-3: уровень срабатывания Qсраб", symbol: Q_сраб,
         used_when: {oc3_reset_curve: [по постоянной остывания]}}
  - title: "МТЗ-3: характеристика по точкам"
    table: 14
    used_when: {oc3_curve: [пользовательская по точкам]}
    remark: >-
      Ток точки — в долях Iпуск.
    rows:
      - {key: oc3_points, name: "РТ МТЗ-3: количество точек характеристики", options: [6, 7, 8, 9]}
      - {key: oc3_current_1, name: "РТ МТЗ-3: точка 1, ток", symbol: I_1, unit: о.е.,
         used_when: {oc3_points: [6, 7, 8, 9]}}
      - {key: oc3_time_1, name: "РТ МТЗ-3: точка 1, время", symbol: t_1, unit: с,
         used_when: {oc3_points: [6, 7, 8, 9]}}
      - {key: oc3_current_2, name: "РТ МТЗ-3: точка 2, ток", symbol: I_2, unit: о.е.,
         used_when: {oc3_points: [6, 7, 8, 9]}}
      - {key: oc3_time_2, name: "РТ МТЗ-3: точка 2, время", symbol: t_2, unit: с,
         used_when: {oc3_points: [6, 7, 8, 9]}}
      - {key: oc3_current_3, name: "РТ МТЗ-3: точка 3, ток", symbol: I_3, unit: о.е.,
         used_when: {oc3_points: [6, 7, 8, 9]}}
      - {key: oc3_time_3, name: "РТ МТЗ-3: точка 3, время", symbol: t_3, unit: с,
         used_when: {oc3_points: [6, 7, 8, 9]}}
      - {key: oc3_current_4, name: "РТ МТЗ-3: точка 4, ток", symbol: I_4, unit: о.е.,
         used_when: {oc3_points: [6, 7, 8, 9]}}
      - {key: oc3_time_4, name: "РТ МТЗ-3: точка 4, время", symbol: t_4, unit: с,
         used_when: {oc3_points: [6, 7, 8, 9]}}
      - {key: oc3_current_5, name: "РТ МТЗ-3: точка 5, ток", symbol: I_5, unit: о.е.,
         used_when: {oc3_points: [6, 7, 8, 9]}}
      - {key: oc3_time_5, name: "РТ МТЗ-3: точка 5, время", symbol: t_5, unit: с,
         used_when: {oc3_points: [6, 7, 8, 9]}}
      - {key: oc3_current_6, name: "РТ МТЗ-3: точка 6, ток", symbol: I_6, unit: о.е.,
         used_when: {oc3_points: [6, 7, 8, 9]}}
      - {key: oc3_time_6, name: "РТ МТЗ-3: точка 6, время", symbol: t_6, unit: с,
         used_when: {oc3_points: [6, 7, 8, 9]}}
      - {key: oc3_current_7, name: "РТ МТЗ-3: точка 7, ток", symbol: I_7, unit: о.е.,
         used_when: {oc3_points: [7, 8, 9]}}
      - {key: oc3_time_7, name: "РТ МТЗ-3: точка 7, время", symbol: t_7, unit: с,
         used_when: {oc3_points: [7, 8, 9]}}
      - {key: oc3_current_8, name: "РТ МТЗ-3: точка 8, ток", symbol: I_8, unit: о.е.,
         used_when: {oc3_points: [8, 9]}}
      - {key: oc3_time_8, name: "РТ МТЗ-3: точка 8, время", symbol: t_8, unit: с, used_when: {oc3_points: [8, 9]}}
      - {key: oc3_current_9, name: "РТ МТЗ-3: точка 9, ток", symbol: I_9, unit: о.е., used_when: {oc3_points: [9]}}
      - {key: oc3_time_9, name: "РТ МТЗ-3: точка 9, время", symbol: t_9, unit: с, used_when: {oc3_points: [9]}}
  - title: Пуск и ускорение МТЗ
    table: "10, 11"
    remark: >-
      Накладки ускорения упомянуты в п. 1.5.1.7, но их имён в таблице 11 РЭ нет.
    rows:
      - {key: oc2_acceleration, name: Ускорение МТЗ-2, options: [не предусмотрено, предусмотрено],
         unconfirmed: true, used_when: {oc2: [введена]}}
      - {key: oc3_acceleration, name: Ускорение МТЗ-3, options: [не предусмотрено, предусмотрено],
         unconfirmed: true, used_when: {oc3: [введена]}}
      - {key: acceleration_time, name: Ускор_МТЗ — срабатывание с ускорением, symbol: t_Ускор.МТЗ, unit: с,
         range: [0, 9999], step: 0.001, default: 0.1, recommended: [0, 100]}
      - {key: start_from_bus_logic, name: Пуск_МТЗ_от_ЛЗШ — пуск МТЗ от ЛЗШ,
         options: [не предусмотрено, предусмотрено], codes: [0, 1]}
  - title: РНМ МТЗ
    table: 16
    used_when: {direction: [введена]}
    remark: >-
      Прямое направление — от генератора к шинам.
    rows:
      - {key: direction, name: Функция «РНМ МТЗ», options: [введена, выведена], unconfirmed: true}
      - {key: direction_current, name: "РНМ МТЗ: ток срабатывания в долях номинального тока датчика", unit: о.е.,
         range: [0.05, 40], step: 0.001, default: 0.1}
      - {key: direction_reset, name: "РНМ МТЗ: коэффициент возврата", symbol: k_в, range: [0.5, 1], step: 0.01,
         default: 0.95}
      - {key: direction_voltage, name: "РНМ МТЗ: минимальное линейное напряжение", unit: В, range: [0.5, 20],
         step: 0.01, channel: U, default: 10}
      - {key: direction_max, name: "РНМ МТЗ: граница зоны φmax", unit: °, range: [0, 359.9], step: 0.1,
         default: 90}
      - {key: direction_min, name: "РНМ МТЗ: граница зоны φmin", unit: °, range: [0, 359.9], step: 0.1,
         default: 270}
      - {key: direction_zone_reset, name: "РНМ МТЗ: коэффициент возврата органа границ зоны", default: 1,
         fixed: true}
  - title: Логическая защита шин (ЛЗШ)
    table: 17–19
    used_when: {bus_logic: [введена]}
    remark: >-
      Токи пересчитаны через ТТ нулевых выводов: сверьте группу ТТ с функциональной схемой.
    rows:
      - {key: bus_logic, name: Функция «ЛЗШ», options: [введена, выведена], unconfirmed: true}
      - {key: bus_logic_pickup, name: "РТ_ЛЗШ: ток срабатывания", symbol: I_ЛЗШ, unit: А, range: [0.05, 40],
         step: 0.01, scales: times_rated, channel: In, default: 0.1,
         remark: "Значение по умолчанию понято как 0,1·Iном."}
      - {key: bus_logic_reset, name: "РТ_ЛЗШ: коэффициент возврата", symbol: k_в, range: [0.5, 1], step: 0.01,
         default: 0.95}
      - {key: bus_logic_voltage_start, name: Пуск_по_напр_ЛЗШ — пуск по напряжению,
         options: [не предусмотрен, предусмотрен], codes: [0, 1]}
      - {key: bus_logic_time, name: ЛЗШ_Сраб — срабатывание, symbol: t_ЛЗШ.Сраб, unit: с, range: [0, 9999],
         step: 0.001, default: 0.1, recommended: [0, 100]}
      - {key: bus_logic_failure, name: ЛЗШ_Неиспр — неисправность цепей ЛЗШ, symbol: t_ЛЗШ.Неиспр, unit: с,
         range: [0, 9999], step: 0.001, default: 10, recommended: [0.2, 100]}
  - title: Дополнительные реле тока
    table: 20
    remark: >-
      Токи пересчитаны через ТТ линейных выводов: сверьте группу ТТ с функциональной схемой.
    rows:
      - {key: spare1, name: Функция «РТ-1», options: [введена, выведена], unconfirmed: true}
      - {key: spare1_pickup, name: "РТ-1: ток срабатывания", unit: А, channel: I, used_when: {spare1: [введена]}}
      - {key: spare1_reset, name: "РТ-1: коэффициент возврата", used_when: {spare1: [введена]}}
      - {key: spare1_time, name: РТ-1_Сраб — срабатывание, symbol: t_РТ-1.Сраб, unit: с, range: [0, 9999],
         step: 0.001, default: 0.5, recommended: [0.2, 100], used_when: {spare1: [введена]}}
      - {key: spare2, name: Функция «РТ-2», options: [введена, выведена], unconfirmed: true}
      - {key: spare2_pickup, name: "РТ-2: ток срабатывания", unit: А, channel: I, used_when: {spare2: [введена]}}
      - {key: spare2_reset, name: "РТ-2: коэффициент возврата", used_when: {spare2: [введена]}}
      - {key: spare2_time, name: РТ-2_Сраб — срабатывание, symbol: t_РТ-2.Сраб, unit: с, range: [0, 9999],
         step: 0.001, default: 0.5, recommended: [0.2, 100], used_when: {spare2: [введена]}}
  - title: Пуск по напряжению
    table: "22, 24, 25"
    used_when: {voltage_start: [введена]}
    rows:
      - {key: voltage_start, name: Функция «Пуск по напряжению», options: [введена, выведена], unconfirmed: true}
      - {key: voltage_start_mode, name: Режим_раб_ПпН — режим работы пуска по напряжению,
         options: [по РН ПпН и/или U2>, по РН ПпН], codes: [0, 1]}
      - {key: start_voltage, name: "РН_ПпН: напряжение срабатывания", symbol: U_ПпН, unit: В, range: [3, 200],
         step: 0.01, channel: U, default: 40}
      - {key: start_voltage_reset, name: "РН_ПпН: коэффициент возврата", symbol: k_в, range: [1, 1.5], step: 0.01,
         default: 1.15}
  - title: Контроль цепей напряжения и орган U2>
    table: 21–24
    rows:
      - {key: start_u2, name: "U2>: напряжение срабатывания (фазное)", symbol: U_2ср, unit: В, range: [0.3, 200],
         step: 0.01, channel: U, default: 20}
      - {key: start_u2_reset, name: "U2>: коэффициент возврата", symbol: k_в, range: [0.5, 1], step: 0.01,
         default: 0.95}
      - {key: vt_supervision, name: Контр_нспр_ТН — контроль неисправности ТН,
         options: [не предусмотрен, предусмотрен], codes: [0, 1]}
      - {key: vt_failure_time, name: Неиспр_ТН — сигнал от РН ПпН или U2>, symbol: t_Неиспр.ТН, unit: с,
         range: [0, 9999], step: 0.001, default: 4, recommended: [1, 20],
         used_when: {vt_supervision: [предусмотрен]}}
      - {key: vt_balance, name: Функция «КИН», options: [введена, выведена], unconfirmed: true}
      - {key: vt_balance_voltage, name: "КИН: напряжение срабатывания (вторичное)", unit: В, range: [1, 100],
         step: 0.01, default: 15, used_when: {vt_balance: [введена]}}
      - {key: vt_balance_reset, name: "КИН: коэффициент возврата", symbol: k_в, range: [0.5, 1], step: 0.01,
         default: 0.95, used_when: {vt_balance: [введена]}}
      - {key: vt_balance_time, name: КИН_Сраб — сигнал от КИН, symbol: t_КИН.Сраб, unit: с, range: [0, 9999],
         step: 0.001, default: 0.5, recommended: [0, 1], used_when: {vt_balance: [введена]}}
  - title: "ЗОЗЗ-1: сигнализация по 3U0"
    table: 27–29
    rows:
      - {key: u0_measured, name: Функция «3U0>_изм», options: [введена, выведена], unconfirmed: true}
      - {key: u0_measured_pickup, name: "3U0>_изм: напряжение срабатывания", symbol: 3U_0ср, unit: В,
         range: [0.15, 135], step: 0.01, channel: U0, default: 30, used_when: {u0_measured: [введена]}}
      - {key: u0_measured_reset, name: "3U0>_изм: коэффициент возврата", symbol: k_в, range: [0.5, 1], step: 0.01,
         default: 0.95, used_when: {u0_measured: [введена]}}
      - {key: u0_derived, name: Функция «РН_3U0>_рас», options: [введена, выведена], unconfirmed: true}
      - {key: u0_derived_pickup, name: "РН_3U0>_рас: напряжение срабатывания", symbol: 3U_0рас, unit: В,
         range: [0.3, 264], step: 0.01, channel: U, default: 30, used_when: {u0_derived: [введена]},
         remark: "По имени орган измеряет 3U0, по формуле (14) — U0: проверьте при наладке."}
      - {key: u0_derived_reset, name: "РН_3U0>_рас: коэффициент возврата", symbol: k_в, range: [0.5, 1],
         step: 0.01, default: 0.95, used_when: {u0_derived: [введена]}}
      - {key: u0_time, name: 3U0_Сигн — сигнал «Земля в сети», symbol: t_3U0.Сигн, unit: с, range: [0, 9999],
         step: 0.001, default: 0.03}
  - title: "ЗОЗЗ-1: токовая защита"
    table: "26, 27, 30, 31"
    used_when: {earth: [введена]}
    rows:
      - {key: earth, name: Функция «ЗОЗЗ-1», options: [введена, выведена], unconfirmed: true}
      - {key: earth_u0_control, name: Контр_3U0 — контроль напряжения 3U0,
         options: [не предусмотрена, предусмотрена], codes: [0, 1]}
      - {key: earth_directional, name: Контр_напр — контроль направленности,
         options: [не предусмотрена, предусмотрена], codes: [0, 1]}
      - {key: earth_alarm_pickup, name: "РТ_3I0>: ток срабатывания", symbol: 3I_0сигн, unit: А,
         range: [0.005, 2.6], step: 0.001, scales: times_rated, channel: I0}
      - {key: earth_alarm_reset, name: "РТ_3I0>: коэффициент возврата", symbol: k_в, range: [0.5, 1], step: 0.01}
      - {key: earth_trip_pickup, name: "РТ_3I0>>: ток срабатывания", symbol: 3I_0ср, unit: А, range: [0.005, 2.6],
         step: 0.001, scales: times_rated, channel: I0}
      - {key: earth_trip_reset, name: "РТ_3I0>>: коэффициент возврата", symbol: k_в, range: [0.5, 1], step: 0.01}
      - {key: earth_trip_time, name: ЗОЗЗ_Сраб — срабатывание, symbol: t_ЗОЗЗ.Сраб, unit: с, range: [0, 9999],
         step: 0.001, default: 0.5}
      - {key: earth_alarm_time, name: ЗОЗЗ_Сигн — сигнализация, symbol: t_ЗОЗЗ.Сигн, unit: с, range: [0, 9999],
         step: 0.001, default: 1}
      - {key: earth_direction_current, name: "РНМ_НПФ: ток срабатывания", symbol: 3I_0РНМ, unit: А,
         range: [0.05, 4], step: 0.01, channel: I0, used_when: {earth_directional: [предусмотрена]}}
      - {key: earth_direction_current_reset, name: "РНМ_НПФ: коэффициент возврата по току", symbol: k_в,
         range: [0.5, 1], step: 0.01, used_when: {earth_directional: [предусмотрена]}}
      - {key: earth_direction_voltage, name: "РНМ_НПФ: напряжение срабатывания", symbol: 3U_0РНМ, unit: В,
         range: [1, 150], step: 0.01, channel: U0, used_when: {earth_directional: [предусмотрена]}}
      - {key: earth_direction_voltage_reset, name: "РНМ_НПФ: коэффициент возврата по напряжению", symbol: k_в,
         range: [0.5, 1], step: 0.01, used_when: {earth_directional: [предусмотрена]}}
      - {key: earth_direction_angle, name: "РНМ_НПФ: угол максимальной чувствительности φмч", symbol: φ_мч,
         unit: °, range: [0, 359.9], step: 0.1, used_when: {earth_directional: [предусмотрена]}}
      - {key: earth_direction_zone_reset, name: "РНМ_НПФ: коэффициент возврата органа границ зоны", default: 1,
         fixed: true, used_when: {earth_directional: [предусмотрена]}}
  - title: Защита от двойных замыканий на землю (ЗОЗЗ-2)
    table: "30, 32, 33"
    used_when: {double: [введена]}
    rows:
      - {key: double, name: Функция «ЗОЗЗ-2», options: [введена, выведена], unconfirmed: true}
      - {key: double_core, name: Функция «РТ_3Io>>>», options: [введена, выведена], unconfirmed: true}
      - {key: double_core_pickup, name: "РТ_3Io>>>: ток срабатывания", symbol: 3I_0дв, unit: А,
         range: [0.005, 2.6], step: 0.001, scales: times_rated, channel: I0d, unconfirmed: true,
         used_when: {double_core: [введена]},
         remark: Диапазон таблицы 30 РЭ отнесён к номинальному току входа Iттнп н-к по формуле (7).}
      - {key: double_core_reset, name: "РТ_3Io>>>: коэффициент возврата", symbol: k_в, range: [0.5, 1], step: 0.01,
         used_when: {double_core: [введена]}}
      - {key: double_sum, name: Функция «РТ ТОНП», options: [введена, выведена], unconfirmed: true}
      - {key: double_sum_pickup, name: "РТ ТОНП: ток срабатывания", symbol: 3I_0ТОНП, unit: А, range: [0.008, 6],
         step: 0.001, channel: I, unconfirmed: true, used_when: {double_sum: [введена]},
         remark: "Вторичные амперы ТТ линейных выводов. Таблица 32 РЭ называет и амперы, и доли номинального тока
           датчика: сверьте единицу с терминалом, а группу ТТ — с функциональной схемой."}
      - {key: double_sum_reset, name: "РТ ТОНП: коэффициент возврата", symbol: k_в, range: [0.5, 1], step: 0.01,
         used_when: {double_sum: [введена]}}
      - {key: double_time, name: ЗОЗЗ-2_Сраб — срабатывание, symbol: t_ЗОЗЗ-2.Сраб, unit: с, range: [0, 9999],
         step: 0.001, default: 0.1}
  - title: Защита от феррорезонанса (ЗФР)
    table: 34
    used_when: {ferro: [введена]}
    remark: >-
      Диапазоны органов приняты по их аналогам из таблиц 28 и 29 РЭ.
    rows:
      - {key: ferro, name: Функция «ЗФР», options: [введена, выведена], unconfirmed: true}
      - {key: ferro_measured, name: "РН_3U0>_ЗФР_изм: напряжение срабатывания", symbol: 3U_0ЗФР, unit: В,
         range: [0.15, 135], step: 0.01, channel: U0, unconfirmed: true, used_when: {open_delta: [введена]}}
      - {key: ferro_measured_reset, name: "РН_3U0>_ЗФР_изм: коэффициент возврата", symbol: k_в, range: [0.5, 1],
         step: 0.01, unconfirmed: true, used_when: {open_delta: [введена]}}
      - {key: ferro_derived, name: "РН_3U0>_ЗФР_рас: напряжение срабатывания", symbol: 3U_0ЗФР.рас, unit: В,
         range: [0.3, 264], step: 0.01, channel: U, unconfirmed: true}
      - {key: ferro_derived_reset, name: "РН_3U0>_ЗФР_рас: коэффициент возврата", symbol: k_в, range: [0.5, 1],
         step: 0.01, unconfirmed: true}
      - {key: ferro_time, name: ЗФР_Сраб — срабатывание, symbol: t_ЗФР.Сраб, unit: с, range: [0, 9999],
         step: 0.001, default: 0.05}
  - title: Защита от несимметричного режима (ЗНР)
    table: "35, 36"
    used_when: {unbalance: [введена]}
    rows:
      - {key: unbalance, name: Функция «ЗНР», options: [введена, выведена], unconfirmed: true}
      - {key: unbalance_ratio, name: "РТ_ЗНР: коэффициент несимметрии K", symbol: K, unit: "%", range: [10, 100],
         step: 0.01}
      - {key: unbalance_reset, name: "РТ_ЗНР: коэффициент возврата", symbol: k_в, range: [0.5, 1], step: 0.01}
      - {key: unbalance_least, name: "РТ_ЗНР: минимальный ток I1", symbol: I_1мин, unit: о.е., range: [0.05, 1],
         step: 0.01}
      - {key: unbalance_time, name: ЗНР_Сраб — срабатывание, symbol: t_ЗНР.Сраб, unit: с, range: [0, 9999],
         step: 0.001, default: 1, recommended: [0.2, 100]}
  - title: Контроль цепей тока (КИТ)
    table: "37, 38"
    rows:
      - {key: ct_balance, name: Функция «КИТ», options: [введена, выведена], unconfirmed: true}
      - {key: ct_balance_pickup, name: "КИТ: начальный ток срабатывания Iср0", unit: о.е., range: [0.10, 1],
         step: 0.01, default: 0.20, used_when: {ct_balance: [введена]}}
      - {key: ct_balance_slope, name: "КИТ: коэффициент торможения Kт", symbol: K_т, range: [0, 2], step: 0.01,
         default: 0.5, used_when: {ct_balance: [введена]}}
      - {key: ct_balance_time, name: КИТ_Сраб — срабатывание, symbol: t_КИТ.Сраб, unit: с, range: [0, 9999],
         step: 0.001, default: 0.5, recommended: [0, 1], used_when: {ct_balance: [введена]}}
      - {key: ct_failure_time, name: Неиспр_ТТ — сигнал неисправности, symbol: t_Неиспр.ТТ, unit: с,
         range: [0, 9999], step: 0.001, default: 2, recommended: [1, 20]}
  - title: Защита минимального напряжения (ЗМН)
    table: "25, 39"
    rows:
      - {key: under1, name: Функция «ЗМН-1», options: [введена, выведена], unconfirmed: true}
      - {key: under1_pickup, name: "РН ЗМН-1: напряжение срабатывания", symbol: U_ЗМН-1, unit: В, range: [3, 200],
         step: 0.01, channel: U, default: 40, used_when: {under1: [введена]}}
      - {key: under1_reset, name: "РН ЗМН-1: коэффициент возврата", symbol: k_в, range: [1, 1.5], step: 0.01,
         default: 1.15, used_when: {under1: [введена]}}
      - {key: under1_time, name: ЗМН-1_Сраб — срабатывание, symbol: t_ЗМН-1.Сраб, unit: с, range: [0, 9999],
         step: 0.001, default: 0.5, recommended: [0.2, 100], used_when: {under1: [введена]}}
      - {key: under1_pulse, name: ЗМН-1_TMOI1 — длительность импульса, symbol: t_ЗМН-1.TMOI1, unit: с,
         range: [0, 9999], step: 0.001, default: 1, recommended: [0, 10], used_when: {under1: [введена]}}
      - {key: under2, name: Функция «ЗМН-2», options: [введена, выведена], unconfirmed: true}
      - {key: under2_pickup, name: "РН ЗМН-2: напряжение срабатывания", symbol: U_ЗМН-2, unit: В, range: [3, 200],
         step: 0.01, channel: U, default: 40, used_when: {under2: [введена]}}
      - {key: under2_reset, name: "РН ЗМН-2: коэффициент возврата", symbol: k_в, range: [1, 1.5], step: 0.01,
         default: 1.15, used_when: {under2: [введена]}}
      - {key: under2_time, name: ЗМН-2_Сраб — срабатывание, symbol: t_ЗМН-2.Сраб, unit: с, range: [0, 9999],
         step: 0.001, default: 8, recommended: [0.2, 100], used_when: {under2: [введена]}}
      - {key: under2_pulse, name: ЗМН-2_TMOI2 — длительность импульса, symbol: t_ЗМН-2.TMOI2, unit: с,
         range: [0, 9999], step: 0.001, default: 1, recommended: [0, 10], used_when: {under2: [введена]}}
  - title: Защита от повышения напряжения (ЗПН)
    table: "40, 41"
    used_when: {over: [введена]}
    rows:
      - {key: over, name: Функция «ЗПН», options: [введена, выведена], unconfirmed: true}
      - {key: over_pickup, name: "РН_ЗПН: напряжение срабатывания", symbol: U_ЗПН, unit: В, range: [3, 264],
         step: 0.01, channel: U}
      - {key: over_reset, name: "РН_ЗПН: коэффициент возврата", symbol: k_в, range: [1, 1.5], step: 0.01,
         unconfirmed: true,
         remark: "Диапазон приведён как в таблице 41 РЭ, но для максимального органа он похож на опечатку: сверьте с терминалом."}
      - {key: over_time, name: ЗПН_Сраб — срабатывание, symbol: t_ЗПН.Сраб, unit: с, range: [0, 9999], step: 0.001,
         default: 0.5, recommended: [0.2, 100]}
  - title: Контроль напряжения
    table: "25, 41, 42"
    used_when: {presence: [введена]}
    rows:
      - {key: presence, name: Функция «Контроль напряжения», options: [введена, выведена], unconfirmed: true}
      - {key: presence_source, name: Выбор_контр — выбор контроля напряжения,
         options: [по аналоговому сигналу, по дискретному сигналу], codes: [0, 1]}
      - {key: presence_pickup, name: "РКНН: напряжение срабатывания", symbol: U_РКНН, unit: В, range: [3, 264],
         step: 0.01, channel: U, used_when: {presence_source: [по аналоговому сигналу]}}
      - {key: presence_reset, name: "РКНН: коэффициент возврата", symbol: k_в, range: [1, 1.5], step: 0.01,
         unconfirmed: true, used_when: {presence_source: [по аналоговому сигналу]},
         remark: "Диапазон приведён как в таблице 41 РЭ, но для максимального органа он похож на опечатку: сверьте с терминалом."}
      - {key: absence_pickup, name: "РКОН: напряжение срабатывания", symbol: U_РКОН, unit: В, range: [3, 200],
         step: 0.01, channel: U, default: 40, used_when: {presence_source: [по аналоговому сигналу]}}
      - {key: absence_reset, name: "РКОН: коэффициент возврата", symbol: k_в, range: [1, 1.5], step: 0.01,
         default: 1.15, used_when: {presence_source: [по аналоговому сигналу]}}
  - title: УРОВ
    table: "43, 44"
    used_when: {failure: [введена]}
    remark: >-
      Токи пересчитаны через ТТ линейных выводов: сверьте группу ТТ с функциональной схемой.
    rows:
      - {key: failure, name: Функция «УРОВ», options: [введена, выведена], unconfirmed: true}
      - {key: failure_current, name: "РТ_УРОВ: ток срабатывания", symbol: I_УРОВ, unit: А, channel: I}
      - {key: failure_current_control, name: Конт_тока_при_внеш_УРОВ — контроль тока при внешнем УРОВ,
         options: [не предусмотрен, предусмотрен], codes: [0, 1]}
      - {key: failure_passes_on, name: Внеш_УРОВ_на_выш_выкл — внешний УРОВ на вышестоящий выключатель,
         options: [не предусмотрен, предусмотрен], codes: [0, 1]}
      - {key: failure_input_time, name: Неиспр_внеш_УРОВ — неисправность цепей внешнего УРОВ,
         symbol: t_Неиспр.внеш.УРОВ, unit: с, range: [0, 9999], step: 0.001, default: 15, recommended: [1, 120]}
      - {key: failure_time, name: УРОВ_Пуск — срабатывание, symbol: t_УРОВ.Пуск, unit: с, range: [0, 9999],
         step: 0.001, default: 0.5, recommended: [0.01, 10]}
  - title: Защита от дуговых замыканий (ЗДЗ)
    table: "45, 46"
    used_when: {arc: [введена]}
    rows:
      - {key: arc, name: Функция «ЗДЗ», options: [введена, выведена], unconfirmed: true}
      - {key: arc_current_control, name: Контр_ЗДЗ_по_току — контроль по току,
         options: [предусмотрен, не предусмотрен], codes: [0, 1]}
      - {key: arc_failure, name: ЗДЗ_Неиспр — неисправность, symbol: t_ЗДЗ.Неиспр, unit: с, range: [0, 9999],
         step: 0.001, default: 6, recommended: [0.2, 100]}
      - {key: arc_t1, name: ЗДЗ_Сраб_t1 — срабатывание, symbol: t_ЗДЗ.Сраб.t1, unit: с, range: [0, 9999],
         step: 0.001, default: 0.2, recommended: [0.2, 100]}
      - {key: arc_t2, name: ЗДЗ_Сраб_t2 — срабатывание, symbol: t_ЗДЗ.Сраб.t2, unit: с, range: [0, 9999],
         step: 0.001, default: 0.5, recommended: [0.2, 100]}
      - {key: arc_alarm, name: ЗДЗ_Сигн — сигнализация, symbol: t_ЗДЗ.Сигн, unit: с, range: [0, 9999], step: 0.001,
         default: 0.5, recommended: [0.2, 100]}
  - title: Контроль цепей управления
    table: "47, 48"
    rows:
      - {key: second_trip_coil, name: РПВ_2 — контроль РПВ2, options: [предусмотрено, не предусмотрено],
         codes: [0, 1]}
      - {key: control_failure_time, name: Неиспр_ЦУ — сигнал неисправности, symbol: t_Неиспр.ЦУ, unit: с,
         range: [0, 9999], step: 0.001, default: 2.5, recommended: [2, 20]}
      - {key: drive_failure_time, name: Неиспр_прив — неготовность привода, symbol: t_Неиспр.прив, unit: с,
         range: [0, 9999], step: 0.001, default: 5, recommended: [0, 40]}
  - title: Цепи отключения
    table: "49, 50"
    rows:
      - {key: trip_command, name: Выд_ком_откл — выдача команды на отключение, options: [непрерывно, импульсно],
         codes: [0, 1]}
      - {key: trip_hold, name: Снятие_Откл — подхват сигнала отключения, symbol: t_Снятие.Откл, unit: с,
         range: [0, 9999], step: 0.001, default: 0.1, recommended: [0.1, 20]}
      - {key: trip_limit, name: Огран_сигн_Откл — ограничение сигнала отключения, symbol: t_Огран.сигн.Откл,
         unit: с, range: [0, 9999], step: 0.001, default: 3, recommended: [0.2, 100]}
      - {key: trip_pulse, name: TMOC1 — длительность импульса, symbol: t_TMOC1, unit: с, range: [0, 9999],
         step: 0.001, default: 1, recommended: [0, 10], used_when: {trip_command: [импульсно]}}
  - title: Цепи включения
    table: "51, 52"
    rows:
      - {key: truck_control, name: Контроль_тележки — контроль положения тележки,
         options: [не предусмотрен, предусмотрен], codes: [0, 1]}
      - {key: close_release, name: На_снятие_вкл — возврат сигнала «Включить», symbol: t_На.снятие.вкл, unit: с,
         range: [0, 9999], step: 0.001, default: 1, recommended: [0, 100]}
      - {key: close_hold, name: Снятие_Вкл — подхват сигнала включения, symbol: t_Снятие.Вкл, unit: с,
         range: [0, 9999], step: 0.001, default: 0.1, recommended: [0, 100]}
      - {key: close_reset, name: Сбр_сигн_Вкл — сброс сигнала «Включить», symbol: t_Сбр.сигн.Вкл, unit: с,
         range: [0, 9999], step: 0.001, default: 2, recommended: [0, 10]}
      - {key: close_limit, name: Огран_сигн_Вкл — ограничение сигнала включения, symbol: t_Огран.сигн.Вкл, unit: с,
         range: [0, 9999], step: 0.001, default: 1.5, recommended: [0.1, 10]}
      - {key: close_length, name: Длит_сигн_вкл — наименьшая длительность сигнала «Включить»,
         symbol: t_Длит.сигн.вкл, unit: с, range: [0, 9999], step: 0.001, default: 1, recommended: [0, 10]}
      - {key: open_position_delay, name: Задержка_РПО — задержка РПО, symbol: t_Задержка.РПО, unit: с,
         range: [0, 9999], step: 0.001, default: 0.1, recommended: [0, 100]}
  - title: "Подхват РПО, команды управления и сброс"
    table: 53–55
    rows:
      - {key: open_position_hold, name: РПО_t — подхват сигнала РПО, symbol: t_РПО.t, unit: с, range: [0, 9999],
         step: 0.001, default: 0.5, recommended: [0.1, 10]}
      - {key: remote_control_check, name: Контр_сигн_дист_упр — контроль сигнала «Дистанционное управление»,
         options: [предусмотрено, не предусмотрено], codes: [0, 1]}
      - {key: keypad_control, name: Упр_с_терм — управление выключателем с терминала,
         options: [не предусмотрено, предусмотрено], codes: [0, 1]}
      - {key: close_lockout, name: Блок_вкл_при_Авар_откл — блокировка включения после аварийного отключения,
         options: [не предусмотрено, предусмотрено], codes: [0, 1]}
      - {key: reset_pulse, name: TMOI1 — импульс сигнала «Сброс», symbol: t_TMOI1, unit: с, range: [0, 9999],
         step: 0.001, default: 1, recommended: [0.1, 10]}
  - title: Дифференциальная защита (Id)
    table: 59
    used_when: {diff: [введена]}
    remark: >-
      Токи — в долях базисного.
    rows:
      - {key: diff, name: Функция «Id», options: [введена, выведена], unconfirmed: true}
      - {key: diff_pickup, name: "Id: начальный ток срабатывания Iср.0", symbol: I_ср.0, unit: о.е.,
         range: [0.1, 1.2], step: 0.01, default: 0.15}
      - {key: diff_slope1, name: "Id: коэффициент торможения Kт1", symbol: K_т1, range: [0.2, 0.95], step: 0.01,
         default: 0.3}
      - {key: diff_slope2, name: "Id: коэффициент торможения Kт2", symbol: K_т2, range: [0.2, 0.95], step: 0.01,
         default: 0.9}
      - {key: diff_knee1, name: "Id: ток начала торможения Iнт1", symbol: I_нт1, unit: о.е., range: [0.2, 1.2],
         step: 0.01, default: 0.2}
      - {key: diff_knee2, name: "Id: ток начала торможения Iнт2", symbol: I_нт2, unit: о.е., range: [1.2, 6.0],
         step: 0.01, default: 1.2}
      - {key: diff_high_set, name: "Id: ток срабатывания дифференциальной отсечки Iотс", symbol: I_отс, unit: о.е.,
         range: [0.1, 6], step: 0.01, default: 0.71}
      - {key: diff_sides, name: "Id: количество групп ТТ Nсторон", symbol: N_сторон, range: [2, 5], step: 1,
         default: 5}
      - {key: diff_polarity1, name: "Id: коэффициент коррекции полярности Kф1", options: [1, -1],
         default_option: 1}
      - {key: diff_polarity2, name: "Id: коэффициент коррекции полярности Kф2", options: [1, -1],
         default_option: 1}
      - {key: diff_closing_pickup, name: "Id: ток срабатывания при включении Iвкл", symbol: I_вкл, unit: о.е.,
         range: [0.1, 2], step: 0.01, default: 0.1}
      - {key: diff_closing_time, name: "Id: время срабатывания при включении Tвкл", symbol: T_вкл, unit: с,
         range: [0, 10], step: 0.01, default: 0}
  - title: Защита от потери возбуждения (Ф<)
    table: 60–62
    used_when: {field: [введена]}
    rows:
      - {key: field, name: Функция «Ф<», options: [введена, выведена], unconfirmed: true}
      - {key: field_reach, name: "Ф<: сопротивление срабатывания Zуст", symbol: Z_уст, unit: Ом, range: [0.1, 300],
         step: 0.01, channel: Z, default: 30}
      - {key: field_offset, name: "Ф<: сопротивление смещения Zсм", symbol: Z_см, unit: Ом, range: [-80, 300],
         step: 0.01, channel: Z, default: -1.2}
      - {key: field_angle, name: "Ф<: угол максимальной чувствительности Fi мч", symbol: φ_мч, unit: °,
         range: [0, 359.9], step: 0.1, default: 270}
      - {key: field_reset, name: "Ф<: коэффициент возврата Kвоз", symbol: k_в, range: [1, 1.5], step: 0.01,
         default: 1.03}
      - {key: field_element_reset, name: "Ф<: коэффициент возврата органа сопротивления", symbol: k_в,
         range: [0.5, 1], step: 0.01, default: 0.95}
      - {key: field_i2_blocking, name: Блок_по_I2 — блокировка по I2 на момент включения,
         options: [предусмотрена, не предусмотрена], codes: [0, 1]}
      - {key: field_asynchronous, name: АР — асинхронный режим, options: [не допустим, допустим], codes: [0, 1]}
      - {key: field_self_synchronising, name: Самосинхр — задержка ввода, symbol: t_Самосинхр, unit: с,
         range: [0, 9999], step: 0.001, default: 1, recommended: [0.2, 100]}
      - {key: field_dt1, name: DT1 — срабатывание, symbol: t_DT1, unit: с, range: [0, 9999], step: 0.001,
         default: 0.05, recommended: [0, 10]}
      - {key: field_dt2, name: DT2 — возврат, symbol: t_DT2, unit: с, range: [0, 9999], step: 0.001, default: 0.1,
         recommended: [0, 10]}
      - {key: field_alarm, name: Ф<_Сигн — сигнализация, symbol: t_Ф<.Сигн, unit: с, range: [0, 9999], step: 0.001,
         default: 0.5, recommended: [0.2, 100]}
      - {key: field_trip, name: Ф<_Откл — отключение, symbol: t_Ф<.Откл, unit: с, range: [0, 9999], step: 0.001,
         default: 0.5, recommended: [0.2, 100]}
      - {key: field_t1, name: Ф<_Откл_АР_t1 — первая выдержка в асинхронном режиме, symbol: t_Ф<.Откл.АР.t1,
         unit: с, range: [0, 9999], step: 0.001, default: 0.5, recommended: [0.2, 100],
         used_when: {field_asynchronous: [допустим]}}
      - {key: field_t2, name: Ф<_Откл_АР_t2 — вторая выдержка в асинхронном режиме, symbol: t_Ф<.Откл.АР.t2,
         unit: с, range: [0, 9999], step: 0.001, default: 30, recommended: [0.2, 100],
         used_when: {field_asynchronous: [допустим]}}
  - title: Защита от асинхронного режима Фz1
    table: "63, 64"
    used_when: {slip1: [введена]}
    remark: >-
      Работает при отключённом секционном выключателе.
    rows:
      - {key: slip1, name: Функция «Фz1», options: [введена, выведена], unconfirmed: true}
      - {key: slip1_angle1, name: "Фz1: угол максимальной чувствительности Fi мч1", symbol: φ_мч1, unit: °,
         range: [0, 359.9], step: 0.1, default: 80}
      - {key: slip1_reach1, name: "Фz1: сопротивление срабатывания Z1ср", symbol: Z_1ср, unit: Ом,
         range: [0.1, 300], step: 0.01, channel: Z, default: 4.69}
      - {key: slip1_offset1, name: "Фz1: сопротивление смещения Z1см", symbol: Z_1см, unit: Ом, range: [-80, 300],
         step: 0.01, channel: Z, default: 3.59}
      - {key: slip1_reset1, name: "Фz1: коэффициент возврата К воз1", symbol: k_в, range: [1, 1.5], step: 0.01,
         default: 1.05}
      - {key: slip1_angle2, name: "Фz1: угол максимальной чувствительности Fi мч2", symbol: φ_мч2, unit: °,
         range: [0, 359.9], step: 0.1, default: 270}
      - {key: slip1_reach2, name: "Фz1: сопротивление срабатывания Z2ср", symbol: Z_2ср, unit: Ом,
         range: [0.1, 300], step: 0.01, channel: Z, default: 38.21}
      - {key: slip1_offset2, name: "Фz1: сопротивление смещения Z2см", symbol: Z_2см, unit: Ом, range: [-80, 300],
         step: 0.01, channel: Z, default: 1.69}
      - {key: slip1_reset2, name: "Фz1: коэффициент возврата К воз2", symbol: k_в, range: [1, 1.5], step: 0.01,
         default: 1.05}
      - {key: slip1_phase, name: "Фz1: уставка фазочувствительного органа W_Fi", symbol: φ_W, unit: °,
         range: [0, 359.9], step: 0.1, default: 180}
      - {key: slip1_t1, name: "Фz1: выдержка времени 1-й ступени T1", unit: с, range: [0.01, 0.02], step: 0.001,
         default: 0.02}
      - {key: slip1_t2, name: "Фz1: выдержка времени 2-й ступени T2", unit: с, range: [0.01, 0.02], step: 0.001,
         default: 0.02}
      - {key: slip1_return, name: "Фz1: выдержка времени на возврат Tвоз", symbol: T_воз.Фz1, unit: с,
         range: [0.5, 5], step: 0.1, default: 0.5}
      - {key: slip1_count1, name: "Фz1: счётчик циклов N Сч 1 ст", symbol: N_сч1, range: [1, 5], step: 1,
         default: 1}
      - {key: slip1_count2, name: "Фz1: счётчик циклов N Сч 2 ст", symbol: N_сч2, range: [1, 5], step: 1,
         default: 5}
      - {key: slip1_count3, name: "Фz1: счётчик циклов N Сч 3 ст", symbol: N_сч3, range: [1, 8], step: 1,
         default: 8}
      - {key: slip1_hold, name: Фz1_1ст — возврат, symbol: t_Фz1.1ст, unit: с, range: [0, 9999], step: 0.001,
         default: 0, recommended: [0, 9999]}
  - title: Защита от асинхронного режима Фz2
    table: "63, 64"
    used_when: {slip2: [введена]}
    remark: >-
      Работает при включённом секционном выключателе.
    rows:
      - {key: slip2, name: Функция «Фz2», options: [введена, выведена], unconfirmed: true}
      - {key: slip2_angle1, name: "Фz2: угол максимальной чувствительности Fi мч1", symbol: φ_мч1, unit: °,
         range: [0, 359.9], step: 0.1, default: 80}
      - {key: slip2_reach1, name: "Фz2: сопротивление срабатывания Z1ср", symbol: Z_1ср, unit: Ом,
         range: [0.1, 300], step: 0.01, channel: Z, default: 4.69}
      - {key: slip2_offset1, name: "Фz2: сопротивление смещения Z1см", symbol: Z_1см, unit: Ом, range: [-80, 300],
         step: 0.01, channel: Z, default: 3.59}
      - {key: slip2_reset1, name: "Фz2: коэффициент возврата К воз1", symbol: k_в, range: [1, 1.5], step: 0.01,
         default: 1.05}
      - {key: slip2_angle2, name: "Фz2: угол максимальной чувствительности Fi мч2", symbol: φ_мч2, unit: °,
         range: [0, 359.9], step: 0.1, default: 270}
      - {key: slip2_reach2, name: "Фz2: сопротивление срабатывания Z2ср", symbol: Z_2ср, unit: Ом,
         range: [0.1, 300], step: 0.01, channel: Z, default: 38.21}
      - {key: slip2_offset2, name: "Фz2: сопротивление смещения Z2см", symbol: Z_2см, unit: Ом, range: [-80, 300],
         step: 0.01, channel: Z, default: 1.69}
      - {key: slip2_reset2, name: "Фz2: коэффициент возврата К воз2", symbol: k_в, range: [1, 1.5], step: 0.01,
         default: 1.05}
      - {key: slip2_phase, name: "Фz2: уставка фазочувствительного органа W_Fi", symbol: φ_W, unit: °,
         range: [0, 359.9], step: 0.1, default: 180}
      - {key: slip2_t1, name: "Фz2: выдержка времени 1-й ступени T1", unit: с, range: [0.01, 0.02], step: 0.001,
         default: 0.02}
      - {key: slip2_t2, name: "Фz2: выдержка времени 2-й ступени T2", unit: с, range: [0.01, 0.02], step: 0.001,
         default: 0.02}
      - {key: slip2_return, name: "Фz2: выдержка времени на возврат Tвоз", symbol: T_воз.Фz2, unit: с,
         range: [0.5, 5], step: 0.1, default: 0.5}
      - {key: slip2_count1, name: "Фz2: счётчик циклов N Сч 1 ст", symbol: N_сч1, range: [1, 5], step: 1,
         default: 1}
      - {key: slip2_count2, name: "Фz2: счётчик циклов N Сч 2 ст", symbol: N_сч2, range: [1, 5], step: 1,
         default: 5}
      - {key: slip2_count3, name: "Фz2: счётчик циклов N Сч 3 ст", symbol: N_сч3, range: [1, 8], step: 1,
         default: 8}
      - {key: slip2_hold, name: Фz2_1ст — возврат, symbol: t_Фz2.1ст, unit: с, range: [0, 9999], step: 0.001,
         default: 0, recommended: [0, 9999]}
  - title: "Фz: общие выдержки времени"
    table: 64
    rows:
      - {key: slip_current_hold, name: I1_t — возврат от токового органа, symbol: t_I1.t, unit: с,
         range: [0, 9999], step: 0.001, default: 1, recommended: [0.2, 100]}
      - {key: slip_underexcitation, name: Недовозб_t — сигнал о недовозбуждении, symbol: t_Недовозб.t, unit: с,
         range: [0, 9999], step: 0.001, default: 1, recommended: [0, 20]}
  - title: Защита от симметричных перегрузок (I1)
    table: 66
    used_when: {stator: [введена]}
    remark: >-
      Таблица 66 РЭ озаглавлена «Iр», но относится к I1. Выдержки времени названы по рисунку 58.
    rows:
      - {key: stator, name: Функция «I1», options: [введена, выведена], unconfirmed: true}
      - {key: stator_alarm, name: "I1: ток сигнального органа Iсигн", symbol: I_сигн, unit: о.е., range: [1, 2],
         step: 0.01}
      - {key: stator_alarm_reset, name: "I1: коэффициент возврата сигнального органа", symbol: k_в,
         range: [0.5, 1], step: 0.01}
      - {key: stator_alarm_time, name: I1_Сигн — сигнализация, symbol: t_I1.Сигн, unit: с, range: [0, 9999],
         step: 0.001, unconfirmed: true}
      - {key: stator_trip, name: "Функция «I1, отключающие органы»", options: [введена, выведена],
         unconfirmed: true}
      - {key: stator_start, name: "I1: ток пускового органа Iпуск", symbol: I_пуск, unit: о.е., range: [1, 2],
         step: 0.01, used_when: {stator_trip: [введена]}}
      - {key: stator_start_reset, name: "I1: коэффициент возврата пускового органа", symbol: k_в, range: [0.5, 1],
         step: 0.01, used_when: {stator_trip: [введена]}}
      - {key: stator_high_set, name: "I1: ток органа отсечки Iотс", symbol: I_отс, unit: о.е., range: [1, 3],
         step: 0.01, used_when: {stator_trip: [введена]}}
      - {key: stator_high_set_reset, name: "I1: коэффициент возврата органа отсечки", symbol: k_в, range: [0.5, 1],
         step: 0.01, used_when: {stator_trip: [введена]}}
      - {key: stator_least, name: "I1: минимальное время срабатывания Tмин", symbol: T_мин, unit: с,
         range: [1, 200], step: 0.1, used_when: {stator_trip: [введена]}}
      - {key: stator_longest, name: "I1: максимальное время срабатывания Tмакс", symbol: T_макс, unit: с,
         range: [200, 4000], step: 1, used_when: {stator_trip: [введена]}}
      - {key: stator_cooling, name: "I1: время охлаждения Tохл", unit: с, range: [10, 2000], step: 1,
         used_when: {stator_trip: [введена]},
         remark: По данным завода-изготовителя генератора. В п. 1.5.25.5 верхний предел — 999 с.}
      - {key: stator_t1, name: I1_Откл_t1 — отключение, symbol: t_I1.Откл.t1, unit: с, range: [0, 9999],
         step: 0.001, unconfirmed: true, used_when: {stator_trip: [введена]}}
      - {key: stator_t2, name: I1_Откл_t2 — отключение, symbol: t_I1.Откл.t2, unit: с, range: [0, 9999],
         step: 0.001, unconfirmed: true, used_when: {stator_trip: [введена]}}
  - title: "I1: интегральная характеристика"
    table: 66
    used_when: {stator_trip: [введена]}
    rows:
      - {key: stator_points, name: "I1: количество точек характеристики", options: [3, 4, 5, 6, 7, 8, 9]}
      - {key: stator_current_1, name: "I1: точка 1, ток", symbol: I_1, unit: о.е., range: [0.1, 3], step: 0.1,
         used_when: {stator_points: [3, 4, 5, 6, 7, 8, 9]}}
      - {key: stator_time_1, name: "I1: точка 1, время", symbol: t_1, unit: с, range: [0.1, 4000], step: 0.001,
         used_when: {stator_points: [3, 4, 5, 6, 7, 8, 9]}}
      - {key: stator_current_2, name: "I1: точка 2, ток", symbol: I_2, unit: о.е., range: [0.1, 3], step: 0.1,
         used_when: {stator_points: [3, 4, 5, 6, 7, 8, 9]}}
      - {key: stator_time_2, name: "I1: точка 2, время", symbol: t_2, unit: с, range: [0.1, 4000], step: 0.001,
         used_when: {stator_points: [3, 4, 5, 6, 7, 8, 9]}}
      - {key: stator_current_3, name: "I1: точка 3, ток", symbol: I_3, unit: о.е., range: [0.1, 3], step: 0.1,
         used_when: {stator_points: [3, 4, 5, 6, 7, 8, 9]}}
      - {key: stator_time_3, name: "I1: точка 3, время", symbol: t_3, unit: с, range: [0.1, 4000], step: 0.001,
         used_when: {stator_points: [3, 4, 5, 6, 7, 8, 9]}}
      - {key: stator_current_4, name: "I1: точка 4, ток", symbol: I_4, unit: о.е., range: [0.1, 3], step: 0.1,
         used_when: {stator_points: [4, 5, 6, 7, 8, 9]}}
      - {key: stator_time_4, name: "I1: точка 4, время", symbol: t_4, unit: с, range: [0.1, 4000], step: 0.001,
         used_when: {stator_points: [4, 5, 6, 7, 8, 9]}}
      - {key: stator_current_5, name: "I1: точка 5, ток", symbol: I_5, unit: о.е., range: [0.1, 3], step: 0.1,
         used_when: {stator_points: [5, 6, 7, 8, 9]}}
      - {key: stator_time_5, name: "I1: точка 5, время", symbol: t_5, unit: с, range: [0.1, 4000], step: 0.001,
         used_when: {stator_points: [5, 6, 7, 8, 9]}}
      - {key: stator_current_6, name: "I1: точка 6, ток", symbol: I_6, unit: о.е., range: [0.1, 3], step: 0.1,
         used_when: {stator_points: [6, 7, 8, 9]}}
      - {key: stator_time_6, name: "I1: точка 6, время", symbol: t_6, unit: с, range: [0.1, 4000], step: 0.001,
         used_when: {stator_points: [6, 7, 8, 9]}}
      - {key: stator_current_7, name: "I1: точка 7, ток", symbol: I_7, unit: о.е., range: [0.1, 3], step: 0.1,
         used_when: {stator_points: [7, 8, 9]}}
      - {key: stator_time_7, name: "I1: точка 7, время", symbol: t_7, unit: с, range: [0.1, 4000], step: 0.001,
         used_when: {stator_points: [7, 8, 9]}}
      - {key: stator_current_8, name: "I1: точка 8, ток", symbol: I_8, unit: о.е., range: [0.1, 3], step: 0.1,
         used_when: {stator_points: [8, 9]}}
      - {key: stator_time_8, name: "I1: точка 8, время", symbol: t_8, unit: с, range: [0.1, 4000], step: 0.001,
         used_when: {stator_points: [8, 9]}}
      - {key: stator_current_9, name: "I1: точка 9, ток", symbol: I_9, unit: о.е., range: [0.1, 3], step: 0.1,
         used_when: {stator_points: [9]}}
      - {key: stator_time_9, name: "I1: точка 9, время", symbol: t_9, unit: с, range: [0.1, 4000], step: 0.001,
         used_when: {stator_points: [9]}}
  - title: Защита ротора от перегрузок (Iр)
    table: "68, 69"
    used_when: {rotor: [введена]}
    rows:
      - {key: rotor, name: Функция «Iр», options: [введена, выведена], unconfirmed: true}
      - {key: rotor_alarm, name: "Iр: ток сигнального органа Iсигн", symbol: I_сигн, unit: о.е., range: [1, 2],
         step: 0.01}
      - {key: rotor_alarm_reset, name: "Iр: коэффициент возврата сигнального органа", symbol: k_в, range: [0.5, 1],
         step: 0.01}
      - {key: rotor_alarm_time, name: Iр_Сигн — сигнализация, symbol: t_Iр.Сигн, unit: с, range: [0, 9999],
         step: 0.001, default: 0.5, recommended: [0.2, 100]}
      - {key: rotor_trip, name: "Функция «Iр, отключающие органы»", options: [введена, выведена],
         unconfirmed: true}
      - {key: rotor_start, name: "Iр: ток пускового органа Iпуск", symbol: I_пуск, unit: о.е., range: [1, 2],
         step: 0.01, used_when: {rotor_trip: [введена]}}
      - {key: rotor_start_reset, name: "Iр: коэффициент возврата пускового органа", symbol: k_в, range: [0.5, 1],
         step: 0.01, used_when: {rotor_trip: [введена]}}
      - {key: rotor_high_set, name: "Iр: ток органа отсечки Iотс", symbol: I_отс, unit: о.е., range: [1, 3],
         step: 0.01, used_when: {rotor_trip: [введена]}}
      - {key: rotor_high_set_reset, name: "Iр: коэффициент возврата органа отсечки", symbol: k_в, range: [0.5, 1],
         step: 0.01, used_when: {rotor_trip: [введена]}}
      - {key: rotor_least, name: "Iр: минимальное время срабатывания Tмин", symbol: T_мин, unit: с,
         range: [1, 200], step: 0.1, used_when: {rotor_trip: [введена]}}
      - {key: rotor_longest, name: "Iр: максимальное время срабатывания Tмакс", symbol: T_макс, unit: с,
         range: [200, 4000], step: 1, used_when: {rotor_trip: [введена]}}
      - {key: rotor_cooling, name: "Iр: время охлаждения Tохл", unit: с, range: [10, 3000], step: 1,
         used_when: {rotor_trip: [введена]}, remark: По данным завода-изготовителя генератора.}
      - {key: rotor_t1, name: Iр_Откл_t1 — отключение, symbol: t_Iр.Откл.t1, unit: с, range: [0, 9999],
         step: 0.001, default: 0.5, recommended: [0.2, 100], used_when: {rotor_trip: [введена]}}
      - {key: rotor_t2, name: Iр_Откл_t2 — отключение, symbol: t_Iр.Откл.t2, unit: с, range: [0, 9999],
         step: 0.001, default: 1, recommended: [0.2, 100], used_when: {rotor_trip: [введена]}}
  - title: "Iр: интегральная характеристика"
    table: п. 1.5.27
    used_when: {rotor_trip: [введена]}
    remark: >-
      Диапазоны точек приняты по таблице 66 РЭ.
    rows:
      - {key: rotor_points, name: "Iр: количество точек характеристики", options: [3, 4, 5, 6, 7, 8, 9]}
      - {key: rotor_current_1, name: "Iр: точка 1, ток", symbol: I_1, unit: о.е., range: [0.1, 3], step: 0.1,
         used_when: {rotor_points: [3, 4, 5, 6, 7, 8, 9]}, unconfirmed: true}
      - {key: rotor_time_1, name: "Iр: точка 1, время", symbol: t_1, unit: с, range: [0.1, 4000], step: 0.001,
         used_when: {rotor_points: [3, 4, 5, 6, 7, 8, 9]}, unconfirmed: true}
      - {key: rotor_current_2, name: "Iр: точка 2, ток", symbol: I_2, unit: о.е., range: [0.1, 3], step: 0.1,
         used_when: {rotor_points: [3, 4, 5, 6, 7, 8, 9]}, unconfirmed: true}
      - {key: rotor_time_2, name: "Iр: точка 2, время", symbol: t_2, unit: с, range: [0.1, 4000], step: 0.001,
         used_when: {rotor_points: [3, 4, 5, 6, 7, 8, 9]}, unconfirmed: true}
      - {key: rotor_current_3, name: "Iр: точка 3, ток", symbol: I_3, unit: о.е., range: [0.1, 3], step: 0.1,
         used_when: {rotor_points: [3, 4, 5, 6, 7, 8, 9]}, unconfirmed: true}
      - {key: rotor_time_3, name: "Iр: точка 3, время", symbol: t_3, unit: с, range: [0.1, 4000], step: 0.001,
         used_when: {rotor_points: [3, 4, 5, 6, 7, 8, 9]}, unconfirmed: true}
      - {key: rotor_current_4, name: "Iр: точка 4, ток", symbol: I_4, unit: о.е., range: [0.1, 3], step: 0.1,
         used_when: {rotor_points: [4, 5, 6, 7, 8, 9]}, unconfirmed: true}
      - {key: rotor_time_4, name: "Iр: точка 4, время", symbol: t_4, unit: с, range: [0.1, 4000], step: 0.001,
         used_when: {rotor_points: [4, 5, 6, 7, 8, 9]}, unconfirmed: true}
      - {key: rotor_current_5, name: "Iр: точка 5, ток", symbol: I_5, unit: о.е., range: [0.1, 3], step: 0.1,
         used_when: {rotor_points: [5, 6, 7, 8, 9]}, unconfirmed: true}
      - {key: rotor_time_5, name: "Iр: точка 5, время", symbol: t_5, unit: с, range: [0.1, 4000], step: 0.001,
         used_when: {rotor_points: [5, 6, 7, 8, 9]}, unconfirmed: true}
      - {key: rotor_current_6, name: "Iр: точка 6, ток", symbol: I_6, unit: о.е., range: [0.1, 3], step: 0.1,
         used_when: {rotor_points: [6, 7, 8, 9]}, unconfirmed: true}
      - {key: rotor_time_6, name: "Iр: точка 6, время", symbol: t_6, unit: с, range: [0.1, 4000], step: 0.001,
         used_when: {rotor_points: [6, 7, 8, 9]}, unconfirmed: true}
      - {key: rotor_current_7, name: "Iр: точка 7, ток", symbol: I_7, unit: о.е., range: [0.1, 3], step: 0.1,
         used_when: {rotor_points: [7, 8, 9]}, unconfirmed: true}
      - {key: rotor_time_7, name: "Iр: точка 7, время", symbol: t_7, unit: с, range: [0.1, 4000], step: 0.001,
         used_when: {rotor_points: [7, 8, 9]}, unconfirmed: true}
      - {key: rotor_current_8, name: "Iр: точка 8, ток", symbol: I_8, unit: о.е., range: [0.1, 3], step: 0.1,
         used_when: {rotor_points: [8, 9]}, unconfirmed: true}
      - {key: rotor_time_8, name: "Iр: точка 8, время", symbol: t_8, unit: с, range: [0.1, 4000], step: 0.001,
         used_when: {rotor_points: [8, 9]}, unconfirmed: true}
      - {key: rotor_current_9, name: "Iр: точка 9, ток", symbol: I_9, unit: о.е., range: [0.1, 3], step: 0.1,
         used_when: {rotor_points: [9]}, unconfirmed: true}
      - {key: rotor_time_9, name: "Iр: точка 9, время", symbol: t_9, unit: с, range: [0.1, 4000], step: 0.001,
         used_when: {rotor_points: [9]}, unconfirmed: true}
  - title: "Iр: преобразователь тока ротора"
    table: "66, 69"
    used_when: {rotor: [введена]}
    remark: >-
      Задаётся по характеристикам холостого хода и КЗ генератора. Число коэффициентов аппроксимации в РЭ не
      указано.
    rows:
      - {key: rotor_xd, name: "Iр: синхронное сопротивление Xd", symbol: x_d.ПТР, unit: о.е., range: [1.7, 3],
         step: 0.1, unconfirmed: true, optional: true, remark: "П. 1.5.27 РЭ даёт диапазон и шаг, но не имя уставки."}
      - {key: rotor_xd_transient, name: "Iр: переходное сопротивление X′d", symbol: x′_d.ПТР, unit: о.е.,
         range: [0.15, 0.5], step: 0.01, unconfirmed: true, optional: true}
      - {key: rotor_potier, name: "Iр: сопротивление Потье Xp", symbol: X_p, unit: о.е., range: [0, 0.5], step: 0.1}
      - {key: rotor_linear_end, name: "Iр: конечная точка линейной характеристики", unit: В, range: [0.1, 1.5],
         step: 0.1, remark: Единица — как в таблице 66 РЭ; по диапазону это о.е.}
      - {key: rotor_linear_slope, name: "Iр: коэффициент наклона линейной части", symbol: k_лин, range: [0.1, 1],
         step: 0.1}
      - {key: rotor_curvature, name: "Iр: коэффициент аппроксимации нелинейной части", range: [0.0001, 0.5],
         step: 0.001}
      - {key: rotor_short_circuit_slope, name: "Iр: коэффициент наклона характеристики КЗ при Xp = 0", symbol: k_КЗ,
         range: [0.0001, 0.6], step: 0.001}
  - title: Токовая защита обратной последовательности (I2>>)
    table: 67
    used_when: {negative: [введена]}
    remark: >-
      Токи пересчитаны через ТТ нулевых выводов: сверьте группу ТТ с функциональной схемой.
    rows:
      - {key: negative, name: Функция «I2>>», options: [введена, выведена], unconfirmed: true}
      - {key: negative_pickup, name: "I2>>: ток срабатывания", symbol: I_2ср, unit: А, channel: In,
         unconfirmed: true}
      - {key: negative_time, name: I2>>_Сраб — срабатывание, symbol: t_I2>>.Сраб, unit: с, range: [0, 9999],
         step: 0.001, default: 0.5, recommended: [0.2, 100]}
  - title: Защита обратной мощности (Pобр)
    table: 70
    used_when: {reverse: [введена]}
    rows:
      - {key: reverse, name: Функция «Pобр», options: [введена, выведена], unconfirmed: true}
      - {key: reverse_pickup, name: "Pобр: мощность срабатывания", symbol: P_обр, unit: о.е., range: [0.01, 1],
         remark: В долях Pн; за Pн принята номинальная активная мощность генератора.}
      - {key: reverse_angle, name: "Pобр: характеристический угол", unit: °, unconfirmed: true,
         remark: "Диапазона и начала отсчёта в РЭ нет: задаётся по терминалу."}
      - {key: reverse_time, name: Pобр_Сраб — срабатывание, symbol: t_Pобр.Сраб, unit: с, range: [0, 9999],
         step: 0.001, default: 4, recommended: [0.2, 100]}
  - title: Защита от изменения частоты (F)
    table: 71
    rows:
      - {key: low_frequency1, name: Функция «F_F<_1ст», options: [введена, выведена], unconfirmed: true}
      - {key: low_frequency1_pickup, name: "F_F<_1ст: частота срабатывания", symbol: f_1ст, unit: Гц,
         unconfirmed: true, used_when: {low_frequency1: [введена]}}
      - {key: low_frequency1_time, name: F_F<_Сраб_1ст — срабатывание, symbol: t_F.F<.Сраб.1ст, unit: с,
         range: [0, 9999], step: 0.001, default: 1, recommended: [0.2, 100],
         used_when: {low_frequency1: [введена]}}
      - {key: low_frequency2, name: Функция «F_F<_2ст», options: [введена, выведена], unconfirmed: true}
      - {key: low_frequency2_pickup, name: "F_F<_2ст: частота срабатывания", symbol: f_2ст, unit: Гц,
         unconfirmed: true, used_when: {low_frequency2: [введена]}}
      - {key: low_frequency2_time, name: F_F<_Сраб_2ст — срабатывание, symbol: t_F.F<.Сраб.2ст, unit: с,
         range: [0, 9999], step: 0.001, default: 0.5, recommended: [0.2, 100],
         used_when: {low_frequency2: [введена]}}
      - {key: high_frequency1, name: Функция «F_F>_1ст», options: [введена, выведена], unconfirmed: true}
      - {key: high_frequency1_pickup, name: "F_F>_1ст: частота срабатывания", symbol: f_1ст, unit: Гц,
         unconfirmed: true, used_when: {high_frequency1: [введена]}}
      - {key: high_frequency1_time, name: F_F>_Сраб_1ст — срабатывание, symbol: t_F.F>.Сраб.1ст, unit: с,
         range: [0, 9999], step: 0.001, default: 1, recommended: [0.2, 100],
         used_when: {high_frequency1: [введена]}}
      - {key: high_frequency2, name: Функция «F_F>_2ст», options: [введена, выведена], unconfirmed: true}
      - {key: high_frequency2_pickup, name: "F_F>_2ст: частота срабатывания", symbol: f_2ст, unit: Гц,
         unconfirmed: true, used_when: {high_frequency2: [введена]}}
      - {key: high_frequency2_time, name: F_F>_Сраб_2ст — срабатывание, symbol: t_F.F>.Сраб.2ст, unit: с,
         range: [0, 9999], step: 0.001, default: 0.5, recommended: [0.2, 100],
         used_when: {high_frequency2: [введена]}}
  - title: Ресурс выключателя
    table: п. 1.5.30
    used_when: {wear: [введена]}
    remark: >-
      Времена прохождения сигналов измеряют при наладке.
    rows:
      - {key: wear, name: Функция «Ресурс выключателя», options: [введена, выведена], unconfirmed: true}
      - {key: wear_initial, name: Начальный коммутационный ресурс Rнач, symbol: R_нач, unit: "%"}
      - {key: wear_stage1, name: "Остаточный ресурс: ступень 1", symbol: R_ст1, unit: "%", default: 75}
      - {key: wear_stage2, name: "Остаточный ресурс: ступень 2", symbol: R_ст2, unit: "%", default: 50}
      - {key: wear_stage3, name: "Остаточный ресурс: ступень 3", symbol: R_ст3, unit: "%", default: 25}
      - {key: wear_stage4, name: "Остаточный ресурс: ступень 4", symbol: R_ст4, unit: "%", default: 0}
      - {key: wear_closed_ms, name: "Время сигнала: Положение выключателя «Включен»", unit: мс, step: 1}
      - {key: wear_open_ms, name: "Время сигнала: Положение выключателя «Выключен»", unit: мс, step: 1}
      - {key: wear_close_command_ms, name: "Время сигнала: Команда включения выключателя", unit: мс, step: 1}
      - {key: wear_trip_command_ms, name: "Время сигнала: Команда отключения выключателя", unit: мс, step: 1}
  - title: "Ресурс: уставки при отключении выключателя"
    table: 72
    used_when: {wear: [введена]}
    rows:
      - {key: opening_points, name: "Отключение: количество точек", options: [1, 2, 3, 4, 5, 6], unconfirmed: true}
      - {key: opening_1_current, name: "Отключение, точка 1: ток", unit: кА, step: 0.001,
         used_when: {opening_points: [1, 2, 3, 4, 5, 6]}}
      - {key: opening_1_allowed, name: "Отключение, точка 1: допустимое количество", symbol: N_1, step: 1,
         used_when: {opening_points: [1, 2, 3, 4, 5, 6]}}
      - {key: opening_1_initial_a, name: "Отключение, точка 1: начальное количество, фаза A", step: 1,
         used_when: {opening_points: [1, 2, 3, 4, 5, 6]}}
      - {key: opening_1_initial_b, name: "Отключение, точка 1: начальное количество, фаза B", step: 1,
         used_when: {opening_points: [1, 2, 3, 4, 5, 6]}}
      - {key: opening_1_initial_c, name: "Отключение, точка 1: начальное количество, фаза C", step: 1,
         used_when: {opening_points: [1, 2, 3, 4, 5, 6]}}
      - {key: opening_2_current, name: "Отключение, точка 2: ток", unit: кА, step: 0.001,
         used_when: {opening_points: [2, 3, 4, 5, 6]}}
      - {key: opening_2_allowed, name: "Отключение, точка 2: допустимое количество", symbol: N_2, step: 1,
         used_when: {opening_points: [2, 3, 4, 5, 6]}}
      - {key: opening_2_initial_a, name: "Отключение, точка 2: начальное количество, фаза A", step: 1,
         used_when: {opening_points: [2, 3, 4, 5, 6]}}
      - {key: opening_2_initial_b, name: "Отключение, точка 2: начальное количество, фаза B", step: 1,
         used_when: {opening_points: [2, 3, 4, 5, 6]}}
      - {key: opening_2_initial_c, name: "Отключение, точка 2: начальное количество, фаза C", step: 1,
         used_when: {opening_points: [2, 3, 4, 5, 6]}}
      - {key: opening_3_current, name: "Отключение, точка 3: ток", unit: кА, step: 0.001,
         used_when: {opening_points: [3, 4, 5, 6]}}
      - {key: opening_3_allowed, name: "Отключение, точка 3: допустимое количество", symbol: N_3, step: 1,
         used_when: {opening_points: [3, 4, 5, 6]}}
      - {key: opening_3_initial_a, name: "Отключение, точка 3: начальное количество, фаза A", step: 1,
         used_when: {opening_points: [3, 4, 5, 6]}}
      - {key: opening_3_initial_b, name: "Отключение, точка 3: начальное количество, фаза B", step: 1,
         used_when: {opening_points: [3, 4, 5, 6]}}
      - {key: opening_3_initial_c, name: "Отключение, точка 3: начальное количество, фаза C", step: 1,
         used_when: {opening_points: [3, 4, 5, 6]}}
      - {key: opening_4_current, name: "Отключение, точка 4: ток", unit: кА, step: 0.001,
         used_when: {opening_points: [4, 5, 6]}}
      - {key: opening_4_allowed, name: "Отключение, точка 4: допустимое количество", symbol: N_4, step: 1,
         used_when: {opening_points: [4, 5, 6]}}
      - {key: opening_4_initial_a, name: "Отключение, точка 4: начальное количество, фаза A", step: 1,
         used_when: {opening_points: [4, 5, 6]}}
      - {key: opening_4_initial_b, name: "Отключение, точка 4: начальное количество, фаза B", step: 1,
         used_when: {opening_points: [4, 5, 6]}}
      - {key: opening_4_initial_c, name: "Отключение, точка 4: начальное количество, фаза C", step: 1,
         used_when: {opening_points: [4, 5, 6]}}
      - {key: opening_5_current, name: "Отключение, точка 5: ток", unit: кА, step: 0.001,
         used_when: {opening_points: [5, 6]}}
      - {key: opening_5_allowed, name: "Отключение, точка 5: допустимое количество", symbol: N_5, step: 1,
         used_when: {opening_points: [5, 6]}}
      - {key: opening_5_initial_a, name: "Отключение, точка 5: начальное количество, фаза A", step: 1,
         used_when: {opening_points: [5, 6]}}
      - {key: opening_5_initial_b, name: "Отключение, точка 5: начальное количество, фаза B", step: 1,
         used_when: {opening_points: [5, 6]}}
      - {key: opening_5_initial_c, name: "Отключение, точка 5: начальное количество, фаза C", step: 1,
         used_when: {opening_points: [5, 6]}}
      - {key: opening_6_current, name: "Отключение, точка 6: ток", unit: кА, step: 0.001,
         used_when: {opening_points: [6]}}
      - {key: opening_6_allowed, name: "Отключение, точка 6: допустимое количество", symbol: N_6, step: 1,
         used_when: {opening_points: [6]}}
      - {key: opening_6_initial_a, name: "Отключение, точка 6: начальное количество, фаза A", step: 1,
         used_when: {opening_points: [6]}}
      - {key: opening_6_initial_b, name: "Отключение, точка 6: начальное количество, фаза B", step: 1,
         used_when: {opening_points: [6]}}
      - {key: opening_6_initial_c, name: "Отключение, точка 6: начальное количество, фаза C", step: 1,
         used_when: {opening_points: [6]}}
  - title: "Ресурс: уставки при включении выключателя"
    table: 73
    used_when: {wear: [введена]}
    rows:
      - {key: closing_points, name: "Включение: количество точек", options: [1, 2, 3, 4, 5, 6], unconfirmed: true}
      - {key: closing_1_current, name: "Включение, точка 1: ток", unit: кА, step: 0.001,
         used_when: {closing_points: [1, 2, 3, 4, 5, 6]}}
      - {key: closing_1_allowed, name: "Включение, точка 1: допустимое количество", symbol: N_1, step: 1,
         used_when: {closing_points: [1, 2, 3, 4, 5, 6]}}
      - {key: closing_1_initial_a, name: "Включение, точка 1: начальное количество, фаза A", step: 1,
         used_when: {closing_points: [1, 2, 3, 4, 5, 6]}}
      - {key: closing_1_initial_b, name: "Включение, точка 1: начальное количество, фаза B", step: 1,
         used_when: {closing_points: [1, 2, 3, 4, 5, 6]}}
      - {key: closing_1_initial_c, name: "Включение, точка 1: начальное количество, фаза C", step: 1,
         used_when: {closing_points: [1, 2, 3, 4, 5, 6]}}
      - {key: closing_2_current, name: "Включение, точка 2: ток", unit: кА, step: 0.001,
         used_when: {closing_points: [2, 3, 4, 5, 6]}}
      - {key: closing_2_allowed, name: "Включение, точка 2: допустимое количество", symbol: N_2, step: 1,
         used_when: {closing_points: [2, 3, 4, 5, 6]}}
      - {key: closing_2_initial_a, name: "Включение, точка 2: начальное количество, фаза A", step: 1,
         used_when: {closing_points: [2, 3, 4, 5, 6]}}
      - {key: closing_2_initial_b, name: "Включение, точка 2: начальное количество, фаза B", step: 1,
         used_when: {closing_points: [2, 3, 4, 5, 6]}}
      - {key: closing_2_initial_c, name: "Включение, точка 2: начальное количество, фаза C", step: 1,
         used_when: {closing_points: [2, 3, 4, 5, 6]}}
      - {key: closing_3_current, name: "Включение, точка 3: ток", unit: кА, step: 0.001,
         used_when: {closing_points: [3, 4, 5, 6]}}
      - {key: closing_3_allowed, name: "Включение, точка 3: допустимое количество", symbol: N_3, step: 1,
         used_when: {closing_points: [3, 4, 5, 6]}}
      - {key: closing_3_initial_a, name: "Включение, точка 3: начальное количество, фаза A", step: 1,
         used_when: {closing_points: [3, 4, 5, 6]}}
      - {key: closing_3_initial_b, name: "Включение, точка 3: начальное количество, фаза B", step: 1,
         used_when: {closing_points: [3, 4, 5, 6]}}
      - {key: closing_3_initial_c, name: "Включение, точка 3: начальное количество, фаза C", step: 1,
         used_when: {closing_points: [3, 4, 5, 6]}}
      - {key: closing_4_current, name: "Включение, точка 4: ток", unit: кА, step: 0.001,
         used_when: {closing_points: [4, 5, 6]}}
      - {key: closing_4_allowed, name: "Включение, точка 4: допустимое количество", symbol: N_4, step: 1,
         used_when: {closing_points: [4, 5, 6]}}
      - {key: closing_4_initial_a, name: "Включение, точка 4: начальное количество, фаза A", step: 1,
         used_when: {closing_points: [4, 5, 6]}}
      - {key: closing_4_initial_b, name: "Включение, точка 4: начальное количество, фаза B", step: 1,
         used_when: {closing_points: [4, 5, 6]}}
      - {key: closing_4_initial_c, name: "Включение, точка 4: начальное количество, фаза C", step: 1,
         used_when: {closing_points: [4, 5, 6]}}
      - {key: closing_5_current, name: "Включение, точка 5: ток", unit: кА, step: 0.001,
         used_when: {closing_points: [5, 6]}}
      - {key: closing_5_allowed, name: "Включение, точка 5: допустимое количество", symbol: N_5, step: 1,
         used_when: {closing_points: [5, 6]}}
      - {key: closing_5_initial_a, name: "Включение, точка 5: начальное количество, фаза A", step: 1,
         used_when: {closing_points: [5, 6]}}
      - {key: closing_5_initial_b, name: "Включение, точка 5: начальное количество, фаза B", step: 1,
         used_when: {closing_points: [5, 6]}}
      - {key: closing_5_initial_c, name: "Включение, точка 5: начальное количество, фаза C", step: 1,
         used_when: {closing_points: [5, 6]}}
      - {key: closing_6_current, name: "Включение, точка 6: ток", unit: кА, step: 0.001,
         used_when: {closing_points: [6]}}
      - {key: closing_6_allowed, name: "Включение, точка 6: допустимое количество", symbol: N_6, step: 1,
         used_when: {closing_points: [6]}}
      - {key: closing_6_initial_a, name: "Включение, точка 6: начальное количество, фаза A", step: 1,
         used_when: {closing_points: [6]}}
      - {key: closing_6_initial_b, name: "Включение, точка 6: начальное количество, фаза B", step: 1,
         used_when: {closing_points: [6]}}
      - {key: closing_6_initial_c, name: "Включение, точка 6: начальное количество, фаза C", step: 1,
         used_when: {closing_points: [6]}}
  - title: Матрица отключений
    table: п. 1.5.31
    remark: >-
      Отметки — типовое предложение, а не заводские значения; сверьте матрицу с функциональной схемой проекта.
      Текст РЭ не подтверждает столбцы «Отключение СВ», «Разгрузка», «Аварийная сигнализация» и имена сигналов
      со звёздочкой.
    rows:
      - {key: act_diff, name: Id_Откл, multiple: true,
         options: &outputs [Отключить, Пуск УРОВ, Блокировка включения, Гашение поля, Останов турбины,
           Отключение СВ, Разгрузка, Реле «Пуск_УРОВ», Реле KL4 (ТНП), Аварийная сигнализация,
           Предупредительная сигнализация],
         default_option: Отключить; Пуск УРОВ; Блокировка включения; Гашение поля; Останов турбины; Аварийная сигнализация,
         used_when: {diff: [введена]}}
      - {key: act_oc1_t1, name: МТЗ-1_Сраб_t1, multiple: true, options: *outputs,
         default_option: Отключить; Пуск УРОВ; Гашение поля; Аварийная сигнализация, unconfirmed: true,
         used_when: {oc1: [введена]}}
      - {key: act_oc1_t2, name: МТЗ-1_Сраб_t2, multiple: true, options: *outputs,
         default_option: Отключить; Пуск УРОВ; Гашение поля; Аварийная сигнализация, unconfirmed: true,
         used_when: {oc1: [введена]}}
      - {key: act_oc2_t1, name: МТЗ-2_Сраб_t1, multiple: true, options: *outputs,
         default_option: Отключение СВ; Аварийная сигнализация, unconfirmed: true, used_when: {oc2: [введена]}}
      - {key: act_oc2_t2, name: МТЗ-2_Сраб_t2, multiple: true, options: *outputs,
         default_option: Отключить; Пуск УРОВ; Гашение поля; Аварийная сигнализация, unconfirmed: true,
         used_when: {oc2: [введена]}}
      - {key: act_oc3_t1, name: МТЗ-3_Сраб_t1, multiple: true, options: *outputs,
         default_option: Отключение СВ; Аварийная сигнализация, unconfirmed: true, used_when: {oc3: [введена]}}
      - {key: act_oc3_t2, name: МТЗ-3_Сраб_t2, multiple: true, options: *outputs,
         default_option: Отключить; Пуск УРОВ; Гашение поля; Аварийная сигнализация, unconfirmed: true,
         used_when: {oc3: [введена]}}
      - {key: act_acceleration, name: Ускор_МТЗ, multiple: true, options: *outputs,
         default_option: Отключить; Пуск УРОВ; Гашение поля; Аварийная сигнализация, unconfirmed: true}
      - {key: act_bus_logic, name: ЛЗШ_Сраб_t, multiple: true, options: *outputs,
         default_option: Отключить; Пуск УРОВ; Блокировка включения; Гашение поля; Аварийная сигнализация,
         used_when: {bus_logic: [введена]}}
      - {key: act_bus_logic_failure, name: ЛЗШ_Неиспр_t, multiple: true, options: *outputs,
         default_option: Предупредительная сигнализация, used_when: {bus_logic: [введена]}}
      - {key: act_spare1, name: РТ-1_Сраб_t, multiple: true, options: *outputs, default_option: нет,
         used_when: {spare1: [введена]}}
      - {key: act_spare2, name: РТ-2_Сраб_t, multiple: true, options: *outputs, default_option: нет,
         used_when: {spare2: [введена]}}
      - {key: act_vt_failure, name: Неиспр_ТН, multiple: true, options: *outputs,
         default_option: Предупредительная сигнализация}
      - {key: act_ct_failure, name: Неиспр_ТТ, multiple: true, options: *outputs,
         default_option: Предупредительная сигнализация}
      - {key: act_u0, name: 3U0_Сигн, multiple: true, options: *outputs,
         default_option: Предупредительная сигнализация, unconfirmed: true}
      - {key: act_earth_alarm, name: ЗОЗЗ_Сигн, multiple: true, options: *outputs,
         default_option: Предупредительная сигнализация, unconfirmed: true, used_when: {earth: [введена]}}
      - {key: act_earth_trip, name: ЗОЗЗ_Сраб, multiple: true, options: *outputs,
         default_option: Отключить; Пуск УРОВ; Блокировка включения; Гашение поля; Останов турбины; Аварийная сигнализация,
         used_when: {earth: [введена]}}
      - {key: act_double, name: ЗОЗЗ-2_Сраб_t, multiple: true, options: *outputs,
         default_option: Отключить; Пуск УРОВ; Блокировка включения; Гашение поля; Останов турбины; Аварийная сигнализация,
         used_when: {double: [введена]}}
      - {key: act_ferro, name: ЗФР_Сраб_t, multiple: true, options: *outputs,
         default_option: Реле KL4 (ТНП); Предупредительная сигнализация, used_when: {ferro: [введена]}}
      - {key: act_unbalance, name: ЗНР_Сраб_t, multiple: true, options: *outputs,
         default_option: Предупредительная сигнализация, used_when: {unbalance: [введена]}}
      - {key: act_under1, name: ЗМН-1_Сраб_t, multiple: true, options: *outputs,
         default_option: Предупредительная сигнализация, used_when: {under1: [введена]}}
      - {key: act_under2, name: ЗМН-2_Сраб_t, multiple: true, options: *outputs,
         default_option: Отключить; Пуск УРОВ; Гашение поля; Аварийная сигнализация,
         used_when: {under2: [введена]}}
      - {key: act_over, name: ЗПН_Сраб_t, multiple: true, options: *outputs,
         default_option: Отключить; Пуск УРОВ; Гашение поля; Останов турбины; Аварийная сигнализация,
         used_when: {over: [введена]}}
      - {key: act_failure, name: УРОВ_Пуск, multiple: true, options: *outputs,
         default_option: Блокировка включения; Гашение поля; Отключение СВ; Реле «Пуск_УРОВ»; Аварийная сигнализация,
         used_when: {failure: [введена]}}
      - {key: act_failure_own, name: УРОВ_на_себя, multiple: true, options: *outputs,
         default_option: Отключить; Аварийная сигнализация, used_when: {failure: [введена]}}
      - {key: act_failure_input, name: Неисправность_внешнего_УРОВ, multiple: true, options: *outputs,
         default_option: Предупредительная сигнализация, used_when: {failure: [введена]}}
      - {key: act_arc_t1, name: ЗДЗ_Сраб_t1, multiple: true, options: *outputs,
         default_option: Отключить; Пуск УРОВ; Блокировка включения; Гашение поля; Аварийная сигнализация,
         unconfirmed: true, used_when: {arc: [введена]}}
      - {key: act_arc_t2, name: ЗДЗ_Сраб_t2, multiple: true, options: *outputs,
         default_option: Отключение СВ; Аварийная сигнализация, unconfirmed: true, used_when: {arc: [введена]}}
      - {key: act_arc_alarm, name: ЗДЗ_Сигн, multiple: true, options: *outputs,
         default_option: Предупредительная сигнализация, unconfirmed: true, used_when: {arc: [введена]}}
      - {key: act_arc_failure, name: ЗДЗ_Неиспр, multiple: true, options: *outputs,
         default_option: Предупредительная сигнализация, unconfirmed: true, used_when: {arc: [введена]}}
      - {key: act_control_failure, name: Неиспр_ЦУ, multiple: true, options: *outputs,
         default_option: Предупредительная сигнализация}
      - {key: act_drive_failure, name: Неиспр_привода, multiple: true, options: *outputs,
         default_option: Предупредительная сигнализация}
      - {key: act_external, name: Внешнее_откл, multiple: true, options: *outputs,
         default_option: Отключить; Пуск УРОВ; Аварийная сигнализация}
      - {key: act_field_alarm, name: Ф<_Сигн, multiple: true, options: *outputs,
         default_option: Предупредительная сигнализация, unconfirmed: true, used_when: {field: [введена]}}
      - {key: act_field_trip, name: Ф<_Откл, multiple: true, options: *outputs,
         default_option: Отключить; Пуск УРОВ; Гашение поля; Аварийная сигнализация, unconfirmed: true,
         used_when: {field: [введена]}}
      - {key: act_field_t1, name: Ф<_Откл_АР_t1, multiple: true, options: *outputs,
         default_option: Разгрузка; Предупредительная сигнализация, unconfirmed: true,
         used_when: {field_asynchronous: [допустим]}}
      - {key: act_field_t2, name: Ф<_Откл_АР_t2, multiple: true, options: *outputs,
         default_option: Отключить; Пуск УРОВ; Гашение поля; Аварийная сигнализация, unconfirmed: true,
         used_when: {field_asynchronous: [допустим]}}
      - {key: act_slip1, name: Фz1_1ст_Сраб_t, multiple: true, options: *outputs,
         default_option: Отключить; Пуск УРОВ; Аварийная сигнализация, used_when: {slip1: [введена]}}
      - {key: act_slip2, name: Фz2_1ст_Сраб_t, multiple: true, options: *outputs,
         default_option: Отключить; Пуск УРОВ; Аварийная сигнализация, used_when: {slip2: [введена]}}
      - {key: act_underexcitation, name: Фz_Недовозб_t, multiple: true, options: *outputs,
         default_option: Предупредительная сигнализация}
      - {key: act_stator_alarm, name: I1_Сигн_t, multiple: true, options: *outputs,
         default_option: Предупредительная сигнализация, used_when: {stator: [введена]}}
      - {key: act_stator_t1, name: I1_Откл_t1, multiple: true, options: *outputs,
         default_option: Разгрузка; Предупредительная сигнализация, used_when: {stator_trip: [введена]}}
      - {key: act_stator_t2, name: I1_Откл_t2, multiple: true, options: *outputs,
         default_option: Отключить; Пуск УРОВ; Гашение поля; Аварийная сигнализация,
         used_when: {stator_trip: [введена]}}
      - {key: act_rotor_alarm, name: Iр_Сигн_t, multiple: true, options: *outputs,
         default_option: Предупредительная сигнализация, used_when: {rotor: [введена]}}
      - {key: act_rotor_t1, name: Iр_Откл_t1, multiple: true, options: *outputs,
         default_option: Разгрузка; Предупредительная сигнализация, used_when: {rotor_trip: [введена]}}
      - {key: act_rotor_t2, name: Iр_Откл_t2, multiple: true, options: *outputs,
         default_option: Отключить; Пуск УРОВ; Гашение поля; Аварийная сигнализация,
         used_when: {rotor_trip: [введена]}}
      - {key: act_negative, name: I2>>_Сраб_t, multiple: true, options: *outputs,
         default_option: Отключить; Пуск УРОВ; Гашение поля; Аварийная сигнализация,
         used_when: {negative: [введена]}}
      - {key: act_reverse, name: Pобр_Сраб_t, multiple: true, options: *outputs,
         default_option: Отключить; Пуск УРОВ; Гашение поля; Аварийная сигнализация,
         used_when: {reverse: [введена]}}
      - {key: act_low_frequency1, name: F_F<_Сраб_1ст_t, multiple: true, options: *outputs,
         default_option: Предупредительная сигнализация, used_when: {low_frequency1: [введена]}}
      - {key: act_low_frequency2, name: F_F<_Сраб_2ст_t, multiple: true, options: *outputs,
         default_option: Отключить; Пуск УРОВ; Аварийная сигнализация, used_when: {low_frequency2: [введена]}}
      - {key: act_high_frequency1, name: F_F>_Сраб_1ст_t, multiple: true, options: *outputs,
         default_option: Предупредительная сигнализация, used_when: {high_frequency1: [введена]}}
      - {key: act_high_frequency2, name: F_F>_Сраб_2ст_t, multiple: true, options: *outputs,
         default_option: Отключить; Пуск УРОВ; Аварийная сигнализация, used_when: {high_frequency2: [введена]}}
