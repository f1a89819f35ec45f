"""The list of policies, a policy's page, an inciso's page, and the policy as of any date."""

from dataclasses import replace
from datetime import datetime
from typing import Any
from uuid import UUID

from django.db.models import OuterRef, Q, QuerySet, Subquery
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from nucleo import formato, reloj
from nucleo.acceso import Peticion, requiere
from nucleo.formato import Unidad
from nucleo.models import suma
from nucleo.permisos import puede
from nucleo.puntos import Enlace
from nucleo.selectors.documentos import archivos_de, documentos_de, historia_de
from nucleo.selectors.trabajos import trabajos_de
from nucleo.texto import plegar
from nucleo.web.listas import Col, Filtro, Lista, cuyo, pagina_de_lista
from nucleo.web.paginas import accion
from polizas import puntos
from polizas.calculo.historia import Accion
from polizas.documentos.polizas import titulo_de_poliza
from polizas.forms.movimientos import VersionesForm
from polizas.models import Borrador, Identificador, Inciso, Partida, Poliza, Solicitud, Tramo
from polizas.permisos import CAPTURAR, SUSCRIBIR, VER_POLIZAS
from polizas.presentacion import riesgos
from polizas.presentacion.cambios import FILAS_MOSTRADAS, diferencias
from polizas.selectors.cobranza import con_cesacion
from polizas.selectors.historia import con_amparos
from polizas.selectors.polizas import EstadoDePoliza, en_estado, estado_de, incisos_visibles, polizas_visibles
from polizas.selectors.renovaciones import ANTES
from polizas.selectors.vigor import cubre, poliza_en, poliza_tras, primas_por_rubro
from polizas.services import avisos, certificados, papeleria, renovacion
from polizas.services.endosos import instante_de_efecto
from polizas.services.traduccion import inicio_del_hueco
from polizas.views.comun import columnas_de_incisos, extensiones, filtro_de_producto, personas

MOVIMIENTOS_MOSTRADOS = 15
COLUMNAS = [
    Col("Póliza", "numero", enlace=True),
    Col("Contratante", "contratante.nombre", orden="contratante__busqueda"),
    Col("Producto", "version.producto.nombre"),
    Col("Inicio", lambda poliza: poliza.dia(poliza.inicio), Unidad.FECHA, orden="inicio"),
    Col("Fin", lambda poliza: poliza.ultimo_dia, Unidad.FECHA, orden="fin"),
    Col("Prima neta", "prima", Unidad.DINERO, moneda="moneda"),
    Col("Estado", lambda poliza: estado_de(poliza).label, tonos={uno.label: uno.tono for uno in EstadoDePoliza}),
]


def poliza_visible(request: Peticion, token: UUID) -> Poliza:
    return get_object_or_404(polizas_visibles(request.user), token=token)


def buscar_polizas(polizas: QuerySet[Poliza], texto: str) -> QuerySet[Poliza]:
    for palabra in texto.split():
        por_numero = Q(numero__icontains=palabra) if any(map(str.isdigit, palabra)) else Q()
        polizas = polizas.filter(por_numero | cuyo(polizas, "contratante", busqueda__contains=plegar(palabra)))
    return polizas


@requiere(VER_POLIZAS)
def lista(request: Peticion) -> HttpResponseBase:
    return pagina_de_lista(
        request,
        con_cesacion(polizas_visibles(request.user)),
        COLUMNAS,
        titulo="Pólizas",
        vacio="Todavía no hay pólizas. Empiece por cotizar.",
        buscar=buscar_polizas,
        filtros=[
            Filtro("estado", "Estado", EstadoDePoliza.choices, lambda todas, estado: todas.filter(en_estado(estado))),
            filtro_de_producto(),
            Filtro(
                "entrega",
                "Entrega",
                {"no": "Por entregar"},
                lambda todas, _: todas.filter(entregada=None, cancelada=None),
            ),
        ],
        acciones=[Enlace("Cotizar", reverse("polizas:productos"))] if puede(request.user, CAPTURAR) else [],
    )


