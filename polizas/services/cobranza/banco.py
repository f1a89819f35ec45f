"""Matching a bank statement's deposits to recibos, by reference and amount."""

import re
from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from nucleo import formato, reloj
from nucleo.campos import Campo, Datos, Tipo, validar
from nucleo.errores import Conflicto, ErrorDeNegocio
from nucleo.models import Usuario
from nucleo.permisos import exigir
from nucleo.services.autoridad import huella_de
from nucleo.services.bitacora import anotar
from nucleo.services.folios import como_folio
from nucleo.services.transacciones import bloquear, servicio
from nucleo.texto import plegar
from polizas.models import Poliza
from polizas.models.cobranza import DepositoBancario, Parte, Recibo
from polizas.permisos import COBRAR
from polizas.services.cobranza.pagos import MOTIVO, convertir_pago, registrar_pago

Estado = DepositoBancario.Estado

COLUMNAS = (
    Campo("fecha", "Fecha", Tipo.FECHA, alias=("fecha de operación", "fecha operación", "fecha de movimiento", "día")),
    Campo("referencia", "Referencia", requerido=False, alias=("ref", "referencia alfanumérica", "recibo")),
    Campo("concepto", "Concepto", Tipo.TEXTO_LARGO, requerido=False, alias=("descripción", "detalle")),
    Campo(
        "importe",
        "Abono",
        Tipo.DINERO,
        requerido=False,
        minimo=None,
        alias=("abonos", "depósito", "depósitos", "monto", "valor", "crédito"),
        ayuda="Los renglones sin abono, o con un importe negativo, son cargos y se pasan por alto.",
    ),
)
_FOLIO = re.compile(r"(?<![A-Z])REC(?:IBO)?[-_ ]?0*(\d{1,12})(?!\d)")


class Carga(NamedTuple):
    aplicados: int
    en_espera: int
    repetidos: int
    cargos: int

    def __str__(self) -> str:
        return (
            f"Depósitos aplicados: {self.aplicados}. Por identificar: {self.en_espera}."
            f" Ya cargados antes: {self.repetidos}. Cargos que no cuentan: {self.cargos}."
        )


def recibos_citados(referencia: str) -> list[Recibo]:
    """The recibos that a text names, or else those of the policy that it names, the most urgent first."""
    texto = referencia.upper()
    recibos = Recibo.objects.filter(total__gt=0).select_related("estado", "poliza").order_by("limite", "pk")
    folios = [como_folio("REC", int(numero)) for numero in _FOLIO.findall(texto)]
    palabras = [palabra.strip(".,;:()#") for palabra in {*texto.split(), *referencia.split()}]
    if folios:
        return list(recibos.filter(folio__in=folios))
    # An imported recibo keeps the number that another system gave it.
    return list(recibos.filter(folio__in=palabras) or recibos.filter(poliza__numero__in=palabras))


def _destino(deposito: DepositoBancario) -> tuple[Recibo, Parte]:
    """The first recibo that the deposit pays exactly, alone or with the ones after it."""
    citados = recibos_citados(deposito.referencia)
    polizas = {recibo.poliza for recibo in citados}
    if len(polizas) != 1:
        raise ErrorDeNegocio("Cita varias pólizas." if polizas else "La referencia no cita un recibo ni una póliza.")
    poliza = polizas.pop()
    abiertos = [recibo for recibo in citados if recibo.estado.saldo > 0]
    if not abiertos:
        raise ErrorDeNegocio(f"Lo que cita de la póliza {poliza.numero} ya está saldado.")
    importe = convertir_pago(poliza, deposito.importe, deposito.moneda, deposito.fecha)["importe"]
    for parte, campo in ((Parte.CONTRATANTE, "saldo_del_contratante"), (Parte.SUBSIDIO, "saldo_del_subsidio")):
        deudores, acumulado = [recibo for recibo in abiertos if getattr(recibo.estado, campo)], Decimal(0)
        for recibo in deudores:
            if (acumulado := acumulado + getattr(recibo.estado, campo)) == importe:
                return deudores[0], parte
    saldo = formato.dinero(abiertos[0].estado.saldo, poliza.moneda)
    raise ErrorDeNegocio(f"El importe no coincide con el saldo del recibo {abiertos[0].folio}, que es de {saldo}.")


