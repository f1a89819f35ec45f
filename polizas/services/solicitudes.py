"""Quoting, filing a solicitud, and deciding on it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

from nucleo import formato, reloj
from nucleo.errores import Conflicto, DatosInvalidos, ErrorDeNegocio, SinPermiso
from nucleo.models import Facultad, Usuario
from nucleo.permisos import exigir
from nucleo.services.autoridad import anular_aprobaciones, exigir_autoridad
from nucleo.services.bitacora import anotar
from nucleo.services.folios import tomar_folio
from nucleo.services.transacciones import bloquear, servicio
from polizas import puntos
from polizas.efecto import Efecto
from polizas.entradas import IncisoPropuesto, IncisosInvalidos, Propuesta
from polizas.models import IncisoSolicitado, Poliza, Solicitud
from polizas.permisos import CAPTURAR, SUSCRIBIR
from polizas.selectors.polizas import solicitudes_visibles
from polizas.services import papeleria, propuestas
from polizas.services.propuestas import Cotizado

Estado = Solicitud.Estado
MOTIVOS_COMUNES = {
    "politica": "El riesgo está fuera de las políticas de suscripción",
    "informacion": "La información está incompleta o es inexacta",
    "siniestralidad": "Los antecedentes de siniestros son desfavorables",
    "capacidad": "No hay capacidad para el riesgo",
    "otro": "Otro motivo",
}


def motivos_de_rechazo(solicitud: Solicitud) -> Mapping[str, str]:
    return {**solicitud.ramo.motivos_de_rechazo(solicitud.tarifa, "solicitud"), **MOTIVOS_COMUNES}


def pendientes_de(solicitud: Solicitud) -> list[str]:
    """What stands between a solicitud and its acceptance."""
    return [texto for requisito in puntos.requisitos.registrados for texto in requisito(solicitud)]


def propuesta_de(solicitud: Solicitud) -> Propuesta:
    """What was proposed, to change it or to copy it."""
    incisos = solicitud.incisos.select_related("asegurado", "beneficiario").defer("memoria")
    return Propuesta(
        solicitud.version,
        solicitud.dia(solicitud.inicio),
        [IncisoPropuesto(uno.datos, uno.asegurado, uno.beneficiario, uno.prima_pactada, uno.numero) for uno in incisos],
        datos=solicitud.datos,
        fin=solicitud.dia(solicitud.fin),
        prospecto=solicitud.prospecto,
        contratante=solicitud.contratante,
        asegurado=solicitud.asegurado,
        beneficiario=solicitud.beneficiario,
        agente=solicitud.agente,
        habilitador=solicitud.habilitador,
        plan=solicitud.plan,
        derecho=solicitud.derecho,
        comision_pct=solicitud.comision_antes_de_ceder_pct if solicitud.agente else None,
        comision_cedida_pct=solicitud.comision_cedida_pct or None,
        subsidio_pct=solicitud.subsidio_pct,
        subsidiante=solicitud.subsidiante,
        coaseguro=solicitud.coaseguro,
    )


def tomar(usuario: Usuario, solicitud: Solicitud, *estados: str, revision: int | None = None) -> None:
    """Lock the solicitud, and refuse unless it is the user's, in one of these states and as the user last saw it."""
    if not solicitudes_visibles(usuario).filter(pk=solicitud.pk).exists():
        raise SinPermiso("Esa solicitud no es de un cliente suyo.")
    bloquear(solicitud)
    if solicitud.estado not in estados:
        raise Conflicto(f"{solicitud} ya no admite esa acción; su estado es «{solicitud.get_estado_display()}».")
    if revision is not None and revision != solicitud.revision:
        raise Conflicto(f"Otra persona cambió {solicitud} mientras usted la tenía abierta. Ábrala de nuevo.")


def exigir_en_venta(propuesta: Propuesta) -> None:
    version = propuesta.version
    if version.estado != version.Estado.APROBADA:
        raise ErrorDeNegocio(f"Solo se cotiza con una versión aprobada, y {version} no lo está.")
    desde, hasta = version.vigente_desde, version.vigente_hasta
    if propuesta.inicio < desde or (hasta and propuesta.inicio >= hasta):
        raise DatosInvalidos({"inicio": f"{version} no rige el {formato.fecha(propuesta.inicio)}."})


