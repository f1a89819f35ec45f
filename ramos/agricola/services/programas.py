"""Printing a programa de aseguramiento."""

from nucleo.models import Documento, Usuario
from nucleo.permisos import exigir
from nucleo.services.documentos import pedir_documento
from nucleo.services.transacciones import servicio
from ramos.agricola.calculo.impreso import informe_del_programa
from ramos.agricola.documentos import PROGRAMA
from ramos.agricola.permisos import IMPRIMIR_PROGRAMAS
from tarifas.models import Version
from tarifas.selectors.versiones import tarifa_de


@servicio
def imprimir_programa(usuario: Usuario, version: Version, ciclo: str, anio: int) -> Documento:
    exigir(usuario, IMPRIMIR_PROGRAMAS)
    informe = informe_del_programa(tarifa_de(version), ciclo, anio)
    return pedir_documento(
        usuario, PROGRAMA, version, clave=f"{ciclo}:{anio}", titulo=informe.titulo, extra={"informe": informe}
    )
