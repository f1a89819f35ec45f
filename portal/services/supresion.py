"""Erasing a blocked person's record, login and client file. Issued papers and append-only history stay."""

from allauth.account.models import EmailAddress
from allauth.mfa.models import Authenticator
from django.core.files.storage import default_storage

from nucleo import reloj
from nucleo.errores import Conflicto, ErrorDeNegocio
from nucleo.models import Expediente, Persona, Plazo, Trabajo, Usuario, referencia
from nucleo.permisos import exigir
from nucleo.selectors.documentos import archivos_de
from nucleo.services.bitacora import anotar
from nucleo.services.personas import DATOS_DE_PERSONA
from nucleo.services.trabajos import encolar, tarea
from nucleo.services.transacciones import bloquear, servicio
from polizas.models.mudanza import ClaveAnterior
from portal.models import Escrito
from portal.permisos import SUPRIMIR_DATOS
from portal.selectors.conservacion import retenciones_de
from portal.selectors.privacidad import bloqueo_de

ANONIMA = "Persona suprimida"
SIN_IDENTIDAD = ("tipo", "pais")


@servicio
def suprimir_persona(usuario: Usuario, persona: Persona) -> Persona:
    """The row stays, empty, because policies and claims point at it."""
    exigir(usuario, SUPRIMIR_DATOS)
    if bloquear(persona).suprimida:
        raise Conflicto("Los datos de esta persona ya se suprimieron.")
    if vigentes := [str(una) for una in retenciones_de(persona) if una.vigente]:
        raise ErrorDeNegocio(f"Sus datos aún no se pueden suprimir. {' '.join(vigentes)}")
    correos = {persona.correo, *_vaciar_cuentas(usuario, persona)}
    _vaciar_ficha(persona)
    _olvidar_correos(correos)
    _borrar_expediente(usuario, persona)
    ClaveAnterior.objects.filter(persona=persona).delete()
    escritos = [referencia(uno) for uno in Escrito.objects.filter(persona=persona)]
    Plazo.objects.filter(objeto__in=escritos).update(detalle="")
    anotar(usuario, persona, "Suprimió los datos personales", str(bloqueo_de(persona)))
    return persona


def _vaciar_ficha(persona: Persona) -> None:
    vacia = Persona(nombre=ANONIMA)
    for campo in DATOS_DE_PERSONA:
        if campo.clave not in SIN_IDENTIDAD:
            setattr(persona, campo.clave, getattr(vacia, campo.clave))
    persona.suprimida = reloj.hoy()
    persona.save()


def _vaciar_cuentas(usuario: Usuario, persona: Persona) -> list[str]:
    """Gives the addresses that they had. A member of staff keeps the account, which signs his or her work."""
    correos = []
    for cuenta in persona.usuarios.all():
        if cuenta.es_personal:
            cuenta.persona = None
        else:
            correos.append(cuenta.email)
            cuenta.nombre, cuenta.email, cuenta.last_login = ANONIMA, f"{cuenta.token}@amparo.invalid", None
            cuenta.set_unusable_password()
            cuenta.invitaciones.all().delete()
            EmailAddress.objects.filter(user=cuenta).delete()
            Authenticator.objects.filter(user=cuenta).delete()
            anotar(usuario, cuenta, "Suprimió los datos de la cuenta")
        cuenta.save()
    return correos


def _olvidar_correos(correos: set[str]) -> None:
    """The jobs that carried the person's mail. An address that someone else shares is left alone."""
    for correo in filter(None, correos):
        if Persona.objects.filter(correo__iexact=correo).exists():
            continue
        if Usuario.objects.filter(email__iexact=correo).exists():
            continue
        acabados = (Trabajo.Estado.TERMINADO, Trabajo.Estado.FALLIDO)
        Trabajo.objects.filter(estado__in=acabados, argumentos__para__iexact=correo).update(
            descripcion=f"Correo a una {ANONIMA.lower()}", argumentos={}, error="", estado=Trabajo.Estado.TERMINADO
        )


def _borrar_expediente(usuario: Usuario, persona: Persona) -> None:
    """The database lets these rows go only once the person is marked. The bytes go after the commit."""
    Expediente.objects.filter(persona=persona).delete()
    papeles = archivos_de(persona)
    if rutas := list(papeles.values_list("ruta", flat=True)):
        papeles.delete()
        encolar(_borrar_papeles, usuario, "Borrar los papeles de un expediente", {"rutas": rutas}, objeto=persona)


@tarea("portal.borrar_papeles")
def _borrar_papeles(trabajo: Trabajo, rutas: list[str]) -> None:
    for ruta in rutas:
        default_storage.delete(ruta)
