"""Sending an inspector."""

from collections.abc import Sequence
from datetime import datetime

from nucleo import formato
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from nucleo.models import Usuario
from nucleo.permisos import exigir, puede
from nucleo.services.bitacora import anotar
from nucleo.services.transacciones import bloquear, servicio
from siniestros.models import Acta, Inspeccion, Siniestro
from siniestros.models.inspecciones import Expediente, filtro_de, terminos_de, tipos_de_acta
from siniestros.permisos import INSPECCIONAR, PROGRAMAR
from siniestros.selectors.inspecciones import actas_de, esta_abierto


def _es_su_ajustador(usuario: Usuario, expediente: Expediente) -> bool:
    return isinstance(expediente, Siniestro) and expediente.ajustador_id == usuario.pk and puede(usuario, INSPECCIONAR)


def puede_programar(usuario: Usuario, expediente: Expediente) -> bool:
    return puede(usuario, PROGRAMAR) or _es_su_ajustador(usuario, expediente)


def _exigir_inspector(inspector: Usuario) -> None:
    if not puede(inspector, INSPECCIONAR):
        raise DatosInvalidos({"inspector": f"{inspector} no tiene un rol que permita levantar actas."})


def _abrir(usuario: Usuario, expediente: Expediente, tipo: str, inspector: Usuario, **campos: object) -> Inspeccion:
    titular = expediente.asegurado or terminos_de(expediente).contratante
    inspeccion = Inspeccion.objects.create(
        creado_por=usuario,
        tipo=tipo,
        nombre=tipos_de_acta(expediente)[tipo].nombre,
        asunto=f"{expediente}, {titular.nombre if titular else ''}"[:250],
        inspector=inspector,
        **filtro_de(expediente),
        **campos,
    )
    inspeccion.asignados.add(inspector)
    return inspeccion


def _mover(inspeccion: Inspeccion, inspector: Usuario, visita: datetime | None) -> None:
    inspeccion.inspector, inspeccion.visita = inspector, visita
    inspeccion.save(update_fields=["inspector", "visita"])
    inspeccion.asignados.add(inspector)


def _detalle(inspeccion: Inspeccion) -> str:
    zona = terminos_de(inspeccion.expediente).zona
    cuando = f", el {formato.fecha(inspeccion.visita.astimezone(zona))}" if inspeccion.visita else ""
    return f"{inspeccion.nombre}, a cargo de {inspeccion.inspector}{cuando}."


@servicio
def programar(
    usuario: Usuario,
    expediente: Expediente,
    tipo: str,
    inspector: Usuario,
    visita: datetime | None = None,
    incisos: Sequence[int] = (),
    instrucciones: str = "",
) -> Inspeccion:
    """A claim's adjuster may schedule further visits for himself or herself. The same visit is not opened twice."""
    if not (inspector == usuario and _es_su_ajustador(usuario, expediente)):
        exigir(usuario, PROGRAMAR)
    _exigir_inspector(inspector)
    if not esta_abierto(bloquear(expediente)):
        raise ErrorDeNegocio(f"{expediente} no está en trámite ni en vigor: ya no admite inspecciones.")
    if tipo not in tipos_de_acta(expediente):
        raise DatosInvalidos({"tipo": f"{expediente} no admite esa clase de acta."})
    existentes = expediente.incisos.filter(numero__in=incisos).values_list("numero", flat=True)
    if ajenos := sorted(set(incisos) - set(existentes)):
        raise DatosInvalidos({"incisos": f"{expediente} no tiene el inciso {', '.join(map(str, ajenos))}."})
    numeros = sorted(set(incisos))
    iguales = expediente.inspecciones.filter(
        estado=Inspeccion.Estado.ASIGNADA, tipo=tipo, inspector=inspector, corrige=None
    )
    inspeccion = next((una for una in iguales if una.incisos == numeros), None)
    if inspeccion is None:
        inspeccion = _abrir(
            usuario, expediente, tipo, inspector, visita=visita, incisos=numeros, instrucciones=instrucciones
        )
    else:
        inspeccion.visita = visita or inspeccion.visita
        inspeccion.instrucciones = instrucciones or inspeccion.instrucciones
        inspeccion.save(update_fields=["visita", "instrucciones"])
    anotar(usuario, expediente, "Programó una inspección", _detalle(inspeccion))
    return inspeccion