def _recibir(solicitud: Solicitud) -> None:
    """Under provisional cover the term starts on reception, unless it was agreed to start earlier."""
    if solicitud.contratante is None:
        raise DatosInvalidos({"contratante": "Indique quién contrata el seguro."})
    solicitud.estado = Estado.RECIBIDA
    solicitud.recibida = recibida = solicitud.recibida or reloj.ahora().replace(second=0, microsecond=0)
    solicitud.provisional = solicitud.tarifa.parametros["cobertura_provisional"] and solicitud.renueva_id is None
    if solicitud.provisional and solicitud.dia(solicitud.inicio) >= solicitud.dia(recibida):
        solicitud.inicio = recibida


def guardar(
    usuario: Usuario,
    propuesta: Propuesta,
    *,
    recibir: bool,
    anterior: Solicitud | None = None,
    renueva: Poliza | None = None,
) -> Solicitud:
    """Rate and store a new solicitud, or the new content of ``anterior``. The caller checks permission."""
    solicitud = propuestas.armar(usuario, propuesta)
    solicitud.renueva = renueva
    if anterior:
        for campo in ("pk", "token", "creado", "creado_por_id", "oficina_id", "renueva_id", "folio", "recibida"):
            setattr(solicitud, campo, getattr(anterior, campo))
        solicitud.folio_de_cotizacion, solicitud.revision = anterior.folio_de_cotizacion, anterior.revision + 1
        solicitud._state.adding = False
    if solicitud.renueva_id:
        solicitud.valida_hasta = max(solicitud.valida_hasta, propuesta.inicio)
    ya_recibida = solicitud.recibida is not None
    if recibir or ya_recibida:
        _recibir(solicitud)
    incisos = propuestas.solicitados(solicitud, solicitud.contrato(), propuesta.incisos)
    if incisos or solicitud.recibida:  # a quote may wait empty for its incisos to be uploaded
        efecto = propuestas.tarificar(usuario, solicitud, incisos).efecto
        if solicitud.recibida and efecto.faltantes:
            raise IncisosInvalidos(efecto.faltantes)
    if solicitud.recibida and not ya_recibida:
        solicitud.folio = tomar_folio("SOL")
    elif anterior is None:
        solicitud.folio = solicitud.folio_de_cotizacion = tomar_folio("COT")
    solicitud.save()
    if anterior:
        IncisoSolicitado.objects.filter(solicitud=solicitud).delete()
        anular_aprobaciones(solicitud)
    for inciso in incisos:
        inciso.solicitud = solicitud
    IncisoSolicitado.objects.bulk_create(incisos, batch_size=2000)
    if solicitud.recibida:
        anotar(usuario, solicitud, "Cambió la solicitud" if ya_recibida else "Recibió la solicitud")
    else:
        anotar(usuario, solicitud, "Cambió la cotización" if anterior else "Cotizó")
    if incisos:
        papeleria.documentar_solicitud(usuario, solicitud)
    return solicitud


def calcular(usuario: Usuario, propuesta: Propuesta) -> Cotizado:
    """The premium and its memoria, with nothing saved."""
    exigir(usuario, CAPTURAR)
    exigir_en_venta(propuesta)
    propuestas.exigir_condiciones_propias(usuario, propuesta)
    return propuestas.calcular(usuario, propuesta)


@servicio
def cotizar(usuario: Usuario, propuesta: Propuesta) -> Solicitud:
    exigir(usuario, CAPTURAR)
    exigir_en_venta(propuesta)
    propuestas.exigir_condiciones_propias(usuario, propuesta)
    return guardar(usuario, propuesta, recibir=False)


@servicio
def solicitar(usuario: Usuario, propuesta: Propuesta) -> Solicitud:
    exigir(usuario, CAPTURAR)
    exigir_en_venta(propuesta)
    propuestas.exigir_condiciones_propias(usuario, propuesta)
    return guardar(usuario, propuesta, recibir=True)


@servicio
def modificar(
    usuario: Usuario, solicitud: Solicitud, propuesta: Propuesta, *, recibir: bool = False, revision: int | None = None
) -> Solicitud:
    """An accepted solicitud goes back to be decided again. A quote keeps its tariff until it expires."""
    exigir(usuario, CAPTURAR)
    tomar(usuario, solicitud, *Solicitud.ABIERTAS, revision=revision)
    if propuesta.version.producto_id != solicitud.version.producto_id:
        raise ErrorDeNegocio("Una solicitud no cambia de producto; haga otra cotización.")
    if solicitud.vencida or propuesta.version.pk != solicitud.version_id:
        exigir_en_venta(propuesta)
    propuestas.exigir_condiciones_propias(usuario, propuesta, propuesta_de(solicitud))
    guardar(usuario, propuesta, recibir=recibir, anterior=solicitud)
    solicitud.refresh_from_db()
    return solicitud


