"""Dated series, holiday calendars and municipalities."""

from datetime import date
from functools import partial
from typing import Any

from django.db.models import Count, Max
from django.http import Http404
from django.http.response import HttpResponseBase
from django.urls import reverse

from nucleo import formato, reloj
from nucleo.acceso import Peticion, requiere
from nucleo.campos import ANIOS_ADMITIDOS
from nucleo.formato import Unidad
from nucleo.importaciones import url_de_importacion
from nucleo.informe import Grafica
from nucleo.informe import Serie as Trazo
from nucleo.models import Empresa, Municipio, Pais, ValorDeSerie
from nucleo.permisos import puede
from nucleo.puntos import Enlace
from nucleo.selectors.catalogos import dias_senalados, valores_de
from nucleo.series import SERIES, Serie
from nucleo.services import catalogos
from nucleo.services.catalogos import EDITAR_CATALOGOS, VER_CATALOGOS
from nucleo.texto import plegar
from nucleo.web.formularios import FormularioDeEsquema
from nucleo.web.listas import Col, Filtro, pagina_de_lista
from nucleo.web.paginas import accion, pagina_de_formulario

PUNTOS_DE_GRAFICA = 200
FRECUENCIAS = {
    "diaria": "Cada valor rige solo su día.",
    "mercado": "Cada valor rige su día y los siguientes sin cotización, hasta cuatro.",
    "mensual": "Cada valor rige su mes.",
    "anual": "Cada valor rige un año desde su fecha.",
}
DIAS = ("Lunes", "Martes", "Miércoles", "Jueves", "Viernes", "Sábado", "Domingo")


def _para_editores(request: Peticion, *acciones: Enlace) -> tuple[Enlace, ...]:
    return acciones if puede(request.user, EDITAR_CATALOGOS) else ()


def _serie(clave: str) -> Serie:
    if clave not in SERIES:
        raise Http404
    return SERIES[clave]


def _pais(request: Peticion) -> Pais:
    pedido = request.GET.get("pais")
    return Pais(pedido if pedido in Pais.values else Empresa.actual().pais)


def _dia(request: Peticion) -> date | None:
    try:
        return date.fromisoformat(request.GET["dia"]) if "dia" in request.GET else None
    except ValueError:
        raise Http404 from None


@requiere(VER_CATALOGOS)
def series(request: Peticion) -> HttpResponseBase:
    resumen = {
        fila["serie"]: fila
        for fila in ValorDeSerie.objects.values("serie").annotate(n=Count("pk"), ultima=Max("fecha"))
    }

    def ultima(serie: Serie) -> date | None:
        capturada = [resumen[serie.clave]["ultima"]] if serie.clave in resumen else []
        return max([*serie.publicados, *capturada], default=None)

    def estado(serie: Serie) -> str:
        fecha = ultima(serie)
        return (
            "Sin valores" if not fecha else "Al día" if fecha >= serie.fechas_que_rigen(reloj.hoy())[0] else "Atrasada"
        )

    columnas = [
        Col("Serie", "nombre", enlace=lambda serie: reverse("nucleo:serie", args=[serie.clave])),
        Col("País", lambda serie: Pais(serie.pais).label),
        Col("Unidad", "unidad"),
        Col("Último valor", ultima, Unidad.FECHA),
        Col("Estado", estado, tonos={"Al día": "exito", "Atrasada": "atencion"}),
    ]
    descripcion = (
        "Valores con fecha que usan las primas, los intereses y las reservas. Si falta uno, el cálculo se detiene."
    )
    return pagina_de_lista(request, list(SERIES.values()), columnas, titulo="Series e índices", descripcion=descripcion)


