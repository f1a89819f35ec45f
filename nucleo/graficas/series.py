"""Lines, bars and points on two axes."""

import math
from collections import defaultdict
from dataclasses import replace
from itertools import cycle
from typing import Any

from nucleo import formato
from nucleo.graficas.escalas import EjeX, Escala, marcas_redondas, rotulos
from nucleo.graficas.lienzo import ANCHO, COLORES, LETRA, TINTA, Lienzo, ancho_de, recortar
from nucleo.informe import Grafica, Serie

ALTO_DEL_AREA = 240
BARRAS = ("barras", "apiladas")
PUNTOS_MARCADOS = 40
LARGO_DE_ROTULO = 22


def _sin_indefinidos(serie: Serie) -> Serie:
    return replace(serie, puntos=[(x, y if y is not None and math.isfinite(y) else None) for x, y in serie.puntos])


class _Dibujo:
    def __init__(self, grafica: Grafica, moneda: str) -> None:
        self.grafica = grafica
        self.moneda = moneda
        self.lienzo = Lienzo()
        self.series = [_sin_indefinidos(serie) for serie in grafica.series]
        con_barras = any(serie.trazo in BARRAS for serie in self.series)
        self.eje = EjeX([x for serie in self.series for x, _ in serie.puntos], con_barras, moneda)
        # Bars fade behind a line, so that it can be followed across them.
        self.opacidad = 0.5 if any(serie.trazo not in BARRAS for serie in self.series) else None
        self.tramos = self._tramos()
        alturas = [extremo for tramo in self.tramos.values() for extremo in tramo]
        self.marcas_y = marcas_redondas(min(alturas), max(alturas), grafica.unidad_y is formato.Unidad.ENTERO)
        self.rotulos_y = rotulos(self.marcas_y, grafica.unidad_y, moneda)
        self.arriba = self._leyenda() + 14
        self.abajo = self.arriba + ALTO_DEL_AREA
        izquierda = max(map(ancho_de, self.rotulos_y)) + (38 if grafica.eje_y else 14)
        self.x = Escala(self.eje.desde, self.eje.hasta, izquierda, ANCHO - 32)
        self.y = Escala(self.marcas_y[0], self.marcas_y[-1], self.abajo, self.arriba)

    def _tramos(self) -> dict[tuple[int, int], tuple[float, float]]:
        """Foot and head of each point, by series and position. Stacked bars stand on the earlier ones."""
        pilas: dict[tuple[Any, bool], float] = defaultdict(float)
        tramos = {}
        for n, serie in enumerate(self.series):
            for m, (x, y) in enumerate(serie.puntos):
                if y is None:
                    continue
                pie = 0.0
                if serie.trazo == "apiladas":
                    pie = pilas[x, y < 0]
                    pilas[x, y < 0] += float(y)
                tramos[n, m] = (pie, pie + float(y))
        return tramos

    def _leyenda(self) -> float:
        if len(self.series) == 1:
            return 0
        x, y = 4.0, 14.0
        for serie, color in zip(self.series, cycle(COLORES)):
            nombre = recortar(serie.nombre, 80)
            if x > 4 and x + ancho_de(nombre) + 28 > ANCHO:
                x, y = 4.0, y + 20
            if serie.trazo in BARRAS:
                self.lienzo.figura(
                    "rect", x=x + 4, y=y - 11, width=12, height=12, fill=color, fill_opacity=self.opacidad
                )
            elif serie.trazo == "puntos":
                self.lienzo.figura("circle", cx=x + 10, cy=y - 5, r=4, fill=color)
            else:
                self.lienzo.linea(x, y - 5, x + 20, y - 5, color, stroke_width=2.5, stroke_dasharray=self._rayas(serie))
            self.lienzo.texto(x + 26, y, nombre)
            x += ancho_de(nombre) + 42
        return y + 8

    @staticmethod
    def _rayas(serie: Serie) -> str | None:
        return "7 4" if serie.trazo == "discontinua" else None

    def _bandas(self) -> None:
        for banda in self.grafica.bandas:
            if not (self.eje.conoce(banda.desde) and self.eje.conoce(banda.hasta)):
                continue
            holgura = self.eje.holgura if self.eje.categorias else 0
            desde = max(self.x(self.eje.lugar(banda.desde) - holgura), self.x.inicio)
            hasta = min(self.x(self.eje.lugar(banda.hasta) + holgura), self.x.fin)
            if hasta >= desde:
                ancho = max(hasta - desde, 2)
                self.lienzo.figura("rect", x=desde, y=self.arriba, width=ancho, height=ALTO_DEL_AREA, fill="#fff3d6")
                self.lienzo.texto(min(desde + 4, ANCHO - ancho_de(banda.etiqueta)), self.arriba - 3, banda.etiqueta)

    def _eje_y(self) -> None:
        for marca, rotulo in zip(self.marcas_y, self.rotulos_y, strict=True):
            y = self.y(marca)
            self.lienzo.linea(self.x.inicio, y, self.x.fin, y, **({"color": TINTA} if marca == 0 else {}))
            self.lienzo.texto(self.x.inicio - 8, y + 5, rotulo, "end")
        if self.grafica.eje_y:
            self.lienzo.texto(LETRA, (self.arriba + self.abajo) / 2, self.grafica.eje_y, "middle", -90)

    def _eje_x(self) -> float:
        """Labels slant when categories do not fit, and thin out when they still do not. Returns the height used."""
        marcas = [(self.x(lugar), recortar(texto, LARGO_DE_ROTULO)) for lugar, texto in self.eje.marcas()]
        ancho = max((ancho_de(texto) for _, texto in marcas), default=0) + 8
        inclinados = self.eje.categorias is not None and ancho * len(marcas) > self.x.fin - self.x.inicio
        anterior = -math.inf
        for x, texto in marcas:
            if x - anterior >= (LETRA + 6 if inclinados else ancho) - 0.01:
                anterior = x
                self.lienzo.linea(x, self.abajo, x, self.abajo + 4, TINTA)
                self.lienzo.texto(x, self.abajo + 19, texto, "end" if inclinados else "middle", -45 * inclinados)
        alto = self.abajo + 28 + (ancho * 0.7 if inclinados else 0)
        if self.grafica.eje_x:
            self.lienzo.texto((self.x.inicio + self.x.fin) / 2, alto + 14, self.grafica.eje_x, "middle")
            alto += 22
        return alto

    def _titulo(self, serie: Serie, posicion: int) -> str:
        x, y = serie.puntos[posicion]
        return f"{serie.nombre}, {self.eje.rotulo(x)}: {formato.cifra(y, self.grafica.unidad_y, self.moneda)}"

    def _barras(self, n: int, color: str) -> None:
        carril = {m: m if una.trazo == "barras" else -1 for m, una in enumerate(self.series) if una.trazo in BARRAS}
        carriles = list(dict.fromkeys(carril.values()))
        ancho = min((self.x(self.eje.paso) - self.x(0)) * 0.76 / len(carriles), 64)
        corrimiento = (carriles.index(carril[n]) - len(carriles) / 2) * ancho
        for m, (x, y) in enumerate(self.series[n].puntos):
            if y is not None:
                cabeza, pie = sorted(map(self.y, self.tramos[n, m]))
                medidas = {"x": self.x(self.eje.lugar(x)) + corrimiento, "y": cabeza, "height": pie - cabeza}
                estilo = {"width": max(ancho, 0.5), "fill": color, "fill_opacity": self.opacidad}
                self.lienzo.figura("rect", self._titulo(self.series[n], m), **medidas, **estilo)

    def _linea(self, n: int, color: str) -> None:
        serie = self.series[n]
        trazo, orden = [], "M"
        marcados = serie.trazo == "puntos" or (serie.trazo == "linea" and len(serie.puntos) <= PUNTOS_MARCADOS)
        for m, (valor_x, valor_y) in enumerate(serie.puntos):
            if valor_y is None:
                orden = "M"
                continue
            x, y = self.x(self.eje.lugar(valor_x)), self.y(float(valor_y))
            trazo.append(f"{orden}{x:.1f} {y:.1f}")
            orden = "L"
            if marcados or len(serie.puntos) == 1:
                radio = 4 if serie.trazo == "puntos" else 3
                self.lienzo.figura("circle", self._titulo(serie, m), cx=x, cy=y, r=radio, fill=color)
        if serie.trazo != "puntos" and trazo:
            estilo = {"fill": "none", "stroke": color, "stroke_width": 2.2, "stroke_dasharray": self._rayas(serie)}
            self.lienzo.figura("path", serie.nombre, d=" ".join(trazo), **estilo)

    def _descripcion(self) -> str:
        frases = [self.grafica.titulo]
        for serie in self.series:
            if valores := [y for _, y in serie.puntos if y is not None]:
                menor, mayor = (formato.cifra(f(valores), self.grafica.unidad_y, self.moneda) for f in (min, max))
                frases.append(f"{serie.nombre}: entre {menor} y {mayor}")
        return ". ".join(frases)

    def svg(self) -> str:
        self._bandas()
        self._eje_y()
        alto = self._eje_x()
        for n in sorted(range(len(self.series)), key=lambda n: self.series[n].trazo not in BARRAS):
            (self._barras if self.series[n].trazo in BARRAS else self._linea)(n, COLORES[n % len(COLORES)])
        return self.lienzo.svg(alto, self._descripcion())


def dibujar_series(grafica: Grafica, moneda: str = "") -> str:
    """The SVG, or nothing if there is no point to draw."""
    if not any(y is not None for serie in grafica.series for _, y in _sin_indefinidos(serie).puntos):
        return ""
    return _Dibujo(grafica, moneda).svg()
