"""An invented fire book and a programme, to try the as-if study."""

from datetime import date
from decimal import Decimal

from nucleo.campos import Datos

M = Decimal(1_000_000)
_ANIOS = range(2021, 2026)
_SUMAS = (1, 2, 2, 3, 4, 5, 6, 8, 10, 10)  # millions; the book holds this run of risks many times over
_RIESGOS = 60
_CUOTA = Decimal("0.007")
_PERDIDAS = {  # year and risk → share of the sum lost, month, event
    (2021, 4): ("0.30", 3, ""),
    (2021, 17): ("0.05", 8, ""),
    (2022, 9): ("0.60", 5, ""),
    (2024, 2): ("1.00", 1, ""),
    **{(2024, numero): ("0.15", 9, "Sismo ficticio") for numero in (3, 5, 6, 8, 10, 12, 14)},
    (2025, 26): ("0.20", 11, ""),
}


def cartera() -> list[Datos]:
    filas: list[Datos] = []
    for anio in _ANIOS:
        for numero in range(1, _RIESGOS + 1):
            suma = _SUMAS[(numero - 1) % len(_SUMAS)] * M
            fila = {"riesgo": f"Nave ficticia {numero}", "anio": anio, "suma_asegurada": suma, "prima": suma * _CUOTA}
            if perdida := _PERDIDAS.get((anio, numero)):
                parte, mes, evento = perdida
                fila |= {"perdida": suma * Decimal(parte), "fecha": date(anio, mes, 15), "evento": evento}
            filas.append(fila)
    return filas


def _capa(nombre: str, forma: str, prioridad: Decimal, limite: Decimal, prima: int) -> Datos:
    return {
        "nombre": nombre,
        "forma": forma,
        "prioridad": prioridad,
        "limite": limite,
        "prima_deposito": Decimal(prima),
        "reinstalaciones": 1,
    }


PROGRAMA = (
    {
        "nombre": "Excedente",
        "forma": "excedente",
        "retencion": 2 * M,
        "plenos": Decimal(4),
        "comision_pct": Decimal(30),
    },
    _capa("Exceso por riesgo", "xl_riesgo", M / 2, 3 * M / 2, 150_000),
    _capa("Catastrófico", "xl_evento", M, 4 * M, 90_000),
)
