"""A small site that uses every piece of the kit."""

from datetime import date
from decimal import Decimal

from django.http import HttpResponse
from django.template import RequestContext, Template
from django.urls import path

from amparo.urls import urlpatterns as del_sitio
from nucleo.acceso import requiere
from nucleo.campos import Campo, Cuando, Tipo
from nucleo.errores import DatosInvalidos
from nucleo.formato import Unidad
from nucleo.informe import Banda, Cifra, Columna, Cuadro, Dendrograma, Grafica, Informe, Serie
from nucleo.memoria import Linea
from nucleo.models import Oficina
from nucleo.permisos import ENTRAR
from nucleo.web.formularios import Formulario, FormularioDeEsquema
from nucleo.web.paginas import pagina_de_formulario
from nucleo.web.personas import PersonaField

LOTE = [
    Campo("nombre", "Nombre del lote"),
    Campo("hectareas", "Superficie", Tipo.DECIMAL, positivo=True, unidad="ha"),
    Campo("muestras", "Muestras", Tipo.FILAS, requerido=False, columnas=[Campo("kilos", "Kilos", Tipo.ENTERO)]),
]
ZONAS = {f"z{n}": f"Zona {n}" for n in range(40)} | {"alt": "Altipotosino", "slp": "San Luis Potosí"}
RIESGO = [
    Campo("zona", "Zona", Tipo.OPCION, opciones=ZONAS, seccion="Predio"),
    Campo("siembra", "Fecha de siembra", Tipo.FECHA, seccion="Predio"),
    Campo("inversion", "Inversión", Tipo.DINERO, seccion="Predio", ayuda="Por hectárea.", unidad="por ha"),
    Campo("riego", "Tiene riego", Tipo.BOOLEANO, seccion="Predio"),
    Campo(
        "fuente",
        "Fuente",
        Tipo.OPCION,
        opciones={"pozo": "Pozo", "presa": "Presa"},
        cuando=Cuando("riego"),
        seccion="Predio",
    ),
    Campo(
        "riesgos",
        "Riesgos",
        Tipo.OPCIONES,
        defecto=("helada",),
        opciones={"helada": "Helada", "granizo": "Granizo"},
        seccion="Predio",
    ),
    Campo("lotes", "Lotes", Tipo.FILAS, columnas=LOTE, seccion="Superficie asegurada"),
    Campo("cuota_pct", "Cuota", Tipo.PORCENTAJE, defecto=Decimal(10), seccion="Condiciones", plegado=True),
    Campo("suma", "Suma", Tipo.DINERO, calculado=True),
]

INFORME = Informe(
    "Prima",
    [Cifra("Prima total", Decimal("1234567.5")), Cifra("Cuota", Decimal("41.7619"), Unidad.PORCENTAJE, "Base y extra")],
    [
        Grafica(
            "Siniestralidad",
            [
                Serie("Observada", [(1964 + n, n * 7 % 40) for n in range(11)], "barras"),
                Serie("Prima <base>", [(1964 + n, 27.66) for n in range(11)], "discontinua"),
                Serie("Tendencia", [(1964 + n, None if n == 4 else 10 + n) for n in range(11)]),
            ],
            "Año",
            "Costo",
            Unidad.PORCENTAJE,
            [Banda("Sequía", 1969, 1971)],
        ),
        Grafica(
            "Reservas",
            [
                Serie(nombre, [(date(2026, m, 1), Decimal(m * k)) for m in range(1, 13)], "apiladas")
                for nombre, k in (("Retenida", 400_000), ("Cedida", 150_000), ("Ajuste", -50_000))
            ],
            unidad_y=Unidad.DINERO,
        ),
        Dendrograma("Clases", ["Joven", "Adulto", "Mayor"], [(1, 2, 0.4, 2), (0, 3, 1.3, 3)], 0.8),
        Cuadro(
            "Experiencia",
            [Columna("Año", Unidad.ENTERO), Columna("Zona"), Columna("Pagado", Unidad.DINERO)],
            [(1964 + n, f"Renglón {n} <b>", Decimal(1000 * n)) for n in range(45)],
            ("Total", "", Decimal(990_000)),
        ),
    ],
    (
        Linea("Lote 1"),
        Linea("Suma asegurada", Decimal(200_000), entradas="10 ha × $20,000.00", fuente="Calendario, zona 1"),
        Linea("Prima", Decimal(20_000), factor=Decimal("0.1"), total=True),
    ),
    ["Tarifa histórica de 1982."],
    "MXN",
)


class Partes(Formulario):
    def __init__(self, usuario, *args):
        super().__init__(*args)
        self.fields["contratante"] = PersonaField(usuario, label="Contratante", required=False)


@requiere(ENTRAR)
def cotizar(request):
    partes = Partes(request.user, request.POST or None)
    riesgo = FormularioDeEsquema(RIESGO, request.POST or None, prefix="r", moneda="MXN")

    def prima():
        datos = riesgo.datos
        return sum(lote["hectareas"] for lote in datos["lotes"]) * datos["inversion"] * datos["cuota_pct"] / 100

    def guardar():
        Oficina.objects.create(
            nombre=f"Prueba {Oficina.objects.count()}", ciudad=f"{partes.cleaned_data['contratante']} {prima():.2f}"
        )
        for n, lote in enumerate(riesgo.datos["lotes"]):
            if lote["hectareas"] > 1000:
                raise DatosInvalidos({f"lotes.{n}.hectareas": "Supera el máximo del programa."})
        return "/"

    def previa():
        return Informe("Prima", [Cifra("Prima", prima())], memoria=INFORME.memoria, moneda="MXN")

    return pagina_de_formulario(
        request, [partes, riesgo], titulo="Cotizar", guardar=guardar, vista_previa=previa, volver="/"
    )


@requiere(ENTRAR)
def informe(request):
    pagina = """{% extends "base.html" %}{% block titulo %}Informe{% endblock %}{% block contenido %}
        {% encabezado "Estudio" estado="Vigente" tono="exito" subtitulo="Maíz" volver="/" %}
        <a class="boton" href="/">Exportar</a>{% endencabezado %}
        {% siguiente "Falta aprobar." %}{% accion "/" "Aprobar" "primario" %}{% endsiguiente %}
        {% informe informe %}{% endblock %}"""
    return HttpResponse(Template(pagina).render(RequestContext(request, {"informe": INFORME})))


urlpatterns = [path("muestra/cotizar/", cotizar), path("muestra/informe/", informe), *del_sitio]
