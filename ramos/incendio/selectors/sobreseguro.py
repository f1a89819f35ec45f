"""Values that a claim showed to be lower than the policy says."""

from decimal import Decimal

from ramos.incendio.selectors.bienes import riesgo_de
from siniestros.models import Siniestro
from siniestros.selectors.siniestros import ajuste_aprobado


def valores_de_menos(siniestro: Siniestro) -> dict[int, Decimal]:
    """By inciso, what the approved ajuste found, where the policy still declares more. Declared stock settles apart."""
    if (ajuste := ajuste_aprobado(siniestro)) is None:
        return {}
    poliza, menores = siniestro.poliza, dict[int, Decimal]()
    incisos = riesgo_de(poliza, poliza.dia(poliza.fin))[1]
    for fila in ajuste.datos.get("danos", ()):
        inciso = incisos.get(int(fila["inciso"]))
        hallado = Decimal(fila["valor_al_siniestro"]) + Decimal(fila.get("valor_otros_predios") or 0)
        if inciso is None or "declaracion" in inciso["formas"] or inciso["valuacion"] == "estimativo":
            continue
        if hallado < inciso["valor"]:
            menores[int(fila["inciso"])] = hallado
    return menores
