import hashlib
import threading
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler, HTTPServer
from io import BytesIO

import pytest
from django.core.files.storage import default_storage
from django.db import IntegrityError, transaction
from PIL import Image
from pypdf import PdfReader

from nucleo import impresion
from nucleo.errores import ErrorDeNegocio
from nucleo.models import Documento, Empresa
from nucleo.services.archivos import (
    Acceso,
    AlmacenNoDisponible,
    guardar_adjunto,
    guardar_imagen,
    leer_archivo,
    puede_descargar,
)
from nucleo.services.documentos import TipoDeDocumento, imprimir, pedir_documento
from tests.apoyo import texto_de_pdf, vaciar_cola

HOJA = TipoDeDocumento("hoja", "Hoja", "H-1", "pdf/base.html", lambda _: {}, lambda _: "H-000001", lambda *_: True)
SIN_REGISTRAR = Acceso("sin_registrar", lambda *_: True)


def imagen(tamano=(40, 20), **opciones):
    salida = BytesIO()
    Image.new("RGB", tamano, "teal").save(salida, "JPEG", **opciones)
    return salida.getvalue()


def test_un_pdf_se_hace_una_vez_con_lo_que_habia_al_pedirlo(equipo):
    usuario = equipo["auditor"]
    pedido = pedir_documento(usuario, HOJA, usuario)
    Empresa.objects.update(nombre="Otro nombre")
    assert pedir_documento(usuario, HOJA, usuario) == pedido
    vaciar_cola()
    pdf = leer_archivo(imprimir(pedido).archivo)
    assert "Aseguradora Ejemplo" in texto_de_pdf(pdf)
    assert hashlib.sha256(pdf).hexdigest() == pedido.archivo.sha256
    assert PdfReader(BytesIO(pdf)).xmp_metadata.pdfaid_part == "3"
    with pytest.raises(IntegrityError), transaction.atomic():
        Documento.objects.update(archivo=None)


def test_un_pdf_no_trae_nada_de_la_red_ni_del_disco(tmp_path):
    pedidas = []

    class Testigo(BaseHTTPRequestHandler):
        def do_GET(self):
            pedidas.append(self.path)

    (tmp_path / "privada.jpg").write_bytes(imagen())
    with HTTPServer(("127.0.0.1", 0), Testigo) as servidor:
        threading.Thread(target=servidor.serve_forever, daemon=True).start()
        direcciones = (f"http://127.0.0.1:{servidor.server_port}/x", (tmp_path / "privada.jpg").as_uri())
        etiquetas = '<img src="{0}"><link rel="stylesheet" href="{0}"><link rel="attachment" href="{0}">'
        pdf = PdfReader(BytesIO(impresion.a_pdf("".join(map(etiquetas.format, direcciones)))))
        servidor.shutdown()
    assert (pedidas, len(pdf.pages[0].images), len(pdf.attachments)) == ([], 0, 0)


def test_sin_su_imagen_el_pdf_espera_en_vez_de_salir_incompleto(equipo):
    foto = guardar_imagen(equipo["auditor"], equipo["auditor"], SIN_REGISTRAR, "foto", imagen())
    html = f'<img src="{impresion.url_de_archivo(foto)}">'
    assert len(PdfReader(BytesIO(impresion.a_pdf(html))).pages[0].images) == 1
    default_storage.delete(foto.ruta)
    with pytest.raises(AlmacenNoDisponible):
        impresion.a_pdf(html)


def test_una_foto_se_endereza_se_reduce_y_un_archivo_se_juzga_por_su_contenido(equipo):
    usuario, girada = equipo["ajustador"], Image.Exif()
    girada[0x0112] = 6
    foto = guardar_adjunto(usuario, usuario, SIN_REGISTRAR, "../campo.pdf", imagen((4000, 2000), exif=girada))
    assert (foto.nombre, Image.open(BytesIO(leer_archivo(foto))).size) == ("campo.jpg", (800, 1600))
    assert not puede_descargar(usuario, foto)
    with pytest.raises(ErrorDeNegocio, match="no es una imagen"):
        guardar_adjunto(usuario, usuario, SIN_REGISTRAR, "foto.jpg", b"<svg></svg>")


def test_con_certificado_el_pdf_sale_firmado(equipo, settings, tmp_path):
    from asn1crypto.x509 import Certificate
    from cryptography import x509
    from cryptography.hazmat.primitives import hashes, serialization
    from cryptography.hazmat.primitives.asymmetric import ec
    from cryptography.hazmat.primitives.serialization import pkcs12
    from pyhanko.pdf_utils.reader import PdfFileReader
    from pyhanko.sign.validation import validate_pdf_signature
    from pyhanko_certvalidator import ValidationContext

    llave, ahora = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
    nombre = x509.Name.from_rfc4514_string("CN=Aseguradora Ejemplo")
    certificado = x509.CertificateBuilder(
        nombre,
        nombre,
        llave.public_key(),
        1,
        ahora.replace(tzinfo=None) - timedelta(1),
        ahora.replace(tzinfo=None) + timedelta(1),
    ).sign(llave, hashes.SHA256())
    cifrado = serialization.BestAvailableEncryption(b"secreta")
    (tmp_path / "firma.p12").write_bytes(pkcs12.serialize_key_and_certificates(b"f", llave, certificado, None, cifrado))
    settings.AMPARO_CERTIFICADO, settings.AMPARO_CERTIFICADO_CLAVE = str(tmp_path / "firma.p12"), "equivocada"
    documento = pedir_documento(equipo["auditor"], HOJA, equipo["auditor"])
    with pytest.raises(ErrorDeNegocio, match="certificado de firma"):
        imprimir(documento)
    settings.AMPARO_CERTIFICADO_CLAVE = "secreta"
    (firma,) = PdfFileReader(BytesIO(leer_archivo(imprimir(documento).archivo))).embedded_signatures
    raiz = Certificate.load(certificado.public_bytes(serialization.Encoding.DER))
    estado = validate_pdf_signature(firma, ValidationContext(trust_roots=[raiz]))
    assert (estado.intact, estado.valid, estado.coverage.name) == (True, True, "ENTIRE_FILE")
