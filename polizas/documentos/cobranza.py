"""The PDFs of billing."""

from typing import Any

from django.db.models import Model

from nucleo import formato
from nucleo.formato import Unidad
from nucleo.informe import Columna, Cuadro
from nucleo.models import Usuario, suma
from nucleo.permisos import puede
from nucleo.services.archivos import acceso
from nucleo.services.documentos import TipoDeDocumento, registrar_documento
from polizas.models import Poliza
from polizas.models.cobranza import Devolucion, EstadoDeRecibo, LiquidacionDeAgente, Pago, Parte, Recibo
from polizas.permisos import VER_RECIBOS
from polizas.selectors import comision_cedida
from polizas.selectors.cartera_por_cobrar import cuadro_de_comisiones, liquidaciones_visibles
from polizas.selectors.cobranza import ve_la_cuenta
from polizas.selectors.titulares import es_de_su_tiempo

RENGLONES_IMPRESOS = 500


def cuadro_de_conceptos(recibo: Recibo) -> Cuadro:
    titulos = {"neta": "Prima neta", "recargo": "Recargo", "derecho": "Derecho", "iva": "IVA", "total": "Total"}
    return Cuadro(
        "Desglose por cobertura",
        [Columna("Cobertura"), *(Columna(titulo, Unidad.DINERO) for titulo in titulos.values())],
        [
            [uno.nombre, *("Exento" if c == "iva" and uno.iva_pct is None else getattr(uno, c) for c in titulos)]
            for uno in recibo.cargo.conceptos
        ],
        ["Total", *(getattr(recibo, campo) for campo in titulos)],
    )


def cuadro_de_aplicacion(pago: Pago) -> Cuadro:
    destinos = pago.aplicaciones.values_list("recibo__folio", "devolucion__folio").annotate(total=suma("importe"))
    filas: list[list[Any]] = [
        [f"Recibo {recibo}" if recibo else f"Devolución {otro}", total] for recibo, otro, total in destinos if total
    ]
    if not pago.revertido and (resto := pago.importe - sum(fila[1] for fila in filas)):
        filas.append(["Saldo a favor", resto])
    return Cuadro("Aplicación del pago", [Columna("Destino"), Columna("Importe", Unidad.DINERO)], sorted(filas))


def _con_valor(pares: dict[str, Any]) -> list[tuple[str, str]]:
    return [(etiqueta, str(valor)) for etiqueta, valor in pares.items() if valor]


def _pagador(poliza: Poliza, parte: str) -> str:
    return (poliza.subsidiante or "Subsidio") if parte == Parte.SUBSIDIO else poliza.contratante.nombre


def datos_de_recibo(recibo: Recibo) -> list[tuple[str, str]]:
    poliza, persona = recibo.poliza, recibo.contratante
    corregidos = recibo.usos.exclude(recibo=None).values_list("recibo__folio", flat=True) if recibo.es_nota else ()
    cedida = abs(comision_cedida.reduccion_del_recibo(recibo))
    return _con_valor(
        {
            "Contratante": persona.nombre,
            persona.nombre_de_identificacion: persona.identificacion,
            "Domicilio": persona.direccion,
            "Póliza": f"{poliza.numero}, {poliza.version.producto.nombre}",
            "Movimiento": recibo.movimiento,
            "Expedido el": formato.fecha(poliza.dia(recibo.creado)),
            "Periodo": f"Del {formato.fecha(recibo.desde)} al {formato.fecha(recibo.hasta)}",
            "Pago": not recibo.es_nota and f"{recibo.numero} de {poliza.pagos}",
            "Vence el": not recibo.es_nota and formato.fecha(recibo.vence),
            "Corrige": ", ".join(sorted(set(map(str, corregidos)))),
            "Agente": recibo.agente,
            comision_cedida.ETIQUETA: cedida and f"{formato.dinero(cedida, recibo.moneda)}, ya descontados",
        }
    )


def pagadores_de(recibo: Recibo) -> list[tuple[str, str]]:
    return [
        (_pagador(recibo.poliza, parte), formato.dinero(abs(recibo.a_cargo_de(parte)), recibo.moneda))
        for parte in Parte
    ]


def datos_de_pago(pago: Pago) -> list[tuple[str, str]]:
    return _con_valor(
        {
            "Pagó": _pagador(pago.poliza, pago.parte),
            "Póliza": pago.poliza.numero,
            "Fecha": formato.fecha(pago.fecha),
            "Forma de pago": pago.get_forma_display(),
            "Referencia": pago.referencia,
            "Entregó": pago.entregado and formato.dinero(pago.entregado, pago.moneda_entregada),
            "Tipo de cambio": pago.tipo_de_cambio and formato.numero(pago.tipo_de_cambio),
        }
    )


