"""The samples that a product can start from, in either country."""

from dataclasses import replace
from decimal import Decimal

from tarifas.contrato.comunes import CLAVES_DE_LEYENDA, CLAVES_DEL_PAIS, UNIDADES_DE_CUENTA
from tarifas.contrato.ramo import Ramo
from tarifas.contrato.tarifa import Muestra, Procedencia

# Name, currency, general IVA and daily unit of account.
_PAISES = {"MX": ("México", "MXN", Decimal(16), "uma"), "CO": ("Colombia", "COP", Decimal(19), "smdlv")}


def _adaptar(ramo: Ramo, muestra: Muestra, pais: str) -> Muestra:
    nombre, moneda, iva_pct, unidad = _PAISES[pais]
    ajenas = CLAVES_DEL_PAIS | CLAVES_DE_LEYENDA
    parametros = {clave: valor for clave, valor in muestra.parametros.items() if clave not in ajenas}
    parametros |= {campo.clave: unidad for campo in ramo.parametros if campo.opciones == UNIDADES_DE_CUENTA}
    return replace(
        muestra,
        clave=f"{muestra.clave}-{pais.lower()}",
        pais=pais,
        moneda=moneda,
        procedencia=Procedencia.INVENTADA,
        fuente=f"Muestra de {_PAISES[muestra.pais][0]} con los plazos, la moneda y el IVA general de {nombre}. Sus "
        f"importes, zonas y cláusulas no se convirtieron: sustitúyalos por los suyos. {muestra.fuente}",
        coberturas=[replace(cobertura, iva_pct=iva_pct) for cobertura in muestra.coberturas],
        parametros=parametros,
    )


def muestras_del_ramo(ramo: Ramo) -> list[Muestra]:
    """The ramo's own, and copies of them under the terms of a country for which it has none."""
    propias = ramo.muestras()
    faltan = sorted(_PAISES.keys() - {una.pais for una in propias})
    return [*propias, *(_adaptar(ramo, una, pais) for pais in faltan for una in propias)]


def buscar_muestra(ramo: Ramo, muestra: Muestra | str | None = None) -> Muestra:
    if isinstance(muestra, Muestra):
        return muestra
    return ramo.muestras()[0] if muestra is None else {una.clave: una for una in muestras_del_ramo(ramo)}[muestra]