def _incisos(request: Peticion, poliza: Poliza) -> Lista:
    ultimos = Tramo.objects.filter(inciso=OuterRef("pk"), solo_obligatorias=False).actuales().order_by("-desde")
    primas = Partida.objects.filter(inciso=OuterRef("pk")).values("inciso").annotate(total=suma("importe"))
    incisos = poliza.incisos.select_related("asegurado").annotate(
        suma=Subquery(ultimos.values("suma_asegurada")[:1]),
        hasta=Subquery(ultimos.values("hasta")[:1]),
        prima=Subquery(primas.values("total")),
    )

    def situacion(inciso: Any) -> str:
        if inciso.hasta is None:
            return "Anulado"
        return formato.fecha(poliza.dia(inciso.hasta)) if inciso.hasta < poliza.fin else ""

    def buscar(todos: QuerySet[Inciso], texto: str) -> QuerySet[Inciso]:
        filtro = Q(descripcion__icontains=texto) | Q(asegurado__busqueda__contains=plegar(texto))
        filtro |= Q(pk__in=Identificador.objects.filter(valor=Identificador.normalizar(texto)).values("inciso"))
        return todos.filter(filtro | Q(numero=int(texto)) if texto.isdecimal() and len(texto) < 8 else filtro)

    return Lista(
        request,
        incisos.order_by("numero"),
        [
            *columnas_de_incisos(poliza.moneda, True, "suma", poliza.incisos.exclude(asegurado=None).exists()),
            *(
                [Col("Baja", situacion)]
                if poliza.cambios.filter(accion=Accion.BAJA).exclude(inciso=None).exists()
                else []
            ),
        ],
        titulo=f"Incisos de {poliza.numero}",
        buscar=buscar,
    )


def _ficha(poliza: Poliza, tramo: Tramo, inciso: Inciso | None) -> riesgos.Ficha:
    """With the inciso, it shows all that is posted for the term; without, the tramo's annual premium."""
    primas = primas_por_rubro(inciso.partidas.all())[inciso.pk] if inciso else None
    return riesgos.ficha_de(poliza, poliza_en(poliza, tramo.desde).contrato, tramo, primas)


def _tramo_de_hoy(tramos: list[Tramo]) -> Tramo | None:
    ahora = reloj.ahora()
    return next((tramo for tramo in tramos if tramo.hasta > ahora), tramos[-1] if tramos else None)


def _tramos(inciso: Inciso) -> list[Tramo]:
    suyos = Tramo.objects.filter(inciso=inciso).actuales().select_related("inciso", "asegurado", "beneficiario")
    return con_amparos(suyos.order_by("desde"))


def _papeles(request: Peticion, poliza: Poliza, vista: Any) -> Any:
    return personas(
        request,
        {
            "Contratante": vista.contratante,
            "Asegurado": vista.asegurado if vista.asegurado != vista.contratante else None,
            "Beneficiario preferente": vista.beneficiario,
            "Habilitador": poliza.habilitador,
            "Agente": poliza.agente,
        },
    )


def _bajas(poliza: Poliza, cuantos: int) -> int:
    if cuantos == 1 or not poliza.ultimo or poliza.cancelada:
        return 0
    return cuantos - Tramo.objects.filter(poliza=poliza, hasta=poliza.fin, solo_obligatorias=False).actuales().count()


