key: she2607-155
title: ШЭ2607 155 (БЭ2704 041)
version: 2
source: ВКР П-282.13.04.02.2020.244 ПЗ (ЮУрГУ), пп. 3.2.6 и 4.5, таблицы 24–26
notice: >-
  Источник — выпускная работа, а не руководство изготовителя, и меню терминала приведено в ней лишь частично.
  Строки МТЗ ВН и УРОВ названы по её таблицам, остальные — по смыслу; значения по умолчанию — не заводские.
  Сверьте наименования, диапазоны и шаги с руководством на шкаф. Компенсация группы соединения и блокировка ДЗТ
  по гармоникам в бланк не входят. Автоматика РПН (БЭ2502А0501) имеет свой бланк.
provides:
  - {function: differential, row: pickup}
  - {function: overcurrent, row: pickup_hv}
  - {function: zero_sequence, row: earth_pickup_hv}
  - {function: overload, row: overload_hv}
  - {function: gas, row: gas_trip, option: на отключение}
  - {function: tap_changer_gas, row: tap_changer_gas, option: предусмотрено}
  - {function: breaker_failure, row: failure_delay}
elements:
  - function: differential
    name: ДЗТ
    organ: {kind: differential, of: product, at: &sides [hv, mv, lv], pickup: pickup, knee: knee, slope: slope,
            base_a: &bases [base_hv, base_mv, base_lv], with_zero: 0}
    trips: *sides
    duty: zone
    margin: 2
  - function: differential
    name: Дифференциальная отсечка
    organ: {kind: differential, of: product, at: *sides, pickup: high_set, base_a: *bases, with_zero: 0}
    trips: *sides
  - function: overcurrent
    name: МТЗ ВН
    organ:
      kind: all
      parts:
        - {kind: over, of: I, at: hv, level: pickup_hv, unless: {hv_cts: [треугольник]}}
        - {kind: over, of: Iab, at: hv, level: sqrt(3) * pickup_hv, only_if: {hv_cts: [треугольник]}}
        - kind: any
          name: пуск по напряжению
          only_if: {start_hv: [предусмотрен]}
          parts:
            - &under_lv {kind: under, of: Uab, at: lv, level: undervoltage_lv}
            - &negative_lv {kind: over, of: U2, at: lv, level: negative_lv}
            - &under_mv {kind: under, of: Uab, at: mv, level: undervoltage_mv, only_if: {vt_mv: [используются]}}
            - &negative_mv {kind: over, of: U2, at: mv, level: negative_mv, only_if: {vt_mv: [используются]}}
    delay: delay_hv
    trips: *sides
    sends: start
    duty: cascade
    margin: 1.5
    reserve_margin: 1.2
  - function: overcurrent
    name: МТЗ СН
    organ:
      kind: all
      parts:
        - {kind: over, of: I, at: mv, level: pickup_mv}
        - {kind: any, name: пуск по напряжению, only_if: {start_mv: [предусмотрен]}, parts: [*under_mv, *negative_mv]}
    delay: delay_mv
    trips: [mv]
    sends: start
    duty: zone
    margin: 1.5
    reserve_margin: 1.2
  - function: overcurrent
    name: МТЗ НН
    organ:
      kind: all
      parts:
        - {kind: over, of: I, at: lv, level: pickup_lv}
        - {kind: any, name: пуск по напряжению, only_if: {start_lv: [предусмотрен]}, parts: [*under_lv, *negative_lv]}
    delay: delay_lv
    trips: [lv]
    sends: start
    duty: zone
    margin: 1.5
    reserve_margin: 1.2
  - function: zero_sequence
    name: ТЗНП ВН
    organ: {kind: over, of: 3I0, at: hv, level: earth_pickup_hv}
    delay: earth_delay_hv
    trips: [hv]
    duty: near
    margin: 1.5
  - function: breaker_failure
    name: УРОВ ВН
    organ: {kind: over, of: I, at: hv, level: failure_current}
    delay: failure_delay
    outside_start: {gas_trip: [на отключение]}
    trips: [adjacent]