def _de_recibo(recibo: Recibo) -> dict[str, Any]:
    """A credit note prints its amounts as positive."""
    cargo = -recibo.cargo if recibo.es_nota else recibo.cargo
    return {
        "recibo": recibo,
        "poliza": recibo.poliza,
        "datos": datos_de_recibo(recibo),
        "pagadores": pagadores_de(recibo),
        "total": cargo.total,
        "memoria": cargo.memoria(recibo.moneda),
        "conceptos": cuadro_de_conceptos(recibo),
        "limite": recibo.poliza.momento(EstadoDeRecibo.objects.get(recibo=recibo).limite, final=True),
    }


def _de_pago(pago: Pago) -> dict[str, Any]:
    return {"pago": pago, "poliza": pago.poliza, "datos": datos_de_pago(pago), "aplicacion": cuadro_de_aplicacion(pago)}


def _de_liquidacion(liquidacion: LiquidacionDeAgente) -> dict[str, Any]:
    agente = liquidacion.agente
    datos = {
        "Agente": agente.nombre,
        agente.nombre_de_identificacion: agente.identificacion,
        "Cédula": agente.cedula,
        "Corte": formato.fecha(liquidacion.corte),
    }
    comisiones = cuadro_de_comisiones(liquidacion, RENGLONES_IMPRESOS)
    return {"liquidacion": liquidacion, "datos": _con_valor(datos), "comisiones": comisiones}


def _de_devolucion(devolucion: Devolucion) -> dict[str, Any]:
    notas = devolucion.poliza.recibos.filter(total__lt=0).order_by("pk")
    columnas = [Columna("Nota de crédito"), *(Columna(titulo, Unidad.DINERO) for titulo in ("Importe", "IVA", "Total"))]
    filas = [[nota.folio, nota.iva - nota.total, -nota.iva, -nota.total] for nota in notas]
    origenes = devolucion.aplicaciones.values_list("pago__folio", "nota__folio")
    datos = {
        "Se devuelve a": _pagador(devolucion.poliza, devolucion.parte),
        "Póliza": devolucion.poliza.numero,
        "Fecha": formato.fecha(devolucion.poliza.dia(devolucion.creado)),
        "Forma de pago": devolucion.get_forma_display(),
        "Referencia": devolucion.referencia,
        "Proviene de": ", ".join(str(pago or nota) for pago, nota in origenes),
    }
    return {
        "devolucion": devolucion,
        "poliza": devolucion.poliza,
        "datos": _con_valor(datos),
        "notas": Cuadro("Notas de crédito de la póliza", columnas, filas) if filas else None,
    }


def _puede_ver(usuario: Usuario, comprobante: Any) -> bool:
    poliza, creado = comprobante.poliza_id, getattr(comprobante, "registrado", None) or comprobante.creado
    return puede(usuario, VER_RECIBOS) and ve_la_cuenta(usuario, poliza) and es_de_su_tiempo(usuario, poliza, creado)


def _tipo(
    clave: str, nombre: str, forma: str, contexto: Any, puede_ver: Any = _puede_ver, **mas: Any
) -> TipoDeDocumento:
    plantilla = f"polizas/cobranza/pdf/{clave}.html"
    return registrar_documento(
        TipoDeDocumento(clave, nombre, forma, plantilla, contexto, lambda objeto: objeto.folio, puede_ver, **mas)
    )


def _ve_la_liquidacion(usuario: Usuario, liquidacion: Model) -> bool:
    return liquidaciones_visibles(usuario).filter(pk=liquidacion.pk).exists()


RECIBO = _tipo("recibo", "Recibo", "CB-01", _de_recibo)
PAGO = _tipo(
    "comprobante_de_pago",
    "Comprobante de pago",
    "CB-02",
    _de_pago,
    vigente=lambda pago: not pago.revertido,
)
DEVOLUCION = _tipo("devolucion", "Comprobante de devolución", "CB-03", _de_devolucion)
ESTADO_DE_AGENTE = _tipo(
    "estado_de_agente",
    "Estado de cuenta de comisiones",
    "CB-04",
    _de_liquidacion,
    _ve_la_liquidacion,
)
XML_DE_CFDI = acceso("polizas.cfdi", lambda usuario, cfdi: _puede_ver(usuario, cfdi.objeto))
