"""Chain ladder, Mack's standard error and Bornhuetter-Ferguson, through the chainladder library.

These are statistical estimates, so they are floats. An amount becomes money when an actuary adopts it.
"""

import math
import warnings
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from decimal import Decimal
from statistics import NormalDist
from typing import Any

from nucleo.errores import ErrorDeNegocio
from reservas.calculo.triangulo import Triangulo

ORIGENES_MINIMOS = 3
EDADES_MINIMAS = 3
EDADES_MINIMAS_PARA_MACK = 4

# The library reads a zero as a missing cell. A negligible amount keeps it in the sums that make a factor.
_CASI_CERO = 1e-9
# It also wants dates; the arithmetic does not depend on which, so every triangle is handed over as monthly.
_PRIMER_MES = "2000-01"

Razon = tuple[int, int]
"""One link ratio: the row, and the column it starts from."""


class HistoriaInsuficiente(ErrorDeNegocio):
    """The triangle cannot support an estimate."""


@dataclass(frozen=True)
class Estimacion:
    """Lists go by origin, except ``factores``. Errors are None where Mack's model does not apply."""

    factores: Sequence[float]
    al_ultimo: Sequence[float]
    ultimos: Sequence[float]
    ibnr: Sequence[float]
    errores: Sequence[float] | None
    error_total: float | None
    ibnr_bf: Sequence[float] | None


def _razones(triangulo: Triangulo, excluidas: Collection[Razon]) -> dict[Razon, tuple[Decimal, Decimal]]:
    return {
        (i, k): (fila[k], fila[k + 1])
        for i, fila in enumerate(triangulo.filas)
        for k in range(len(fila) - 1)
        if (i, k) not in excluidas
    }


def _revisar(triangulo: Triangulo, excluidas: Collection[Razon]) -> None:
    con_siniestros, edades = sum(any(fila) for fila in triangulo.filas), triangulo.edades
    if con_siniestros < ORIGENES_MINIMOS or len(edades) < EDADES_MINIMAS:
        raise HistoriaInsuficiente(
            f"No hay historia suficiente para estimar: se necesitan al menos {ORIGENES_MINIMOS} periodos de origen con"
            f" siniestros y {EDADES_MINIMAS} de desarrollo; hay {con_siniestros} y {len(edades)}."
        )
    razones = _razones(triangulo, excluidas)
    for k, edad in enumerate(edades[:-1]):
        pares = [par for (_, columna), par in razones.items() if columna == k]
        if not pares:
            raise HistoriaInsuficiente(f"No queda ningún factor a partir de los {edad} meses: excluya menos.")
        antes, despues = sum(par[0] for par in pares), sum(par[1] for par in pares)
        if (antes or despues) and (antes <= 0 or despues < 0):
            raise HistoriaInsuficiente(
                f"No hay historia suficiente para estimar: los importes a los {edad} meses no dan un factor, porque"
                " suman cero o menos. Use periodos más largos o el triángulo de ocurridos."
            )


def _cabe_en_mack(triangulo: Triangulo, excluidas: Collection[Razon]) -> bool:
    """Variance is proportional to the cumulative amount, so nothing may grow out of zero.

    Every step needs two ratios to measure it, except the last, whose sigma is extrapolated.
    """
    razones, pasos = _razones(triangulo, excluidas), len(triangulo.edades) - 1
    por_paso = Counter(k for (_, k), (antes, _) in razones.items() if antes)
    return (
        pasos + 1 >= EDADES_MINIMAS_PARA_MACK
        and min(min(fila) for fila in triangulo.filas) >= 0
        and all(antes or not despues for antes, despues in razones.values())
        and all(por_paso[k] >= 2 for k in range(pasos - 1))
        and por_paso[pasos - 1] >= 1
    )


