"""Notices of aggravation and of harvest, and the clocks that they and the actas start."""

from datetime import datetime, timedelta

from nucleo import calendario, reloj
from nucleo.campos import Campo, Tipo, validar
from nucleo.errores import Conflicto, DatosInvalidos, ErrorDeNegocio, SinPermiso
from nucleo.models import Usuario
from nucleo.permisos import Rol, exigir
from nucleo.services.bitacora import anotar
from nucleo.services.folios import tomar_folio
from nucleo.services.plazos import abrir_plazo, cumplir_plazos
from nucleo.services.transacciones import bloquear, servicio
from polizas.models import Inciso, Poliza
from polizas.selectors.polizas import incisos_visibles
from ramos.agricola.calculo.liquidacion import espera_la_cosecha
from ramos.agricola.models import AvisoDeCultivo
from ramos.agricola.permisos import ATENDER_AVISOS
from ramos.agricola.ramo import AGRICOLA
from siniestros.models import TERMINADOS, Acta, Siniestro
from siniestros.models.inspecciones import tipos_de_acta
from siniestros.permisos import AVISAR
from siniestros.selectors.caso import caso_de
from siniestros.selectors.terminos import vencimiento
from siniestros.services.inspecciones.asignacion import programar
from siniestros.services.plazos import marcar, olvidar
from tarifas.contrato.liquidacion import Termino

Clase = AvisoDeCultivo.Tipo
CAMPOS = (
    Campo("tipo", "Qué avisa", Tipo.OPCION, opciones=dict(Clase.choices)),
    Campo("detalle", "Detalles", Tipo.TEXTO_LARGO, requerido=False),
)
DIAS_PARA_RESCINDIR = 15
_VISITA = {Clase.RECOLECCION: ("recoleccion",), Clase.RETIRO_DEL_AGUA: ("siniestro", "conteo")}


def _limite(poliza: Poliza, tipo: str, cuando: datetime) -> datetime | None:
    """A harvest is announced ahead; the rest are told afterwards."""
    for plazo in poliza.tarifa.filas("plazos", plazo=tipo) if tipo != Clase.RETIRO_DEL_AGUA else ():
        if tipo != Clase.RECOLECCION:
            return vencimiento(poliza, Termino("", "", "", plazo["cantidad"], plazo["unidad"], "asegurado"), cuando)
        limite = cuando
        paso = timedelta(hours=1) if plazo["unidad"] == "horas" else timedelta(days=1)
        while (
            calendario.sumar(limite.astimezone(poliza.zona), plazo["cantidad"], plazo["unidad"], poliza.pais) > cuando
        ):
            limite -= paso
        return limite
    return cuando if tipo == Clase.RECOLECCION else None


def _revisar_fechas(poliza: Poliza, tipo: str, cuando: datetime, avisado: datetime) -> None:
    if avisado > reloj.ahora():
        raise DatosInvalidos({"avisado": "La fecha del aviso no puede ser futura."})
    if not poliza.inicio <= cuando < poliza.fin:
        raise DatosInvalidos({"cuando_paso": f"Cae fuera de la vigencia, que va d{poliza.vigencia[1:]}."})
    if tipo != Clase.RECOLECCION and cuando > avisado:
        raise DatosInvalidos({"cuando_paso": "Solo la recolección se avisa antes de que suceda."})


def _enviar_al_ajustador(aviso: AvisoDeCultivo, siniestro: Siniestro) -> None:
    tipo = next((uno for uno in _VISITA.get(Clase(aviso.tipo), ()) if uno in tipos_de_acta(siniestro)), None)
    if tipo and siniestro.ajustador and siniestro.ajustador.is_active:
        visita = aviso.cuando if aviso.tipo == Clase.RECOLECCION else None
        instrucciones = f"{aviso.get_tipo_display()}, {siniestro.poliza.momento(aviso.cuando)}. {aviso.detalle}".strip()
        programar(Usuario.objects.sistema(), siniestro, tipo, siniestro.ajustador, visita, instrucciones=instrucciones)


