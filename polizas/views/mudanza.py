"""The page that leads through moving in an existing book."""

from typing import Any

from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.urls import reverse

from nucleo.acceso import Peticion, requiere
from nucleo.importaciones import segun, url_de_importacion
from nucleo.models import Usuario
from nucleo.permisos import Rol, puede
from nucleo.selectors.importaciones import importaciones_visibles
from nucleo.services.meses import ultimo_mes_cerrado
from nucleo.views.importaciones import TONOS
from nucleo.web.paginas import pagina_de_confirmacion
from polizas.mudanza import PASOS_DE_MUDANZA, PasoDeMudanza
from polizas.permisos import IMPORTAR_COBRANZA, VER_MUDANZA
from polizas.selectors.mudanza import emisiones_sin_recibos
from polizas.services.mudanza.recibos import pedir_recibos_del_plan

ARCHIVOS_MOSTRADOS = 12


def _paso(usuario: Usuario, paso: PasoDeMudanza) -> dict[str, Any]:
    tipo = paso.tipo
    urls = [(nombre, url_de_importacion(tipo, clave)) for nombre, clave in paso.destinos()]
    return {
        "titulo": paso.titulo,
        "ayuda": segun(tipo.ayuda, None),
        "cargado": paso.cargado(),
        "permitido": puede(usuario, tipo.permiso),
        "quien": " o ".join(str(rol.label).lower() for rol in Rol if rol in tipo.permiso.roles),
        "destinos": [(nombre, url, f"{url}{'&' if '?' in url else '?'}plantilla=1") for nombre, url in urls],
    }


@requiere(VER_MUDANZA)
def mudanza(request: Peticion) -> HttpResponseBase:
    pasos = sorted(PASOS_DE_MUDANZA.registrados, key=lambda paso: paso.orden)
    subidos = importaciones_visibles(request.user).filter(tipo__in=[paso.tipo.clave for paso in pasos])
    contexto = {
        "pasos": [_paso(request.user, paso) | {"numero": str(numero)} for numero, paso in enumerate(pasos, 1)],
        "sin_recibos": emisiones_sin_recibos().count(),
        "mes_cerrado": ultimo_mes_cerrado(),
        "archivos": [(uno, TONOS.get(uno.estado, "")) for uno in subidos.defer("revision")[:ARCHIVOS_MOSTRADOS]],
    }
    return render(request, "polizas/mudanza.html", contexto)


@requiere(IMPORTAR_COBRANZA)
def calcular_recibos(request: Peticion) -> HttpResponseBase:
    return pagina_de_confirmacion(
        request,
        titulo="¿Calcular los recibos que faltan?",
        descripcion=f"Pólizas importadas sin recibos: {emisiones_sin_recibos().count():,}. Se les harán con su plan de "
        "pago y con folios nuevos, y ya no podrán cargarse los del sistema anterior.",
        boton="Calcular los recibos",
        guardar=lambda: pedir_recibos_del_plan(request.user),
        volver=reverse("polizas:mudanza"),
    )
