"""The programme and its contracts."""

from datetime import timedelta
from typing import Any
from uuid import UUID

from django.http import Http404
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.utils.safestring import mark_safe

from nucleo import formato, reloj
from nucleo.acceso import Peticion, requiere
from nucleo.campos import Tipo, describir, mostrar
from nucleo.fechas import sumar_meses
from nucleo.formato import Unidad
from nucleo.informe import Columna, Cuadro
from nucleo.permisos import puede
from nucleo.selectors.documentos import historia_de
from nucleo.selectors.trabajos import trabajos_de
from nucleo.web.formularios import FormularioDeEsquema
from nucleo.web.listas import Col, Filtro, Lista
from nucleo.web.paginas import accion, pagina_de_confirmacion, pagina_de_formulario
from reaseguro import torre
from reaseguro.calculo.pactos import NOMBRES, Forma
from reaseguro.calculo.terminos import TERMINOS
from reaseguro.forms import (
    BASES,
    MotivoForm,
    PanelForm,
    TerminosForm,
    coberturas_conocidas,
    esquema_general,
    generales_de,
    valores_generales,
)
from reaseguro.models import Contrato, Reasegurador
from reaseguro.permisos import OPERAR, VER
from reaseguro.selectors.resumen import cifras_de_contrato, recuperaciones_de
from reaseguro.services import contratos
from reaseguro.services.aplicacion import aplicar_a_la_cartera
from tarifas.contrato.comunes import MONEDAS
from tarifas.contrato.registro import ramos

TONOS = {Contrato.Estado.VIGENTE.label: "exito", Contrato.Estado.BORRADOR.label: "atencion"}
TRATADOS = {str(forma): nombre for forma, nombre in NOMBRES.items() if forma is not Forma.FACULTATIVO}


def _torres() -> list[tuple[str, str]]:
    """One for each ramo and currency with contracts in force today; ramos under the same contracts share it."""
    hoy = reloj.hoy()
    de_hoy = Contrato.objects.filter(estado=Contrato.Estado.VIGENTE, riesgo="", desde__lte=hoy, hasta__gte=hoy)
    todos = list(de_hoy.prefetch_related("panel").order_by("orden", "pk"))
    grupos: dict[tuple[Contrato, ...], list[str]] = {}
    for moneda in MONEDAS:
        for ramo in ramos():
            suyos = tuple(uno for uno in todos if uno.moneda == moneda and (not uno.ramos or ramo.clave in uno.ramos))
            if suyos:
                grupos.setdefault(suyos, []).append(ramo.nombre)
    return [
        (f"{', '.join(nombres)} ({suyos[0].moneda})", mark_safe(torre.dibujar([uno.pacto for uno in suyos])))
        for suyos, nombres in grupos.items()
    ]


@requiere(VER)
def programa(request: Peticion) -> HttpResponseBase:
    lista = Lista(
        request,
        Contrato.objects.order_by("-desde", "orden"),
        [
            Col("Contrato", "nombre", enlace=True),
            Col("Tipo", "forma"),
            Col("Orden", "orden", Unidad.ENTERO),
            Col("Desde", "desde", Unidad.FECHA),
            Col("Hasta", "hasta", Unidad.FECHA),
            Col("Moneda", lambda uno: uno.moneda, orden="moneda"),
            Col("Estado", lambda uno: uno.situacion, tonos=TONOS, orden="estado"),
        ],
        titulo="Contratos de reaseguro",
        vacio="Aún no hay contratos. Registre a sus reaseguradores y luego agregue el primero.",
        buscar=("nombre",),
        filtros=[Filtro("forma", "Tipo", list(NOMBRES.items())), Filtro("estado", "Estado", Contrato.Estado.choices)],
    )
    contexto = {"lista": lista, "torres": _torres(), "tipos": TRATADOS, "opera": puede(request.user, OPERAR)}
    return lista.exportacion() or render(request, "reaseguro/programa.html", contexto)


def _formulario(
    request: Peticion, forma: Forma, modelo: Contrato | None, titulo: str, guardar: Any
) -> HttpResponseBase:
    if not Reasegurador.objects.exists():
        return render(request, "reaseguro/sin_reaseguradores.html")
    datos = request.POST or None
    generales = FormularioDeEsquema(esquema_general(forma), datos, initial=valores_generales(modelo) if modelo else {})
    terminos = TerminosForm(TERMINOS[forma], datos, prefix="terminos", initial=modelo.terminos if modelo else {})
    panel = PanelForm(datos, modelo)
    return pagina_de_formulario(
        request,
        [generales, terminos, panel],
        titulo=titulo,
        boton="Guardar borrador",
        volver="reaseguro:programa",
        guardar=lambda: guardar(generales_de(generales), terminos.datos, panel.panel),
    )


@requiere(OPERAR)
def nuevo(request: Peticion, forma: str) -> HttpResponseBase:
    if forma not in TRATADOS:
        raise Http404
    titulo = f"Nuevo contrato de {TRATADOS[forma].lower()}"
    return _formulario(
        request, Forma(forma), None, titulo, lambda *a: contratos.crear_contrato(request.user, Forma(forma), *a)
    )


