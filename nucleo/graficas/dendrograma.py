"""A cluster tree, lying on its side so that the names read across."""

from nucleo.formato import Unidad
from nucleo.graficas.escalas import Escala, marcas_redondas, rotulos
from nucleo.graficas.lienzo import ANCHO, COLORES, TINTA, Lienzo, ancho_de, recortar
from nucleo.informe import Dendrograma

RENGLON = 20
MARGEN = 30


def _orden_de_hojas(arbol: Dendrograma) -> list[int]:
    hojas = len(arbol.hojas)
    unidos = {int(nodo) for enlace in arbol.enlaces for nodo in enlace[:2]}
    pendientes = [nodo for nodo in reversed(range(hojas + len(arbol.enlaces))) if nodo not in unidos]
    orden = []
    while pendientes:
        nodo = pendientes.pop()
        if nodo < hojas:
            orden.append(nodo)
        else:
            uno, otro, *_ = arbol.enlaces[nodo - hojas]
            pendientes += [int(otro), int(uno)]
    return orden


def dibujar_dendrograma(arbol: Dendrograma) -> str:
    if not arbol.hojas:
        return ""
    lienzo = Lienzo()
    nombres = [recortar(hoja, 40) for hoja in arbol.hojas]
    marcas = marcas_redondas(0, max([float(enlace[2]) for enlace in arbol.enlaces] + [arbol.corte or 0]))
    x = Escala(0, marcas[-1], max(map(ancho_de, nombres)) + 14, ANCHO - 30)
    abajo = MARGEN + RENGLON * len(nombres)
    for marca, rotulo in zip(marcas, rotulos(marcas, Unidad.NUMERO, ""), strict=True):
        lienzo.linea(x(marca), MARGEN - 10, x(marca), abajo)
        lienzo.texto(x(marca), abajo + 17, rotulo, "middle")
    lienzo.texto((x.inicio + x.fin) / 2, abajo + 38, "Distancia", "middle")
    nodos = {hoja: (x(0), float(MARGEN + RENGLON * n)) for n, hoja in enumerate(_orden_de_hojas(arbol))}
    for hoja, (_, y) in nodos.items():
        lienzo.texto(x(0) - 8, y + 5, nombres[hoja], "end")
    for nodo, (uno, otro, distancia, _) in enumerate(arbol.enlaces, len(nombres)):
        (x1, y1), (x2, y2), union = nodos[int(uno)], nodos[int(otro)], x(float(distancia))
        color = TINTA if arbol.corte is not None and distancia > arbol.corte else COLORES[0]
        trazo = f"M{x1:.1f} {y1:.1f} H{union:.1f} V{y2:.1f} H{x2:.1f}"
        lienzo.figura("path", d=trazo, fill="none", stroke=color, stroke_width=1.8)
        nodos[nodo] = (union, (y1 + y2) / 2)
    if arbol.corte is not None:
        lienzo.linea(
            x(arbol.corte), MARGEN - 10, x(arbol.corte), abajo, COLORES[1], stroke_dasharray="7 4", stroke_width=2
        )
        lienzo.texto(x(arbol.corte), MARGEN - 15, "Corte", "middle")
    return lienzo.svg(abajo + 46, f"{arbol.titulo}. Agrupa {len(nombres)} elementos según su distancia.")
