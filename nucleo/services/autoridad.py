"""Acting within one's limits, or with another person's approval."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from django.db.models import Model

from nucleo import formato, reloj
from nucleo.campos import a_json
from nucleo.errores import Conflicto, DatosInvalidos, ErrorDeNegocio, SinPermiso
from nucleo.models import Aprobacion, Facultad, Usuario, referencia
from nucleo.permisos import PERMISOS, Permiso, exigir
from nucleo.services.bitacora import anotar
from nucleo.services.transacciones import RequiereAprobacion, bloquear, servicio


def huella_de(contenido: Any) -> str:
    return hashlib.sha256(json.dumps(a_json(contenido), sort_keys=True, default=str).encode()).hexdigest()


def excesos(usuario: Usuario, importes: Mapping[Any, Decimal], moneda: str) -> list[str]:
    """One sentence for each amount above the user's limit."""
    if usuario.es_sistema:
        return []
    limites = {limite.facultad: limite.importe for limite in usuario.limites.all() if limite.moneda in (moneda, "")}
    frases = []
    for clave, importe in importes.items():
        facultad, limite = Facultad(clave), limites.get(clave, Decimal(0))
        if importe > limite:
            pedido, tope = (
                formato.porcentaje(valor) if facultad == Facultad.DESCUENTO else formato.dinero(valor, moneda)
                for valor in (importe, limite)
            )
            frases.append(f"{facultad.label}: {pedido} supera el límite de {usuario.nombre}, que es de {tope}.")
    return frases


def exigir_autoridad(
    usuario: Usuario,
    objeto: Model,
    aprueba: Permiso,
    *,
    titulo: str,
    url: str,
    contenido: Any,
    moneda: str,
    importes: Mapping[Facultad, Decimal] | None = None,
    motivos: Sequence[str] = (),
) -> Aprobacion | None:
    """Pass if the amounts are within the user's limits and there are no ``motivos``, or if it was approved as it is.

    Otherwise ask someone who holds ``aprueba`` and enough authority. ``objeto`` must have been saved by an earlier
    transaction, and ``contenido`` is whatever an edit would change.
    """
    importes = importes or {}
    razones = [*excesos(usuario, importes, moneda), *motivos]
    if not razones:
        return None
    cantidades = {str(facultad): importe for facultad, importe in importes.items()}
    llave = {
        "objeto": referencia(objeto),
        "permiso": aprueba.clave,
        "huella": huella_de([contenido, cantidades, list(motivos)]),
    }
    if aprobada := Aprobacion.objects.filter(**llave, estado=Aprobacion.Estado.APROBADA).first():
        return aprobada
    if rechazada := Aprobacion.objects.filter(**llave, estado=Aprobacion.Estado.RECHAZADA).first():
        raise ErrorDeNegocio(f"{rechazada.resuelta_por} no lo aprobó: {rechazada.comentario}")
    raise RequiereAprobacion(
        Aprobacion(
            **llave,
            creado_por=usuario,
            titulo=titulo[:250],
            url=url,
            motivos=razones,
            importes=a_json(cantidades),
            moneda=moneda,
        )
    )


def anular_aprobaciones(objeto: Model) -> None:
    """Take out of the inbox what was asked for a record that has been edited, withdrawn or settled."""
    pendientes = Aprobacion.objects.filter(objeto=referencia(objeto), estado=Aprobacion.Estado.PENDIENTE)
    pendientes.update(estado=Aprobacion.Estado.ANULADA)


@servicio
def resolver_aprobacion(usuario: Usuario, aprobacion: Aprobacion, aprobar: bool, comentario: str = "") -> None:
    exigir(usuario, PERMISOS[aprobacion.permiso])
    bloquear(aprobacion)
    if aprobacion.creado_por_id == usuario.pk:
        raise SinPermiso("Otra persona debe resolver lo que usted pidió.")
    if aprobacion.estado != Aprobacion.Estado.PENDIENTE:
        raise Conflicto(f"Esta aprobación ya no está pendiente: {aprobacion.get_estado_display().lower()}.")
    importes = {clave: Decimal(valor) for clave, valor in aprobacion.importes.items()}
    if aprobar and (frases := excesos(usuario, importes, aprobacion.moneda)):
        raise ErrorDeNegocio(" ".join(frases))
    if not aprobar and not comentario.strip():
        raise DatosInvalidos({"comentario": "Explique por qué no se aprueba."})
    aprobacion.estado = Aprobacion.Estado.APROBADA if aprobar else Aprobacion.Estado.RECHAZADA
    aprobacion.resuelta, aprobacion.resuelta_por, aprobacion.comentario = reloj.ahora(), usuario, comentario
    aprobacion.save()
    anotar(usuario, aprobacion, "Aprobó" if aprobar else "No aprobó", comentario)
