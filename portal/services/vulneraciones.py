"""Telling people that their data was exposed."""

from nucleo.campos import Campo, Datos, Tipo, validar
from nucleo.errores import ErrorDeNegocio
from nucleo.models import Empresa, Trabajo, Usuario
from nucleo.permisos import exigir
from nucleo.services.bitacora import anotar
from nucleo.services.claves import huella_de
from nucleo.services.correo import enviar_correo
from nucleo.services.trabajos import avanzar, encolar, tarea
from nucleo.services.transacciones import servicio
from portal.permisos import AVISAR_VULNERACION
from portal.selectors.privacidad import correos_de_personas

ASUNTO = "Aviso sobre la seguridad de sus datos personales"
DATOS_DE_VULNERACION = (
    Campo("hechos", "Qué pasó y cuándo", Tipo.TEXTO_LARGO),
    Campo("datos", "Qué datos quedaron expuestos", Tipo.TEXTO_LARGO),
    Campo("medidas", "Qué hicimos", Tipo.TEXTO_LARGO),
    Campo("consejos", "Qué le recomendamos y dónde informarse", Tipo.TEXTO_LARGO),
)


@servicio
def avisar_vulneracion(usuario: Usuario, datos: Datos) -> Trabajo:
    exigir(usuario, AVISAR_VULNERACION)
    limpios = validar(DATOS_DE_VULNERACION, datos)
    if not correos_de_personas():
        raise ErrorDeNegocio("Ninguna persona tiene correo registrado. Avíseles por otro medio.")
    cuerpo = "\n\n".join(f"{campo.etiqueta}:\n{limpios[campo.clave]}" for campo in DATOS_DE_VULNERACION)
    anotar(usuario, Empresa.actual(), "Avisó de una vulneración de datos", cuerpo)
    return encolar(_repartir, usuario, "Preparar los correos del aviso de vulneración", {"cuerpo": cuerpo})


@tarea("portal.avisar_vulneracion")
def _repartir(trabajo: Trabajo, cuerpo: str) -> None:
    """One message an address, so that nobody sees another's; the key keeps a second attempt from repeating any."""
    correos = correos_de_personas()
    for hechos, correo in enumerate(correos, 1):
        clave = f"vulneracion:{trabajo.pk}:{huella_de(correo)}"
        enviar_correo(trabajo.usuario, correo, ASUNTO, cuerpo, clave=clave)
        avanzar(trabajo, hechos, len(correos))
