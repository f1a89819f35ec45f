"""The recibos of imported policies: those that the other system issued or, failing them, the payment plan's."""

import re
from collections.abc import Sequence
from dataclasses import asdict
from datetime import date
from decimal import Decimal
from typing import Any

from django.urls import reverse

from nucleo import formato
from nucleo.campos import Campo, Datos, Tipo, a_json
from nucleo.dinero import CERO
from nucleo.errores import DatosInvalidos, ErrorDeFila, ErrorDeNegocio, FilasInvalidas
from nucleo.formato import Unidad
from nucleo.importaciones import Carga, Importado
from nucleo.informe import Columna, Cuadro
from nucleo.models import Trabajo, Usuario
from nucleo.permisos import exigir
from nucleo.services.bitacora import anotar
from nucleo.services.meses import mes_contable
from nucleo.services.trabajos import avanzar, encolar, tarea
from nucleo.services.transacciones import bloquear, servicio
from polizas.calculo.cobranza.cargo import subsidios
from polizas.calculo.cobranza.mudanza import Importes, desglosar
from polizas.calculo.cobranza.vencimientos import instante_de_cesacion
from polizas.efecto import Efecto
from polizas.models import Movimiento, Poliza, Recibo
from polizas.permisos import IMPORTAR_COBRANZA
from polizas.selectors.impago import limite_de_pago
from polizas.selectors.mudanza import emisiones_sin_recibos, poliza_importada
from polizas.services.cobranza.libro import Libro
from polizas.services.cobranza.recibos import Facturacion
from polizas.services.mudanza.lotes import Grupo, agrupar, conteo, errores_de, trasladar

POLIZA = Campo("poliza", "Póliza", alias=("número de póliza", "constancia"))
_IMPORTE: dict[str, Any] = {"tipo": Tipo.DINERO, "minimo": None}
COLUMNAS = (
    POLIZA,
    Campo("recibo", "Recibo", alias=("folio", "número de recibo"), ayuda="El número que tenía, como R-88123 o 2/4."),
    Campo("vence", "Vence", Tipo.FECHA, alias=("vencimiento", "fecha de vencimiento")),
    Campo("neta", "Prima neta", **_IMPORTE, ayuda="Los importes de una nota de crédito van en negativo."),
    Campo("recargo", "Recargo", **_IMPORTE, defecto=CERO, alias=("recargos", "recargo por pago fraccionado")),
    Campo("derecho", "Derecho de póliza", **_IMPORTE, defecto=CERO, alias=("derechos", "gastos de expedición")),
    Campo("iva", "IVA", **_IMPORTE, defecto=CERO),
    Campo("total", "Total", **_IMPORTE, alias=("prima total",), ayuda="Debe ser la suma de los importes anteriores."),
    Campo("subsidio", "Subsidio", **_IMPORTE, requerido=False, ayuda="En blanco, el porcentaje de la póliza."),
    Campo(
        "ultimo_dia",
        "Último día para pagar",
        Tipo.FECHA,
        requerido=False,
        alias=("fecha límite", "fecha límite de pago"),
        ayuda="En blanco, el del periodo de gracia del producto.",
    ),
)
_SUMADOS = ("neta", "recargo", "derecho", "iva", "total", "subsidio")
_REMEDIO = "Quite del archivo los recibos de esta póliza: un recibo cargado ya no cambia."
_NO_ES_UNICO = re.compile(r"\d{1,3}(?:(?:/| de )\d{1,3})?|(?:REC|NC)-\d{6,}", re.IGNORECASE).fullmatch


def folio_de(poliza: Poliza, numero: str) -> str:
    """A recibo keeps its number. One that only counts instalments, or could be a new folio, goes after the policy's."""
    return f"{poliza.numero}-{'R' * numero[0].isdigit()}{numero}" if _NO_ES_UNICO(numero) else numero


