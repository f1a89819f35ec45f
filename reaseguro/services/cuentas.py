"""Reinsurers and their statements, and settlements with them and with coinsurers."""

from datetime import date
from decimal import Decimal
from typing import Any

from nucleo import reloj
from nucleo.errores import DatosInvalidos
from nucleo.models import Usuario
from nucleo.permisos import exigir, puede
from nucleo.services.bitacora import anotar
from nucleo.services.documentos import TipoDeDocumento, pedir_documento, registrar_documento
from nucleo.services.folios import tomar_folio
from nucleo.services.meses import mes_contable
from nucleo.services.transacciones import servicio
from nucleo.texto import plegar
from reaseguro.models import EstadoDeCuenta, Reasegurador, Remesa
from reaseguro.permisos import OPERAR, VER
from reaseguro.selectors.coaseguro import coaseguradoras
from reaseguro.selectors.cuentas import estado_de_cuenta, renglones_de, saldo


def _contexto(estado: EstadoDeCuenta) -> dict[str, Any]:
    return {
        "estado": estado,
        "informe": estado_de_cuenta(estado.reasegurador, estado.moneda, estado.desde, estado.hasta),
    }


ESTADO_DE_CUENTA = registrar_documento(
    TipoDeDocumento(
        "estado_de_reaseguro",
        "Estado de cuenta de reaseguro",
        "RE-01",
        "reaseguro/pdf/estado_de_cuenta.html",
        _contexto,
        folio=lambda estado: estado.folio,
        puede_ver=lambda usuario, _: puede(usuario, VER),
    )
)


@servicio
def guardar_reasegurador(
    usuario: Usuario, reasegurador: Reasegurador | None, nombre: str, **datos: str
) -> Reasegurador:
    exigir(usuario, OPERAR)
    reasegurador = reasegurador or Reasegurador(creado_por=usuario)
    if Reasegurador.objects.filter(nombre__iexact=nombre).exclude(pk=reasegurador.pk or 0).exists():
        raise DatosInvalidos({"nombre": "Ya hay un reasegurador con ese nombre."})
    for campo, valor in {"nombre": nombre, **datos}.items():
        setattr(reasegurador, campo, valor)
    reasegurador.save()
    anotar(usuario, reasegurador, "Guardó los datos del reasegurador")
    return reasegurador


@servicio
def emitir_estado(
    usuario: Usuario, reasegurador: Reasegurador, moneda: str, desde: date, hasta: date
) -> EstadoDeCuenta:
    exigir(usuario, OPERAR)
    desde, hasta = desde.replace(day=1), hasta.replace(day=1)
    if hasta < desde:
        raise DatosInvalidos({"hasta": "El último mes es anterior al primero."})
    estado = EstadoDeCuenta.objects.create(
        creado_por=usuario,
        folio=tomar_folio("ECR"),
        reasegurador=reasegurador,
        moneda=moneda,
        desde=desde,
        hasta=hasta,
        saldo=saldo(renglones_de(reasegurador, moneda), hasta),
    )
    pedir_documento(usuario, ESTADO_DE_CUENTA, estado, expediente=reasegurador)
    anotar(usuario, reasegurador, f"Emitió el estado de cuenta {estado.folio}")
    return estado


def _remesa(
    usuario: Usuario, moneda: str, importe: Decimal, fecha: date, referencia: str, **contraparte: Reasegurador | str
) -> Remesa:
    if not importe:
        raise DatosInvalidos({"importe": "El importe no puede ser cero."})
    if fecha > reloj.hoy():
        raise DatosInvalidos({"fecha": "La fecha de la liquidación no puede ser futura."})
    return Remesa.objects.create(
        creado_por=usuario,
        **contraparte,
        moneda=moneda,
        fecha=fecha,
        mes=mes_contable(fecha),
        importe=importe,
        referencia=referencia,
    )


@servicio
def liquidar(
    usuario: Usuario, reasegurador: Reasegurador, moneda: str, importe: Decimal, fecha: date, referencia: str
) -> Remesa:
    """Positive if the insurer paid. A mistake is undone by the opposite settlement."""
    exigir(usuario, OPERAR)
    remesa = _remesa(usuario, moneda, importe, fecha, referencia, reasegurador=reasegurador)
    anotar(usuario, reasegurador, "Registró una liquidación", referencia)
    return remesa


@servicio
def liquidar_coaseguro(
    usuario: Usuario, aseguradora: str, moneda: str, importe: Decimal, fecha: date, referencia: str
) -> Remesa:
    """The same, with an insurer that follows us on some policy."""
    exigir(usuario, OPERAR)
    nombre = coaseguradoras().get(plegar(aseguradora))
    if nombre is None:
        raise DatosInvalidos({"aseguradora": "Esa aseguradora no participa en ninguna póliza que lideremos."})
    remesa = _remesa(usuario, moneda, importe, fecha, referencia, coaseguradora=nombre)
    anotar(usuario, remesa, "Registró una liquidación de coaseguro", referencia)
    return remesa
