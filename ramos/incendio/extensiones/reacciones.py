"""What a fire policy leaves to do: settling declared stock, asking for values on renewal, reinstating a sum."""

from decimal import Decimal

from django.urls import reverse

from nucleo import reloj
from nucleo.models import Usuario
from nucleo.permisos import Rol
from nucleo.services.plazos import abrir_plazo, cumplir_plazos
from nucleo.services.trabajos import encolar
from polizas.models import Movimiento
from polizas.puntos import Efecto, Reaccion, reacciones
from polizas.selectors.vigor import poliza_en
from ramos.incendio import (
    documentos,  # noqa: F401 (registers the document type)
    tasks,
)
from ramos.incendio.selectors.existencias import tramos_en_declaracion
from ramos.incendio.services.ajustes import PLAZO_DE_AJUSTE
from ramos.incendio.services.declaraciones import pedir_valores
from siniestros.models import Asiento, Clase, Siniestro
from siniestros.puntos import al_asentar
from siniestros.selectors.saldos import saldos_de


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


@al_asentar.registrar
def _reinstalar_lo_pagado(usuario: Usuario, siniestro: Siniestro, asientos: list[Asiento]) -> None:
    """Any change to the indemnity counts once something is paid: an approval may leave the advances as the total."""
    if siniestro.poliza.ramo.clave != "incendio" or all(uno.clase != Clase.INDEMNIZACION for uno in asientos):
        return
    condiciones = poliza_en(siniestro.poliza, siniestro.ocurrencia).contrato.datos["condiciones"]
    if "reinstalacion" in condiciones and saldos_de(siniestro, Clase.INDEMNIZACION).pagado:
        descripcion, argumentos = f"Reinstalación automática de {siniestro.folio}", {"siniestro": siniestro.pk}
        encolar(tasks.reinstalar, Usuario.objects.sistema(), descripcion, argumentos, objeto=siniestro, prioridad=1)


reacciones.registrar(ExistenciasEnDeclaracion())
reacciones.registrar(ValoresAlRenovar())
