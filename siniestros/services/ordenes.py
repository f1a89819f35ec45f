"""Ordering payments: of a finiquito, on account of one, and of expenses."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from nucleo import formato
from nucleo.campos import Tipo
from nucleo.dinero import CERO, CIEN, redondear
from nucleo.errores import Conflicto, DatosInvalidos, ErrorDeNegocio
from nucleo.models import Facultad, Usuario, suma
from nucleo.permisos import exigir
from nucleo.services.autoridad import exigir_autoridad
from nucleo.services.bitacora import anotar
from nucleo.services.documentos import pedir_documento
from nucleo.services.folios import tomar_folio
from nucleo.services.transacciones import servicio
from polizas.models import CoberturaDeTramo
from siniestros.calculo.finiquito import Calidad, parte_ajena
from siniestros.documentos.expediente import ORDEN_DE_PAGO
from siniestros.models import Afectacion, Aplicacion, Asiento, Clase, Estado, Finiquito, OrdenDePago, Siniestro
from siniestros.permisos import APROBAR
from siniestros.selectors.caso import acreedores_de, verificar
from siniestros.selectors.finiquitos import mora_por_abonar, partes_de
from siniestros.selectors.saldos import gastos_ordenados, ordenado_por_cobertura, saldos_por_cobertura
from siniestros.selectors.siniestros import finiquito_en_curso
from siniestros.services.expediente import dato, exigir_estado, exigir_sin_impedimentos, pasar_a, tomar
from siniestros.services.finiquitos import tomar_finiquito
from siniestros.services.libro import Apunte, abrir_afectacion, afectar, asentar, comprometer, liberar
from tarifas.contrato.liquidacion import Indemnizacion

ANTICIPABLES = (Estado.EN_AJUSTE, Estado.POR_APROBAR, Estado.APROBADO)


def emitir_orden(usuario: Usuario, orden: OrdenDePago, aplicaciones: Mapping[int, Decimal]) -> OrdenDePago:
    """The caller holds the claim's lock and has checked permission and authority."""
    siniestro = orden.siniestro
    orden.creado_por, orden.folio, orden.principal = usuario, tomar_folio("OP"), sum(aplicaciones.values(), CERO)
    if orden.calidad == Calidad.ASEGURADO and not orden.cuenta:
        orden.cuenta = siniestro.asegurado.cuenta_bancaria
    orden.save()
    Aplicacion.objects.bulk_create(
        Aplicacion(orden=orden, afectacion_id=afectacion, importe=importe)
        for afectacion, importe in aplicaciones.items()
    )
    detalle = f"{orden.get_tipo_display()} a {orden.beneficiario}: {formato.dinero(orden.importe, siniestro.moneda)}"
    anotar(usuario, siniestro, f"Emitió la orden de pago {orden.folio}", detalle)
    pedir_documento(usuario, ORDEN_DE_PAGO, orden, expediente=siniestro)
    return orden


@servicio
def ordenar_pago(usuario: Usuario, finiquito: Finiquito) -> list[OrdenDePago]:
    """One order for each payee who has none. Authority was spent in approving the ajuste."""
    exigir(usuario, APROBAR)
    siniestro = tomar(finiquito.siniestro)
    tomar_finiquito(finiquito, siniestro)
    if finiquito.estado != Finiquito.Estado.ACEPTADO:
        raise ErrorDeNegocio("El asegurado aún no acepta el finiquito.")
    if finiquito != finiquito_en_curso(siniestro):
        raise Conflicto(f"El finiquito {finiquito.folio} ya se pagó.")
    pasar_a(siniestro, Estado.POR_PAGAR, "ordenar el pago")
    hechas = set(finiquito.ordenes.exclude(estado__in=OrdenDePago.SIN_EFECTO).values_list("calidad", "beneficiario"))
    cuentas = dict(acreedores_de(siniestro, verificar(siniestro)).values())
    ordenes = []
    for parte in partes_de(finiquito):
        if (parte.calidad, parte.nombre) not in hechas:
            orden = OrdenDePago(
                siniestro=siniestro,
                finiquito=finiquito,
                tipo=OrdenDePago.Tipo.COMPLEMENTARIO if finiquito.complementario else OrdenDePago.Tipo.FINAL,
                calidad=parte.calidad,
                beneficiario=parte.nombre,
                cuenta=cuentas.get(parte.nombre, "") if parte.calidad == Calidad.ACREEDOR else "",
                concepto=str(finiquito),
                ajeno=parte.ajeno,
                compensado=parte.compensado,
                devolucion=parte.devolucion,
                mora=parte.mora,
            )
            ordenes.append(emitir_orden(usuario, orden, parte.aplicaciones))
    comprometer(siniestro)
    return ordenes


def _importe(importe: Decimal) -> Decimal:
    return dato("importe", "Importe", importe, Tipo.DINERO, positivo=True)


