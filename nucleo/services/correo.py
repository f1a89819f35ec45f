"""E-mail notices. A job sends them, so a mail failure undoes nothing."""

from collections.abc import Sequence

from django.core.mail import EmailMessage
from django.db.models import Model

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
) -> Trabajo | None:
    """Plain text, with the documents attached. Nothing is queued for a person with no address."""
    if not para:
        return None
    asunto = " ".join(asunto.split())
    argumentos = {"para": para, "asunto": asunto, "cuerpo": cuerpo, "documentos": [uno.pk for uno in documentos]}
    return encolar(_enviar, usuario, f"Correo a {para}: {asunto}", argumentos, clave=clave, objeto=objeto, prioridad=-1)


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
