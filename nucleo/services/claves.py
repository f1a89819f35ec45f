"""Giving, revoking and counting the use of API keys."""

import hashlib
import secrets
from collections.abc import Sequence
from datetime import date

from django.db.models import Case, F, Value, When
from django.utils import timezone

from nucleo import reloj
from nucleo.campos import Campo, Tipo, validar
from nucleo.errores import DatosInvalidos
from nucleo.models import Alcance, ClaveDeApi, Usuario
from nucleo.permisos import ADMINISTRAR, exigir
from nucleo.services.bitacora import anotar
from nucleo.services.transacciones import servicio

CAMPOS = (
    Campo("nombre", "Para qué sistema es"),
    Campo("alcances", "Qué puede hacer", Tipo.OPCIONES, opciones=dict(Alcance.choices)),
    Campo("vence", "Último día", Tipo.FECHA, requerido=False, ayuda="Vacío: sirve hasta que se revoque."),
)


def huella_de(secreto: str) -> str:
    return hashlib.sha256(secreto.encode()).hexdigest()


@servicio
def crear_clave(
    usuario: Usuario, titular: Usuario, nombre: str, alcances: Sequence[str], vence: date | None = None
) -> tuple[ClaveDeApi, str]:
    """The key and its secret, which cannot be read again."""
    exigir(usuario, ADMINISTRAR)
    datos = validar(CAMPOS, {"nombre": nombre, "alcances": list(alcances), "vence": vence})
    if not titular.is_active:
        raise DatosInvalidos({"titular": f"La cuenta de {titular} no está activa."})
    if vence and vence < reloj.hoy():
        raise DatosInvalidos({"vence": "Ese día ya pasó."})
    secreto = f"amparo_{secrets.token_urlsafe(32)}"
    clave = ClaveDeApi.objects.create(creado_por=usuario, usuario=titular, huella=huella_de(secreto), **datos)
    anotar(usuario, clave, f"Creó una clave de API a nombre de {titular}", ", ".join(datos["alcances"]))
    return clave, secreto


@servicio
def revocar_clave(usuario: Usuario, clave: ClaveDeApi) -> None:
    exigir(usuario, ADMINISTRAR)
    if ClaveDeApi.objects.filter(pk=clave.pk, revocada=None).update(revocada=reloj.ahora()):
        anotar(usuario, clave, "Revocó la clave de API")


def contar_uso(clave: ClaveDeApi, por_minuto: int) -> bool:
    """One statement, so the limit holds across processes. False if this minute's allowance is spent."""
    minuto = timezone.now().replace(second=0, microsecond=0)
    con_cupo = ClaveDeApi.objects.filter(pk=clave.pk).exclude(minuto=minuto, usos__gte=por_minuto)
    return bool(con_cupo.update(usos=Case(When(minuto=minuto, then=F("usos") + 1), default=Value(1)), minuto=minuto))
