"""What a fire policy leaves to do: settling the premium of declared stock, and asking for values on renewal."""

from decimal import Decimal

from django.urls import reverse

from nucleo import reloj
from nucleo.permisos import Rol
from nucleo.services.plazos import abrir_plazo, cumplir_plazos
from polizas.models import Movimiento
from polizas.puntos import Efecto, Reaccion, reacciones
from ramos.incendio import documentos  # noqa: F401 (registers the document type)
from ramos.incendio.selectors.existencias import tramos_en_declaracion
from ramos.incendio.services.ajustes import PLAZO_DE_AJUSTE
from ramos.incendio.services.declaraciones import pedir_valores


class ExistenciasEnDeclaracion(Reaccion):
    def aplicar(self, efecto: Efecto) -> None:
        poliza = efecto.poliza
        if poliza.ramo.clave != "incendio" or efecto.movimiento.tipo == Movimiento.Tipo.CARGO:
            return
        if tramos_en_declaracion(poliza).exists():
            titulo = f"Ajustar la prima de las existencias de la póliza {poliza.numero}"
            url = reverse("incendio:declaraciones", args=[poliza.token])
            abrir_plazo(poliza, PLAZO_DE_AJUSTE, titulo, poliza.fin_efectivo, Rol.SUSCRIPTOR, url)
        elif efecto.movimiento.numero:
            cumplir_plazos(poliza, PLAZO_DE_AJUSTE)


class ValoresAlRenovar(Reaccion):
    """Absolute first loss rests on declared values, so renewing with last term's asks the insured for new ones."""

    def aplicar(self, efecto: Efecto) -> None:
        poliza = efecto.poliza
        if poliza.ramo.clave != "incendio" or efecto.solicitud is None or poliza.anterior is None:
            return
        finales = poliza.anterior.tramos.filter(sustituido=None, hasta=poliza.anterior.fin)
        antes = {numero: Decimal(datos["valor"]) for numero, datos in finales.values_list("inciso__numero", "datos")}
        absolutos = [tramo for tramo in efecto.tramos if tramo.datos["modalidad"] == "absoluto"]
        if absolutos and all(Decimal(uno.datos["valor"]) == antes.get(uno.inciso.numero) for uno in absolutos):
            hoy = reloj.hoy()
            pedir_valores(efecto.usuario, poliza, hoy, max(hoy, poliza.dia(poliza.inicio)))


reacciones.registrar(ExistenciasEnDeclaracion())
reacciones.registrar(ValoresAlRenovar())
