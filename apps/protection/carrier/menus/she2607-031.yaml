key: she2607-031
title: ШЭ2607 031
version: 1
source: СТО 56947007-29.120.70.032-2009, приложение 1, таблицы 8-4 и 8-5
notice: >-
  Бланк повторяет приложение 1 стандарта. Шага уставок и почти всех заводских значений в нём нет.
  Перед выставлением сверьте бланк с меню своего терминала.
default_rated_a: 1
provides:
  - {function: pilot, row: key_protection, option: работа, delays: []}
  - {function: breaker_failure, row: key_breaker_failure, option: работа}
elements:
  - function: pilot
    name: НВЧЗ
    only_if: &tripping {key_protection: [работа], key_terminal: [работа]}
    organ:
      kind: all
      parts:
        - &forward
          kind: any
          name: отключающие органы
          parts:
            - kind: all
              parts:
                - &by_negative
                  kind: all
                  name: отключающие органы обратной последовательности
                  parts:
                    - &i2 {kind: over, of: I2, level: i2_trip, unless: {traction: [предусмотрена]}}
                    - &di2 {kind: over, of: dI2, level: di2_trip, only_if: {traction: [предусмотрена]}}
                    - &u2
                      kind: any
                      parts:
                        - {kind: negative, of: U2, level: u2_trip, x_ohm_of_line: 0.5}
                        - {kind: negative, of: I2, level: restrained_trip, slope: restraint,
                           knee_a: rated(restrained_trip), only_if: {restrained: [предусмотрено]}}
                    - {kind: direction, of: negative, angle_deg: slope_trip}
                - kind: any
                  name: контроль ответвлений
                  only_if: {taps: [предусмотрена]}
                  parts:
                    - &z_extra {kind: polygon, of: phases, x_ohm: x_extra, r_ohm: r_extra, slope_deg: slope_extra,
                       lower_deg: -lower_side, left_deg: left_side, only_if: {taps: [предусмотрена]}}
                    - {kind: over, of: 3I0, level: i0_start}
            - kind: all
              name: "Zоткл, введённое блокировкой при качаниях"
              parts:
                - &z_trip {kind: polygon, of: phases, x_ohm: x_trip, r_ohm: r_trip, slope_deg: slope_trip,
                   lower_deg: -lower_side, left_deg: left_side}
                - kind: any
                  parts:
                    - {kind: over, of: dI1, level: di1_trip}
                    - {kind: over, of: dI2, level: di2_trip}
                    - {kind: negative, of: I2, level: restrained_start, slope: restraint, knee_a: rated(restrained_start)}
        - kind: not
          name: нет блокирующего ВЧ-сигнала
          parts: [{kind: signal, of: ВЧ-блокировка, at: [own, far], name: передатчик пущен}]
    delay: dt7
    duty: zone
  - {function: pilot, name: НВЧЗ при включении, organ: *forward, delay: dt13, when: closing, duty: cascade,
     only_if: {key_protection: [работа], key_terminal: [работа], closing_acceleration: [предусмотрено]}}
  - function: pilot
    name: Пуск передатчика
    organ:
      kind: all
      parts:
        - kind: any
          name: блокирующие органы
          parts:
            - kind: all
              parts:
                - {kind: over, of: I2, level: i2_block, unless: {traction: [предусмотрена]}}
                - {kind: over, of: dI2, level: di2_block, only_if: {traction: [предусмотрена]}}
                - {kind: over, of: U2, level: u2_block}
            - kind: all
              parts:
                - {kind: polygon, of: phases, x_ohm: x_block, r_ohm: r_block, slope_deg: slope_block, reverse: 1}
                - {kind: not, parts: [*z_trip]}
        - {kind: not, name: нет останова передатчика, parts: [*by_negative]}
    trips: []
    sends: ВЧ-блокировка
    only_if: {key_protection: [работа, сигнал], key_terminal: [работа]}
  - {function: pilot, name: РТ I2от, organ: *i2, trips: [], faults: [2ph, 1ph, 2ph-g], duty: zone, margin: 2,
     only_if: *tripping}
  - {function: pilot, name: РТ DI2от, organ: *di2, trips: [], faults: [2ph, 1ph, 2ph-g], duty: zone, margin: 2,
     only_if: *tripping}
  - {function: pilot, name: РН U2от или РТ I2т.от, organ: *u2, trips: [], faults: [2ph, 1ph, 2ph-g], duty: zone, margin: 2,
     only_if: *tripping}
  - {function: pilot, name: Zоткл, organ: *z_trip, trips: [], faults: [3ph], duty: zone, margin: 1.25,
     only_if: *tripping}
  - {function: pilot, name: Zдоп, organ: *z_extra, trips: [], faults: [2ph], duty: zone, margin: 1.25,
     only_if: *tripping}
  - function: breaker_failure
    name: УРОВ
    organ: {kind: over, of: I, level: bf_current}
    delay: bf_delay
    outside_start: {key_breaker_failure: [работа]}  # practice: ДЗШ and transfer trips start it too
    trips: [adjacent]
    faults: [3ph, 2ph, 1ph, 2ph-g]
    duty: cascade
    only_if: {key_breaker_failure: [работа], key_terminal: [работа]}
