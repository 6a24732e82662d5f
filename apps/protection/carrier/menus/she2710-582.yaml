key: she2710-582
title: ШЭ2710 582
version: 1
source: СТО 56947007-29.120.70.032-2009, приложение 1, таблицы 7-3 и 7-4
notice: >-
  Шага уставок и заводских значений в приложении 1 нет: в графе «По умолчанию» стоит лишь то, что напечатано
  в стандарте. Перед выставлением сверьте бланк с меню своего терминала.
default_rated_a: 1
provides:
  - {function: pilot, row: key_protection, option: работа, delays: [delay]}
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
            - &i2 {kind: negative, of: I2, level: i2_trip, b1_s: &half_line b1 * length / 2000000}
            - &u2 {kind: negative, of: U2, level: u2_trip, x_ohm: u2_compensation * x1 * length,
               only_if: {u2_start: [в работе]}}
            - {kind: over, of: Iab, level: il_trip}
            - kind: all
              name: пуск по приращению с подхватом от реле сопротивления
              parts:
                - {kind: any, parts: [{kind: over, of: dI1, level: di1_trip}, {kind: over, of: dI2, level: di2_trip}]}
                - &selector {kind: selector, at: [own, parallel], x_ohm: x_selector, r_ohm: r_selector,
                   bottom_ohm: x_selector_bottom, lower_x_ohm: x_reduced, lower_r_ohm: r_reduced, reduction: reduction,
                   r1: r1, x1: x1, r0: r0, x0: x0, r0m: r0m, x0m: x0m}
        - kind: not
          name: нет сплошного ВЧ-сигнала
          parts: [{kind: signal, of: сплошной ВЧ-сигнал, at: [own, far], name: передатчик пущен без манипуляции}]
        - kind: any
          name: сравнение фаз разрешает отключение
          parts:
            - {kind: phase_comparison, at: [own, far], factor: filter, level: i2_block, angle_deg: blocking_angle,
               b1_s: *half_line}
            - {kind: not, parts: [{kind: signal, of: пуск ВЧ, at: far, name: пущен передатчик другого конца}]}
    delay: delay
    duty: zone
  - function: pilot
    name: Пуск передатчика
    organ: &blocking
      kind: any
      name: блокирующие пусковые органы
      parts:
        - {kind: negative, of: I2, level: i2_block, b1_s: *half_line}
        - {kind: negative, of: U2, level: u2_block, x_ohm: u2_compensation * x1 * length,
           only_if: {u2_start: [в работе]}}
        - {kind: over, of: Iab, level: il_block}
        - {kind: over, of: dI1, level: di1_block}
        - {kind: over, of: dI2, level: di2_block}
    trips: []
    sends: пуск ВЧ
    only_if: &sending {key_protection: [работа, сигнал], key_terminal: [работа]}
  - {function: pilot, name: Орган манипуляции, trips: [], duty: zone, margin: 1.3, only_if: *tripping,
     organ: &keying {kind: keying, factor: filter, level: i2_block, b1_s: *half_line}}
  - function: pilot
    name: Сплошной ВЧ-сигнал
    organ: {kind: all, parts: [*blocking, {kind: not, parts: [*keying]}]}
    trips: []
    sends: сплошной ВЧ-сигнал
    only_if: *sending
  - {function: pilot, name: ПО I2 от и U2 от, organ: {kind: any, parts: [*i2, *u2]}, trips: [],
     faults: [2ph, 1ph, 2ph-g], duty: zone, margin: 2,
     only_if: *tripping}
  - {function: phase_selection, name: Избиратель фазы, organ: *selector, trips: [], faults: [1ph], duty: phase, margin: 1.2,
     only_if: *tripping}
untried:
  - {name: "ВЧ-канал: затухание и задержка сигнала"}
  - {name: влияние нагрузки на манипуляцию и на избиратели}
  - {name: "учёт тока реакторов в терминале: испытано по полному току линии", row: reactor_current}
  - {name: работа ДФЗ и избирателей в цикле ОАПВ}
  - {name: "отключение одной фазы и ОАПВ, органы ОВП, РТОП и ОКПДУВ: испытано отключение трёх фаз", row: pause}
