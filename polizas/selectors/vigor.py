"""A policy and its incisos as in force at an instant, as known at another."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, replace
from datetime import datetime
from decimal import Decimal
from typing import Any

from django.db.models import QuerySet

from nucleo import reloj
from nucleo.campos import de_json
from nucleo.models import Persona, suma
from polizas.calculo.historia import estado_en
from polizas.models import Inciso, Partida, Poliza, Tramo
from polizas.selectors.cobranza import huecos_por_impago
from polizas.selectors.historia import con_amparos, linea_de, movimiento_conocido, peticiones_de, por_inciso
from tarifas.contrato.tarificacion import Contrato


@dataclass(frozen=True)
class VistaDePoliza:
    contrato: Contrato
    fin: datetime
    contratante: Persona
    asegurado: Persona
    beneficiario: Persona | None


@dataclass(frozen=True)
class Amparo:
    """The covers in force at an instant. ``motivo`` says why, when some or all of them are not."""

    tramo: Tramo | None
    coberturas: tuple[str, ...] = ()
    motivo: str = ""

    def __bool__(self) -> bool:
        return bool(self.coberturas)


def poliza_tras(poliza: Poliza, movimiento: int | None, instante: datetime | None = None) -> VistaDePoliza:
    """As that movement left it. An instant outside the term gives the nearer end; None gives the last."""
    linea = linea_de(por_inciso(peticiones_de(poliza, (), movimiento)))
    estado = (estado_en(linea, max(instante, linea[0].desde)) if instante else None) or linea[-1]
    personas = Persona.objects.in_bulk([llave for llave in estado.partes.values() if llave])
    return VistaDePoliza(
        poliza.contrato(estado.datos, linea[-1].hasta),
        linea[-1].hasta,
        personas[estado.partes["contratante"]],
        personas[estado.partes["asegurado"]],
        personas.get(estado.partes.get("beneficiario")),
    )


def poliza_en(poliza: Poliza, instante: datetime | None = None, conocida: datetime | None = None) -> VistaDePoliza:
    conocido = movimiento_conocido(poliza, conocida)
    return poliza_tras(poliza, conocido and max(conocido, 0), instante or reloj.ahora())


def inciso_en(inciso: Inciso, instante: datetime, conocida: datetime | None = None) -> Tramo | None:
    """None if the inciso was not in force under the contract. Lapse is not considered: see ``cubre``."""
    conocido = movimiento_conocido(inciso.poliza, conocida)
    return Tramo.objects.filter(inciso=inciso).conocidos(conocido).en(instante).first()


def ultimo_tramo(inciso: Inciso) -> Tramo | None:
    return Tramo.objects.filter(inciso=inciso).actuales().order_by("desde").last()


def incisos_en(poliza: Poliza, instante: datetime, numeros: Collection[int] | None = None) -> list[Tramo]:
    tramos = Tramo.objects.actuales().en(instante).select_related("inciso").order_by("inciso__numero")
    if numeros is None:
        return con_amparos(tramos.filter(poliza=poliza))
    return con_amparos(tramos.filter(inciso__in=poliza.incisos.filter(numero__in=numeros)))


def datos_de(tramo: Tramo, contrato: Contrato | None = None) -> dict[str, Any]:
    """The tramo's data in their types. Pass the contract when reading many."""
    contrato = contrato or poliza_en(tramo.poliza, tramo.desde).contrato
    ramo = tramo.poliza.ramo
    return de_json(ramo.campos_inciso(contrato.tarifa, contrato.datos), tramo.datos)


def contrato_en(poliza: Poliza, instante: datetime) -> Contrato:
    contrato = poliza_en(poliza, instante).contrato
    if not poliza.ramo.interdependiente:
        return contrato
    esquema = poliza.ramo.campos_inciso(contrato.tarifa, contrato.datos)
    tramos = Tramo.objects.filter(poliza=poliza, solo_obligatorias=False).actuales().en(instante)
    guardados = tramos.order_by("inciso__numero").values_list("datos", flat=True)
    return replace(contrato, incisos=[de_json(esquema, datos) for datos in guardados])


def _por_que_no(inciso: Inciso, instante: datetime) -> str:
    poliza = inciso.poliza
    if not poliza.inicio <= instante < poliza.fin:
        return f"La fecha está fuera de la vigencia de la póliza, {poliza.vigencia.lower()}."
    completos = Tramo.objects.filter(inciso=inciso, solo_obligatorias=False).actuales().order_by("desde")
    antes, despues = completos.filter(hasta__lte=instante).last(), completos.filter(desde__gt=instante).first()
    if antes and despues:
        hueco = f"del {poliza.momento(antes.hasta)} al {poliza.momento(despues.desde)}"
        return f"La póliza estuvo sin efecto {hueco}; la rehabilitación no cubre ese lapso."
    if despues:
        return f"El inciso {inciso.numero} entra en vigor el {poliza.momento(despues.desde)}."
    if poliza.causa and poliza.cancelada and poliza.cancelada <= instante:
        return f"La póliza está cancelada desde el {poliza.momento(poliza.cancelada)}."
    desde = f" desde el {poliza.momento(antes.hasta)}" if antes else ""
    return f"El inciso {inciso.numero} está dado de baja{desde}."


def cubre(inciso: Inciso, instante: datetime) -> Amparo:
    """Derived from movements, recibos and payments. Compulsory covers neither lapse nor end with the rest."""
    poliza, tramo = inciso.poliza, inciso_en(inciso, instante)
    if tramo is None:
        return Amparo(None, motivo=_por_que_no(inciso, instante))
    claves = tuple(una.cobertura for una in tramo.amparos)
    if tramo.solo_obligatorias:
        return Amparo(tramo, claves, _por_que_no(inciso, instante))
    if hueco := next((uno for uno in huecos_por_impago(poliza) if uno.contiene(instante)), None):
        obligatorias = tuple(clave for clave in claves if poliza.tarifa.coberturas[clave].obligatoria)
        return Amparo(tramo, obligatorias, f"La póliza cesó por falta de pago el {poliza.momento(hueco.desde)}.")
    return Amparo(tramo, claves)


def primas_de(poliza: Poliza, numeros: Collection[int] | None = None) -> dict[tuple[int, str], Decimal]:
    """The term premium of each inciso and cover, without charges outside the tariff."""
    if numeros is None:
        partidas = poliza.partidas.all()
    else:
        partidas = Partida.objects.filter(inciso__in=poliza.incisos.filter(numero__in=numeros))
    llaves = partidas.filter(concepto__in=Partida.DE_TARIFA).values_list("inciso__numero", "cobertura")
    return {(numero, cobertura): total for numero, cobertura, total in llaves.annotate(total=suma("importe"))}


def primas_por_rubro(partidas: QuerySet[Partida]) -> dict[int, dict[str, Decimal]]:
    """All that is posted, by inciso id and ``Partida.rubro``."""
    primas: dict[int, dict[str, Decimal]] = defaultdict(lambda: defaultdict(Decimal))
    sumadas = partidas.values_list("inciso", "cobertura", "concepto").annotate(total=suma("importe"))
    for inciso, cobertura, concepto, total in sumadas:
        primas[inciso][Partida(cobertura=cobertura, concepto=concepto).rubro] += total
    return primas
