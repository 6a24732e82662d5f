key: she2710-511
title: ШЭ2710 511
version: 2
source: СТО 56947007-29.120.70.032-2009, приложение 1
notice: >-
  Бланк содержит все строки, которые приложение 1 стандарта приводит для этого шкафа. Шагов и значений по
  умолчанию в нём нет. Уставки УРОВ, ЗНФ, ЗНФР и ускорения стандарт не рассматривает: они выбраны по практике.
default_rated_a: 1
provides:
  - {function: breaker_failure, row: failure_current}
elements:
  - function: breaker_failure
    name: УРОВ
    organ: {kind: over, of: I, level: failure_current}
    delay: min(failure_delay_a, failure_delay_b, failure_delay_c)
    trips: [adjacent]
    faults: [3ph, 2ph, 1ph, 2ph-g]
    duty: cascade
    margin: 1.5
  # The breaker closes once, by the fastest kind that tests a line.
  - {function: reclosing, name: УТАПВ, delay: fast_delay}
  - {function: reclosing, name: ТАПВ-ОН Э1, delay: dead_delay_1, only_if: {object_1: [линия]},
     unless: {fast: [предусмотрено]}}
  - {function: reclosing, name: ТАПВ-ОН Э2, delay: dead_delay_2, only_if: {object_2: [линия], dead_1: [не предусмотрено]},
     unless: {fast: [предусмотрено]}}
  - {function: reclosing, name: ТАПВ-ОН Э2, delay: dead_delay_2,
     only_if: {object_2: [линия], object_1: [шины или АТ], dead_1: [предусмотрено]}, unless: {fast: [предусмотрено]}}
untried:
  - {name: ТАПВ с контролем синхронизма, row: sync_delay}
  - {name: "контроль напряжений, разрешение по ВЧС и запреты ТАПВ"}
  - {name: опробование шин или АТ со стороны Э1, row: dead_delay_1, only_if: {object_1: [шины или АТ]}}
  - {name: опробование шин или АТ со стороны Э2, row: dead_delay_2, only_if: {object_2: [шины или АТ]}}
  - {name: ЗНФ и ЗНФР}
  - {name: "компенсация ёмкостного тока в реле тока УРОВ: чувствительность испытана без неё"}
