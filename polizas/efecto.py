"""Everything that a movement does, worked out before anything is saved. Preview and issue share it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from nucleo.dinero import CERO, CIEN, redondear
from nucleo.informe import Bloque
from nucleo.models import Usuario
from polizas.calculo.historia import Peticion
from polizas.models import Inciso, Movimiento, Partida, Poliza, Solicitud, Tramo


@dataclass(frozen=True)
class PrimaExtra:
    """A charge or credit outside the tariff. It earns from ``desde`` to the end of the term or, with none, at once."""

    inciso: int
    cobertura: str
    importe: Decimal
    concepto: Partida.Concepto
    desde: date | None = None


@dataclass
class Previsto:
    """What a preview shows. A veto blocks issue; a referencia needs a second person's approval."""

    bloques: Sequence[Bloque] = ()
    avisos: Sequence[str] = ()
    vetos: Sequence[str] = ()
    referencias: Sequence[str] = ()


@dataclass
class Efecto:
    """``poliza`` is the policy as the movement leaves it. The rest concerns only the incisos that it touches."""

    usuario: Usuario
    poliza: Poliza
    movimiento: Movimiento
    solicitud: Solicitud | None = None
    peticiones: Sequence[Peticion] = ()
    anteriores: Sequence[Peticion] = ()
    incisos: dict[int, Inciso] = field(default_factory=dict)
    tramos: list[Tramo] = field(default_factory=list)
    tramos_anteriores: list[Tramo] = field(default_factory=list)
    partidas: list[Partida] = field(default_factory=list)
    avisos: list[str] = field(default_factory=list)
    referencias: list[str] = field(default_factory=list)
    faltantes: dict[int, dict[str, str]] = field(default_factory=dict)
    descuento_pct: Decimal = CERO
    facturar: bool = True  # False where another system did the billing

    @property
    def primas(self) -> dict[str, Decimal]:
        """Net premium by cover."""
        primas: dict[str, Decimal] = defaultdict(Decimal)
        for partida in self.partidas:
            primas[partida.cobertura] += partida.importe
        return dict(primas)

    @property
    def prima(self) -> Decimal:
        return sum((partida.importe for partida in self.partidas), CERO)

    @property
    def aumento_de_suma(self) -> Decimal:
        """How much the incisos touched grow, each measured where it grows most."""
        anteriores: dict[int, list[Tramo]] = defaultdict(list)
        for tramo in self.tramos_anteriores:
            anteriores[tramo.inciso.numero].append(tramo)
        aumentos: dict[int, Decimal] = defaultdict(Decimal)
        for tramo in self.tramos:
            numero = tramo.inciso.numero
            sumas = [
                uno.suma_asegurada for uno in anteriores[numero] if uno.desde < tramo.hasta and tramo.desde < uno.hasta
            ]
            aumentos[numero] = max(aumentos[numero], tramo.suma_asegurada - min(sumas, default=CERO))
        return sum(aumentos.values(), CERO)

    def parte_propia(self, importe: Decimal) -> Decimal:
        if self.poliza.coaseguro and self.poliza.es_lider:
            return redondear(importe * self.poliza.participacion_pct / CIEN)
        return importe

    def cargar(self, extra: PrimaExtra) -> None:
        dia = self.poliza.dia(self.movimiento.efecto)
        desde, hasta = (extra.desde, self.poliza.dia(self.poliza.fin)) if extra.desde else (dia, dia)
        propio = self.parte_propia(extra.importe)
        self.postear(extra.inciso, extra.cobertura, extra.concepto, desde, max(desde, hasta), extra.importe, propio)

    def postear(
        self, inciso: int, cobertura: str, concepto: str, desde: date, hasta: date, importe: Decimal, propio: Decimal
    ) -> None:
        tarifa = self.poliza.tarifa
        self.partidas.append(
            Partida(
                inciso=self.incisos[inciso],
                poliza=self.poliza,
                movimiento=self.movimiento,
                cobertura=cobertura,
                ramo_contable=tarifa.coberturas[cobertura].ramo_contable,
                moneda=tarifa.moneda,
                concepto=concepto,
                desde=desde,
                hasta=hasta,
                dia_desde=desde.toordinal(),
                dia_hasta=hasta.toordinal(),
                importe=importe,
                propio=propio,
                mes=self.movimiento.mes,
            )
        )
