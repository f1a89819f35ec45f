"""Finding the modules that each app offers by convention, so that a new ramo edits no list."""

import pkgutil
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType

from django.apps import AppConfig, apps
from django.conf import settings


def apps_propias() -> list[AppConfig]:
    """Lowest layer first."""
    instaladas = {app.name: app for app in apps.get_app_configs()}
    return [instaladas[nombre] for nombre in settings.AMPARO_APPS]


def modulos(app: AppConfig, nombre: str) -> list[ModuleType]:
    """The app's module of that name and, if it is a package, every module in it."""
    completo = f"{app.name}.{nombre}"
    if find_spec(completo) is None:
        return []
    raiz = import_module(completo)
    hijos = pkgutil.walk_packages(getattr(raiz, "__path__", []), f"{completo}.")
    return [raiz, *(import_module(hijo.name) for hijo in hijos)]
