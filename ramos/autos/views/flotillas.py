"""Fleets and their experience."""

from uuid import UUID

from django.db.models import F, OuterRef, Subquery
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from nucleo import formato
from nucleo.acceso import Peticion, requiere
from nucleo.dinero import CERO
from nucleo.formato import Unidad
from nucleo.informe import Cifra, Informe
from nucleo.memoria import Linea
from nucleo.models import suma
from nucleo.tablas.descarga import respuesta_xlsx
from nucleo.tablas.exportar import exportar_informe
from nucleo.web.listas import Col, pagina_de_lista
from nucleo.web.paginas import accion, pagina_de_confirmacion
from polizas.models import Poliza
from polizas.permisos import SUSCRIBIR
from polizas.services import renovacion
from ramos.autos.calculo import claves as c
from ramos.autos.estudios import comun
from ramos.autos.estudios.flotilla import bloques_de
from ramos.autos.permisos import VER_EXPERIENCIA
from ramos.autos.selectors import flotillas
from ramos.autos.selectors.polizas import polizas_de_autos
from ramos.autos.services.flotillas import liquidar_plan, renovar_con_experiencia
from siniestros.models import Asiento, Clase

_PLANES = {None: "", "dividendo": "Dividendo", "retrospectiva": "Retrospectiva"}


def url_de(poliza: Poliza) -> str:
    return reverse("autos:flotilla", args=[poliza.token])


def _flotilla(request: Peticion, token: UUID) -> Poliza:
    return get_object_or_404(polizas_de_autos(request.user, c.FLOTILLA), token=token)


@requiere(VER_EXPERIENCIA)
def lista(request: Peticion) -> HttpResponseBase:
    asientos = Asiento.objects.filter(poliza=OuterRef("pk")).exclude(clase=Clase.MORA).values("poliza")
    ocurrido = asientos.annotate(total=suma(F("reserva_total") + F("pagado_total"))).values("total")
    return pagina_de_lista(
        request,
        polizas_de_autos(request.user, c.FLOTILLA).annotate(ocurrido=Subquery(ocurrido)).order_by("-fin"),
        [
            Col("Póliza", "numero", enlace=url_de),
            Col("Contratante", "contratante.nombre"),
            Col("Vence", lambda poliza: poliza.dia(poliza.fin), Unidad.FECHA, orden="fin"),
            Col("Unidades al emitir", lambda poliza: poliza.datos["unidades"], Unidad.ENTERO),
            Col("Plan", lambda poliza: _PLANES[poliza.datos["plan"]]),
            Col("Prima neta", "prima", Unidad.DINERO, moneda="moneda"),
            Col("Siniestros", lambda poliza: poliza.ocurrido or CERO, Unidad.DINERO, moneda="moneda", orden="ocurrido"),
        ],
        titulo="Flotillas",
        descripcion="Abra una para ver su experiencia, liquidar su plan o renovarla con un ajuste.",
        vacio="Aún no hay. Al cotizar un producto de automóviles, elija el tipo de póliza «Flotilla».",
        buscar=("numero", "contratante__nombre"),
    )


@requiere(VER_EXPERIENCIA)
def flotilla(request: Peticion, token: UUID) -> HttpResponseBase:
    poliza = _flotilla(request, token)
    historial, plan = flotillas.historial_de(poliza), flotillas.plan_de(poliza)
    total = comun.medir(historial.filas)
    cifras = [
        Cifra(
            "Unidades expuestas", comun.celda(total.expuestas), Unidad.NUMERO, "En esta vigencia y las dos anteriores"
        ),
        Cifra("Prima devengada", total.prima, nota="Sin ajustes por experiencia"),
        Cifra("Siniestros", total.monto, nota=f"Casos: {total.siniestros}"),
        Cifra("Siniestralidad", comun.celda(total.siniestralidad_pct), Unidad.PORCENTAJE),
    ]
    titulo = f"Experiencia de la flotilla {poliza.numero}"
    bloques = bloques_de(historial.filas) if historial.filas else []
    ajustes = [(metodo, flotillas.METODOS[metodo], calculo) for metodo, calculo in historial.ajustes.items()]
    if "exportar" in request.GET:
        partes = [(nombre, calculo.memoria) for _, nombre, calculo in ajustes] + (
            [(plan.nombre, plan.memoria)] if plan else []
        )
        memoria = tuple(linea for nombre, lineas in partes for linea in (Linea(nombre), *lineas))
        informe = Informe(titulo, cifras, bloques, memoria, historial.avisos, poliza.moneda)
        return respuesta_xlsx(exportar_informe(informe), titulo)
    contexto = {
        "poliza": poliza,
        "informe": Informe(titulo, cifras, bloques, (), historial.avisos, poliza.moneda),
        "ajustes": ajustes,
        "renovable": not renovacion.impedimento(poliza),
        "plan": plan,
        "espera": flotillas.impedimento(poliza, plan) if plan else "",
    }
    return render(request, "autos/flotilla.html", contexto)


@requiere(SUSCRIBIR)
def liquidar(request: Peticion, token: UUID) -> HttpResponseBase:
    poliza = _flotilla(request, token)
    plan, descripcion = flotillas.plan_de(poliza), "La póliza no pactó dividendo ni prima retrospectiva."
    if plan:
        importe = formato.dinero(abs(plan.saldo), poliza.moneda)
        efecto = f"Se {'cobran' if plan.saldo > 0 else 'abonan'} a {poliza.contratante.nombre} {importe} más IVA."
        descripcion = flotillas.impedimento(poliza, plan) or f"{plan.nombre}. {efecto}"
    return pagina_de_confirmacion(
        request,
        titulo=f"¿Liquidar el plan de la póliza {poliza.numero}?",
        descripcion=descripcion,
        boton="Liquidar",
        volver=url_de(poliza),
        guardar=lambda: liquidar_plan(request.user, poliza),
        exito="Se liquidó el plan.",
    )


@requiere(SUSCRIBIR)
def renovar(request: Peticion, token: UUID) -> HttpResponseBase:
    poliza = _flotilla(request, token)
    return accion(
        request,
        lambda: renovar_con_experiencia(request.user, poliza, request.POST.get("metodo", "")),
        volver=url_de(poliza),
        destino=lambda oferta: oferta,
        exito="La oferta de renovación lleva el ajuste por experiencia.",
    )
