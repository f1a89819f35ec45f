"""Reporting a newly acquired vehicle."""

from dataclasses import replace
from typing import Any
from uuid import UUID

from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404

from nucleo import reloj
from nucleo.acceso import Peticion, requiere
from nucleo.campos import Campo, Esquema
from nucleo.web.formularios import FormularioDeEsquema
from nucleo.web.paginas import pagina_de_formulario
from polizas.models import Borrador, Poliza
from polizas.permisos import CAPTURAR
from ramos.autos.calculo import claves as c
from ramos.autos.campos.producto import fecha, opcion, si_no
from ramos.autos.selectors.polizas import polizas_de_autos
from ramos.autos.services.automatico import DEL_VEHICULO, avisar_adquisicion


def _del_aviso(poliza: Poliza, con_fecha: bool) -> Esquema:
    incisos = {str(uno.numero): str(uno) for uno in poliza.incisos.order_by("numero")}
    unico = next(iter(incisos)) if len(incisos) == 1 else None
    return (
        fecha("entrega", "Fecha de entrega"),
        *([fecha("aviso", "Fecha del aviso", defecto=reloj.hoy())] if con_fecha else []),
        opcion("como", "Con las condiciones de", opciones=incisos, defecto=unico),
        si_no(
            "sustituye", "Sustituye a ese vehículo, que se da de baja", defecto=not poliza.datos["todas_las_unidades"]
        ),
    )


def _del_vehiculo(poliza: Poliza) -> list[Campo]:
    obligatoria: dict[str, Any] = {"requerido": True, "ayuda": ""}
    campos = poliza.ramo.campos_inciso(poliza.tarifa, poliza.datos)
    return [
        replace(
            campo,
            seccion="Valores y motor" if campo.plegado else "Vehículo adquirido",
            **(obligatoria if campo.clave == "serie" else {}),
        )
        for campo in campos
        if campo.clave in DEL_VEHICULO
    ]


@requiere(CAPTURAR)
def seguro_automatico(request: Peticion, token: UUID) -> HttpResponseBase:
    poliza = get_object_or_404(polizas_de_autos(request.user, c.INDIVIDUAL, c.FLOTILLA), token=token)
    aviso = FormularioDeEsquema(_del_aviso(poliza, request.user.es_personal), request.POST or None)
    vehiculo = FormularioDeEsquema(_del_vehiculo(poliza), request.POST or None, prefix="nuevo", moneda=poliza.moneda)
    dias = poliza.tarifa.parametros["seguro_automatico_dias"]

    def guardar() -> Borrador:
        datos = aviso.datos
        return avisar_adquisicion(
            request.user,
            poliza,
            vehiculo.datos,
            datos["entrega"],
            int(datos["como"]),
            datos["sustituye"],
            datos.get("aviso"),
        )

    return pagina_de_formulario(
        request,
        [aviso, vehiculo],
        titulo=f"Seguro automático de la póliza {poliza.numero}",
        descripcion=f"Un vehículo recién adquirido queda amparado desde su entrega si se avisa en {dias} días.",
        boton="Preparar el endoso",
        volver=poliza,
        guardar=guardar,
    )
