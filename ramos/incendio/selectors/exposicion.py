"""What is at risk on a day, by location and by seismic zone."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from uuid import UUID

from django.db.models import Q
from django.db.models.fields.json import KT
from django.urls import reverse

from nucleo.dinero import CERO
from nucleo.formato import Unidad
from nucleo.informe import Cifra, Columna, Cuadro, Grafica, Informe, Serie
from nucleo.models import Usuario
from nucleo.texto import plegar
from polizas.models import CoberturaDeTramo, Tramo
from polizas.selectors.impago import con_cesacion
from polizas.selectors.polizas import polizas_visibles
from ramos.incendio.calculo.catalogo import BASICA, TERREMOTO

SIN_ZONA = "Sin zona"
MEDIDAS = {
    "valor": "Valor de los bienes",
    "suma": "Suma asegurada",
    "pme": "PME de incendio",
    "mae": "MAE",
    "terremoto": "Suma de terremoto",
}


@dataclass
class Ubicacion:
    """An inciso with no estimate counts whole towards the PME."""

    token: UUID
    poliza: str
    nombre: str
    zona: str = SIN_ZONA
    gran_riesgo: bool = False
    suma: Decimal = CERO
    pme: Decimal = CERO
    terremoto: Decimal = CERO
    areas: dict[str, Decimal] = field(default_factory=lambda: defaultdict(Decimal))

    @property
    def valor(self) -> Decimal:
        return sum(self.areas.values(), CERO)

    @property
    def mae(self) -> Decimal:
        """All that one fire can reach: the most valuable fire area."""
        return max(self.areas.values())

    def get_absolute_url(self) -> str:
        return reverse("polizas:poliza", args=[self.token])


def ubicaciones_en(usuario: Usuario, instante: datetime, moneda: str) -> list[Ubicacion]:
    """The largest first, at 100 % of each risk, without the policies that had lapsed."""
    polizas = polizas_visibles(usuario).filter(version__producto__ramo="incendio", version__producto__moneda=moneda)
    al_corriente = con_cesacion(polizas.filter(inicio__lte=instante, fin__gt=instante)).filter(
        Q(cesa_el=None) | Q(cesa_el__gt=instante)
    )
    tramos = Tramo.objects.actuales().en(instante).filter(poliza__in=al_corriente.values("pk"))
    amparos = CoberturaDeTramo.objects.filter(tramo__in=tramos, cobertura__in=(BASICA, TERREMOTO))
    sumas = {
        fila[:2]: fila[2:] for fila in amparos.values_list("tramo", "cobertura", "suma_asegurada", "pml", "tamano")
    }
    columnas = ("pk", "poliza__token", "poliza__numero", "zona", "suma_asegurada")
    de_datos = (KT(f"datos__{clave}") for clave in ("ubicacion", "area_fuego", "valor", "apartado"))
    ubicaciones: dict[tuple[UUID, str], Ubicacion] = {}
    for pk, token, numero, zona, asegurada, nombre, area, valor, apartado in tramos.values_list(*columnas, *de_datos):
        lugar = ubicaciones.setdefault((token, plegar(nombre)), Ubicacion(token, numero, nombre))
        pml = sumas[pk, BASICA][1]
        lugar.zona = zona or lugar.zona
        lugar.gran_riesgo |= apartado == "gran_riesgo"
        lugar.areas[plegar(area or "")] += Decimal(valor)
        lugar.suma += asegurada
        lugar.pme += asegurada if pml is None else pml
        del_sismo, _, tamano = sumas.get((pk, TERREMOTO), (CERO, None, None))
        lugar.terremoto += tamano or min(del_sismo, asegurada)
    return sorted(ubicaciones.values(), key=lambda lugar: -lugar.suma)


def _totales(ubicaciones: Iterable[Ubicacion]) -> list[Decimal]:
    lista = list(ubicaciones)
    return [sum((getattr(lugar, medida) for lugar in lista), CERO) for medida in MEDIDAS]


def por_zona(ubicaciones: list[Ubicacion], moneda: str) -> Informe:
    zonas = defaultdict(list)
    for lugar in ubicaciones:
        zonas[lugar.zona].append(lugar)
    filas = [[zona, len(suyas), *_totales(suyas)] for zona, suyas in sorted(zonas.items())]
    totales = ["Total", len(ubicaciones), *_totales(ubicaciones)]
    columnas = [
        Columna("Zona sísmica"),
        Columna("Ubicaciones", Unidad.ENTERO),
        *(Columna(t, Unidad.DINERO) for t in MEDIDAS.values()),
    ]
    series = [Serie(columnas[i].titulo, [(fila[0], fila[i]) for fila in filas], "barras") for i in (3, 6)]
    nota = (
        "Al 100 % de cada riesgo y antes de reaseguro. Sin una estimación, la PME es la suma; el MAE es el "
        "valor de la mayor área de fuego."
    )
    return Informe(
        "Exposición por zona sísmica",
        [
            *(Cifra(columnas[i].titulo, totales[i]) for i in (2, 3, 6)),
            Cifra("Ubicaciones de grandes riesgos", sum(u.gran_riesgo for u in ubicaciones), Unidad.ENTERO),
        ],
        [
            Grafica("Sumas por zona", series, "Zona sísmica", unidad_y=Unidad.DINERO),
            Cuadro("Totales por zona", columnas, filas, totales, nota),
        ]
        if filas
        else [],
        moneda=moneda,
    )