groups:
  - title: ДФЗ / Уставки ПО
    table: приложение 1
    rows:
      - key: i2_block
        name: Iср ПО I2 бл
        symbol: I_2бл
        unit: А
        range: [0.025, 0.5]
        scales: times_rated
        channel: I
      - key: i2_trip
        name: Iср ПО I2 от
        symbol: I_2от
        unit: А
        range: [0.05, 1.0]
        scales: times_rated
        channel: I
      - key: di2_block
        name: Iср ПО DI2 бл
        symbol: DI_2бл
        unit: А
        range: [0.02, 1.5]
        scales: times_rated
        channel: I
      - key: di2_trip
        name: Iср ПО DI2 от
        symbol: DI_2от
        unit: А
        range: [0.04, 2.5]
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
        range: [0.16, 5.0]
        scales: times_rated
        channel: I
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
      - key: u2_block
        name: Uср ПО U2 бл
        symbol: U_2бл
        unit: В
        range: [2.0, 6.0]
        channel: U
        used_when: {u2_start: [в работе]}
      - key: u2_trip
        name: Uср ПО U2 от
        symbol: U_2от
        unit: В
        range: [4.0, 12.0]
        channel: U
        used_when: {u2_start: [в работе]}
      - key: u2_compensation
        name: Kвын ТН
        symbol: K_комп
        range: [0.0, 1.00]
        used_when: {u2_start: [в работе]}
  - title: "ДФЗ / Уставки ОМ, ОСФ"
    table: приложение 1
    rows:
      - {key: filter, name: К фильтра, symbol: K, range: [6.0, 10.0]}
      - {key: blocking_angle, name: Угол блокировки, symbol: φ_бл, unit: °, range: [50.0, 70.0]}
      - {key: carrier_phase, name: ВЧ обработанная фаза, options: [C, A, B]}
  - title: ДФЗ / Уставки времени
    table: приложение 1
    rows:
      - {key: delay, name: tср, symbol: t_ср, unit: с, range: [0.01, 0.05]}
  - title: ДФЗ / Логика работы
    table: приложение 1
    rows:
      - key: out_on_vt_failure
        name: Вывод от БНН
        id: XB1
        options: [не предусмотрен, предусмотрен]
        codes: [0, 1]
      - key: carrier_when_out
        name: Пуск ВЧ при выводе защиты
        id: XB2
        options: [не предусмотрен, предусмотрен]
        codes: [0, 1]
      - key: start_signal
        name: Сигнал пуска на откл.
        id: XB3
        options: [не предусмотрена, предусмотрена]
        codes: [0, 1]
      - {key: u2_start, name: ПО U2, id: XB4, options: [выведен, в работе], codes: [0, 1]}
      - key: three_pole_from
        name: Откл. 3-х фаз
        id: XB5
        options: [от ОАПВ (1 и 2), от ОАПВ2]
        codes: [0, 1]
      - key: check_inversion
        name: Инверсия запрета АК
        id: XB6
        options: [не предусмотрена, предусмотрена]
        codes: [0, 1]
      - key: exchange
        name: Обмен ВЧ сигналами
        id: XB7
        options: [не манипулированный, манипулированный]
        codes: [0, 1]
  - title: Параметры линии
    table: приложение 1
    rows:
      - {key: length, name: Длина линии, symbol: L_уст, unit: км}
      - {key: b1, name: Удельная проводимость ВЛ, symbol: b_1.уст, unit: мкСм/км, step: 0.001}
      - {key: x1, name: X1, symbol: x_1.уст, unit: Ом/км, step: 0.001}
      - {key: r1, name: R1, symbol: r_1.уст, unit: Ом/км, step: 0.001}
      - {key: x0, name: X0, symbol: x_0.уст, unit: Ом/км, step: 0.001}
      - {key: r0, name: R0, symbol: r_0.уст, unit: Ом/км, step: 0.001}
      - {key: x0m, name: MX0//, symbol: x_0М.уст, unit: Ом/км, step: 0.001}
      - {key: r0m, name: MR0//, symbol: r_0М.уст, unit: Ом/км, step: 0.001}
      - {key: reactors, name: ШР на линии, id: XB28, options: [есть, нет], default_option: есть}
      - key: reactor_current
        name: Ток реактора на линии
        options: [вычитается, суммируется]
        used_when: {reactors: [есть]}
  - title: Избиратели фаз
    table: приложение 1
    remark: Диапазоны сопротивлений стандарт даёт для Iном = 1 А; при 5 А они приняты впятеро меньшими.
    rows:
      - key: x_selector
        name: X уст ипф
        symbol: X_ИПФ
        unit: Ом
        range: [5, 500]
        scales: per_rated
        channel: Z
      - key: x_selector_bottom
        name: X уст ипф1
        symbol: X_ИПФ1
        unit: Ом
        range: [1, 250]
        scales: per_rated
        channel: Z
      - key: r_selector
        name: R уст ипф
        symbol: R_ИПФ
        unit: Ом
        range: [1, 250]
        scales: per_rated
        channel: Z
      - key: x_reduced
        name: X уст ипфк
        symbol: X_ИПФК
        unit: Ом
        range: [1, 250]
        scales: per_rated
        channel: Z
      - key: r_reduced
        name: R уст ипфк
        symbol: R_ИПФК
        unit: Ом
        range: [1, 250]
        scales: per_rated
        channel: Z
      - {key: reduction, name: Kум, symbol: k_ум, unit: о.е., range: [0.0, 1.0]}
      - key: line_angle
        name: FI ИПФ
        symbol: φ_ИПФ
        unit: °
        remark: Терминал вычисляет этот угол сам по параметрам линии.
  - title: Состояние переключателей
    table: приложение 1
    remark: "Оперативные ключи шкафа: указано положение при введённой защите."
    rows:
      - {key: key_channel_check, name: Режим АПК, options: [действие на сигнал, вывод, действие на вывод ДФЗ]}
      - {key: key_protection, name: ДФЗ, options: [сигнал, вывод, работа]}
      - {key: key_terminal, name: Терминал, options: [работа, вывод]}
      - {key: key_reclosing, name: ОАПВ1, options: [работа, вывод]}
      - {key: key_breakers, name: Сост. выключателей, options: [Ремонт В1, В1 и В2 в работе, Ремонт В2]}
  - title: Служебные параметры / Устан. схемы ТН
    table: приложение 1
    rows:
      - {key: u0_source, name: Цепи 3Uo, options: [от треугольника, от звезды], default_option: от звезды}
      - key: vt_scheme
        name: Схема ТН
        options: [вариант 1, вариант 2, вариант 3]
        default_option: вариант 1
        remark: Зависит от схемы соединения обмоток ТН; сверьте с проектом.
  - title: ОАПВ / Пусковой орган
    table: приложение 1
    rows:
      - key: i2_reclosing
        name: Iср РТОП
        symbol: I_РТОП
        unit: А
        range: [0.1, 0.3]
        scales: times_rated
        channel: I
  - title: ОАПВ / Орган ОВП
    table: приложение 1
    rows:
      - {key: u0_earth, name: Uср РННП, symbol: U_РННП, unit: В, range: [6.0, 15.0], channel: U0}
      - key: i0_earth
        name: Iср РТНП
        symbol: I_ср.0
        unit: А
        range: [0.05, 0.2]
        scales: times_rated
        channel: I
      - {key: i0_restraint, name: Kт РТНП, symbol: K_т, unit: о.е., range: [0, 0.15]}
      - key: i_earth_block
        name: Iср БТ
        symbol: I_БТ
        unit: А
        range: [2.5, 5.0]
        scales: times_rated
        channel: I
  - title: ОАПВ / Орган КПД
    table: приложение 1
    used_when: {reactors: [нет]}
    rows:
      - key: i0_arc
        name: Iср РТНП_ОКПД
        symbol: I_РТНП.ОКПД
        unit: А
        range: [0.1, 0.25]
        scales: times_rated
        channel: I
      - {key: u_arc, name: Uср РН2_ОКПД, symbol: U_РН2, unit: В, range: [3.0, 6.0], channel: U}
  - title: ОАПВ / Уставки времен
    table: приложение 1
    rows:
      - key: selector_time
        name: Ввод ИПФ на t
        symbol: t_ввод.ИПФ
        unit: с
        range: [0.25, 2.5]
        used_when: {selector_alone: [предусмотрен]}
      - {key: start_reset, name: Сброс ФП, symbol: t_сброс.ФП, unit: с, range: [0.5, 5.0]}
      - {key: pause, name: РП, symbol: t_РП, unit: с, range: [0.5, 5.0]}
      - {key: pause_compensated, name: РП с АКР, symbol: t_РП.АКР, unit: с, range: [0.5, 5.0]}
      - {key: backup_one_phase, name: РезерИО 1ф.КЗ, symbol: t_рез.1ф, unit: с, range: [0.1, 0.25]}
      - {key: backup_two_phase, name: Резерв. ИО 2ф.КЗ, symbol: t_рез.2ф, unit: с, range: [0.25, 0.5]}
      - {key: three_pole_delay, name: ОТФ от ОКПДУВ, symbol: t_ОТФ, unit: с, range: [0.5, 3.0]}
      - {key: breaker_ready, name: t готовности выключателя, symbol: t_гот, unit: с, range: [20, 180]}
  - title: ОАПВ / Логика работы
    table: приложение 1
    rows:
      - {key: selector_alone, name: Ввод ИО на t, id: XB20, options: [не предусмотрен, предусмотрен]}
      - {key: independent_start, name: Независимый пуск, id: XB22, options: [не предусмотрен, предусмотрен]}
      - {key: two_reclosers, name: Раб.2-х ОАПВ, id: XB23, options: [предусмотрена, не предусмотрена]}
      - {key: close_latch, name: ФКВ, id: XB24, options: [от ОКПДУВ, от ОКПДУВ или РП]}
      - {key: three_pole_ban, name: Запрет ТАПВ, id: XB26, options: [от ФКВ, от ФКВ и ООФ]}
      - {key: u0_channel_block, name: Блок.3Uo в ОВУВ, id: XB27, options: [предусмотрена, не предусмотрена]}
      - {key: arc_three_pole, name: ОТФ ОКПДУВ, id: XB29, options: [не предусмотрено, предусмотрено]}
      - {key: closing_order, name: Очередность включения, id: XB30, options: [Вкл II, Вкл I]}
      - {key: leading_breaker, name: Ведущий выключатель, id: XB31, options: [В1, В2]}
      - {key: arc_check_ban, name: Запрет ОКПДУВ, id: XB32, options: [есть, нет]}
  - title: Нерегулируемые выдержки времени ДФЗ
    table: 7-4
    rows:
      - {key: dt1, name: Ввод Zот, id: DT1, unit: с, default: 0.2, fixed: true}
      - {key: dt2, name: Вывод подхвата от Zот, id: DT2, unit: с, default: 0.2, fixed: true}
      - key: dt3
        name: Задержка запрета пуска ВЧ
        id: DT3
        unit: с
        default: 0.005
        step: 0.001
        fixed: true
      - {key: dt4, name: Продление запрета пуска ВЧ, id: DT4, unit: с, default: 0.2, fixed: true}
      - {key: dt5, name: Задержка отключения от РЗ, id: DT5, unit: с, default: 0.02, fixed: true}
      - {key: dt6, name: Задержка сигнала на выходе ОСФ, id: DT6, unit: с, default: 0.04, fixed: true}
      - {key: dt7, name: Продление запрета сигнала отключения, id: DT7, unit: с, default: 0.04, fixed: true}
      - key: dt8
        name: Задержка отключения при КЗ в цикле ОАПВ
        id: DT8
        unit: с
        default: 0.02
        fixed: true
      - key: dt9
        name: Продление сигнала отключения
        id: DT9
        unit: с
        default: 0.025
        step: 0.001
        fixed: true
