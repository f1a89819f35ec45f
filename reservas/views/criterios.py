"""Methods by ramo, dated amounts, and the journal's accounts."""

from typing import Any

from django.http import Http404
from django.http.response import HttpResponseBase
from django.urls import reverse
from django.utils.http import urlencode

from nucleo import reloj
from nucleo.acceso import Peticion, requiere
from nucleo.fechas import nombre_de_mes
from nucleo.formato import Unidad
from nucleo.permisos import puede
from nucleo.puntos import Enlace
from nucleo.web.formularios import FormularioDeEsquema
from nucleo.web.listas import Col, pagina_de_lista
from nucleo.web.paginas import pagina_de_formulario
from reservas.calculo.conceptos import Segmento
from reservas.calculo.criterios import METODOS_EN_CURSO, METODOS_IBNR, esquema_de
from reservas.calculo.diario import CUENTAS
from reservas.forms import formulario_de_apunte, mes_abierto, mes_de, segmentos_y_generales
from reservas.models import Apunte
from reservas.permisos import LLEVAR_CUENTAS, VALUAR, VER_RESERVAS
from reservas.selectors.cierres import criterio_de, criterio_guardado, cuentas_contables
from reservas.services.criterios import CAMPOS_DE_CUENTA, apuntar, fijar_criterio, guardar_cuenta


def _resumen(segmento: Segmento) -> dict[str, str]:
    criterio, guardado = criterio_de(segmento, reloj.hoy()), criterio_guardado(segmento, reloj.hoy())
    return {
        "nombre": str(segmento) if segmento.ramo else f"Margen de solvencia ({segmento.moneda})",
        "url": f"{reverse('reservas:criterio')}?{urlencode({'segmento': segmento.clave})}",
        "en_curso": METODOS_EN_CURSO.get(criterio.get("en_curso", ""), ""),
        "ibnr": METODOS_IBNR.get(criterio.get("ibnr", ""), ""),
        "desde": f"{nombre_de_mes(guardado.mes).capitalize()}, {guardado.creado_por}" if guardado else "Por omisión",
    }


@requiere(VER_RESERVAS)
def criterios(request: Peticion) -> HttpResponseBase:
    return pagina_de_lista(
        request,
        [_resumen(segmento) for segmento in segmentos_y_generales()],
        [
            Col("Ramo y moneda", "nombre", enlace=puede(request.user, VALUAR) and "url"),
            Col("Riesgos en curso", "en_curso"),
            Col("IBNR", "ibnr"),
            Col("Desde", "desde"),
        ],
        titulo="Criterios de valuación",
        descripcion="El método y los parámetros de cada ramo. Un cambio nunca altera un mes cerrado.",
        vacio="Los ramos aparecen aquí al aprobar el primer producto.",
    )


@requiere(VALUAR)
def criterio(request: Peticion) -> HttpResponseBase:
    segmento = Segmento.de_clave(request.GET.get("segmento", ""))
    if segmento not in segmentos_y_generales():
        raise Http404
    desde = FormularioDeEsquema([mes_abierto("Rige desde el cierre de")], request.POST or None)
    formulario = FormularioDeEsquema(
        esquema_de(segmento), request.POST or None, initial=criterio_de(segmento, reloj.hoy()), moneda=segmento.moneda
    )
    return pagina_de_formulario(
        request,
        [desde, formulario],
        titulo=f"Criterios: {_resumen(segmento)['nombre']}",
        volver="reservas:criterios",
        guardar=lambda: fijar_criterio(request.user, segmento, mes_de(desde.datos), formulario.datos),
        destino="reservas:criterios",
        exito="Se guardaron los criterios.",
    )


@requiere(VER_RESERVAS)
def apuntes(request: Peticion) -> HttpResponseBase:
    return pagina_de_lista(
        request,
        Apunte.objects.select_related("creado_por", "estudio").defer("estudio__filas"),
        [
            Col("Mes", lambda apunte: f"{apunte.mes:%m/%Y}", orden="mes"),
            Col("Ramo", "segmento"),
            Col("Concepto", str, orden="concepto"),
            Col("Importe", "importe", Unidad.DINERO, moneda="moneda"),
            Col("Motivo", "motivo", enlace="estudio.get_absolute_url"),
            Col("Capturó", "creado_por.nombre"),
        ],
        titulo="Apuntes",
        descripcion="Gastos, productos financieros, impuestos, usos de reservas e IBNR adoptados, que el cierre toma.",
        vacio="Aún no hay apuntes.",
        buscar=("motivo",),
        acciones=[Enlace("Nuevo apunte", reverse("reservas:apuntar"))] if puede(request.user, LLEVAR_CUENTAS) else [],
    )


@requiere(LLEVAR_CUENTAS)
def nuevo_apunte(request: Peticion) -> HttpResponseBase:
    formulario = formulario_de_apunte(request.POST or None)

    def guardar() -> Apunte:
        datos = formulario.datos
        segmento = Segmento.de_clave(datos["segmento"])
        return apuntar(request.user, segmento, mes_de(datos), datos["concepto"], datos["importe"], datos["motivo"])

    return pagina_de_formulario(
        request,
        formulario,
        titulo="Nuevo apunte",
        volver="reservas:apuntes",
        guardar=guardar,
        destino="reservas:apuntes",
        exito="Se registró el apunte. Si el cierre de ese mes ya se calculó, córralo otra vez.",
    )


@requiere(VER_RESERVAS)
def cuentas(request: Peticion) -> HttpResponseBase:
    filas = [
        {"uso": CUENTAS[clave][1], "numero": numero, "nombre": nombre, "url": reverse("reservas:cuenta", args=[clave])}
        for clave, (numero, nombre) in cuentas_contables().items()
    ]
    return pagina_de_lista(
        request,
        filas,
        [
            Col("Se usa para", "uso", enlace=puede(request.user, LLEVAR_CUENTAS) and "url"),
            Col("Número", "numero"),
            Col("Nombre en su contabilidad", "nombre"),
        ],
        titulo="Cuentas contables",
        descripcion="Las de la póliza de diario. Los números iniciales son de muestra: ponga los de su catálogo.",
    )


@requiere(LLEVAR_CUENTAS)
def cuenta(request: Peticion, clave: str) -> HttpResponseBase:
    if clave not in CUENTAS:
        raise Http404
    inicial: dict[str, Any] = dict(zip(("numero", "nombre"), cuentas_contables()[clave], strict=True))
    formulario = FormularioDeEsquema(CAMPOS_DE_CUENTA, request.POST or None, initial=inicial)
    return pagina_de_formulario(
        request,
        formulario,
        titulo=f"Cuenta de «{CUENTAS[clave][1]}»",
        volver="reservas:cuentas",
        guardar=lambda: guardar_cuenta(request.user, clave, **formulario.datos),
        destino="reservas:cuentas",
        exito="Se guardó la cuenta.",
    )
