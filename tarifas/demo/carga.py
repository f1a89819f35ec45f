"""Invented dated series, and a rate revision waiting for approval."""

from datetime import date, timedelta
from decimal import Decimal

from nucleo.demostracion import Escenario
from nucleo.series import SERIES, Serie
from nucleo.services.catalogos import guardar_valores
from tarifas.selectors.versiones import versiones_en_venta
from tarifas.services.edicion import editar_parametros
from tarifas.services.versiones import copiar_version

ANIOS = 6
NIVELES = {
    "uma": 118,
    "udi": 9,
    "salario_minimo": 300,
    "usd": 19,
    "inpc": 145,
    "uvr": 400,
    "smmlv": 1_600_000,
    "smdlv": 58_000,
    "trm": 4100,
    "ipc": 155,
}
TASAS = {"ccp_udis": 4, "ccp_dolares": 3, "cetes": 7, "sofr": 4, "interes_bancario": 17}
INFLACION = Decimal("0.04")


def _fechas(serie: Serie, hoy: date) -> list[date]:
    """From some years back to the end of next year, so that renewals can be priced."""
    inicio = date(hoy.year - ANIOS, 1, 1)
    dias = [inicio + timedelta(days=n) for n in range((date(hoy.year + 2, 1, 1) - inicio).days)]
    if serie.frecuencia == "anual":
        mes = min(serie.publicados, default=inicio).month
        return [dia for dia in dias if (dia.month, dia.day) == (mes, 1) and dia not in serie.publicados]
    if serie.frecuencia == "mensual":
        return [dia for dia in dias if dia.day == 1]
    return dias[::4] if serie.frecuencia == "mercado" else dias


def _valor(clave: str, dia: date, hoy: date) -> Decimal:
    if clave in TASAS:
        return Decimal(TASAS[clave])
    return round(NIVELES[clave] * (1 + INFLACION * (dia - hoy).days / 365), 6 if clave in ("udi", "uvr") else 2)


def preparar(escenario: Escenario) -> None:
    for serie in SERIES.values():
        filas = [
            {"fecha": dia, "valor": _valor(serie.clave, dia, escenario.hoy), "fuente": "Inventado para la demostración"}
            for dia in _fechas(serie, escenario.hoy)
        ]
        guardar_valores(escenario["actuario"], serie, filas)


def cargar(escenario: Escenario) -> None:
    base = versiones_en_venta().order_by("id").first()
    if base is None:
        return
    actuario = escenario["actuario"]
    motivo = "Revisión de ejemplo, con un aumento inventado."
    borrador = copiar_version(actuario, base, motivo, escenario.hoy + timedelta(days=30))
    editar_parametros(actuario, borrador, {"ajuste_general_pct": 6, "vigencia_cotizacion_dias": 15})