def _errores(triangulo: Triangulo, excluidas: Collection[Razon], sigma: str) -> list[float]:
    """Mack's standard error of each origin, and then of the total, at the triangle's last age."""
    import chainladder

    vacias = [razon for razon, (antes, _) in _razones(triangulo, excluidas).items() if not antes]
    mack = chainladder.MackChainladder().fit(_ajustar(triangulo, [*excluidas, *vacias], 1, sigma))
    edad = len(triangulo.edades) - 1
    riesgos = (mack.total_process_risk_, mack.total_parameter_risk_)
    total = math.hypot(*(_numero(riesgo.values[0, 0, 0, edad]) for riesgo in riesgos))
    return [*map(_numero, mack.mack_std_err_.values[0, 0, : len(triangulo.filas), edad]), total]


def _numero(valor: float) -> float:
    return 0.0 if math.isnan(valor) else float(valor)


def _ajustar(triangulo: Triangulo, excluidas: Collection[Razon], cola: float, sigma: str) -> Any:
    import chainladder
    import pandas

    # The library drops an origin that stops short of the last diagonal, so fully developed ones are carried to it.
    diagonal = max(i + len(fila) for i, fila in enumerate(triangulo.filas))
    meses = pandas.date_range(_PRIMER_MES, periods=diagonal, freq="MS")
    celdas = [
        (meses[i], meses[i + k], float(fila[min(k, len(fila) - 1)]) or _CASI_CERO)
        for i, fila in enumerate(triangulo.filas)
        for k in range(diagonal - i)
    ]
    tabla = pandas.DataFrame(celdas, columns=["origen", "valuacion", "importe"])
    datos = chainladder.Triangle(tabla, origin="origen", development="valuacion", columns="importe", cumulative=True)
    fuera = [(f"{meses[i]:%Y-%m}", k + 1) for i, k in excluidas]
    datos = chainladder.Development(sigma_interpolation=sigma, drop=fuera or None).fit_transform(datos)
    return chainladder.TailConstant(cola).fit_transform(datos) if cola != 1 else datos


def estimar(
    triangulo: Triangulo,
    excluidas: Collection[Razon] = (),
    cola: float = 1.0,
    sigma: str = "mack",
    esperados: Sequence[float] | None = None,
) -> Estimacion:
    """Volume-weighted factors, and a tail taken as certain. ``esperados`` are the a priori ultimates."""
    import chainladder

    _revisar(triangulo, excluidas)
    origenes = len(triangulo.filas)

    def lista(resultado: Any) -> list[float]:
        return [_numero(valor) for valor in resultado.values[0, 0, :origenes, -1]]

    errores: list[float] | None = None
    error_total = ibnr_bf = None
    with warnings.catch_warnings(action="ignore"):
        datos = _ajustar(triangulo, excluidas, cola, sigma)
        ultimos = lista(chainladder.Chainladder().fit(datos).ultimate_)
        if _cabe_en_mack(triangulo, excluidas):
            *errores, error_total = (error * cola for error in _errores(triangulo, excluidas, sigma))
        if esperados is not None:
            pesos = datos.latest_diagonal
            pesos.values[0, 0, :origenes, 0] = esperados
            ibnr_bf = lista(chainladder.BornhuetterFerguson().fit(datos, sample_weight=pesos).ibnr_)
    factores = [float(factor) for factor in datos.ldf_.values[0, 0, 0, : len(triangulo.edades) - 1]]
    ultimos = [ultimo if hoy else 0.0 for ultimo, hoy in zip(ultimos, triangulo.ultimos, strict=True)]
    return Estimacion(
        factores=factores,
        al_ultimo=[math.prod(factores[len(fila) - 1 :]) * cola for fila in triangulo.filas],
        ultimos=ultimos,
        ibnr=[ultimo - float(hoy) for ultimo, hoy in zip(ultimos, triangulo.ultimos, strict=True)],
        errores=errores,
        error_total=error_total,
        ibnr_bf=ibnr_bf,
    )


def percentil(media: float, error: float, probabilidad: float) -> float:
    """Of a lognormal with that mean and standard error; of a normal where the mean is not positive."""
    z = NormalDist().inv_cdf(probabilidad)
    if media <= 0:
        return media + z * error
    varianza = math.log(1 + (error / media) ** 2)
    return media * math.exp(z * math.sqrt(varianza) - varianza / 2)
