"""Policies rated on what the insured reports: units held, drivers, receipts or kilometres."""

from collections.abc import Sequence
from decimal import Decimal

from nucleo import formato
from nucleo.campos import Datos
from nucleo.dinero import CERO, redondear
from nucleo.errores import DatosInvalidos
from nucleo.memoria import Linea
from ramos.autos.calculo import claves as c
from ramos.autos.calculo import prima, revision
from ramos.autos.calculo.coberturas import Base
from ramos.autos.calculo.vehiculo import deducible
from tarifas.contrato.tarificacion import Contrato, Tarificacion

VEHICULOS_PARA_PROMEDIO = 5
MESES_DEL_ANIO = 12


def cantidad_de(base: str, inciso: Datos) -> Decimal:
    if base == c.PROMEDIO and inciso["vehiculos"] < VEHICULOS_PARA_PROMEDIO:
        raise DatosInvalidos({"vehiculos": "El promedio de conductores requiere cinco vehículos o más."})
    if base != c.NOMBRADOS:
        return inciso["cantidad"]
    if len(inciso["conductores"]) >= inciso["vehiculos"]:
        raise DatosInvalidos({"vehiculos": "Solo se nombra a los conductores si hay más vehículos que conductores."})
    return Decimal(len(inciso["conductores"]))


def cantidad_anual(base: str, mensuales: Sequence[Decimal]) -> Decimal:
    """Units held and drivers are averaged; receipts and kilometres are brought to a year."""
    media = sum(mensuales, CERO) / len(mensuales)
    return redondear(media if base in (c.INVENTARIO, c.PROMEDIO) else media * MESES_DEL_ANIO)


def tarificar(contrato: Contrato, inciso: Datos) -> Tarificacion:
    tarifa, base = contrato.tarifa, contrato.datos["base"]
    fila, cantidad = tarifa.fila("declaraciones", base=base), cantidad_de(base, inciso)
    sumas = {
        c.DM: inciso["valor_maximo"],
        c.RT: inciso["valor_maximo"],
        c.RC: fila["rc_limite"],
        c.GMO: fila["gmo_limite"],
    }
    bases = []
    for cobertura in prima.paquete(tarifa, inciso["paquete"]):
        cuota = fila.get(f"prima_{cobertura}")
        if cuota is None:
            mensaje = f"Esta base no ofrece {c.BASICAS[cobertura].lower()}: elija otro paquete."
            raise DatosInvalidos({"paquete": mensaje})
        importe, condiciones = cuota * cantidad / fila["por_cada"], "Sin deducible"
        entradas = f"{formato.dinero(cuota)} × {formato.numero(cantidad, 2)} ÷ {formato.numero(fila['por_cada'])}"
        linea = Linea("Prima base", redondear(importe), entradas=entradas, fuente=f"A declaración: {c.BASES[base]}")
        if cobertura in c.CASCO:
            pct = deducible(tarifa, inciso["clase"], cobertura, c.BASE)["deducible"]
            condiciones = f"Límite por unidad. Deducible {formato.numero(pct)} %"
        una = Base(cobertura, sumas[cobertura], importe, (linea,), condiciones)
        bases.append(prima.como_obligatoria(tarifa, una) if cobertura == c.RC and inciso["rc_obligatoria"] else una)
    memoria: list[Linea] = []
    primas = prima.cerrar(contrato, inciso, bases, memoria)
    return Tarificacion(
        coberturas=primas,
        memoria=tuple(memoria),
        descripcion=inciso["descripcion"],
        suma_asegurada=cantidad if base == c.INVENTARIO else inciso["valor_maximo"] * inciso["vehiculos"],
        zona=inciso["estado"],
        clase=c.CLASES[inciso["clase"]],
        descuento_pct=prima.descuento_discrecional_pct(contrato.datos),
        referencias=revision.referencias_de_poliza(contrato.datos),
    )
