from importlib import import_module

from django.apps import AppConfig
from django.utils.module_loading import autodiscover_modules


class CardsConfig(AppConfig):
    name = "apps.cards"

    def ready(self) -> None:
        from apps.cards.placing import follow_terminals
        from apps.cards.tasks import follow_equipment, follow_menu, follow_network
        from apps.grid.menu_services import menu_changed
        from apps.grid.services import equipment_changed
        from apps.network.changes import network_changed

        import_module("apps.cards.upgrade")  # a worker must know the re-check's task, and what to resume
        autodiscover_modules("method")
        equipment_changed.connect(follow_equipment)
        equipment_changed.connect(follow_terminals)
        menu_changed.connect(follow_menu)
        network_changed.connect(follow_network)
