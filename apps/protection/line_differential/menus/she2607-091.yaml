key: she2607-091
title: ШЭ2607 091 (БЭ2704)
version: 1
source: ЭКРА.650323.043 Д7, таблицы 4–11
notice: >-
  Бланк охватывает аналоговые входы, параметры линии и функцию ДЗЛ; остальные функции терминала в него не
  входят. Идентификаторы есть в терминалах серии 400 и выше. Значения по умолчанию даны для Iном = 5 А.
default_rated_a: 5
provides:
  - {function: pilot, row: id0, delays: [dt1]}
elements:
  - function: pilot
    name: ДЗЛ
    organ:
      kind: all
      parts:
        - kind: each_phase
          parts:
            - {kind: differential, of: sum, at: [own, far], name: дифференциальный ток выше Iд0,
               pickup: id0, base_a: base_current,
               b1_s_of_line: &compensated number(capacitive_compensation), b0_s_of_line: *compensated}
            - {kind: differential, of: sum, at: [own, far], unless: {restraint_kind: [модуль разности векторов]},
               pickup: id0, base_a: base_current, b1_s_of_line: *compensated, b0_s_of_line: *compensated,
               slope: k1, knee: id0 / k1, slope2: k2, knee2: &second_knee "max(is2, id0 / k1)"}
            - {kind: differential, of: difference, at: [own, far], only_if: {restraint_kind: [модуль разности векторов]},
               pickup: id0, base_a: base_current, b1_s_of_line: *compensated, b0_s_of_line: *compensated,
               slope: k1, knee: id0 / k1, slope2: k2, knee2: *second_knee}
        - kind: any
          name: контроль ответвлений по U
          only_if: {tap_control: [по U]}
          parts:
            - &u2 {kind: over, of: U2, level: u2_max}
            - &u1 {kind: under, of: U1, level: u1_min}
        - kind: any
          name: контроль ответвлений по РС
          only_if: {tap_control: [по РС]}
          parts:
            - &z_tap {kind: polygon, of: phases, x_ohm: x_tap, r_ohm: r_tap, slope_deg: slope}
            - &m0 {kind: direction, of: zero, angle_deg: 70, least_a: i0_direction, least_v: u0_direction,
               offset_ohm: vt_offset * length * sqrt(r0 * r0 + x0 * x0)}
    delay: dt1
    duty: zone
    margin: 2
  - function: pilot
    name: ДТО
    organ: {kind: differential, of: sum, at: [own, far], pickup: high_set, base_a: base_current}
    delay: dt2
  - {function: pilot, name: РН2, organ: *u2, trips: [], faults: [2ph, 1ph, 2ph-g], duty: zone, margin: 1.2}
  - {function: pilot, name: РН1, organ: *u1, trips: [], faults: [3ph], duty: zone, margin: 1.2}
  - {function: pilot, name: РС ответвления, organ: *z_tap, trips: [], faults: [3ph, 2ph], duty: zone}
  - function: pilot
    name: РНМНП
    organ: {kind: all, parts: [{kind: over, of: 3I0, level: i0_direction}, *m0]}
    trips: []
    faults: [1ph, 2ph-g]
    duty: zone
    margin: 2
untried:
  - {name: контроль цепей тока}
  - {name: ток нагрузки ответвлений, unless: {tap_control: [не предусмотрена]}}
  - {name: "сектор блокирования: испытано торможение суммой модулей", only_if: {restraint_kind: [сектор]}}
  - {name: блокировка РНМНП при броске тока намагничивания, only_if: {tap_control: [по РС]}}
  - {name: работа при неисправности цепей напряжения, row: tap_mode_blocking}
