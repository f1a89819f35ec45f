"""As-if: past years replayed, each by itself, through a proposed programme."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from nucleo.campos import Datos
from nucleo.dinero import CERO, redondear
from nucleo.errores import ErrorDeNegocio
from reaseguro.calculo.excesos import Perdida, recuperar
from reaseguro.calculo.pactos import Pacto, revisar_programa
from reaseguro.calculo.proporcional import comision_definitiva, repartir_riesgo

Ambito = tuple[str, str, str]  # ramo, cover, zone


class Cedido(NamedTuple):
    """One contract's, or one layer's, year. ``prima_sujeta`` is the premium that reaches it."""

    pacto: Pacto
    capa: int
    prima_sujeta: Decimal
    prima: Decimal
    comision: Decimal
    reinstalacion: Decimal
    recuperado: Decimal


@dataclass(frozen=True)
class Ejercicio:
    anio: int
    prima: Decimal
    perdidas: Decimal
    cedidos: Sequence[Cedido]
    sin_capacidad: int  # risks larger than the programme

    @property
    def recuperado(self) -> Decimal:
        return sum((cedido.recuperado for cedido in self.cedidos), CERO)

    @property
    def costo(self) -> Decimal:
        return sum((cedido.prima + cedido.reinstalacion - cedido.comision for cedido in self.cedidos), CERO)


@dataclass
class _Proporcional:
    """A year after its proportional contracts. Sums are rounded once, at the end."""

    primas: dict[int, Decimal] = field(default_factory=lambda: defaultdict(Decimal))
    recuperado: dict[int, Decimal] = field(default_factory=lambda: defaultdict(Decimal))
    brutas: dict[Ambito, Decimal] = field(default_factory=lambda: defaultdict(Decimal))
    retenidas: dict[Ambito, Decimal] = field(default_factory=lambda: defaultdict(Decimal))
    perdidas: list[Perdida] = field(default_factory=list)
    sin_capacidad: int = 0


def _ceder(anio: int, filas: Sequence[Datos], pactos: Sequence[Pacto]) -> _Proporcional:
    con_facultativo = {pacto.riesgo for pacto in pactos}
    sin_fecha = date(anio, 1, 1)

    @cache
    def cadena(ambito: Ambito, riesgo: str) -> list[Pacto]:
        return [pacto for pacto in pactos if pacto.riesgo in ("", riesgo) and pacto.alcance.incluye(*ambito)]

    cuenta = _Proporcional()
    folios: dict[str, int] = {}
    for numero, fila in enumerate(filas):
        ambito, riesgo, suma = (fila["ramo"], fila["cobertura"], fila["zona"]), fila["riesgo"], fila["suma_asegurada"]
        reparto = repartir_riesgo(
            cadena(ambito, riesgo if riesgo in con_facultativo else ""), suma, fila["pml"] or suma
        )
        prima = retenida = fila["prima"]
        perdida = neta = fila["perdida"]
        for contrato, cuota in reparto.cuotas:
            cuenta.primas[contrato] += (cedida := prima * cuota)
            retenida -= cedida
            if perdida:
                cuenta.recuperado[contrato] += (cedida := perdida * cuota)
                neta -= cedida
        cuenta.brutas[ambito] += prima
        cuenta.retenidas[ambito] += retenida
        cuenta.sin_capacidad += bool(reparto.sin_capacidad)
        if perdida:
            dia = fila["fecha"] or sin_fecha
            siniestro = folios.setdefault(fila["folio"], numero) if fila["folio"] else numero
            instante = datetime.combine(dia, datetime.min.time())
            cuenta.perdidas.append(Perdida(neta, instante, dia, siniestro, riesgo, fila["evento"], *ambito))
    return cuenta


def _en_alcance(pacto: Pacto, primas: dict[Ambito, Decimal]) -> Decimal:
    return redondear(sum((prima for ambito, prima in primas.items() if pacto.alcance.incluye(*ambito)), CERO))


def _ejercicio(anio: int, filas: Sequence[Datos], pactos: Sequence[Pacto]) -> Ejercicio:
    proporcionales = [pacto for pacto in pactos if pacto.proporcional]
    excesos = [pacto for pacto in pactos if not pacto.proporcional]
    cuenta = _ceder(anio, filas, proporcionales)
    cedidos = []
    for pacto in proporcionales:
        prima = redondear(cuenta.primas[pacto.id])
        recuperado = redondear(cuenta.recuperado[pacto.id])
        comision = sum(comision_definitiva(pacto.comision, prima, recuperado), CERO)
        cedidos.append(Cedido(pacto, 0, _en_alcance(pacto, cuenta.brutas), prima, comision, CERO, recuperado))
    recobros = recuperar(excesos, cuenta.perdidas, lambda pacto: _en_alcance(pacto, cuenta.retenidas))
    for pacto in excesos:
        sujeta = _en_alcance(pacto, cuenta.retenidas)
        for capa, precio in enumerate(pacto.precios, 1):
            suyos = [recobro for recobro in recobros if recobro.pacto is pacto and recobro.capa == capa]
            prima = redondear(precio.ajustada(sujeta) * pacto.colocado)
            reinstalacion = redondear(prima * sum(recobro.reinstalado for recobro in suyos))
            recuperado = sum((recobro.importe for recobro in suyos), CERO)
            cedidos.append(Cedido(pacto, capa, sujeta, prima, CERO, reinstalacion, recuperado))
    return Ejercicio(
        anio,
        prima=sum(cuenta.brutas.values(), CERO),
        perdidas=sum((fila["perdida"] for fila in filas), CERO),
        cedidos=cedidos,
        sin_capacidad=cuenta.sin_capacidad,
    )


def simular(filas: Sequence[Datos], pactos: Sequence[Pacto]) -> list[Ejercicio]:
    """Every contract applies to every year, whatever its own dates. Rows with no year join the only one there is."""
    pactos = sorted((replace(pacto, desde=date.min, hasta=date.max) for pacto in pactos), key=lambda uno: uno.orden)
    revisar_programa(pactos)
    por_anio = defaultdict(list)
    for fila in filas:
        por_anio[fila["anio"] or (fila["fecha"].year if fila["fecha"] else 0)].append(fila)
    if 0 in por_anio:
        sin_anio = por_anio.pop(0)
        if len(por_anio) > 1:
            raise ErrorDeNegocio("Hay varios años y algunos renglones no dicen el suyo: llene la columna «Año».")
        por_anio[next(iter(por_anio), 1)] += sin_anio
    return [_ejercicio(anio, por_anio[anio], pactos) for anio in sorted(por_anio)]