def _ordenar_suelto(
    usuario: Usuario, afectacion: Afectacion, orden: OrdenDePago, importe: Decimal, clase: Clase
) -> None:
    """An order that no ajuste backs: it needs authority of its own, and the reserve rises to cover it."""
    siniestro = orden.siniestro
    importe = _importe(importe)
    orden.iva = dato("iva", "IVA", orden.iva, Tipo.DINERO, maximo=importe)
    orden.beneficiario = dato("beneficiario", "A quién se paga", orden.beneficiario)
    orden.concepto = dato("concepto", "Concepto", orden.concepto, requerido=False)
    orden.cuenta = dato("cuenta", "Cuenta", orden.cuenta, requerido=False)
    if len(orden.cuenta) > (largo := OrdenDePago._meta.get_field("cuenta").max_length or 0):
        raise DatosInvalidos({"cuenta": f"La cuenta admite hasta {largo} caracteres."})
    principal = importe + orden.iva
    orden.ajeno = parte_ajena(principal, siniestro.poliza.a_nuestro_cargo_pct)
    emitir_orden(usuario, orden, {afectacion.pk: principal})
    comprometer(siniestro)
    comprometido = siniestro.afectaciones.aggregate(importe=suma("comprometido"))["importe"]
    exigir_autoridad(
        usuario,
        siniestro if clase == Clase.GASTO else afectacion,
        APROBAR,
        titulo=f"{orden.get_tipo_display()} a {orden.beneficiario}, siniestro {siniestro.folio}",
        url=siniestro.get_absolute_url(),
        contenido=[orden.tipo, orden.beneficiario, orden.cuenta, principal],
        moneda=siniestro.moneda,
        importes={Facultad.PAGO: comprometido + gastos_ordenados(siniestro)},
    )
    tipos = [OrdenDePago.Tipo.GASTO] if clase == Clase.GASTO else OrdenDePago.DE_INDEMNIZACION
    en_camino = afectacion.aplicaciones.filter(orden__estado=OrdenDePago.Estado.EMITIDA, orden__tipo__in=tipos)
    reserva = max(
        saldos_por_cobertura(siniestro)[afectacion.pk, clase].reserva, en_camino.aggregate(s=suma("importe"))["s"]
    )
    asentar(usuario, siniestro, [Apunte(afectacion, clase, Asiento.Tipo.AJUSTE, reserva, concepto=str(orden))])


def _tras_la_mora(orden: OrdenDePago, importe: Decimal) -> Decimal:
    """A late payment on account goes to the interest and indexation of the whole debt first. Gives what is left."""
    orden.mora = mora_por_abonar(orden)
    mora = redondear(orden.mora * CIEN / orden.siniestro.poliza.a_nuestro_cargo_pct) if orden.mora else CERO
    if importe <= mora:
        debida = formato.dinero(mora, orden.siniestro.moneda)
        raise DatosInvalidos({"importe": f"El plazo para pagar venció: el pago debe ser mayor que la mora, {debida}."})
    return importe - mora


@servicio
def anticipar(
    usuario: Usuario,
    afectacion: Afectacion,
    importe: Decimal,
    calidad: str = Calidad.ASEGURADO,
    beneficiario: str = "",
    *,
    iva: Decimal = CERO,
    cuenta: str = "",
    concepto: str = "",
) -> OrdenDePago:
    """Pay on account: an advance before the ajuste is approved, a partial payment after. The finiquito deducts it."""
    exigir(usuario, APROBAR)
    siniestro = tomar(afectacion.siniestro)
    exigir_estado(siniestro, "pagar a cuenta", siniestro.estado in ANTICIPABLES)
    exigir_sin_impedimentos(siniestro)
    verificacion = verificar(siniestro)
    verificacion.exigir_cobertura()
    llave = (afectacion.inciso.numero, afectacion.cobertura)
    if llave not in verificacion.coberturas:
        raise DatosInvalidos({"afectacion": f"«{afectacion}» no estaba en vigor al ocurrir el siniestro."})
    afectacion = afectar(siniestro, verificacion)[llave]
    calidad = dato("calidad", "A quién se paga", calidad, Tipo.OPCION, opciones=OrdenDePago.CALIDADES)
    if calidad == Calidad.ACREEDOR:
        if (acreedor := acreedores_de(siniestro, verificacion).get(llave[0])) is None:
            raise DatosInvalidos({"calidad": "Este inciso no tiene beneficiario preferente."})
        beneficiario, cuenta = acreedor[0], cuenta or acreedor[1]
    aprobado = siniestro.estado == Estado.APROBADO
    orden = OrdenDePago(
        siniestro=siniestro,
        tipo=OrdenDePago.Tipo.PARCIAL if aprobado else OrdenDePago.Tipo.ANTICIPO,
        calidad=calidad,
        beneficiario=siniestro.asegurado.nombre if calidad == Calidad.ASEGURADO else beneficiario,
        cuenta=cuenta,
        concepto=concepto,
        iva=iva if calidad == Calidad.PROVEEDOR else CERO,
    )
    importe = _tras_la_mora(orden, _importe(importe))
    resto = afectacion.aprobado - ordenado_por_cobertura(siniestro)[afectacion.pk]
    if aprobado and importe + dato("iva", "IVA", orden.iva, Tipo.DINERO) > resto:
        tope = formato.dinero(max(CERO, resto), siniestro.moneda)
        tope += f" y {formato.dinero(orden.mora, siniestro.moneda)} de mora" if orden.mora else ""
        raise DatosInvalidos({"importe": f"Del ajuste aprobado quedan por pagar {tope} en esta cobertura."})
    _ordenar_suelto(usuario, afectacion, orden, importe, Clase.INDEMNIZACION)
    return orden


