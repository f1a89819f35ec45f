"""The recibos and credit notes that follow from each movement."""

from collections.abc import Sequence
from dataclasses import asdict
from datetime import date
from decimal import Decimal

from nucleo import formato, reloj
from nucleo.campos import a_json
from nucleo.dinero import CERO, CIEN, redondear
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from nucleo.formato import Unidad
from nucleo.informe import Columna, Cuadro
from nucleo.models import Usuario
from nucleo.permisos import exigir
from nucleo.services.bitacora import anotar
from nucleo.services.folios import como_folio, tomar_folios
from nucleo.services.transacciones import bloquear, servicio
from polizas.calculo.cobranza.cargo import Cargo, fraccionar, subsidios, sumar_cargos, totalizar
from polizas.calculo.cobranza.vencimientos import Periodo, instante_de_cesacion, periodos, periodos_por_vencer
from polizas.efecto import Efecto, Previsto
from polizas.models import Movimiento, Poliza
from polizas.models.cobranza import Prorroga, Recibo
from polizas.permisos import PRORROGAR
from polizas.puntos import Reaccion
from polizas.selectors.cobranza import cuenta_de
from polizas.selectors.impago import limite_de_pago
from polizas.services.cobranza.avisos import avisar_limite, avisar_recibo
from polizas.services.cobranza.libro import Libro

Tipo = Movimiento.Tipo


def _recibo(efecto: Efecto, cargo: Cargo, subsidio: Decimal, periodo: Periodo, anula: Recibo | None = None) -> Recibo:
    """It falls due when its period starts, but not before it exists; an imported policy keeps its old dates."""
    poliza, emision = efecto.poliza, efecto.movimiento.tipo == Tipo.EMISION
    hoy = poliza.dia(reloj.ahora())
    vence = periodo.desde if emision and poliza.importada else max(periodo.desde, hoy)
    return Recibo(
        creado_por=efecto.usuario,
        contratante_id=poliza.contratante_id,
        agente_id=poliza.agente_id,
        comision_pct=poliza.comision_pct,
        moneda=poliza.moneda,
        anula=anula,
        **periodo._asdict(),
        vence=hoy if cargo.total < 0 else vence,
        limite=limite_de_pago(poliza, vence, primero=emision and periodo.numero == 1),
        neta=cargo.neta,
        recargo=cargo.recargo,
        derecho=cargo.derecho,
        iva=cargo.iva,
        total=cargo.total,
        subsidio=subsidio,
        conceptos=a_json([asdict(concepto) for concepto in cargo.conceptos]),
    )


def _repartidos(efecto: Efecto, cargo: Cargo, plan: Sequence[Periodo], subsidio_pct: Decimal) -> list[Recibo]:
    partes = fraccionar(cargo, len(plan))
    return [
        _recibo(efecto, parte, subsidio, periodo)
        for parte, subsidio, periodo in zip(partes, subsidios(partes, subsidio_pct), plan, strict=True)
        if parte.total or parte.neta
    ]


def recibos_previstos(efecto: Efecto) -> list[Recibo]:
    """Unsaved. Preview and issue both start here."""
    poliza, movimiento, primas = efecto.poliza, efecto.movimiento, efecto.primas
    coberturas, dia = poliza.tarifa.coberturas, poliza.dia(movimiento.efecto)
    inicio, fin = poliza.dia(poliza.inicio), poliza.dia(poliza.fin)
    if movimiento.tipo == Tipo.EMISION:
        cargo = totalizar(primas, coberturas, poliza.recargo_pct, poliza.derecho)
        return _repartidos(efecto, cargo, periodos(inicio, fin, poliza.pagos), poliza.subsidio_pct)
    emitidos = list(poliza.recibos.select_related("movimiento").order_by("pk"))
    if movimiento.revierte_id:
        return [
            _recibo(efecto, -uno.cargo, -uno.subsidio, Periodo(uno.numero, uno.desde, uno.hasta), anula=uno)
            for uno in emitidos
            if uno.movimiento_id == movimiento.revierte_id
        ]
    plan = [Periodo(uno.numero, uno.desde, uno.hasta) for uno in emitidos if uno.movimiento.tipo == Tipo.EMISION]
    plan = plan or periodos(inicio, fin, 1)
    resto = [Periodo(plan[-1].numero, dia, max(dia, fin))]
    if movimiento.tipo == Tipo.CARGO:
        return _repartidos(efecto, totalizar(primas, coberturas), resto, CERO)
    cargo = totalizar(primas, coberturas, poliza.recargo_pct)
    if movimiento.tipo != Tipo.CANCELACION:
        por_vencer = periodos_por_vencer(plan, dia, poliza.dia(reloj.ahora()))
        return _repartidos(efecto, cargo, por_vencer, poliza.subsidio_pct)
    facturado = sumar_cargos(uno.cargo for uno in emitidos)
    if cargo.neta and not facturado.neta + cargo.neta:  # nothing is kept, so the fee goes too
        return [_recibo(efecto, -facturado, -sum((uno.subsidio for uno in emitidos), CERO), resto[0])]
    return _repartidos(efecto, cargo, resto, poliza.subsidio_pct)