untried:
  - {name: "ВЧ-канал: затухание и задержка сигнала"}
  - {name: блокировка при качаниях и её выдержки времени}
  - {name: отстройка Zоткл и Zбл от нагрузки}
  - {name: отстройка от броска тока намагничивания, only_if: {taps: [предусмотрена]}}
  - {name: контроль ускорения по напряжению линии,
     only_if: {closing_acceleration: [предусмотрено], acceleration_control: [предусмотрен]}}
  - {name: УРОВ «на себя», only_if: {bf_retrip: [предусмотрено]}}
  - {name: определение места повреждения}
groups:
  - title: "ВЧ защита / Уставки РТ, РН"
    table: приложение 1
    rows:
      - key: i2_block
        name: Iср РТ I2бл
        symbol: I_2бл
        unit: А
        range: [0.025, 0.50]
        scales: times_rated
        channel: I
        used_when: {traction: [не предусмотрена]}
      - {key: u2_block, name: Uср РН U2бл, symbol: U_2бл, unit: В, range: [1.0, 2.5], channel: U}
      - key: i2_trip
        name: Iср РТ I2от
        symbol: I_2от
        unit: А
        range: [0.05, 1.0]
        scales: times_rated
        channel: I
        used_when: {traction: [не предусмотрена]}
      - {key: u2_trip, name: Uср РН U2от, symbol: U_2от, unit: В, range: [1.5, 5.0], channel: U}
      - key: restrained_trip
        name: Iср РТ I2т.от
        symbol: I_2т.от
        unit: А
        range: [0.05, 1.0]
        scales: times_rated
        channel: I
        used_when: {restrained: [предусмотрено]}
      - key: restrained_start
        name: Iср РТ I2пуск
        symbol: I_2т.пуск
        unit: А
        range: [0.025, 0.50]
        scales: times_rated
        channel: I
      - {key: restraint, name: "Кт РТ Iт2от, Iт2п", symbol: k_торм, unit: о.е., range: [0.0, 0.15]}
      - key: i0_start
        name: Iср РТ 3Io
        symbol: 3I_0
        unit: А
        range: [0.05, 3.20]
        scales: times_rated
        channel: I
      - key: line_voltage
        name: Uср РНминШОН
        unit: В
        range: [10, 80]
        used_when: {line_voltage_from: [ШОН]}
      - key: di2_block
        name: DI2 бл
        symbol: DI_2бл
        unit: А
        range: [0.04, 1.5]
        scales: times_rated
        channel: I
      - key: di2_trip
        name: DI2 откл.
        symbol: DI_2от
        unit: А
        range: [0.06, 2.5]
        scales: times_rated
        channel: I
      - key: di1_block
        name: DI1 бл
        symbol: DI_1бл
        unit: А
        range: [0.08, 3.0]
        scales: times_rated
        channel: I
      - key: di1_trip
        name: DI1 откл
        symbol: DI_1от
        unit: А
        range: [0.12, 5.0]
        scales: times_rated
        channel: I
  - title: ВЧ защита / Уставки РС
    table: приложение 1
    remark: "Наклоны отсчитаны от оси R, как в формуле (8-39); в приложении 1 для Zоткл названа ось X."
    rows:
      - {key: x_trip, name: X Zоткл, symbol: X_откл, unit: Ом, range: [1, 500], scales: per_rated, channel: Z}
      - {key: r_trip, name: R Zоткл, symbol: R_откл, unit: Ом, range: [1, 500], scales: per_rated, channel: Z}
      - {key: slope_trip, name: Наклон Zоткл, symbol: φ_откл, unit: °, range: [45, 89]}
      - {key: lower_side, name: Накл.Iкв.Zоткл, unit: °, range: [0, 89]}
      - {key: left_side, name: Накл.IIквZоткл, unit: °, range: [91, 179]}
      - {key: x_block, name: X Zбл, symbol: X_бл, unit: Ом, range: [1, 500], scales: per_rated, channel: Z}
      - {key: r_block, name: R Zбл, symbol: R_бл, unit: Ом, range: [1, 500], scales: per_rated, channel: Z}
      - {key: slope_block, name: Наклон Zбл, symbol: φ_бл, unit: °, range: [45, 89]}
      - {key: x_extra, name: X Zдоп, symbol: X_доп, unit: Ом, range: [1, 500], scales: per_rated, channel: Z}
      - {key: r_extra, name: R Zдоп, symbol: R_доп, unit: Ом, range: [1, 500], scales: per_rated, channel: Z}
      - {key: slope_extra, name: Наклон Zдоп, symbol: φ_доп, unit: °, range: [45, 89]}
  - title: ВЧ защита / Уставки времени
    table: приложение 1
    rows:
      - {key: swing_open_time, name: tвв Zот от БК, unit: с, range: [0.2, 1.0], id: DT1}
      - {key: swing_block_time, name: tбл Zот от БК, unit: с, range: [3, 12], id: DT2}
      - {key: closing_time, name: tвв при вкл. В, unit: с, range: [0.7, 2.0], id: DT8}
  - title: ВЧ защита / Логика работы
    table: приложение 1
    rows:
      - key: taps
        name: Работа с отв. ВЛ
        id: XB1
        options: [предусмотрена, не предусмотрена]
        codes: [0, 1]
      - key: traction
        name: Работа с тягой
        id: XB12
        options: [не предусмотрена, предусмотрена]
        codes: [0, 1]
      - key: restrained
        name: Действие Iт2от
        id: XB2
        options: [предусмотрено, не предусмотрено]
        codes: [0, 1]
      - key: carrier_on_vt_failure
        name: Действ БНН на ПРД
        id: XB3
        options: [предусмотрено, не предусмотрено]
        codes: [0, 1]
      - key: closing_acceleration
        name: Ускорение при вкл.
        id: XB4
        options: [предусмотрено, не предусмотрено]
        codes: [0, 1]
      - key: acceleration_control
        name: Контр. уск. вкл.
        id: XB5
        options: [предусмотрен, не предусмотрен]
        codes: [0, 1]
      - key: line_voltage_from
        name: Контроль Uлин от
        id: XB10
        options: [ШОН, внешнее РН мин.]
        codes: [0, 1]
      - key: swing_fast_reset
        name: Уск. возврат БК
        id: XB9
        options: [предусмотрен, не предусмотрен]
        codes: [0, 1]
      - key: carrier_when_out
        name: Пуск ВЧ при Выводе Защиты
        id: XB11
        options: [не предусмотрен, предусмотрен]
        codes: [0, 1]
      - key: start_signal
        name: Сигнализация пуска откл.
        id: XB13
        options: [не предусмотрена, предусмотрена]
        codes: [0, 1]
      - key: check_inversion
        name: Инверсия запрета АК
        id: XB14
        options: [не предусмотрена, предусмотрена]
        codes: [0, 1]
  - title: Состояние переключателей
    table: приложение 1
    remark: "Оперативные ключи шкафа: указано положение при введённой защите."
    rows:
      - {key: key_breaker, name: Выбор выключателя, options: [линейный, отключено, обходной]}
      - {key: key_channel_check, name: Режим АПК, options: [сигнал, вывод, работа]}
      - {key: key_protection, name: ВЧ защита, options: [сигнал, вывод, работа]}
      - {key: key_breaker_failure, name: УРОВ, options: [работа, вывод]}
      - {key: key_terminal, name: Терминал, options: [работа, вывод]}
      - {key: key_line_block, name: БИ линейн. выкл., options: [работа, вывод]}
      - {key: key_bypass_block, name: БИ обходн. выкл., options: [работа, вывод]}
  - title: УРОВ
    table: приложение 1
    rows:
      - key: bf_current
        name: Iср РТ УРОВ
        symbol: I_УРОВ
        unit: А
        range: [0.04, 0.4]
        scales: times_rated
        channel: I
      - {key: bf_delay, name: tср УРОВ, symbol: t_УРОВ, unit: с, range: [0.10, 0.60], id: DT12}
      - key: bf_confirmation
        name: Подт. УРОВ от РПВ
        id: XB7
        options: [предусмотрено, не предусмотрено]
        codes: [0, 1]
      - key: bf_retrip
        name: УРОВ «на себя»
        id: XB8
        options: [не предусмотрено, предусмотрено]
        codes: [0, 1]
  - title: Служебные параметры / Установка схемы ТН и ШОН
    table: приложение 1
    rows:
      - {key: vt_place, name: ТН, id: XB6, options: [на шинах, на линии], codes: [0, 1]}
      - {key: vt_scheme, name: Схема ТН, options: [типовая (ОсФазаА), нетиповая]}
      - key: special_phase
        name: Особая Фаза
        options: [фаза В, фаза С]
        used_when: {vt_scheme: [нетиповая]}
      - {key: vt_vectors, name: Направление вект. ТН, options: [совпадает, не совпадает]}
      - {key: u0_source, name: Напряжение 3Uo, options: [от треугольника, от звезды]}
      - {key: line_voltage_gain, name: Модуль подстройки Uшон, used_when: {line_voltage_from: [ШОН]}}
      - {key: line_voltage_angle, name: Угол Подстройки Uшон, unit: °, used_when: {line_voltage_from: [ШОН]}}
  - title: Выдержки времени вне приложения 1
    table: 8-5
    rows:
      - {key: locator_delay, name: Задержка подготовки данных ОМП, unit: с, range: [0.01, 0.06], id: DT74}
  - title: Нерегулируемые выдержки времени
    table: 8-5
    rows:
      - {key: dt3, name: Задержка сигнала ВЧ блокировки, id: DT3, unit: с, default: 0.04, fixed: true}
      - key: dt4
        name: Задержка на возврат сигнала ВЧ блокировки
        id: DT4
        unit: с
        default: 0.025
        step: 0.001
        fixed: true
      - key: dt5
        name: "Задержка на возврат ВЧ блокировки от АПВ, РКО, РКВ"
        id: DT5
        unit: с
        default: 0.25
        fixed: true
      - key: dt6
        name: Задержка на сброс выдержки времени в цепи отключения
        id: DT6
        unit: с
        default: 0.002
        step: 0.001
        fixed: true
      - key: dt7
        name: Задержка на срабатывание в цепи отключения
        id: DT7
        unit: с
        default: 0.015
        step: 0.001
        fixed: true
      - {key: dt9, name: Задержка на возврат сигнала ВЧТО, id: DT9, unit: с, default: 0.1, fixed: true}
      - key: dt10
        name: Задержка сигнализации на срабатывание БНН
        id: DT10
        unit: с
        default: 5
        fixed: true
      - {key: dt11, name: Задержка сигнализации сигнала вызова, id: DT11, unit: с, default: 5, fixed: true}
      - key: dt13
        name: Задержка на срабатывание ускорения при включении
        id: DT13
        unit: с
        default: 0.02
        fixed: true
      - key: dt14
        name: Задержка на срабатывание РТ Io для отстройки от БТН
        id: DT14
        unit: с
        default: 0.02
        fixed: true
      - key: dt18
        name: Задержка на возврат в цепи отключения выключателей
        id: DT18
        unit: с
        default: 0.025
        step: 0.001
        fixed: true
      - key: dt19
        name: Задержка сигнализации на запрет пуска ВЧ
        id: DT19
        unit: с
        default: 5
        fixed: true
      - key: dt20
        name: Задержка на возврат пуска УРОВ от ВЧ защиты
        id: DT20
        unit: с
        default: 0.025
        step: 0.001
        fixed: true
      - key: dt21
        name: Задержка на срабатывание цепи пуска УРОВ
        id: DT21
        unit: с
        default: 0.02
        fixed: true
      - {key: dt22, name: Задержка на возврат цепи пуска УРОВ, id: DT22, unit: с, default: 0.1, fixed: true}
      - {key: dt23, name: Задержка на возврат РТ DIбл при тяге, id: DT23, unit: с, default: 0.25, fixed: true}
      - {key: dt24, name: Задержка на возврат РТ DIот при тяге, id: DT24, unit: с, default: 0.15, fixed: true}
      - key: dt50
        name: Задержка на срабатывание цепи подхвата пуска УРОВ
        id: DT50
        unit: с
        default: 0.02
        fixed: true
      - key: dt51
        name: Задержка сигнализации вывода ВЧ защиты при неисправности ПП
        id: DT51
        unit: с
        default: 2
        fixed: true
      - {key: dt52, name: Задержка сигнализации неисправности ПП, id: DT52, unit: с, default: 2, fixed: true}
      - key: dt54
        name: Задержка пуска ВЧ и сигнализации при исчезновении напряжения
        id: DT54
        unit: с
        default: 2
        fixed: true
