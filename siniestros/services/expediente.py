"""Steps that every service on a claim takes: locking it, moving it between states and telling the insured."""

from collections.abc import Sequence
from datetime import date, datetime
from typing import Any

from django.conf import settings
from django.utils import timezone

from nucleo import formato, reloj
from nucleo.campos import Campo, Tipo, validar
from nucleo.errores import Conflicto, DatosInvalidos, ErrorDeNegocio, SinPermiso
from nucleo.models import Documento, Usuario
from nucleo.permisos import exigir
from nucleo.services.correo import enviar_correo
from nucleo.services.documentos import pedir_documento
from nucleo.services.transacciones import bloquear
from siniestros.documentos.expediente import CARTA
from siniestros.models import TERMINADOS, Carta, Estado, Siniestro
from siniestros.permisos import AJUSTAR, RESPONDER
from siniestros.puntos import impedimentos
from siniestros.selectors.siniestros import puede_ajustar, puede_responder


def tomar(siniestro: Siniestro) -> Siniestro:
    """The policy is locked first: its claims share limits, so they move one at a time."""
    poliza = bloquear(siniestro.poliza)
    bloquear(siniestro).poliza = poliza
    return siniestro


def tomar_para_ajustar(usuario: Usuario, siniestro: Siniestro) -> None:
    exigir(usuario, AJUSTAR)
    if not puede_ajustar(usuario, tomar(siniestro)):
        raise SinPermiso("Este siniestro no está asignado a usted.")


def tomar_para_responder(usuario: Usuario, siniestro: Siniestro) -> None:
    exigir(usuario, RESPONDER)
    if not puede_responder(usuario, tomar(siniestro)):
        raise SinPermiso("Solo el asegurado de este siniestro puede hacerlo.")


def exigir_estado(siniestro: Siniestro, accion: str, admitido: bool) -> None:
    if not admitido:
        raise Conflicto(f"No se puede {accion}: el siniestro está en el estado «{siniestro.get_estado_display()}».")


def exigir_sin_impedimentos(siniestro: Siniestro) -> None:
    if textos := [texto for fuente in impedimentos.registrados for texto in fuente(siniestro)]:
        raise ErrorDeNegocio(" ".join(textos))


def pasar_a(siniestro: Siniestro, estado: Estado, accion: str) -> None:
    """Saves the claim."""
    exigir_estado(siniestro, accion, siniestro.puede_pasar_a(estado))
    siniestro.estado_apelado = siniestro.estado if estado == Estado.APELADO else ""
    siniestro.estado = estado
    siniestro.cerrado = reloj.ahora() if estado in TERMINADOS else None
    siniestro.save()


def dato(clave: str, etiqueta: str, valor: Any, tipo: Tipo = Tipo.TEXTO, **reglas: Any) -> Any:
    """One argument, checked as its form field would be."""
    return validar([Campo(clave, etiqueta, tipo, **reglas)], {clave: valor})[clave]


def dia_entre(clave: str, dia: date | None, desde: datetime, que: str) -> date:
    """Today unless given; never in the future, nor before what it follows."""
    hoy, minimo = reloj.hoy(), timezone.localdate(desde)
    if dia and dia > hoy:
        raise DatosInvalidos({clave: "La fecha no puede ser futura."})
    if dia and dia < minimo:
        raise DatosInvalidos({clave: f"La fecha no puede ser anterior {que}, del {formato.fecha(minimo)}."})
    return dia or hoy


def enlace_a(siniestro: Siniestro) -> str:
    return f"{settings.AMPARO_URL}{siniestro.get_absolute_url()}"


def notificar(usuario: Usuario, siniestro: Siniestro, asunto: str, texto: str, *papeles: Documento) -> None:
    cuerpo = f"{siniestro.asegurado.nombre}:\n\n{texto}\n\nPuede seguir el trámite en {enlace_a(siniestro)}"
    enviar_correo(usuario, siniestro.asegurado.correo, f"{siniestro}: {asunto}", cuerpo, papeles, objeto=siniestro)


def escribir(
    usuario: Usuario,
    siniestro: Siniestro,
    tipo: Carta.Tipo,
    detalle: str,
    puntos: Sequence[str] = (),
    limite: datetime | None = None,
) -> Carta:
    """A letter to the insured, on paper and by e-mail."""
    carta = Carta.objects.create(
        creado_por=usuario, siniestro=siniestro, tipo=tipo, puntos=list(puntos), detalle=detalle, limite=limite
    )
    papel = pedir_documento(usuario, CARTA, carta, expediente=siniestro, titulo=str(carta))
    notificar(usuario, siniestro, str(carta).lower(), "\n".join([*puntos, detalle]), papel)
    return carta
