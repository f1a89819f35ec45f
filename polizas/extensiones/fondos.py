"""A Fondo insures only its socios, in the municipalities of its statutes. Each check starts once it has its list."""

from collections.abc import Iterable, Iterator

from nucleo.campos import Datos
from nucleo.formato import algunos
from nucleo.models import Empresa, Persona
from nucleo.texto import plegar
from polizas.models import Solicitud
from polizas.puntos import Efecto, Previsto, Reaccion, reacciones, requisitos


def _ajenos(efecto: Efecto) -> Iterator[str]:
    """Those whom the movement names as insured; whoever already is stays so after leaving the Fondo."""
    socios = set(Persona.objects.filter(es_socio=True).values_list("pk", flat=True))
    nombrados = {una.partes.get("asegurado") for una in efecto.peticiones if una.inciso}
    del_titular = any(tramo.asegurado_id is None for tramo in efecto.tramos) or not efecto.tramos
    if del_titular:
        nombrados |= {una.partes.get("asegurado") for una in efecto.peticiones if una.inciso is None}
    if socios and (ajenos := [pk for pk in nombrados - socios if pk]):
        nombres = sorted(persona.nombre for persona in Persona.objects.only("nombre").in_bulk(ajenos).values())
        yield f"El Fondo solo asegura a sus socios. No constan como tales en «Personas»: {algunos(nombres)}."


def _fuera_del_area(lugares: Iterable[Datos], empresa: Empresa) -> Iterator[str]:
    """A policy or an inciso says where it is in its ``municipio`` field, in the ramos that have one."""
    admitidos = {plegar(nombre) for nombre in empresa.municipios.splitlines() if nombre.strip()}
    pedidos = {datos["municipio"] or "" for datos in lugares if "municipio" in datos}
    if admitidos and "" in pedidos:
        yield "Indique el municipio del riesgo: el Fondo solo asegura en los de sus estatutos."
    if admitidos and (fuera := sorted(uno for uno in pedidos if uno and plegar(uno) not in admitidos)):
        yield f"El Fondo solo asegura en los municipios de sus estatutos, que no incluyen {algunos(fuera)}."


class AmbitoDelFondo(Reaccion):
    def prever(self, efecto: Efecto) -> Previsto | None:
        empresa, lugares = Empresa.actual(), (una.datos for una in efecto.peticiones)
        return Previsto(vetos=[*_ajenos(efecto), *_fuera_del_area(lugares, empresa)]) if empresa.es_fondo else None


@requisitos.registrar
def dentro_del_area(solicitud: Solicitud) -> Iterable[str]:
    """Said on the solicitud too, before anyone travels to inspect it."""
    empresa = Empresa.actual()
    return _fuera_del_area([solicitud.datos], empresa) if empresa.es_fondo else ()


reacciones.registrar(AmbitoDelFondo())