def _cobertura_para_gastos(siniestro: Siniestro) -> Afectacion:
    """Finding that a claim has no cover costs fees too. They are booked under its inciso's first cover."""
    if afectacion := siniestro.afectaciones.first():
        return afectacion
    coberturas = CoberturaDeTramo.objects.filter(tramo__inciso__siniestros=siniestro)
    primera = coberturas.select_related("tramo__inciso").earliest("pk")
    return abrir_afectacion(siniestro, primera.tramo.inciso, primera.cobertura, primera.suma_asegurada)


@servicio
def ordenar_gasto(
    usuario: Usuario,
    cargo: Afectacion | Siniestro,
    importe: Decimal,
    beneficiario: str,
    *,
    iva: Decimal = CERO,
    cuenta: str = "",
    concepto: str = "",
) -> OrdenDePago:
    """Fees and defence costs are the insurer's own: they take nothing of the limit, and may come after the close."""
    exigir(usuario, APROBAR)
    siniestro = tomar(cargo.siniestro if isinstance(cargo, Afectacion) else cargo)
    afectacion = cargo if isinstance(cargo, Afectacion) else _cobertura_para_gastos(siniestro)
    orden = OrdenDePago(
        siniestro=siniestro,
        tipo=OrdenDePago.Tipo.GASTO,
        calidad=Calidad.PROVEEDOR,
        beneficiario=beneficiario,
        cuenta=cuenta,
        concepto=concepto,
        iva=iva,
    )
    _ordenar_suelto(usuario, afectacion, orden, importe, Clase.GASTO)
    return orden


def ordenar_reembolsos(usuario: Usuario, siniestro: Siniestro, gastos: Sequence[Indemnizacion]) -> None:
    """What an ajuste refunds beyond the limit and no earlier one ordered. The caller has checked authority."""
    for gasto in gastos:
        afectacion = siniestro.afectaciones.get(inciso__numero=gasto.inciso, cobertura=gasto.cobertura)
        suyos = {"tipo": OrdenDePago.Tipo.GASTO, "calidad": Calidad.ASEGURADO, "concepto": gasto.concepto}
        previas = siniestro.ordenes.filter(**suyos).exclude(estado__in=OrdenDePago.SIN_EFECTO)
        if (falta := gasto.importe - previas.aggregate(importe=suma("principal"))["importe"]) > 0:
            orden = OrdenDePago(siniestro=siniestro, beneficiario=siniestro.asegurado.nombre, **suyos)
            orden.ajeno = parte_ajena(falta, siniestro.poliza.a_nuestro_cargo_pct)
            emitir_orden(usuario, orden, {afectacion.pk: falta})
            reserva = saldos_por_cobertura(siniestro)[afectacion.pk, Clase.GASTO].reserva + falta
            asentar(
                usuario, siniestro, [Apunte(afectacion, Clase.GASTO, Asiento.Tipo.AJUSTE, reserva, concepto=str(orden))]
            )


def tomar_orden(orden: OrdenDePago) -> Siniestro:
    siniestro = tomar(orden.siniestro)
    orden.refresh_from_db()
    orden.siniestro = siniestro
    if orden.estado != OrdenDePago.Estado.EMITIDA:
        raise Conflicto(f"La orden de pago {orden.folio} ya está {orden.get_estado_display().lower()}.")
    return siniestro


def liberar_si_termino(usuario: Usuario, siniestro: Siniestro) -> None:
    """A closed claim keeps a reserve only while an expense waits to be paid."""
    if not siniestro.abierto and not siniestro.ordenes.filter(estado=OrdenDePago.Estado.EMITIDA).exists():
        liberar(usuario, siniestro, "Siniestro terminado")


@servicio
def anular_orden(usuario: Usuario, orden: OrdenDePago, motivo: str) -> None:
    exigir(usuario, APROBAR)
    siniestro, motivo = tomar_orden(orden), dato("motivo", "Motivo", motivo)
    if orden.tipo == OrdenDePago.Tipo.REMANENTE:
        raise ErrorDeNegocio("La parte del asegurado en una recuperación es suya: esta orden no se anula.")
    if orden.finiquito is None and orden.tipo != OrdenDePago.Tipo.GASTO and finiquito_en_curso(siniestro):
        raise ErrorDeNegocio("El finiquito ya descuenta este pago. Para anularlo, proponga antes un nuevo ajuste.")
    orden.estado = OrdenDePago.Estado.ANULADA
    orden.save()
    if orden.finiquito and siniestro.estado == Estado.POR_PAGAR:
        pasar_a(siniestro, Estado.ACEPTADO, "anular la orden")
    comprometer(siniestro)
    liberar_si_termino(usuario, siniestro)
    anotar(usuario, siniestro, f"Anuló la orden de pago {orden.folio}", motivo)
