"""Quoting from a worksheet, and revising the worksheet of a solicitud or a policy."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from urllib.parse import urlencode
from uuid import UUID

from django.http import Http404
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import reverse

from nucleo import reloj
from nucleo.acceso import Peticion, requiere
from nucleo.campos import Campo, Datos, Esquema, Tipo, en_seccion, opcional, validar
from nucleo.dinero import CERO
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from nucleo.informe import Cifra, Informe
from nucleo.memoria import Linea, Memoria, memoria_de_json
from nucleo.web.formularios import Formulario, FormularioDeEsquema
from nucleo.web.paginas import pagina_de_formulario
from polizas.entradas import IncisoPropuesto, Propuesta
from polizas.forms.captura import VigenciaForm
from polizas.models import Poliza
from polizas.permisos import CAPTURAR
from polizas.selectors.polizas import polizas_visibles
from polizas.services import solicitudes
from ramos.beneficios.calculo import hojas
from ramos.beneficios.calculo.vinculos import REQUISITOS
from ramos.beneficios.campos.riesgo import FIRMA_DE_LA_HOJA, de_cobertura, de_inciso, de_poliza
from ramos.beneficios.forms import HojaForm
from ramos.beneficios.selectors.vinculos import sirve_de_soporte
from ramos.beneficios.services.vinculos import apoyada_en
from ramos.incendio.selectors.bienes import dentro_de_la_vigencia, riesgo_de
from ramos.incendio.services.cambios import cambiar
from ramos.incendio.views.terminos import CambioForm, terminos_de
from tarifas.contrato.ajuste import tarificar
from tarifas.contrato.tarifa import Tarifa
from tarifas.models import Version
from tarifas.selectors.versiones import tarifa_de, versiones_en_venta

PLANTILLA = "beneficios/hoja.html"
_FIRMA = tuple(replace(campo, requerido=True) for campo in FIRMA_DE_LA_HOJA)


def _numero_pedido(request: Peticion) -> str:
    return request.GET.get("poliza", "").replace("\x00", "")


def _formas(soporte: Poliza | None) -> dict[str, str]:
    en_venta = versiones_en_venta().filter(producto__ramo="beneficios")
    return {
        version.producto.clave: version.producto.nombre
        for version in en_venta
        if tarifa_de(version).parametros["habilitada"]
        and (soporte is None or sirve_de_soporte(soporte, tarifa_de(version)))
    }


@requiere(CAPTURAR)
def elegir_forma(request: Peticion) -> HttpResponseBase:
    visibles = polizas_visibles(request.user)
    formas = _formas(visibles.filter(numero=_numero_pedido(request)).first())
    if not formas:
        raise ErrorDeNegocio("No hay en venta un producto de pérdida de beneficios para este caso. Pídalo al actuario.")
    ayuda = "La de incendio; para el contingente, la de ganancias brutas. En blanco si es de otra aseguradora."
    formulario = FormularioDeEsquema(
        (
            Campo("forma", "Forma", Tipo.OPCION, opciones=formas),
            opcional("poliza", "Póliza nuestra en que se apoya", ayuda=ayuda),
        ),
        request.POST or None,
        initial={"poliza": request.GET.get("poliza", "")},
    )

    def continuar() -> str:
        url = reverse("beneficios:cotizar", args=[formulario.datos["forma"]])
        if not (numero := formulario.datos["poliza"]):
            return url
        soporte = visibles.filter(numero__iexact=numero).first()
        if soporte is None or formulario.datos["forma"] not in _formas(soporte):
            raise DatosInvalidos({"poliza": "No hay una póliza con ese número que sirva de apoyo a esta forma."})
        return f"{url}?{urlencode({'poliza': soporte.numero})}"

    return pagina_de_formulario(
        request,
        formulario,
        titulo="Cotizar pérdida de beneficios",
        descripcion="Si las ganancias vuelven en cuanto se repara, basta ganancias brutas. Si la clientela tarda "
        "en volver, conviene pérdida de utilidades.",
        boton="Continuar",
        guardar=continuar,
    )


def _campos_de_cobertura(tarifa: Tarifa) -> Esquema:
    if tarifa.parametros["hoja"] == "ninguna":
        return de_inciso(tarifa)
    return (*en_seccion("Quién la llenó", *_FIRMA), *en_seccion("Cobertura", *de_cobertura(tarifa)))


def _incisos(tarifa: Tarifa, hoja: Sequence[Datos], cobertura: Datos) -> list[Datos]:
    """One inciso; or, where profit, expenses and wages are insured apart, one for each that has an amount."""
    if tarifa.parametros["hoja"] == "ninguna":
        return [cobertura]
    inciso = {**cobertura, "hoja": hoja, "importe_anual": None}
    conceptos = [letra for letra in hojas.CONCEPTOS if hojas.resultado(tarifa, hoja, letra=letra) > 0]
    if not hoja or (tarifa.parametros["perdida"] == "incisos" and not conceptos):
        raise ErrorDeNegocio("Llene la columna de los próximos doce meses: de ella sale la suma asegurada.")
    return (
        [{**inciso, "concepto": letra} for letra in conceptos]
        if tarifa.parametros["perdida"] == "incisos"
        else [inciso]
    )


def _informe(tarifa: Tarifa, hoja: HojaForm, tarificado: Callable[[], tuple[list[Cifra], Memoria]]) -> Informe:
    """The sheet's totals show while the rest of the form is still incomplete."""
    filas = hoja.hoja
    pasos = [Linea(f"{g.letra}. {g.titulo}", hojas.resultado(tarifa, filas, letra=g.letra)) for g in hoja.estructura]
    try:
        cifras, memoria = tarificado()
    except ErrorDeNegocio as error:
        total = [Cifra(tarifa.parametros["interes"], hojas.resultado(tarifa, filas))] if pasos else []
        return Informe("Suma y prima", total, memoria=tuple(pasos), avisos=[str(error)], moneda=tarifa.moneda)
    return Informe("Suma y prima", cifras, memoria=(*pasos, *memoria), moneda=tarifa.moneda)