groups:
  - title: АУВ, ТАПВ и УРОВ / Уставки
    table: приложение 1
    remark: Диапазоны реле тока стандарт даёт в амперах; принято, что это для Iном = 1 А, а при 5 А они впятеро больше.
    rows:
      - key: failure_current
        name: Iср РТ УРОВ
        symbol: I_ср.УРОВ
        unit: А
        range: [0.04, 0.4]
        scales: times_rated
        channel: I
      - key: compensation_1
        name: Комп 1лин k
        symbol: k_комп.1
        unit: о.е.
        range: [0.0, 1.0]
        used_when: {object_1: [линия]}
      - key: compensation_2
        name: Комп 2лин k
        symbol: k_комп.2
        unit: о.е.
        range: [0.0, 1.0]
        used_when: {object_2: [линия]}
      - key: u1_1
        name: Uср РН U1 Э1
        symbol: U_ср.U1.Э1
        unit: В
        range: [30, 60]
        channel: U_1
      - key: u1_2
        name: Uср РН U1 Э2
        symbol: U_ср.U1.Э2
        unit: В
        range: [30, 60]
        channel: U_2
      - key: u2_1
        name: Uср РН U2 Э1
        symbol: U_ср.U2.Э1
        unit: В
        range: [6, 10]
        channel: U_1
      - key: u2_2
        name: Uср РН U2 Э2
        symbol: U_ср.U2.Э2
        unit: В
        range: [6, 10]
        channel: U_2
      - key: u0_1
        name: Uср РН U0 Э1
        symbol: U_ср.U0.Э1
        unit: В
        range: [20, 40]
        channel: U0_1
      - key: u0_2
        name: Uср РН U0 Э2
        symbol: U_ср.U0.Э2
        unit: В
        range: [20, 40]
        channel: U0_2
      - key: sync_voltage
        name: Реле КС по DU
        symbol: ΔU_уст
        unit: В
        range: [5, 50]
        channel: U
        used_when: {sync_check: [предусмотрен]}
      - key: sync_angle
        name: Реле КС по DFI
        symbol: δ_УСТ
        unit: °
        range: [5, 85]
        used_when: {sync_check: [предусмотрен]}
      - key: sync_slip
        name: Реле КС по DF
        symbol: Δf
        unit: Гц
        range: [0.05, 0.4]
        used_when: {sync_check: [предусмотрен]}
      - key: open_phase_current
        name: Iср РТ Io
        symbol: I_ср.I0
        unit: А
        range: [0.05, 30]
        scales: times_rated
        channel: I
      - key: phase_shift
        name: Доворот Ubc Э2
        symbol: φ_дов
        unit: °
        range: [-179, 179]
        used_when: {sync_check: [предусмотрен]}
  - title: АУВ, ТАПВ и УРОВ / Уставки времени
    table: приложение 1
    remark: Элементом DT4 стандарт называет и выдержку УТАПВ, и выдержку ТАПВ-ОН Э1, поэтому у этих строк нет обозначения.
    rows:
      - key: failure_delay_a
        name: tср. УРОВ ф.А
        symbol: t_УРОВ.А
        unit: с
        range: [0.1, 0.6]
      - key: failure_delay_b
        name: tср. УРОВ ф.В
        symbol: t_УРОВ.В
        unit: с
        range: [0.1, 0.6]
      - key: failure_delay_c
        name: tср. УРОВ ф.С
        symbol: t_УРОВ.С
        unit: с
        range: [0.1, 0.6]
      - key: dead_delay_1
        name: tср. ТАПВ-ОН Э1
        symbol: t_ТАПВ-ОН.Э1
        unit: с
        range: [0.2, 10]
        used_when: {dead_1: [предусмотрено]}
      - key: dead_delay_2
        id: DT14
        name: tср. ТАПВ-ОН Э2
        symbol: t_ТАПВ-ОН.Э2
        unit: с
        range: [0.2, 10]
        used_when: {dead_2: [предусмотрено]}
      - key: sync_delay
        id: DT5
        name: tср. ТАПВ-КС
        symbol: t_ТАПВ-КС
        unit: с
        range: [0.2, 2.5]
        used_when: {sync_check: [предусмотрен]}
      - key: fast_delay
        name: tср. УТАПВ
        symbol: t_УТАПВ
        unit: с
        range: [0.05, 1]
        used_when: {fast: [предусмотрено]}
      - key: ready_time
        id: DT7
        name: tподг. ТАПВ
        symbol: t_ГОТ
        unit: с
        range: [20, 180]
      - key: ready_reset_time
        name: tсбр.гот ТАПВ
        symbol: t_сбр.гот
        unit: с
        range: [15, 60]
        used_when: {ready_reset: [предусмотрен]}
      - key: acceleration_1
        name: tвв при вкл.В 1
        symbol: t_вв.1
        unit: с
        range: [0.5, 2.0]
      - key: acceleration_2
        name: tвв при вкл.В 2
        symbol: t_вв.2
        unit: с
        range: [0.5, 2.0]
      - key: pole_delay
        name: tср. ЗНФ
        symbol: t_ЗНФ
        unit: с
        range: [0.1, 0.6]
      - key: open_phase_delay_1
        name: tср. ЗНФР Э1
        symbol: t_ЗНФР.Э1
        unit: с
        range: [0.25, 0.8]
      - key: open_phase_delay_2
        name: tср. ЗНФР Э2
        symbol: t_ЗНФР.Э2
        unit: с
        range: [0.25, 0.8]
      - key: pole_unblock
        name: tср.деблок.ЗНФ
        symbol: t_деблок
        unit: с
        range: [0.1, 5.0]
  - title: АУВ, ТАПВ и УРОВ / Логика работы
    table: приложение 1
    rows:
      - key: close_fault_block_1
        name: Запр.ТАПВ1 приКЗ
        options: [не предусмотрено, предусмотрено]
      - key: close_fault_block_2
        name: Запр.ТАПВ2 приКЗ
        options: [не предусмотрено, предусмотрено]
      - key: fast
        id: XB03
        name: УТАПВ
        options: [не предусмотрено, предусмотрено]
      - key: fast_unchecked_1
        id: XB04
        name: УТАПВ Э1 БКН
        options: [не предусмотрено, предусмотрено]
        used_when: {fast: [предусмотрено]}
      - key: fast_unchecked_2
        id: XB05
        name: УТАПВ Э2 БКН
        options: [не предусмотрено, предусмотрено]
        used_when: {fast: [предусмотрено]}
      - key: fast_check_1
        id: XB06
        name: Контр. УТАПВ Э1
        options: [от наличия ОН, от отсутствия СН]
        used_when: {fast_unchecked_1: [не предусмотрено]}
      - key: fast_check_2
        id: XB07
        name: Контр. УТАПВ Э2
        options: [от наличия ОН, от отсутствия СН]
        used_when: {fast_unchecked_2: [не предусмотрено]}
      - key: fast_carrier_1
        id: XB08
        name: УТАПВ Э1 от ВЧС
        options: [не предусмотрен, предусмотрен]
        used_when: {fast: [предусмотрено]}
      - key: fast_carrier_2
        id: XB09
        name: УТАПВ Э2 от ВЧС
        options: [не предусмотрен, предусмотрен]
        used_when: {fast: [предусмотрено]}
      - key: dead_1
        id: XB10
        name: ТАПВ-ОН Э1
        options: [не предусмотрено, предусмотрено]
      - key: dead_2
        id: XB11
        name: ТАПВ-ОН Э2
        options: [не предусмотрено, предусмотрено]
      - key: dead_carrier_1
        id: XB12
        name: ТАПВОНЭ1 от ВЧС
        options: [не предусмотрен, предусмотрен]
        used_when: {dead_1: [предусмотрено]}
      - key: dead_carrier_2
        id: XB13
        name: ТАПВОНЭ2 от ВЧС
        options: [не предусмотрен, предусмотрен]
        used_when: {dead_2: [предусмотрено]}
      - key: sync_check
        name: Контроль синхронизма
        options: [не предусмотрен, предусмотрен]
      - key: ready_reset
        name: Сброс tгот. от В
        options: [не предусмотрен, предусмотрен]
      - key: object_1
        name: Выбор Э1
        options: [шины или АТ, линия]
      - key: object_2
        name: Выбор Э2
        options: [шины или АТ, линия]
      - key: circuit_alarm
        name: Сигнализация Неисправности ЦН
        options: [не предусмотрена, предусмотрена]
      - key: second_coil
        name: Второй ЭМО
        options: [не предусмотрен, предусмотрен]
  - title: Параметры линии
    table: приложение 1
    remark: Проводимость задаётся для всей линии, хотя названа удельной, — на это указывает её диапазон.
    rows:
      - key: length_1
        name: Длина линии Э1
        symbol: L_Э1
        unit: км
        range: [0, 10000]
        used_when: {object_1: [линия]}
      - key: susceptance_1
        name: Удельная провод. емк. тока Э1
        symbol: B_Э1
        unit: мкСм
        range: [410, 12700]
        used_when: {object_1: [линия]}
      - key: length_2
        name: Длина линии Э2
        symbol: L_Э2
        unit: км
        range: [0, 10000]
        used_when: {object_2: [линия]}
      - key: susceptance_2
        name: Удельная провод. емк. тока Э2
        symbol: B_Э2
        unit: мкСм
        range: [410, 12700]
        used_when: {object_2: [линия]}
