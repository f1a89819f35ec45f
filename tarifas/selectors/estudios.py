"""Studies and their results."""

from dataclasses import replace
from functools import lru_cache
from typing import Any
from uuid import UUID

from django.db.models import QuerySet

from nucleo.campos import Tipo, de_json, describir
from nucleo.errores import ErrorDeNegocio
from nucleo.tablas.vista_previa import cuadro_legible
from tarifas.calculo.estudios import calcular
from tarifas.contrato import registro
from tarifas.contrato.estudio import Metodo, Resultado
from tarifas.models import Estudio

FILAS_A_LA_VISTA = 100


def metodo_de(clave: str) -> Metodo:
    metodos = registro.metodos()
    if clave not in metodos:
        raise ErrorDeNegocio(f"No existe el método «{clave}». Elija: {', '.join(sorted(metodos))}.")
    return metodos[clave]


def filas_de(estudio: Estudio) -> list[dict[str, Any]]:
    columnas = metodo_de(estudio.metodo).columnas
    return [de_json(columnas, fila) for fila in estudio.filas]


def opciones_de(estudio: Estudio) -> dict[str, Any]:
    return de_json(metodo_de(estudio.metodo).opciones, estudio.opciones)


@lru_cache(maxsize=8)
def _resultado(token: UUID) -> Resultado:
    estudio = Estudio.objects.get(token=token)
    return calcular(metodo_de(estudio.metodo), filas_de(estudio), opciones_de(estudio))


def resultado_de(estudio: Estudio) -> Resultado:
    """Worked out again from the frozen inputs, once per process."""
    if not estudio.calculado:
        raise ErrorDeNegocio("El estudio aún no se ha calculado.")
    return _resultado(estudio.token)


def es_del_ramo(metodo: str, ramo: str) -> bool:
    """A method that belongs to no ramo suits them all."""
    duenos = {uno.clave for uno in registro.ramos() if any(propio.clave == metodo for propio in uno.estudios())}
    return not duenos or ramo in duenos


def estudios_instalados() -> QuerySet[Estudio]:
    return Estudio.objects.filter(metodo__in=registro.metodos())


def ficha_de(estudio: Estudio) -> dict[str, Any]:
    """A study's inputs, as its page and its nota técnica show them."""
    metodo, opciones = metodo_de(estudio.metodo), opciones_de(estudio)
    primeras = [de_json(metodo.columnas, fila) for fila in estudio.filas[:FILAS_A_LA_VISTA]]
    datos = cuadro_legible(metodo.columnas, primeras, "Datos utilizados")
    if len(estudio.filas) > len(primeras):
        datos = replace(
            datos, nota=f"Primeras {len(primeras)} de {len(estudio.filas):,} filas. El libro de Excel las trae todas."
        )
    return {
        "estudio": estudio,
        "metodo": metodo,
        "datos": datos,
        "opciones": describir([campo for campo in metodo.opciones if campo.tipo is not Tipo.FILAS], opciones),
        "tablas_de_opciones": [
            cuadro_legible(campo.columnas, opciones[campo.clave], campo.etiqueta)
            for campo in metodo.opciones
            if campo.tipo is Tipo.FILAS and opciones[campo.clave]
        ],
    }
