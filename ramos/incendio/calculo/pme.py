"""The pérdida máxima estimada: a scenario loses Σ value × damage, and the worst scenario is the PME."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from nucleo.campos import Datos
from nucleo.dinero import CERO, CIEN, redondear
from nucleo.errores import DatosInvalidos
from nucleo.texto import plegar


@dataclass(frozen=True)
class Escenario:
    datos: Datos
    por_rubro: Mapping[str, Decimal]
    alcanzado: Decimal  # all that the event reaches, whatever the damage: the MAE

    @property
    def perdida(self) -> Decimal:
        return sum(self.por_rubro.values(), CERO)


def escenarios(poliza: Datos) -> list[Escenario]:
    descritos: Sequence[Datos] = poliza.get("escenarios") or ()
    perdidas: dict[str, dict[str, Decimal]] = {}
    alcanzado: dict[str, Decimal] = defaultdict(Decimal)
    for indice, escenario in enumerate(descritos):
        if plegar(escenario["nombre"]) in perdidas:
            raise DatosInvalidos({f"escenarios.{indice}.nombre": f"El escenario «{escenario['nombre']}» se repite."})
        perdidas[plegar(escenario["nombre"])] = defaultdict(Decimal)
    for indice, area in enumerate(poliza.get("areas") or ()):
        nombre = plegar(area["escenario"])
        if nombre not in perdidas:
            raise DatosInvalidos({f"areas.{indice}.escenario": f"No hay un escenario llamado «{area['escenario']}»."})
        perdidas[nombre][area["rubro"]] += redondear(area["valor"] * area["dano_pct"] / CIEN)
        alcanzado[nombre] += area["valor"]
    for indice, escenario in enumerate(descritos):
        if not perdidas[plegar(escenario["nombre"])]:
            mensaje = f"Indique las áreas que alcanza el escenario «{escenario['nombre']}»."
            raise DatosInvalidos({f"escenarios.{indice}.nombre": mensaje})
    return [Escenario(e, dict(perdidas[plegar(e["nombre"])]), alcanzado[plegar(e["nombre"])]) for e in descritos]


def peores(todos: Sequence[Escenario]) -> dict[tuple[str, str], Escenario]:
    """The worst scenario for each location and cover."""
    de_menor_a_mayor = sorted(todos, key=lambda escenario: escenario.perdida)
    return {(plegar(e.datos["ubicacion"]), e.datos["cobertura"]): e for e in de_menor_a_mayor}
