"""What an underwriter checks on a vehicle besides its price."""

import re
from collections.abc import Sequence
from decimal import Decimal
from operator import mul

from nucleo import formato
from nucleo.campos import Datos
from nucleo.errores import DatosInvalidos
from ramos.autos.calculo import claves as c
from ramos.autos.calculo.vehiculo import Valores, Vehiculo, de_la_guia
from tarifas.contrato.tarifa import Tarifa
from tarifas.contrato.tarificacion import Contrato

_NIV = re.compile(r"[A-HJ-NPR-Z0-9]{17}")
_SEPARADORES = str.maketrans("", "", " -.")
_VALORES = str.maketrans("ABCDEFGHJKLMNPRSTUVWXYZ", "12345678123457923456789")
_PESOS = (8, 7, 6, 5, 4, 3, 2, 10, 0, 9, 8, 7, 6, 5, 4, 3, 2)
DESVIO_ADMITIDO = Decimal("0.2")


def normalizar(identificador: str) -> str:
    return identificador.translate(_SEPARADORES).upper()


def digito_verificador(serie: str) -> str:
    """The ninth character of a 17-character serial number."""
    suma = sum(map(mul, map(int, serie.translate(_VALORES)), _PESOS))
    return "0123456789X"[suma % 11]


def aviso_de_serie(serie: str) -> str:
    """Only ever a warning: not every maker follows the standard."""
    if not _NIV.fullmatch(serie):
        return "Revise el número de serie: lo usual son 17 caracteres, sin I, O ni Q."
    if serie[8] != digito_verificador(serie):
        return "Revise el número de serie: su dígito verificador no coincide."
    return ""


def comprobar(contrato: Contrato, vehiculo: Vehiculo, inciso: Datos, coberturas: Sequence[str]) -> None:
    errores, uso = {}, inciso["uso"]
    if inciso["modelo"] > contrato.inicio.year + 2:
        errores["modelo"] = f"Todavía no existe el modelo {inciso['modelo']}."
    if vehiculo.clase == c.AUTO and uso == c.CARGA:
        errores["uso"] = "Un auto que transporta mercancía se tarifica como camión: elija una clave de carga."
    elif vehiculo.clase == c.PESADO and uso != c.CARGA:
        errores["uso"] = "Un camión pesado solo se tarifica con uso de carga."
    elif vehiculo.clase == c.LIGERO and uso not in (c.CARGA, c.PARTICULAR):
        errores["uso"] = "Un camión ligero solo se tarifica con uso particular o de carga."
    if vehiculo.especial == "placas_demostradoras" and inciso["modelo"] < contrato.inicio.year:
        errores["modelo"] = "Las placas demostradoras son solo para vehículos nuevos."
    if inciso["equipo"] and c.DM not in coberturas and c.RT not in coberturas:
        errores["equipo"] = "El equipo y las adaptaciones requieren daños materiales o robo total."
    for indice, articulo in enumerate(inciso["equipo"]):
        if articulo["importado"] and not articulo["pedimento"]:
            errores[f"equipo.{indice}.pedimento"] = "Un artículo importado requiere su pedimento."
    if inciso["adicionales"]:
        errores |= _de_adicionales(contrato, inciso, coberturas)
    if errores:
        raise DatosInvalidos(errores)


def _de_adicionales(contrato: Contrato, inciso: Datos, coberturas: Sequence[str]) -> dict[str, str]:
    elegidas, mensaje = inciso["adicionales"], ""
    if c.SUSTITUTO in elegidas and inciso["uso"] != c.PARTICULAR:
        mensaje = "El auto sustituto es solo para autos de uso particular."
    elif {c.SUSTITUTO, c.RENTA_POR_ROBO} & set(elegidas) and c.RT not in coberturas:
        mensaje = "El auto sustituto y la renta diaria requieren la cobertura de robo total."
    elif c.EXENCION in elegidas and not set(c.CASCO) & set(coberturas):
        mensaje = "La exención de deducible requiere daños materiales o robo total."
    elif c.EXTENSION_RC in elegidas and (c.RC not in coberturas or inciso["uso"] != c.PARTICULAR):
        mensaje = "La extensión de responsabilidad civil requiere esa cobertura y uso particular."
    elif c.EXTENSION_RC in elegidas and contrato.datos["modalidad"] == c.FLOTILLA and not inciso["conductor"]:
        mensaje = "En una flotilla, la extensión de responsabilidad civil requiere el nombre del conductor."
    return {"adicionales": mensaje} if mensaje else {}


def referencias(contrato: Contrato, vehiculo: Vehiculo, inciso: Datos) -> list[str]:
    """Reasons for a second person to approve."""
    motivos = []
    if inciso["tipo_de_placas"] == "federales":
        motivos.append("Tiene placas de servicio público federal, que las condiciones excluyen.")
    if vehiculo.especial == c.TRASLADO:
        motivos.append("El traslado por carretera lleva una cuota manual.")
    if inciso["tipo_de_valor"] in ("convenido", "factura"):
        guia = de_la_guia(contrato.tarifa, inciso["vehiculo"], inciso["modelo"])
        if guia and inciso["suma_asegurada"] > guia.comercial * (1 + DESVIO_ADMITIDO):
            motivos.append(f"El valor pactado supera en más de 20 % al de la guía ({formato.dinero(guia.comercial)}).")
    return motivos


def aviso_de_valores(tarifa: Tarifa, inciso: Datos, valor: Valores) -> str:
    guia = de_la_guia(tarifa, inciso["vehiculo"], inciso["modelo"])
    if guia and guia is not valor and abs(valor.comercial / guia.comercial - 1) > DESVIO_ADMITIDO:
        return f"El valor capturado se aparta más de 20 % del de la guía ({formato.dinero(guia.comercial)})."
    return ""


def referencias_de_poliza(poliza: Datos) -> list[str]:
    motivos = []
    if poliza["rechazo_previo"]:
        motivos.append("Otra aseguradora rechazó o canceló un seguro del solicitante.")
    if poliza["ajuste_manual_pct"]:
        motivos.append(f"Ajuste de suscripción de {formato.porcentaje(poliza['ajuste_manual_pct'])}.")
    if poliza["varios_duenos"]:
        motivos.append("Las unidades de la flotilla no son de un mismo dueño.")
    return motivos
