key: be2502a0402
title: БЭ2502А0402
version: 1
source: ВКР П-282.13.04.02.2020.244 ПЗ, п. 3.2.5
notice: >-
  Источник перечисляет функции терминала, но не приводит его меню: все строки названы по смыслу, диапазоны и
  шаги неизвестны. АЧР и контроль исправности ТН в бланк не входят. Сверьте наименования и значения с
  руководством по эксплуатации терминала.
provides:
  - {function: undervoltage, row: first_pickup}
  - {function: undervoltage, row: second_pickup}
  - {function: undervoltage, row: loss_pickup}
  - {function: earth_fault, row: zero_pickup}
untried:
  - {name: "ступени ЗМН: что они отключают, задаёт схема ячеек", row: first_pickup}
  - {name: вторая ступень ЗМН, row: second_pickup}
  - {name: пуск АВР, row: loss_pickup}
  - {name: защита от повышения напряжения, row: over_pickup}
  - {name: сигнализация замыканий на землю, row: zero_pickup}
groups:
  - title: Первая ступень ЗМН
    remark: Отключает неответственные двигатели.
    used_when: {first: [предусмотрена]}
    rows:
      - key: first
        name: Работа ЗМН-1
        options: [предусмотрена, не предусмотрена]
        unconfirmed: true
      - key: first_pickup
        name: Напряжение срабатывания ЗМН-1
        symbol: U_ЗМН1
        unit: В
        channel: U
        unconfirmed: true
      - key: first_delay
        name: Время срабатывания ЗМН-1
        symbol: t_ЗМН1
        unit: с
        unconfirmed: true
  - title: Вторая ступень ЗМН
    remark: Отключает ответственные двигатели при длительной потере питания.
    used_when: {second: [предусмотрена]}
    rows:
      - key: second
        name: Работа ЗМН-2
        options: [предусмотрена, не предусмотрена]
        unconfirmed: true
      - key: second_pickup
        name: Напряжение срабатывания ЗМН-2
        symbol: U_ЗМН2
        unit: В
        channel: U
        unconfirmed: true
      - key: second_delay
        name: Время срабатывания ЗМН-2
        symbol: t_ЗМН2
        unit: с
        unconfirmed: true
  - title: Третья ступень ЗМН (пуск АВР)
    used_when: {loss: [предусмотрена]}
    rows:
      - key: loss
        name: Работа ЗМН-3
        options: [предусмотрена, не предусмотрена]
        unconfirmed: true
      - key: loss_pickup
        name: Напряжение срабатывания ЗМН-3
        symbol: U_ЗМН3
        unit: В
        channel: U
        unconfirmed: true
      - key: loss_delay
        name: Время срабатывания ЗМН-3
        symbol: t_ЗМН3
        unit: с
        unconfirmed: true
      - key: presence_pickup
        name: Напряжение контроля резервного источника
        symbol: U_нал
        unit: В
        channel: U
        unconfirmed: true
  - title: Защита от повышения напряжения
    used_when: {over: [предусмотрена]}
    rows:
      - key: over
        name: Работа ЗПН
        options: [предусмотрена, не предусмотрена]
        unconfirmed: true
      - key: over_pickup
        name: Напряжение срабатывания ЗПН
        symbol: U_ЗПН
        unit: В
        channel: U
        unconfirmed: true
      - key: over_delay
        name: Время срабатывания ЗПН
        symbol: t_ЗПН
        unit: с
        unconfirmed: true
  - title: Сигнализация замыканий на землю
    used_when: {zero: [предусмотрена]}
    rows:
      - key: zero
        name: Работа защиты по 3U0
        options: [предусмотрена, не предусмотрена]
        unconfirmed: true
      - key: zero_pickup
        name: Напряжение срабатывания защиты по 3U0
        symbol: U_3U0
        unit: В
        channel: U0
        unconfirmed: true
      - key: zero_delay
        name: Время срабатывания защиты по 3U0
        symbol: t_3U0
        unit: с
        unconfirmed: true
