"""What goes into rating one inciso and what comes out."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from nucleo.campos import Datos
from nucleo.dinero import CERO
from nucleo.memoria import Memoria
from tarifas.contrato.tarifa import Tarifa

ValorDeSerie = Callable[[str, date], Decimal]
"""The value of a dated series ("uma", "udi", "salario_minimo", "usd", "inpc") on a day, or an error naming both."""


@dataclass(frozen=True)
class Contrato:
    """The policy around an inciso. The term runs from ``inicio`` up to, and not including, ``fin``."""

    tarifa: Tarifa
    inicio: date
    fin: date
    datos: Datos
    serie: ValorDeSerie
    incisos: Sequence[Datos] = ()  # for an interdependent ramo, all in force together, the very one rated among them


@dataclass(frozen=True)
class PrimaDeCobertura:
    """``prima`` is rounded, and is for a year; in a product that does not prorate, for the whole term."""

    cobertura: str
    suma_asegurada: Decimal
    prima: Decimal
    condiciones: str = ""  # deductible and participación, as the policy prints them
    pml: Decimal | None = None
    fija: bool = False  # the price of an event or a trip: charged whole, never prorated
    tamano: Decimal | None = None  # where this cover can lose more than the inciso's size says


@dataclass(frozen=True)
class Tarificacion:
    coberturas: Sequence[PrimaDeCobertura]
    memoria: Memoria
    descripcion: str  # one line that tells this inciso from the others
    suma_asegurada: Decimal  # the inciso's size for authority and reinsurance; covers often share one sum
    zona: str = ""
    clase: str = ""  # crop, giro or vehicle type, for statistics and cúmulos
    riesgo: str = ""  # incisos of a policy that share it are one risk to a reinsurer; empty means a risk of its own
    identificadores: Sequence[str] = ()  # plate, serial number: searched for, and pointed out if already insured
    descuento_pct: Decimal = CERO  # granted at the underwriter's discretion, so it counts against authority
    avisos: Sequence[str] = ()  # shown, and do not block
    referencias: Sequence[str] = ()  # reasons why a second person must approve before issue
    faltantes: Mapping[str, str] = field(default_factory=dict)  # by field: a quote may lack them, a solicitud may not

    @property
    def prima(self) -> Decimal:
        return sum((cobertura.prima for cobertura in self.coberturas), CERO)
