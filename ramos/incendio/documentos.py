"""The paper that records a declaration."""

from decimal import Decimal
from typing import Any

from nucleo.formato import Unidad, fecha
from nucleo.informe import Columna, Cuadro
from nucleo.services.documentos import TipoDeDocumento, registrar_documento
from polizas.selectors.polizas import polizas_visibles
from ramos.incendio.models import Declaracion


def _contexto(declaracion: Declaracion) -> dict[str, Any]:
    poliza, de_valores = declaracion.poliza, declaracion.tipo == Declaracion.Tipo.VALORES
    fechas = {
        "Valores al": declaracion.corte,
        "Pedida el": declaracion.pedida,
        "Petición recibida el": declaracion.recibida,
        "Presentada el": declaracion.respondida,
    }
    filas: list[list[Any]] = [
        [f"{f['inciso']}. {f['descripcion']}", Decimal(f["anterior"]), Decimal(f["valor"])] for f in declaracion.valores
    ]
    titulos = ("Valor anterior" if de_valores else "Máximo asegurado", "Valor declarado")
    columnas = [Columna("Ubicación y rubro"), *(Columna(titulo, Unidad.DINERO) for titulo in titulos)]
    return {
        "poliza": poliza,
        "declaracion": declaracion,
        "pares": [
            ("Póliza", poliza.numero),
            ("Asegurado", poliza.asegurado.nombre),
            ("Motivo", declaracion.get_motivo_display()),
            ("Moneda", poliza.moneda),
            *((etiqueta, fecha(dia)) for etiqueta, dia in fechas.items() if dia),
        ],
        "valores": Cuadro("Valores", columnas, filas, ["Total", *(sum(fila[i] for fila in filas) for i in (1, 2))]),
    }


DECLARACION = registrar_documento(
    TipoDeDocumento(
        "declaracion_de_incendio",
        "Declaración de valores o existencias",
        "INC-DV",
        "incendio/declaracion_pdf.html",
        _contexto,
        lambda declaracion: declaracion.folio,
        lambda usuario, declaracion: polizas_visibles(usuario).filter(pk=declaracion.poliza_id).exists(),
    )
)
