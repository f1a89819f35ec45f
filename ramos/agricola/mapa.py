"""Plots drawn from their coordinates alone, on a graticule with a scale bar."""

from collections.abc import Sequence
from math import ceil, cos, floor, log10, radians, sqrt
from typing import NamedTuple

from nucleo.graficas.lienzo import ANCHO, COLORES, RETICULA, TINTA, Lienzo, ancho_de

ALTO, IZQUIERDA, ARRIBA, DERECHA, ABAJO = 480, 70, 34, 12, 30
KM_POR_GRADO = 111.2


class Parcela(NamedTuple):
    latitud: float
    longitud: float
    cultivo: str
    valor: float
    texto: str


def _paso(amplitud: float) -> float:
    """1, 2 or 5 times a power of ten, giving about five divisions."""
    potencia = 10.0 ** floor(log10(amplitud / 5))
    return next(potencia * cifra for cifra in (1, 2, 5, 10) if potencia * cifra >= amplitud / 5)


def _marcas(centro: float, amplitud: float) -> list[float]:
    paso = _paso(amplitud)
    return [n * paso for n in range(ceil((centro - amplitud / 2) / paso), floor((centro + amplitud / 2) / paso) + 1)]


def dibujar_mapa(parcelas: Sequence[Parcela]) -> str:
    """A kilometre is the same length in both directions, and a circle's area grows with the insured value."""
    ancho, alto = ANCHO - IZQUIERDA - DERECHA, ALTO - ARRIBA - ABAJO
    latitudes, longitudes = [una.latitud for una in parcelas], [una.longitud for una in parcelas]
    latitud, longitud = (max(latitudes) + min(latitudes)) / 2, (max(longitudes) + min(longitudes)) / 2
    encoge = max(cos(radians(latitud)), 0.1)
    escala = 0.85 * min(
        alto / max(max(latitudes) - min(latitudes), 0.02),
        ancho / max((max(longitudes) - min(longitudes)) * encoge, 0.02),
    )

    def x(grados: float) -> float:
        return IZQUIERDA + ancho / 2 + (grados - longitud) * encoge * escala

    def y(grados: float) -> float:
        return ARRIBA + alto / 2 - (grados - latitud) * escala

    lienzo = Lienzo()
    lienzo.figura("rect", x=IZQUIERDA, y=ARRIBA, width=ancho, height=alto, fill="#f8faf6", stroke=RETICULA)
    for grados in _marcas(latitud, alto / escala):
        lienzo.linea(IZQUIERDA, y(grados), ANCHO - DERECHA, y(grados))
        lienzo.texto(IZQUIERDA - 6, y(grados) + 5, f"{abs(grados):g}° {'S' if grados < 0 else 'N'}", "end")
    for grados in _marcas(longitud, 0.9 * ancho / escala / encoge):
        lienzo.linea(x(grados), ARRIBA, x(grados), ALTO - ABAJO)
        lienzo.texto(x(grados), ALTO - 10, f"{abs(grados):g}° {'O' if grados < 0 else 'E'}", "middle")
    colores = {
        cultivo: COLORES[i % len(COLORES)] for i, cultivo in enumerate(sorted({una.cultivo for una in parcelas}))
    }
    mayor = max(una.valor for una in parcelas) or 1
    for una in sorted(parcelas, key=lambda una: -una.valor):
        radio = max(12 * sqrt(una.valor / mayor), 3.0)
        lienzo.figura(
            "circle",
            una.texto,
            cx=x(una.longitud),
            cy=y(una.latitud),
            r=radio,
            fill=colores[una.cultivo],
            fill_opacity="0.65",
            stroke="#fff",
        )
    izquierda = float(IZQUIERDA)
    for cultivo, color in colores.items():
        lienzo.figura("circle", cx=izquierda + 6, cy=15, r=6, fill=color)
        lienzo.texto(izquierda + 17, 20, cultivo.capitalize())
        izquierda += ancho_de(cultivo) + 36
    kilometros = _paso(alto / escala * KM_POR_GRADO)
    base = ALTO - ABAJO - 14
    lienzo.linea(IZQUIERDA + 14, base, IZQUIERDA + 14 + kilometros / KM_POR_GRADO * escala, base, TINTA, stroke_width=3)
    lienzo.texto(IZQUIERDA + 14, base - 7, f"{kilometros:g} km")
    return lienzo.svg(ALTO, f"Mapa de {len(parcelas)} parcelas aseguradas")
