"""What claims mean for a policy's premium. Claims themselves live higher up, and report through an extension point."""

from collections import Counter, defaultdict
from collections.abc import Collection
from decimal import Decimal

from django.db.models import Max

from polizas import puntos
from polizas.models import CoberturaDeTramo, Poliza


def siniestros_de(poliza: Poliza) -> list[puntos.SiniestroDeInciso]:
    return [uno for fuente in puntos.siniestralidad.registrados for uno in fuente(poliza)]


def siniestros_por_inciso(poliza: Poliza) -> Counter[int]:
    return Counter(inciso for inciso, _ in {(uno.inciso, uno.siniestro) for uno in siniestros_de(poliza)})


def prima_consumida(poliza: Poliza, numeros: Collection[int] | None = None) -> dict[str, dict[str, str]]:
    """By inciso and cover, the share of the sum that claims have used up. That share of the premium is earned."""
    pagado: dict[tuple[int, str], Decimal] = defaultdict(Decimal)
    for uno in siniestros_de(poliza):
        if uno.pagado > 0 and (numeros is None or uno.inciso in numeros):
            pagado[uno.inciso, uno.cobertura] += uno.pagado
    if not pagado:
        return {}
    coberturas = CoberturaDeTramo.objects.filter(
        tramo__poliza=poliza, tramo__sustituido=None, tramo__inciso__numero__in={numero for numero, _ in pagado}
    )
    consumido: dict[str, dict[str, str]] = defaultdict(dict)
    sumas = coberturas.values_list("tramo__inciso__numero", "cobertura").annotate(suma=Max("suma_asegurada"))
    for numero, clave, suma in sumas:
        if suma and (numero, clave) in pagado and poliza.tarifa.coberturas[clave].se_agota:
            consumido[str(numero)][clave] = str(min(pagado[numero, clave] / suma, Decimal(1)))
    return dict(consumido)
