"""What the crop ramo has to say before a solicitud is accepted or a movement is issued."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from decimal import Decimal

from nucleo import formato, reloj
from nucleo.errores import DatosInvalidos
from polizas.models import IncisoSolicitado, Movimiento, Solicitud, Tramo
from polizas.puntos import Efecto, Previsto, Reaccion
from ramos.agricola.calculo.actas import hectareas_asegurables
from ramos.agricola.calculo.programa import riesgos_cubiertos
from ramos.agricola.campos.actas import IMPEDIMENTOS
from ramos.agricola.models import LimiteDeCumulo, Suspension
from ramos.agricola.ramo import AGRICOLA
from ramos.agricola.selectors.cartera import polizas_agricolas
from ramos.agricola.selectors.comite import faltas_del_comite
from ramos.agricola.selectors.cumulos import Exposicion, exposiciones, suspension_de, usado
from siniestros.selectors.inspecciones import actas_vigentes

INCISOS_NOMBRADOS = 5


def _suspendida(suspension: Suspension) -> str:
    return f"La suscripción de {suspension} está suspendida: {suspension.motivo.rstrip('.')}."


def negar_en_zona_suspendida(solicitud: Solicitud, incisos: Sequence[IncisoSolicitado]) -> None:
    """Receiving a solicitud would start its provisional cover, so a stop-sale refuses it at the door."""
    if solicitud.ramo is AGRICOLA and solicitud.recibida:
        suspension = suspension_de(solicitud.datos["zona"], solicitud.datos["cultivo"])
        if suspension and not Solicitud.objects.filter(pk=solicitud.pk, recibida__isnull=False).exists():
            raise DatosInvalidos({"zona": _suspendida(suspension)})


def _faltas_de_la_inspeccion(solicitud: Solicitud) -> Iterator[str]:
    """Each plot as its latest acta found it."""
    asegurables: dict[int, Decimal] = {}
    objeciones: dict[int, str] = {}
    for acta in actas_vigentes(solicitud):
        datos, halladas = acta.tipados, defaultdict[int, Decimal](Decimal)
        motivos = "; ".join(IMPEDIMENTOS[clave].lower() for clave in datos["impedimentos"])
        for lote in datos["lotes"]:
            halladas[lote["inciso"]] += hectareas_asegurables(solicitud.tarifa, lote)
            objeciones[lote["inciso"]] = motivos and (
                f"El acta {acta.folio} lo declara no asegurable: {motivos}. Rechace la solicitud o pida otra "
                "inspección."
            )
        asegurables |= halladas
    pedidas = {
        numero: Decimal(datos["hectareas"])
        for numero, datos in solicitud.incisos.filter(numero__in=asegurables).values_list("numero", "datos")
    }
    yield from dict.fromkeys(objeciones[numero] for numero in pedidas if objeciones[numero])
    excedidos = [
        numero for numero, hectareas in pedidas.items() if hectareas > asegurables[numero] and not objeciones[numero]
    ]
    for numero in excedidos[:INCISOS_NOMBRADOS]:
        yield (
            f"El predio {numero} pide {formato.numero(pedidas[numero])} ha y la inspección halló "
            f"{formato.numero(asegurables[numero])} ha con población asegurable: corrija la solicitud."
        )


def requisitos(solicitud: Solicitud) -> Iterator[str]:
    if solicitud.ramo is not AGRICOLA:
        return
    if suspension := suspension_de(solicitud.datos["zona"], solicitud.datos["cultivo"]):
        yield _suspendida(suspension)
    yield from _faltas_de_la_inspeccion(solicitud)
    if solicitud.tarifa.parametros["comite_tecnico"]:
        yield from faltas_del_comite(solicitud)


def _expuesto(efecto: Efecto, tramos: Iterable[Tramo], instante: datetime) -> list[Exposicion]:
    poliza = efecto.poliza
    riesgos = riesgos_cubiertos(poliza.tarifa, poliza.datos)
    return [
        Exposicion(poliza.version_id, uno.zona, uno.clase, riesgos, uno.suma_asegurada)
        for uno in tramos
        if uno.desde <= instante < uno.hasta
    ]


def _limites_rebasados(
    efecto: Efecto, antes: Sequence[Exposicion], despues: Sequence[Exposicion], instante: datetime
) -> Iterator[str]:
    moneda = efecto.poliza.moneda
    aumentos = [
        (limite, usado(limite, despues) - usado(limite, antes))
        for limite in LimiteDeCumulo.objects.filter(moneda=moneda)
    ]
    cartera = exposiciones(instante, moneda) if any(aumento > 0 for _, aumento in aumentos) else []
    for limite, aumento in aumentos:
        if aumento > 0 and usado(limite, cartera) + aumento > limite.importe:
            yield f"Rebasa el límite de cúmulo «{limite}», de {formato.dinero(limite.importe, moneda)}."


def _duplicados(efecto: Efecto) -> Iterator[str]:
    poliza = efecto.poliza
    iguales = {f"datos__{clave}": poliza.datos[clave] for clave in ("cultivo", "zona", "ciclo", "anio_del_ciclo")}
    otras = polizas_agricolas().filter(
        contratante=poliza.contratante_id, cancelada=None, fin__gt=poliza.inicio, **iguales
    )
    if poliza.datos["predio"] and (otra := otras.filter(datos__predio__iexact=poliza.datos["predio"]).first()):
        yield (
            f"La póliza {otra.numero} ya asegura este cultivo en «{poliza.datos['predio']}»; lo normal es agregarle "
            "las parcelas por endoso."
        )


def _cambios_prohibidos(efecto: Efecto) -> Iterator[str]:
    """The crop, state and cycle say which pool a policy shares its surplus with."""
    poliza = efecto.poliza
    pedido = {clave for peticion in efecto.peticiones if peticion.inciso is None for clave in peticion.datos}
    otro_estado = (
        "zona" in pedido and poliza.tarifa.fila("zonas", zona=poliza.datos["zona"])["estado"] != poliza.datos["estado"]
    )
    if otro_estado or pedido & {"cultivo", "ciclo", "estado", "anio_del_ciclo"}:
        yield "El cultivo, el ciclo y el estado no cambian por endoso: cancele esta póliza y emita otra."


class Suscribir(Reaccion):
    def prever(self, efecto: Efecto) -> Previsto | None:
        if efecto.poliza.ramo is not AGRICOLA:
            return None
        emision, instante = (
            efecto.movimiento.tipo == Movimiento.Tipo.EMISION,
            max(reloj.ahora(), efecto.movimiento.efecto),
        )
        antes, despues = (_expuesto(efecto, tramos, instante) for tramos in (efecto.tramos_anteriores, efecto.tramos))
        vetos: list[str] = []
        referencias = list(_limites_rebasados(efecto, antes, despues, instante))
        if emision:
            referencias += _duplicados(efecto)
        elif efecto.movimiento.tipo == Movimiento.Tipo.ENDOSO:
            vetos += _cambios_prohibidos(efecto)
            suspension = suspension_de(efecto.poliza.datos["zona"], efecto.poliza.datos["cultivo"])
            if suspension and sum(una.suma for una in despues) > sum(una.suma for una in antes):
                referencias.append(_suspendida(suspension))
        return Previsto(vetos=vetos, referencias=referencias)