def _exigir_pendiente(inspeccion: Inspeccion) -> None:
    if bloquear(inspeccion).estado != Inspeccion.Estado.ASIGNADA:
        raise ErrorDeNegocio(f"La inspección ya está {inspeccion.get_estado_display().lower()}.")


@servicio
def reasignar(usuario: Usuario, inspeccion: Inspeccion, inspector: Usuario, visita: datetime | None = None) -> None:
    exigir(usuario, PROGRAMAR)
    _exigir_inspector(inspector)
    _exigir_pendiente(inspeccion)
    _mover(inspeccion, inspector, visita)
    anotar(usuario, inspeccion.expediente, "Reasignó una inspección", _detalle(inspeccion))


@servicio
def cancelar(usuario: Usuario, inspeccion: Inspeccion) -> None:
    if inspeccion.creado_por_id != usuario.pk:
        exigir(usuario, PROGRAMAR)
    _exigir_pendiente(inspeccion)
    inspeccion.estado = Inspeccion.Estado.CANCELADA
    inspeccion.save(update_fields=["estado"])
    anotar(usuario, inspeccion.expediente, "Canceló una inspección", _detalle(inspeccion))


def puede_corregir(usuario: Usuario, acta: Acta) -> bool:
    propia = acta.creado_por_id == usuario.pk and puede(usuario, INSPECCIONAR)
    return (propia or puede_programar(usuario, acta.inspeccion.expediente)) and not hasattr(acta, "correccion")


@servicio
def pedir_correccion(usuario: Usuario, acta: Acta, motivo: str, inspector: Usuario | None = None) -> Inspeccion:
    """A signed acta never changes. This opens a new one, filled with its data, that will cite it."""
    inspector, expediente = inspector or usuario, acta.inspeccion.expediente
    propia = acta.creado_por_id == usuario.pk or _es_su_ajustador(usuario, expediente)
    exigir(usuario, INSPECCIONAR if propia and inspector == usuario else PROGRAMAR)
    _exigir_inspector(inspector)
    if not motivo.strip():
        raise DatosInvalidos({"motivo": "Diga qué debe corregirse."})
    if not esta_abierto(bloquear(expediente)):
        raise ErrorDeNegocio(f"{expediente} no está en trámite ni en vigor: sus actas ya no se corrigen.")
    if Acta.objects.filter(corrige=acta).exists():
        raise ErrorDeNegocio("Esta acta ya fue corregida: corrija la más reciente.")
    if Inspeccion.objects.filter(corrige=acta, estado=Inspeccion.Estado.ASIGNADA).exists():
        raise ErrorDeNegocio("Ya hay una corrección de esta acta por hacer.")
    anotar(usuario, expediente, f"Pidió corregir el acta {acta.folio}", motivo)
    return _abrir(
        usuario, expediente, acta.tipo, inspector, incisos=acta.inspeccion.incisos, instrucciones=motivo, corrige=acta
    )


def seguir_al_ajustador(usuario: Usuario, siniestro: Siniestro) -> None:
    """A claim's open visits go with it to its adjuster; a claim not yet visited gets its first."""
    tipos = tipos_de_acta(siniestro)
    if not tipos or siniestro.ajustador is None:
        return
    abiertas = list(siniestro.inspecciones.filter(estado=Inspeccion.Estado.ASIGNADA))
    for inspeccion in abiertas:
        _mover(inspeccion, siniestro.ajustador, siniestro.visita or inspeccion.visita)
    if not abiertas and not actas_de(siniestro).exists():
        _abrir(usuario, siniestro, next(iter(tipos)), siniestro.ajustador, visita=siniestro.visita)
