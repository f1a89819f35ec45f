"""HTML to PDF/A. The renderer can read stored files and inline data, and nothing else."""

from functools import cache
from io import BytesIO
from typing import Any

from django.conf import settings
from django.contrib.staticfiles import finders

from nucleo.errores import ErrorDeNegocio
from nucleo.models import Archivo
from nucleo.services.archivos import AlmacenNoDisponible, leer_archivo

_ESQUEMA = "amparo:"


def url_de_archivo(archivo: Archivo) -> str:
    """The ``src`` of a stored image in a PDF template."""
    return f"{_ESQUEMA}{archivo.token}"


def _lector(fallas: list[Exception]) -> Any:
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    class Lector(URLFetcher):
        def fetch(self, url: str, headers: Any = None) -> Any:
            if not url.startswith(_ESQUEMA):
                return super().fetch(url, headers)
            archivo = Archivo.objects.get(token=url.removeprefix(_ESQUEMA))
            try:
                return URLFetcherResponse(url, leer_archivo(archivo), {"Content-Type": archivo.tipo})
            except AlmacenNoDisponible as error:
                fallas.append(error)
                raise

    return Lector(allowed_protocols={"data"}, allow_redirects=False)


@cache
def _estilo() -> tuple[Any, Any]:
    """Parsed once a process."""
    from weasyprint import CSS
    from weasyprint.text.fonts import FontConfiguration

    fuentes = FontConfiguration()
    return CSS(filename=finders.find("nucleo/impresion.css"), font_config=fuentes, url_fetcher=_lector([])), fuentes


def a_pdf(html: str) -> bytes:
    from weasyprint import HTML

    hoja, fuentes = _estilo()
    fallas: list[Exception] = []
    pagina = HTML(string=html, url_fetcher=_lector(fallas))
    pdf: bytes = pagina.write_pdf(stylesheets=[hoja], font_config=fuentes, pdf_variant="pdf/a-3b")
    if fallas:  # WeasyPrint would leave the picture out, and the document is made only once.
        raise fallas[0]
    return pdf


@cache
def _firmante(ruta: str, clave: str) -> Any:
    from pyhanko.sign.signers import SimpleSigner

    try:
        firmante = SimpleSigner.load_pkcs12(ruta, passphrase=clave.encode() or None)
    except (OSError, ValueError):
        firmante = None
    if firmante is None:
        raise ErrorDeNegocio("No se pudo abrir el certificado de firma: revise AMPARO_CERTIFICADO y su clave.")
    return firmante


def firmar(pdf: bytes) -> bytes:
    """Sign with the insurer's certificate, if one is configured."""
    if not settings.AMPARO_CERTIFICADO:
        return pdf
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.sign import PdfSignatureMetadata, sign_pdf

    firmante = _firmante(settings.AMPARO_CERTIFICADO, settings.AMPARO_CERTIFICADO_CLAVE)
    firmado = sign_pdf(IncrementalPdfFileWriter(BytesIO(pdf)), PdfSignatureMetadata(field_name="Firma"), firmante)
    return bytes(firmado.getvalue())
