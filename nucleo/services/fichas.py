"""Editing a record whose columns an Esquema describes: a person, the company, an office, a user."""

from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.db.models import EmailField, Model

from nucleo.campos import Datos, Esquema, validar
from nucleo.errores import Conflicto, DatosInvalidos
from nucleo.models import Usuario
from nucleo.services.autoridad import huella_de
from nucleo.services.bitacora import anotar, describir_cambios
from nucleo.services.transacciones import bloquear


def ficha_de(esquema: Esquema, registro: Model) -> dict[str, Any]:
    return {campo.clave: getattr(registro, campo.clave) for campo in esquema}


def version_de(esquema: Esquema, registro: Model) -> str:
    return huella_de(ficha_de(esquema, registro))


def exigir_version(actual: str, leida: str) -> None:
    if actual != leida:
        raise Conflicto("Alguien más cambió estos datos mientras usted los editaba. Abra de nuevo la página.")


def bloquear_ficha(esquema: Esquema, registro: Model, version: str) -> None:
    """``version`` is that of the record as its editor read it, so a second editor cannot erase the first."""
    if not registro._state.adding:
        exigir_version(version_de(esquema, bloquear(registro)), version)


def fallas_de_columnas(esquema: Esquema, modelo: type[Model], datos: Datos) -> dict[str, str]:
    fallas = {}
    for campo in esquema:
        columna, valor = modelo._meta.get_field(campo.clave), datos[campo.clave]
        if (largo := getattr(columna, "max_length", None)) and len(valor) > largo:
            fallas[campo.clave] = f"«{campo.etiqueta}» admite hasta {largo} caracteres."
        elif valor and isinstance(columna, EmailField):
            try:
                validate_email(valor)
            except ValidationError:
                fallas[campo.clave] = "Escriba un correo como nombre@example.com."
    return fallas


def validar_ficha(esquema: Esquema, modelo: type[Model], crudo: Datos) -> dict[str, Any]:
    datos = validar(esquema, crudo)
    if fallas := fallas_de_columnas(esquema, modelo, datos):
        raise DatosInvalidos(fallas)
    return datos


def guardar_ficha(usuario: Usuario, esquema: Esquema, registro: Model, datos: Datos, alta: str) -> None:
    """Save, and log either ``alta`` or what changed."""
    nuevo, cambios = registro._state.adding, describir_cambios(esquema, ficha_de(esquema, registro), datos)
    for clave, valor in datos.items():
        setattr(registro, clave, valor)
    registro.save()
    if nuevo:
        anotar(usuario, registro, alta)
    elif cambios:
        anotar(usuario, registro, "Cambió los datos", cambios)