def _revisar(fila: Datos, folio: str, usados: set[str]) -> None:
    importes, total = [fila[clave] for clave in Importes._fields], fila["total"]
    if sum(importes) != total:
        raise DatosInvalidos({"total": f"Prima neta, recargo, derecho e IVA suman {formato.dinero(sum(importes))}."})
    if not total or any(importe * total < 0 for importe in importes):
        raise DatosInvalidos({"total": "No puede ser cero, y todos los importes de un recibo llevan el mismo signo."})
    if fila["subsidio"] and not 0 < fila["subsidio"] / total <= 1:
        raise DatosInvalidos({"subsidio": "Lleva el signo del total y no puede ser mayor."})
    if fila["ultimo_dia"] and fila["ultimo_dia"] < fila["vence"]:
        raise DatosInvalidos({"ultimo_dia": "No puede ser anterior al vencimiento."})
    if len(folio) > 40:
        raise DatosInvalidos({"recibo": f"«{folio}» pasa de 40 caracteres."})
    if folio in usados:
        raise DatosInvalidos({"recibo": f"Ya hay un recibo «{folio}». Cada uno necesita su propio número."})


def _revisar_filas(poliza: Poliza, grupo: Grupo) -> None:
    folios = [folio_de(poliza, fila["recibo"]) for fila in grupo.filas]
    usados = set(Recibo.objects.filter(folio__in=folios).values_list("folio", flat=True))
    errores: list[ErrorDeFila] = []
    for (numero, fila), folio in zip(grupo.renglones(), folios, strict=True):
        try:
            _revisar(fila, folio, usados)
        except DatosInvalidos as error:
            errores += errores_de(error, numero, COLUMNAS)
        usados.add(folio)
    if errores:
        raise FilasInvalidas(errores)


def _efecto(usuario: Usuario, poliza: Poliza, emision: Movimiento) -> Efecto:
    return Efecto(usuario, poliza, emision, partidas=list(emision.partidas.all()))


def _periodos(poliza: Poliza, filas: Sequence[Datos]) -> list[tuple[int, date, date]]:
    """A recibo runs until the next falls due. A credit note is no instalment, and has the number 0."""
    inicio, fin = poliza.dia(poliza.inicio), poliza.dia(poliza.fin)
    notas = sum(fila["total"] < 0 for fila in filas)
    cortes = [inicio, *(min(max(fila["vence"], inicio), fin) for fila in filas[notas + 1 :]), fin]
    return [(0, inicio, fin)] * notas + [(n, cortes[n - 1], cortes[n]) for n in range(1, len(cortes))]


def _importar(usuario: Usuario, grupo: Grupo) -> list[Recibo]:
    poliza = bloquear(poliza_importada(grupo.llave))
    emision = emisiones_sin_recibos().filter(poliza=poliza).first()
    if emision is None:
        raise DatosInvalidos({"poliza": f"La póliza {poliza.numero} ya tiene recibos calculados, o no tiene prima."})
    _revisar_filas(poliza, grupo)
    filas = sorted(grupo.filas, key=lambda fila: (fila["total"] > 0, fila["vence"]))
    if (neta := sum(fila["neta"] for fila in filas)) != emision.prima:
        suman, prima = (formato.dinero(importe, poliza.moneda) for importe in (neta, emision.prima))
        mensaje = f"Los recibos de esta póliza suman {suman} y su prima neta es {prima}. Incluya pagados y por vencer."
        raise DatosInvalidos({"neta": mensaje})
    importes = [Importes(*(fila[clave] for clave in Importes._fields)) for fila in filas]
    cargos = desglosar(importes, _efecto(usuario, poliza, emision).primas, poliza.tarifa.coberturas)
    mes, recibos = mes_contable(emision.mes), []
    for fila, cargo, subsidio, (numero, desde, hasta) in zip(
        filas, cargos, subsidios(cargos, poliza.subsidio_pct), _periodos(poliza, filas), strict=True
    ):
        if fila["ultimo_dia"]:
            limite = instante_de_cesacion(fila["ultimo_dia"], poliza.pais, poliza.zona)
        else:
            limite = limite_de_pago(poliza, fila["vence"], primero=numero == 1)
        recibos.append(
            Recibo(
                creado_por=usuario,
                folio=folio_de(poliza, fila["recibo"]),
                poliza=poliza,
                movimiento=emision,
                contratante_id=poliza.contratante_id,
                agente_id=poliza.agente_id,
                comision_pct=poliza.comision_pct,
                moneda=poliza.moneda,
                mes=mes,
                numero=numero,
                desde=desde,
                hasta=hasta,
                limite=limite,
                subsidio=subsidio if fila["subsidio"] is None else fila["subsidio"],
                conceptos=a_json([asdict(concepto) for concepto in cargo.conceptos]),
                **{clave: fila[clave] for clave in ("vence", "total", *Importes._fields)},
            )
        )
    Recibo.objects.bulk_create(recibos)
    Libro(poliza).asentar()
    anotar(usuario, poliza, "Importó sus recibos", ", ".join(recibo.folio for recibo in recibos))
    return recibos


