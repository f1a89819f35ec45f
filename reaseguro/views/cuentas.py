"""Reinsurers and their accounts, and the account with coinsurers."""

from datetime import date
from uuid import UUID

from django.forms import model_to_dict
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from nucleo import reloj
from nucleo.acceso import Peticion, requiere
from nucleo.campos import Campo, Tipo
from nucleo.permisos import puede
from nucleo.puntos import Enlace
from nucleo.selectors.documentos import documentos_de
from nucleo.tablas.descarga import respuesta_xlsx
from nucleo.tablas.exportar import exportar_cuadros, exportar_informe
from nucleo.web.formularios import FormularioDeEsquema
from nucleo.web.listas import Col, pagina_de_lista
from nucleo.web.paginas import pagina_de_formulario
from reaseguro.forms import ReaseguradorForm, RemesaForm, esquema_de_periodo
from reaseguro.models import Contrato, Reasegurador
from reaseguro.permisos import OPERAR, VER
from reaseguro.selectors.bordereaux import bordereaux
from reaseguro.selectors.coaseguro import coaseguradoras, cuenta_de_coaseguro
from reaseguro.selectors.cuentas import estado_de_cuenta
from reaseguro.services import cuentas


@requiere(VER)
def reaseguradores(request: Peticion) -> HttpResponseBase:
    nuevo = Enlace("Nuevo reasegurador", reverse("reaseguro:nuevo_reasegurador"))
    return pagina_de_lista(
        request,
        Reasegurador.objects.order_by("nombre"),
        [
            Col("Nombre", "nombre", enlace=True),
            Col("País", "pais"),
            Col("Registro", "registro"),
            Col("Correo", "correo"),
        ],
        titulo="Reaseguradores",
        descripcion="Abra uno para ver su saldo, sus estados de cuenta y sus bordereaux.",
        vacio="Aún no hay reaseguradores. Registre el primero para poder armar un contrato.",
        buscar=("nombre",),
        acciones=[nuevo] if puede(request.user, OPERAR) else [],
    )


@requiere(OPERAR)
def editar(request: Peticion, token: UUID | None = None) -> HttpResponseBase:
    uno = get_object_or_404(Reasegurador, token=token) if token else None
    formulario = ReaseguradorForm(request.POST or None, initial=model_to_dict(uno) if uno else {})
    return pagina_de_formulario(
        request,
        formulario,
        titulo=f"Editar {uno}" if uno else "Nuevo reasegurador",
        volver=uno or "reaseguro:reaseguradores",
        guardar=lambda: cuentas.guardar_reasegurador(request.user, uno, **formulario.cleaned_data),
    )


@requiere(VER)
def reasegurador(request: Peticion, token: UUID) -> HttpResponseBase:
    uno, hoy = get_object_or_404(Reasegurador, token=token), reloj.hoy()
    suyos = Contrato.objects.filter(panel__reasegurador=uno)
    monedas = {*suyos.values_list("moneda", flat=True), *uno.remesas.values_list("moneda", flat=True)}
    contexto = {
        "reasegurador": uno,
        "opera": puede(request.user, OPERAR),
        "anio": hoy.year,
        "cuentas": [estado_de_cuenta(uno, moneda, date(hoy.year, 1, 1), hoy) for moneda in sorted(monedas)],
        "documentos": documentos_de(request.user, uno),
        "partes": uno.participaciones.select_related("contrato").order_by("-contrato__desde", "contrato__orden")[:12],
    }
    return render(request, "reaseguro/reasegurador.html", contexto)


def _periodo(formulario: FormularioDeEsquema) -> tuple[str, date, date]:
    datos = formulario.datos
    return datos["moneda"], date.fromisoformat(datos["desde"]), date.fromisoformat(datos["hasta"])


@requiere(OPERAR)
def emitir_estado(request: Peticion, token: UUID) -> HttpResponseBase:
    uno = get_object_or_404(Reasegurador, token=token)
    formulario = FormularioDeEsquema(esquema_de_periodo(), request.POST or None)
    return pagina_de_formulario(
        request,
        formulario,
        titulo=f"Estado de cuenta de {uno}",
        boton="Emitir",
        volver=uno,
        vista_previa=lambda: estado_de_cuenta(uno, *_periodo(formulario)),
        guardar=lambda: cuentas.emitir_estado(request.user, uno, *_periodo(formulario)),
        exito="Se emitió el estado de cuenta; su PDF aparece en «Documentos».",
    )


@requiere(VER)
def descargar_bordereaux(request: Peticion, token: UUID) -> HttpResponseBase:
    uno = get_object_or_404(Reasegurador, token=token)
    formulario = FormularioDeEsquema(esquema_de_periodo(), request.GET or None)
    if formulario.is_valid():
        moneda, desde, hasta = _periodo(formulario)
        nombre = f"Bordereaux {uno} {desde:%Y-%m} a {hasta:%Y-%m}"
        return respuesta_xlsx(exportar_cuadros(bordereaux(uno, moneda, desde, hasta)), nombre)
    contexto = {"titulo": f"Bordereaux de {uno}", "formulario": formulario, "boton": "Descargar en Excel"}
    return render(request, "reaseguro/consulta.html", contexto | {"volver": uno.get_absolute_url()})


@requiere(VER)
def coaseguro(request: Peticion) -> HttpResponseBase:
    esquema = esquema_de_periodo()
    formulario = FormularioDeEsquema(esquema, {campo.clave: campo.defecto for campo in esquema} | request.GET.dict())
    informe = cuenta_de_coaseguro(*_periodo(formulario)) if formulario.is_valid() else None
    if informe and "excel" in request.GET:
        return respuesta_xlsx(exportar_informe(informe), informe.titulo)
    contexto = {"titulo": "Coaseguro: las pólizas que lideramos", "formulario": formulario, "boton": "Consultar"}
    liquida = puede(request.user, OPERAR) and coaseguradoras()
    acciones = [Enlace("Registrar liquidación", reverse("reaseguro:liquidar_coaseguro"))] if liquida else []
    return render(request, "reaseguro/consulta.html", contexto | {"resultado": informe, "acciones": acciones})


@requiere(OPERAR)
def liquidar(request: Peticion, token: UUID) -> HttpResponseBase:
    uno = get_object_or_404(Reasegurador, token=token)
    formulario = RemesaForm(request.POST or None)
    return pagina_de_formulario(
        request,
        formulario,
        titulo=f"Liquidación con {uno}",
        volver=uno,
        destino=uno,
        guardar=lambda: cuentas.liquidar(request.user, uno, **formulario.remesa),
        exito="Se registró la liquidación.",
    )


@requiere(OPERAR)
def liquidar_coaseguro(request: Peticion) -> HttpResponseBase:
    nombres = {nombre: nombre for nombre in coaseguradoras().values()}
    if not nombres:
        return redirect("reaseguro:coaseguro")
    formulario = RemesaForm(request.POST or None, Campo("aseguradora", "Aseguradora", Tipo.OPCION, opciones=nombres))

    def guardar() -> str:
        remesa = cuentas.liquidar_coaseguro(request.user, **formulario.remesa)
        return f"{reverse('reaseguro:coaseguro')}?moneda={remesa.moneda}"

    return pagina_de_formulario(
        request,
        formulario,
        titulo="Liquidación de coaseguro",
        volver="reaseguro:coaseguro",
        guardar=guardar,
        exito="Se registró la liquidación.",
    )
