key: busbar-differential
title: ДЗШ 35–110 кВ (типовой состав уставок)
version: 1
source: типовому составу уставок ДЗШ; тип терминала источник не называет
notice: >-
  Наименования уставок типовые; диапазоны и шаги не подтверждены. Сверьте их и способ формирования тормозного
  тока с руководством на установленный терминал. Избирательные и чувствительный органы, фиксация присоединений
  и запрет АПВ в бланк не входят.
provides:
  - {function: bus_differential, row: pickup}
elements:
  - function: bus_differential
    name: ДЗШ
    organ: {kind: differential, of: product, at: bus, pickup: pickup, knee: knee, slope: slope, base_a: base_current}
    trips: [bus]
    duty: zone
    margin: 2
untried:
  - {name: контроль цепей тока, row: supervision_current}
groups:
  - title: Дифференциальная защита шин
    rows:
      - {key: base_current, name: Базисный ток (первичный), symbol: I_баз, unit: А, step: 1}
      - {key: pickup, name: Начальный ток срабатывания ДЗШ, symbol: I_д0, unit: о.е.}
      - {key: knee, name: Ток начала торможения ДЗШ, symbol: I_т0, unit: о.е.}
      - {key: slope, name: Коэффициент торможения ДЗШ, symbol: K_т}
  - title: Контроль цепей тока
    rows:
      - key: supervision
        name: Контроль обрыва цепей тока
        options: [не предусмотрен, предусмотрен]
        default_option: предусмотрен
        unconfirmed: true
      - key: supervision_current
        name: Ток срабатывания контроля цепей тока
        symbol: I_кц
        unit: о.е.
        used_when: {supervision: [предусмотрен]}
      - key: supervision_time
        name: Время срабатывания контроля цепей тока
        symbol: t_кц
        unit: с
        used_when: {supervision: [предусмотрен]}
