"""Serial numbers that an endoso would leave on two vehicles of one policy."""

from collections import defaultdict
from itertools import combinations

from polizas.efecto import Efecto
from polizas.models import Identificador, Tramo


def _serie(tramo: Tramo) -> str:
    return "" if tramo.solo_obligatorias else Identificador.normalizar(tramo.datos.get("serie") or "")


def series_repetidas(efecto: Efecto) -> list[str]:
    """Each with its two incisos. A vehicle that left the policy may come back."""
    conocidas = {(tramo.inciso.numero, _serie(tramo)) for tramo in efecto.tramos_anteriores}
    nuevas = {serie for uno in efecto.tramos if (serie := _serie(uno)) and (uno.inciso.numero, serie) not in conocidas}
    if not nuevas:
        return []
    guardados = Tramo.objects.filter(poliza=efecto.poliza, inciso__identificadores__valor__in=nuevas).actuales()
    otros = [
        uno for uno in guardados.select_related("inciso").defer("memoria") if uno.inciso.numero not in efecto.incisos
    ]
    por_serie = defaultdict(list)
    for tramo in (*otros, *efecto.tramos):
        if (serie := _serie(tramo)) in nuevas:
            por_serie[serie].append(tramo)
    repetidas = []
    for serie, tramos in por_serie.items():
        for uno, otro in combinations(tramos, 2):
            if uno.desde < otro.hasta and otro.desde < uno.hasta and uno.inciso.numero != otro.inciso.numero:
                repetidas.append(f"{serie.upper()} (incisos {uno.inciso.numero} y {otro.inciso.numero})")
                break
    return repetidas
