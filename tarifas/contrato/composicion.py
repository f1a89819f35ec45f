"""Joins what a ramo declares with what every product has."""

from nucleo.campos import Esquema, validar
from tarifas.contrato.comunes import FILAS_POR_DEFECTO, TABLAS_COMUNES, parametros_comunes
from tarifas.contrato.muestras import buscar_muestra
from tarifas.contrato.ramo import Ramo
from tarifas.contrato.tarifa import DefinicionDeTabla, Muestra, Tarifa

AVISO_DE_MUESTRA = "Texto de muestra; sustitúyalo por el oficial."
_LEYENDAS_DE_MUESTRA = {
    "MX": {
        "leyenda_registro": "Este producto es de demostración y no está registrado ante ninguna autoridad.",
        "leyenda_rectificacion": "Si este documento no refleja lo que usted contrató, pida su corrección dentro de "
        "los treinta días siguientes a recibirlo.",
        "leyenda_solicitud": "Esto es solo una solicitud: puede rechazarse o aceptarse en términos distintos.",
        "leyenda_comision": "Puede pedirnos por escrito el porcentaje de comisión de su intermediario; le "
        "responderemos en diez días hábiles.",
        "leyenda_une": "Presente sus quejas ante nuestra Unidad Especializada (une@example.com) o ante la CONDUSEF.",
        "folleto_derechos": "Usted tiene derecho a conocer coberturas y exclusiones antes de contratar, a recibir su "
        "póliza, a que se le explique cada cobro y cada indemnización, y a inconformarse.",
    },
    "CO": {"leyenda_mora": "Si la prima no se paga a tiempo, el contrato termina automáticamente."},
}
_REGISTRO_DE_MUESTRA = {"registro_fecha": "2000-01-01", "registro_numero": "MUESTRA", "registro_recas": "MUESTRA"}


def esquema_de_parametros(ramo: Ramo, pais: str) -> Esquema:
    """A ramo that declares a common key replaces that field."""
    propios = {campo.clave for campo in ramo.parametros}
    return (*ramo.parametros, *(campo for campo in parametros_comunes(pais) if campo.clave not in propios))


def tablas_de(ramo: Ramo) -> dict[str, DefinicionDeTabla]:
    propias = {tabla.clave: tabla for tabla in ramo.tablas}
    return propias | {tabla.clave: tabla for tabla in TABLAS_COMUNES if tabla.clave not in propias}


def leyendas_de_muestra(pais: str) -> dict[str, str]:
    textos = {clave: f"{texto} ({AVISO_DE_MUESTRA})" for clave, texto in _LEYENDAS_DE_MUESTRA[pais].items()}
    return textos | (_REGISTRO_DE_MUESTRA if pais == "MX" else {})


def tarifa_de_muestra(ramo: Ramo, muestra: Muestra | str | None = None, **parametros: object) -> Tarifa:
    """A validated Tarifa with no database, from a sample, its key or the ramo's first. Keywords override parameters."""
    muestra = buscar_muestra(ramo, muestra)
    definiciones = tablas_de(ramo)
    if sobran := muestra.tablas.keys() - definiciones.keys():
        raise ValueError(f"The ramo declares no table named {', '.join(sorted(sobran))}.")
    filas = {**FILAS_POR_DEFECTO, **muestra.tablas}
    return Tarifa(
        pais=muestra.pais,
        moneda=muestra.moneda,
        parametros=validar(
            esquema_de_parametros(ramo, muestra.pais),
            {**leyendas_de_muestra(muestra.pais), **muestra.parametros, **parametros},
        ),
        tablas={
            clave: tuple(validar(tabla.columnas, fila) for fila in filas.get(clave, ()))
            for clave, tabla in definiciones.items()
        },
        coberturas={cobertura.clave: cobertura for cobertura in muestra.coberturas},
        nombre=muestra.nombre,
        procedencia=muestra.procedencia,
    )
