"""What goes into settling a claim and what comes out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Literal

from nucleo.campos import Datos, Esquema
from nucleo.dinero import CERO
from nucleo.informe import Bloque
from nucleo.memoria import Memoria
from tarifas.contrato.tarificacion import Contrato


@dataclass(frozen=True)
class Muestreo:
    """How many samples a row of an acta needs, as data, so that the field app can work it out with no connection.

    In each row of the repeating group ``grupo``, the first tier whose ``hasta`` is None or at least the value of
    ``columna`` gives the samples per unit of that value; the product is rounded up. A tier of 0 means "count all".
    """

    grupo: str
    columna: str
    tramos: Sequence[tuple[Decimal | None, Decimal]]
    nombre: str = "muestras"
    minimo: int = 1
    instruccion: str = ""


@dataclass(frozen=True)
class TipoDeActa:
    """An inspection report. Parties, dates, photographs, position and signatures are common and not listed here."""

    clave: str
    nombre: str
    momento: Literal["solicitud", "vigencia", "siniestro"]
    campos: Esquema
    muestreo: Muestreo | None = None
    tabulados: Sequence[str] = ()  # groups that ``revisar_acta`` gives whole as a table, and so are not listed again


@dataclass(frozen=True)
class ActaFirmada:
    tipo: str
    fecha: date
    datos: Datos


@dataclass(frozen=True)
class CoberturaVigente:
    suma_asegurada: Decimal
    disponible: Decimal  # what other claims and reinstatements leave of the sum
    prima: Decimal  # for the term


@dataclass(frozen=True)
class IncisoAsegurado:
    """An inciso as it stood at the loss."""

    numero: int
    descripcion: str
    datos: Datos
    coberturas: Mapping[str, CoberturaVigente]


@dataclass(frozen=True)
class Caso:
    contrato: Contrato
    fecha: date
    causa: str
    incisos: Sequence[IncisoAsegurado]  # those named in the aviso
    actas: Sequence[ActaFirmada] = ()  # oldest first, without those that a later one corrects
    otros_incisos: Sequence[IncisoAsegurado] = ()  # the rest of the policy; given only to an interdependent ramo
    # Other insurers' sums by cover, where the law makes each of them answer for the whole loss up to its own sum.
    sumas_concurrentes: Mapping[str, Decimal] = field(default_factory=dict)

    def cubierto_entre_todos(self, inciso: IncisoAsegurado, cobertura: str, asegurado: Decimal, valor: Decimal) -> bool:
        """Whether other insurance takes the sums above the inciso's value, which leaves no proportional rule to apply.

        The claim's incisos share the other insurers' sum as they share ours.
        """
        ajena = self.sumas_concurrentes.get(cobertura)
        sumas = {
            uno.numero: uno.coberturas[cobertura].suma_asegurada for uno in self.incisos if cobertura in uno.coberturas
        }
        if not ajena or not sumas.get(inciso.numero):
            return False
        return asegurado + ajena * sumas[inciso.numero] / sum(sumas.values()) > valor


@dataclass(frozen=True)
class Indemnizacion:
    """All that the claim owes under one cover of one inciso, earlier payments included. Amounts are rounded.

    ``importe = perdida − proporcion − participacion − deducible − exceso``: each is money that stays with the insured.
    """

    inciso: int
    cobertura: str
    perdida: Decimal
    proporcion: Decimal = CERO
    participacion: Decimal = CERO
    deducible: Decimal = CERO
    exceso: Decimal = CERO  # over the limit
    concepto: str = ""
    tercero: str = ""  # paid to this third party instead of the insured and the lender
    devuelve: str = ""  # the cover whose deductible this refunds, and whose recoveries therefore repay it

    @property
    def importe(self) -> Decimal:
        return self.perdida - self.proporcion - self.participacion - self.deducible - self.exceso


@dataclass(frozen=True)
class Liquidacion:
    """Advances, other insurance, set-off, interest and payees are the claim's business, and come after this."""

    indemnizaciones: Sequence[Indemnizacion]
    memoria: Memoria
    tipo: str = "Pérdida parcial"
    bloques: Sequence[Bloque] = ()  # tables and charts for the ajuste page and the cuadro de ajuste
    avisos: Sequence[str] = ()
    extingue: Sequence[int] = ()  # incisos that cease to exist: unaffected covers return their unearned premium
    gastos: Sequence[Indemnizacion] = ()  # costs refunded to the insured beyond the limit: approval orders them paid

    @property
    def importe(self) -> Decimal:
        return sum((indemnizacion.importe for indemnizacion in self.indemnizaciones), CERO)


@dataclass(frozen=True)
class Termino:
    """A clock of the product. It starts at one moment of a claim and stops at another.

    Moments: ocurrencia, aviso, acuse, visita, acta, requerimiento, documentacion, dictamen, apelacion, pago.
    """

    nombre: str
    desde: str
    hasta: str
    cantidad: int
    unidad: Literal["horas", "dias", "dias_habiles", "meses"]
    responsable: Literal["asegurado", "ajustador", "jefe_siniestros"]
    legal: bool = False  # a term of notice that the law sets for this cause, in place of its general one
    espera: tuple[str, str] | None = None  # two moments: the first calls it off, and it starts anew at the second