@requiere(VER_CATALOGOS)
def serie(request: Peticion, clave: str) -> HttpResponseBase:
    una = _serie(clave)
    valores, capturar = valores_de(una), reverse("nucleo:valor_de_serie", args=[clave])
    puntos = [(uno.fecha, uno.valor) for uno in valores[:: len(valores) // PUNTOS_DE_GRAFICA + 1]][::-1]
    corregir: Any = puede(request.user, EDITAR_CATALOGOS) and (lambda uno: f"{capturar}?dia={uno.fecha}")
    return pagina_de_lista(
        request,
        valores,
        [
            Col("Fecha", "fecha", Unidad.FECHA, enlace=corregir),
            Col("Valor", "valor", Unidad.FACTOR),
            Col("Fuente", "fuente"),
        ],
        titulo=una.nombre,
        descripcion=f"En {una.unidad}. {FRECUENCIAS[una.frecuencia]}",
        filtros=[Filtro("hasta", "Hasta", aplicar=lambda todos, dia: [uno for uno in todos if uno.fecha <= dia])],
        acciones=_para_editores(
            request, Enlace("Capturar un valor", capturar), Enlace("Importar", url_de_importacion("serie", clave))
        ),
        vacio="Esta serie no tiene valores. Captúrelos o importe el archivo de quien los publica.",
        plantilla="nucleo/serie.html",
        contexto={
            "volver": reverse("nucleo:series"),
            "grafica": Grafica(una.nombre, [Trazo(una.nombre, puntos)], eje_y=una.unidad) if len(puntos) > 2 else None,
        },
    )


@requiere(EDITAR_CATALOGOS)
def valor_de_serie(request: Peticion, clave: str) -> HttpResponseBase:
    una, dia, volver = _serie(clave), _dia(request), reverse("nucleo:serie", args=[clave])
    if dia and "quitar" in request.POST:
        quitar = partial(catalogos.quitar_valor, request.user, una, dia)
        return accion(request, quitar, volver=volver, exito="Se quitó el valor.")
    actual = next((uno for uno in valores_de(una) if uno.fecha == dia), None) if dia else None
    inicial = {"fecha": actual.fecha, "valor": actual.valor, "fuente": actual.fuente} if actual else {}
    moneda = "COP" if una.pais == Pais.CO else "MXN"
    form = FormularioDeEsquema(catalogos.columnas_de_serie(una), request.POST or None, initial=inicial, moneda=moneda)
    return pagina_de_formulario(
        request,
        form,
        titulo=f"Valor de «{una.nombre}»",
        descripcion=f"{FRECUENCIAS[una.frecuencia]} Corregirlo no cambia lo ya emitido ni lo ya pagado.",
        guardar=lambda: catalogos.guardar_valores(request.user, una, [form.datos]),
        exito="Se guardó el valor.",
        destino=volver,
        volver=volver,
        plantilla="formulario_con_quitar.html",
        contexto={"quitar": "Quitar este valor" if actual and actual.pk else ""},
    )


def _url_del_calendario(pais: str, anio: int) -> str:
    return f"{reverse('nucleo:calendario')}?pais={pais}&anio={anio}"


@requiere(VER_CATALOGOS)
def calendario(request: Peticion) -> HttpResponseBase:
    pais, pedido = _pais(request), request.GET.get("anio", "")[:5]
    anio = int(pedido) if pedido.isdecimal() and int(pedido) in ANIOS_ADMITIDOS else reloj.hoy().year
    editar = f"{reverse('nucleo:feriado')}?pais={pais}"
    corregir: Any = puede(request.user, EDITAR_CATALOGOS) and (lambda uno: f"{editar}&dia={uno.dia}")
    return pagina_de_lista(
        request,
        dias_senalados(pais, anio),
        [
            Col("Fecha", "dia", Unidad.FECHA, enlace=corregir),
            Col("Día", lambda uno: DIAS[uno.dia.weekday()]),
            Col("Motivo", "nombre"),
            Col("Se trabaja", "habil"),
            Col("Origen", lambda uno: "Capturado" if uno.editado else "Calendario incluido"),
        ],
        titulo=f"Días inhábiles de {pais.label}, {anio}",
        descripcion="Los plazos en días hábiles saltan estos días y los fines de semana. "
        "Compárelos cada año con el calendario de su autoridad.",
        acciones=_para_editores(
            request, Enlace("Agregar un día", editar), Enlace("Importar", url_de_importacion("feriados", pais))
        ),
        plantilla="nucleo/calendario.html",
        contexto={
            "paises": [(uno.label, _url_del_calendario(uno, anio)) for uno in Pais],
            "anios": [(otro, _url_del_calendario(pais, otro)) for otro in (anio - 1, anio + 1)],
            "actual": _url_del_calendario(pais, anio),
        },
    )


@requiere(EDITAR_CATALOGOS)
def feriado(request: Peticion) -> HttpResponseBase:
    pais, dia = _pais(request), _dia(request)
    volver = _url_del_calendario(pais, (dia or reloj.hoy()).year)
    if dia and "quitar" in request.POST:
        restablecer = partial(catalogos.restablecer_dia, request.user, pais, dia)
        return accion(request, restablecer, volver=volver, exito=f"Se restableció el {formato.fecha(dia)}.")
    actual = next((uno for uno in dias_senalados(pais, dia.year) if uno.dia == dia), None) if dia else None
    form = FormularioDeEsquema(
        catalogos.COLUMNAS_DE_FERIADO, request.POST or None, initial=vars(actual) if actual else {}
    )
    return pagina_de_formulario(
        request,
        form,
        titulo=f"Calendario de {pais.label}",
        descripcion="Los plazos que ya corren conservan su vencimiento.",
        guardar=lambda: catalogos.guardar_feriados(request.user, pais, [form.datos]),
        exito="Se guardó el día.",
        destino=lambda _: _url_del_calendario(pais, form.datos["dia"].year),
        volver=volver,
        plantilla="formulario_con_quitar.html",
        contexto={"quitar": "Deshacer lo capturado para este día" if actual and actual.editado else ""},
    )


@requiere(VER_CATALOGOS)
def municipios(request: Peticion) -> HttpResponseBase:
    pais = _pais(request)
    pestanas = [Enlace(str(uno.label), f"{reverse('nucleo:municipios')}?pais={uno}") for uno in Pais]
    return pagina_de_lista(
        request,
        Municipio.objects.filter(pais=pais),
        [Col("Clave", "clave"), Col("Municipio", "nombre"), Col("Estado o departamento", "estado")],
        titulo=f"Municipios de {pais.label}",
        descripcion="Con un catálogo cargado, los formularios sugieren el municipio; sin él, se escribe.",
        buscar=lambda todos, texto: todos.filter(busqueda__contains=plegar(texto)),
        acciones=_para_editores(request, Enlace("Importar el catálogo", url_de_importacion("municipios", pais))),
        pestanas=pestanas,
        vacio="No hay catálogo. Importe el del INEGI (México) o la DIVIPOLA del DANE (Colombia).",
    )
