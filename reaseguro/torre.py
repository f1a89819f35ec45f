"""A programme drawn as a tower: a column for each contract, in order, retention at the foot."""

import textwrap
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from nucleo import formato
from nucleo.graficas.lienzo import ANCHO, ANCHO_DE_LETRA, Lienzo
from reaseguro.calculo.pactos import NOMBRES, Forma, Pacto

ALTO, ALTO_MINIMO, HOLGURA, RENGLON, POR_FILA = 280, 42, 14, 17, 4
RETENIDO, CEDIDO = "#e3e8ec", ("#a9d8dc", "#f6cfa8", "#c3cbf0", "#cfe3ae")


class Franja(NamedTuple):
    nombre: str
    detalle: str
    tamano: Decimal
    cedida: bool


def _corto(importe: Decimal) -> str:
    return f"{formato.numero(importe / 1_000_000, 2)} M" if importe >= 1_000_000 else formato.numero(importe, 0)


def _pct(fraccion: Decimal) -> str:
    return f"{formato.numero(fraccion * 100, 2)} %"


def franjas(pacto: Pacto) -> Iterator[Franja]:
    """From the ground up."""
    if pacto.forma is Forma.CUOTA_PARTE:
        yield Franja("Retención", _pct(1 - pacto.cesion), 1 - pacto.cesion, False)
        tope = f" hasta {_corto(pacto.limite)}" if pacto.limite else ""
        yield Franja("Cesión", _pct(pacto.cesion) + tope, pacto.cesion, True)
    elif pacto.forma is Forma.EXCEDENTE:
        capacidad = pacto.retencion * pacto.plenos
        yield Franja("Retención", _corto(pacto.retencion), pacto.retencion, False)
        yield Franja(f"{formato.numero(pacto.plenos)} plenos", _corto(capacidad), capacidad, True)
        yield Franja("Facultativo", f"sobre {_corto(pacto.retencion + capacidad)}", Decimal(0), False)
    elif pacto.stop_loss:
        yield Franja("Prioridad", f"{_pct(pacto.stop_loss.prioridad)} de la prima", pacto.stop_loss.prioridad, False)
        yield Franja("Stop loss", f"{_pct(pacto.stop_loss.limite)} de la prima", pacto.stop_loss.limite, True)
    techo = Decimal(0)
    for numero, capa in enumerate(pacto.capas, 1):
        if capa.prioridad > techo:
            yield Franja("Retención", _corto(capa.prioridad - techo), capa.prioridad - techo, False)
        yield Franja(f"Capa {numero}", f"{_corto(capa.limite)} xs {_corto(capa.prioridad)}", capa.limite, True)
        techo = capa.prioridad + capa.limite


def _columna(lienzo: Lienzo, pacto: Pacto, x: float, ancho: float, suelo: float, alto: float, color: str) -> None:
    suyas = list(franjas(pacto))
    libre, total, y = alto - ALTO_MINIMO * len(suyas), sum(franja.tamano for franja in suyas), suelo
    for franja in suyas:
        propio = ALTO_MINIMO + libre * float(franja.tamano / total)
        y -= propio
        lienzo.figura("rect", x=x, y=y, width=ancho, height=propio - 2, rx=3, fill=color if franja.cedida else RETENIDO)
        lienzo.texto(x + ancho / 2, y + propio / 2 - 4, franja.nombre, "middle")
        lienzo.texto(x + ancho / 2, y + propio / 2 + 13, franja.detalle, "middle")
    pie = textwrap.wrap(f"{pacto.orden}. {pacto.nombre}", int(ancho / ANCHO_DE_LETRA), max_lines=2, placeholder="…")
    for indice, linea in enumerate([*pie, f"Colocado: {_pct(pacto.colocado)}"], 1):
        lienzo.texto(x + ancho / 2, suelo + RENGLON * indice, linea, "middle")


def dibujar(pactos: Sequence[Pacto]) -> str:
    """Heights within a column follow the amounts, above a minimum that keeps each label legible."""
    lienzo, ancho = Lienzo(), ANCHO / POR_FILA
    alto = max(ALTO, ALTO_MINIMO * (1 + max(len(list(franjas(pacto))) for pacto in pactos)))
    paso = alto + RENGLON * 4
    for indice, pacto in enumerate(pactos):
        fila, columna = divmod(indice, POR_FILA)
        _columna(lienzo, pacto, columna * ancho, ancho - HOLGURA, fila * paso + alto, alto, CEDIDO[columna])
    descripcion = "; ".join(f"{pacto.nombre}, {NOMBRES[pacto.forma].lower()}" for pacto in pactos)
    return lienzo.svg(
        paso * -(-len(pactos) // POR_FILA),
        f"Torre del programa: {descripcion}",
        ancho * min(POR_FILA, max(3, len(pactos))) - HOLGURA,
    )
