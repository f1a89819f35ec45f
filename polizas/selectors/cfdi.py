"""The data that a provider needs to stamp a CFDI 4.0.

A movement's premium is one CFDI for its total, however many instalments it has. Unless it was paid within its month, or
the days of the next that its product allows, each payment then takes a complemento de pago.
"""

from collections import defaultdict
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet

from nucleo import reloj
from nucleo.dinero import CERO, CIEN, redondear
from nucleo.errores import ErrorDeNegocio
from nucleo.fechas import mes_siguiente
from nucleo.models import Empresa, Moneda, Pais, Persona
from nucleo.series import valor_de_serie
from polizas.calculo.cobranza.cargo import Concepto
from polizas.models import Movimiento, Poliza
from polizas.models.cobranza import Aplicacion, Cfdi, Forma, Pago, Recibo
from polizas.selectors.cobranza import cargo_de

RFC_NACIONAL, RFC_EXTRANJERO = "XAXX010101000", "XEXX010101000"
CONDONACION = "15"  # the form of payment that a credit note states
FORMAS = {
    Forma.EFECTIVO.value: "01",
    Forma.CHEQUE.value: "02",
    Forma.TRANSFERENCIA.value: "03",
    Forma.TARJETA_DE_CREDITO.value: "04",
    Forma.COMPENSACION.value: "17",
    Forma.TARJETA_DE_DEBITO.value: "28",
}


def _vigentes() -> QuerySet[Cfdi]:
    return Cfdi.objects.filter(cancelado=None)


def movimientos_por_timbrar() -> QuerySet[Movimiento]:
    """An imported policy's issue was stamped by the system that it came from."""
    return (
        Movimiento.objects.filter(
            Exists(Recibo.objects.filter(movimiento=OuterRef("pk"))),
            ~Exists(_vigentes().filter(movimiento=OuterRef("pk"))),
            poliza__version__producto__pais=Pais.MX,
        )
        .exclude(poliza__importada=True, tipo=Movimiento.Tipo.EMISION)
        .select_related("poliza__contratante", "poliza__version__producto")
        .order_by("pk")
    )


def pagos_por_timbrar() -> QuerySet[Pago]:
    diferidos = _vigentes().filter(metodo="PPD", movimiento__recibos__aplicaciones__pago=OuterRef("pk"))
    pendientes = Pago.objects.filter(Exists(diferidos), ~Exists(_vigentes().filter(pago=OuterRef("pk"))), reverso=None)
    return pendientes.select_related("poliza__contratante", "poliza__version__producto").order_by("pk")


def limite_del_complemento(pago: Pago) -> date:
    return mes_siguiente(pago.fecha).replace(day=pago.poliza.tarifa.parametros["cfdi_dia_del_complemento"])


def _encabezado(poliza: Poliza, persona: Persona, folio: str, uso: str = "") -> dict[str, Any]:
    if poliza.pais != Pais.MX:
        raise ErrorDeNegocio("El CFDI solo aplica a pólizas mexicanas.")
    empresa = Empresa.actual()
    emisor = {
        "rfc": empresa.identificacion,
        "nombre": empresa.nombre,
        "regimen_fiscal": empresa.regimen_fiscal,
        "codigo_postal": empresa.codigo_postal,
    }
    receptor = {
        "rfc": persona.identificacion,
        "nombre": persona.nombre,
        "regimen_fiscal": persona.regimen_fiscal,
        "codigo_postal": persona.codigo_postal,
        "uso_cfdi": uso or persona.uso_cfdi,
    }
    if persona.pais != Pais.MX or persona.identificacion in ("", RFC_NACIONAL, RFC_EXTRANJERO):
        extranjero = persona.pais != Pais.MX or persona.identificacion == RFC_EXTRANJERO
        receptor |= {
            "rfc": RFC_EXTRANJERO if extranjero else RFC_NACIONAL,
            "regimen_fiscal": "616",
            "codigo_postal": empresa.codigo_postal,
            "uso_cfdi": "CP01" if uso == "CP01" else "S01",
        }
    nombres = {"rfc": "RFC", "regimen_fiscal": "régimen fiscal", "codigo_postal": "código postal", "uso_cfdi": "uso"}
    faltantes = [
        f"{nombre} de {datos['nombre']}"
        for datos in (emisor, receptor)
        for clave, nombre in nombres.items()
        if datos.get(clave) == ""
    ]
    return {
        "version": "4.0",
        "folio": folio,
        "fecha": reloj.ahora().astimezone(poliza.zona).strftime("%Y-%m-%dT%H:%M:%S"),
        "exportacion": "01",
        "emisor": emisor,
        "receptor": receptor,
        "faltantes": faltantes,
    }


def _traslado(iva_pct: Decimal | None, base: Decimal, iva: Decimal) -> dict[str, Any]:
    if iva_pct is None:
        return {"impuesto": "002", "tipo_factor": "Exento", "base": base}
    return {"impuesto": "002", "tipo_factor": "Tasa", "base": base, "tasa": round(iva_pct / CIEN, 6), "importe": iva}


