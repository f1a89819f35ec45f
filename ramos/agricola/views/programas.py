"""The programa de aseguramiento of each cycle and year."""

from django.http import Http404
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from nucleo import reloj
from nucleo.acceso import Peticion, requiere
from nucleo.campos import ANIOS_ADMITIDOS
from nucleo.models import Documento, referencia
from nucleo.permisos import puede
from nucleo.web.listas import Col, pagina_de_lista
from nucleo.web.paginas import accion
from ramos.agricola.calculo.impreso import informe_del_programa
from ramos.agricola.campos.producto import CICLOS
from ramos.agricola.documentos import PROGRAMA
from ramos.agricola.permisos import IMPRIMIR_PROGRAMAS, VER_PROGRAMAS
from ramos.agricola.selectors.cartera import versiones_agricolas
from ramos.agricola.services.programas import imprimir_programa
from tarifas.selectors.versiones import tarifa_de


@requiere(VER_PROGRAMAS)
def lista(request: Peticion) -> HttpResponseBase:
    hoy = reloj.hoy()
    filas = [
        {
            "programa": f"{CICLOS[ciclo]} {anio}",
            "url": reverse("agricola:programa", args=[version.producto.clave, version.numero, ciclo, anio]),
            "producto": f"{version.producto}, versión {version.numero}",
            "procedencia": version.get_procedencia_display(),
        }
        for anio in (hoy.year, hoy.year + 1, hoy.year - 1)
        for version in versiones_agricolas()
        if version.vigente_desde.year <= anio + 1
        and (version.vigente_hasta is None or anio <= version.vigente_hasta.year)
        for ciclo in CICLOS
        if tarifa_de(version).filas("programa", ciclo=ciclo)
    ]
    return pagina_de_lista(
        request,
        filas,
        [Col("Programa", "programa", enlace="url"), Col("Producto", "producto"), Col("Cifras", "procedencia")],
        titulo="Programas de aseguramiento",
        descripcion=(
            "Qué se asegura en cada zona, con qué cobertura, tasa y fechas. Se editan en la versión del producto."
        ),
        vacio="Aún no hay un producto agrícola aprobado.",
    )


@requiere(VER_PROGRAMAS)
def programa(request: Peticion, producto: str, numero: int, ciclo: str, anio: int) -> HttpResponseBase:
    version = get_object_or_404(versiones_agricolas(), producto__clave=producto, numero=numero)
    if ciclo not in CICLOS or anio not in ANIOS_ADMITIDOS:
        raise Http404
    if request.method == "POST":
        return accion(request, lambda: imprimir_programa(request.user, version, ciclo, anio), volver=request.path)
    contexto = {
        "version": version,
        "informe": informe_del_programa(tarifa_de(version), ciclo, anio),
        "documentos": Documento.objects.filter(
            tipo=PROGRAMA.clave, objeto=referencia(version), clave=f"{ciclo}:{anio}"
        ),
        "imprime": puede(request.user, IMPRIMIR_PROGRAMAS),
    }
    return render(request, "agricola/programa.html", contexto)
