from uuid import UUID

from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render

from nucleo.acceso import Peticion, requiere
from nucleo.formato import Unidad
from nucleo.informe import Columna, Cuadro
from nucleo.models import Trabajo, referencia
from nucleo.permisos import puede
from nucleo.tablas.descarga import respuesta_xlsx
from nucleo.tablas.exportar import exportar_cuadros
from nucleo.web.listas import Col, pagina_de_lista
from nucleo.web.paginas import accion
from reservas.models import Conciliacion
from reservas.permisos import CONCILIAR, VER_CONCILIACION
from reservas.selectors.conciliacion import PRUEBAS
from reservas.services import conciliacion as servicios

MOSTRADAS = 100
TONOS = {"Cuadra": "exito", "Con diferencias": "error"}


@requiere(VER_CONCILIACION)
def conciliaciones(request: Peticion) -> HttpResponseBase:
    return pagina_de_lista(
        request,
        Conciliacion.objects.select_related("creado_por"),
        [
            Col("Fecha", "creado", Unidad.FECHA, enlace=True),
            Col("La pidió", "creado_por.nombre"),
            Col("Resultado", "resultado", tonos=TONOS),
            Col("Diferencias", "diferencias", Unidad.ENTERO),
        ],
        titulo="Conciliación",
        descripcion="Comprueba, con los registros guardados, que los libros cuadran. Cada cierre hace una.",
        vacio="Aún no se ha conciliado.",
        plantilla="reservas/conciliaciones.html",
        contexto={"puede_conciliar": puede(request.user, CONCILIAR)},
    )


@requiere(CONCILIAR)
def conciliar(request: Peticion) -> HttpResponseBase:
    return accion(
        request, lambda: servicios.conciliar(request.user), volver="reservas:conciliaciones", destino=lambda una: una
    )


@requiere(VER_CONCILIACION)
def conciliacion(request: Peticion, token: UUID) -> HttpResponseBase:
    conciliacion = get_object_or_404(Conciliacion, token=token)
    fallas = conciliacion.fallas or {}
    pruebas = [(prueba.nombre, fallas[clave]) for clave, prueba in PRUEBAS.items() if clave in fallas]
    if "exportar" in request.GET:
        filas = [[nombre, falla] for nombre, suyas in pruebas for falla in suyas]
        cuadro = Cuadro("Diferencias", [Columna("Prueba"), Columna("Diferencia")], filas)
        return respuesta_xlsx(exportar_cuadros([cuadro]), "Conciliación")
    trabajo = Trabajo.objects.filter(objeto=referencia(conciliacion)).first()
    contexto = {
        "conciliacion": conciliacion,
        "tono": TONOS.get(conciliacion.resultado, ""),
        "pruebas": [(nombre, suyas[:MOSTRADAS], len(suyas)) for nombre, suyas in pruebas],
        "trabajo": trabajo and (trabajo.padre or trabajo),
    }
    return render(request, "reservas/conciliacion.html", contexto)
