"""The nota técnica of a study."""

from dataclasses import replace
from typing import Any

from nucleo.informe import Bloque, Cuadro
from nucleo.permisos import puede
from nucleo.services.documentos import TipoDeDocumento, registrar_documento
from tarifas.models import Estudio
from tarifas.permisos import VER_ESTUDIOS
from tarifas.selectors.estudios import ficha_de, resultado_de

FILAS_IMPRESAS = 300
COLUMNAS_EN_VERTICAL = 9


def _imprimible(bloque: Bloque) -> Bloque:
    if not isinstance(bloque, Cuadro) or len(bloque.filas) <= FILAS_IMPRESAS:
        return bloque
    nota = (
        f"Primeros {FILAS_IMPRESAS} de {len(bloque.filas):,} renglones; el libro de Excel los trae todos. {bloque.nota}"
    )
    return replace(bloque, filas=bloque.filas[:FILAS_IMPRESAS], nota=nota)


def _contexto(estudio: Estudio) -> dict[str, Any]:
    informe, ficha = resultado_de(estudio).informe, ficha_de(estudio)
    cuadros = [
        uno for uno in (*informe.bloques, ficha["datos"], *ficha["tablas_de_opciones"]) if isinstance(uno, Cuadro)
    ]
    return ficha | {
        "informe": replace(informe, bloques=[_imprimible(bloque) for bloque in informe.bloques]),
        "apaisada": any(len(cuadro.columnas) > COLUMNAS_EN_VERTICAL for cuadro in cuadros),
    }


NOTA_TECNICA = registrar_documento(
    TipoDeDocumento(
        clave="nota_tecnica",
        nombre="Nota técnica",
        forma="NT-01",
        plantilla="tarifas/nota_tecnica.html",
        contexto=_contexto,
        folio=lambda estudio: estudio.folio,
        puede_ver=lambda usuario, _: puede(usuario, VER_ESTUDIOS),
    )
)
