"""Cúmulos, the map of plots, PML scenarios and stop-sales."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import time
from decimal import Decimal
from typing import Any
from uuid import UUID

from django.db.models import F
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.safestring import mark_safe

from nucleo import formato, reloj
from nucleo.acceso import Peticion, requiere
from nucleo.dinero import CERO, CIEN
from nucleo.formato import Unidad
from nucleo.informe import Cifra, Columna, Cuadro, Grafica, Informe, Serie
from nucleo.permisos import puede
from nucleo.tablas.descarga import respuesta_xlsx
from nucleo.tablas.exportar import exportar_informe
from nucleo.web.formularios import FormularioDeEsquema
from nucleo.web.paginas import accion, pagina_de_confirmacion, pagina_de_formulario
from ramos.agricola.campos.producto import RIESGOS
from ramos.agricola.forms import CorteForm
from ramos.agricola.mapa import Parcela, dibujar_mapa
from ramos.agricola.models import EscenarioDePerdida, LimiteDeCumulo, Suspension
from ramos.agricola.permisos import DIRIGIR, VER
from ramos.agricola.selectors.cartera import versiones_agricolas
from ramos.agricola.selectors.cumulos import Exposicion, exposiciones, pml_bruta, pml_neta, tramos_expuestos, usado
from ramos.agricola.services import cumulos as servicios
from tarifas.selectors.versiones import tarifa_de

DINERO, PCT = Unidad.DINERO, Unidad.PORCENTAJE
PARCELAS_EN_EL_MAPA = 3000
ZONAS_GRAFICADAS = 15
PAGINAS = {"Cúmulos": "cumulos", "Mapa": "mapa", "Escenarios de PML": "escenarios", "Mezcla y suspensiones": "zonas"}
MODELOS: dict[str, Any] = {"limite": LimiteDeCumulo, "escenario": EscenarioDePerdida}


class Corte:
    """The book on the day that the address asks for."""

    def __init__(self, request: Peticion) -> None:
        self.request, self.form = request, CorteForm(request.GET)
        self.dia, self.moneda, self.zona = (self.form.elegido(clave) for clave in ("dia", "moneda", "zona"))
        self.instante = reloj.ahora() if self.dia == reloj.hoy() else reloj.a_las(self.dia, time(12))

    def pagina(
        self, plantilla: str, titulo: str, ocultos: Sequence[str] = ("zona",), **contexto: Any
    ) -> HttpResponseBase:
        consulta = f"?moneda={self.moneda}&dia={self.dia.isoformat()}"
        comun = {
            "titulo": titulo,
            "filtros": [campo for campo in self.form if campo.name not in ocultos],
            "moneda": self.moneda,
            "consulta": consulta,
            "dirige": puede(self.request.user, DIRIGIR),
            "pestanas": [(texto, reverse(f"agricola:{ruta}") + consulta) for texto, ruta in PAGINAS.items()],
        }
        return render(self.request, f"agricola/{plantilla}.html", comun | contexto)


def _informe(expuesto: Sequence[Exposicion], corte: Corte) -> Informe:
    sumas: dict[tuple[str, str], Decimal] = defaultdict(Decimal)
    predios: dict[tuple[str, str], int] = defaultdict(int)
    riesgos: dict[str, Decimal] = defaultdict(Decimal)
    zonas: dict[str, Decimal] = defaultdict(Decimal)
    for una in expuesto:
        sumas[una.zona, una.cultivo] += una.suma
        predios[una.zona, una.cultivo] += una.predios
        zonas[una.zona] += una.suma
        for riesgo in una.riesgos:
            riesgos[riesgo] += una.suma
    total, mayores = sum(zonas.values(), CERO), sorted(zonas, key=lambda zona: -zonas[zona])[:ZONAS_GRAFICADAS]
    series = [
        Serie(cultivo.capitalize(), [(zona, sumas.get((zona, cultivo), CERO)) for zona in mayores], "apiladas")
        for cultivo in sorted({cultivo for _, cultivo in sumas})
    ]
    bloques = (
        Grafica("Valor asegurado por zona", series, unidad_y=DINERO),
        Cuadro(
            "Por zona y cultivo",
            (
                Columna("Zona"),
                Columna("Cultivo"),
                Columna("Predios", Unidad.ENTERO),
                Columna("Valor asegurado", DINERO),
            ),
            [
                (zona, cultivo.capitalize(), predios[zona, cultivo], suma)
                for (zona, cultivo), suma in sorted(sumas.items())
            ],
            ("Total", "", sum(predios.values()), total),
        ),
        Cuadro(
            "Por riesgo",
            (Columna("Riesgo"), Columna("Valor expuesto", DINERO)),
            [(nombre, riesgos[clave]) for clave, nombre in RIESGOS.items() if clave in riesgos],
        ),
    )
    cifras = (
        Cifra("Valor asegurado", total),
        Cifra("Predios", sum(predios.values()), Unidad.ENTERO),
        Cifra("Zonas", len(zonas), Unidad.ENTERO),
    )
    return Informe(
        f"Cúmulos agrícolas al {formato.fecha(corte.dia)}", cifras, bloques if expuesto else (), moneda=corte.moneda
    )


@requiere(VER)
def cumulos(request: Peticion) -> HttpResponseBase:
    corte = Corte(request)
    expuesto = exposiciones(corte.instante, corte.moneda)
    informe = _informe([una for una in expuesto if corte.zona in (None, una.zona)], corte)
    if "exportar" in request.GET:
        return respuesta_xlsx(exportar_informe(informe), informe.titulo.replace("/", "-"))
    usos = (
        (limite, usado(limite, expuesto))
        for limite in LimiteDeCumulo.objects.filter(moneda=corte.moneda).order_by("nombre")
    )
    limites = [(limite, suma, suma / limite.importe * CIEN) for limite, suma in usos]
    return corte.pagina("cumulos", "Cúmulos agrícolas", (), informe=informe, limites=limites)


@requiere(VER)
def mapa(request: Peticion) -> HttpResponseBase:
    corte = Corte(request)
    tramos = tramos_expuestos(corte.instante, corte.moneda).filter(**{"zona": corte.zona} if corte.zona else {})
    ubicados = tramos.filter(datos__latitud__regex=r"\d").order_by("-suma_asegurada")
    columnas = (
        "datos__latitud",
        "datos__longitud",
        "clase",
        "suma_asegurada",
        "poliza__numero",
        "inciso__numero",
        "descripcion",
    )
    parcelas = [
        Parcela(
            float(latitud),
            float(longitud),
            cultivo,
            float(suma),
            f"{poliza}/{numero}: {descripcion}, {formato.dinero(suma, corte.moneda)}",
        )
        for latitud, longitud, cultivo, suma, poliza, numero, descripcion in ubicados.values_list(*columnas)[
            :PARCELAS_EN_EL_MAPA
        ]
    ]
    svg = mark_safe(dibujar_mapa(parcelas)) if parcelas else ""  # Lienzo escapes every text
    return corte.pagina("mapa", "Mapa de parcelas", (), mapa=svg, dibujadas=len(parcelas), total=tramos.count())


@requiere(VER)
def escenarios(request: Peticion) -> HttpResponseBase:
    corte = Corte(request)
    expuesto = exposiciones(corte.instante, corte.moneda)
    todos = EscenarioDePerdida.objects.filter(moneda=corte.moneda).order_by("nombre")
    return corte.pagina(
        "escenarios",
        "Escenarios de pérdida máxima probable",
        escenarios=[(uno, pml_bruta(uno, expuesto).bruta) for uno in todos],
    )


@requiere(VER)
def escenario(request: Peticion, token: UUID) -> HttpResponseBase:
    escenario, corte = get_object_or_404(EscenarioDePerdida, token=token), Corte(request)
    corte.moneda = escenario.moneda
    pml, neta = (
        pml_bruta(escenario, exposiciones(corte.instante, escenario.moneda)),
        pml_neta(escenario, corte.instante),
    )
    cuadro = Cuadro(
        "Por cultivo",
        (
            Columna("Cultivo"),
            Columna("Valor asegurado", DINERO),
            Columna("Daño", PCT),
            Columna("Pérdida bruta", DINERO),
        ),
        [(cultivo.capitalize(), *cifras) for cultivo, *cifras in pml.cultivos],
        nota="La pérdida neta supone un solo evento y las capas de reaseguro aún sin usar.",
    )
    cifras = (Cifra("PML bruta", pml.bruta), Cifra("A cargo del reaseguro", pml.bruta - neta), Cifra("PML neta", neta))
    informe = Informe(escenario.nombre, cifras, (cuadro,), moneda=escenario.moneda)
    return corte.pagina("escenario", escenario.nombre, ("zona", "moneda"), escenario=escenario, informe=informe)


@requiere(VER)
def zonas(request: Peticion) -> HttpResponseBase:
    corte, cuadros = Corte(request), []
    expuesto, versiones = exposiciones(corte.instante, corte.moneda), versiones_agricolas().in_bulk()
    for producto, version in {version.producto: version for version in versiones.values()}.items():
        sumas: dict[str, Decimal] = defaultdict(Decimal)
        for una in expuesto:
            if versiones[una.version].producto == producto:
                sumas[una.zona] += una.suma
        if not (total := sum(sumas.values())):
            continue
        supuesta = {
            zona["zona"]: zona["mezcla_pct"]
            for zona in tarifa_de(version).tablas["zonas"]
            if zona["mezcla_pct"] is not None
        }
        partes = {zona: round(sumas[zona] / total * CIEN, 2) for zona in sorted({*sumas, *supuesta})}
        cuadros.append(
            Cuadro(
                str(producto),
                (
                    Columna("Zona"),
                    Columna("Valor asegurado", DINERO),
                    Columna("Parte real", PCT),
                    Columna("Supuesta en la tarifa", PCT),
                    Columna("Diferencia", PCT),
                ),
                [
                    (zona, sumas[zona], parte, supuesta.get(zona), parte - supuesta[zona] if zona in supuesta else None)
                    for zona, parte in partes.items()
                ],
                nota="" if supuesta else "La tabla de zonas de este producto no dice qué mezcla supone.",
            )
        )
    suspensiones = Suspension.objects.select_related("creado_por").order_by(F("reabierta").desc(nulls_first=True))[:100]
    return corte.pagina("zonas", "Mezcla por zona y suspensiones", cuadros=cuadros, suspensiones=suspensiones)


@requiere(DIRIGIR)
def suspender(request: Peticion) -> HttpResponseBase:
    form = FormularioDeEsquema(servicios.campos_de_suspension(), request.POST or None)
    return pagina_de_formulario(
        request,
        form,
        titulo="Suspender la suscripción",
        descripcion=(
            "No se recibirán ni se aceptarán solicitudes de la zona hasta reabrirla. Las pólizas en vigor siguen igual."
        ),
        boton="Suspender",
        volver="agricola:zonas",
        destino="agricola:zonas",
        guardar=lambda: servicios.suspender(request.user, form.datos),
        exito="Se suspendió la suscripción.",
    )


@requiere(DIRIGIR)
def reabrir(request: Peticion, token: UUID) -> HttpResponseBase:
    suspension = get_object_or_404(Suspension, token=token)
    return accion(
        request,
        lambda: servicios.reabrir(request.user, suspension),
        volver="agricola:zonas",
        exito="Se reabrió la suscripción.",
    )


def _su_pagina(clase: str, moneda: str = "") -> str:
    return f"{reverse('agricola:cumulos' if clase == 'limite' else 'agricola:escenarios')}?moneda={moneda}"


@requiere(DIRIGIR)
def editar(request: Peticion, clase: str, token: UUID | None = None) -> HttpResponseBase:
    modelo = MODELOS[clase]
    ambito = get_object_or_404(modelo, token=token) if token else modelo()
    campos = servicios.campos_de(modelo)
    inicial = {campo.clave: getattr(ambito, campo.clave) for campo in campos} if token else {}
    form = FormularioDeEsquema(campos, request.POST or None, initial=inicial)
    return pagina_de_formulario(
        request,
        form,
        titulo="Límite de cúmulo" if clase == "limite" else "Escenario de pérdida",
        descripcion="Una póliza o un endoso que lo rebase necesitará la aprobación de otra persona."
        if clase == "limite"
        else "",
        volver=_su_pagina(clase, ambito.moneda),
        guardar=lambda: servicios.guardar_ambito(request.user, ambito, form.datos),
        destino=lambda guardado: _su_pagina(clase, guardado.moneda),
        exito="Se guardó.",
    )


@requiere(DIRIGIR)
def quitar(request: Peticion, clase: str, token: UUID) -> HttpResponseBase:
    ambito = get_object_or_404(MODELOS[clase], token=token)
    pagina = _su_pagina(clase, ambito.moneda)
    return pagina_de_confirmacion(
        request,
        titulo=f"¿Eliminar «{ambito}»?",
        boton="Eliminar",
        peligro=True,
        volver=pagina,
        destino=pagina,
        guardar=lambda: servicios.quitar_ambito(request.user, ambito),
        exito="Se eliminó.",
    )
