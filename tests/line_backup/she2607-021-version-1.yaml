key: she2607-021
title: ШЭ2607 021 (БЭ2704)
version: 1
source: ВКР П-282.13.04.02.2020.244 ПЗ, пп. 3.2.7, 3.2.8, 4.2.4, 4.7
notice: >-
  Источник не приводит меню этого шкафа: названия строк условные, диапазоны и шаги не подтверждены, сверьте их
  с руководством по эксплуатации. В бланк не входят блокировки при качаниях и при неисправности цепей
  напряжения, реле направления мощности, ускорения, АРПТ и ЗНФР.
provides:
  - {function: cutoff, row: cutoff_current}
  - {function: distance, row: x_1}
  - {function: distance, row: x_2, delays: [zone_delay_2]}
  - {function: distance, row: x_3, delays: [zone_delay_3]}
  - {function: zero_sequence, row: earth_current_1}
  - {function: zero_sequence, row: earth_current_2}
  - {function: zero_sequence, row: earth_current_3}
  - {function: zero_sequence, row: earth_current_4}
  - {function: breaker_failure, row: failure_delay}
groups:
  - title: Токовая отсечка
    used_when: {cutoff: [предусмотрена]}
    rows:
      - key: cutoff
        name: Работа ТО
        options: [не предусмотрена, предусмотрена]
        unconfirmed: true
      - key: cutoff_current
        name: Ток срабатывания ТО
        symbol: I_ТО
        unit: А
        channel: I
  - title: Дистанционная защита / Общие углы характеристик
    rows:
      - key: slope
        name: Угол максимальной чувствительности
        symbol: φ_мч
        unit: °
      - key: lower_side
        name: Угол наклона нижней части характеристики
        symbol: φ_2
        unit: °
      - key: left_side
        name: Угол наклона левой части характеристики
        symbol: φ_3
        unit: °
  - title: Дистанционная защита / I ступень
    used_when: {zone_1: [предусмотрена]}
    rows:
      - key: zone_1
        name: Работа I ступени ДЗ
        options: [не предусмотрена, предусмотрена]
        unconfirmed: true
      - key: x_1
        name: Уставка по оси X I ступени ДЗ
        symbol: X_I
        unit: Ом
        channel: Z
      - key: r_1
        name: Уставка по оси R I ступени ДЗ
        symbol: R_I
        unit: Ом
        channel: Z
      - key: zone_delay_1
        name: Время срабатывания I ступени ДЗ
        symbol: t_I
        unit: с
  - title: Дистанционная защита / II ступень
    used_when: {zone_2: [предусмотрена]}
    rows:
      - key: zone_2
        name: Работа II ступени ДЗ
        options: [не предусмотрена, предусмотрена]
        unconfirmed: true
      - key: x_2
        name: Уставка по оси X II ступени ДЗ
        symbol: X_II
        unit: Ом
        channel: Z
      - key: r_2
        name: Уставка по оси R II ступени ДЗ
        symbol: R_II
        unit: Ом
        channel: Z
      - key: zone_delay_2
        name: Время срабатывания II ступени ДЗ
        symbol: t_II
        unit: с
  - title: Дистанционная защита / III ступень
    used_when: {zone_3: [предусмотрена]}
    rows:
      - key: zone_3
        name: Работа III ступени ДЗ
        options: [не предусмотрена, предусмотрена]
        unconfirmed: true
      - key: x_3
        name: Уставка по оси X III ступени ДЗ
        symbol: X_III
        unit: Ом
        channel: Z
      - key: r_3
        name: Уставка по оси R III ступени ДЗ
        symbol: R_III
        unit: Ом
        channel: Z
      - key: zone_delay_3
        name: Время срабатывания III ступени ДЗ
        symbol: t_III
        unit: с
  - title: ТНЗНП / I ступень
    used_when: {earth_1: [предусмотрена]}
    rows:
      - key: earth_1
        name: Работа I ступени ТНЗНП
        options: [не предусмотрена, предусмотрена]
        unconfirmed: true
      - key: earth_current_1
        name: Ток срабатывания I ступени ТНЗНП
        symbol: I_0.I
        unit: А
        channel: I
      - key: earth_delay_1
        name: Время срабатывания I ступени ТНЗНП
        symbol: t_0.I
        unit: с
  - title: ТНЗНП / II ступень
    used_when: {earth_2: [предусмотрена]}
    rows:
      - key: earth_2
        name: Работа II ступени ТНЗНП
        options: [не предусмотрена, предусмотрена]
        unconfirmed: true
      - key: earth_current_2
        name: Ток срабатывания II ступени ТНЗНП
        symbol: I_0.II
        unit: А
        channel: I
      - key: earth_delay_2
        name: Время срабатывания II ступени ТНЗНП
        symbol: t_0.II
        unit: с
  - title: ТНЗНП / III ступень
    used_when: {earth_3: [предусмотрена]}
    rows:
      - key: earth_3
        name: Работа III ступени ТНЗНП
        options: [не предусмотрена, предусмотрена]
        unconfirmed: true
      - key: earth_current_3
        name: Ток срабатывания III ступени ТНЗНП
        symbol: I_0.III
        unit: А
        channel: I
      - key: earth_delay_3
        name: Время срабатывания III ступени ТНЗНП
        symbol: t_0.III
        unit: с
  - title: ТНЗНП / IV ступень
    used_when: {earth_4: [предусмотрена]}
    rows:
      - key: earth_4
        name: Работа IV ступени ТНЗНП
        options: [не предусмотрена, предусмотрена]
        unconfirmed: true
      - key: earth_current_4
        name: Ток срабатывания IV ступени ТНЗНП
        symbol: I_0.IV
        unit: А
        channel: I
      - key: earth_delay_4
        name: Время срабатывания IV ступени ТНЗНП
        symbol: t_0.IV
        unit: с
  - title: УРОВ
    used_when: {failure: [предусмотрена]}
    rows:
      - key: failure
        name: Работа УРОВ
        options: [не предусмотрена, предусмотрена]
        unconfirmed: true
      - key: failure_current
        name: Ток срабатывания УРОВ
        symbol: I_УРОВ
        unit: А
        channel: I
      - key: failure_delay
        name: Время срабатывания УРОВ
        symbol: t_УРОВ
        unit: с
