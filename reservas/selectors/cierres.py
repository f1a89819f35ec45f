"""Closes, and the choices in force for one."""

from collections.abc import Iterator
from datetime import date

from django.db.models import QuerySet

from nucleo import reloj
from nucleo.campos import Datos, de_json
from nucleo.fechas import mes_siguiente, sumar_meses
from nucleo.models import Empresa
from nucleo.services.meses import ultimo_mes_cerrado
from polizas.models import Movimiento
from polizas.models.cobranza import Devolucion, LiquidacionDeAgente, Pago, PrimaCobrada, ReversoDePago
from reaseguro.models import CargoDeContrato, PrimaCedida, Remesa, SiniestroCedido
from reservas.calculo.conceptos import Segmento
from reservas.calculo.criterios import esquema_de, por_defecto
from reservas.calculo.diario import CUENTAS
from reservas.models import Apunte, Criterio, CuentaContable, Valuacion
from reservas.puntos import SaldoDeReserva, reservas_de_ramo
from siniestros.models import Asiento

_LIBROS = (
    Movimiento,
    Pago,
    ReversoDePago,
    Devolucion,
    PrimaCobrada,
    LiquidacionDeAgente,
    Asiento,
    PrimaCedida,
    SiniestroCedido,
    CargoDeContrato,
    Remesa,
    Apunte,
    Criterio,
)


def mes_pasado() -> date:
    return sumar_meses(reloj.hoy().replace(day=1), -1)


def mes_por_cerrar() -> date:
    """The one after the last closed; with none closed, last month."""
    cerrado = ultimo_mes_cerrado()
    return mes_siguiente(cerrado) if cerrado else mes_pasado()


def cierres_aprobados() -> QuerySet[Valuacion]:
    return Valuacion.objects.filter(estado=Valuacion.Estado.APROBADA).order_by("mes")


def saldos_de_los_ramos(corte: date) -> Iterator[SaldoDeReserva]:
    return (saldo for reservas in reservas_de_ramo.registrados for saldo in reservas(corte))


def huella_de_los_libros(corte: date) -> list[object]:
    """The ledgers only grow, so the same counts mean the same rows."""
    cuentas = [modelo._default_manager.filter(mes__lte=corte).count() for modelo in _LIBROS]
    return [*cuentas, *sorted(" ".join(map(str, saldo)) for saldo in saldos_de_los_ramos(corte) if saldo.saldo)]


def criterio_guardado(segmento: Segmento, corte: date) -> Criterio | None:
    vigentes = Criterio.objects.filter(moneda=segmento.moneda, ramo=segmento.ramo, mes__lte=corte)
    return vigentes.order_by("mes", "pk").last()


def criterio_de(segmento: Segmento, corte: date) -> Datos:
    if guardado := criterio_guardado(segmento, corte):
        return de_json(esquema_de(segmento), guardado.datos)
    return por_defecto(segmento, Empresa.actual().es_fondo)


def cuentas_contables() -> dict[str, tuple[str, str]]:
    return CUENTAS | {cuenta.clave: (cuenta.numero, cuenta.nombre) for cuenta in CuentaContable.objects.all()}
