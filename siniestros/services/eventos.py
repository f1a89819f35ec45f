"""Handling the claims of one event together."""

from collections.abc import Sequence
from datetime import datetime

from django.db import transaction

from nucleo import reloj
from nucleo.campos import Tipo
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from nucleo.models import Trabajo, Usuario
from nucleo.permisos import exigir
from nucleo.services.bitacora import anotar
from nucleo.services.folios import tomar_folio
from nucleo.services.trabajos import encolar
from nucleo.services.transacciones import bloquear, servicio
from polizas.models import Inciso
from siniestros import puntos
from siniestros.models import Estado, Evento, Siniestro
from siniestros.permisos import ASIGNAR
from siniestros.selectors.eventos import causas_de, expuestos
from siniestros.selectors.siniestros import avisos_del_mismo_dia
from siniestros.services.avisos import recibir_aviso
from siniestros.services.expediente import dato, tomar
from siniestros.services.tramite import revisar_ajustador
from tarifas.models import Producto


@servicio
def crear_evento(usuario: Usuario, nombre: str, desde: datetime, hasta: datetime, descripcion: str = "") -> Evento:
    exigir(usuario, ASIGNAR)
    return editar_evento(
        usuario, Evento(creado_por=usuario, folio=tomar_folio("EVE")), nombre, desde, hasta, descripcion
    )


@servicio
def editar_evento(
    usuario: Usuario, evento: Evento, nombre: str, desde: datetime, hasta: datetime, descripcion: str = ""
) -> Evento:
    exigir(usuario, ASIGNAR)
    nuevo = evento.pk is None
    if hasta < desde:
        raise DatosInvalidos({"hasta": "El evento no puede terminar antes de empezar."})
    if not nuevo and (fuera := bloquear(evento).siniestros.exclude(ocurrencia__range=(desde, hasta)).first()):
        raise ErrorDeNegocio(f"El siniestro {fuera.folio} quedaría fuera de las fechas del evento.")
    evento.nombre, evento.desde, evento.hasta = dato("nombre", "Nombre", nombre), desde, hasta
    evento.descripcion = dato("descripcion", "Descripción", descripcion, Tipo.TEXTO_LARGO, requerido=False)
    evento.save()
    anotar(usuario, evento, "Registró el evento" if nuevo else "Editó el evento")
    return evento


@servicio
def vincular(usuario: Usuario, siniestro: Siniestro, evento: Evento | None) -> None:
    exigir(usuario, ASIGNAR)
    anterior = tomar(siniestro).evento
    if evento == anterior:
        return
    if evento and not evento.desde <= siniestro.ocurrencia <= evento.hasta:
        raise DatosInvalidos({"evento": f"El siniestro {siniestro.folio} no ocurrió durante «{evento}»."})
    siniestro.evento = evento
    siniestro.save(update_fields=["evento"])
    for reaccion in puntos.al_cambiar_de_evento.registrados:
        reaccion(usuario, siniestro, anterior)
    anotar(usuario, siniestro, f"Lo ligó al evento «{evento}»" if evento else f"Lo separó del evento «{anterior}»")


@servicio
def avisar_en_masa(
    usuario: Usuario, evento: Evento, producto: Producto, causa: str, ocurrencia: datetime, zonas: Sequence[str] = ()
) -> Trabajo:
    """A job opens a claim for each insured with cover in those zones, or in all, who has not given notice."""
    exigir(usuario, ASIGNAR)
    causa = dato("causa", "Causa", causa, Tipo.OPCION, opciones=causas_de(producto))
    if not evento.desde <= ocurrencia <= min(evento.hasta, reloj.ahora()):
        raise DatosInvalidos({"ocurrencia": "Debe caer dentro del evento y no ser futura."})
    if not expuestos(evento, producto, ocurrencia, zonas).exists():
        raise ErrorDeNegocio("En esas zonas no hay incisos en vigor que estén sin aviso.")
    anotar(usuario, evento, "Pidió un aviso masivo", f"{producto.nombre}: {', '.join(zonas) or 'todas las zonas'}")
    argumentos = {"evento": evento.pk, "producto": producto.pk, "causa": causa, "cuando": ocurrencia, "zonas": zonas}
    return encolar(
        "siniestros.avisar_en_masa",
        usuario,
        f"Aviso masivo: {evento}",
        argumentos,
        objeto=evento,
        url=evento.get_absolute_url(),
    )


@transaction.atomic
def avisar_a_uno(usuario: Usuario, siniestro: Siniestro, incisos: list[Inciso]) -> None:
    """Nothing is kept of a notice that repeats another or that no cover answers."""
    poliza = bloquear(siniestro.poliza)
    if avisos_del_mismo_dia(poliza, [inciso.numero for inciso in incisos], siniestro.ocurrencia).exists():
        return
    if not recibir_aviso(usuario, siniestro, incisos).afectaciones.exists():
        transaction.set_rollback(True)


@servicio
def asignar_en_masa(usuario: Usuario, evento: Evento, ajustadores: Sequence[Usuario]) -> Trabajo:
    """A job deals the event's unassigned claims to the adjusters in turn."""
    exigir(usuario, ASIGNAR)
    por_asignar = evento.siniestros.filter(estado=Estado.AVISADO)
    paises = set(por_asignar.values_list("poliza__version__producto__pais", flat=True))
    if not paises:
        raise ErrorDeNegocio("El evento no tiene siniestros por asignar.")
    if not ajustadores:
        raise DatosInvalidos({"ajustadores": "Elija al menos un ajustador."})
    for ajustador in ajustadores:
        for pais in paises:
            revisar_ajustador(ajustador, pais, "ajustadores")
    anotar(usuario, evento, "Repartió los siniestros", ", ".join(map(str, ajustadores)))
    argumentos = {"evento": evento.pk, "ajustadores": [uno.pk for uno in ajustadores]}
    return encolar(
        "siniestros.asignar_en_masa",
        usuario,
        f"Asignación: {evento}",
        argumentos,
        objeto=evento,
        url=evento.get_absolute_url(),
    )
