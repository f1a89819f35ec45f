"""``amparo cierre`` from start-up to exit, on the book and on a tenth of it. It fails if conciliar does."""

from collections.abc import Iterator

from benchmarks.banco import Banco
from benchmarks.libro.copias import describir
from benchmarks.medidas import Ejecucion, Medida, ejecutar
from reservas.calculo.conceptos import Concepto, total
from reservas.models import Valuacion
from reservas.selectors.cierres import mes_pasado


def _cerrar(banco: Banco, fraccion: float) -> Ejecucion:
    banco.abrir(fraccion)
    return ejecutar(["amparo", "cierre", f"{mes_pasado():%Y-%m}"])


def medir(banco: Banco) -> Iterator[Medida]:
    chico, grande = _cerrar(banco, 0.1), _cerrar(banco, 1)
    ibnr = total(Valuacion.objects.latest("pk").libro, "MXN")[Concepto.IBNR]
    yield Medida("close.time", grande.segundos, "s", 60, chico.segundos, f"{describir()}; IBNR {ibnr:,}")
    veces = f"{grande.segundos / chico.segundos:.1f}x a tenth of the book"
    yield Medida("close.growth", grande.segundos, "s", 12 * chico.segundos, chico.segundos, veces)
    yield Medida("close.memory", grande.megabytes, "MB", 1000, chico.megabytes)
