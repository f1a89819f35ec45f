"""What an insured is owed when the product's tariff falls during the term."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from django.db.models import QuerySet

from nucleo import reloj
from nucleo.dinero import CERO, redondear
from nucleo.errores import ErrorDeNegocio
from nucleo.formato import dinero, fecha
from nucleo.memoria import Linea, Memoria
from polizas.models import Partida, Poliza, Tramo
from polizas.selectors.historia import con_amparos
from polizas.selectors.vigor import poliza_en
from polizas.services.cargos import fraccion_por_correr
from polizas.services.valuacion import validar_lo_que_aplica
from ramos.incendio.selectors.existencias import ya_posteado
from tarifas.contrato.ajuste import tarificar
from tarifas.contrato.tarificacion import Tarificacion
from tarifas.models import Version
from tarifas.selectors.versiones import tarifa_de


def versiones_posteriores(poliza: Poliza) -> QuerySet[Version]:
    """Those that have come into force since the policy's own, while it ran."""
    return Version.objects.filter(
        producto=poliza.version.producto_id,
        estado=Version.Estado.APROBADA,
        vigente_desde__gt=poliza.version.vigente_desde,
        vigente_desde__lte=min(reloj.hoy(), poliza.dia(poliza.fin_efectivo)),
    ).order_by("vigente_desde")


def _retarificar(poliza: Poliza, version: Version, tramos: list[Tramo]) -> Iterator[tuple[Tramo, Tarificacion]]:
    tarifa, ramo = tarifa_de(version), poliza.ramo
    for desde in sorted({tramo.desde for tramo in tramos}):
        contrato = poliza_en(poliza, desde).contrato
        datos = validar_lo_que_aplica(ramo.campos_poliza(tarifa), contrato.datos)
        juntos = [tramo for tramo in tramos if tramo.desde <= desde < tramo.hasta]
        incisos = [validar_lo_que_aplica(ramo.campos_inciso(tarifa, datos), tramo.datos) for tramo in juntos]
        nuevo = replace(contrato, tarifa=tarifa, datos=datos, incisos=incisos)
        pares = zip(juntos, incisos, strict=True)
        yield from ((tramo, tarificar(ramo, nuevo, inciso)) for tramo, inciso in pares if tramo.desde == desde)


def bonificacion_de(poliza: Poliza) -> tuple[dict[tuple[int, str], Decimal], Memoria]:
    """(Agreed premium − premium at the new tariff) × the time from the cut, less what was already credited."""
    tramos = con_amparos(
        Tramo.objects.filter(poliza=poliza).actuales().select_related("inciso").order_by("inciso__numero")
    )
    versiones = list(versiones_posteriores(poliza))
    finales = [*(version.vigente_desde for version in versiones[1:]), poliza.dia(poliza.fin)]
    debido: dict[tuple[int, str], Decimal] = defaultdict(Decimal)
    memoria = []
    for version, final in zip(versiones, finales, strict=False):
        try:
            precios = list(_retarificar(poliza, version, tramos))
        except ErrorDeNegocio as error:
            raise ErrorDeNegocio(f"{version} no puede tarificar esta póliza. {error}") from error
        for tramo, precio in precios:
            desde, hasta = max(version.vigente_desde, poliza.dia(tramo.desde)), min(final, poliza.dia(tramo.hasta))
            nuevas = {linea.cobertura: linea.prima for linea in precio.coberturas}
            bajas = {una.cobertura: nuevas.get(una.cobertura, una.prima) - una.prima for una in tramo.amparos}
            if desde < hasta and (baja := sum(bajas.values(), CERO)) < 0:
                parte = fraccion_por_correr(poliza, desde) - fraccion_por_correr(poliza, hasta)
                importes = {cobertura: redondear(importe * parte) for cobertura, importe in bajas.items()}
                for cobertura, importe in importes.items():
                    debido[tramo.inciso.numero, cobertura] += importe
                entradas = f"{dinero(-baja)} menos al año, del {fecha(desde)} al {fecha(hasta)}"
                memoria.append(
                    Linea(
                        str(tramo.inciso),
                        sum(importes.values(), CERO),
                        entradas=entradas,
                        factor=parte,
                        fuente=str(version),
                    )
                )
    if abonado := ya_posteado(poliza, Partida.Concepto.BONIFICACION):
        memoria.append(Linea("Ya abonado", -sum(abonado.values(), CERO)))
    return {llave: debido[llave] - abonado.get(llave, CERO) for llave in {*debido, *abonado}}, tuple(memoria)