groups:
  - title: Первичная/вторичная величина датчиков аналоговых входов
    table: 4
    remark: Идентификаторы — по терминалу 021 той же серии.
    rows:
      - key: ia_b1_primary
        maker_id: 050201
        name: Первичная величина датчика аналогового входа Ia В1
        unit: А
        range: [0.001, 1000000.000]
        step: 0.001
        default: 1000.000
      - key: ia_b1_secondary
        maker_id: 050202
        name: Вторичная величина датчика аналогового входа Ia В1
        unit: А
        range: [1, 5]
        step: 0.1
        default: 5.0
      - key: ia_b2_primary
        maker_id: 050203
        name: Первичная величина датчика аналогового входа Ia В2
        unit: А
        range: [0.001, 1000000.000]
        step: 0.001
        default: 1000.000
        used_when: {b2_circuit: [используется]}
      - key: ia_b2_secondary
        maker_id: 050204
        name: Вторичная величина датчика аналогового входа Ia В2
        unit: А
        range: [1, 5]
        step: 0.1
        default: 5.0
        used_when: {b2_circuit: [используется]}
      - key: i0_parallel_primary
        maker_id: 050205
        name: Первичная величина датчика аналогового входа 3I0//
        unit: А
        range: [0.001, 1000000.000]
        step: 0.001
        default: 1000.000
        used_when: {parallel_circuit: [используется]}
      - key: i0_parallel_secondary
        maker_id: 050206
        name: Вторичная величина датчика аналогового входа 3I0//
        unit: А
        range: [1, 5]
        step: 0.1
        default: 5.0
        used_when: {parallel_circuit: [используется]}
      - key: ua_primary
        maker_id: 050207
        name: Первичная величина датчика аналогового входа Ua
        unit: В
        range: [0.001, 1000000.000]
        step: 0.001
        default: 110000.000
      - key: ua_secondary
        maker_id: 050208
        name: Вторичная величина датчика аналогового входа Ua
        unit: В
        range: [0.001, 1000000.000]
        step: 0.001
        default: 100.000
      - key: open_delta_primary
        maker_id: 050209
        name: Первичная величина датчика аналогового входа Uни
        unit: В
        range: [0.001, 1000000.000]
        step: 0.001
        default: 110000.000
      - key: open_delta_secondary
        maker_id: 050210
        name: Вторичная величина датчика аналогового входа Uни
        unit: В
        range: [0.001, 1000000.000]
        step: 0.001
        default: 173.203
  - title: Цепи тока ТТ
    table: 5
    rows:
      - key: b2_circuit
        id: 050251
        name: Токовая цепь В2
        options: [используется, не используется]
        default_option: используется
      - key: parallel_circuit
        id: 050252
        name: Токовая цепь 3I0 // линии
        options: [используется, не используется]
        default_option: используется
  - title: Параметры линии
    table: 6
    remark: Задаются в первичных величинах; диапазон и шаг отнесены к ним.
    rows:
      - key: length
        id: 050341
        name: Длина линии Lл
        symbol: L_л.уст
        unit: км
        range: [0.00, 10000.00]
        step: 0.01
        default: 100.00
      - key: r1
        id: 050343
        name: Удельное активное сопротив. прямой последовательности r1
        symbol: r_1.уст
        unit: Ом/км
        range: [0.0001, 100.0000]
        scales: times_rated
        step: 0.0001
        channel: Z
        entered_in: primary
        default_primary: 0.1960
        default: 0.0178
      - key: x1
        id: 050344
        name: Удельное реактивное сопротив. прямой последовательности x1
        symbol: x_1.уст
        unit: Ом/км
        range: [0.0001, 100.0000]
        scales: times_rated
        step: 0.0001
        channel: Z
        entered_in: primary
        default_primary: 0.4220
        default: 0.0767
      - key: r0
        id: 050346
        name: Удельное активное сопротив. нулевой последовательности r0
        symbol: r_0.уст
        unit: Ом/км
        range: [0.0001, 100.0000]
        scales: times_rated
        step: 0.0001
        channel: Z
        entered_in: primary
        default_primary: 0.2480
        default: 0.0451
      - key: x0
        id: 050347
        name: Удельное реактивное сопротив. нулевой последовательности x0
        symbol: x_0.уст
        unit: Ом/км
        range: [0.0001, 100.0000]
        scales: times_rated
        step: 0.0001
        channel: Z
        entered_in: primary
        default_primary: 1.1790
        default: 0.2144
      - key: r0m
        id: 050348
        name: Удельное активное сопротив. взаимоинд. нулевой послед. r0М
        symbol: r_0М.уст
        unit: Ом/км
        range: [0.0001, 100.0000]
        scales: times_rated
        step: 0.0001
        channel: Z
        entered_in: primary
        default_primary: 0.0940
        default: 0.0171
      - key: x0m
        id: 050349
        name: Удельное реактивное сопротив. взаимоинд. нулевой послед. x0М
        symbol: x_0М.уст
        unit: Ом/км
        range: [0.0001, 100.0000]
        scales: times_rated
        step: 0.0001
        channel: Z
        entered_in: primary
        default_primary: 0.3160
        default: 0.0575
  - title: ДЗЛ
    table: 7
    rows:
      - key: base_current
        id: 101231
        name: Базисный ток
        symbol: I_б
        unit: А
        range: [0.1, 16.0]
        scales: times_rated
        step: 0.1
        channel: I
        default_primary: 1000.0
        default: 5.0
      - key: id0
        id: 101232
        name: Iср ПО ДЗЛ Iд0
        symbol: I_д0
        unit: о.е.
        range: [0.20, 2.00]
        step: 0.01
        default: 0.40
      - key: restraint_kind
        id: 101233
        name: Вид торможения ДЗЛ
        options: [сумма модулей, модуль разности векторов, сектор]
        default_option: сумма модулей
      - key: k1
        id: 101234
        name: Коэффициент торможения дифф. защиты k1
        symbol: k_1
        unit: о.е.
        range: [0.10, 0.90]
        step: 0.01
        default: 0.50
      - key: k2
        id: 101235
        name: Коэффициент торможения дифф. защиты k2
        symbol: k_2
        unit: о.е.
        range: [0.30, 3.00]
        step: 0.01
        default: 0.75
      - key: is2
        id: 101236
        name: Ток начала торможения Is2
        symbol: I_s2
        unit: о.е.
        range: [0.40, 20.00]
        step: 0.01
        default: 2.00
      - key: sector_angle
        id: 101251
        name: Угол сектора блокирования
        symbol: φ_бл
        unit: °
        range: [10, 89]
        step: 1
        default: 70
        used_when: {restraint_kind: [сектор]}
      - key: capacitive_compensation
        id: 101261
        name: Компенсация емкостного тока
        options: [не предусмотрена, предусмотрена]
        default_option: не предусмотрена
      - key: high_set
        id: 101271
        name: Iср ПО ДТО
        symbol: I_д.ДТО
        unit: о.е.
        range: [2.00, 40.00]
        step: 0.01
        default: 8.00
        used_when: {high_set_switch: [предусмотрена]}
      - key: ct_supervision
        id: 101272
        name: Iср ПО контроля обрыва цепей тока
        symbol: I_д.КЦТ
        unit: о.е.
        range: [0.04, 2.00]
        step: 0.01
        default: 0.10
      - key: u1_min
        id: 101273
        name: Uср РН1 мин. (фазное)
        symbol: U_РН1.уст
        unit: В
        range: [10.00, 60.00]
        step: 0.01
        channel: U
        default_primary: 44000
        default: 40.0
        used_when: {tap_control: [по U]}
      - key: u2_max
        id: 101274
        name: Uср РН2 (фазное)
        symbol: U_РН2.уст
        unit: В
        range: [1.00, 20.00]
        step: 0.01
        channel: U
        default_primary: 6600.0
        default: 6.00
        used_when: {tap_control: [по U]}
  - title: Уставки времени
    table: 8
    rows:
      - key: dt1
        id: 101321
        name: DT1_ДЗЛ Задержка на срабатывание ДЗЛ
        symbol: t_ДЗЛ
        unit: с
        range: [0.000, 0.150]
        step: 0.001
        default: 0.000
      - key: dt2
        id: 101322
        name: DT2_ДЗЛ Задержка на срабатывание ДТО
        symbol: t_ДТО
        unit: с
        range: [0.00, 2.00]
        step: 0.01
        default: 0.00
        used_when: {high_set_switch: [предусмотрена]}
      - key: dt3
        id: 101323
        name: DT3_ДЗЛ Задержка срабатывания КЦТ
        symbol: t_КЦТ
        unit: с
        range: [0.05, 27.00]
        step: 0.01
        default: 10.00
  - title: Логика работы
    table: 9
    rows:
      - key: tap_control
        id: 101351
        name: ХВ1_ДЗЛ Работа на ВЛ с ответвлениями
        options: [не предусмотрена, по U, по РС]
        default_option: не предусмотрена
      - key: tap_mode_blocking
        id: 101352
        name: ХВ2_ДЗЛ Блокировка режима с ответвлениями
        options: [не предусмотрена, при неиспр. цепей U]
        default_option: при неиспр. цепей U
        used_when: {tap_control: [по U, по РС]}
      - key: high_set_switch
        id: 101353
        name: ХВ3_ДЗЛ Дифференциальная токовая отсечка
        options: [не предусмотрена, предусмотрена]
        default_option: предусмотрена
      - key: series_200
        id: 101355
        name: Совместная работа с ДЗЛ серии 200 и ранее
        options: [не предусмотрена, предусмотрена]
        default_option: не предусмотрена
  - title: Уставки РС
    table: 10
    used_when: {tap_control: [по РС]}
    rows:
      - key: x_tap
        id: 101301
        name: Хуст ИО Z, ответвления
        symbol: X_отв.уст
        unit: Ом
        range: [1.000, 250.000]
        scales: per_rated
        step: 0.001
        channel: Z
        default_primary: 22.000
        default: 4.000
      - key: r_tap
        id: 101302
        name: Rуст ИО Z, ответвления
        symbol: R_отв.уст
        unit: Ом
        range: [1.000, 250.000]
        scales: per_rated
        step: 0.001
        channel: Z
        default_primary: 11.000
        default: 2.000
      - key: slope
        id: 101303
        name: Наклон ИО Z, ответвления
        symbol: φ_1
        unit: °
        range: [45.00, 89.00]
        step: 0.01
        default: 70.00
  - title: Уставки РМ
    table: 11
    used_when: {tap_control: [по РС]}
    rows:
      - key: i0_direction
        id: 108252
        name: Iср ИО М0, разрешающий
        symbol: 3I_0уст
        unit: А
        range: [0.04, 0.50]
        scales: times_rated
        step: 0.01
        channel: I
        default_primary: 200.00
        default: 1.00
      - key: u0_direction
        id: 108254
        name: Uср ИО М0, разрешающий
        symbol: 3U_0уст
        unit: В
        range: [0.5, 5.0]
        step: 0.1
        channel: U0
        default_primary: 2540.4
        default: 4.0
      - key: vt_offset
        id: 108255
        name: Коэффициент выноса ТН на линию для ИО М0
        symbol: k_вын
        unit: о.е.
        range: [0.00, 0.50]
        step: 0.01
        default: 0.00
