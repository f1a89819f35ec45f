"""Signed actas for the demonstration and for tests, through the real services."""

from functools import cache
from io import BytesIO
from math import sin
from random import Random
from typing import Any
from uuid import uuid4

from nucleo import reloj
from nucleo.campos import Datos
from nucleo.models import Usuario
from siniestros.models import Acta, Inspeccion
from siniestros.models.inspecciones import Expediente
from siniestros.services.inspecciones.actas import firmar, recibir_imagen
from siniestros.services.inspecciones.asignacion import programar


def _guardar(imagen: Any, formato: str) -> bytes:
    salida = BytesIO()
    imagen.save(salida, formato)
    return salida.getvalue()


@cache
def firma_de_muestra(ondas: int) -> bytes:
    from PIL import Image, ImageDraw

    imagen = Image.new("RGB", (240, 80), "white")
    ImageDraw.Draw(imagen).line(
        [(20 + t + 12 * sin(t / 4), 40 + 26 * sin(t / ondas) * (1 - t / 240)) for t in range(200)], "navy", 2
    )
    return _guardar(imagen, "PNG")


@cache
def foto_de_muestra(numero: int) -> bytes:
    """A drawing, labelled as one."""
    from PIL import Image, ImageDraw

    azar, imagen = Random(numero), Image.new("RGB", (480, 360), "#bcd9ee")
    lapiz = ImageDraw.Draw(imagen)
    lapiz.rectangle((0, 150, 480, 360), "#8a6d46")
    for _ in range(160):
        x, y = azar.randrange(480), azar.randrange(165, 360)
        lapiz.line((x, y, x + azar.randrange(-18, 18), y - y // 8), azar.choice(("#5c8a1f", "#b9a64b")), 3)
    lapiz.text((12, 10), "Imagen de muestra", "#17232e", font_size=22)
    return _guardar(imagen, "JPEG")


def levantar(inspector: Usuario, expediente: Expediente, tipo: str, datos: Datos, fotos: int = 0, **sobre: Any) -> Acta:
    """Uses the inspector's open assignment, or has the system schedule one."""
    abiertas = expediente.inspecciones.filter(inspector=inspector, estado=Inspeccion.Estado.ASIGNADA)
    inspeccion = abiertas.first() or programar(Usuario.objects.sistema(), expediente, tipo, inspector)

    def enviar(contenido: bytes, es_firma: bool = False) -> str:
        return str(recibir_imagen(inspector, inspeccion, uuid4(), contenido, es_firma).token)

    envio = {
        "tipo": tipo,
        "visita": reloj.ahora().isoformat(),
        "fotos": [{"imagen": enviar(foto_de_muestra(i)), "pie": f"Vista {i + 1}"} for i in range(fotos)],
        "firma_del_inspector": enviar(firma_de_muestra(5), True),
        "firma_del_asegurado": enviar(firma_de_muestra(7), True),
        "firmante": expediente.asegurado.nombre if expediente.asegurado else "Su representante",
    }
    return firmar(inspector, inspeccion, uuid4(), envio | sobre, datos)
