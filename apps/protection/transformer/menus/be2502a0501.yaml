key: be2502a0501
title: БЭ2502А0501 (автоматика РПН)
version: 1
source: ВКР П-282.13.04.02.2020.244 ПЗ (ЮУрГУ), п. 3.2.6
notice: >-
  Источник перечисляет только функции терминала. Строки названы по смыслу; диапазоны и шаги не подтверждены,
  а правила выбора приняты по практике. Сверьте с руководством наименования и то, задаётся ли зона
  нечувствительности всей шириной или половиной. Уставки второй секции, оперативно выбираемые напряжения
  поддержания и блокировка по 3U0 в бланк не входят.
provides:
  - {function: voltage_control, row: level}
untried:
  - {name: автоматика регулирования РПН}
groups:
  - title: Поддержание напряжения
    rows:
      - {key: level, name: Напряжение поддержания, symbol: U_подд, unit: В, channel: U}
      - key: band
        name: Ширина зоны нечувствительности
        symbol: ΔU_зоны
        unit: "%"
        remark: Вся ширина, в процентах напряжения поддержания.
      - key: compensation
        name: Встречное регулирование
        options: [не предусмотрено, предусмотрено]
        unconfirmed: true
      - key: compensation_voltage
        name: Подъём напряжения при токе компенсации
        symbol: U_комп
        unit: В
        channel: U
        used_when: {compensation: [предусмотрено]}
      - key: compensation_current
        name: Ток компенсации
        symbol: I_комп
        unit: А
        channel: I
        used_when: {compensation: [предусмотрено]}
  - title: Управление приводом
    rows:
      - {key: first_delay, name: Выдержка первой команды, symbol: t_1, unit: с}
      - {key: next_delay, name: Выдержка следующих команд, symbol: t_2, unit: с}
      - {key: drive_time, name: Время контроля переключения, symbol: t_контр, unit: с}
      - key: commands
        name: Команды управления приводом
        options: [импульсные, непрерывные]
        default_option: импульсные
        unconfirmed: true
  - title: Блокировки
    rows:
      - {key: overload, name: Ток блокировки при перегрузке, symbol: I_бл, unit: А, channel: I}
      - {key: undervoltage, name: Напряжение блокировки при его снижении, symbol: U_мин, unit: В, channel: U}
      - {key: overvoltage, name: Напряжение запрета команды «Прибавить», symbol: U_макс, unit: В, channel: U}
      - key: negative_voltage
        name: Напряжение обратной последовательности для блокировки
        symbol: U_2бл
        unit: В
        channel: U
        remark: Фазное напряжение.