@servicio
def aplicar_deposito(
    usuario: Usuario,
    deposito: DepositoBancario,
    poliza: Poliza,
    parte: str = Parte.CONTRATANTE,
    recibo: Recibo | None = None,
) -> DepositoBancario:
    _tomar(usuario, deposito)
    deposito.pago = registrar_pago(
        usuario,
        poliza,
        deposito.importe,
        fecha=deposito.fecha,
        referencia=deposito.referencia[:250],
        parte=parte,
        recibo=recibo,
        moneda=deposito.moneda,
    )
    deposito.estado, deposito.motivo = Estado.APLICADO, ""
    deposito.save()
    return deposito


@servicio
def descartar_deposito(usuario: Usuario, deposito: DepositoBancario, motivo: str) -> None:
    """For money that is not premium, or that was already recorded by hand."""
    _tomar(usuario, deposito)
    deposito.estado, deposito.motivo = Estado.DESCARTADO, validar((MOTIVO,), {"motivo": motivo})["motivo"]
    deposito.save()
    anotar(usuario, deposito, "Descartó el depósito", deposito.motivo)


def _tomar(usuario: Usuario, deposito: DepositoBancario) -> None:
    exigir(usuario, COBRAR)
    if bloquear(deposito).estado != Estado.EN_ESPERA:
        raise Conflicto("Ese depósito ya se resolvió.")


@servicio
def cargar_estado_de_cuenta(usuario: Usuario, filas: Sequence[Datos], moneda: str) -> Carga:
    """Two equal lines in one statement are two deposits; the same lines in another statement are the same two."""
    exigir(usuario, COBRAR)
    abonos = [fila for fila in filas if (fila["importe"] or 0) > 0]
    if not abonos:
        raise ErrorDeNegocio("El archivo no tiene ningún abono. Revise que tenga la columna «Abono».")
    if futura := next((fila["fecha"] for fila in abonos if fila["fecha"] > reloj.hoy()), None):
        raise ErrorDeNegocio(f"El archivo tiene un abono con fecha futura: {formato.fecha(futura)}.")
    _bloquear_citadas(abonos)
    vistas: Counter[str] = Counter()
    nuevos = []
    for fila in sorted(abonos, key=lambda fila: fila["fecha"]):
        referencia = _texto(fila)
        llave = f"{moneda} {fila['fecha']} {fila['importe']:.2f} {plegar(referencia)}"
        vistas[llave] += 1
        datos = {"creado_por": usuario, "fecha": fila["fecha"], "importe": fila["importe"], "referencia": referencia}
        deposito, nuevo = DepositoBancario.objects.get_or_create(
            huella=huella_de([llave, vistas[llave]]), defaults=datos | {"moneda": moneda}
        )
        if nuevo:
            _conciliar(usuario, deposito)
            nuevos.append(deposito)
    aplicados = sum(deposito.estado == Estado.APLICADO for deposito in nuevos)
    return Carga(aplicados, len(nuevos) - aplicados, len(abonos) - len(nuevos), len(filas) - len(abonos))


def _texto(fila: Datos) -> str:
    return f"{fila['referencia']} {fila['concepto']}".strip()


def _bloquear_citadas(abonos: Sequence[Datos]) -> None:
    """All before the first folio is taken; otherwise this could deadlock with a cashier at one of them."""
    for llave in sorted({recibo.poliza_id for fila in abonos for recibo in recibos_citados(_texto(fila))}):
        bloquear(Poliza(pk=llave))


def _conciliar(usuario: Usuario, deposito: DepositoBancario) -> None:
    try:
        recibo, parte = _destino(deposito)
        aplicar_deposito(usuario, deposito, recibo.poliza, parte, recibo)
    except ErrorDeNegocio as motivo:
        deposito.motivo = str(motivo)[:250]
        deposito.save()
