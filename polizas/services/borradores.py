"""A draft's one preview and its issue, whatever kind of movement it is. Both run the same code."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from itertools import pairwise

from nucleo.campos import Campo, Datos, Tipo, validar
from nucleo.errores import Conflicto, ErrorDeNegocio, SinPermiso
from nucleo.models import Facultad, Usuario
from nucleo.permisos import Permiso, exigir
from nucleo.services.autoridad import anular_aprobaciones, exigir_autoridad
from nucleo.services.bitacora import anotar
from nucleo.services.transacciones import RequiereAprobacion, bloquear, servicio
from polizas.calculo.historia import Choque, choques
from polizas.efecto import Efecto, Previsto
from polizas.entradas import IncisosInvalidos
from polizas.models import Borrador, Movimiento, Poliza
from polizas.permisos import CAPTURAR, SUSCRIBIR, VER_POLIZAS
from polizas.selectors.historia import movimientos_en_pie, peticiones_de
from polizas.selectors.polizas import polizas_visibles
from polizas.services import asiento, motor, papeleria
from polizas.services.reversion import calcular_reversion
from polizas.services.traduccion import TRADUCTORES

MOTIVO = Campo("motivo", "Motivo", Tipo.TEXTO_LARGO)


@dataclass(frozen=True)
class Prevision:
    """An unresolved conflict is worked out as if the later change stood, and is one of the vetoes."""

    efecto: Efecto
    previsto: Previsto
    choques: Sequence[Choque] = ()


def exigir_acceso(usuario: Usuario, poliza: Poliza, permiso: Permiso = CAPTURAR) -> None:
    exigir(usuario, permiso)
    if not polizas_visibles(usuario).filter(pk=poliza.pk).exists():
        raise SinPermiso("Esa póliza no es de un cliente suyo.")


def _obligatorias_suprimidas(efecto: Efecto) -> list[str]:
    """A change of data may not end a compulsory cover that has started."""
    catalogo = efecto.poliza.tarifa.coberturas
    suprimidas = {
        catalogo[cobertura].nombre
        for antes, despues in pairwise(efecto.tramos)
        if antes.inciso is despues.inciso and despues.desde >= efecto.movimiento.efecto
        for cobertura in {una.cobertura for una in antes.amparos} - {una.cobertura for una in despues.amparos}
        if catalogo[cobertura].obligatoria
    }
    return [
        f"«{nombre}» es una cobertura obligatoria y no puede terminar antes de tiempo." for nombre in sorted(suprimidas)
    ]


def _calcular(usuario: Usuario, borrador: Borrador) -> Prevision:
    poliza = borrador.poliza
    efecto = motor.abrir(usuario, poliza, borrador.tipo, borrador.efecto, borrador.motivo)
    if borrador.tipo == Movimiento.Tipo.REVERSION:
        revertido = poliza.movimientos.get(numero=borrador.contenido["movimiento"])
        return Prevision(asiento.totalizar(calcular_reversion(efecto, revertido)), Previsto())
    traduccion = TRADUCTORES[borrador.tipo](poliza, borrador)
    peticiones, vetos = traduccion.peticiones, traduccion.vetos
    encontrados: list[Choque] = []
    if posteriores := movimientos_en_pie(poliza).filter(efecto__gt=borrador.efecto).count():
        tocados = {una.inciso for una in peticiones if una.inciso}
        encontrados = choques(peticiones_de(poliza, tocados), peticiones)
        cuantos = "un movimiento" if posteriores == 1 else f"{posteriores} movimientos"
        efecto.avisos.append(f"Hay {cuantos} con efecto posterior; sus cambios se vuelven a aplicar sobre este.")
    peticiones += [choque.imponer() for choque in encontrados if borrador.resoluciones.get(choque.clave)]
    if any(choque.clave not in borrador.resoluciones for choque in encontrados):
        vetos.append("Un endoso con efecto posterior cambió los mismos datos; elija qué valor queda.")
    efecto.avisos += traduccion.avisos
    motor.calcular(efecto, peticiones)
    vetos += _obligatorias_suprimidas(efecto)
    pedidos = {una.inciso for una in peticiones if una.datos}
    if faltantes := {numero: suyos for numero, suyos in efecto.faltantes.items() if numero in pedidos}:
        raise IncisosInvalidos(faltantes)
    return Prevision(asiento.totalizar(efecto), Previsto(vetos=vetos), encontrados)


def _prever(usuario: Usuario, borrador: Borrador) -> Prevision:
    prevision = _calcular(usuario, borrador)
    efecto, previsto = prevision.efecto, asiento.prever(prevision.efecto)
    previsto.vetos = [*prevision.previsto.vetos, *previsto.vetos]
    previsto.referencias = [*(efecto.referencias if efecto.partidas else ()), *previsto.referencias]
    return Prevision(efecto, previsto, prevision.choques)


def prever(usuario: Usuario, borrador: Borrador) -> Prevision:
    """Against the policy as it now stands, even if the draft is out of date."""
    exigir_acceso(usuario, borrador.poliza, VER_POLIZAS)
    return _prever(usuario, borrador)


def _tomar(borrador: Borrador, revision: int | None = None) -> None:
    if not bloquear(borrador).abierto:
        raise Conflicto(f"Este borrador ya está {borrador.get_estado_display().lower()}.")
    if revision is not None and revision != borrador.revision:
        raise Conflicto("Otra persona cambió el borrador mientras usted lo tenía abierto. Revíselo de nuevo.")


def _revisado(borrador: Borrador) -> None:
    borrador.revision += 1
    borrador.save()
    anular_aprobaciones(borrador)


@servicio
def preparar(usuario: Usuario, poliza: Poliza, tipo: str, efecto: datetime, motivo: str, contenido: Datos) -> Borrador:
    """A draft is kept only if it can be worked out."""
    exigir_acceso(usuario, poliza)
    borrador = Borrador(
        creado_por=usuario,
        poliza=poliza,
        base=poliza.ultimo,
        tipo=tipo,
        efecto=efecto,
        contenido=contenido,
        **validar([MOTIVO], {"motivo": motivo}),
    )
    _calcular(usuario, borrador)
    borrador.save()
    anotar(usuario, borrador, "Preparó el borrador", borrador.motivo)
    return borrador


@servicio
def cambiar(usuario: Usuario, borrador: Borrador, contenido: Datos, revision: int | None = None) -> Borrador:
    exigir_acceso(usuario, borrador.poliza)
    _tomar(borrador, revision)
    borrador.contenido = contenido
    _calcular(usuario, borrador)
    _revisado(borrador)
    anotar(usuario, borrador, "Cambió el borrador")
    return borrador


def preparar_reversion(usuario: Usuario, movimiento: Movimiento, motivo: str) -> Borrador:
    poliza = Poliza.objects.get(pk=movimiento.poliza_id)
    contenido = {"movimiento": movimiento.numero}
    return preparar(usuario, poliza, Movimiento.Tipo.REVERSION, movimiento.efecto, motivo, contenido)


@servicio
def resolver_choques(usuario: Usuario, borrador: Borrador, prevalece_el_nuevo: Mapping[str, bool]) -> None:
    """By each conflict's key: True to carry the new value on, False to let the later endoso stand."""
    exigir_acceso(usuario, borrador.poliza)
    _tomar(borrador)
    borrador.resoluciones |= dict(prevalece_el_nuevo)
    _revisado(borrador)
    anotar(usuario, borrador, "Resolvió conflictos con endosos posteriores")


