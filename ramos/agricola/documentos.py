"""The crop ramo's own papers."""

from typing import Any

from nucleo import formato
from nucleo.permisos import puede
from nucleo.services.documentos import TipoDeDocumento, registrar_documento
from polizas.models import Movimiento
from ramos.agricola.models import Sobrante
from ramos.agricola.permisos import VER_PROGRAMAS
from ramos.agricola.selectors.sobrante import memoria_de, sobrantes_visibles


def endoso_de(sobrante: Sobrante) -> Movimiento | None:
    endoso = sobrante.cierre.endosos.filter(poliza=sobrante.inciso.poliza_id).first()
    return endoso.movimiento if endoso and sobrante.bonificacion else None


def contexto_de_devolucion(sobrante: Sobrante) -> dict[str, Any]:
    poliza = sobrante.inciso.poliza
    return {
        "sobrante": sobrante,
        "poliza": poliza,
        "moneda": sobrante.cierre.moneda,
        "memoria": memoria_de(sobrante),
        "generales": [
            ("Productor", sobrante.productor.nombre),
            ("Certificado", sobrante.inciso.folio),
            ("Predio", sobrante.inciso.descripcion),
            ("Ciclo", str(sobrante.cierre)),
            ("Cierre", f"{sobrante.cierre.folio}, del {formato.fecha(poliza.dia(sobrante.cierre.creado))}"),
            ("Vigencia", poliza.vigencia),
        ],
    }


DEVOLUCION = registrar_documento(
    TipoDeDocumento(
        "agricola.devolucion",
        "Endoso de devolución del sobrante",
        "AGR-DEV",
        "agricola/devolucion_pdf.html",
        contexto_de_devolucion,
        lambda sobrante: f"{getattr(endoso_de(sobrante), 'folio', '')}/{sobrante.inciso.numero}",
        lambda usuario, sobrante: sobrantes_visibles(usuario).filter(pk=sobrante.pk).exists(),
    )
)
PROGRAMA = registrar_documento(
    TipoDeDocumento(
        "agricola.programa",
        "Programa de aseguramiento",
        "AGR-PRO",
        "agricola/programa_pdf.html",
        lambda version: {"version": version},
        lambda version: f"Versión {version.numero}",
        lambda usuario, version: puede(usuario, VER_PROGRAMAS),
    )
)