@servicio
def presentar(usuario: Usuario, cotizacion: Solicitud, **partes: object) -> Solicitud:
    """Turn a quote into a solicitud. ``partes`` gives what the quote did without, such as the contratante."""
    exigir(usuario, CAPTURAR)
    tomar(usuario, cotizacion, Estado.COTIZACION)
    if cotizacion.vencida:
        raise ErrorDeNegocio(f"La cotización venció el {formato.fecha(cotizacion.valida_hasta)}; cotice de nuevo.")
    return modificar(usuario, cotizacion, replace(propuesta_de(cotizacion), **partes), recibir=True)  # type: ignore[arg-type]


def efecto_de(usuario: Usuario, solicitud: Solicitud) -> Cotizado:
    """The emisión that the solicitud would make now."""
    return propuestas.tarificar(usuario, solicitud, list(solicitud.incisos.defer("memoria", "coberturas")))


def exigir_requisitos(solicitud: Solicitud) -> None:
    if pendientes := pendientes_de(solicitud):
        raise ErrorDeNegocio(" ".join(pendientes))


def exigir_facultades(usuario: Usuario, solicitud: Solicitud, efecto: Efecto, referencias: Sequence[str] = ()) -> None:
    """An accepted solicitud has been through this already, save for ``referencias`` that arise only at issue."""
    importes: dict[Facultad, Decimal] = {}
    if solicitud.estado != Estado.ACEPTADA:
        importes = {Facultad.SUMA_ASEGURADA: efecto.poliza.suma_asegurada, Facultad.DESCUENTO: efecto.descuento_pct}
        referencias = [*efecto.referencias, *referencias]
    exigir_autoridad(
        usuario,
        solicitud,
        SUSCRIBIR,
        titulo=f"{solicitud} de {solicitud.cliente}",
        url=solicitud.get_absolute_url(),
        contenido=solicitud.revision,
        moneda=solicitud.moneda,
        importes=importes,
        motivos=referencias,
    )


def resolver(usuario: Usuario, solicitud: Solicitud, estado: str, accion: str, motivos: Sequence[str] = ()) -> None:
    solicitud.estado, solicitud.motivos = estado, list(motivos)
    solicitud.resuelta, solicitud.resuelta_por = reloj.ahora(), usuario
    solicitud.save()
    anular_aprobaciones(solicitud)
    anotar(usuario, solicitud, accion, "; ".join(motivos))


@servicio
def aceptar(usuario: Usuario, solicitud: Solicitud, revision: int | None = None) -> Solicitud:
    exigir(usuario, SUSCRIBIR)
    tomar(usuario, solicitud, Estado.RECIBIDA, Estado.ACEPTADA, revision=revision)
    if solicitud.estado == Estado.RECIBIDA:
        exigir_requisitos(solicitud)
        exigir_facultades(usuario, solicitud, efecto_de(usuario, solicitud).efecto)
        resolver(usuario, solicitud, Estado.ACEPTADA, "Aceptó la solicitud")
        papeleria.avisar_aceptacion(usuario, solicitud)
    return solicitud


@servicio
def rechazar(usuario: Usuario, solicitud: Solicitud, motivos: Sequence[str], detalle: str = "") -> Solicitud:
    """``motivos`` are keys of ``motivos_de_rechazo``."""
    exigir(usuario, SUSCRIBIR)
    tomar(usuario, solicitud, Estado.RECIBIDA, Estado.ACEPTADA)
    catalogo = motivos_de_rechazo(solicitud)
    if not motivos or not catalogo.keys() >= set(motivos):
        raise DatosInvalidos({"motivos": "Elija al menos un motivo de la lista."})
    if "otro" in motivos and not detalle.strip():
        raise DatosInvalidos({"detalle": "Explique el motivo."})
    textos = [catalogo[clave] for clave in motivos if clave != "otro"] + [detalle.strip()]
    resolver(usuario, solicitud, Estado.RECHAZADA, "Rechazó la solicitud", [texto for texto in textos if texto])
    papeleria.avisar_rechazo(usuario, solicitud)
    return solicitud


@servicio
def retirar(usuario: Usuario, solicitud: Solicitud) -> Solicitud:
    """The client does not go ahead."""
    exigir(usuario, CAPTURAR)
    tomar(usuario, solicitud, *Solicitud.ABIERTAS)
    resolver(usuario, solicitud, Estado.RETIRADA, "La retiró")
    return solicitud
