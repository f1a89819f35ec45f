from importlib import import_module

from django.apps import AppConfig


class AmparoConfig(AppConfig):
    name = "amparo"

    def ready(self) -> None:
        import_module("amparo.celery")
