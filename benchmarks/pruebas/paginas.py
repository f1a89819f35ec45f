"""Pages over the whole book, through all of Django's middleware, against the same pages over the least book."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import cycle, islice, product
from random import Random
from typing import Any

from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from benchmarks.banco import Banco
from benchmarks.libro.moldes import SEMILLA
from benchmarks.medidas import Medida, cronometrar, percentil_95
from nucleo.demostracion import Escenario
from nucleo.permisos import PERSONAL, Rol
from polizas.models import Poliza
from siniestros.models import Siniestro

VISITAS = 20
LISTAS: dict[str, dict[str, tuple[str, ...]]] = {
    "suscriptor": {
        "polizas:polizas": (
            "",
            "pagina=20",
            "estado=vigente",
            "estado=cesada",
            "orden=contratante",
            "orden=-prima_neta",
        ),
        "polizas:solicitudes": ("",),
        "polizas:cotizaciones": ("",),
        "polizas:renovaciones": ("",),
        "nucleo:personas": ("",),
    },
    "cobranza": {"polizas:recibos": ("",), "polizas:pagos": ("",)},
    "jefe_siniestros": {"siniestros:lista": ("", "estado=en_ajuste"), "siniestros:ordenes": ("",)},
    "agente": {"polizas:polizas": ("",), "siniestros:lista": ("",), "nucleo:personas": ("",)},
}


@dataclass(frozen=True)
class Pagina:
    grupo: str
    nombre: str
    rol: str
    urls: Sequence[str]


def _al_azar(registros: Any) -> list[Any]:
    llaves = list(registros.order_by("pk").values_list("pk", flat=True))
    return list(registros.filter(pk__in=Random(SEMILLA).sample(llaves, min(2 * VISITAS, len(llaves)))).order_by("pk"))


def catalogo() -> Iterator[Pagina]:
    polizas, siniestros = _al_azar(Poliza.objects.select_related("contratante")), _al_azar(Siniestro.objects.all())
    buscados = {
        "name": [" ".join(poliza.contratante.nombre.split()[:2]) for poliza in polizas],
        "policy": [poliza.numero for poliza in polizas],
        "plate": [poliza.tramos.earliest("pk").datos["placas"] for poliza in polizas],
        "claim": [siniestro.folio for siniestro in siniestros],
        "nothing": ["inexistente"],
    }
    rol: str
    for rol in (*sorted(PERSONAL), Rol.AGENTE):
        yield Pagina("home", "home", rol, [reverse("nucleo:inicio")])
    for rol in ("suscriptor", "agente"):
        for que, textos in buscados.items():
            yield Pagina("search", f"search for {que}", rol, [reverse("nucleo:buscar", query={"q": q}) for q in textos])
    for rol, listas in LISTAS.items():
        for ruta, consultas in listas.items():
            for url in (f"{reverse(ruta)}?{consulta}".rstrip("?") for consulta in consultas):
                yield Pagina("lists", url, rol, [url])
    for ruta, que in (
        *product(("polizas:polizas", "siniestros:lista"), ("name", "policy")),
        ("siniestros:lista", "claim"),
    ):
        urls = [reverse(ruta, query={"q": texto}) for texto in buscados[que]]
        yield Pagina("lists", f"{reverse(ruta)} searched by {que}", "jefe_siniestros", urls)
    yield Pagina("policy", "policy", "suscriptor", [poliza.get_absolute_url() for poliza in polizas])
    yield Pagina("claim", "claim", "jefe_siniestros", [siniestro.get_absolute_url() for siniestro in siniestros])


def _pedir(cliente: Client, url: str) -> None:
    """A search that finds one folio redirects to it; that page is measured by itself."""
    if (estado := cliente.get(url).status_code) != 200 and (estado != 302 or "q=" not in url):
        raise RuntimeError(f"{url} answered {estado}.")


def _visitar(equipo: Escenario, pagina: Pagina, visitas: int) -> tuple[float, int]:
    """The 95th percentile in milliseconds, and the most queries that a visit made."""
    cliente = Client(HTTP_HOST="127.0.0.1")
    cliente.force_login(equipo[pagina.rol])
    _pedir(cliente, pagina.urls[0])  # compiles its templates
    tiempos, consultas = [], 0
    for url in islice(cycle(pagina.urls), max(visitas, len(pagina.urls))):
        with CaptureQueriesContext(connection) as hechas:
            tiempos.append(1000 * cronometrar(partial(_pedir, cliente, url))[0])
        consultas = max(consultas, len(hechas))
    return percentil_95(tiempos), consultas


def _recorrer(banco: Banco, fraccion: float, visitas: int) -> dict[tuple[str, str], tuple[float, int]]:
    equipo = banco.abrir(fraccion)
    return {(una.grupo, f"{una.nombre} as {una.rol}"): _visitar(equipo, una, visitas) for una in list(catalogo())}


def medir(banco: Banco) -> Iterator[Medida]:
    visitas = min(VISITAS, banco.cuantos(100 * VISITAS))
    chico, grande = _recorrer(banco, 0, max(1, visitas // 4)), _recorrer(banco, 1, visitas)
    for grupo in dict.fromkeys(grupo for grupo, _ in grande):
        suyas = [pagina for pagina in grande if pagina[0] == grupo]
        peor = max(suyas, key=lambda pagina: grande[pagina][0])
        nota = f"the slowest of {len(suyas)}: {peor[1]}"
        yield Medida(f"pages.{grupo}_p95", grande[peor][0], "ms", 150, chico[peor][0], nota)
    peor = max(grande, key=lambda pagina: (grande[pagina][1] - chico[pagina][1], grande[pagina][1]))
    nota = f"the one that grew most of {len(grande)}: {peor[1]}; {Poliza.objects.count():,} policies"
    yield Medida("pages.queries", grande[peor][1], "", chico[peor][1], chico[peor][1], nota)