@servicio
def avisar(
    usuario: Usuario, inciso: Inciso, tipo: str, cuando: datetime, detalle: str = "", avisado: datetime | None = None
) -> AvisoDeCultivo:
    """A late notice is recorded and flagged; a person decides what follows from it."""
    exigir(usuario, AVISAR)
    poliza = bloquear(inciso.poliza)
    if poliza.ramo is not AGRICOLA or not incisos_visibles(usuario).filter(pk=inciso.pk).exists():
        raise SinPermiso("No tiene permiso para dar avisos de este cultivo.")
    datos = validar(CAMPOS, {"tipo": tipo, "detalle": detalle})
    tipo, avisado = datos["tipo"], avisado if avisado and usuario.es_personal else reloj.ahora()
    _revisar_fechas(poliza, tipo, cuando, avisado)
    if tipo == Clase.AGRAVACION and not datos["detalle"]:
        raise DatosInvalidos({"detalle": "Describa las circunstancias."})
    siniestros = inciso.siniestros.exclude(estado__in=TERMINADOS)
    if tipo == Clase.RETIRO_DEL_AGUA and not (
        siniestros := siniestros.filter(causa="inundacion", ocurrencia__lte=cuando)
    ):
        raise ErrorDeNegocio("Este cultivo no tiene un siniestro abierto por una inundación anterior a esa fecha.")
    aviso = AvisoDeCultivo.objects.create(
        creado_por=usuario,
        folio=tomar_folio("AVC"),
        inciso=inciso,
        cuando=cuando,
        avisado=avisado,
        limite=_limite(poliza, tipo, cuando),
        **datos,
    )
    resumen = (
        f"Certificado {inciso.numero}, {poliza.momento(cuando)}.{' Fuera de plazo.' if aviso.tardio else ''} "
        f"{aviso.detalle}"
    )
    for expediente in (poliza, *siniestros):
        anotar(usuario, expediente, f"Avisó: {aviso.get_tipo_display().lower()}", resumen.strip())
    for siniestro in siniestros:
        if tipo == Clase.RETIRO_DEL_AGUA:
            marcar(siniestro, "retiro_del_agua", cuando)
        _enviar_al_ajustador(aviso, siniestro)
    if tipo == Clase.AGRAVACION:
        vence = avisado + timedelta(days=DIAS_PARA_RESCINDIR)
        titulo = "Inspeccionar la agravación y decidir si se rescinde"
        abrir_plazo(
            aviso,
            "agravacion",
            titulo,
            vence,
            Rol.SUSCRIPTOR,
            poliza.get_absolute_url(),
            detalle=f"{poliza}, {inciso.titular}",
        )
    return aviso


@servicio
def atender(usuario: Usuario, aviso: AvisoDeCultivo) -> None:
    exigir(usuario, ATENDER_AVISOS)
    if bloquear(aviso).atendido:
        raise Conflicto("Ese aviso ya se atendió.")
    aviso.atendido = reloj.ahora()
    aviso.save(update_fields=["atendido"])
    cumplir_plazos(aviso)
    anotar(usuario, aviso.inciso.poliza, f"Atendió el aviso {aviso.folio}")


def al_firmar_un_acta(usuario: Usuario, acta: Acta) -> None:
    """The term to decide waits while the water has not left, or a partial loss has not been harvested."""
    siniestro = acta.inspeccion.siniestro
    if siniestro is None or siniestro.poliza.ramo is not AGRICOLA or not siniestro.abierto:
        return
    if acta.tipo in ("siniestro", "conteo"):
        marcar(siniestro, "medicion", acta.visita)
    try:
        espera = acta.tipo == "verificacion" or espera_la_cosecha(caso_de(siniestro))
    except ErrorDeNegocio:  # A claim with no cover has nothing to wait for.
        espera = False
    if espera:
        olvidar(siniestro, "acta")
