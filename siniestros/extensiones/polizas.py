"""Claims as policies see them: on their pages, in an endoso's preview, at issue and at renewal."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Any

from django.db.models import Q, QuerySet
from django.urls import reverse

from nucleo.acceso import Peticion
from nucleo.formato import Unidad
from nucleo.informe import Columna, Cuadro
from nucleo.models import Usuario, suma
from nucleo.permisos import puede
from nucleo.puntos import Enlace
from polizas import puntos
from polizas.models import Inciso, Poliza, Solicitud, Tramo
from polizas.puntos import Efecto, Panel, Previsto, Reaccion, SiniestroDeInciso
from siniestros.models import IMPROCEDENTES, Afectacion, Clase, Siniestro
from siniestros.permisos import AVISAR, VER_EXPEDIENTE
from siniestros.selectors.saldos import con_saldos
from siniestros.selectors.siniestros import estado_para, siniestros_visibles
from siniestros.services.avisos import admite_aviso_provisional, convertir_provisionales
from siniestros.views.avisos import url_de_aviso

MOSTRADOS = 10


def _cobertura_en(tramos: Sequence[Tramo], afectacion: Afectacion, instante: datetime) -> tuple[Any, Any] | None:
    """The sum insured and the risk data."""
    for tramo in tramos:
        if tramo.inciso.numero == afectacion.inciso.numero and tramo.desde <= instante < tramo.hasta:
            sumas = (una.suma_asegurada for una in tramo.amparos if una.cobertura == afectacion.cobertura)
            return next(((asegurada, tramo.datos) for asegurada in sumas), None)
    return None


class SiniestrosTocados(Reaccion):
    orden = 90  # a provisional loss needs the policy billed and ceded

    def prever(self, efecto: Efecto) -> Previsto | None:
        if efecto.poliza.pk is None or not efecto.tramos_anteriores:
            return None
        vivas = Afectacion.objects.filter(siniestro__poliza=efecto.poliza).exclude(siniestro__estado__in=IMPROCEDENTES)
        filas, referencias = [], []
        for una in vivas.select_related("siniestro", "inciso"):
            if una.inciso.numero not in efecto.incisos:
                continue
            siniestro = una.siniestro
            antes, ahora = (
                _cobertura_en(t, una, siniestro.ocurrencia) for t in (efecto.tramos_anteriores, efecto.tramos)
            )
            if antes == ahora:
                continue
            sumas = [estado[0] if estado else "Sin cobertura" for estado in (antes, ahora)]
            filas.append(
                [siniestro.folio, efecto.poliza.momento(siniestro.ocurrencia), str(una), *sumas, una.comprometido]
            )
            if una.comprometido and (ahora is None or 0 < ahora[0] < una.comprometido):
                referencias.append(
                    f"Deja sin cobertura importes ya aprobados o pagados del siniestro {siniestro.folio}."
                )
        if not filas:
            return None
        importes = [Columna(titulo, Unidad.DINERO) for titulo in ("Suma antes", "Suma después", "Aprobado o pagado")]
        cuadro = Cuadro(
            "Siniestros cuya cobertura cambia",
            [Columna("Siniestro"), Columna("Ocurrió"), Columna("Cobertura"), *importes],
            filas,
            nota="Lo ya aprobado o pagado no cambia por sí solo: requiere un nuevo ajuste.",
        )
        return Previsto([cuadro], referencias=list(dict.fromkeys(referencias)))

    def aplicar(self, efecto: Efecto) -> None:
        if efecto.solicitud:
            convertir_provisionales(efecto.usuario, efecto.poliza, efecto.solicitud)


puntos.reacciones.registrar(SiniestrosTocados())


@puntos.siniestralidad.registrar
def siniestros_por_cobertura(poliza: Poliza) -> Iterator[SiniestroDeInciso]:
    vivas = Afectacion.objects.filter(siniestro__poliza=poliza).exclude(siniestro__estado__in=IMPROCEDENTES)
    filas = vivas.values_list("inciso__numero", "siniestro__folio", "siniestro__ocurrencia", "cobertura")
    for fila in filas.annotate(pagado=suma("asientos__pagado_total", Q(asientos__clase=Clase.INDEMNIZACION))):
        yield SiniestroDeInciso(*fila)


def _panel(request: Peticion, siniestros: QuerySet[Siniestro], poliza: Poliza) -> Panel | None:
    recientes = list(con_saldos(siniestros).order_by("-ocurrencia")[:MOSTRADOS])
    contexto = {
        "siniestros": [(uno, estado_para(request.user, uno)) for uno in recientes],
        "con_importes": puede(request.user, VER_EXPEDIENTE),
        "todos": f"{reverse('siniestros:lista')}?poliza={poliza.token}" if len(recientes) == MOSTRADOS else "",
    }
    return Panel("Siniestros", "siniestros/panel.html", contexto, 40) if recientes else None


@puntos.paneles_de_poliza.registrar
def panel_de_poliza(request: Peticion, poliza: Poliza) -> Panel | None:
    return _panel(request, siniestros_visibles(request.user).filter(poliza=poliza), poliza)


@puntos.paneles_de_inciso.registrar
def panel_de_inciso(request: Peticion, inciso: Inciso) -> Panel | None:
    return _panel(request, siniestros_visibles(request.user).filter(incisos=inciso), inciso.poliza)


@puntos.paneles_de_solicitud.registrar
def panel_de_solicitud(request: Peticion, solicitud: Solicitud) -> Panel | None:
    if not solicitud.recibida or not (avisos := list(solicitud.avisos_provisionales.select_related("siniestro"))):
        return None
    causas = solicitud.ramo.causas(solicitud.tarifa)
    contexto = {"avisos": [(aviso, causas.get(aviso.causa, aviso.causa)) for aviso in avisos]}
    return Panel("Siniestros bajo la cobertura provisional", "siniestros/panel_provisional.html", contexto, 10)


@puntos.acciones_de_poliza.registrar
def avisar_en_poliza(usuario: Usuario, poliza: Poliza) -> Iterator[Enlace]:
    if puede(usuario, AVISAR):
        yield Enlace("Dar aviso de siniestro", url_de_aviso(poliza))


@puntos.acciones_de_inciso.registrar
def avisar_en_inciso(usuario: Usuario, inciso: Inciso) -> Iterator[Enlace]:
    if puede(usuario, AVISAR):
        yield Enlace("Dar aviso de siniestro", url_de_aviso(inciso.poliza, inciso))


@puntos.acciones_de_solicitud.registrar
def avisar_en_solicitud(usuario: Usuario, solicitud: Solicitud) -> Iterator[Enlace]:
    if puede(usuario, AVISAR) and admite_aviso_provisional(solicitud):
        yield Enlace("Anotar un siniestro", reverse("siniestros:provisional", args=[solicitud.token]))