@requiere(VER_POLIZAS)
def detalle(request: Peticion, token: UUID) -> HttpResponseBase:
    poliza = poliza_visible(request, token)
    incisos = _incisos(request, poliza)
    if exportacion := incisos.exportacion():
        return exportacion
    vista, cuantos, captura = poliza_en(poliza), poliza.incisos.count(), puede(request.user, CAPTURAR)
    unico = poliza.incisos.first() if cuantos == 1 else None
    tramo = _tramo_de_hoy(_tramos(unico)) if unico else None
    emision, hueco = poliza.movimientos.defer("memoria").get(numero=0), inicio_del_hueco(poliza)
    movimientos = poliza.movimientos.select_related("reversion").defer("memoria").order_by("-numero")
    renovable = not renovacion.impedimento(poliza)
    trabajo = trabajos_de(poliza).filter(tarea="polizas.certificados").first()
    contexto = {
        "poliza": poliza,
        "nombre": titulo_de_poliza(),
        "moneda": poliza.moneda,
        "estado": estado_de(poliza),
        "cuantos": cuantos,
        "bajas": f"Con baja: {formato.numero(bajas)}" if (bajas := _bajas(poliza, cuantos)) else "",
        "personas": _papeles(request, poliza, vista),
        "generales": [*riesgos.condiciones_de_pago(poliza), *riesgos.datos_generales(poliza, vista.contrato)],
        "coaseguro": riesgos.cuadro_de_coaseguro(poliza),
        "unico": unico,
        "ficha": _ficha(poliza, tramo, unico) if unico and tramo else None,
        "lista": incisos,
        "movimientos": [(uno, poliza.dia(uno.efecto)) for uno in movimientos[:MOVIMIENTOS_MOSTRADOS]],
        "ultimo_dia": formato.fecha(poliza.ultimo_dia),
        "borradores": poliza.borradores.filter(estado=Borrador.Estado.ABIERTO),
        "emision": emision,
        "plazos": avisos.plazos_por_atender(poliza) if request.user.es_personal else (),
        "suscribe": puede(request.user, SUSCRIBIR),
        "rectificable": papeleria.rectificable_hasta(emision),
        "hueco": hueco and poliza.momento(hueco),
        "cancelada": poliza.cancelada and poliza.momento(poliza.cancelada),
        "renovacion": Poliza.objects.filter(anterior=poliza).first(),
        "oferta": poliza.ofertas.filter(estado__in=Solicitud.ABIERTAS).last(),
        "renovable": renovable,
        "por_renovar": renovable and poliza.fin - reloj.ahora() < ANTES,
        "documentos": documentos_de(request.user, poliza),
        "paquetes": archivos_de(poliza).filter(acceso=certificados.ZIP.clave),
        "trabajo": trabajo if trabajo and trabajo.estado != trabajo.Estado.TERMINADO else None,
        "historia": historia_de(poliza)[:20],
        "captura": captura,
    }
    otras = extensiones(request, poliza, puntos.paneles_de_poliza, puntos.acciones_de_poliza)
    return render(request, "polizas/poliza.html", contexto | otras)


def _inciso(request: Peticion, token: UUID, numero: int) -> Inciso:
    return get_object_or_404(incisos_visibles(request.user), poliza=poliza_visible(request, token), numero=numero)


@requiere(VER_POLIZAS)
def inciso(request: Peticion, token: UUID, numero: int) -> HttpResponseBase:
    inciso = _inciso(request, token, numero)
    poliza, tramos = inciso.poliza, _tramos(inciso)
    elegido = next(
        (uno for i, uno in enumerate(tramos, 1) if str(i) == request.GET.get("tramo")), _tramo_de_hoy(tramos)
    )
    contexto = {
        "inciso": inciso,
        "poliza": poliza,
        "moneda": poliza.moneda,
        "amparo": cubre(inciso, reloj.ahora()),
        "prima": inciso.partidas.aggregate(total=suma("importe"))["total"],
        "ficha": elegido and _ficha(poliza, elegido, inciso if len(tramos) == 1 else None),
        "tramos": [
            (
                uno,
                poliza.momento(uno.desde),
                poliza.momento(uno.hasta, final=True),
                sum(una.prima for una in uno.amparos),
            )
            for uno in tramos
        ],
        "otras_vigencias": incisos_visibles(request.user).filter(identidad=inciso.identidad).exclude(pk=inciso.pk),
        "documentos": documentos_de(request.user, inciso),
        "captura": puede(request.user, CAPTURAR) and bool(tramos),
    }
    otras = extensiones(request, inciso, puntos.paneles_de_inciso, puntos.acciones_de_inciso)
    return render(request, "polizas/inciso.html", contexto | otras)


