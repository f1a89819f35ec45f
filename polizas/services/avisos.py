"""News of a change in the risk, and the time that the law gives the insurer to act on it."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from django.db.models import QuerySet

from nucleo import calendario, reloj
from nucleo.errores import DatosInvalidos, SinPermiso
from nucleo.models import Plazo, Usuario
from nucleo.permisos import Rol, exigir
from nucleo.selectors.autoridad import plazos_de
from nucleo.services.bitacora import anotar
from nucleo.services.plazos import abrir_plazo, cumplir_plazos
from nucleo.services.transacciones import bloquear, servicio
from polizas.calculo.causas import PLAZO_DE_DEVOLUCION
from polizas.documentos.polizas import ve_la_poliza
from polizas.models import Poliza
from polizas.permisos import CAPTURAR, SUSCRIBIR
from polizas.puntos import al_agravarse


@dataclass(frozen=True)
class Aviso:
    """``causa`` is the cause of cancellation that it opens; in Mexico, for ``dias`` calendar days."""

    nombre: str
    causa: str
    dias: int


AVISOS = {
    "agravacion": Aviso("Agravación del riesgo", "agravacion", 15),
    "omision": Aviso("Omisión o declaración inexacta", "omision", 30),
    "venta": Aviso("Venta del bien asegurado", "nuevo_dueno", 15),
}
HORAS_PARA_AVISAR_EN_MEXICO = 24
DIAS_PARA_AVISAR_EN_COLOMBIA = 10


def _fue_tardio(poliza: Poliza, conocido: datetime, recibido: datetime) -> bool:
    if poliza.pais == "MX":
        return recibido - conocido > timedelta(hours=HORAS_PARA_AVISAR_EN_MEXICO)
    return poliza.dia(recibido) > calendario.sumar(
        poliza.dia(conocido), DIAS_PARA_AVISAR_EN_COLOMBIA, "dias_habiles", "CO"
    )


@servicio
def registrar_aviso(
    usuario: Usuario, poliza: Poliza, tipo: str, detalle: str, recibido: datetime, conocido: datetime | None = None
) -> Plazo:
    """``recibido`` is when the insurer learnt of it; ``conocido``, when the insured did. Lateness is only flagged."""
    exigir(usuario, CAPTURAR)
    if not ve_la_poliza(usuario, bloquear(poliza)):
        raise SinPermiso("Esa póliza no es de un cliente suyo.")
    if recibido > reloj.ahora():
        raise DatosInvalidos({"recibido": "La fecha no puede ser futura."})
    if conocido and conocido > recibido:
        raise DatosInvalidos({"conocido": "El asegurado no pudo saberlo después de avisar."})
    aviso = AVISOS[tipo]
    if tipo == "agravacion" and conocido and _fue_tardio(poliza, conocido, recibido):
        detalle = f"El asegurado avisó fuera de plazo: lo supo el {poliza.momento(conocido)}. {detalle}"
        for reaccion in al_agravarse.registrados:
            reaccion(usuario, poliza, conocido, recibido, detalle)
    if poliza.pais == "MX":
        titulo, vence = f"Decidir si se rescinde {poliza.numero}", recibido + timedelta(days=aviso.dias)
    else:
        # No term runs for the insurer, but a sale ends the contract unless it consents: it is due at once.
        titulo = (
            f"{'Consentir la venta o terminar' if tipo == 'venta' else 'Mantener, reajustar o revocar'} {poliza.numero}"
        )
        vence = calendario.sumar(recibido.astimezone(poliza.zona), 1, "dias_habiles", "CO")
    anotar(usuario, poliza, f"Registró un aviso: {aviso.nombre.lower()}", detalle)
    clave = f"{aviso.causa}.{plazos_de(poliza).count()}"
    url = poliza.get_absolute_url()
    return abrir_plazo(poliza, clave, titulo, vence, Rol.SUSCRIPTOR, url, detalle=f"{aviso.nombre}. {detalle}")


def plazos_por_atender(poliza: Poliza) -> QuerySet[Plazo]:
    """Those that a person closes. Delivery and a refund close theirs when they are recorded."""
    return plazos_de(poliza).filter(cumplido=None).exclude(clave__in=("entrega", PLAZO_DE_DEVOLUCION))


@servicio
def dar_por_atendido(usuario: Usuario, poliza: Poliza, clave: str) -> None:
    exigir(usuario, SUSCRIBIR)
    if plazo := plazos_por_atender(poliza).filter(clave=clave).first():
        cumplir_plazos(poliza, clave)
        anotar(usuario, poliza, "Dio por atendido un plazo", f"{plazo.titulo}. {plazo.detalle}")
