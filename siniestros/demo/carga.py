"""What happens to claims in any ramo: a request for papers, an adjuster's invoice, a refusal and an appeal."""

from datetime import timedelta
from decimal import Decimal

from nucleo import reloj
from nucleo.demostracion import Escenario
from nucleo.permisos import Rol
from polizas.models import Tramo
from siniestros.models import Afectacion, Estado, Siniestro
from siniestros.services.avisos import avisar
from siniestros.services.ordenes import ordenar_gasto
from siniestros.services.resoluciones import apelar, rechazar
from siniestros.services.tramite import asignar, requerir

RECHAZOS = (
    ("dano_evitable", "La inspección mostró que el daño se debió a falta de cuidado."),
    ("agravacion", "El uso del bien cambió sin avisarnos, y ese cambio influyó en el daño."),
)


def _rechazos(escenario: Escenario) -> None:
    jefe, ocurrencia = escenario[Rol.JEFE_SINIESTROS], reloj.ahora() - timedelta(days=9)
    sin_siniestros = Tramo.objects.actuales().en(ocurrencia).filter(inciso__siniestros=None, poliza__cancelada=None)
    for tramo, (motivo, detalle) in zip(sin_siniestros.order_by("-pk"), RECHAZOS, strict=False):
        poliza = tramo.poliza
        with reloj.situado_en(ocurrencia + timedelta(hours=5)):
            siniestro = avisar(
                jefe, poliza, [tramo.inciso.numero], ocurrencia, next(iter(poliza.ramo.causas(poliza.tarifa)))
            )
            asignar(jefe, siniestro, escenario[Rol.AJUSTADOR])
        with reloj.situado_en(ocurrencia + timedelta(days=5)):
            rechazar(jefe, siniestro, [motivo], detalle)
        if motivo == "agravacion":
            apelar(jefe, siniestro, "El cambio se le informó al agente por escrito; se entregará copia del correo.")


def cargar(escenario: Escenario) -> None:
    jefe = escenario[Rol.JEFE_SINIESTROS]
    if siniestro := Siniestro.objects.filter(estado=Estado.EN_AJUSTE).order_by("pk").first():
        requerir(jefe, siniestro, "Identificación oficial del asegurado\nComprobante de la cuenta bancaria")
    if afectacion := Afectacion.objects.filter(siniestro__moneda="MXN", comprometido__gt=0).last():
        ordenar_gasto(
            jefe, afectacion, Decimal(2_500), "Peritajes Ficticios, S.C.", iva=Decimal(400), concepto="Honorarios"
        )
    _rechazos(escenario)