@requiere(VER_POLIZAS)
def certificado(request: Peticion, token: UUID, numero: int) -> HttpResponseBase:
    inciso = _inciso(request, token, numero)
    return accion(
        request, lambda: certificados.pedir_certificado(request.user, inciso), volver=inciso, destino=lambda uno: uno
    )


@requiere(CAPTURAR)
def todos_los_certificados(request: Peticion, token: UUID) -> HttpResponseBase:
    poliza = poliza_visible(request, token)
    return accion(request, lambda: certificados.pedir_certificados(request.user, poliza), volver=poliza)


@requiere(VER_POLIZAS)
def imprimir(request: Peticion, token: UUID) -> HttpResponseBase:
    poliza = poliza_visible(request, token)
    return accion(
        request, lambda: papeleria.imprimir_poliza(request.user, poliza), volver=poliza, destino=lambda uno: uno
    )


def _version(poliza: Poliza, dia: Any, tras: str) -> tuple[datetime, int]:
    return instante_de_efecto(poliza, dia), int(tras)


@requiere(VER_POLIZAS)
def versiones(request: Peticion, token: UUID) -> HttpResponseBase:
    poliza = poliza_visible(request, token)
    iniciales = {uno.name: uno.field.prepare_value(uno.initial) for uno in VersionesForm(poliza)}
    formulario = VersionesForm(poliza, iniciales | request.GET.dict())
    contexto: dict[str, Any] = {"poliza": poliza, "moneda": poliza.moneda, "formulario": formulario}
    if formulario.is_valid():
        elegido = formulario.cleaned_data
        instante, movimiento = despues = _version(poliza, elegido["dia"], elegido["tras"])
        vista = poliza_tras(poliza, movimiento, instante)
        tramos = Tramo.objects.filter(poliza=poliza).conocidos(movimiento).en(instante).order_by("inciso__numero")
        lista = Lista(
            request,
            tramos.select_related("inciso", "asegurado").defer("datos", "memoria"),
            [
                Col("N.º", lambda uno: str(uno.inciso.numero), orden="inciso__numero"),
                Col("Descripción", "descripcion"),
                *([Col("Asegurado", "asegurado.nombre")] if tramos.exclude(asegurado=None).exists() else []),
                Col("Suma asegurada", "suma_asegurada", Unidad.DINERO, moneda=lambda _: poliza.moneda),
                Col("Así desde", lambda uno: poliza.momento(uno.desde), orden="desde"),
            ],
            titulo=f"Incisos de {poliza.numero}",
            vacio="Ningún inciso estaba en vigor en ese momento.",
        )
        if exportacion := lista.exportacion():
            return exportacion
        pocos = con_amparos(tramos.select_related("inciso", "asegurado", "beneficiario")[:4])
        cuadro = diferencias(poliza, _version(poliza, elegido["dia_antes"], elegido["tras_antes"]), despues)
        contexto |= {
            "momento": poliza.momento(instante),
            "fin": poliza.momento(vista.fin, final=True),
            "suma": tramos.aggregate(total=suma("suma_asegurada"))["total"],
            "prima": poliza.movimientos.filter(numero__lte=movimiento).aggregate(total=suma("prima"))["total"],
            "personas": _papeles(request, poliza, vista),
            "generales": riesgos.datos_generales(poliza, vista.contrato),
            "fichas": [riesgos.ficha_de(poliza, vista.contrato, uno) for uno in pocos] if len(pocos) < 4 else (),
            "lista": lista,
            "diferencias": replace(cuadro, filas=cuadro.filas[:FILAS_MOSTRADAS]),
            "cuantas": len(cuadro.filas),
        }
    return render(request, "polizas/versiones.html", contexto)
