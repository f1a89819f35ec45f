"""The papers of a policy: cotización, solicitud, nota de cobertura, póliza and endoso."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from types import SimpleNamespace
from typing import Any

from django.db.models import QuerySet

from nucleo import reloj
from nucleo.campos import de_json
from nucleo.dinero import CERO
from nucleo.models import Empresa, Usuario, suma
from nucleo.services.documentos import TipoDeDocumento, registrar_documento
from polizas.calculo.cobranza.cargo import sumar_cargos
from polizas.models import IncisoSolicitado, Movimiento, Partida, Poliza, Solicitud, Tramo
from polizas.models.terminos import Terminos
from polizas.presentacion import riesgos
from polizas.presentacion.alternativas import alternativas_de, cuadro_de_alternativas
from polizas.presentacion.cambios import cambios_emitidos
from polizas.presentacion.riesgos import Pares, persona_completa
from polizas.selectors import polizas
from polizas.selectors.cobranza import cargo_de, recibos_de
from polizas.selectors.historia import con_amparos
from polizas.selectors.vigor import poliza_tras, primas_por_rubro
from polizas.services.cobranza.recibos import cuadro_de_recibos
from tarifas.contrato.tarificacion import Contrato
from tarifas.selectors.versiones import clausulas_de

EN_DETALLE = 8
EN_RELACION = 200
_DE_ASEGURADORA = {"poliza": "Póliza", "prima": "Prima", "asegurado": "Asegurado", "emisor": "la aseguradora"}
_DE_FONDO = {"poliza": "Constancia", "prima": "Cuota", "asegurado": "Socio", "emisor": "el Fondo"}


def vocabulario(empresa: Empresa) -> dict[str, str]:
    """A Fondo issues a constancia to a socio and charges a cuota."""
    return _DE_FONDO if empresa.es_fondo else _DE_ASEGURADORA


def titulo_de_poliza() -> str:
    return "Constancia de aseguramiento" if Empresa.actual().es_fondo else "Póliza"


def contexto_comun(terminos: Terminos) -> dict[str, Any]:
    empresa = Empresa.actual()
    voz = vocabulario(empresa)
    return {
        "terminos": terminos,
        "moneda": terminos.moneda,
        "leyendas": terminos.tarifa.parametros,
        "voz": voz,
        "lugar": terminos.oficina.ciudad if terminos.oficina else empresa.ciudad,
        "firmante": (empresa.cargo_del_firmante or f"Por {voz['emisor']}", empresa.firmante),
    }


def _partes(partes: Any, voz: dict[str, str], pais: str) -> Pares:
    """``partes`` has a contratante, an asegurado and a beneficiario."""
    mismo = partes.asegurado == partes.contratante
    calidad = f"\nActúa por cuenta {'propia' if mismo else 'de un tercero'}" if pais == "CO" else ""
    return [
        ("Tomador" if pais == "CO" else "Contratante", persona_completa(partes.contratante) + calidad),
        (voz["asegurado"], partes.asegurado.nombre if mismo else persona_completa(partes.asegurado)),
        ("Beneficiario preferente", persona_completa(partes.beneficiario)),
    ]


def _intermediarios(terminos: Terminos) -> Pares:
    return [("Habilitador", persona_completa(terminos.habilitador)), ("Agente", str(terminos.agente or ""))]


def _anexos(terminos: Terminos, contrato: Contrato, guardados: Sequence[Any]) -> Sequence[Any]:
    esquema = terminos.ramo.campos_inciso(contrato.tarifa, contrato.datos)
    return terminos.ramo.anexos(contrato, [de_json(esquema, datos) for datos in guardados]) if guardados else ()


def _de_solicitud(solicitud: Solicitud, resumida: bool = False) -> dict[str, Any]:
    contexto, contrato = contexto_comun(solicitud), solicitud.contrato()
    voz, cliente, papel = contexto["voz"], solicitud.contratante, resumida or not solicitud.recibida
    guardados = list(solicitud.incisos.values_list("datos", flat=True))
    partes = _partes(solicitud, voz, solicitud.pais) if cliente else [("Para", solicitud.prospecto)]
    if cliente:
        partes.append(("Teléfono y correo", "\n".join(filter(None, [cliente.telefono, cliente.correo]))))
    if len(guardados) <= EN_DETALLE:
        incisos = list(solicitud.incisos.select_related("asegurado", "beneficiario"))
        contexto["fichas"] = [
            riesgos.ficha_de(solicitud, contrato, uno, prima=voz["prima"], papel=papel) for uno in incisos
        ]
        if len(incisos) == 1 and not solicitud.recibida:
            alternativas = alternativas_de(solicitud.creado_por, solicitud, incisos[0])
            contexto["alternativas"] = cuadro_de_alternativas(solicitud, alternativas)
    else:
        filas = solicitud.incisos.values_list("numero", "descripcion", "asegurado__nombre", "suma_asegurada", "prima")
        contexto["relacion"] = riesgos.relacion_de_incisos(
            solicitud, list(filas[:EN_RELACION]), len(guardados), voz["prima"]
        )
    return contexto | {
        "partes": [*partes, *_intermediarios(solicitud)],
        "generales": [*riesgos.condiciones_de_pago(solicitud), *riesgos.datos_generales(solicitud, contrato, papel)],
        "anexos": _anexos(solicitud, contrato, guardados),
        "coaseguro": riesgos.cuadro_de_coaseguro(solicitud),
        "cargo": riesgos.cargo_cotizado(solicitud),
        "extras": riesgos.extras_cotizados(solicitud),
        "clausulas": clausulas_de(solicitud.version) if solicitud.recibida else (),
        "fecha": solicitud.dia(solicitud.recibida or reloj.ahora()),
    }


def _de_nota(solicitud: Solicitud) -> dict[str, Any]:
    return _de_solicitud(solicitud, resumida=True) | {"fecha": solicitud.dia(reloj.ahora())}


def de_certificado_provisional(inciso: IncisoSolicitado) -> dict[str, Any]:
    """The paper hangs from the solicitud, since an edit replaces its incisos."""
    solicitud, contrato = inciso.solicitud, inciso.solicitud.contrato()
    voz = vocabulario(Empresa.actual())
    ficha = riesgos.ficha_de(solicitud, contrato, inciso, prima=voz["prima"], papel=True)
    ficha = replace(ficha, pares=ficha.pares[bool(inciso.asegurado) + bool(inciso.beneficiario) :])
    partes = SimpleNamespace(
        contratante=solicitud.contratante,
        asegurado=inciso.asegurado or solicitud.asegurado,
        beneficiario=inciso.beneficiario or solicitud.beneficiario,
    )
    return {
        "partes": _partes(partes, voz, solicitud.pais),
        "generales": riesgos.datos_generales(solicitud, contrato, papel=True, plegados=False),
        "fichas": [ficha],
        "anexos": solicitud.ramo.anexos_del_certificado(contrato, ficha.datos),
        "fecha": solicitud.dia(reloj.ahora()),
    }


def _fuera_de_tarifa(poliza: Poliza) -> list[tuple[str, Decimal]]:
    extras = (
        poliza.partidas.exclude(concepto__in=Partida.DE_TARIFA).values_list("concepto").annotate(total=suma("importe"))
    )
    return [(str(Partida.Concepto(concepto).label), total) for concepto, total in extras if total]


def _de_poliza(poliza: Poliza) -> dict[str, Any]:
    """The policy as its last movement leaves it, which at issue is as issued."""
    contexto, contrato = contexto_comun(poliza), poliza.contrato()
    voz = contexto["voz"]
    tramos = Tramo.objects.filter(poliza=poliza, hasta=poliza.fin).actuales().order_by("inciso__numero")
    guardados = list(tramos.values_list("datos", flat=True))
    primeros = tramos.select_related("inciso", "asegurado", "beneficiario")[:EN_RELACION]
    if len(guardados) <= EN_DETALLE:
        primas = primas_por_rubro(poliza.partidas.all())
        contexto["fichas"] = [
            riesgos.ficha_de(poliza, contrato, uno, primas[uno.inciso_id], voz["prima"], papel=True)
            for uno in con_amparos(primeros)
        ]
    else:
        listados = list(primeros.defer("datos", "memoria"))
        primas = primas_por_rubro(Partida.objects.filter(inciso__in=[uno.inciso_id for uno in listados]))
        filas = [
            (
                uno.inciso.numero,
                uno.descripcion,
                uno.asegurado.nombre if uno.asegurado else None,
                uno.suma_asegurada,
                sum(primas[uno.inciso_id].values(), CERO),
            )
            for uno in listados
        ]
        contexto["relacion"] = riesgos.relacion_de_incisos(poliza, filas, len(guardados), voz["prima"])
    recibos, solicitud = list(recibos_de(poliza)), poliza.solicitud
    ultimo = poliza.movimientos.get(numero=poliza.ultimo)
    renueva = [("Renueva a", poliza.anterior.numero)] if poliza.anterior else []
    return contexto | {
        "partes": [*_partes(poliza, voz, poliza.pais), *_intermediarios(poliza)],
        "generales": [
            *renueva,
            *riesgos.condiciones_de_pago(poliza),
            *riesgos.datos_generales(poliza, contrato, papel=True),
        ],
        "anexos": _anexos(poliza, contrato, guardados),
        "coaseguro": riesgos.cuadro_de_coaseguro(poliza),
        "cargo": sumar_cargos(recibo.cargo for recibo in recibos),
        "recibos": cuadro_de_recibos(recibos, "Recibos") if len(recibos) > 1 else None,
        "primer_recibo": recibos[0] if len(recibos) == 1 else None,
        "clausulas": clausulas_de(poliza.version),
        "ultimo": ultimo,
        "extras": _fuera_de_tarifa(poliza),
        "fecha": poliza.dia(poliza.emitida),
        "retroactiva": solicitud and solicitud.recibida and poliza.dia(poliza.inicio) < poliza.dia(solicitud.recibida),
        "prorrateada": any(Decimal(linea.get("factor", 1)) != 1 for linea in ultimo.memoria),
    }


def _de_endoso(movimiento: Movimiento) -> dict[str, Any]:
    poliza = movimiento.poliza
    contexto, vista = contexto_comun(poliza), poliza_tras(poliza, movimiento.numero, movimiento.efecto)
    recibos = list(movimiento.recibos.order_by("pk"))
    borrador = getattr(movimiento, "borrador", None)
    return contexto | {
        "movimiento": movimiento,
        "efecto": poliza.momento(movimiento.efecto),
        "partes": _partes(vista, contexto["voz"], poliza.pais),
        "cambios": cambios_emitidos(movimiento),
        "cargo": cargo_de(movimiento),
        "recibos": cuadro_de_recibos(recibos, "Recibos y notas de crédito") if recibos else None,
        "sin_corto_plazo": borrador
        and borrador.contenido.get("devolucion") == "corto_plazo"
        and not poliza.tarifa.tablas.get("corto_plazo"),
        "fecha": poliza.dia(movimiento.registrado),
    }


def visible_entre(visibles: Callable[[Usuario], QuerySet[Any]]) -> Callable[[Usuario, Any], bool]:
    return lambda usuario, objeto: usuario.es_personal or visibles(usuario).filter(pk=objeto.pk).exists()


def tipo_de_papel(clave: str, nombre: str, forma: str, plantilla: str, contexto: Any, **resto: Any) -> TipoDeDocumento:
    opciones: dict[str, Any] = {"folio": lambda objeto: objeto.folio} | resto
    return registrar_documento(
        TipoDeDocumento(clave, nombre, forma, f"polizas/pdf/{plantilla}.html", contexto, **opciones)
    )


ve_la_solicitud, ve_la_poliza = visible_entre(polizas.solicitudes_visibles), visible_entre(polizas.polizas_visibles)
COTIZACION = tipo_de_papel("cotizacion", "Cotización", "POL-COT", "solicitud", _de_solicitud, puede_ver=ve_la_solicitud)
SOLICITUD = tipo_de_papel(
    "solicitud", "Solicitud de seguro", "POL-SOL", "solicitud", _de_solicitud, puede_ver=ve_la_solicitud
)
_PROVISIONAL: dict[str, Any] = {"puede_ver": ve_la_solicitud, "vigente": lambda solicitud: solicitud.ampara}
NOTA_DE_COBERTURA = tipo_de_papel(
    "nota_de_cobertura", "Nota de cobertura", "POL-NOT", "provisional", _de_nota, **_PROVISIONAL
)
CERTIFICADO_PROVISIONAL = tipo_de_papel(
    "certificado_provisional", "Certificado provisional", "POL-PRO", "provisional", contexto_comun, **_PROVISIONAL
)
POLIZA = tipo_de_papel(
    "poliza",
    "Póliza",
    "POL-CAR",
    "poliza",
    _de_poliza,
    folio=lambda poliza: poliza.numero,
    puede_ver=ve_la_poliza,
    vigente=lambda poliza: polizas.estado_de(poliza) == polizas.EstadoDePoliza.VIGENTE,
)
ENDOSO = tipo_de_papel(
    "endoso", "Endoso", "POL-END", "endoso", _de_endoso, puede_ver=visible_entre(polizas.movimientos_visibles)
)
