"""What writing and reading a backup share."""

from typing import Any

from django.db.models import Model

FORMATO = 1
MANIFIESTO = "manifiesto.json"
CLAVE = "clave-secreta"
LOTE = 2000
# Sessions are better ended, and Django fills the others in by itself.
_APPS_OMITIDAS = frozenset({"sessions", "contenttypes", "auth"})


def modelos(registro: Any) -> dict[str, type[Model]]:
    return {
        modelo._meta.label_lower: modelo
        for modelo in registro.get_models(include_auto_created=True)
        if modelo._meta.managed and not modelo._meta.proxy and modelo._meta.app_label not in _APPS_OMITIDAS
    }


def ruta_de_tabla(etiqueta: str) -> str:
    return f"tablas/{etiqueta}.jsonl"


def ruta_de_archivo(ruta: str) -> str:
    return f"archivos/{ruta}"
