"""Issuing a finiquito, and the insured's acceptance of it."""

from collections.abc import Mapping
from dataclasses import asdict
from decimal import Decimal

from nucleo import formato, reloj
from nucleo.campos import Tipo, a_json
from nucleo.errores import Conflicto, ErrorDeNegocio
from nucleo.memoria import memoria_a_json
from nucleo.models import Usuario
from nucleo.permisos import exigir
from nucleo.services.bitacora import anotar
from nucleo.services.documentos import pedir_documento
from nucleo.services.folios import tomar_folio
from nucleo.services.transacciones import servicio
from siniestros.documentos.expediente import FINIQUITO
from siniestros.models import Estado, Finiquito, OrdenDePago, Siniestro
from siniestros.permisos import APROBAR
from siniestros.selectors.finiquitos import proyectar_finiquito
from siniestros.selectors.siniestros import ajuste_aprobado, finiquito_en_curso
from siniestros.services.expediente import dato, exigir_estado, notificar, pasar_a, tomar, tomar_para_responder

FINIQUITABLES = (Estado.APROBADO, Estado.POR_ACEPTAR, Estado.ACEPTADO)


def dejar_sin_efecto(siniestro: Siniestro) -> None:
    """Void the finiquito under way, if there is one. The next one cites it."""
    if finiquito := finiquito_en_curso(siniestro):
        if orden := finiquito.ordenes.filter(estado=OrdenDePago.Estado.EMITIDA).first():
            raise ErrorDeNegocio(f"Antes pague o anule la orden de pago {orden.folio}.")
        finiquito.estado = Finiquito.Estado.SUSTITUIDO
        finiquito.save(update_fields=["estado"])


@servicio
def emitir_finiquito(
    usuario: Usuario,
    siniestro: Siniestro,
    adeudos: Mapping[str, Decimal] | None = None,
    compensar: Decimal | None = None,
    motivo: str = "",
) -> Finiquito:
    """``adeudos`` is what each lender is still owed, by name. Correcting a finiquito takes a ``motivo``."""
    exigir(usuario, APROBAR)
    ajuste = ajuste_aprobado(tomar(siniestro))
    exigir_estado(siniestro, "emitir el finiquito", siniestro.estado in FINIQUITABLES)
    assert ajuste is not None
    corrige = siniestro.estado != Estado.APROBADO
    motivo = dato("motivo", "Motivo de la corrección", motivo, Tipo.TEXTO_LARGO, requerido=corrige)
    deudas = {nombre: dato("adeudos", nombre, deuda, Tipo.DINERO) for nombre, deuda in (adeudos or {}).items()}
    compensar = dato("compensar", "Prima que se descuenta", compensar, Tipo.DINERO, requerido=False)
    dejar_sin_efecto(siniestro)
    proyecto = proyectar_finiquito(siniestro, ajuste, deudas, compensar)
    ultimo = siniestro.finiquitos.last()
    finiquito = siniestro.finiquitos.create(
        creado_por=usuario,
        folio=tomar_folio("FIN"),
        ajuste=ajuste,
        corrige=ultimo if ultimo and ultimo.estado == Finiquito.Estado.SUSTITUIDO else None,
        motivo=motivo,
        complementario=siniestro.finiquitos.filter(estado=Finiquito.Estado.ACEPTADO).exists(),
        memoria=memoria_a_json(proyecto.memoria),
        memoria_de_mora=memoria_a_json(proyecto.mora.memoria),
        partes=a_json([asdict(parte) for parte in proyecto.partes]),
        importe=proyecto.importe,
    )
    pasar_a(siniestro, Estado.POR_ACEPTAR, "emitir el finiquito")
    importe = formato.dinero(finiquito.importe, siniestro.moneda)
    anotar(usuario, siniestro, f"Emitió el finiquito {finiquito.folio}", f"{importe}\n{motivo}")
    papel = pedir_documento(usuario, FINIQUITO, finiquito, expediente=siniestro)
    notificar(
        usuario, siniestro, "su finiquito", f"Su finiquito es por {importe}. Para cobrarlo debe aceptarlo.", papel
    )
    return finiquito


def tomar_finiquito(finiquito: Finiquito, siniestro: Siniestro) -> None:
    finiquito.refresh_from_db()
    finiquito.siniestro = siniestro
    if finiquito.estado == Finiquito.Estado.SUSTITUIDO:
        raise Conflicto(f"El finiquito {finiquito.folio} quedó sin efecto.")


@servicio
def aceptar_finiquito(usuario: Usuario, finiquito: Finiquito, aceptante: str = "") -> Finiquito:
    """The insured accepts in person, or staff record who signed the paper."""
    siniestro = finiquito.siniestro
    tomar_para_responder(usuario, siniestro)
    tomar_finiquito(finiquito, siniestro)
    if finiquito.estado == Finiquito.Estado.ACEPTADO:
        return finiquito
    firma = dato("aceptante", "Quién firmó", aceptante or siniestro.asegurado.nombre)
    finiquito.aceptante = firma if usuario.es_personal else usuario.nombre
    finiquito.estado, finiquito.aceptado, finiquito.aceptado_por = Finiquito.Estado.ACEPTADO, reloj.ahora(), usuario
    finiquito.save(update_fields=Finiquito.mutables)
    pasar_a(siniestro, Estado.ACEPTADO, "aceptar el finiquito")
    if usuario.es_personal:
        anotar(usuario, siniestro, f"Registró la firma del finiquito {finiquito.folio}", f"Firmó: {firma}")
    else:
        anotar(usuario, siniestro, f"Aceptó el finiquito {finiquito.folio}", "En el portal.")
        titulo = "Recibo finiquito aceptado"
        pedir_documento(usuario, FINIQUITO, finiquito, expediente=siniestro, clave="aceptado", titulo=titulo)
    return finiquito
