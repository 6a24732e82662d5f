key: recloser
title: Реклоузер 6–35 кВ
version: 3
source: СТО 34.01-2.2-032-2017, том 1.1, раздел 5
notice: >-
  Стандарт не привязан к устройству и не приводит меню: строки названы по смыслу, диапазоны и шаги
  неизвестны. Все значения первичные. Сверьте их с руководством по эксплуатации реклоузера и округляйте токи
  и времена в большую сторону, напряжения — в меньшую.
provides:
  - {function: overcurrent, row: oc_pickup}
  - {function: cutoff, row: cutoff_pickup}
  - {function: earth_fault, row: earth_pickup}
elements:
  - function: cutoff
    name: ТО
    organ:
      kind: all
      parts:
        - {kind: over, of: I, level: cutoff_pickup}
        # The trial takes a group to be in force while the supply comes from its side.
        - &first_group {kind: direction, of: positive, angle_deg: 45, name: введена первая группа уставок,
           only_if: {reverse: [вторая группа уставок]}}
    delay: cutoff_delay
    duty: near
    unless: {cutoff_direction: [предусмотрена]}
  - function: cutoff
    name: ТО
    organ:
      kind: each_phase
      parts:
        - {kind: over, of: I, level: cutoff_pickup}
        - {kind: direction, of: phase, angle_deg: direction_angle}
    delay: cutoff_delay
    duty: near
    only_if: {cutoff_direction: [предусмотрена]}
  - function: overcurrent
    name: МТЗ
    organ:
      kind: all
      parts:
        - {kind: over, of: I, level: oc_pickup}
        - *first_group
        - &by_voltage
          kind: any
          only_if: {voltage_start: [предусмотрен]}
          parts:
            - {kind: under, of: Uab, level: start_voltage}
            - {kind: over, of: U2, level: start_negative}
    delay: oc_delay
    curve: oc_curve
    factor: oc_factor
    sends: start
    duty: zone
    margin: 1.5
    unless: {oc_direction: [предусмотрена]}
  - function: overcurrent
    name: МТЗ
    organ:
      kind: all
      parts:
        - kind: each_phase
          parts:
            - {kind: over, of: I, level: oc_pickup}
            - {kind: direction, of: phase, angle_deg: direction_angle}
        - *by_voltage
    delay: oc_delay
    curve: oc_curve
    factor: oc_factor
    sends: start
    duty: cascade
    margin: 1.5
    only_if: {oc_direction: [предусмотрена]}
  - function: overcurrent
    name: МТЗ обратного направления
    organ:
      kind: all
      parts:
        - kind: each_phase
          parts:
            - {kind: over, of: I, level: reverse_oc_pickup}
            - {kind: direction, of: phase, angle_deg: direction_angle, reverse: 1,
               only_if: {reverse: [по направлению мощности]}}
            - {kind: direction, of: positive, angle_deg: 45, reverse: 1, name: введена вторая группа уставок,
               only_if: {reverse: [вторая группа уставок]}}
        - *by_voltage
    delay: reverse_oc_delay
    curve: reverse_oc_curve
    factor: reverse_oc_factor
    duty: cascade
    margin: 1.5
  - function: undervoltage
    name: Делительная автоматика
    organ: {kind: not, parts: [{kind: over, of: Uab, level: split_pickup}], name: все междуфазные напряжения ниже уставки}
    delay: split_delay
  - function: earth_fault
    name: Защита от ОЗЗ
    organ: {kind: over, of: 3I0, level: earth_pickup}
    delay: earth_delay
    trips: [{place: own, only_if: {earth_action: [на отключение]}}]
  - function: reclosing
    name: АПВ
    delay: first_pause
    needs: &voltage_check
      - {voltages: both_live, only_if: {reclosing_check: [наличие напряжения и синхронизм]}}
      - voltages: one_dead
        only_if:
          reclosing_check: [отсутствие напряжения на линии]
          reverse: [по направлению мощности, вторая группа уставок]
      - {voltages: line_dead, only_if: {reclosing_check: [отсутствие напряжения на линии]}}
  - {function: reclosing, name: Второй цикл АПВ, delay: second_pause, needs: *voltage_check}
untried:
  - {name: сетевое АВР, row: loss_pickup}
  - {name: переключение групп уставок, only_if: {reverse: [вторая группа уставок]}}
