from io import StringIO
from typing import Any

from django.apps import AppConfig
from django.core.management import call_command
from django.db.models.signals import post_migrate, pre_migrate

from nucleo.descubrimiento import apps_propias, modulos


def _antes_de_migrar(**_: Any) -> None:
    from nucleo.candados import quitar_candados

    quitar_candados()


def _despues_de_migrar(**_: Any) -> None:
    from nucleo.candados import poner_candados

    poner_candados()
    call_command("createcachetable", stdout=StringIO())


class NucleoConfig(AppConfig):
    name = "nucleo"

    def ready(self) -> None:
        pre_migrate.connect(_antes_de_migrar, sender=self)
        post_migrate.connect(_despues_de_migrar, sender=self)
        for app in apps_propias():
            modulos(app, "extensiones")
            modulos(app, "tasks")
