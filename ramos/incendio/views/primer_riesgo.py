"""Comparing the modalidades for one risk, and its PME worksheet."""

from decimal import Decimal
from uuid import UUID

from django.http.response import HttpResponseBase
from django.shortcuts import render

from nucleo.acceso import Peticion, requiere
from nucleo.campos import Campo, Datos, Esquema, Tipo, tanto, validar
from nucleo.errores import ErrorDeNegocio
from nucleo.formato import Unidad
from nucleo.informe import Cifra, Informe
from nucleo.permisos import puede
from nucleo.web.formularios import FormularioDeEsquema
from nucleo.web.listas import Col, pagina_de_lista
from nucleo.web.paginas import accion, pagina_de_formulario
from polizas.models import Solicitud
from polizas.permisos import CAPTURAR, VER_POLIZAS
from polizas.selectors.polizas import solicitudes_visibles
from ramos.incendio.calculo import catalogo as c
from ramos.incendio.calculo import comparacion, pme
from ramos.incendio.calculo.inciso import coberturas
from ramos.incendio.campos.poliza import HOJA_DE_PME
from ramos.incendio.campos.producto import PELIGROS
from ramos.incendio.selectors.bienes import riesgo_de
from ramos.incendio.services.cambios import elegir_modalidad, guardar_hoja_de_pme
from ramos.incendio.views.terminos import CambioForm, se_puede_cambiar, terminos_de, url_de
from siniestros.selectors.inspecciones import actas_vigentes
from tarifas.contrato.tarificacion import Contrato

_PROPORCION = tanto("primer_riesgo_pct", "Límite, sobre el valor", positivo=True, defecto=Decimal(80))
_ELECCION = (Campo("modalidad", "Modalidad", Tipo.OPCION, opciones=c.MODALIDADES), _PROPORCION)


def _prueba(contrato: Contrato) -> Esquema:
    contratadas = c.peligros_amparados(k for inciso in contrato.incisos for k in coberturas(contrato.tarifa, inciso))
    causas = {clave: nombre for clave, nombre in PELIGROS.items() if clave in contratadas}
    return (
        _PROPORCION,
        Campo("causa", "Causa de la pérdida", Tipo.OPCION, opciones=causas, defecto=c.BASICA),
        tanto("dano_pct", "Daño, sobre el valor", defecto=Decimal(40)),
        Campo("aumento_pct", "Los valores subieron", Tipo.PORCENTAJE, defecto=Decimal(20), maximo=1000),
    )


@requiere(VER_POLIZAS)
def por_comparar(request: Peticion) -> HttpResponseBase:
    abiertas = solicitudes_visibles(request.user).filter(
        version__producto__ramo="incendio", estado__in=Solicitud.ABIERTAS
    )
    return pagina_de_lista(
        request,
        abiertas.order_by("-pk"),
        [
            Col("Folio", "folio", enlace=lambda solicitud: url_de("incendio:comparar", solicitud)),
            Col("Cliente", lambda solicitud: solicitud.cliente),
            Col("Suma asegurada", "suma_asegurada", Unidad.DINERO, moneda="moneda"),
            Col("Prima neta", "prima", Unidad.DINERO, moneda="moneda"),
            Col("Estado", "estado", tonos={}),
        ],
        titulo="Comparar modalidades",
        descripcion="Elija una cotización de incendio para verla a proporcional, primer riesgo relativo y absoluto.",
        vacio="No hay cotizaciones de incendio abiertas. Cotice el riesgo y vuelva aquí, o compare desde una póliza.",
        buscar=("folio", "prospecto", "contratante__nombre"),
    )


@requiere(VER_POLIZAS)
def comparar(request: Peticion, clase: str, token: UUID) -> HttpResponseBase:
    terminos = terminos_de(request.user, clase, token, "incendio")
    contrato = riesgo_de(terminos)[0]
    esquema = _prueba(contrato)
    formulario = FormularioDeEsquema(esquema, request.GET or None)
    contexto: dict[str, object] = {
        "terminos": terminos,
        "formulario": formulario,
        "url_de_eleccion": url_de("incendio:elegir", terminos),
    }
    if formulario.is_valid() or not formulario.is_bound:
        prueba = formulario.datos if formulario.is_bound else validar(esquema, {})
        try:
            informe = comparacion.comparar(terminos.ramo, contrato, prueba)
        except ErrorDeNegocio as error:
            contexto["rechazo"] = str(error)
        else:
            nombres = {columna.titulo for columna in informe.bloques[0].columnas}  # type: ignore[union-attr]
            elegibles = {k: nombre.lower() for k, nombre in c.MODALIDADES.items() if nombre in nombres}
            contexto |= {"informe": informe, "proporcion": f"{prueba['primer_riesgo_pct']:f}"}
            contexto["elegibles"] = elegibles if puede(request.user, CAPTURAR) and se_puede_cambiar(terminos) else {}
    return render(request, "incendio/comparar.html", contexto)


@requiere(CAPTURAR)
def elegir(request: Peticion, clase: str, token: UUID) -> HttpResponseBase:
    terminos = terminos_de(request.user, clase, token, "incendio")
    crudo = {campo.clave: request.POST.get(campo.clave) for campo in _ELECCION}
    return accion(
        request,
        lambda: elegir_modalidad(request.user, terminos, **validar(_ELECCION, crudo)),
        volver=url_de("incendio:comparar", terminos),
        destino=lambda resultado: resultado,
    )


def _informe_de_pme(datos: Datos, moneda: str) -> Informe:
    todos = pme.escenarios(datos)
    if not todos:
        raise ErrorDeNegocio("Agregue un escenario y las áreas que alcanza.")
    peores = list(pme.peores(todos).values())
    cifras = [
        Cifra(
            e.datos["nombre"],
            e.perdida,
            nota=f"PME de {e.datos['ubicacion']}: {PELIGROS[e.datos['cobertura']].lower()}" if e in peores else "",
        )
        for e in todos
    ]
    return Informe("Pérdida de cada escenario", cifras, moneda=moneda)


@requiere(CAPTURAR)
def hoja_de_pme(request: Peticion, clase: str, token: UUID) -> HttpResponseBase:
    terminos = terminos_de(request.user, clase, token, "incendio")
    contrato = riesgo_de(terminos)[0]
    lugares = list(dict.fromkeys(inciso["ubicacion"] for inciso in contrato.incisos))
    en_blanco = (
        {"escenarios": [{"nombre": "Incendio 1", "ubicacion": lugares[0]}], "areas": [{"escenario": "Incendio 1"}]}
        if lugares
        else {}
    )
    cambio = CambioForm(request, terminos)
    inspeccionadas = (acta.datos for acta in reversed(actas_vigentes(terminos)))
    inicial = next((datos for datos in (contrato.datos, *inspeccionadas) if datos.get("escenarios")), en_blanco)
    hoja = FormularioDeEsquema(HOJA_DE_PME, request.POST or None, initial=inicial, moneda=terminos.moneda)
    return pagina_de_formulario(
        request,
        [cambio, hoja],
        titulo="Hoja de pérdida máxima estimada",
        descripcion=f"{terminos}. Ubicaciones: {', '.join(lugares[:10])}. Cada escenario pierde el valor de sus "
        "áreas por su daño; el peor es la PME.",
        boton=cambio.boton,
        volver=terminos,
        guardar=lambda: guardar_hoja_de_pme(request.user, terminos, hoja.datos, **cambio.cleaned_data),
        vista_previa=lambda: _informe_de_pme(hoja.datos, terminos.moneda),
    )