@servicio
def actualizar(usuario: Usuario, borrador: Borrador) -> None:
    """Base the draft on the policy's last movement."""
    exigir_acceso(usuario, borrador.poliza)
    _tomar(borrador)
    borrador.poliza.refresh_from_db()
    borrador.base = borrador.poliza.ultimo
    _calcular(usuario, borrador)
    _revisado(borrador)
    anotar(usuario, borrador, "Puso al día el borrador")


@servicio
def descartar(usuario: Usuario, borrador: Borrador) -> None:
    exigir_acceso(usuario, borrador.poliza)
    _tomar(borrador)
    borrador.estado = Borrador.Estado.DESCARTADO
    _revisado(borrador)
    anotar(usuario, borrador, "Descartó el borrador")


def _exigir_facultades(usuario: Usuario, borrador: Borrador, prevision: Prevision) -> None:
    efecto, importes = prevision.efecto, dict[Facultad, Decimal]()
    poliza = borrador.poliza
    if (aumento := efecto.aumento_de_suma) > 0:
        importes[Facultad.SUMA_ASEGURADA] = max(poliza.suma_asegurada + aumento, efecto.poliza.suma_asegurada)
    if efecto.partidas:
        importes[Facultad.DESCUENTO] = efecto.descuento_pct
    exigir_autoridad(
        usuario,
        borrador,
        SUSCRIBIR,
        titulo=str(borrador),
        url=borrador.get_absolute_url(),
        contenido=borrador.revision,
        moneda=poliza.moneda,
        importes=importes,
        motivos=prevision.previsto.referencias,
    )


@servicio
def emitir_borrador(usuario: Usuario, borrador: Borrador, revision: int | None = None) -> Movimiento:
    """Issuing again gives the same movement."""
    exigir(usuario, SUSCRIBIR)
    poliza = bloquear(borrador.poliza)
    if bloquear(borrador).movimiento:
        return Movimiento.objects.get(borrador=borrador)
    _tomar(borrador, revision)
    borrador.poliza = poliza
    if borrador.desactualizado:
        raise Conflicto("La póliza cambió después de preparar este borrador. Póngalo al día y revise sus efectos.")
    prevision = _prever(usuario, borrador)
    if prevision.previsto.vetos:
        raise asiento.Vetado(" ".join(prevision.previsto.vetos))
    _exigir_facultades(usuario, borrador, prevision)
    borrador.movimiento, borrador.estado = asiento.asentar(prevision.efecto), Borrador.Estado.EMITIDO
    borrador.save()
    anular_aprobaciones(borrador)
    papeleria.documentar(prevision.efecto)
    poliza.refresh_from_db()
    return borrador.movimiento


def emitir_o_descartar(usuario: Usuario, borrador: Borrador) -> Movimiento:
    """For callers that prepare and issue in one step. Only a draft that awaits approval is left open."""
    try:
        return emitir_borrador(usuario, borrador)
    except RequiereAprobacion:
        raise
    except ErrorDeNegocio:
        descartar(usuario, borrador)
        raise


def revertir(usuario: Usuario, movimiento: Movimiento, motivo: str) -> Movimiento:
    exigir(usuario, SUSCRIBIR)
    return emitir_o_descartar(usuario, preparar_reversion(usuario, movimiento, motivo))
