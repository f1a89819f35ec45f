"""Previewing and posting a worked-out movement. Every movement of every policy is written here."""

from collections import defaultdict
from decimal import Decimal

from nucleo.errores import ErrorDeNegocio
from nucleo.memoria import Linea, memoria_a_json
from nucleo.services.bitacora import anotar
from nucleo.services.folios import tomar_folio
from polizas import puntos
from polizas.efecto import Efecto, Previsto
from polizas.models import Cambio, CoberturaDeTramo, Identificador, Inciso, Movimiento, Partida, Tramo
from polizas.services.motor import copiar_a_su_inciso

SERIE_DE_ENDOSOS = "END"
LOTE = 2000


class Vetado(ErrorDeNegocio):
    """Something that follows from the movement does not allow it."""


def _reacciones() -> list[puntos.Reaccion]:
    return sorted(puntos.reacciones.registrados, key=lambda reaccion: reaccion.orden)


def totalizar(efecto: Efecto) -> Efecto:
    """Add what others charge or credit in this movement, and fix its total and its class. Call it once."""
    extras: dict[str, Decimal] = defaultdict(Decimal)
    for reaccion in _reacciones():
        for extra in reaccion.cargos(efecto):
            efecto.cargar(extra)
            extras[Partida.Concepto(extra.concepto).label] += extra.importe
    movimiento = efecto.movimiento
    movimiento.prima = prima = efecto.prima
    movimiento.clase = Movimiento.Clase.A if prima > 0 else Movimiento.Clase.D if prima < 0 else Movimiento.Clase.B
    if efecto.partidas:
        lineas = [Linea(concepto, importe) for concepto, importe in extras.items()]
        movimiento.memoria += memoria_a_json([*lineas, Linea("Prima neta del movimiento", prima, total=True)])
    efecto.poliza.prima += prima
    return efecto


def prever(efecto: Efecto) -> Previsto:
    """What everyone who reacts to the movement has to say of it."""
    partes = [parte for reaccion in _reacciones() if (parte := reaccion.prever(efecto))]
    return Previsto(
        bloques=[bloque for parte in partes for bloque in parte.bloques],
        avisos=[*efecto.avisos, *(aviso for parte in partes for aviso in parte.avisos)],
        vetos=[veto for parte in partes for veto in parte.vetos],
        referencias=[referencia for parte in partes for referencia in parte.referencias],
    )


def exigir_sin_vetos(efecto: Efecto) -> Previsto:
    previsto = prever(efecto)
    if previsto.vetos:
        raise Vetado(" ".join(previsto.vetos))
    return previsto


def _guardar_incisos(efecto: Efecto) -> None:
    ultimos = {tramo.inciso.numero: tramo for tramo in efecto.tramos}
    cambiados = [tramo.inciso for tramo in ultimos.values() if tramo.inciso.pk and copiar_a_su_inciso(tramo)]
    Inciso.objects.bulk_update(cambiados, ["descripcion", "asegurado", "beneficiario"], batch_size=200)
    Inciso.objects.bulk_create([uno for uno in efecto.incisos.values() if uno.pk is None], batch_size=LOTE)
    antes = {(tramo.inciso_id, texto) for tramo in efecto.tramos_anteriores for texto in tramo.identificadores}
    ahora = {(tramo.inciso.pk, texto) for tramo in efecto.tramos for texto in tramo.identificadores}
    Identificador.objects.bulk_create(
        [Identificador(inciso_id=inciso, valor=Identificador.normalizar(texto)) for inciso, texto in ahora - antes],
        batch_size=LOTE,
        ignore_conflicts=True,
    )


def _guardar_historia(efecto: Efecto) -> None:
    movimiento = efecto.movimiento
    cambios = [
        Cambio(
            movimiento_id=movimiento.pk,
            poliza_id=efecto.poliza.pk,
            inciso=peticion.inciso,
            accion=peticion.accion,
            efecto=peticion.efecto,
            datos=peticion.datos,
            partes=peticion.partes,
            terminos=peticion.terminos,
        )
        for peticion in efecto.peticiones
    ]
    Cambio.objects.bulk_create(cambios, batch_size=LOTE)
    sustituidos = [tramo.pk for tramo in efecto.tramos_anteriores]
    for inicio in range(0, len(sustituidos), LOTE):
        Tramo.objects.filter(pk__in=sustituidos[inicio : inicio + LOTE]).update(sustituido=movimiento.numero)
    Tramo.objects.bulk_create(efecto.tramos, batch_size=LOTE)
    CoberturaDeTramo.objects.bulk_create([una for tramo in efecto.tramos for una in tramo.amparos], batch_size=LOTE)
    Partida.objects.bulk_create(efecto.partidas, batch_size=LOTE)


def asentar(efecto: Efecto) -> Movimiento:
    """The caller holds the policy's lock, or is creating it, and has checked permission, vetoes and authority."""
    poliza, movimiento = efecto.poliza, efecto.movimiento
    movimiento.folio = tomar_folio(SERIE_DE_ENDOSOS) if movimiento.numero else poliza.numero
    poliza.save()
    movimiento.save()
    _guardar_incisos(efecto)
    _guardar_historia(efecto)
    accion = f"Emitió {movimiento.get_tipo_display().lower()} {movimiento.folio}"
    primera = "Importó la póliza" if poliza.importada else "Emitió la póliza"
    anotar(efecto.usuario, poliza, accion if movimiento.numero else primera, movimiento.motivo)
    for reaccion in _reacciones():
        reaccion.aplicar(efecto)
    return movimiento
