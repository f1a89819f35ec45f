"""Declarations of values and of stock, and the premium adjustments that need no endoso."""

from collections.abc import Callable, Mapping
from datetime import date
from decimal import Decimal
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render

from nucleo import formato, reloj
from nucleo.acceso import Peticion, requiere
from nucleo.campos import Campo, Tipo
from nucleo.dinero import CERO
from nucleo.errores import ErrorDeNegocio
from nucleo.informe import Cifra, Informe
from nucleo.memoria import Memoria
from nucleo.web.formularios import FILAS_MAXIMAS, Formulario, FormularioDeEsquema, entrada
from nucleo.web.paginas import pagina_de_confirmacion, pagina_de_formulario
from polizas.models import Poliza
from polizas.permisos import CAPTURAR, SUSCRIBIR, VER_POLIZAS
from ramos.incendio.calculo.inciso import describir
from ramos.incendio.selectors import existencias
from ramos.incendio.selectors.baja_de_tarifa import bonificacion_de
from ramos.incendio.selectors.bienes import riesgo_de
from ramos.incendio.selectors.sobreseguro import valores_de_menos
from ramos.incendio.services import ajustes
from ramos.incendio.services import declaraciones as servicios
from ramos.incendio.views.terminos import CambioForm, poliza_de
from siniestros.selectors.siniestros import siniestros_visibles


class PeticionForm(Formulario):
    pedida = entrada("pedida", "Fecha de la petición", Tipo.FECHA)
    recibida = entrada("recibida", "El asegurado la recibe el", Tipo.FECHA, ayuda="El plazo corre desde este día.")


class ValoresForm(FormularioDeEsquema):
    """One amount for each inciso."""

    def __init__(self, request: Peticion, nombres: Mapping[int, str], valores: Mapping[int, Any], moneda: str) -> None:
        if len(nombres) > FILAS_MAXIMAS:
            raise ErrorDeNegocio(f"Con más de {FILAS_MAXIMAS} incisos, cambie los valores con un endoso por archivo.")
        campos = [Campo(str(n), f"{n}. {nombre}", Tipo.DINERO, seccion="Valores") for n, nombre in nombres.items()]
        inicial = {str(numero): valor for numero, valor in valores.items()}
        super().__init__(campos, request.POST or None, prefix="valor", initial=inicial, moneda=moneda)

    @property
    def valores(self) -> dict[int, Decimal]:
        return {int(numero): valor for numero, valor in self.datos.items()}


@requiere(VER_POLIZAS)
def declaraciones(request: Peticion, token: UUID) -> HttpResponseBase:
    poliza = poliza_de(request.user, token, "incendio")
    periodos = [periodo for periodo in existencias.periodos_de(poliza) if periodo.corte <= reloj.hoy()]
    historia = [
        (una, sum((Decimal(fila["valor"]) for fila in una.valores), CERO))
        for una in poliza.declaraciones_de_incendio.select_related("borrador__movimiento").order_by("-pk")
    ]
    contexto = {
        "poliza": poliza,
        "historia": historia,
        "inicial": sum((inciso["valor"] for inciso in riesgo_de(poliza, poliza.dia(poliza.inicio))[1].values()), CERO),
        "periodos": existencias.cuadro_de(periodos) if periodos else None,
        "terminada": poliza.fin_efectivo <= reloj.ahora(),
    }
    return render(request, "incendio/declaraciones.html", contexto)


@requiere(SUSCRIBIR)
def pedir_valores(request: Peticion, token: UUID) -> HttpResponseBase:
    poliza = poliza_de(request.user, token, "incendio")
    formulario = PeticionForm(request.POST or None, initial={"pedida": reloj.hoy(), "recibida": reloj.hoy()})
    return pagina_de_formulario(
        request,
        formulario,
        titulo="Pedir una declaración de valores",
        descripcion=f"{poliza}. El asegurado tiene {poliza.tarifa.parametros['plazo_declaracion']} días para "
        "responder.",
        boton="Registrar la petición",
        volver=poliza,
        guardar=lambda: servicios.pedir_valores(request.user, poliza, **formulario.cleaned_data),
        exito="Se registró la petición.",
    )


