"""Proposing an ajuste, and another person's decision on it."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import timedelta
from decimal import Decimal

from nucleo import formato, reloj
from nucleo.campos import Datos, Tipo, a_json
from nucleo.dinero import CERO
from nucleo.errores import Conflicto, DatosInvalidos, SinPermiso
from nucleo.memoria import memoria_a_json
from nucleo.models import Facultad, Usuario
from nucleo.permisos import exigir
from nucleo.services.autoridad import anular_aprobaciones, exigir_autoridad
from nucleo.services.bitacora import anotar
from nucleo.services.documentos import pedir_documento
from nucleo.services.transacciones import servicio
from polizas.selectors.cobranza import adeudo, reembolsable
from polizas.selectors.vigor import inciso_en
from polizas.services.cancelacion import extinguir
from siniestros.calculo.renglones import Llave, Renglon, total
from siniestros.documentos.expediente import CUADRO_DE_AJUSTE, detalle_del_ajuste
from siniestros.models import Afectacion, Ajuste, Asiento, Clase, Estado, Siniestro
from siniestros.permisos import APROBAR
from siniestros.selectors.caso import Verificacion, verificar
from siniestros.selectors.saldos import gastos_ordenados, ordenado_por_cobertura, saldos_por_cobertura
from siniestros.selectors.siniestros import ajuste_aprobado
from siniestros.selectors.tasacion import Tasacion, renglones_de, tasar
from siniestros.services.expediente import (
    dato,
    exigir_estado,
    exigir_sin_impedimentos,
    pasar_a,
    tomar,
    tomar_para_ajustar,
)
from siniestros.services.finiquitos import dejar_sin_efecto
from siniestros.services.libro import Apunte, afectar, asentar, comprometer
from siniestros.services.ordenes import ordenar_reembolsos
from siniestros.services.plazos import marcar


def retirar_propuesta(siniestro: Siniestro) -> None:
    for ajuste in siniestro.ajustes.filter(estado=Ajuste.Estado.PROPUESTO):
        ajuste.estado = Ajuste.Estado.SUSTITUIDO
        ajuste.save()
        anular_aprobaciones(ajuste)


@servicio
def ajustar(usuario: Usuario, siniestro: Siniestro, datos: Datos, comunes: Datos | None = None) -> Ajuste:
    """``datos`` is laid over what the ramo proposes. It states the whole loss, whatever has been paid of it."""
    tomar_para_ajustar(usuario, siniestro)
    exigir_estado(siniestro, "proponer un ajuste", siniestro.puede_pasar_a(Estado.POR_APROBAR))
    verificacion = verificar(siniestro)
    verificacion.exigir_cobertura()
    propuesto = siniestro.poliza.ramo.proponer_ajuste(verificacion.caso)
    tasacion = tasar(siniestro, verificacion, {**propuesto, **datos}, comunes or {})
    dejar_sin_efecto(siniestro)
    retirar_propuesta(siniestro)
    ajuste = siniestro.ajustes.create(
        creado_por=usuario,
        numero=siniestro.ajustes.count() + 1,
        datos=a_json(tasacion.datos),
        comunes=a_json(tasacion.comunes),
        tipo=tasacion.liquidacion.tipo,
        renglones=tasacion.renglones_json,
        memoria=memoria_a_json(tasacion.memoria),
        importe=tasacion.importe,
    )
    pasar_a(siniestro, Estado.POR_APROBAR, "proponer un ajuste")
    if "documentacion" not in siniestro.momentos:
        marcar(siniestro, "documentacion")  # whoever can settle a loss has what supports it
    anotar(
        usuario, siniestro, "Propuso el ajuste", f"{ajuste.tipo}: {formato.dinero(ajuste.importe, siniestro.moneda)}"
    )
    return ajuste


def _tomar_propuesto(usuario: Usuario, ajuste: Ajuste) -> Siniestro:
    exigir(usuario, APROBAR)
    siniestro = tomar(ajuste.siniestro)
    ajuste.refresh_from_db()
    ajuste.siniestro = siniestro
    if ajuste.estado != Ajuste.Estado.PROPUESTO:
        raise Conflicto(f"Este ajuste ya no espera aprobación: {ajuste.get_estado_display().lower()}.")
    ajuste.resuelto, ajuste.resuelto_por = reloj.ahora(), usuario
    return siniestro


def tasar_de_nuevo(ajuste: Ajuste, verificacion: Verificacion) -> Tasacion:
    """Another claim, an acta or an endoso may have changed the result since it was proposed."""
    try:
        tasacion = tasar(ajuste.siniestro, verificacion, ajuste.datos, ajuste.comunes)
    except DatosInvalidos as error:
        raise Conflicto(f"El ajuste ya no es válido y debe proponerse de nuevo. {error}") from error
    if list(tasacion.renglones) != renglones_de(ajuste):
        ahora = formato.dinero(tasacion.importe, ajuste.siniestro.moneda)
        raise Conflicto(
            f"Cambió la póliza, un acta o el límite disponible: ahora daría {ahora}. Debe proponerse de nuevo."
        )
    return tasacion


def _por_afectacion(
    renglones: Sequence[Renglon], afectaciones: dict[Llave, Afectacion], parte: str
) -> dict[int, Decimal]:
    importes: dict[int, Decimal] = defaultdict(Decimal)
    for renglon in renglones:
        importes[afectaciones[renglon.llave].pk] += getattr(renglon, parte)
    return importes


def _reservar(usuario: Usuario, ajuste: Ajuste, verificacion: Verificacion) -> None:
    """Hold the limit, and make the reserve what is left to pay."""
    siniestro, renglones = ajuste.siniestro, renglones_de(ajuste)
    afectaciones = afectar(siniestro, verificacion, [renglon.llave for renglon in renglones])
    aprobado = _por_afectacion(renglones, afectaciones, "importe")
    comprometer(siniestro, aprobado)
    por_repetir = _por_afectacion(renglones, afectaciones, "por_repetir")
    anterior = ajuste_aprobado(siniestro)
    ya_estimado = _por_afectacion(renglones_de(anterior) if anterior else [], afectaciones, "por_repetir")
    saldos, ordenado, apuntes = saldos_por_cobertura(siniestro), ordenado_por_cobertura(siniestro), []
    for una in afectaciones.values():
        reserva = max(aprobado[una.pk], ordenado[una.pk]) - saldos[una.pk, Clase.INDEMNIZACION].pagado
        apuntes.append(Apunte(una, Clase.INDEMNIZACION, Asiento.Tipo.AJUSTE, reserva, concepto="Ajuste aprobado"))
        por_cobrar = min(CERO, saldos[una.pk, Clase.RECUPERACION].reserva + ya_estimado[una.pk] - por_repetir[una.pk])
        apuntes.append(Apunte(una, Clase.RECUPERACION, Asiento.Tipo.AJUSTE, por_cobrar, concepto="Otros seguros"))
    asentar(usuario, siniestro, apuntes)


def _extinguir(usuario: Usuario, ajuste: Ajuste, tasacion: Tasacion, verificacion: Verificacion) -> None:
    """A supplementary ajuste finds the incisos already ended."""
    siniestro, poliza = ajuste.siniestro, ajuste.siniestro.poliza
    despues = siniestro.ocurrencia + timedelta(minutes=1)
    tramos = {numero: inciso_en(verificacion.incisos[numero], despues) for numero in tasacion.liquidacion.extingue}
    numeros = [numero for numero, tramo in tramos.items() if tramo and not tramo.solo_obligatorias]
    if not numeros:
        return
    afectadas = sorted({uno.llave for uno in tasacion.renglones if uno.inciso in numeros and uno.importe})
    debia, a_favor = adeudo(poliza), reembolsable(poliza)
    ajuste.extincion = extinguir(
        usuario, poliza, numeros, siniestro.ocurrencia, afectadas, f"Pérdida total, {siniestro.folio}"
    )
    ajuste.devolucion_aplicada = max(CERO, debia - adeudo(poliza))
    ajuste.devolucion_a_favor = max(CERO, reembolsable(poliza) - a_favor)


@servicio
def aprobar_ajuste(usuario: Usuario, ajuste: Ajuste) -> Ajuste:
    """From here the claim holds its part of the limit, and a total loss ends its incisos."""
    siniestro = _tomar_propuesto(usuario, ajuste)
    if ajuste.creado_por_id == usuario.pk:
        raise SinPermiso("Otra persona debe aprobar el ajuste que usted propuso.")
    exigir_sin_impedimentos(siniestro)
    verificacion = verificar(siniestro)
    tasacion = tasar_de_nuevo(ajuste, verificacion)
    aparte = sum((gasto.importe for gasto in tasacion.liquidacion.gastos), CERO)
    exigir_autoridad(
        usuario,
        ajuste,
        APROBAR,
        titulo=str(ajuste),
        url=ajuste.get_absolute_url(),
        contenido=ajuste.renglones,
        moneda=siniestro.moneda,
        importes={Facultad.PAGO: total(tasacion.renglones) + aparte + gastos_ordenados(siniestro)},
    )
    _reservar(usuario, ajuste, verificacion)
    ordenar_reembolsos(usuario, siniestro, tasacion.liquidacion.gastos)
    _extinguir(usuario, ajuste, tasacion, verificacion)
    ajuste.estado, siniestro.tipo = Ajuste.Estado.APROBADO, ajuste.tipo
    ajuste.save()
    anular_aprobaciones(ajuste)
    pasar_a(siniestro, Estado.APROBADO, "aprobar el ajuste")
    marcar(siniestro, "dictamen")
    extra = detalle_del_ajuste(siniestro, verificacion, tasacion)
    pedir_documento(usuario, CUADRO_DE_AJUSTE, ajuste, expediente=siniestro, extra=extra)
    anotar(usuario, siniestro, "Aprobó el ajuste", f"{ajuste.tipo}: {formato.dinero(ajuste.importe, siniestro.moneda)}")
    return ajuste


@servicio
def devolver_ajuste(usuario: Usuario, ajuste: Ajuste, comentario: str) -> None:
    siniestro = _tomar_propuesto(usuario, ajuste)
    ajuste.comentario = dato("comentario", "Qué debe corregirse", comentario, Tipo.TEXTO_LARGO)
    ajuste.estado = Ajuste.Estado.DEVUELTO
    ajuste.save()
    anular_aprobaciones(ajuste)
    pasar_a(siniestro, Estado.EN_AJUSTE, "devolver el ajuste")
    anotar(usuario, siniestro, "Devolvió el ajuste", ajuste.comentario)
