"""What a finiquito would state today, and what an order would pay. Previews and services share them."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from nucleo import formato, reloj
from nucleo.dinero import CERO, redondear
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from nucleo.formato import Unidad
from nucleo.informe import Columna, Cuadro
from nucleo.memoria import Linea, Memoria
from nucleo.models import suma
from nucleo.series import valor_de_serie
from polizas.selectors.cobranza import adeudo, reembolsable
from siniestros.calculo.finiquito import Acreencia, Calidad, Parte, compensable, con_mora, parte_ajena, repartir_pago
from siniestros.calculo.mora import Mora
from siniestros.calculo.renglones import desglose
from siniestros.models import Ajuste, Finiquito, OrdenDePago, Siniestro
from siniestros.selectors.caso import acreedores_de, verificar
from siniestros.selectors.mora import abona_primero_la_mora, mora_pendiente, ordenes_de, tercero_de, ultimo_abono
from siniestros.selectors.saldos import ordenado
from siniestros.selectors.siniestros import ajuste_aprobado
from siniestros.selectors.tasacion import renglones_de
from siniestros.selectors.terminos import vencimiento_del_pago

PRIMA_PENDIENTE = "Prima pendiente de pago"
DEVOLUCION = "Devolución de la prima no devengada"
AJENO = "A cargo de las otras coaseguradoras"


def acreencias_de(siniestro: Siniestro, ajuste: Ajuste) -> list[Acreencia]:
    acreedores = acreedores_de(siniestro, verificar(siniestro))
    afectaciones = siniestro.afectaciones.values_list("inciso__numero", "cobertura", "pk")
    llaves = {(numero, cobertura): pk for numero, cobertura, pk in afectaciones}
    acreedor = {pk: acreedores[numero][0] for (numero, _), pk in llaves.items() if numero in acreedores}
    saldos: dict[tuple[int, str], Decimal] = defaultdict(Decimal)
    for renglon in renglones_de(ajuste):
        saldos[llaves[renglon.llave], renglon.tercero] += renglon.importe
    for llave, importe in ordenado(siniestro).items():
        saldos[llave] -= importe
    return [Acreencia(pk, saldo, tercero, acreedor.get(pk, "")) for (pk, tercero), saldo in saldos.items() if saldo]


def prima_por_compensar(siniestro: Siniestro) -> Decimal:
    """All that the policy owes; for a member of a group, only the part that his or her incisos bear."""
    poliza = siniestro.poliza
    if not poliza.tarifa.parametros["compensar_prima"] or not poliza.es_lider:
        return CERO
    pendiente = adeudo(poliza)
    if not pendiente or siniestro.asegurado_id in (poliza.contratante_id, poliza.asegurado_id) or poliza.prima <= 0:
        return pendiente
    suya = poliza.partidas.filter(inciso__asegurado=siniestro.asegurado).aggregate(prima=suma("importe"))["prima"]
    anteriores = OrdenDePago.objects.filter(siniestro__poliza=poliza).exclude(estado__in=OrdenDePago.SIN_EFECTO)
    de_todos = anteriores.filter(estado=OrdenDePago.Estado.PAGADA).aggregate(prima=suma("compensado"))["prima"]
    de_el = anteriores.filter(siniestro__asegurado=siniestro.asegurado).aggregate(prima=suma("compensado"))["prima"]
    return max(CERO, min(pendiente, redondear((pendiente + de_todos) * suya / poliza.prima) - de_el))


def _devolucion(siniestro: Siniestro) -> tuple[Decimal, Decimal]:
    """The premium that a total loss returned and no payment has stated: against the debt, and in cash."""
    poliza = siniestro.poliza
    pagadas = siniestro.ordenes.filter(estado=OrdenDePago.Estado.PAGADA, finiquito__isnull=False)
    ultimo = max(pagadas.values_list("finiquito__ajuste__numero", flat=True), default=0)
    nuevas = siniestro.ajustes.filter(numero__gt=ultimo, extincion__isnull=False, extincion__reversion=None)
    sumas = nuevas.aggregate(aplicada=suma("devolucion_aplicada"), a_favor=suma("devolucion_a_favor"))
    if siniestro.asegurado_id != poliza.contratante_id:
        return CERO, CERO
    return sumas["aplicada"], min(sumas["a_favor"], reembolsable(poliza)) if sumas["a_favor"] else CERO


@dataclass(frozen=True)
class Proyecto:
    partes: Sequence[Parte]
    memoria: Memoria
    mora: Mora

    @property
    def importe(self) -> Decimal:
        return sum((parte.neto for parte in self.partes), CERO)


def _lineas(importes: Mapping[str, Decimal]) -> list[Linea]:
    return [Linea(etiqueta, importe) for etiqueta, importe in importes.items() if importe]


def _lineas_de_mora(siniestro: Siniestro, mora: Mora, dia: date) -> list[Linea]:
    vence = vencimiento_del_pago(siniestro)
    if not mora.importe or vence is None:
        return []
    periodo = f"Venció el {formato.fecha(vence)}; calculados al {formato.fecha(dia)}"
    return [
        *_lineas({"Actualización por mora": mora.actualizacion}),
        Linea("Intereses por mora", mora.intereses, entradas=periodo),
    ]


def _con_su_mora(siniestro: Siniestro, partes: Sequence[Parte], dia: date) -> tuple[list[Parte], Mora]:
    """One calculation serves all the payees, except those whose interest a payment on account has moved on."""
    grupos = defaultdict(list)
    for parte in partes:
        tercero = tercero_de(parte.calidad, parte.nombre)
        grupos[ultimo_abono(siniestro, tercero)].append((tercero, parte))
    nuevas, total = [], Mora()
    for grupo in grupos.values():
        deuda = sum((parte.exigible for _, parte in grupo), CERO)
        mora = mora_pendiente(siniestro, grupo[0][0], deuda, deuda, dia)
        nuevas += con_mora([parte for _, parte in grupo], mora.importe)
        total += mora
    return nuevas, total


def deuda_con(siniestro: Siniestro, tercero: str) -> Decimal:
    """What is approved or ordered for a creditor and not yet paid, less the premium that would be set off."""
    ajuste = ajuste_aprobado(siniestro)
    suyas = [una for una in acreencias_de(siniestro, ajuste) if una.tercero == tercero] if ajuste else []
    libre = max(CERO, sum((una.importe for una in suyas), CERO))
    sin_ordenar = libre - parte_ajena(libre, siniestro.poliza.a_nuestro_cargo_pct)
    if libre:
        sin_ordenar -= compensable(suyas, prima_por_compensar(siniestro))
    en_camino = ordenes_de(siniestro, tercero, OrdenDePago.Estado.EMITIDA)
    return sum((una.principal - una.ajeno - una.compensado for una in en_camino), max(CERO, sin_ordenar))


def mora_por_abonar(orden: OrdenDePago) -> Decimal:
    """What a new payment on account must settle today before it lowers the debt."""
    siniestro, tercero = orden.siniestro, tercero_de(orden.calidad, orden.beneficiario)
    vence = vencimiento_del_pago(siniestro)
    if not abona_primero_la_mora(orden) or vence is None or reloj.hoy() <= vence:
        return CERO
    deuda = deuda_con(siniestro, tercero)
    ordenada = ordenes_de(siniestro, tercero, OrdenDePago.Estado.EMITIDA).aggregate(mora=suma("mora"))["mora"]
    return max(CERO, mora_pendiente(siniestro, tercero, deuda, deuda, reloj.hoy()).importe - ordenada)


def proyectar_finiquito(
    siniestro: Siniestro, ajuste: Ajuste, adeudos: Mapping[str, Decimal], compensar: Decimal | None
) -> Proyecto:
    """A lender whose debt is not given is taken to be owed everything."""
    acreencias = acreencias_de(siniestro, ajuste)
    acreedores = {una.acreedor for una in acreencias if una.acreedor}
    if extranos := adeudos.keys() - acreedores:
        raise DatosInvalidos({"adeudos": f"«{min(extranos)}» no es beneficiario preferente en este siniestro."})
    maximo = compensable(acreencias, prima_por_compensar(siniestro))
    if compensar is not None and not 0 <= compensar <= maximo:
        tope = formato.dinero(maximo, siniestro.moneda)
        raise DatosInvalidos({"compensar": f"Se puede descontar de prima pendiente hasta {tope}."})
    compensado = maximo if compensar is None else compensar
    aplicada, en_efectivo = _devolucion(siniestro)
    partes = repartir_pago(
        acreencias,
        siniestro.asegurado.nombre,
        dict.fromkeys(acreedores, ajuste.importe) | dict(adeudos),
        compensado,
        en_efectivo,
        siniestro.poliza.a_nuestro_cargo_pct,
    )
    if not partes:
        raise ErrorDeNegocio("El ajuste no deja nada por pagar: cierre el siniestro.")
    hoy = reloj.hoy()
    partes, mora = _con_su_mora(siniestro, partes, hoy)
    importes = {
        "Anticipos y pagos anteriores": sum(parte.indemnizacion for parte in partes) - ajuste.importe,
        AJENO: -sum((parte.ajeno for parte in partes), CERO),
        PRIMA_PENDIENTE: -compensado - aplicada,
        DEVOLUCION: aplicada + sum(parte.devolucion for parte in partes),
    }
    memoria = (
        *desglose(renglones_de(ajuste)),
        *_lineas(importes),
        *_lineas_de_mora(siniestro, mora, hoy),
        Linea("Neto a pagar", sum((parte.neto for parte in partes), CERO), total=True),
    )
    return Proyecto(partes, memoria, mora)


def partes_de(finiquito: Finiquito) -> list[Parte]:
    return [Parte.de_json(parte) for parte in finiquito.partes]


def cuadro_de_partes(partes: Sequence[Parte]) -> Cuadro:
    return Cuadro(
        "A quién se paga",
        [Columna("Beneficiario"), Columna("En calidad de"), Columna("Recibe", Unidad.DINERO)],
        [[parte.nombre, OrdenDePago.CALIDADES[parte.calidad], parte.neto] for parte in partes],
        ["Total", "", sum(parte.neto for parte in partes)] if len(partes) > 1 else (),
    )


def _lineas_de_orden(orden: OrdenDePago, compensado: Decimal, devolucion: Decimal) -> list[Linea]:
    importes = {"IVA": orden.iva, AJENO: -orden.ajeno, PRIMA_PENDIENTE: -compensado, DEVOLUCION: devolucion}
    return [Linea(orden.get_tipo_display(), orden.principal - orden.iva, entradas=orden.concepto), *_lineas(importes)]


def memoria_de_orden(orden: OrdenDePago) -> Memoria:
    """As it was ordered."""
    return (
        *_lineas_de_orden(orden, orden.compensado, orden.devolucion),
        *_lineas({f"Mora, a la fecha {'del finiquito' if orden.finiquito_id else 'de la orden'}": orden.mora}),
        Linea("Neto a pagar", orden.importe, total=True),
    )


@dataclass(frozen=True)
class Desembolso:
    compensado: Decimal
    devolucion: Decimal
    mora: Mora
    importe: Decimal
    memoria: Memoria
    al_corriente: Decimal


def _mora_de_orden(orden: OrdenDePago, deuda: Decimal, dia: date) -> tuple[Mora, Decimal]:
    """The order's interest, and how much of the remaining debt it brings up to date."""
    siniestro, tercero = orden.siniestro, tercero_de(orden.calidad, orden.beneficiario)
    vence = vencimiento_del_pago(siniestro)
    if orden.tipo not in OrdenDePago.DE_INDEMNIZACION or vence is None or dia <= vence:
        return Mora(), CERO
    total = max(deuda, deuda_con(siniestro, tercero))
    if abona_primero_la_mora(orden):
        return mora_pendiente(siniestro, tercero, total, total, dia), total - deuda
    if orden.finiquito:
        suyas = [parte for parte in partes_de(orden.finiquito) if tercero_de(parte.calidad, parte.nombre) == tercero]
        total = sum((parte.exigible for parte in suyas), CERO)
    return mora_pendiente(siniestro, tercero, deuda, total, dia, orden.calidad == Calidad.PROVEEDOR), CERO


