"""The written answer to a client, and the copy of his or her data."""

from typing import Any

from nucleo.campos import describir
from nucleo.models import Usuario
from nucleo.permisos import VER_EXPEDIENTES, puede
from nucleo.services.documentos import TipoDeDocumento, registrar_documento
from nucleo.services.expedientes import DATOS_DE_EXPEDIENTE, expediente_de
from nucleo.services.fichas import ficha_de
from nucleo.services.personas import DATOS_DE_CLIENTE
from portal.models import Escrito
from portal.selectors.escritos import escritos_visibles
from portal.selectors.seguros import polizas_donde_figura, siniestros_de


def _puede_ver(usuario: Usuario, escrito: Escrito) -> bool:
    return escritos_visibles(usuario).filter(pk=escrito.pk).exists()


def _puede_ver_datos(usuario: Usuario, escrito: Escrito) -> bool:
    return _puede_ver(usuario, escrito) and (not usuario.es_personal or puede(usuario, VER_EXPEDIENTES))


def _datos_personales(escrito: Escrito) -> dict[str, Any]:
    """The restricted part of the file is never disclosed."""
    persona = escrito.persona
    return {
        "datos": describir(DATOS_DE_CLIENTE, ficha_de(DATOS_DE_CLIENTE, persona)),
        "expediente": describir(DATOS_DE_EXPEDIENTE, expediente_de(persona)),
        "polizas": polizas_donde_figura(persona).values_list("numero", flat=True),
        "siniestros": siniestros_de(persona).values_list("folio", flat=True),
    }


RESPUESTA = registrar_documento(
    TipoDeDocumento(
        "respuesta_a_escrito",
        "Respuesta a su escrito",
        "AC-1",
        "portal/pdf/respuesta.html",
        lambda escrito: {"escrito": escrito},
        lambda escrito: escrito.folio,
        _puede_ver,
    )
)
DATOS_PERSONALES = registrar_documento(
    TipoDeDocumento(
        "datos_personales",
        "Copia de sus datos personales",
        "AC-2",
        "portal/pdf/datos_personales.html",
        _datos_personales,
        lambda escrito: escrito.folio,
        _puede_ver_datos,
    )
)