untried:
  - {name: "ДЗТ: блокировки по току торможения и по гармоникам, замыкания малого числа витков, бросок тока намагничивания"}
  - {name: блокировка МТЗ ВН при БТН, only_if: {inrush_blocking: [предусмотрена]}}
  - {name: защита от перегрузки, row: overload_hv}
  - {name: действие УРОВ на себя, row: failure_retrip_delay}
  - {name: подтверждение пуска УРОВ, only_if: {failure_confirmation: [предусмотрено]}}
  - {name: газовая защита}
  - {name: струйное реле РПН, only_if: {tap_changer_gas: [предусмотрено]}}
  - {name: реле давления РПН, only_if: {tap_changer_pressure: [предусмотрено]}}
  - {name: блокировка РПН, row: tap_blocking_current}
  - {name: пуск охлаждения, row: cooling_current}
groups:
  - title: Стороны трансформатора
    table: 24
    rows:
      - key: mv_side
        name: Сторона СН
        options: [не используется, используется]
        unconfirmed: true
      - key: hv_cts
        name: Схема соединения ТТ стороны ВН
        options: [звезда, треугольник]
        virtual: true
      - {key: base_hv, name: Базисный ток стороны ВН, symbol: I_баз.ВН, unit: А, channel: I_hv}
      - key: base_mv
        name: Базисный ток стороны СН
        symbol: I_баз.СН
        unit: А
        channel: I_mv
        used_when: {mv_side: [используется]}
      - {key: base_lv, name: Базисный ток стороны НН, symbol: I_баз.НН, unit: А, channel: I_lv}
  - title: Дифференциальная защита (ДЗТ)
    rows:
      - {key: pickup, name: Начальный ток срабатывания ДЗТ, symbol: I_д0, unit: о.е.}
      - {key: knee, name: Ток начала торможения, symbol: I_т0, unit: о.е.}
      - {key: slope, name: Коэффициент торможения, symbol: K_т, range: [0.2, 0.7]}
      - {key: blocking, name: Ток торможения блокировки, symbol: I_т.бл, unit: о.е.}
      - {key: high_set, name: Ток срабатывания дифференциальной отсечки, symbol: I_ДТО, unit: о.е.}
  - title: МТЗ стороны ВН
    table: 25
    rows:
      - key: overcurrent_hv
        name: Пуск МТЗ ВН
        options: [не предусмотрен, предусмотрен]
        default_option: предусмотрен
      - key: pickup_hv
        name: Ток срабатывания МТЗ ВН
        symbol: I_МТЗ.ВН
        unit: А
        channel: I_hv
        range: [0.1, 100]
        used_when: {overcurrent_hv: [предусмотрен]}
      - key: delay_hv
        name: Время срабатывания МТЗ ВН
        symbol: t_МТЗ.ВН
        unit: с
        used_when: {overcurrent_hv: [предусмотрен]}
      - key: start_hv
        name: Пуск МТЗ ВН по напряжению
        options: [не предусмотрен, предусмотрен]
        used_when: {overcurrent_hv: [предусмотрен]}
      - key: inrush_blocking
        name: Блокировка МТЗ ВН при БТН
        options: [не предусмотрена, предусмотрена]
        default_option: не предусмотрена
        used_when: {overcurrent_hv: [предусмотрен]}
  - title: МТЗ стороны СН
    used_when: {mv_side: [используется]}
    rows:
      - key: overcurrent_mv
        name: Пуск МТЗ СН
        options: [не предусмотрен, предусмотрен]
        default_option: предусмотрен
        unconfirmed: true
      - key: pickup_mv
        name: Ток срабатывания МТЗ СН
        symbol: I_МТЗ.СН
        unit: А
        channel: I_mv
        used_when: {overcurrent_mv: [предусмотрен]}
      - key: delay_mv
        name: Время срабатывания МТЗ СН
        symbol: t_МТЗ.СН
        unit: с
        used_when: {overcurrent_mv: [предусмотрен]}
      - key: start_mv
        name: Пуск МТЗ СН по напряжению
        options: [не предусмотрен, предусмотрен]
        used_when: {overcurrent_mv: [предусмотрен]}
        unconfirmed: true
  - title: МТЗ стороны НН
    rows:
      - key: overcurrent_lv
        name: Пуск МТЗ НН
        options: [не предусмотрен, предусмотрен]
        default_option: предусмотрен
        unconfirmed: true
      - key: pickup_lv
        name: Ток срабатывания МТЗ НН
        symbol: I_МТЗ.НН
        unit: А
        channel: I_lv
        used_when: {overcurrent_lv: [предусмотрен]}
      - key: delay_lv
        name: Время срабатывания МТЗ НН
        symbol: t_МТЗ.НН
        unit: с
        used_when: {overcurrent_lv: [предусмотрен]}
      - key: start_lv
        name: Пуск МТЗ НН по напряжению
        options: [не предусмотрен, предусмотрен]
        used_when: {overcurrent_lv: [предусмотрен]}
        unconfirmed: true
  - title: Пуск МТЗ по напряжению
    rows:
      - key: vt_mv
        name: Цепи напряжения стороны СН
        options: [не используются, используются]
        unconfirmed: true
        used_when: {mv_side: [используется]}
      - key: undervoltage_mv
        name: Напряжение срабатывания реле минимального напряжения СН
        symbol: U_с.з.СН
        unit: В
        channel: U_mv
        remark: Междуфазное напряжение.
        used_when: {vt_mv: [используются]}
      - key: negative_mv
        name: Напряжение срабатывания реле напряжения обратной последовательности СН
        symbol: U_2с.з.СН
        unit: В
        channel: U_mv
        remark: Фазное напряжение.
        used_when: {vt_mv: [используются]}
      - key: vt_lv
        name: Цепи напряжения стороны НН
        options: [не используются, используются]
        unconfirmed: true
      - key: undervoltage_lv
        name: Напряжение срабатывания реле минимального напряжения НН
        symbol: U_с.з.НН
        unit: В
        channel: U_lv
        remark: Междуфазное напряжение.
        used_when: {vt_lv: [используются]}
      - key: negative_lv
        name: Напряжение срабатывания реле напряжения обратной последовательности НН
        symbol: U_2с.з.НН
        unit: В
        channel: U_lv
        remark: Фазное напряжение.
        used_when: {vt_lv: [используются]}
  - title: ТЗНП стороны ВН
    used_when: {earth_hv: [предусмотрена]}
    rows:
      - key: earth_hv
        name: ТЗНП ВН
        options: [не предусмотрена, предусмотрена]
        unconfirmed: true
      - key: earth_pickup_hv
        name: Ток срабатывания ТЗНП ВН
        symbol: I_ТЗНП
        unit: А
        channel: I_hv
        remark: 3I0 трансформаторов тока стороны ВН, соединённых в звезду.
      - {key: earth_delay_hv, name: Время срабатывания ТЗНП ВН, symbol: t_ТЗНП, unit: с}
  - title: Защита от перегрузки
    used_when: {overload: [предусмотрена]}
    rows:
      - key: overload
        name: Защита от перегрузки (на сигнал)
        options: [не предусмотрена, предусмотрена]
        default_option: предусмотрена
        unconfirmed: true
      - key: overload_hv
        name: Ток срабатывания защиты от перегрузки ВН
        symbol: I_ЗП.ВН
        unit: А
        channel: I_hv
        range: [0.1, 100]
      - key: overload_mv
        name: Ток срабатывания защиты от перегрузки СН
        symbol: I_ЗП.СН
        unit: А
        channel: I_mv
        used_when: {mv_side: [используется]}
      - key: overload_lv
        name: Ток срабатывания защиты от перегрузки НН
        symbol: I_ЗП.НН
        unit: А
        channel: I_lv
        range: [0.1, 10]
        remark: Диапазон — как в источнике; для стороны ВН там же указано 0,1…100 А.
      - {key: overload_delay, name: Время срабатывания защиты от перегрузки, symbol: t_ЗП, unit: с}
  - title: УРОВ стороны ВН
    table: 26
    used_when: {failure: [предусмотрено]}
    rows:
      - key: failure
        name: Действие УРОВ ВН
        options: [не предусмотрено, предусмотрено]
        default_option: предусмотрено
      - key: failure_current
        name: Ток срабатывания УРОВ ВН
        symbol: I_УРОВ
        unit: А
        channel: I_hv
        range: [0.04, 2]
      - {key: failure_delay, name: Время срабатывания УРОВ, symbol: t_УРОВ, unit: с}
      - key: failure_retrip_delay
        name: Время срабатывания УРОВ ВН на себя
        symbol: t_УРОВ.себя
        unit: с
        default: 0.01
        remark: В источнике строка ошибочно названа током.
        used_when: {failure_retrip: [предусмотрено]}
      - key: failure_confirmation
        name: Подтверждение пуска УРОВ ВН от сигнала
        options: [не предусмотрено, предусмотрено]
        default_option: не предусмотрено
        remark: Сигнал в источнике не назван.
      - key: failure_retrip
        name: Действие УРОВ ВН на себя
        options: [не предусмотрено, предусмотрено]
        default_option: предусмотрено
  - title: Газовая защита и защита РПН
    remark: Уставки газовых, струйных реле и реле давления задаёт изготовитель трансформатора.
    rows:
      - key: gas_signal
        name: Действие сигнальной ступени ГЗТ
        options: [на сигнал, на отключение]
        default_option: на сигнал
        unconfirmed: true
      - key: gas_trip
        name: Действие отключающей ступени ГЗТ
        options: [на сигнал, на отключение]
        default_option: на отключение
        unconfirmed: true
      - key: tap_changer_gas
        name: Действие ГЗ РПН (струйного реле) на отключение
        options: [не предусмотрено, предусмотрено]
        unconfirmed: true
      - key: tap_changer_pressure
        name: Действие реле давления РПН на отключение
        options: [не предусмотрено, предусмотрено]
        unconfirmed: true
  - title: Блокировка РПН
    used_when: {tap_blocking: [предусмотрена]}
    rows:
      - key: tap_blocking
        name: Блокировка РПН
        options: [не предусмотрена, предусмотрена]
        unconfirmed: true
      - {key: tap_blocking_current, name: Ток блокировки РПН при перегрузке, symbol: I_бл.РПН, unit: А, channel: I_hv}
      - key: tap_blocking_voltage
        name: Напряжение блокировки РПН на стороне НН
        symbol: U_бл.РПН
        unit: В
        channel: U_lv
        remark: Междуфазное напряжение.
        used_when: {vt_lv: [используются]}
  - title: Охлаждение и технологические защиты
    rows:
      - key: cooling
        name: Пуск автоматики охлаждения по току
        options: [не предусмотрен, предусмотрен]
        default_option: не предусмотрен
        unconfirmed: true
      - key: cooling_current
        name: Ток пуска автоматики охлаждения
        symbol: I_охл
        unit: А
        channel: I_hv
        used_when: {cooling: [предусмотрен]}
      - key: oil_temperature
        name: Действие датчика температуры масла
        options: [на сигнал, на отключение]
        default_option: на сигнал
        unconfirmed: true
      - key: oil_level
        name: Действие датчиков уровня масла
        options: [на сигнал, на отключение]
        default_option: на сигнал
        unconfirmed: true
      - key: cooling_failure
        name: Действие при неисправности цепей охлаждения
        options: [на сигнал, на отключение]
        default_option: на сигнал
        unconfirmed: true
