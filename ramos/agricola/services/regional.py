"""A regional loss: delimit it, measure a random sample, and settle every other farm at the sample's damage."""

from collections.abc import Callable
from datetime import datetime, timedelta
from decimal import Decimal
from random import Random, SystemRandom

from django.db.models import QuerySet

from nucleo import formato, reloj
from nucleo.campos import Datos, describir, validar
from nucleo.errores import Conflicto, DatosInvalidos, ErrorDeNegocio
from nucleo.fechas import UN_DIA
from nucleo.models import Trabajo, Usuario
from nucleo.permisos import exigir
from nucleo.services.bitacora import anotar
from nucleo.services.trabajos import avanzar, encolar, tarea
from nucleo.services.transacciones import bloquear, servicio, transaccion
from ramos.agricola.models import FincaAfectada, PerdidaRegional
from ramos.agricola.selectors.regional import campos_del_area, muestra_de, tramos_del_area
from siniestros.models import Estado, Inspeccion, Siniestro
from siniestros.permisos import ASIGNAR
from siniestros.selectors.siniestros import avisos_del_mismo_dia
from siniestros.services.ajustes import ajustar
from siniestros.services.avisos import avisar
from siniestros.services.eventos import crear_evento, vincular
from siniestros.services.inspecciones.asignacion import cancelar
from siniestros.services.tramite import asignar, revisar_ajustador


@servicio
def declarar(
    usuario: Usuario, nombre: str, ocurrencia: datetime, ajustador: Usuario, area: Datos, azar: Random | None = None
) -> PerdidaRegional:
    """The sample is drawn now. A job then opens each farm's claim, or takes the one it has for that day."""
    exigir(usuario, ASIGNAR)
    campos = campos_del_area()
    area = validar(campos, area)
    if ocurrencia > reloj.ahora():
        raise DatosInvalidos({"ocurrencia": "La fecha no puede ser futura."})
    if len({area[clave] is None for clave in ("latitud", "longitud", "radio_km")}) > 1:
        raise DatosInvalidos({"radio_km": "Un círculo necesita latitud, longitud y radio."})
    tramos = tramos_del_area(area, ocurrencia)
    if not tramos:
        raise ErrorDeNegocio("En esa área y esa fecha no hay fincas aseguradas contra esa causa.")
    revisar_ajustador(ajustador, tramos[0].poliza.pais)
    repetidas = FincaAfectada.objects.filter(
        perdida__causa=area["causa"], perdida__ocurrencia__range=(ocurrencia - UN_DIA, ocurrencia + UN_DIA)
    )
    if repetida := repetidas.filter(inciso__in=[tramo.inciso_id for tramo in tramos]).first():
        raise ErrorDeNegocio(f"Algunas de esas fincas ya están en la pérdida regional «{repetida.perdida}».")
    descripcion = "; ".join(f"{etiqueta}: {texto}" for etiqueta, texto in describir(campos, area))
    evento = crear_evento(usuario, nombre, ocurrencia - UN_DIA, ocurrencia + UN_DIA, descripcion)
    perdida = PerdidaRegional.objects.create(
        creado_por=usuario,
        evento=evento,
        causa=area["causa"],
        ocurrencia=ocurrencia,
        area=descripcion,
        ajustador=ajustador,
    )
    sorteadas = set((azar or SystemRandom()).sample(range(len(tramos)), min(area["muestra"], len(tramos))))
    FincaAfectada.objects.bulk_create(
        FincaAfectada(
            perdida=perdida,
            inciso_id=tramo.inciso_id,
            hectareas=round(Decimal(tramo.datos["hectareas"]), 4),
            en_la_muestra=i in sorteadas,
        )
        for i, tramo in enumerate(tramos)
    )
    anotar(usuario, perdida, "Declaró la pérdida regional", descripcion)
    encolar(
        abrir_siniestros,
        usuario,
        f"Avisos de «{perdida}»",
        {"perdida": perdida.pk},
        objeto=perdida,
        url=perdida.get_absolute_url(),
    )
    return perdida


