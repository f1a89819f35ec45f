"""Claims on the minimal ramo, through the real services."""

from datetime import timedelta
from decimal import Decimal
from io import BytesIO

from PIL import Image

from nucleo import reloj
from nucleo.models import Trabajo
from polizas.services.cobranza.pagos import pagar_todo
from siniestros.demo.pasos import llevar
from siniestros.models import Estado
from tests.polizas import fabricas as polizas


def hace(dias=0, horas=0):
    return reloj.ahora() - timedelta(days=dias, hours=horas)


def poliza_en_curso(incisos=1, dias=100, pagada=True, **campos):
    """Issued that many days ago and, unless told otherwise, paid at once."""
    inicio = reloj.hoy() - timedelta(days=dias)
    with reloj.situado_en(inicio):
        poliza = polizas.poliza(incisos, inicio, **campos)
        if pagada:
            pagar_todo(polizas.sistema(), poliza)
    return poliza


def siniestro(
    equipo, poliza=None, perdida=80_000, hasta=Estado.CERRADO, ocurrencia=None, causa="incendio", total=False, **resto
):
    """By default a fire an hour ago, settled, paid and closed."""
    ajuste = {"perdida": Decimal(perdida), "total": total}
    return llevar(equipo, poliza or poliza_en_curso(), ocurrencia or hace(horas=1), causa, ajuste, hasta=hasta, **resto)


def libro(siniestro):
    return list(siniestro.asientos.order_by("pk").values_list("clase", "tipo", "reserva", "pagado"))


def lineas(memoria):
    return {linea["etiqueta"]: Decimal(linea["resultado"]) for linea in memoria if "resultado" in linea}


def foto():
    salida = BytesIO()
    Image.new("RGB", (40, 30), "orange").save(salida, "JPEG")
    return salida.getvalue()


def olvidar_trabajos():
    """So that running the queue does not print the papers of everything that came before."""
    Trabajo.objects.update(estado=Trabajo.Estado.TERMINADO)
