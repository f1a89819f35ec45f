"""The job that rates every vehicle in force again under a draft tariff."""

from collections.abc import Iterator

from benchmarks.banco import Banco
from benchmarks.medidas import Medida, cronometrar
from nucleo.services.ejecucion import ejecutar_ahora
from tarifas.models import Version
from tarifas.services.edicion import editar_parametros
from tarifas.services.impacto import medir_impacto
from tarifas.services.versiones import copiar_version


def medir(banco: Banco) -> Iterator[Medida]:
    equipo = banco.abrir()
    actuario = equipo["actuario"]
    borrador = copiar_version(actuario, Version.objects.earliest("pk"), "Aumento de prueba", equipo.hoy)
    editar_parametros(actuario, borrador, {"ajuste_general_pct": 6})
    segundos, trabajo = cronometrar(lambda: ejecutar_ahora(medir_impacto(actuario, borrador)))
    if not trabajo.resultado or trabajo.resultado["sin_tarifa"]:
        raise RuntimeError(f"The book was not rated: {trabajo.error or trabajo.resultado}")
    yield Medida("impact.time", segundos, "s", 20, nota=f"{sum(trabajo.resultado['histograma']):,} vehicles")
