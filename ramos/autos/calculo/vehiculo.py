"""What the catalogue, the price guide and the solicitud together say a vehicle is."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple

from nucleo import formato
from nucleo.campos import Datos
from nucleo.errores import DatosInvalidos
from ramos.autos.calculo.claves import AUTO, BASE, CLASES, LIGERO, PESADO, RC
from ramos.autos.calculo.pasos import por_tarifa
from tarifas.contrato.tarifa import Tarifa
from tarifas.contrato.tarificacion import Contrato

SUMAS_DECLARADAS = ("factura", "convenido", "fija", "primer_riesgo")


class Valores(NamedTuple):
    nuevo: Decimal
    comercial: Decimal
    fuente: str


class Vehiculo(NamedTuple):
    fila: Datos  # of the catalogue
    nombre: str
    clase: str
    especial: str | None  # the special tariff that applies


def anios_cumplidos(desde: date, hasta: date) -> int:
    return hasta.year - desde.year - ((hasta.month, hasta.day) < (desde.month, desde.day))


def nombre_de(fila: Datos) -> str:
    marca, descripcion = fila["marca"], fila["descripcion"]
    return descripcion if not marca or marca in descripcion else f"{marca} {descripcion}"


@por_tarifa
def del_catalogo(tarifa: Tarifa, clave: str) -> tuple[Datos, str]:
    filas = tarifa.filas("vehiculos", clave=clave)
    if not filas:
        raise DatosInvalidos({"vehiculo": f"La clave «{clave}» no está en el catálogo de esta tarifa."})
    return filas[0], nombre_de(filas[0])


def identificar(contrato: Contrato, inciso: Datos) -> Vehiculo:
    parametros = contrato.tarifa.parametros
    fila, nombre = del_catalogo(contrato.tarifa, inciso["vehiculo"])
    clase = AUTO
    if fila["tipo"] != AUTO:
        toneladas = inciso["toneladas"] or fila["toneladas"]
        if not toneladas:
            raise DatosInvalidos({"toneladas": "Indique la capacidad de carga: el catálogo no la trae."})
        clase = LIGERO if toneladas <= parametros["limite_camion_ligero"] else PESADO
    especial = inciso["tarifa_especial"]
    if not especial and inciso["tipo_de_placas"] == "demostradoras":
        especial = "placas_demostradoras"
    if not especial and clase == AUTO and contrato.inicio.year - inciso["modelo"] >= parametros["antiguo_desde"]:
        especial = "antiguo_clasico"
    return Vehiculo(fila, nombre, clase, especial)


@por_tarifa
def de_la_guia(tarifa: Tarifa, clave: str, modelo: int) -> Valores | None:
    for fila in tarifa.filas("guia_de_precios", clave=clave, modelo=modelo):
        return Valores(fila["valor_nuevo"], fila["valor_comercial"], f"{fila['guia']}, edición {fila['edicion']}")
    return None


def valores(tarifa: Tarifa, inciso: Datos) -> Valores:
    """Values typed on the solicitud, and the guide's for those left blank."""
    guia = de_la_guia(tarifa, inciso["vehiculo"], inciso["modelo"])
    nuevo, comercial = inciso["valor_nuevo"], inciso["valor_comercial"]
    if guia and not nuevo and not comercial:
        return guia
    nuevo, comercial = nuevo or (guia and guia.nuevo), comercial or (guia and guia.comercial)
    if inciso["tipo_de_valor"] in ("factura", "convenido"):
        comercial = comercial or inciso["suma_asegurada"]
    if not comercial:
        mensaje = f"La guía de precios no trae el modelo {inciso['modelo']}: capture sus valores."
        raise DatosInvalidos({"valor_comercial": mensaje})
    return Valores(nuevo or Decimal(0), comercial, inciso["fuente_del_valor"] or "Valor capturado en la solicitud")


def suma_asegurada(contrato: Contrato, inciso: Datos, valor: Valores) -> Decimal:
    tipo = inciso["tipo_de_valor"]
    if tipo == "nuevo":
        if inciso["modelo"] < contrato.inicio.year or not valor.nuevo:
            raise DatosInvalidos({"tipo_de_valor": "Solo un último modelo, con su precio, va a valor de nuevo."})
        return valor.nuevo
    if tipo == "factura":
        factura, meses = inciso["fecha_de_factura"], contrato.tarifa.parametros["factura_meses"]
        inicio = contrato.inicio
        if (inicio.year - factura.year) * 12 + inicio.month - factura.month - (inicio.day < factura.day) >= meses:
            raise DatosInvalidos({"fecha_de_factura": f"La factura solo da el valor durante {meses} meses."})
    return inciso["suma_asegurada"] if tipo in SUMAS_DECLARADAS else valor.comercial


@por_tarifa
def deducible(tarifa: Tarifa, clase: str, cobertura: str, elegido: str | None) -> Datos:
    """The row of a listed deductible: a percentage of the value or, for liability, days of the unit of account."""
    filas = tarifa.filas("deducibles", tipo_vehiculo=clase, cobertura=cobertura)
    for fila in filas:
        if fila["es_base"] if elegido in (BASE, None) else fila["deducible"] == Decimal(elegido or 0):
            return fila
    ofrecidos = ", ".join(formato.numero(fila["deducible"]) for fila in filas) or "ninguno"
    unidad = "días" if cobertura == RC else "%"
    mensaje = f"La tarifa no ofrece ese deducible para {CLASES[clase].lower()}. Ofrece: {ofrecidos} {unidad}."
    raise DatosInvalidos({f"deducible_{cobertura}": mensaje})