def cuadro_de_recibos(recibos: Sequence[Recibo], titulo: str = "Recibos", nota: str = "") -> Cuadro:
    titulos = {"neta": "Prima neta", "recargo": "Recargo", "derecho": "Derecho", "iva": "IVA", "total": "Total"}
    if any(recibo.subsidio for recibo in recibos):
        titulos |= {"subsidio": "Subsidio", "del_contratante": "Contratante"}
    return Cuadro(
        titulo,
        [Columna("Documento"), Columna("Vence", Unidad.FECHA), *(Columna(t, Unidad.DINERO) for t in titulos.values())],
        [
            [recibo.folio or f"{recibo.nombre} {lugar}", recibo.vence, *(getattr(recibo, campo) for campo in titulos)]
            for lugar, recibo in enumerate(recibos, 1)
        ],
        ["Total", None, *(sum(getattr(recibo, campo) for recibo in recibos) for campo in titulos)],
        nota,
    )


class Facturacion(Reaccion):
    orden = 10

    def prever(self, efecto: Efecto) -> Previsto | None:
        poliza, recibos = efecto.poliza, recibos_previstos(efecto)
        if not recibos:
            return None
        nota, avisos = "", []
        if poliza.agente_id and poliza.comision_pct:
            comision = formato.dinero(redondear(efecto.prima * poliza.comision_pct / CIEN), poliza.moneda)
            nota = (
                f"Comisión del agente, que se gana al cobrar: {comision} ({formato.porcentaje(poliza.comision_pct)})."
            )
        if poliza.pk and (abono := -sum(recibo.total for recibo in recibos)) > 0:
            sobra = abono - cuenta_de(poliza).por_cobrar
            if sobra > 0:
                avisos.append(f"Quedará un saldo a favor de {formato.dinero(sobra, poliza.moneda)} para devolver.")
        return Previsto(bloques=[cuadro_de_recibos(recibos, "Recibos y notas de crédito", nota)], avisos=avisos)

    def aplicar(self, efecto: Efecto) -> None:
        poliza, movimiento = efecto.poliza, efecto.movimiento
        recibos = recibos_previstos(efecto) if efecto.facturar else []
        for serie, es_nota in (("REC", False), ("NC", True)):
            if suyos := [recibo for recibo in recibos if recibo.es_nota == es_nota]:
                for recibo, numero in zip(suyos, tomar_folios(serie, len(suyos)), strict=True):
                    recibo.folio = como_folio(serie, numero)
                    recibo.poliza, recibo.movimiento, recibo.mes = poliza, movimiento, movimiento.mes
        Recibo.objects.bulk_create(recibos)
        Libro(poliza).asentar()
        if recibos and not (poliza.importada and movimiento.tipo == Tipo.EMISION):
            avisar_recibo(efecto.usuario, recibos[0])


def contar_desde_la_entrega(usuario: Usuario, poliza: Poliza) -> None:
    """Where the product counts the first grace period from delivery. Until then it runs from the due date."""
    primero = poliza.recibos.select_related("estado").filter(movimiento__tipo=Tipo.EMISION, numero=1).first()
    if primero and poliza.entregada and poliza.tarifa.parametros["gracia_primer_recibo_desde"] == "entrega":
        limite = limite_de_pago(poliza, poliza.entregada, primero=True)
        if limite > primero.estado.limite:
            motivo = f"La póliza se entregó el {formato.fecha(poliza.entregada)}"
            Prorroga.objects.create(creado_por=usuario, recibo=primero, limite=limite, motivo=motivo)
            Libro(poliza).asentar()


@servicio
def prorrogar(usuario: Usuario, recibo: Recibo, ultimo_dia: date, motivo: str) -> Prorroga:
    exigir(usuario, PRORROGAR)
    poliza = bloquear(recibo.poliza)
    estado = poliza.recibos.get(pk=recibo.pk).estado
    if estado.saldo_del_contratante <= 0:
        raise ErrorDeNegocio("El contratante no debe nada de este recibo.")
    if estado.limite <= reloj.ahora():
        raise ErrorDeNegocio("El plazo de pago ya terminó. Para recuperar la cobertura hay que rehabilitar la póliza.")
    if ultimo_dia <= estado.ultimo_dia:
        raise DatosInvalidos({"ultimo_dia": f"Debe ser posterior al {formato.fecha(estado.ultimo_dia)}."})
    if not motivo.strip():
        raise DatosInvalidos({"motivo": "Escriba el motivo de la prórroga."})
    return fijar_limite(usuario, recibo, ultimo_dia, motivo)


@servicio
def fijar_limite(usuario: Usuario, recibo: Recibo, ultimo_dia: date, motivo: str) -> Prorroga:
    """An agreed term, longer or shorter than the product's. The calling service checks permission."""
    poliza = bloquear(recibo.poliza)
    limite = instante_de_cesacion(ultimo_dia, poliza.pais, poliza.zona)
    prorroga = Prorroga.objects.create(creado_por=usuario, recibo=recibo, limite=limite, motivo=motivo[:250])
    Libro(poliza).asentar()
    anotar(usuario, poliza, f"Fijó el {formato.fecha(ultimo_dia)} como límite del recibo {recibo.folio}", motivo)
    avisar_limite(usuario, recibo, motivo)
    return prorroga
