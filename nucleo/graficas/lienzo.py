"""Writing SVG. Only presentation attributes are used, because the content security policy forbids styles."""

from html import escape
from typing import Any

ANCHO = 720
LETRA = 14
ANCHO_DE_LETRA = 7.4
TINTA = "#3b4854"
RETICULA = "#dde3e8"
COLORES = ("#0b6b75", "#d9731a", "#4257b2", "#b0306a", "#5c8a1f", "#7a5c3a", "#5aa9d6", "#6b7783")


def _atributos(valores: dict[str, Any]) -> str:
    return "".join(
        f' {nombre.replace("_", "-")}="{escape(str(round(valor, 1) if isinstance(valor, float) else valor))}"'
        for nombre, valor in valores.items()
        if valor is not None
    )


def ancho_de(texto: str) -> float:
    return len(texto) * ANCHO_DE_LETRA


def recortar(texto: str, largo: int) -> str:
    return texto if len(texto) <= largo else f"{texto[: largo - 1]}…"


class Lienzo:
    def __init__(self) -> None:
        self._partes: list[str] = []

    def figura(self, nombre: str, titulo: str = "", **atributos: Any) -> None:
        """``titulo`` is what the pointer reveals."""
        interior = f"<title>{escape(titulo)}</title>" if titulo else ""
        self._partes.append(f"<{nombre}{_atributos(atributos)}>{interior}</{nombre}>")

    def linea(self, x1: float, y1: float, x2: float, y2: float, color: str = RETICULA, **atributos: Any) -> None:
        self.figura("line", x1=x1, y1=y1, x2=x2, y2=y2, stroke=color, **atributos)

    def texto(self, x: float, y: float, texto: str, ancla: str = "start", giro: int = 0) -> None:
        girado = f"rotate({giro} {x:.1f} {y:.1f})" if giro else None
        atributos = _atributos({"x": x, "y": y, "text_anchor": ancla, "transform": girado, "fill": TINTA})
        self._partes.append(f"<text{atributos}>{escape(texto)}</text>")

    def svg(self, alto: float, descripcion: str, ancho: float = ANCHO) -> str:
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {ancho:.0f} {alto:.0f}" role="img" '
            f'aria-label="{escape(descripcion)}" font-family="Liberation Sans, Arial, sans-serif" '
            f'font-size="{LETRA}">{"".join(self._partes)}</svg>'
        )
