"""From net premium to the amount billed: instalment surcharge, fee and IVA, cover by cover."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from nucleo import formato
from nucleo.dinero import CERO, CIEN, redondear, repartir
from nucleo.memoria import Linea, Memoria
from tarifas.contrato.tarifa import Cobertura

IMPORTES = ("neta", "recargo", "derecho", "iva")


@dataclass(frozen=True)
class Concepto:
    """What is billed for one cover. An ``iva_pct`` of None is exempt, which is not a rate of 0 %."""

    cobertura: str
    nombre: str
    iva_pct: Decimal | None
    clave_sat: str
    obligatoria: bool
    neta: Decimal = CERO
    recargo: Decimal = CERO
    derecho: Decimal = CERO
    iva: Decimal = CERO

    @property
    def base(self) -> Decimal:
        return self.neta + self.recargo + self.derecho

    @property
    def total(self) -> Decimal:
        return self.base + self.iva


@dataclass(frozen=True)
class Impuesto:
    iva_pct: Decimal | None
    base: Decimal
    iva: Decimal

    @property
    def etiqueta(self) -> str:
        return "Exento de IVA" if self.iva_pct is None else f"IVA {formato.numero(self.iva_pct)}\u00a0%"


@dataclass(frozen=True)
class Cargo:
    """The amount of a quote, a movement or a recibo. Negative when premium is returned."""

    conceptos: tuple[Concepto, ...]

    def _suma(self, parte: str) -> Decimal:
        return sum((getattr(concepto, parte) for concepto in self.conceptos), CERO)

    @property
    def neta(self) -> Decimal:
        return self._suma("neta")

    @property
    def recargo(self) -> Decimal:
        return self._suma("recargo")

    @property
    def derecho(self) -> Decimal:
        return self._suma("derecho")

    @property
    def iva(self) -> Decimal:
        return self._suma("iva")

    @property
    def total(self) -> Decimal:
        return self._suma("total")

    @property
    def impuestos(self) -> list[Impuesto]:
        tasas = dict.fromkeys(concepto.iva_pct for concepto in self.conceptos)
        grupos = {tasa: Cargo(tuple(uno for uno in self.conceptos if uno.iva_pct == tasa)) for tasa in tasas}
        return [Impuesto(tasa, grupo.total - grupo.iva, grupo.iva) for tasa, grupo in grupos.items()]

    def memoria(self, moneda: str = "") -> Memoria:
        lineas = [Linea("Prima neta", self.neta)]
        if self.recargo:
            lineas.append(Linea("Recargo por pago fraccionado", self.recargo))
        if self.derecho:
            lineas.append(Linea("Derecho de póliza", self.derecho))
        lineas += [
            Linea(impuesto.etiqueta, impuesto.iva, entradas=f"Sobre {formato.dinero(impuesto.base, moneda)}")
            for impuesto in self.impuestos
        ]
        return (*lineas, Linea("Total", self.total, total=True))

    def __neg__(self) -> "Cargo":
        return Cargo(
            tuple(
                replace(uno, neta=-uno.neta, recargo=-uno.recargo, derecho=-uno.derecho, iva=-uno.iva)
                for uno in self.conceptos
            )
        )


def sumar_cargos(cargos: Iterable[Cargo]) -> Cargo:
    """One concept per cover."""
    sumas: dict[str, Concepto] = {}
    for concepto in (concepto for cargo in cargos for concepto in cargo.conceptos):
        if previo := sumas.get(concepto.cobertura):
            partes = {parte: getattr(previo, parte) + getattr(concepto, parte) for parte in IMPORTES}
            concepto = replace(previo, **partes)
        sumas[concepto.cobertura] = concepto
    return Cargo(tuple(concepto for concepto in sumas.values() if concepto.total or concepto.neta))


def cargo_de_json(conceptos: Iterable[Mapping[str, Any]]) -> Cargo:
    def tipado(clave: str, valor: Any) -> Any:
        return Decimal(valor) if clave in (*IMPORTES, "iva_pct") and valor is not None else valor

    return Cargo(tuple(Concepto(**{clave: tipado(clave, valor) for clave, valor in uno.items()}) for uno in conceptos))


def _porcentajes(bases: Iterable[Decimal], pct: Decimal) -> list[Decimal]:
    """``pct`` of each base, of either sign, rounded so that the parts add up to ``pct`` of the whole."""
    partes, acumulada, repartido = [], CERO, CERO
    for base in bases:
        acumulada += base
        partes.append(redondear(acumulada * pct / CIEN) - repartido)
        repartido += partes[-1]
    return partes


def totalizar(
    primas: Mapping[str, Decimal],
    coberturas: Mapping[str, Cobertura],
    recargo_pct: Decimal = CERO,
    derecho: Decimal = CERO,
) -> Cargo:
    """Bill net premiums given by cover key. Surcharge and fee take the tax treatment of the covers they go with.

    A compulsory cover is paid at once, so it bears no instalment surcharge.
    """
    cubiertas = [coberturas[clave] for clave in sorted(primas)] or list(coberturas.values())[:1]
    netas = [primas.get(cobertura.clave, CERO) for cobertura in cubiertas]
    fraccionables = (CERO if una.obligatoria else neta for una, neta in zip(cubiertas, netas, strict=True))
    derechos = repartir(derecho, [abs(neta) for neta in netas] if any(netas) else [1] * len(netas))
    conceptos = [
        Concepto(una.clave, una.nombre, una.iva_pct, una.clave_sat, una.obligatoria, neta, recargo, parte)
        for una, neta, recargo, parte in zip(
            cubiertas, netas, _porcentajes(fraccionables, recargo_pct), derechos, strict=True
        )
    ]
    for tasa in {concepto.iva_pct for concepto in conceptos}:
        lugares = [i for i, concepto in enumerate(conceptos) if concepto.iva_pct == tasa]
        for i, iva in zip(lugares, _porcentajes((conceptos[i].base for i in lugares), tasa or CERO), strict=True):
            conceptos[i] = replace(conceptos[i], iva=iva)
    return Cargo(tuple(concepto for concepto in conceptos if concepto.base or concepto.neta))


def _fracciones(concepto: Concepto, pagos: int) -> list[Concepto]:
    pesos = [1] + [0 if concepto.obligatoria else 1] * (pagos - 1)
    partes = [
        replace(concepto, neta=neta, recargo=recargo, derecho=CERO if i else concepto.derecho)
        for i, (neta, recargo) in enumerate(
            zip(repartir(concepto.neta, pesos), repartir(concepto.recargo, pesos), strict=True)
        )
    ]
    bases = [abs(parte.base) for parte in partes]
    ivas = repartir(concepto.iva, bases if any(bases) else pesos)
    return [replace(parte, iva=iva) for parte, iva in zip(partes, ivas, strict=True)]


def fraccionar(cargo: Cargo, pagos: int) -> list[Cargo]:
    """Equal instalments that add up exactly. The fee and the compulsory covers go on the first."""
    columnas = [_fracciones(concepto, pagos) for concepto in cargo.conceptos]
    return [Cargo(tuple(partes[i] for partes in columnas if partes[i].total or partes[i].neta)) for i in range(pagos)]


def subsidios(cargos: Sequence[Cargo], subsidio_pct: Decimal) -> list[Decimal]:
    """The subsidy's share of each instalment: a percentage of net premium. The contratante pays the rest."""
    return _porcentajes((cargo.neta for cargo in cargos), subsidio_pct)
