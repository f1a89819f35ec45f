"""A version against another, and against the policies in force."""

from nucleo.informe import Cuadro, Informe
from nucleo.models import Trabajo
from nucleo.selectors.trabajos import trabajos_de
from tarifas.calculo.contenido import tablas_editables
from tarifas.calculo.diferencias import cambios_de_parametros, cambios_de_tabla
from tarifas.calculo.impacto import informe_de_impacto
from tarifas.contrato.composicion import esquema_de_parametros
from tarifas.models import Version
from tarifas.selectors.versiones import tablas_de_version, tarifa_de

TAREA_DE_IMPACTO = "tarifas.impacto"


def diferencias(antes: Version, ahora: Version) -> list[Cuadro]:
    """A table of changes for each part that has any."""
    producto = ahora.producto
    esquema = esquema_de_parametros(ahora.ramo, producto.pais)
    cuadros = [
        cambios_de_parametros(esquema, tarifa_de(antes).parametros, tarifa_de(ahora).parametros, producto.moneda)
    ]
    cuadros += [
        cambios_de_tabla(tabla, tablas_de_version(antes)[clave], tablas_de_version(ahora)[clave], producto.moneda)
        for clave, tabla in tablas_editables(ahora.ramo).items()
    ]
    return [cuadro for cuadro in cuadros if cuadro.filas]


def medicion_de(version: Version) -> Trabajo | None:
    """The latest impact job for the version as it stands; an edit leaves the earlier ones behind."""
    return trabajos_de(version).filter(tarea=TAREA_DE_IMPACTO, argumentos__sello=str(version.sello)).first()


def impacto_de(version: Version, medicion: Trabajo | None) -> Informe | None:
    if medicion is None or medicion.resultado is None:
        return None
    return informe_de_impacto(medicion.resultado, version.producto.moneda)
