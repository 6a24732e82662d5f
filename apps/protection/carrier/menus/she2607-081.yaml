key: she2607-081
title: ШЭ2607 081
version: 1
source: СТО 56947007-29.120.70.032-2009, приложение 1, таблицы 6-5 и 6-6
notice: >-
  Бланк повторяет приложение 1 стандарта. Шага уставок и почти всех заводских значений в нём нет.
  Перед выставлением сверьте бланк с меню своего терминала.
default_rated_a: 1
provides:
  - {function: pilot, row: key_protection, option: работа, delays: [delay]}
  - {function: breaker_failure, row: key_breaker_failure, option: работа}
elements:
  - function: pilot
    name: ДФЗ
    only_if: &tripping {key_protection: [работа], key_terminal: [работа]}
    organ:
      kind: all
      parts:
        - kind: any
          name: отключающие пусковые органы
          parts:
            - &i2 {kind: over, of: I2, level: i2_trip, unless: {traction: [предусмотрена]}}
            - &di2 {kind: over, of: dI2, level: di2_trip, only_if: {traction: [предусмотрена]}}
            - {kind: over, of: Iab, level: il_trip}
            - {kind: over, of: 3I0, level: i0_trip, only_if: {i0_start: [в работе]}}
            - kind: all
              name: пуск по приращению с подхватом от Zоткл
              parts:
                - {kind: any, parts: [{kind: over, of: dI1, level: di1_trip}, {kind: over, of: dI2, level: di2_trip}]}
                - &z_trip {kind: polygon, of: phases, x_ohm: x_trip, r_ohm: r_trip, slope_deg: line_angle}
        - kind: not
          name: нет сплошного ВЧ-сигнала
          parts: [{kind: signal, of: сплошной ВЧ-сигнал, at: [own, far], name: передатчик пущен без манипуляции}]
        - kind: any
          name: сравнение фаз разрешает отключение
          parts:
            - {kind: phase_comparison, at: [own, far], factor: filter, level: i2_block, angle_deg: blocking_angle}
            - {kind: not, parts: [{kind: signal, of: пуск ВЧ, at: far, name: пущен передатчик другого конца}]}
        - kind: any
          name: контроль ответвлений
          only_if: {taps: [предусмотрена]}
          parts:
            - &z_tap {kind: polygon, of: phases, x_ohm: x_tap, r_ohm: r_tap, slope_deg: slope_tap,
               lower_deg: lower_side, left_deg: left_side}
            - &m0 {kind: direction, of: zero, angle_deg: 70, least_a: m0_current, least_v: m0_voltage}
    delay: delay
    duty: zone
  - function: pilot
    name: Пуск передатчика
    organ: &blocking
      kind: any
      name: блокирующие пусковые органы
      parts:
        - {kind: over, of: I2, level: i2_block, unless: {traction: [предусмотрена]}}
        - {kind: over, of: Iab, level: il_block}
        - {kind: over, of: dI1, level: di1_block}
        - {kind: over, of: dI2, level: di2_block}
        - {kind: over, of: 3I0, level: i0_block, only_if: {i0_start: [в работе]}}
    trips: []
    sends: пуск ВЧ
    only_if: &sending {key_protection: [работа, сигнал], key_terminal: [работа]}
  - {function: pilot, name: Орган манипуляции, organ: &keying {kind: keying, factor: filter, level: i2_block},
     trips: [], duty: zone, margin: 1.3,
     only_if: *tripping}
  - function: pilot
    name: Сплошной ВЧ-сигнал
    organ: {kind: all, parts: [*blocking, {kind: not, parts: [*keying]}]}
    trips: []
    sends: сплошной ВЧ-сигнал
    only_if: *sending
  - {function: pilot, name: ПО I2 от, organ: *i2, trips: [], faults: [2ph, 1ph, 2ph-g], duty: zone, margin: 2,
     only_if: *tripping}
  - {function: pilot, name: ПО DI2 от, organ: *di2, trips: [], faults: [2ph, 1ph, 2ph-g], duty: zone, margin: 2,
     only_if: *tripping}
  - {function: pilot, name: Zоткл, organ: *z_trip, trips: [], faults: [3ph], duty: zone, margin: 1.25,
     only_if: *tripping}
  - {function: pilot, name: Zотв, organ: *z_tap, trips: [], faults: [3ph, 2ph], duty: zone, margin: 1.25,
     only_if: *tripping}
  - {function: pilot, name: ИО М0, organ: *m0, trips: [], faults: [1ph, 2ph-g], duty: zone, margin: 2,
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
  - {name: "ВЧ-канал: затухание, задержка сигнала и доворот фазы"}
  - {name: влияние нагрузки на манипуляцию}
  - {name: отстройка от броска тока намагничивания, only_if: {taps: [предусмотрена]}}
  - {name: работа в цикле ОАПВ, only_if: {single_pole: [предусмотрена]}}
  - {name: совместная работа с ДФЗ-201 (ДФЗ-504), only_if: {with_dfz201: [предусмотрена]}}
  - {name: УРОВ «на себя», only_if: {bf_retrip: [предусмотрено]}}
  - {name: определение места повреждения}
groups:
  - title: "ДФЗ / Уставки ПО, ИО"
    table: приложение 1
    rows:
      - key: m0_current
        name: Iср ИО Мо
        symbol: 3I_0.М0
        unit: А
        range: [0.1, 2.0]
        scales: times_rated
        channel: I
        used_when: {taps: [предусмотрена]}
      - key: m0_voltage
        name: Uср ИО Мо
        symbol: 3U_0.М0
        unit: В
        range: [2, 12]
        channel: U0
        used_when: {taps: [предусмотрена]}
      - key: i0_block
        name: Iср ПО 3Iо бл
        symbol: 3I_0бл
        unit: А
        range: [0.1, 1.0]
        scales: times_rated
        channel: I
      - key: i0_trip
        name: Iср ПО 3Iо от
        symbol: 3I_0от
        unit: А
        range: [0.2, 2.0]
        scales: times_rated
        channel: I
      - key: i2_block
        name: Iср ПО I2 бл
        symbol: I_2бл
        unit: А
        range: [0.05, 0.5]
        scales: times_rated
        channel: I
      - key: i2_trip
        name: Iср ПО I2 от
        symbol: I_2от
        unit: А
        range: [0.1, 1.0]
        scales: times_rated
        channel: I
        used_when: {traction: [не предусмотрена]}
      - key: il_block
        name: Iср ПО Iл бл
        symbol: I_л.бл
        unit: А
        range: [0.2, 4.0]
        scales: times_rated
        channel: I
      - key: il_trip
        name: Iср ПО Iл от
        symbol: I_л.от
        unit: А
        range: [0.4, 8.0]
        scales: times_rated
        channel: I
      - key: di1_block
        name: Iср ПО DI1 бл
        symbol: DI_1бл
        unit: А
        range: [0.08, 3.0]
        scales: times_rated
        channel: I
      - key: di1_trip
        name: Iср ПО DI1 от
        symbol: DI_1от
        unit: А
        range: [0.12, 5.0]
        scales: times_rated
        channel: I
      - key: di2_block
        name: Iср ПО DI2 бл
        symbol: DI_2бл
        unit: А
        range: [0.04, 1.5]
        scales: times_rated
        channel: I
      - key: di2_trip
        name: Iср ПО DI2 от
        symbol: DI_2от
        unit: А
        range: [0.06, 2.5]
        scales: times_rated
        channel: I
  - title: "ДФЗ / Уставки ОМ, ОСФ"
    table: приложение 1
    rows:
      - {key: filter, name: К фильтра, symbol: K, range: [4, 10]}
      - {key: blocking_angle, name: Угол блокировки, symbol: φ_бл, unit: °, range: [40, 65]}
      - {key: phase_shift, name: Доворот I1+kI2, unit: °, range: [-90.0, 90.0], step: 0.1, unconfirmed: true}
  - title: ДФЗ / Уставки РС
    table: приложение 1
    rows:
      - key: x_tap
        name: X Zотв
        symbol: X_отв
        unit: Ом
        range: [1, 250]
        scales: per_rated
        channel: Z
        used_when: {taps: [предусмотрена]}
      - key: r_tap
        name: R Zотв
        symbol: R_отв
        unit: Ом
        range: [1, 250]
        scales: per_rated
        channel: Z
        used_when: {taps: [предусмотрена]}
      - key: slope_tap
        name: Наклон Zотв
        symbol: φ_1
        unit: °
        range: [45, 89]
        used_when: {taps: [предусмотрена]}
      - key: lower_side
        name: Наклон IV кв.
        symbol: φ_2
        unit: °
        range: [-89, 0]
        used_when: {taps: [предусмотрена]}
      - key: left_side
        name: Наклон II кв.
        symbol: φ_3
        unit: °
        range: [91, 179]
        used_when: {taps: [предусмотрена]}
      - {key: x_trip, name: X Zоткл, symbol: X_откл, unit: Ом, range: [1, 250], scales: per_rated, channel: Z}
      - {key: r_trip, name: R Zоткл, symbol: R_откл, unit: Ом, range: [1, 250], scales: per_rated, channel: Z}
      - key: line_angle
        name: ФR
        symbol: φ_R
        unit: °
        remark: Терминал вычисляет этот угол сам по параметрам линии.
  - title: ДФЗ / Уставки времени
    table: приложение 1
    rows:
      - {key: delay, name: tср, symbol: t_ср, unit: с, range: [0.01, 0.15], id: DT3}
  - title: ДФЗ / Логика работы
    table: приложение 1
    rows:
      - {key: taps, name: Ответвления, id: XB1, options: [предусмотрена, не предусмотрена], codes: [0, 1]}
      - key: traction
        name: Работа с тягой
        id: XB2
        options: [предусмотрена, не предусмотрена]
        codes: [0, 1]
      - key: single_pole
        name: Работа с ОАПВ
        id: XB3
        options: [предусмотрена, не предусмотрена]
        codes: [0, 1]
      - {key: i0_start, name: ПО Io, id: XB10, options: [выведен, в работе], codes: [0, 1]}
      - key: carrier_when_out
        name: Пуск ВЧ при выводе защиты
        id: XB7
        options: [не предусмотрен, предусмотрен]
        codes: [0, 1]
      - key: start_signal
        name: Сигнализация пуска отключение
        id: XB8
        options: [не предусмотрена, предусмотрена]
        codes: [0, 1]
      - key: check_inversion
        name: Инверсия запрета АК
        id: XB9
        options: [не предусмотрена, предусмотрена]
        codes: [0, 1]
      - key: exchange
        name: Обмен ВЧ сигналами
        id: XB12
        options: [не манипулированный, манипулированный]
        codes: [0, 1]
  - title: Сост. переключателей
    table: приложение 1
    remark: "Оперативные ключи шкафа: указано положение при введённой защите."
    rows:
      - {key: key_breaker, name: Выбор выключателя, options: [линейный, отключено, обходной]}
      - {key: key_protection, name: ВЧ защита, options: [сигнал, вывод, работа]}
      - {key: key_breaker_failure, name: УРОВ, options: [работа, вывод]}
      - {key: key_terminal, name: Терминал, options: [работа, вывод]}
      - {key: key_line_block, name: БИ линейн. выкл., options: [работа, вывод]}
      - {key: key_bypass_block, name: БИ обходн. выкл., options: [работа, вывод]}
  - title: УРОВ
    table: приложение 1
    rows:
      - key: bf_current
        name: Iср ПО УРОВ
        symbol: I_УРОВ
        unit: А
        range: [0.04, 0.4]
        scales: times_rated
        channel: I
      - {key: bf_delay, name: tср УРОВ, symbol: t_УРОВ, unit: с, range: [0.1, 0.6], id: DT16}
      - key: bf_confirmation
        name: Подт. УРОВ от РПВ
        id: XB5
        options: [предусмотрено, не предусмотрено]
        codes: [0, 1]
      - key: bf_retrip
        name: УРОВ на «себя»
        id: XB6
        options: [не предусмотрено, предусмотрено]
        codes: [0, 1]
        default_option: не предусмотрено
  - title: Параметры линии
    table: приложение 1
    rows:
      - {key: length, name: Длина линии, symbol: L_уст, unit: км}
      - {key: r1, name: R1, symbol: r_1.уст, unit: Ом/км, step: 0.001}
      - {key: x1, name: X1, symbol: x_1.уст, unit: Ом/км, step: 0.001}
      - {key: r0, name: R0, symbol: r_0.уст, unit: Ом/км, step: 0.001}
      - {key: x0, name: X0, symbol: x_0.уст, unit: Ом/км, step: 0.001}
      - {key: r0m, name: MR0//, symbol: r_0М.уст, unit: Ом/км, step: 0.001}
      - {key: x0m, name: MX0//, symbol: x_0М.уст, unit: Ом/км, step: 0.001}
  - title: Переключатели и выдержки времени вне приложения 1
    table: "6-5, 6-6"
    rows:
      - {key: vt_place, name: Трансформатор напряжения, id: XB4, options: [на шинах, на линии], codes: [0, 1]}
      - key: with_dfz201
        name: Совместная работа с ДФЗ-201 (ДФЗ-504)
        id: XB11
        options: [не предусмотрена, предусмотрена]
        codes: [0, 1]
      - key: dfz504_phasing
        name: Фазировка ОМ ДФЗ-504
        id: XB13
        options: [не предусмотрена, предусмотрена]
        codes: [0, 1]
      - {key: locator_delay, name: Задержка взятия данных для ОМП, unit: с, range: [0.01, 0.06], id: DT21}
  - title: Нерегулируемые выдержки времени
    table: 6-6
    rows:
      - {key: dt1, name: Ввод Zот, id: DT1, unit: с, default: 0.2, fixed: true}
      - {key: dt2, name: Действие БНН, id: DT2, unit: с, default: 5.0, fixed: true}
      - {key: dt4, name: Вывод подхвата от Zот, id: DT4, unit: с, default: 0.2, fixed: true}
      - key: dt5
        name: Задержка запрета пуска ВЧ
        id: DT5
        unit: с
        default: 0.005
        step: 0.001
        fixed: true
      - {key: dt6, name: Продление запрета пуска ВЧ, id: DT6, unit: с, default: 0.2, fixed: true}
      - {key: dt7, name: Продление запрета АПК, id: DT7, unit: с, default: 0.6, fixed: true}
      - {key: dt8, name: Задержка отключения от РЗ, id: DT8, unit: с, default: 0.02, fixed: true}
      - {key: dt9, name: Задержка пуска УРОВ, id: DT9, unit: с, default: 0.02, fixed: true}
      - {key: dt10, name: Продление пуска УРОВ, id: DT10, unit: с, default: 0.1, fixed: true}
      - {key: dt11, name: Задержка сигнала на выходе ОСФ, id: DT11, unit: с, default: 0.04, fixed: true}
      - {key: dt12, name: Продление запрета сигнала отключения, id: DT12, unit: с, default: 0.05, fixed: true}
      - key: dt13
        name: Продление сигнала отключения
        id: DT13
        unit: с
        default: 0.025
        step: 0.001
        fixed: true
      - {key: dt14, name: Продление сигнала пуска ВЧ, id: DT14, unit: с, default: 0.6, fixed: true}
      - {key: dt15, name: Задержка сигнала «Вызов», id: DT15, unit: с, default: 5.0, fixed: true}
      - {key: dt17, name: Задержка сигнализации вывода ДФЗ, id: DT17, unit: с, default: 2.0, fixed: true}
      - {key: dt18, name: Задержка сигнала «Неиспр.ПП», id: DT18, unit: с, default: 2.0, fixed: true}
      - {key: dt19, name: Задержка сигнализации запрета ВЧ, id: DT19, unit: с, default: 5.0, fixed: true}
      - key: dt20
        name: Продление сигнала отключения ДФЗ
        id: DT20
        unit: с
        default: 0.025
        step: 0.001
        fixed: true
      - {key: dt22, name: Время проверки светодиодов, id: DT22, unit: с, default: 3.0, fixed: true}
      - key: dt23
        name: Задержка сигнала отключ. для ВЛ без ответвлений
        id: DT23
        unit: с
        default: 0.01
        fixed: true
      - key: dt24
        name: Задержка сигнала отключ. для ВЛ с ответвлениями
        id: DT24
        unit: с
        default: 0.02
        fixed: true
      - {key: dt25, name: Подхват сигнала отключения от ДФЗ, id: DT25, unit: с, default: 0.02, fixed: true}
      - key: dt26
        name: Продление сигнала пуска внешнего УРОВ
        id: DT26
        unit: с
        default: 0.025
        step: 0.001
        fixed: true
