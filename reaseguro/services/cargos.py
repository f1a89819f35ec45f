"""Money of a contract as a whole: deposits, year-end adjustments and reinstatements."""

from datetime import date
from decimal import Decimal

from nucleo.dinero import redondear, repartir
from nucleo.models import Usuario, suma
from reaseguro.models import CargoDeContrato, Contrato
from reaseguro.selectors.programa import prima_sujeta, prima_sujeta_por_ramo
from tarifas.models import Version
from tarifas.selectors.versiones import tarifa_de


def _pesos_por_ramo(contrato: Contrato) -> dict[str, Decimal]:
    """By the premium that the contract protects; before there is any, the first cover on sale within its scope."""
    pacto = contrato.pacto
    if pacto.proporcional:
        primas = dict(contrato.primas.values_list("ramo_contable").annotate(total=suma("importe")))
    else:
        primas = prima_sujeta_por_ramo(pacto, contrato.moneda)
    if pesos := {ramo: prima for ramo, prima in sorted(primas.items()) if prima > 0}:
        return pesos
    alcance = pacto.alcance
    versiones = Version.objects.filter(producto__moneda=contrato.moneda, estado=Version.Estado.APROBADA)
    for version in versiones.select_related("producto").order_by("pk"):
        for cobertura in tarifa_de(version).coberturas.values():
            if alcance.incluye(version.producto.ramo, cobertura.clave, min(alcance.zonas, default="")):
                return {cobertura.ramo_contable: Decimal(1)}
    return {"": Decimal(1)}


def igualar_cargo(usuario: Usuario, contrato: Contrato, concepto: str, objetivo: Decimal, mes: date) -> None:
    """Post whatever brings the contract's total for this concept to ``objetivo``, never before its first month."""
    mes = max(mes, contrato.desde.replace(day=1))
    hechos = dict(contrato.cargos.filter(concepto=concepto).values_list("ramo_contable").annotate(t=suma("importe")))
    diferencia = objetivo - sum(hechos.values())
    if not diferencia:
        return
    if objetivo:
        pesos = _pesos_por_ramo(contrato)
        partes = dict(zip(pesos, repartir(diferencia, list(pesos.values())), strict=True))
    else:
        partes = {ramo: -importe for ramo, importe in hechos.items()}
    comunes = {"creado_por": usuario, "contrato": contrato, "concepto": concepto, "moneda": contrato.moneda, "mes": mes}
    CargoDeContrato.objects.bulk_create(
        CargoDeContrato(**comunes, ramo_contable=ramo, importe=importe) for ramo, importe in partes.items() if importe
    )


def depositos_de(contrato: Contrato) -> list[Decimal]:
    return [redondear(precio.deposito * contrato.pacto.colocado) for precio in contrato.pacto.precios]


def primas_de_capas(contrato: Contrato) -> list[Decimal]:
    """The placed premium of each layer: the deposit until the year has been adjusted."""
    if not contrato.ajustado:
        return depositos_de(contrato)
    sujeta = prima_sujeta(contrato.pacto, contrato.moneda)
    return [redondear(precio.ajustada(sujeta) * contrato.pacto.colocado) for precio in contrato.pacto.precios]