@requiere(OPERAR)
def copiar(request: Peticion, token: UUID) -> HttpResponseBase:
    modelo = get_object_or_404(Contrato, token=token, riesgo="")
    forma, dias = Forma(modelo.forma), modelo.hasta - modelo.desde
    modelo.desde = modelo.pacto.hasta
    modelo.hasta = sumar_meses(modelo.desde, max(1, round(dias.days / 30.4))) - timedelta(days=1)
    return _formulario(
        request, forma, modelo, f"Renovar «{modelo}»", lambda *a: contratos.crear_contrato(request.user, forma, *a)
    )


@requiere(OPERAR)
def editar(request: Peticion, token: UUID) -> HttpResponseBase:
    uno = get_object_or_404(Contrato, token=token, riesgo="")
    return _formulario(
        request, Forma(uno.forma), uno, f"Editar «{uno}»", lambda *a: contratos.editar_contrato(request.user, uno, *a)
    )


def _terminos(uno: Contrato) -> tuple[list[tuple[str, str]], list[Cuadro]]:
    esquema, datos = TERMINOS[Forma(uno.forma)], uno.datos
    de_ramos, de_coberturas = {ramo.clave: ramo.nombre for ramo in ramos()}, coberturas_conocidas()
    pares = [
        ("Vigencia", f"Del {formato.fecha(uno.desde)} al {formato.fecha(uno.hasta)}"),
        ("Cubre", uno.riesgo or BASES["ocurrencia" if uno.por_ocurrencia else "suscripcion"]),
        ("Orden", str(uno.orden)),
        ("Ramos", ", ".join(de_ramos.get(clave, clave) for clave in uno.ramos) or "Todos"),
        ("Coberturas", ", ".join(de_coberturas.get(clave, clave) for clave in uno.coberturas) or "Todas"),
        ("Zonas", ", ".join(uno.zonas) or "Todas"),
        *describir([campo for campo in esquema if campo.tipo is not Tipo.FILAS], datos, uno.moneda),
    ]
    cuadros = [
        Cuadro(
            campo.etiqueta,
            [Columna("Concepto"), *(Columna(str(n), Unidad.NUMERO) for n, _ in enumerate(datos[campo.clave], 1))],
            [
                [
                    columna.etiqueta,
                    *(mostrar(columna, fila[columna.clave], uno.moneda) or "Sin límite" for fila in datos[campo.clave]),
                ]
                for columna in campo.columnas
            ],
        )
        for campo in esquema
        if campo.tipo is Tipo.FILAS and datos[campo.clave]
    ]
    return pares, cuadros


@requiere(VER)
def contrato(request: Peticion, token: UUID) -> HttpResponseBase:
    uno = get_object_or_404(Contrato.objects.prefetch_related("panel__reasegurador"), token=token)
    pares, cuadros = _terminos(uno)
    recuperaciones = recuperaciones_de(uno)
    contexto = {
        "contrato": uno,
        "tono": TONOS.get(uno.situacion, ""),
        "opera": puede(request.user, OPERAR),
        "vencido": uno.hasta < reloj.hoy(),
        "cifras": cifras_de_contrato(uno),
        "pares": pares,
        "cuadros": [*cuadros, recuperaciones] if recuperaciones.filas else cuadros,
        "torre": "" if uno.riesgo else mark_safe(torre.dibujar([uno.pacto])),
        "sin_colocar": 100 - uno.pacto.colocado * 100,
        "trabajo": trabajos_de(uno).first(),
        "historia": historia_de(uno),
    }
    return render(request, "reaseguro/contrato.html", contexto)


@requiere(OPERAR)
def poner_en_vigor(request: Peticion, token: UUID) -> HttpResponseBase:
    uno = get_object_or_404(Contrato, token=token)
    return pagina_de_confirmacion(
        request,
        titulo=f"¿Poner en vigor «{uno}»?",
        descripcion="Sus términos ya no podrán cambiar. Se aplicará también a las pólizas y siniestros ya registrados "
        "que caen en su vigencia; las diferencias se contabilizan en el mes en curso.",
        boton="Poner en vigor",
        volver=uno,
        destino=uno,
        guardar=lambda: contratos.poner_en_vigor(request.user, uno),
        exito="El contrato está en vigor.",
    )


@requiere(OPERAR)
def anular(request: Peticion, token: UUID) -> HttpResponseBase:
    uno, formulario = get_object_or_404(Contrato, token=token), MotivoForm(request.POST or None)
    return pagina_de_formulario(
        request,
        formulario,
        titulo=f"Anular «{uno}»",
        descripcion="Todo lo cedido y recuperado con este contrato se revierte en el mes en curso.",
        boton="Anular el contrato",
        peligro=True,
        volver=uno,
        destino=uno,
        guardar=lambda: contratos.anular_contrato(request.user, uno, formulario.cleaned_data["motivo"]),
    )


@requiere(OPERAR)
def ajustar(request: Peticion, token: UUID) -> HttpResponseBase:
    uno = get_object_or_404(Contrato, token=token)
    return accion(
        request, lambda: contratos.ajustar_contrato(request.user, uno), volver=uno, exito="Se ajustó el contrato."
    )


@requiere(OPERAR)
def aplicar(request: Peticion, token: UUID) -> HttpResponseBase:
    uno = get_object_or_404(Contrato, token=token)
    return accion(request, lambda: aplicar_a_la_cartera(request.user, uno), volver=uno)
