"""The farms inside a regional loss, and the damage that its sample shows."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import Any

from nucleo.campos import Campo, Datos, Esquema, Tipo
from nucleo.dinero import CERO, CIEN
from nucleo.texto import plegar
from polizas.models import Tramo
from polizas.selectors.vigor import contrato_en, datos_de, inciso_en
from ramos.agricola.calculo import programa
from ramos.agricola.calculo.experiencia import media_ponderada
from ramos.agricola.campos.producto import RIESGOS
from ramos.agricola.campos.riesgo import distancia_km
from ramos.agricola.models import FincaAfectada, PerdidaRegional
from ramos.agricola.selectors.cartera import nombres_en_tarifas, polizas_agricolas
from siniestros.models import IMPROCEDENTES, Estado
from siniestros.selectors.siniestros import ajuste_aprobado


def campos_del_area() -> Esquema:
    circulo: dict[str, Any] = {"requerido": False, "seccion": "Acotar a un círculo", "plegado": True}
    return (
        Campo("causa", "Causa", Tipo.OPCION, opciones=RIESGOS),
        Campo("zona", "Zona", Tipo.OPCION, opciones=nombres_en_tarifas("zona")),
        Campo("cultivo", "Cultivo", Tipo.OPCION, opciones=nombres_en_tarifas("cultivo")),
        Campo(
            "municipios",
            "Solo estos municipios",
            requerido=False,
            ayuda="Separados por punto y coma. Vacío: toda la zona.",
        ),
        Campo("muestra", "Fincas de la muestra", Tipo.ENTERO, defecto=5, positivo=True, maximo=1000),
        Campo("latitud", "Latitud del centro", Tipo.DECIMAL, minimo=-90, maximo=90, **circulo),
        Campo("longitud", "Longitud del centro", Tipo.DECIMAL, minimo=-180, maximo=180, **circulo),
        Campo(
            "radio_km",
            "Radio",
            Tipo.DECIMAL,
            positivo=True,
            unidad="km",
            ayuda="Quedan fuera las parcelas sin coordenadas.",
            **circulo,
        ),
    )


def tramos_del_area(area: Datos, ocurrencia: datetime) -> list[Tramo]:
    """Plots in force there and then, whose policy covers the cause."""
    municipios = {plegar(nombre) for nombre in area["municipios"].split(";")} - {""}
    tramos = (
        Tramo.objects.actuales()
        .en(ocurrencia)
        .filter(poliza__in=polizas_agricolas(), zona=area["zona"], clase=area["cultivo"])
    )

    def dentro(tramo: Tramo) -> bool:
        poliza, ejes = tramo.poliza, ("latitud", "longitud")
        if area["causa"] not in programa.riesgos_cubiertos(poliza.tarifa, poliza.datos):
            return False
        if municipios and plegar(poliza.datos["municipio"]) not in municipios:
            return False
        if not area["radio_km"]:
            return True
        return (
            all(tramo.datos[eje] for eje in ejes)
            and distancia_km(area, {eje: float(tramo.datos[eje]) for eje in ejes}) <= area["radio_km"]
        )

    return [
        tramo
        for tramo in tramos.defer("memoria").prefetch_related("poliza__version__producto").order_by("inciso")
        if dentro(tramo)
    ]


def dano_de(finca: FincaAfectada) -> Decimal | None:
    """The approved loss as a share of what the farm had at risk that month; None while it is being adjusted."""
    siniestro = finca.siniestro
    if siniestro is None or siniestro.estado in IMPROCEDENTES:
        return None
    ajuste, tramo = ajuste_aprobado(siniestro), inciso_en(finca.inciso, siniestro.ocurrencia)
    if ajuste is None or tramo is None:
        return CERO if siniestro.estado == Estado.CERRADO else None
    contrato = contrato_en(siniestro.poliza, siniestro.ocurrencia)
    _, avance_pct = programa.avance(contrato.tarifa, contrato.datos, datos_de(tramo, contrato), siniestro.dia)
    expuesto = (
        finca.hectareas * programa.condiciones(contrato.tarifa, contrato.datos)["cobertura_ha"] * avance_pct / CIEN
    )
    perdida = sum(
        Decimal(renglon["perdida"]) for renglon in ajuste.renglones if renglon["inciso"] == finca.inciso.numero
    )
    return min(perdida / expuesto * CIEN, CIEN) if expuesto else CERO


@dataclass(frozen=True)
class Muestra:
    """A refused or withdrawn claim leaves the sample; one closed without payment counts as no damage."""

    medidas: list[tuple[FincaAfectada, Decimal]]
    pendientes: list[FincaAfectada]

    @property
    def dano_pct(self) -> Decimal | None:
        return (
            round(media_ponderada([(dano, finca.hectareas) for finca, dano in self.medidas]), 4)
            if self.medidas
            else None
        )


def muestra_de(perdida: PerdidaRegional) -> Muestra:
    muestra = Muestra([], [])
    for finca in perdida.fincas.filter(en_la_muestra=True).select_related(
        "inciso", "siniestro__poliza__version__producto"
    ):
        if (dano := dano_de(finca)) is not None:
            muestra.medidas.append((finca, dano))
        elif finca.siniestro.abierto if finca.siniestro else not finca.nota:
            muestra.pendientes.append(finca)
    return muestra