def _exigir_validos(*formularios: Formulario) -> None:
    omitir = {"retroactiva", *(campo.clave for campo in _FIRMA)}  # they do not change the premium
    if faltas := [mensajes[0] for uno in formularios for clave, mensajes in uno.errors.items() if clave not in omitir]:
        raise ErrorDeNegocio(" ".join(map(str, faltas[:4])))


def _del_soporte(soporte: Poliza) -> tuple[Datos, dict[str, str]]:
    """What that policy already says of the business, and its locations."""
    contrato = riesgo_de(soporte)[0]
    if soporte.ramo.clave != "incendio":
        return {
            clave: contrato.datos.get(clave)
            for clave in ("negocio", "domicilio", "tipo_riesgo", "fraccion", "ultimo_inventario")
        }, {}
    lugares = {inciso["ubicacion"]: inciso["ubicacion"] for inciso in contrato.incisos}
    inciso = contrato.incisos[0] if contrato.incisos else {}
    return {
        "negocio": inciso.get("ubicacion"),
        "domicilio": inciso.get("domicilio"),
        "zona_sismica": inciso.get("zona_sismica"),
    }, lugares


def _campos_de_poliza(version: Version, soporte: Poliza | None) -> Esquema:
    def de_otras(campo: Campo) -> Campo:
        etiqueta, seccion = "Pólizas sobre los mismos bienes", "Otras aseguradoras"
        return replace(campo, etiqueta=etiqueta, seccion=seccion, requerido=False, ayuda="", plegado=True)

    esquema = de_poliza(tarifa_de(version))
    return [de_otras(campo) if soporte and campo.clave == "vinculos" else campo for campo in esquema]


