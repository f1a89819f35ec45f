"""E-mail notices. A job sends them, so a mail failure undoes nothing."""

from collections.abc import Sequence
from typing import Any

from django.core.mail import EmailMessage
from django.db.models import Model

from nucleo.cifrado import cifrar, descifrar
from nucleo.models import Documento, Empresa, Trabajo, Usuario
from nucleo.services.archivos import leer_archivo
from nucleo.services.documentos import imprimir
from nucleo.services.trabajos import encolar, tarea


def enviar_correo(
    usuario: Usuario,
    para: str,
    asunto: str,
    cuerpo: str,
    documentos: Sequence[Documento] = (),
    *,
    clave: str | None = None,
    objeto: Model | None = None,
    secreto: bool = False,
) -> Trabajo | None:
    """Plain text, with the documents attached. Nothing is queued for a person with no address.

    A ``secreto`` body, one with a link that opens an account, waits encrypted and is erased once sent.
    """
    if not para:
        return None
    asunto = " ".join(asunto.split())
    trabajo, cuerpo = (_enviar_secreto, cifrar(cuerpo)) if secreto else (_enviar, cuerpo)
    argumentos = {"para": para, "asunto": asunto, "cuerpo": cuerpo, "documentos": [uno.pk for uno in documentos]}
    return encolar(trabajo, usuario, f"Correo a {para}: {asunto}", argumentos, clave=clave, objeto=objeto, prioridad=-1)


@tarea("nucleo.enviar_correo")
def _enviar(trabajo: Trabajo, para: str, asunto: str, cuerpo: str, documentos: list[int]) -> None:
    # A worker that dies just after sending sends again; the fixed Message-ID lets mailboxes drop the copy.
    cabeceras = {"Message-ID": f"<{trabajo.token}@amparo.invalid>"}
    mensaje = EmailMessage(asunto, f"{cuerpo}\n\n{Empresa.actual()}", to=[para], headers=cabeceras)
    for documento in Documento.objects.filter(pk__in=documentos).order_by("pk"):
        archivo = imprimir(documento).archivo
        assert archivo is not None
        mensaje.attach(archivo.nombre, leer_archivo(archivo), archivo.tipo)
    mensaje.send()


@tarea("nucleo.enviar_secreto")
def _enviar_secreto(trabajo: Trabajo, cuerpo: str, **resto: Any) -> None:
    if cuerpo:  # empty if an attempt that was cut short had already sent it
        _enviar.funcion(trabajo, cuerpo=descifrar(cuerpo), **resto)
        Trabajo.objects.filter(pk=trabajo.pk).update(argumentos=resto | {"cuerpo": ""})
