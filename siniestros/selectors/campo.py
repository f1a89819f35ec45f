"""What the field app downloads: all that it needs to fill in an acta with no connection."""

from dataclasses import asdict
from typing import Any

from django.db.models import Q

from nucleo import formato
from nucleo.campos import Campo, Tipo, a_json, describir
from nucleo.models import Usuario
from siniestros.documentos.actas import es_conteo, generales
from siniestros.models import Estado, Inspeccion
from siniestros.models.inspecciones import terminos_de, tipos_de_acta
from siniestros.selectors.inspecciones import actas_vigentes, inspecciones_por_hacer, riesgo_de
from tarifas.contrato.liquidacion import TipoDeActa

ASIGNACIONES_MAXIMAS = 150
BIENES_MAXIMOS = 300
BIENES_DETALLADOS = 20


def _campo(campo: Campo) -> dict[str, Any]:
    simples = (
        "clave",
        "etiqueta",
        "tipo",
        "requerido",
        "defecto",
        "minimo",
        "maximo",
        "positivo",
        "ayuda",
        "unidad",
        "seccion",
        "plegado",
    )
    return {nombre: getattr(campo, nombre) for nombre in simples} | {
        "opciones": list(campo.opciones.items()),
        "cuando": campo.cuando and asdict(campo.cuando),
        "columnas": [_campo(columna) for columna in campo.columnas if not columna.calculado],
        "conteo": es_conteo(campo),
    }


def _tipo(tipo: TipoDeActa) -> dict[str, Any]:
    return {
        "clave": tipo.clave,
        "nombre": tipo.nombre,
        "campos": [_campo(campo) for campo in tipo.campos if not campo.calculado],
        "muestreo": tipo.muestreo and asdict(tipo.muestreo),
    }


def _asignacion(inspeccion: Inspeccion) -> dict[str, Any]:
    expediente = inspeccion.expediente
    terminos, riesgo = terminos_de(expediente), riesgo_de(inspeccion, BIENES_MAXIMOS + 1)
    campos = [
        campo
        for campo in terminos.ramo.campos_inciso(terminos.tarifa, riesgo.contrato.datos)
        if campo.tipo is not Tipo.FILAS
    ]
    detallar = len(riesgo.bienes) <= BIENES_DETALLADOS
    return {
        "token": str(inspeccion.token),
        "tipo": inspeccion.tipo,
        "nombre": f"Corrección del acta {inspeccion.corrige.folio}" if inspeccion.corrige else inspeccion.nombre,
        "asunto": inspeccion.asunto,
        "url": expediente.get_absolute_url(),
        "pendiente": inspeccion.estado == Inspeccion.Estado.ASIGNADA,
        "visita": formato.fecha(inspeccion.visita.astimezone(terminos.zona)) if inspeccion.visita else "",
        "instrucciones": inspeccion.instrucciones or (inspeccion.siniestro.descripcion if inspeccion.siniestro else ""),
        "moneda": terminos.moneda,
        "generales": generales(inspeccion),
        "firmante": riesgo.asegurado.nombre if riesgo.asegurado else "",
        "tipos": [
            _tipo(tipo)
            for tipo in tipos_de_acta(expediente).values()
            if not inspeccion.corrige or tipo.clave == inspeccion.tipo
        ],
        "bienes": [
            {
                "numero": bien.numero,
                "nombre": f"{bien.asegurado.nombre}, {bien.descripcion}" if bien.asegurado else bien.descripcion,
                "datos": bien.datos if detallar else {},
                "detalle": describir(campos, bien.datos, terminos.moneda) if detallar else [],
            }
            for bien in (riesgo.bienes if len(riesgo.bienes) <= BIENES_MAXIMOS else ())
        ],
        "prellenar": detallar,
        "corrige": inspeccion.corrige and inspeccion.corrige.datos,
        "actas": [
            {"folio": acta.folio, "nombre": acta.nombre, "datos": acta.datos} for acta in actas_vigentes(expediente)
        ],
    }


def asignaciones_de(usuario: Usuario) -> Any:
    """Visits still to make, and then the user's claims in adjustment, which may need a further acta."""
    relacionados = [
        f"{ruta}__{campo}"
        for ruta in ("solicitud", "poliza", "siniestro__poliza")
        for campo in ("version__producto", "asegurado", "beneficiario")
    ]
    pendientes = list(
        inspecciones_por_hacer().filter(inspector=usuario).select_related(*relacionados)[:ASIGNACIONES_MAXIMAS]
    )
    hechas = Inspeccion.objects.filter(
        ~Q(siniestro__in=[una.siniestro_id for una in pendientes if una.siniestro_id]),
        asignados=usuario,
        corrige=None,
        siniestro__ajustador=usuario,
        siniestro__estado=Estado.EN_AJUSTE,
    )
    por_siniestro = {
        una.siniestro_id: una for una in hechas.select_related(*relacionados).order_by("-pk")[:ASIGNACIONES_MAXIMAS]
    }
    return a_json([_asignacion(inspeccion) for inspeccion in (*pendientes, *por_siniestro.values())])
