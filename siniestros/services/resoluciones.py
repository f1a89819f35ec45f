"""The ways a claim ends, and the ways it starts again."""

from collections.abc import Sequence

from nucleo import formato, reloj
from nucleo.campos import Tipo
from nucleo.errores import ErrorDeNegocio
from nucleo.models import Usuario
from nucleo.permisos import exigir
from nucleo.services.autoridad import anular_aprobaciones
from nucleo.services.bitacora import anotar
from nucleo.services.transacciones import servicio
from siniestros.models import Carta, Clase, Estado, OrdenDePago, Siniestro
from siniestros.permisos import APROBAR
from siniestros.selectors.saldos import aprobado_sin_ordenar, saldos_de
from siniestros.selectors.siniestros import ajuste_aprobado
from siniestros.selectors.tasacion import renglones_de
from siniestros.selectors.terminos import limite_hasta
from siniestros.services.ajustes import retirar_propuesta
from siniestros.services.expediente import dato, escribir, exigir_estado, pasar_a, tomar, tomar_para_responder
from siniestros.services.finiquitos import dejar_sin_efecto
from siniestros.services.libro import comprometer, liberar
from siniestros.services.ordenes import liberar_si_termino
from siniestros.services.plazos import marcar, olvidar, poner_al_dia

MOTIVOS_DE_RECHAZO = {
    "sin_vigencia": "La póliza o el inciso no estaban en vigor al ocurrir el siniestro",
    "falta_de_pago": "La cobertura había cesado por falta de pago de la prima",
    "riesgo_no_cubierto": "La causa del daño no es un riesgo cubierto",
    "exclusion": "Se aplica una exclusión de la póliza",
    "declaraciones_falsas": "Hubo declaraciones falsas u omisiones",
    "dano_evitable": "El daño pudo evitarse",
    "agravacion": "Una agravación del riesgo influyó en el siniestro",
    "otros_seguros_ocultos": "Se ocultó a propósito la existencia de otros seguros",
    "aviso_omitido": "El aviso se omitió para impedir que se comprobara el siniestro",
    "duplicado": "El mismo daño ya se atiende en otro siniestro",
    "prescripcion": "La acción prescribió",
}
REABRIBLES = (Estado.PAGADO, Estado.CERRADO, Estado.RECHAZADO, Estado.DESISTIDO)


def motivos_de_rechazo(siniestro: Siniestro) -> dict[str, str]:
    poliza = siniestro.poliza
    return {**MOTIVOS_DE_RECHAZO, **poliza.ramo.motivos_de_rechazo(poliza.tarifa, "siniestro")}


def terminar(usuario: Usuario, siniestro: Siniestro, estado: Estado, accion: str) -> None:
    """Release the reserve, and whatever the claim held of the limit without paying it."""
    exigir_estado(siniestro, accion, siniestro.estado != Estado.APELADO and siniestro.puede_pasar_a(estado))
    por_pagar = siniestro.ordenes.filter(estado=OrdenDePago.Estado.EMITIDA).exclude(tipo=OrdenDePago.Tipo.REMANENTE)
    if orden := por_pagar.first():
        raise ErrorDeNegocio(f"Antes pague o anule la orden de pago {orden.folio}.")
    dejar_sin_efecto(siniestro)
    retirar_propuesta(siniestro)
    anular_aprobaciones(siniestro)
    pasar_a(siniestro, estado, accion)
    liberar(usuario, siniestro, f"Siniestro {estado.label.lower()}")
    comprometer(siniestro, aprobado={})
    poner_al_dia(siniestro)


@servicio
def rechazar(usuario: Usuario, siniestro: Siniestro, motivos: Sequence[str], detalle: str) -> Carta:
    exigir(usuario, APROBAR)
    opciones = motivos_de_rechazo(tomar(siniestro))
    elegidos = [opciones[uno] for uno in dato("motivos", "Motivos", list(motivos), Tipo.OPCIONES, opciones=opciones)]
    detalle = dato("detalle", "Explicación", detalle, Tipo.TEXTO_LARGO)
    terminar(usuario, siniestro, Estado.RECHAZADO, "rechazar el siniestro")
    marcar(siniestro, "dictamen")
    anotar(usuario, siniestro, "Rechazó el siniestro", "; ".join(elegidos))
    return escribir(usuario, siniestro, Carta.Tipo.RECHAZO, detalle, elegidos, limite_hasta(siniestro, "apelacion"))


