"""Cycles waiting to be closed, and what each grower has to his or her credit."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import Any, NamedTuple

from django.db.models import Count, Exists, F, Max, OuterRef, Q, QuerySet

from nucleo import formato, reloj
from nucleo.dinero import CERO
from nucleo.memoria import Linea, Memoria
from nucleo.models import Usuario, suma
from nucleo.permisos import puede
from polizas.models import Poliza, Tramo
from ramos.agricola.calculo.sobrante import Cuenta, Reparto, repartir_sobrante
from ramos.agricola.campos.producto import CICLOS
from ramos.agricola.models import CierreDeCiclo, Sobrante, UsoDeBonificacion
from ramos.agricola.permisos import MIS_CULTIVOS, VER
from ramos.agricola.selectors.cartera import Certificado, certificados_de, versiones_con
from reservas.puntos import SaldoDeReserva
from siniestros.models import TERMINADOS, Siniestro

VENCIDAS_QUE_SE_MIRAN = 200
_EN_LA_POLIZA = (
    "datos__cultivo",
    "datos__estado",
    "datos__ciclo",
    "datos__anio_del_ciclo",
    "version__producto__moneda",
)


class Bolsa(NamedTuple):
    """The policies whose surplus is shared together."""

    cultivo: str
    estado: str
    ciclo: str
    anio: int
    moneda: str

    def __str__(self) -> str:
        return f"{self.cultivo.capitalize()} en {self.estado}, {CICLOS[self.ciclo].lower()} {self.anio}"


@dataclass(frozen=True)
class CicloAbierto:
    bolsa: Bolsa
    polizas: int
    fin: datetime
    siniestros_abiertos: int

    @property
    def impedimento(self) -> str:
        if self.fin > reloj.ahora():
            return "Tiene pólizas en vigor"
        return f"Siniestros abiertos: {self.siniestros_abiertos}" if self.siniestros_abiertos else ""


def _sin_cerrar() -> QuerySet[Poliza]:
    cerradas = Exists(Sobrante.objects.filter(inciso__poliza=OuterRef("pk")))
    tuvo_vigor = Exists(Tramo.objects.actuales().filter(poliza=OuterRef("pk")))
    return Poliza.objects.filter(~cerradas, tuvo_vigor, version__in=versiones_con("bonifica"))


def polizas_de(bolsa: Bolsa) -> QuerySet[Poliza]:
    return _sin_cerrar().filter(**dict(zip(_EN_LA_POLIZA, bolsa, strict=True)))


def ciclos_abiertos(polizas: QuerySet[Poliza] | None = None) -> list[CicloAbierto]:
    polizas = _sin_cerrar() if polizas is None else polizas
    abiertos = Siniestro.objects.filter(poliza__in=polizas).exclude(estado__in=TERMINADOS)
    siniestros = {
        fila[:-1]: fila[-1]
        for fila in abiertos.values_list(*(f"poliza__{campo}" for campo in _EN_LA_POLIZA)).annotate(Count("pk"))
    }
    grupos = polizas.values_list(*_EN_LA_POLIZA).annotate(cuantas=Count("pk"), ultimo_fin=Max("fin"))
    ciclos = [CicloAbierto(Bolsa(*fila[:-2]), fila[-2], fila[-1], siniestros.get(fila[:-2], 0)) for fila in grupos]
    return sorted(ciclos, key=lambda ciclo: (ciclo.fin, ciclo.bolsa))


def bolsas_recien_vencidas() -> list[Bolsa]:
    """Unclosed pools among the last policies to expire: what a home page can afford to look up."""
    vencidas = Poliza.objects.filter(version__in=versiones_con("bonifica"), fin__lte=reloj.ahora())
    ultimas = list(vencidas.order_by("-fin").values_list("pk", flat=True)[:VENCIDAS_QUE_SE_MIRAN])
    return sorted({Bolsa(*fila) for fila in _sin_cerrar().filter(pk__in=ultimas).values_list(*_EN_LA_POLIZA)})


def repartos_de(polizas: QuerySet[Poliza]) -> list[tuple[Certificado, Cuenta, Reparto]]:
    """Only premium that was paid can leave a surplus."""
    certificados, cuentas = list(certificados_de(polizas)), []
    for uno in certificados:
        parametros, clase = (
            uno.tarifa.parametros,
            uno.tarifa.fila("cultivos", cultivo=uno.poliza["cultivo"])["siniestralidad"],
        )
        cuentas.append(
            Cuenta(uno.cobrada, uno.indemnizacion, parametros["gastos_pct"], parametros[f"prevision_{clase}_pct"])
        )
    return list(zip(certificados, cuentas, repartir_sobrante(cuentas), strict=True))


def con_saldo(sobrantes: QuerySet[Sobrante]) -> QuerySet[Any]:
    """``saldo`` is what has not been spent, whether or not it has expired."""
    return sobrantes.annotate(usado=suma("usos__importe")).annotate(saldo=F("bonificacion") - F("usado"))


def creditos_de(productores: Collection[int], poliza: Poliza) -> dict[int, list[Any]]:
    """Each grower's live credits for the policy's crop and state, oldest first."""
    de_la_bolsa = {f"cierre__{clave}": poliza.datos[clave] for clave in ("cultivo", "estado")}
    vivos = Sobrante.objects.filter(
        **de_la_bolsa, cierre__moneda=poliza.moneda, caduca__gt=reloj.hoy(), productor__in=productores
    )
    creditos = defaultdict(list)
    for credito in con_saldo(vivos).filter(saldo__gt=0).order_by("cierre", "pk"):
        creditos[credito.productor_id].append(credito)
    return creditos


def sobrantes_visibles(usuario: Usuario) -> QuerySet[Any]:
    if puede(usuario, VER):
        filtro = Q()
    else:
        filtro = (
            Q(productor=usuario.persona_id) if puede(usuario, MIS_CULTIVOS) and usuario.persona_id else Q(pk__in=[])
        )
    return con_saldo(Sobrante.objects.filter(filtro)).select_related("cierre", "inciso__poliza", "productor")


def disponible(sobrante: Any) -> Decimal:
    return sobrante.saldo if sobrante.caduca > reloj.hoy() else CERO


def memoria_de(sobrante: Sobrante) -> Memoria:
    repartido = sobrante.prevision + sobrante.bonificacion
    lineas = [
        Linea("Prima pagada", sobrante.prima),
        Linea("Indemnizaciones", -sobrante.indemnizacion),
        Linea("Gastos", -sobrante.gastos),
        Linea("Resultado del certificado", sobrante.resultado, total=True),
    ]
    if sobrante.resultado > repartido:
        entradas = "El ciclo solo reparte lo que le sobró en conjunto"
        lineas.append(
            Linea("Cubre las pérdidas de otros certificados", repartido - sobrante.resultado, entradas=entradas)
        )
    return (
        *lineas,
        Linea("Sobrante", repartido),
        Linea("A la reserva de previsión", -sobrante.prevision),
        Linea(
            "Bonificación para el productor",
            sobrante.bonificacion,
            entradas=f"Caduca el {formato.fecha(sobrante.caduca)}",
            total=True,
        ),
    )


def reservas(corte: date) -> Iterator[SaldoDeReserva]:
    """Credits not yet spent are a liability until they expire; then they join the reserva de previsión."""
    cierres = CierreDeCiclo.objects.filter(mes__lte=corte)
    for ramo, moneda in cierres.values_list("ramo_contable", "moneda").distinct().order_by("ramo_contable", "moneda"):
        sobrantes = Sobrante.objects.filter(cierre__in=cierres.filter(ramo_contable=ramo, moneda=moneda))
        usos = UsoDeBonificacion.objects.filter(sobrante__in=sobrantes, movimiento__mes__lte=corte)
        nacido = sobrantes.aggregate(
            reserva=suma("prevision"), todo=suma("bonificacion"), vivo=suma("bonificacion", Q(caduca__gt=corte))
        )
        usado = usos.aggregate(todo=suma("importe"), vivo=suma("importe", Q(sobrante__caduca__gt=corte)))
        vivo = nacido["vivo"] - usado["vivo"]
        yield SaldoDeReserva(
            "prevision", "Reserva de previsión", ramo, moneda, nacido["reserva"] + nacido["todo"] - usado["todo"] - vivo
        )
        yield SaldoDeReserva("bonificaciones", "Bonificaciones por aplicar", ramo, moneda, vivo)
