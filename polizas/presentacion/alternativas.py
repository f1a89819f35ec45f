"""The ramo's alternatives for a single inciso, priced side by side."""

from copy import copy
from dataclasses import dataclass
from decimal import Decimal

from nucleo.campos import Datos, a_json, de_json
from nucleo.errores import ErrorDeNegocio
from nucleo.formato import Unidad
from nucleo.informe import Columna, Cuadro
from nucleo.models import Usuario
from polizas.models import IncisoSolicitado, Solicitud
from polizas.presentacion.riesgos import cargo_cotizado
from polizas.services.propuestas import tarificar


@dataclass(frozen=True)
class Alternativa:
    nombre: str
    cambios: Datos
    elegida: bool
    primas: dict[str, Decimal]
    total: Decimal


def alternativas_de(usuario: Usuario, solicitud: Solicitud, inciso: IncisoSolicitado) -> list[Alternativa]:
    """Those that the tariff cannot price for this risk are left out."""
    contrato = solicitud.contrato()
    datos = de_json(solicitud.ramo.campos_inciso(contrato.tarifa, contrato.datos), inciso.datos)
    alternativas = []
    for nombre, cambios in solicitud.ramo.alternativas(contrato, datos).items():
        variante = copy(inciso)
        variante.datos = {**inciso.datos, **a_json(cambios)}
        try:
            cotizado = tarificar(usuario, copy(solicitud), [variante])
        except ErrorDeNegocio:
            continue
        elegida = all(datos.get(clave) == valor for clave, valor in cambios.items()) or variante.datos == inciso.datos
        total = cargo_cotizado(cotizado.solicitud).total
        alternativas.append(Alternativa(nombre, cambios, elegida, cotizado.efecto.primas, total))
    return alternativas


def cuadro_de_alternativas(solicitud: Solicitud, alternativas: list[Alternativa]) -> Cuadro | None:
    if not alternativas:
        return None
    filas = [
        [cobertura.nombre, *(una.primas.get(clave, "—") for una in alternativas)]
        for clave, cobertura in solicitud.tarifa.coberturas.items()
        if any(clave in una.primas for una in alternativas)
    ]
    gastos = [una.total - sum(una.primas.values()) for una in alternativas]
    if any(gastos):
        filas.append(["Gastos e impuestos", *gastos])
    columnas = [Columna("Concepto"), *(Columna(una.nombre, Unidad.DINERO) for una in alternativas)]
    return Cuadro("Alternativas", columnas, filas, ["Total a pagar", *(una.total for una in alternativas)])