def _finca_por_finca(trabajo: Trabajo, fincas: QuerySet[FincaAfectada], hacer: Callable[[FincaAfectada], None]) -> None:
    """One farm that cannot go ahead gets a note, and does not stop the others."""
    todas = list(fincas.order_by("-en_la_muestra", "pk"))
    for hechas, finca in enumerate(todas, 1):
        try:
            with transaccion():
                hacer(bloquear(finca))
        except ErrorDeNegocio as error:
            FincaAfectada.objects.filter(pk=finca.pk).update(nota=str(error)[:250])
        avanzar(trabajo, hechas, len(todas))


@tarea("agricola.abrir_siniestros")
def abrir_siniestros(trabajo: Trabajo, perdida: int) -> None:
    regional = PerdidaRegional.objects.get(pk=perdida)
    usuario, evento = regional.creado_por, regional.evento

    def abrir(finca: FincaAfectada) -> None:
        if finca.siniestro_id:
            return
        poliza, numeros = finca.inciso.poliza, [finca.inciso.numero]
        siniestro = avisos_del_mismo_dia(poliza, numeros, regional.ocurrencia).filter(causa=regional.causa).first()
        if siniestro is None:
            siniestro = avisar(
                usuario,
                poliza,
                numeros,
                regional.ocurrencia,
                regional.causa,
                evento.nombre,
                conocido=reloj.ahora() - timedelta(seconds=1),
                evento=evento,
                canal=Siniestro.Canal.EVENTO,
            )
        elif siniestro.evento_id is None:
            vincular(usuario, siniestro, evento)
        if finca.en_la_muestra and siniestro.estado == Estado.AVISADO:
            asignar(usuario, siniestro, regional.ajustador)
        finca.siniestro = siniestro
        finca.save(update_fields=["siniestro"])

    _finca_por_finca(trabajo, regional.fincas.filter(siniestro=None), abrir)


@servicio
def extrapolar(usuario: Usuario, perdida: PerdidaRegional) -> None:
    """Each farm gets its own proposed ajuste, which is approved and paid like any other."""
    exigir(usuario, ASIGNAR)
    if bloquear(perdida).dano_pct is not None:
        raise Conflicto("El daño de esta pérdida regional ya se extrapoló.")
    muestra = muestra_de(perdida)
    if muestra.pendientes or perdida.fincas.filter(siniestro=None, nota="").exists():
        raise ErrorDeNegocio(
            f"Faltan ajustes aprobados en la muestra ({len(muestra.pendientes)}), o aún se están abriendo los avisos."
        )
    if muestra.dano_pct is None:
        raise ErrorDeNegocio("Ninguna finca de la muestra llegó a medirse: ajuste las demás una por una.")
    perdida.dano_pct = muestra.dano_pct
    perdida.save(update_fields=["dano_pct"])
    anotar(usuario, perdida, "Extrapoló el daño de la muestra", formato.porcentaje(perdida.dano_pct))
    encolar(
        proponer_ajustes,
        usuario,
        f"Ajustes de «{perdida}»",
        {"perdida": perdida.pk, "usuario": usuario.pk},
        objeto=perdida,
        url=perdida.get_absolute_url(),
    )


@tarea("agricola.proponer_ajustes")
def proponer_ajustes(trabajo: Trabajo, perdida: int, usuario: int) -> None:
    regional, jefe = PerdidaRegional.objects.get(pk=perdida), Usuario.objects.get(pk=usuario)

    def proponer(finca: FincaAfectada) -> None:
        siniestro = finca.siniestro
        if siniestro is None or siniestro.estado not in (Estado.AVISADO, Estado.EN_AJUSTE):
            return
        if siniestro.incisos.count() > 1:
            raise ErrorDeNegocio("Su siniestro abarca varios predios: se ajusta aparte.")
        if siniestro.estado == Estado.AVISADO:
            asignar(jefe, siniestro, regional.ajustador)
        for inspeccion in siniestro.inspecciones.filter(estado=Inspeccion.Estado.ASIGNADA):
            cancelar(jefe, inspeccion)
        ajustar(jefe, siniestro, {"forma": "regional", "dano_regional_pct": regional.dano_pct})

    _finca_por_finca(trabajo, regional.fincas.filter(en_la_muestra=False), proponer)