def desembolso_de(orden: OrdenDePago, dia: date) -> Desembolso:
    """Interest runs to the day of payment, and premium that was paid meanwhile is no longer set off."""
    siniestro, poliza = orden.siniestro, orden.siniestro.poliza
    compensado = min(orden.compensado, adeudo(poliza)) if orden.compensado else CERO
    devolucion = min(orden.devolucion, reembolsable(poliza)) if orden.devolucion else CERO
    deuda = orden.principal - orden.ajeno - compensado
    mora, al_corriente = _mora_de_orden(orden, deuda, dia)
    importe = deuda + devolucion + mora.importe
    memoria = [
        *_lineas_de_orden(orden, compensado, devolucion),
        *_lineas_de_mora(siniestro, mora, dia),
        Linea("Neto pagado", importe, total=True),
    ]
    if siniestro.moneda == "USD":
        cambio = valor_de_serie("usd" if poliza.pais == "MX" else "trm", dia)
        entradas = f"Tipo de cambio del {formato.fecha(dia)}"
        memoria.append(Linea("Se entrega en pesos", redondear(importe * cambio), entradas=entradas, factor=cambio))
    if mora.memoria:
        memoria += [Linea("Cálculo de la mora"), *mora.memoria]
    return Desembolso(compensado, devolucion, mora, importe, tuple(memoria), al_corriente)
