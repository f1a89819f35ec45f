"""A policy with stock under declaration leaves an underwriter the task of settling its premium."""

from django.urls import reverse

from nucleo.permisos import Rol
from nucleo.services.plazos import abrir_plazo, cumplir_plazos
from polizas.models import Movimiento
from polizas.puntos import Efecto, Reaccion, reacciones
from ramos.incendio import documentos  # noqa: F401 (registers the document type)
from ramos.incendio.selectors.existencias import tramos_en_declaracion
from ramos.incendio.services.ajustes import PLAZO_DE_AJUSTE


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


reacciones.registrar(ExistenciasEnDeclaracion())