groups:
  - title: Максимальная токовая защита
    used_when: {oc: [предусмотрена]}
    rows:
      - key: oc
        name: Работа МТЗ
        options: [предусмотрена, не предусмотрена]
        unconfirmed: true
      - key: oc_pickup
        name: Ток срабатывания МТЗ
        symbol: I_МТЗ
        unit: А
        unconfirmed: true
      - key: oc_delay
        name: Время срабатывания МТЗ
        symbol: t_МТЗ
        unit: с
        unconfirmed: true
        used_when: {oc_curve: [Независимая]}
      - key: oc_curve
        name: Характеристика
        options:
          - Независимая
          - Нормально инверсная МЭК
          - Сильно инверсная МЭК
          - Чрезвычайно инверсная МЭК
          - Длительно инверсная МЭК
          - Крутая (типа реле РТВ-I)
          - Пологая (типа реле РТВ-IV и РТ-80)
        unconfirmed: true
        remark: Источник не перечисляет зависимые характеристики; сверьте их с устройством.
      - key: oc_factor
        name: Коэффициент времени МТЗ
        symbol: k_МТЗ
        unconfirmed: true
        used_when:
          oc_curve:
            - Нормально инверсная МЭК
            - Сильно инверсная МЭК
            - Чрезвычайно инверсная МЭК
            - Длительно инверсная МЭК
            - Крутая (типа реле РТВ-I)
            - Пологая (типа реле РТВ-IV и РТ-80)
        remark: Для крутой и пологой характеристик — время в независимой части, с.
      - key: oc_direction
        name: Направленность МТЗ
        options: [предусмотрена, не предусмотрена]
        unconfirmed: true
  - title: Обратное питание
    rows:
      - key: reverse
        name: Уставки обратного направления
        options: [не предусмотрены, по направлению мощности, вторая группа уставок]
        unconfirmed: true
        remark: Во второй группе отсечка выведена, а прочие уставки, кроме МТЗ, повторяют первую.
  - title: МТЗ обратного направления
    used_when: {reverse_oc: [предусмотрена], reverse: [по направлению мощности, вторая группа уставок]}
    rows:
      - key: reverse_oc
        name: Работа обратной МТЗ
        options: [предусмотрена, не предусмотрена]
        unconfirmed: true
      - key: reverse_oc_pickup
        name: Ток срабатывания обратной МТЗ
        symbol: I_МТЗ.обр
        unit: А
        unconfirmed: true
      - key: reverse_oc_delay
        name: Время срабатывания обратной МТЗ
        symbol: t_МТЗ.обр
        unit: с
        unconfirmed: true
        used_when: {reverse_oc_curve: [Независимая]}
      - key: reverse_oc_curve
        name: Характеристика обратной МТЗ
        options:
          - Независимая
          - Нормально инверсная МЭК
          - Сильно инверсная МЭК
          - Чрезвычайно инверсная МЭК
          - Длительно инверсная МЭК
          - Крутая (типа реле РТВ-I)
          - Пологая (типа реле РТВ-IV и РТ-80)
        unconfirmed: true
        remark: Источник не перечисляет зависимые характеристики; сверьте их с устройством.
      - key: reverse_oc_factor
        name: Коэффициент времени обратной МТЗ
        symbol: k_МТЗ.обр
        unconfirmed: true
        used_when:
          reverse_oc_curve:
            - Нормально инверсная МЭК
            - Сильно инверсная МЭК
            - Чрезвычайно инверсная МЭК
            - Длительно инверсная МЭК
            - Крутая (типа реле РТВ-I)
            - Пологая (типа реле РТВ-IV и РТ-80)
        remark: Для крутой и пологой характеристик — время в независимой части, с.
  - title: Пуск МТЗ по напряжению
    used_when: {voltage_start: [предусмотрен]}
    rows:
      - key: voltage_start
        name: Пуск МТЗ по напряжению
        options: [предусмотрен, не предусмотрен]
        unconfirmed: true
      - key: start_voltage
        name: Напряжение срабатывания по междуфазному напряжению
        symbol: U_пуск
        unit: В
        unconfirmed: true
      - key: start_negative
        name: Напряжение срабатывания по обратной последовательности
        symbol: U_2пуск
        unit: В
        unconfirmed: true
        remark: Фазное значение.
  - title: Токовая отсечка
    used_when: {cutoff: [предусмотрена]}
    rows:
      - key: cutoff
        name: Работа ТО
        options: [предусмотрена, не предусмотрена]
        unconfirmed: true
      - key: cutoff_pickup
        name: Ток срабатывания ТО
        symbol: I_ТО
        unit: А
        unconfirmed: true
      - key: cutoff_delay
        name: Время срабатывания ТО
        symbol: t_ТО
        unit: с
        unconfirmed: true
      - key: cutoff_direction
        name: Направленность ТО
        options: [предусмотрена, не предусмотрена]
        unconfirmed: true
  - title: Орган направления мощности
    remark: Источник (раздел 5) называет направленную МТЗ, но не приводит строк её меню.
    rows:
      - key: direction_angle
        name: Угол максимальной чувствительности
        symbol: φ_мч
        unit: °
        unconfirmed: true
        used_when_any:
          cutoff_direction: [предусмотрена]
          oc_direction: [предусмотрена]
          reverse: [по направлению мощности]
        remark: Отставание тока от напряжения своей фазы при 90-градусной схеме. Сверьте отсчёт угла с устройством.
  - title: Защита от однофазных замыканий на землю
    used_when: {earth: [предусмотрена]}
    rows:
      - key: earth
        name: Работа защиты от ОЗЗ
        options: [предусмотрена, не предусмотрена]
        unconfirmed: true
      - key: earth_pickup
        name: Ток срабатывания защиты от ОЗЗ
        symbol: I_ОЗЗ
        unit: А
        unconfirmed: true
      - key: earth_delay
        name: Время срабатывания защиты от ОЗЗ
        symbol: t_ОЗЗ
        unit: с
        unconfirmed: true
      - key: earth_action
        name: Действие защиты от ОЗЗ
        options: [на сигнал, на отключение]
        unconfirmed: true
        default_option: на сигнал
        remark: Стандарт его не задаёт. Отключение нужно там, где его требует безопасность.
  - title: АПВ
    used_when: {reclosing: [предусмотрена]}
    rows:
      - key: reclosing
        name: Работа АПВ
        options: [предусмотрена, не предусмотрена]
        unconfirmed: true
      - key: first_pause
        name: Время срабатывания первого цикла АПВ
        symbol: t_АПВ1
        unit: с
        unconfirmed: true
      - key: second_shot
        name: Второй цикл АПВ
        options: [предусмотрен, не предусмотрен]
        unconfirmed: true
      - key: second_pause
        name: Время срабатывания второго цикла АПВ
        symbol: t_АПВ2
        unit: с
        unconfirmed: true
        used_when: {second_shot: [предусмотрен]}
      - key: reclosing_reset
        name: Время готовности АПВ
        symbol: t_гот
        unit: с
        unconfirmed: true
      - key: reclosing_check
        name: Контроль напряжения при АПВ
        options: [без контроля, отсутствие напряжения на линии, наличие напряжения и синхронизм]
        unconfirmed: true
      - key: live_voltage
        name: Напряжение контроля наличия
        symbol: U_нал.АПВ
        unit: В
        unconfirmed: true
        used_when: {reclosing_check: [отсутствие напряжения на линии, наличие напряжения и синхронизм]}
        remark: Первичное междуфазное.
      - key: dead_voltage
        name: Напряжение контроля отсутствия
        symbol: U_отс.АПВ
        unit: В
        unconfirmed: true
        used_when: {reclosing_check: [отсутствие напряжения на линии]}
        remark: Первичное междуфазное.
      - key: synchronism_angle
        name: Угол контроля синхронизма
        symbol: δ_КС
        unit: °
        unconfirmed: true
        used_when: {reclosing_check: [наличие напряжения и синхронизм]}
  - title: Делительная автоматика
    used_when: {split: [предусмотрена]}
    rows:
      - key: split
        name: Работа делительной автоматики
        options: [предусмотрена, не предусмотрена]
        unconfirmed: true
      - key: split_pickup
        name: Напряжение срабатывания делительной автоматики
        symbol: U_ДА
        unit: В
        unconfirmed: true
      - key: split_delay
        name: Время срабатывания делительной автоматики
        symbol: t_ДА
        unit: с
        unconfirmed: true
  - title: АВР
    used_when: {loss: [предусмотрена]}
    rows:
      - key: loss
        name: Работа АВР
        options: [предусмотрена, не предусмотрена]
        unconfirmed: true
      - key: loss_pickup
        name: Напряжение срабатывания ЗМН
        symbol: U_ЗМН
        unit: В
        unconfirmed: true
      - key: loss_delay
        name: Время срабатывания ЗМН
        symbol: t_ЗМН
        unit: с
        unconfirmed: true
      - key: presence_pickup
        name: Напряжение контроля резервного источника
        symbol: U_нал
        unit: В
        unconfirmed: true