def _linea(concepto: Concepto, poliza: Poliza) -> dict[str, Any]:
    return {
        "clave_prod_serv": concepto.clave_sat,
        "cantidad": 1,
        "clave_unidad": "E48",
        "descripcion": f"Prima de la póliza {poliza.numero}: {concepto.nombre}",
        "valor_unitario": concepto.base,
        "importe": concepto.base,
        "objeto_imp": "02",
        "traslado": _traslado(concepto.iva_pct, concepto.base, concepto.iva),
    }


def _pagado_por_pago(movimiento: Movimiento) -> dict[Pago, Decimal]:
    aplicaciones = Aplicacion.objects.filter(recibo__movimiento=movimiento, pago__reverso=None).exclude(pago=None)
    importes: dict[Any, Decimal] = defaultdict(Decimal)
    for aplicacion in aplicaciones.select_related("pago").order_by("pago__recibido", "pago"):
        importes[aplicacion.pago] += aplicacion.importe
    return {pago: importe for pago, importe in importes.items() if importe}


def _de_movimiento(movimiento: Movimiento) -> dict[str, Any]:
    poliza, cargo, primero = movimiento.poliza, cargo_de(movimiento), movimiento.recibos.order_by("pk").first()
    if primero is None:
        raise ErrorDeNegocio("Este movimiento no cobra ni devuelve prima.")
    egreso, dia = cargo.total < 0, poliza.dia(movimiento.registrado)
    cargo = -cargo if egreso else cargo
    tarde = mes_siguiente(dia) + timedelta(days=poliza.tarifa.parametros["cfdi_dia_de_una_exhibicion"])
    pagos = {pago: importe for pago, importe in _pagado_por_pago(movimiento).items() if pago.fecha < tarde}
    if egreso:
        metodo, forma = "PUE", CONDONACION
    elif pagos and sum(pagos.values()) == cargo.total:
        metodo, forma = "PUE", FORMAS[max(pagos, key=lambda pago: pagos[pago]).forma]
    else:
        metodo, forma = "PPD", "99"
    originales = _vigentes().filter(movimiento__recibos__aplicaciones__nota__movimiento=movimiento)
    relacionados = {"01": originales, "04": movimiento.cfdis.exclude(cancelado=None)}
    return _encabezado(poliza, primero.contratante, movimiento.folio, "G02" if egreso else "") | {
        "tipo": "E" if egreso else "I",
        "moneda": poliza.moneda,
        "tipo_de_cambio": valor_de_serie("usd", dia) if poliza.moneda == Moneda.USD else None,
        "metodo_de_pago": metodo,
        "forma_de_pago": forma,
        "relacionados": [
            {"tipo_de_relacion": relacion, "uuid": str(uuid).upper()}
            for relacion, cfdis in relacionados.items()
            for uuid in sorted(set(cfdis.values_list("uuid", flat=True)))
        ],
        "conceptos": [_linea(concepto, poliza) for concepto in cargo.conceptos if concepto.base > 0],
        "traslados": [_traslado(uno.iva_pct, uno.base, uno.iva) for uno in cargo.impuestos],
        "subtotal": sum((concepto.base for concepto in cargo.conceptos if concepto.base > 0), CERO),
        "descuento": -sum((concepto.base for concepto in cargo.conceptos if concepto.base < 0), CERO),
        "iva": cargo.iva,
        "total": cargo.total,
    }


def _parcialidad(pago: Pago, cfdi: Cfdi) -> dict[str, Any] | None:
    assert cfdi.movimiento is not None
    pagos, cargo = _pagado_por_pago(cfdi.movimiento), cargo_de(cfdi.movimiento)
    if pago not in pagos:
        return None
    anteriores = list(pagos.values())[: list(pagos).index(pago)]
    saldo, parte = cargo.total - sum(anteriores), pagos[pago] / cargo.total
    return {
        "uuid": str(cfdi.uuid).upper(),
        "moneda": pago.moneda,
        "parcialidad": len(anteriores) + 1,
        "saldo_anterior": saldo,
        "pagado": pagos[pago],
        "saldo_insoluto": saldo - pagos[pago],
        "traslados": [
            _traslado(uno.iva_pct, redondear(uno.base * parte), redondear(uno.iva * parte)) for uno in cargo.impuestos
        ],
    }


def _de_pago(pago: Pago) -> dict[str, Any]:
    diferidos = _vigentes().filter(metodo="PPD", movimiento__poliza=pago.poliza).order_by("pk")
    documentos = [documento for cfdi in diferidos if (documento := _parcialidad(pago, cfdi))]
    if not documentos:
        raise ErrorDeNegocio("Este pago no abona a un CFDI de pago diferido (PPD), así que no lleva complemento.")
    return _encabezado(pago.poliza, pago.poliza.contratante, pago.folio, "CP01") | {
        "tipo": "P",
        "timbrar_antes_de": limite_del_complemento(pago),
        "pago": {
            "fecha": pago.fecha,
            "forma_de_pago": FORMAS[pago.forma],
            "moneda": pago.moneda_entregada or pago.moneda,
            "tipo_de_cambio": pago.tipo_de_cambio,
            "monto": pago.entregado or pago.importe,
            "documentos": documentos,
        },
    }


def datos_de_cfdi(objeto: Movimiento | Pago) -> dict[str, Any]:
    """``faltantes`` lists the tax data that must be entered before it can be stamped."""
    return _de_pago(objeto) if isinstance(objeto, Pago) else _de_movimiento(objeto)
