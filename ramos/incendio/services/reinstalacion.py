"""Automatic reinstatement, which follows the payment of a small loss."""

from datetime import date

from django.urls import reverse

from nucleo import reloj
from nucleo.errores import DatosInvalidos
from nucleo.models import Usuario
from nucleo.permisos import Rol
from nucleo.services.plazos import abrir_plazo
from nucleo.services.transacciones import servicio
from siniestros.models import Clase, Siniestro
from siniestros.selectors.saldos import saldos_de
from siniestros.selectors.siniestros import ajuste_aprobado
from siniestros.services.expediente import tomar
from siniestros.services.reinstalaciones import automaticas, clave_de_plazo, reinstalar_sumas


@servicio
def reinstalar_lo_automatico(usuario: Usuario, siniestro: Siniestro) -> None:
    """Once the ajuste is paid in full, from the day of repair that it states. With none, an underwriter is asked."""
    poliza, ajuste = tomar(siniestro).poliza, ajuste_aprobado(siniestro)
    if ajuste is None or saldos_de(siniestro, Clase.INDEMNIZACION).pagado < ajuste.importe:
        return
    if not (sumas := automaticas(siniestro)):
        return
    detalle = "Es automática: solo falta el día en que los bienes quedaron reparados o repuestos."
    if repuestos := ajuste.datos.get("repuestos"):
        try:
            reinstalar_sumas(usuario, siniestro, sumas, date.fromisoformat(repuestos))
        except DatosInvalidos as error:
            detalle = f"No pudo hacerse sola en la fecha del ajuste. {error}"
        else:
            return
    if reloj.ahora() < poliza.fin_efectivo and (not repuestos or repuestos < poliza.dia(poliza.fin).isoformat()):
        titulo = f"Reinstalar la suma del siniestro {siniestro.folio}"
        url = reverse("siniestros:reinstalar", args=[siniestro.token])
        abrir_plazo(
            poliza, clave_de_plazo(siniestro), titulo, poliza.fin_efectivo, Rol.SUSCRIPTOR, url, detalle=detalle
        )
