"""Work on policies that is too long for a request."""

import polizas.services.certificados  # noqa: F401 (declares its tasks)
from nucleo import reloj
from nucleo.errores import ErrorDeNegocio
from nucleo.models import Plazo, Trabajo, Usuario, resolver
from nucleo.services.trabajos import avanzar, tarea
from nucleo.services.transacciones import transaccion
from polizas.calculo.causas import PLAZO_DE_DEVOLUCION
from polizas.models import Poliza, Solicitud
from polizas.services import papeleria
from polizas.services.cancelacion import revertir_si_no_se_devolvio
from polizas.services.emision import emitir
from polizas.services.renovacion import ofrecer_renovacion
from polizas.services.solicitudes import presentar


@tarea("polizas.emitir")
def emitir_en_segundo_plano(trabajo: Trabajo, solicitud: int, revision: int | None) -> str:
    return emitir(trabajo.usuario, Solicitud.objects.get(pk=solicitud), revision).numero


def _renovar(usuario: Usuario, poliza: Poliza, enviar: bool, emitir_ya: bool) -> None:
    anteriores = set(poliza.ofertas.values_list("pk", flat=True))
    with transaccion():
        oferta = ofrecer_renovacion(usuario, poliza)
        if enviar and poliza.contratante.correo and oferta.pk not in anteriores:
            papeleria.enviar_cotizacion(usuario, oferta, poliza.contratante.correo)
    if emitir_ya:
        emitir(usuario, oferta if oferta.recibida else presentar(usuario, oferta))


@tarea("polizas.renovar")
def renovar_en_lote(trabajo: Trabajo, polizas: list[int], enviar: bool, emitir: bool) -> dict[str, object]:
    """A policy that cannot be renewed does not hold up the rest; its reason goes in the result."""
    fallas = []
    for hechas, llave in enumerate(polizas, 1):
        poliza = Poliza.objects.select_related("version__producto", "contratante").get(pk=llave)
        try:
            if not Poliza.objects.filter(anterior=poliza).exists():
                _renovar(trabajo.usuario, poliza, enviar, emitir)
        except ErrorDeNegocio as error:
            fallas.append([poliza.numero, str(error)])
        avanzar(trabajo, hechas, len(polizas))
    return {"hechas": len(polizas) - len(fallas), "fallas": fallas}


@tarea("polizas.devoluciones", cada="dia", descripcion="Revisar las cancelaciones que esperan su devolución")
def revisar_devoluciones(trabajo: Trabajo) -> None:
    for plazo in list(Plazo.objects.filter(clave=PLAZO_DE_DEVOLUCION, cumplido=None, vence__lt=reloj.ahora())):
        if isinstance(poliza := resolver(plazo.objeto), Poliza):
            revertir_si_no_se_devolvio(trabajo.usuario, poliza)
