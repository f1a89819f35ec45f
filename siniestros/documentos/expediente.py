"""A claim's papers."""

from typing import Any

from nucleo import formato
from nucleo.campos import describir
from nucleo.models import Empresa, Usuario
from nucleo.permisos import puede
from nucleo.services.documentos import TipoDeDocumento, registrar_documento
from siniestros.models import Ajuste, Carta, Estado, Finiquito, OrdenDePago, Siniestro
from siniestros.permisos import VER_EXPEDIENTE
from siniestros.selectors.caso import Verificacion
from siniestros.selectors.ficha import cuadro_de_coaseguro, cuadro_de_limites, ficha_de
from siniestros.selectors.finiquitos import cuadro_de_partes, memoria_de_orden, partes_de
from siniestros.selectors.siniestros import ajuste_aprobado, puede_ver
from siniestros.selectors.tasacion import Tasacion, cuadro_de, renglones_de
from siniestros.selectors.terminos import vencimiento_del_pago


def _comun(siniestro: Siniestro) -> dict[str, Any]:
    return {
        "siniestro": siniestro,
        "poliza": siniestro.poliza,
        "moneda": siniestro.moneda,
        "ficha": ficha_de(siniestro),
    }


def _acuse(siniestro: Siniestro) -> dict[str, Any]:
    empresa = Empresa.actual()
    visita = siniestro.poliza.momento(siniestro.visita) if siniestro.visita else ""
    return {
        **_comun(siniestro),
        "visita": visita,
        "firma": (empresa.cargo_del_firmante or empresa.nombre, empresa.firmante),
    }


def _ajuste(ajuste: Ajuste) -> dict[str, Any]:
    registro = ajuste.creado_por.registro
    return {
        **_comun(ajuste.siniestro),
        "ajuste": ajuste,
        "ajusto": ("Ajustador" + (f", registro {registro}" if registro else ""), ajuste.creado_por.nombre),
        "aprobo": ("Aprobó", str(ajuste.resuelto_por)),
        "cuadro": cuadro_de(ajuste.siniestro, renglones_de(ajuste)),
    }


def detalle_del_ajuste(siniestro: Siniestro, verificacion: Verificacion, tasacion: Tasacion) -> dict[str, Any]:
    """What is known only while the ajuste is being worked out."""
    campos = siniestro.poliza.ramo.campos_ajuste(verificacion.caso)
    return {
        "capturado": describir(
            [campo for campo in campos if not campo.columnas and tasacion.datos[campo.clave]],
            tasacion.datos,
            siniestro.moneda,
        ),
        "bloques": tasacion.liquidacion.bloques,
        "avisos": tasacion.liquidacion.avisos,
        "limites": cuadro_de_limites(verificacion, tasacion.renglones),
    }


def contexto_de_finiquito(finiquito: Finiquito) -> dict[str, Any]:
    siniestro, partes, renglones = finiquito.siniestro, partes_de(finiquito), renglones_de(finiquito.ajuste)
    return {
        **_comun(siniestro),
        "finiquito": finiquito,
        "asegurado": ("El asegurado", siniestro.asegurado.nombre),
        "emitio": ("Por la aseguradora", finiquito.creado_por.nombre),
        "cuadro": cuadro_de(siniestro, renglones) if len(renglones) > 1 else None,
        "partes": cuadro_de_partes(partes),
        "coaseguro": cuadro_de_coaseguro(siniestro, sum(parte.indemnizacion for parte in partes)),
    }


def contexto_de_orden(orden: OrdenDePago) -> dict[str, Any]:
    return {
        **_comun(orden.siniestro),
        "orden": orden,
        "destinatario": {
            "Beneficiario": orden.beneficiario,
            "En calidad de": orden.get_calidad_display(),
            "Cuenta": orden.cuenta,
        }.items(),
        "vence": vencimiento_del_pago(orden.siniestro) if orden.tipo in OrdenDePago.DE_INDEMNIZACION else None,
        "autorizo": ("Autorizó", orden.creado_por.nombre),
        "memoria": memoria_de_orden(orden),
        "coaseguro": cuadro_de_coaseguro(orden.siniestro, orden.principal),
    }


def _carta(carta: Carta) -> dict[str, Any]:
    poliza = carta.siniestro.poliza
    limite = formato.fecha(carta.limite.astimezone(poliza.zona).date()) if carta.limite else ""
    return {
        **_comun(carta.siniestro),
        "carta": carta,
        "firma": ("Por la aseguradora", carta.creado_por.nombre),
        "limite": limite,
        "une": poliza.tarifa.parametros["leyenda_une"],
    }


def _del_siniestro(usuario: Usuario, papel: Finiquito | Carta) -> bool:
    return puede(usuario, VER_EXPEDIENTE) or puede_ver(usuario, papel.siniestro)


def _ya_presentado(usuario: Usuario, ajuste: Ajuste) -> bool:
    """An ajuste binds the insurer once the insured sees it, which is with its finiquito or with the close."""
    if puede(usuario, VER_EXPEDIENTE):
        return True
    presentado = ajuste.finiquitos.exists() or (
        ajuste.siniestro.estado == Estado.CERRADO and ajuste == ajuste_aprobado(ajuste.siniestro)
    )
    return presentado and puede_ver(usuario, ajuste.siniestro)


ACUSE = registrar_documento(
    TipoDeDocumento(
        "acuse_de_aviso",
        "Acuse de aviso",
        "FS-101",
        "siniestros/pdf/acuse.html",
        _acuse,
        lambda uno: uno.folio,
        puede_ver,
    )
)
CUADRO_DE_AJUSTE = registrar_documento(
    TipoDeDocumento(
        "cuadro_de_ajuste",
        "Cuadro de ajuste",
        "FS-102",
        "siniestros/pdf/ajuste.html",
        _ajuste,
        lambda ajuste: f"{ajuste.siniestro.folio}/{ajuste.numero}",
        _ya_presentado,
    )
)
FINIQUITO = registrar_documento(
    TipoDeDocumento(
        "finiquito",
        "Recibo finiquito",
        "FS-103",
        "siniestros/pdf/finiquito.html",
        contexto_de_finiquito,
        lambda finiquito: finiquito.folio,
        _del_siniestro,
        lambda finiquito: finiquito.estado != Finiquito.Estado.SUSTITUIDO,
    )
)
ORDEN_DE_PAGO = registrar_documento(
    TipoDeDocumento(
        "orden_de_pago",
        "Orden de pago",
        "FS-104",
        "siniestros/pdf/orden.html",
        contexto_de_orden,
        lambda orden: orden.folio,
        lambda usuario, _: puede(usuario, VER_EXPEDIENTE),
        lambda orden: orden.estado not in OrdenDePago.SIN_EFECTO,
    )
)
CARTA = registrar_documento(
    TipoDeDocumento(
        "carta_de_siniestro",
        "Carta",
        "FS-105",
        "siniestros/pdf/carta.html",
        _carta,
        lambda carta: carta.siniestro.folio,
        _del_siniestro,
    )
)
