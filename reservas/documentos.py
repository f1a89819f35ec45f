"""The PDF of a valuation or a close."""

from nucleo.permisos import puede
from nucleo.services.documentos import TipoDeDocumento, registrar_documento
from reservas.permisos import VER_RESERVAS
from reservas.selectors.informes import informes_de

INFORME = registrar_documento(
    TipoDeDocumento(
        "informe_de_reservas",
        "Informe de reservas",
        "RS-01",
        "reservas/informe_pdf.html",
        lambda una: {"valuacion": una, "monedas": [(moneda, informes_de(una, moneda)) for moneda in una.monedas]},
        lambda valuacion: valuacion.folio,
        lambda usuario, _: puede(usuario, VER_RESERVAS),
    )
)