@requiere(CAPTURAR)
def cotizar(request: Peticion, forma: str) -> HttpResponseBase:
    version = get_object_or_404(versiones_en_venta(), producto__ramo="beneficios", producto__clave=forma)
    tarifa, enviado, numero = tarifa_de(version), request.POST or None, _numero_pedido(request)
    soporte = get_object_or_404(polizas_visibles(request.user), numero=numero) if numero else None
    if soporte and not sirve_de_soporte(soporte, tarifa):
        raise ErrorDeNegocio(
            f"Esta forma se apoya en una {REQUISITOS[tarifa.parametros['requisito']]} de su misma moneda."
        )
    inicial, lugares = _del_soporte(soporte) if soporte else ({}, {})
    inicio = soporte.dia(dentro_de_la_vigencia(soporte)) if soporte else reloj.hoy()
    vigencia = VigenciaForm(tarifa, enviado, initial={"inicio": inicio}, acordado=None)
    if soporte:
        vigencia.fields["fin"].help_text = "En blanco, el de la póliza en que se apoya."
    una_ubicacion = opcional("ubicacion", "Solo la ubicación", Tipo.OPCION, opciones=lugares, ayuda="En blanco, todas.")
    propios = [una_ubicacion] if len(lugares) > 1 else [] if soporte else [opcional("prospecto", "Cliente")]
    general = FormularioDeEsquema(propios, enviado)
    poliza = FormularioDeEsquema(
        _campos_de_poliza(version, soporte), enviado, prefix="poliza", initial=inicial, moneda=tarifa.moneda
    )
    hoja = HojaForm(tarifa, enviado)
    cobertura = FormularioDeEsquema(_campos_de_cobertura(tarifa), enviado, prefix="inciso", moneda=tarifa.moneda)

    def propuesta() -> Propuesta:
        _exigir_validos(vigencia, general, poliza, cobertura)
        incisos = [IncisoPropuesto(datos) for datos in _incisos(tarifa, hoja.hoja, cobertura.datos)]
        plazo = {clave: vigencia.cleaned_data[clave] for clave in ("inicio", "fin", "plan")}
        una = Propuesta(
            version, incisos=incisos, datos=poliza.datos, prospecto=general.datos.get("prospecto", ""), **plazo
        )
        return apoyada_en(request.user, una, soporte, general.datos.get("ubicacion") or "") if soporte else una

    def tarificado() -> tuple[list[Cifra], Memoria]:
        cotizado = solicitudes.calcular(request.user, propuesta())
        cifras = [
            Cifra("Suma asegurada", cotizado.solicitud.suma_asegurada),
            Cifra("Prima neta de la vigencia", cotizado.solicitud.prima),
        ]
        return cifras, tuple(linea for inciso in cotizado.incisos for linea in memoria_de_json(inciso.memoria))

    return pagina_de_formulario(
        request,
        [vigencia, general, poliza, hoja, cobertura],
        titulo=version.producto.nombre,
        descripcion=f"Se apoya en la póliza {soporte.numero}, de {soporte.contratante.nombre}" if soporte else "",
        boton="Guardar la cotización",
        volver=soporte or "beneficios:elegir_forma",
        guardar=lambda: solicitudes.cotizar(request.user, propuesta()),
        vista_previa=lambda: _informe(tarifa, hoja, tarificado),
        previa_sin=[*vigencia.fields, *general.fields, *poliza.fields, *cobertura.fields],
        plantilla=PLANTILLA,
        contexto={"hoja": hoja, "columnas": hojas.COLUMNAS.values(), "tarifa": tarifa},
    )


@requiere(CAPTURAR)
def revisar(request: Peticion, clase: str, token: UUID) -> HttpResponseBase:
    terminos = terminos_de(request.user, clase, token, "beneficios")
    (contrato, incisos), tarifa = riesgo_de(terminos), terminos.tarifa
    if tarifa.parametros["hoja"] == "ninguna" or not incisos:
        raise Http404
    cambio, primero = CambioForm(request, terminos), contrato.incisos[0]
    hoja = HojaForm(tarifa, request.POST or None, primero["hoja"])
    esquema = _campos_de_cobertura(tarifa) if len(incisos) == 1 else en_seccion("Quién la llenó", *_FIRMA)
    cobertura = FormularioDeEsquema(
        esquema, request.POST or None, prefix="inciso", initial=primero, moneda=tarifa.moneda
    )

    def cambios() -> dict[int, Datos]:
        _exigir_validos(cobertura)
        return {numero: {**cobertura.datos, "hoja": hoja.hoja, "importe_anual": None} for numero in incisos}

    def tarificado() -> tuple[list[Cifra], Memoria]:
        del_inciso = de_inciso(tarifa)
        precios = [
            tarificar(terminos.ramo, contrato, validar(del_inciso, {**incisos[n], **uno}))
            for n, uno in cambios().items()
        ]
        cifras = [
            Cifra("Suma asegurada", sum((p.suma_asegurada for p in precios), CERO)),
            Cifra("Prima neta anual", sum((p.prima for p in precios), CERO)),
        ]
        return cifras, tuple(linea for precio in precios for linea in precio.memoria)

    return pagina_de_formulario(
        request,
        [cambio, hoja, cobertura],
        titulo="Hoja de trabajo",
        descripcion=f"{terminos}. {terminos.version.producto.nombre}.",
        boton=cambio.boton,
        volver=terminos,
        guardar=lambda: cambiar(
            request.user, terminos, "Nueva hoja de trabajo", incisos=cambios(), **cambio.cleaned_data
        ),
        vista_previa=lambda: _informe(tarifa, hoja, tarificado),
        previa_sin=[*cambio.fields, *cobertura.fields],
        plantilla=PLANTILLA,
        contexto={"hoja": hoja, "columnas": hojas.COLUMNAS.values(), "tarifa": tarifa},
    )