@requiere(CAPTURAR)
def declarar_valores(request: Peticion, token: UUID) -> HttpResponseBase:
    poliza = poliza_de(request.user, token, "incendio")
    incisos, cambio = riesgo_de(poliza)[1], CambioForm(request, poliza)
    nombres = {numero: describir(inciso) for numero, inciso in incisos.items()}
    iniciales, origen = {numero: inciso["valor"] for numero, inciso in incisos.items()}, ""
    if siniestro := siniestros_visibles(request.user).filter(poliza=poliza, folio=request.GET.get("siniestro")).first():
        iniciales |= valores_de_menos(siniestro)
        origen = f"Se proponen los valores menores que halló el ajuste de {siniestro.folio}; la fecha es la del aviso. "
    valores = ValoresForm(request, nombres, iniciales, poliza.moneda)
    return pagina_de_formulario(
        request,
        [cambio, valores],
        titulo="Declaración de valores",
        descripcion=f"{poliza}. {origen}Si algún valor cambia, verá el endoso con su prima antes de emitirlo.",
        boton="Registrar la declaración",
        volver=poliza,
        guardar=lambda: servicios.declarar_valores(
            request.user, poliza, cambio.cleaned_data["efecto"], valores.valores
        ),
        destino=lambda declaracion: declaracion.borrador or declaracion,
        exito="Se registró la declaración.",
    )


@requiere(CAPTURAR)
def declarar_existencias(request: Peticion, token: UUID) -> HttpResponseBase:
    poliza = poliza_de(request.user, token, "incendio")
    cerrados = [periodo for periodo in existencias.periodos_de(poliza) if periodo.corte <= reloj.hoy()]
    if not cerrados:
        raise ErrorDeNegocio("Esta póliza aún no cierra ningún período con existencias en declaración.")
    cortes = {periodo.corte.isoformat(): formato.fecha(periodo.corte) for periodo in cerrados}
    toca = next((periodo for periodo in cerrados if periodo.declarado is None), cerrados[-1]).corte.isoformat()
    campo = Campo(
        "corte",
        "Período que cierra el",
        Tipo.OPCION,
        opciones=cortes,
        defecto=toca,
        ayuda="Declarar de nuevo un período lo corrige.",
    )
    periodo = FormularioDeEsquema([campo], request.POST or None)
    periodo.recargar = ["corte"]
    elegido = request.POST.get("corte", toca)
    valores = ValoresForm(
        request, {p.inciso: p.descripcion for p in cerrados if p.corte.isoformat() == elegido}, {}, poliza.moneda
    )
    return pagina_de_formulario(
        request,
        [periodo, valores],
        titulo="Declaración de existencias",
        descripcion=str(poliza),
        boton="Registrar la declaración",
        volver=poliza,
        guardar=lambda: servicios.declarar_existencias(
            request.user, poliza, date.fromisoformat(periodo.datos["corte"]), valores.valores
        ),
        exito="Se registró la declaración.",
    )


def _confirmar_ajuste(
    request: Peticion,
    poliza: Poliza,
    titulo: str,
    calculo: tuple[Mapping[Any, Decimal], Memoria],
    guardar: Callable[[], Any],
) -> HttpResponseBase:
    total = sum(calculo[0].values(), CERO)
    cifra = Cifra("Prima neta por cobrar" if total > 0 else "Prima neta por devolver", abs(total))
    return pagina_de_confirmacion(
        request,
        titulo=titulo,
        descripcion=str(poliza),
        boton="Emitir el ajuste",
        volver=poliza,
        guardar=guardar,
        destino=lambda movimiento: movimiento or poliza,
        exito=lambda movimiento: "Se emitió el ajuste." if movimiento else "No hay diferencia que ajustar.",
        plantilla="incendio/ajuste_de_prima.html",
        contexto={"informe": Informe(titulo, [cifra], memoria=calculo[1], moneda=poliza.moneda)},
    )


@requiere(SUSCRIBIR)
def ajustar_existencias(request: Peticion, token: UUID) -> HttpResponseBase:
    poliza = poliza_de(request.user, token, "incendio")
    return _confirmar_ajuste(
        request,
        poliza,
        "Prima definitiva de las existencias",
        existencias.ajuste_de(poliza),
        lambda: ajustes.ajustar_existencias(request.user, poliza),
    )


@requiere(SUSCRIBIR)
def baja_de_tarifa(request: Peticion, token: UUID, ramo: str) -> HttpResponseBase:
    poliza = poliza_de(request.user, token, ramo)
    calculo = bonificacion_de(poliza)
    if sum(calculo[0].values()) >= 0:
        messages.info(request, f"La póliza {poliza.numero} no tiene una baja de tarifa pendiente de abonar.")
        return redirect(poliza)
    return _confirmar_ajuste(
        request,
        poliza,
        "Abono por baja de tarifa",
        calculo,
        lambda: ajustes.bonificar_baja_de_tarifa(request.user, poliza),
    )
