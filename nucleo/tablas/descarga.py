"""A workbook as an HTTP download."""

from django.http import HttpResponse

from nucleo.tablas.exportar import TIPO_XLSX
from nucleo.texto import como_clave


def respuesta_xlsx(contenido: bytes, nombre: str) -> HttpResponse:
    archivo = como_clave(nombre.removesuffix(".xlsx"))[:100] or "tabla"
    encabezados = {
        "Content-Disposition": f'attachment; filename="{archivo}.xlsx"',
        "Cache-Control": "private, no-store",
    }
    return HttpResponse(contenido, content_type=TIPO_XLSX, headers=encabezados)
