"""Starting and stopping a claim's clocks."""

from datetime import datetime

from nucleo import reloj
from nucleo.permisos import Rol
from nucleo.selectors.autoridad import plazos_de
from nucleo.services.plazos import abrir_plazo, cumplir_plazos
from siniestros.models import Siniestro
from siniestros.selectors.terminos import en_espera, inicio_de, momento_de, terminos_de, vencimiento
from tarifas.contrato.liquidacion import Termino

_DERECHOS = ("aviso", "apelacion")  # the insured may use these terms, and owes nothing if they pass


def marcar(siniestro: Siniestro, momento: str, cuando: datetime | None = None) -> None:
    """Record that a moment has come. The caller checks permission."""
    guardado = Siniestro.objects.filter(pk=siniestro.pk)
    previos = guardado.select_for_update(no_key=True).values_list("momentos", flat=True).get()
    siniestro.momentos = previos | {momento: (cuando or reloj.ahora()).isoformat()}
    guardado.update(momentos=siniestro.momentos)
    poner_al_dia(siniestro)


def olvidar(siniestro: Siniestro, *momentos: str) -> None:
    """The clocks that these moments started stop, and those that they stopped run again."""
    siniestro.momentos = {clave: cuando for clave, cuando in siniestro.momentos.items() if clave not in momentos}
    siniestro.save(update_fields=["momentos"])
    poner_al_dia(siniestro)


def _detenido(siniestro: Siniestro, termino: Termino, desde: datetime) -> datetime | None:
    """A decision also settles every step that should have led to it."""
    if termino.hasta != "dictamen" and (cuando := momento_de(siniestro, termino.hasta)):
        return cuando
    dictamen = momento_de(siniestro, "dictamen")
    return dictamen if dictamen and dictamen >= desde and termino.hasta != "pago" else None


def poner_al_dia(siniestro: Siniestro) -> None:
    if not siniestro.abierto:
        cumplir_plazos(siniestro)
        return
    existentes = {plazo.clave: plazo for plazo in plazos_de(siniestro)}
    for termino in terminos_de(siniestro):
        clave = f"{termino.desde}:{termino.hasta}:{termino.nombre}"[:120]
        desde, plazo = inicio_de(siniestro, termino), existentes.get(clave)
        fin = _detenido(siniestro, termino, desde) if desde else None
        if not fin and en_espera(siniestro, termino):
            if plazo:
                plazo.delete()
            continue
        if desde is None or fin or termino.hasta in _DERECHOS:
            if plazo and plazo.cumplido is None:
                cumplir_plazos(siniestro, clave, cuando=fin)
            continue
        rol, vence = Rol(termino.responsable), vencimiento(siniestro.poliza, termino, desde)
        usuario = siniestro.ajustador if rol == Rol.AJUSTADOR else None
        if plazo and (plazo.cumplido, plazo.vence, plazo.usuario_id) == (None, vence, usuario and usuario.pk):
            continue
        abrir_plazo(
            siniestro,
            clave,
            termino.nombre,
            vence,
            Rol.JEFE_SINIESTROS if rol == Rol.AJUSTADOR and usuario is None else rol,
            siniestro.get_absolute_url(),
            detalle=f"{siniestro}, {siniestro.asegurado}",
            usuario=usuario,
            persona=siniestro.asegurado if rol == Rol.ASEGURADO else None,
        )