@servicio
def importar_recibos(carga: Carga) -> Importado:
    exigir(carga.usuario, IMPORTAR_COBRANZA)
    totales: dict[str, list[Any]] = {}

    def importar(grupo: Grupo) -> None:
        for recibo in _importar(carga.usuario, grupo):
            suyos = [1, *(getattr(recibo, clave) for clave in _SUMADOS)]
            antes = totales.get(recibo.moneda, [0, *[Decimal(0)] * len(_SUMADOS)])
            totales[recibo.moneda] = [a + b for a, b in zip(antes, suyos, strict=True)]

    repetidas = trasladar(carga, "recibos", COLUMNAS, agrupar(carga, lambda fila: fila["poliza"]), importar, _REMEDIO)
    etiquetas = {campo.clave: campo.etiqueta for campo in COLUMNAS}
    control = Cuadro(
        "Recibos nuevos",
        [
            Columna("Moneda"),
            Columna("Recibos", Unidad.ENTERO),
            *(Columna(etiquetas[c], Unidad.DINERO) for c in _SUMADOS),
        ],
        [[moneda, *cifras] for moneda, cifras in sorted(totales.items())],
    )
    nuevos = sum(cifras[0] for cifras in totales.values())
    cifras = [
        conteo("Recibos nuevos", nuevos),
        conteo("Pólizas que ya tenían los suyos", repetidas),
        conteo("Pólizas que siguen sin recibos", emisiones_sin_recibos().count()),
    ]
    return Importado(f"Recibos importados: {nuevos:,}.", reverse("polizas:mudanza"), cifras, [control])


@servicio
def pedir_recibos_del_plan(usuario: Usuario) -> Trabajo:
    """For the imported policies that are still without recibos."""
    exigir(usuario, IMPORTAR_COBRANZA)
    if (ultima := emisiones_sin_recibos().order_by("pk").last()) is None:
        raise ErrorDeNegocio("Todas las pólizas importadas ya tienen sus recibos.")
    descripcion = "Calcular los recibos de las pólizas importadas"
    return encolar(_calcular_recibos, usuario, descripcion, {"hasta": ultima.pk}, url=reverse("polizas:mudanza"))


@servicio
def _facturar(usuario: Usuario, emision: Movimiento) -> None:
    poliza = bloquear(emision.poliza)
    if not emision.recibos.exists():
        emision.mes = mes_contable(emision.mes)  # only in memory: its month may have been closed since
        Facturacion().aplicar(_efecto(usuario, poliza, emision))
        anotar(usuario, poliza, "Calculó sus recibos con el plan de pago")


@tarea("polizas.calcular_recibos_importados")
def _calcular_recibos(trabajo: Trabajo, hasta: int) -> None:
    emisiones = list(emisiones_sin_recibos().filter(pk__lte=hasta).order_by("pk"))
    for hechas, emision in enumerate(emisiones, 1):
        _facturar(trabajo.usuario, emision)
        avanzar(trabajo, hechas, len(emisiones))