@servicio
def cerrar(usuario: Usuario, siniestro: Siniestro, motivo: str = "") -> None:
    """If nothing was paid, the insured is told why."""
    exigir(usuario, APROBAR)
    if debido := aprobado_sin_ordenar(tomar(siniestro)):
        raise ErrorDeNegocio(
            f"Hay {formato.dinero(debido, siniestro.moneda)} aprobados y sin pagar: emita el finiquito."
        )
    sin_pago = not saldos_de(siniestro, Clase.INDEMNIZACION).pagado
    motivo = dato("motivo", "Por qué no hay pago", motivo, Tipo.TEXTO_LARGO, requerido=sin_pago)
    terminar(usuario, siniestro, Estado.CERRADO, "cerrar el siniestro")
    anotar(usuario, siniestro, "Cerró el siniestro sin pago" if sin_pago else "Cerró el siniestro", motivo)
    if sin_pago:
        marcar(siniestro, "dictamen")
        escribir(usuario, siniestro, Carta.Tipo.SIN_PAGO, motivo, limite=limite_hasta(siniestro, "apelacion"))


@servicio
def desistir(usuario: Usuario, siniestro: Siniestro, motivo: str) -> None:
    tomar_para_responder(usuario, siniestro)
    motivo = dato("motivo", "Motivo", motivo, Tipo.TEXTO_LARGO)
    if saldos_de(siniestro, Clase.INDEMNIZACION).pagado:
        raise ErrorDeNegocio("Ya se pagó parte de la indemnización: no es posible desistir.")
    if (ajuste := ajuste_aprobado(siniestro)) and any(uno.tercero and uno.importe for uno in renglones_de(ajuste)):
        raise ErrorDeNegocio("El ajuste indemniza a un tercero, y el asegurado no puede desistir por él.")
    terminar(usuario, siniestro, Estado.DESISTIDO, "desistir")
    anotar(usuario, siniestro, "Registró el desistimiento", motivo)


@servicio
def apelar(usuario: Usuario, siniestro: Siniestro, argumentos: str) -> None:
    """Against a refusal, a close or a finiquito. A late appeal is recorded as such, for a person to decide."""
    tomar_para_responder(usuario, siniestro)
    argumentos = dato("argumentos", "Por qué no está de acuerdo", argumentos, Tipo.TEXTO_LARGO)
    limite = limite_hasta(siniestro, "apelacion")
    pasar_a(siniestro, Estado.APELADO, "apelar")
    marcar(siniestro, "apelacion")
    anotar(usuario, siniestro, "Apeló fuera de plazo" if limite and reloj.ahora() > limite else "Apeló", argumentos)


def _reanudar(siniestro: Siniestro, accion: str) -> None:
    """What was paid starts a new term for any supplement; a refusal that falls leaves the first term running."""
    dejar_sin_efecto(siniestro)
    pagado = "pago" in siniestro.momentos
    con_ajustador = siniestro.ajustador_id or not siniestro.puede_pasar_a(Estado.AVISADO)
    pasar_a(siniestro, Estado.EN_AJUSTE if con_ajustador else Estado.AVISADO, accion)
    olvidar(siniestro, *(("pago", "documentacion", "requerimiento") if pagado else ()))


@servicio
def resolver_apelacion(usuario: Usuario, siniestro: Siniestro, procede: bool, detalle: str) -> Carta:
    exigir(usuario, APROBAR)
    exigir_estado(tomar(siniestro), "resolver la apelación", siniestro.estado == Estado.APELADO)
    detalle = dato("detalle", "Explicación", detalle, Tipo.TEXTO_LARGO)
    if procede:
        _reanudar(siniestro, "resolver la apelación")
    else:
        pasar_a(siniestro, Estado(siniestro.estado_apelado), "resolver la apelación")
        liberar_si_termino(usuario, siniestro)
    marcar(siniestro, "dictamen")
    fallo = "Su apelación procede: el siniestro vuelve a ajuste" if procede else "Se confirma la resolución apelada"
    anotar(usuario, siniestro, "Admitió la apelación" if procede else "Confirmó la resolución apelada", detalle)
    return escribir(usuario, siniestro, Carta.Tipo.APELACION, detalle, [fallo])


@servicio
def reabrir(usuario: Usuario, siniestro: Siniestro, motivo: str) -> None:
    exigir(usuario, APROBAR)
    exigir_estado(tomar(siniestro), "reabrir el siniestro", siniestro.estado in REABRIBLES)
    motivo = dato("motivo", "Motivo", motivo, Tipo.TEXTO_LARGO)
    desistido = siniestro.estado == Estado.DESISTIDO
    _reanudar(siniestro, "reabrir el siniestro")
    if desistido:
        olvidar(siniestro, "documentacion")
    anotar(usuario, siniestro, "Reabrió el siniestro", motivo)
