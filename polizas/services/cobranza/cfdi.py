"""Keeping what the stamping provider returns. Amparo does not stamp."""

from decimal import Decimal, InvalidOperation
from typing import Any
from uuid import UUID
from xml.parsers import expat

from nucleo import formato, reloj
from nucleo.campos import validar
from nucleo.errores import Conflicto, DatosInvalidos, ErrorDeNegocio
from nucleo.models import Usuario
from nucleo.permisos import exigir
from nucleo.services.archivos import guardar_archivo
from nucleo.services.bitacora import anotar
from nucleo.services.transacciones import bloquear, servicio
from polizas.documentos.cobranza import XML_DE_CFDI
from polizas.models import Movimiento
from polizas.models.cobranza import Cfdi, Pago
from polizas.permisos import COBRAR
from polizas.selectors.cfdi import datos_de_cfdi
from polizas.services.cobranza.pagos import MOTIVO

XML_MAXIMO = 2 * 1024 * 1024


def _leer(xml: bytes) -> dict[str, dict[str, str]]:
    """The attributes of the first element of each name. A CFDI has no DTD, so one is refused before it expands."""
    elementos: dict[str, dict[str, str]] = {}

    def rechazar(*_: Any) -> None:
        raise expat.ExpatError

    lector = expat.ParserCreate()
    lector.StartDoctypeDeclHandler = rechazar
    lector.StartElementHandler = lambda nombre, atributos: elementos.setdefault(nombre.rpartition(":")[2], atributos)
    try:
        lector.Parse(xml[:XML_MAXIMO], True)
    except (expat.ExpatError, ValueError, LookupError):
        elementos = {}
    if "Comprobante" not in elementos or "UUID" not in elementos.get("TimbreFiscalDigital", {}):
        raise DatosInvalidos({"xml": "El archivo no es el XML de un CFDI timbrado."})
    return elementos


def _uuid(texto: str) -> UUID:
    try:
        return UUID(texto.strip())
    except ValueError:
        raise DatosInvalidos(
            {"uuid": "Escriba el folio fiscal completo, de 36 caracteres, o adjunte el XML."}
        ) from None


def _cotejar(elementos: dict[str, dict[str, str]], datos: dict[str, Any]) -> None:
    es_pago = datos["tipo"] == "P"
    esperado = datos["pago"]["monto"] if es_pago else datos["total"]
    texto = elementos.get("Pago", {}).get("Monto", "") if es_pago else elementos["Comprobante"].get("Total", "")
    try:
        coincide = Decimal(texto) == esperado
    except InvalidOperation:
        coincide = False
    if not coincide or elementos["Comprobante"].get("TipoDeComprobante") != datos["tipo"]:
        mensaje = f"El XML no corresponde: se esperaba uno de tipo {datos['tipo']} por {formato.dinero(esperado)}."
        raise DatosInvalidos({"xml": mensaje})


@servicio
def registrar_cfdi(usuario: Usuario, objeto: Movimiento | Pago, uuid: str = "", xml: bytes = b"") -> Cfdi:
    """With the XML, its UUID is taken and its amount is checked."""
    exigir(usuario, COBRAR)
    poliza = bloquear(objeto.poliza)
    datos = datos_de_cfdi(objeto)
    metodo = datos.get("metodo_de_pago", "")
    if xml:
        elementos = _leer(xml)
        _cotejar(elementos, datos)
        timbrado = elementos["TimbreFiscalDigital"]["UUID"]
        if uuid and _uuid(uuid) != _uuid(timbrado):
            raise DatosInvalidos({"uuid": "El folio fiscal escrito no es el del XML."})
        uuid, metodo = timbrado, elementos["Comprobante"].get("MetodoPago", metodo)[:3]
    if objeto.cfdis.filter(cancelado=None).exists():
        raise Conflicto("Ya tiene un CFDI vigente. Para sustituirlo, registre primero su cancelación.")
    if Cfdi.objects.filter(uuid=_uuid(uuid)).exists():
        raise DatosInvalidos({"uuid": "Ese folio fiscal ya está registrado."})
    cfdi = objeto.cfdis.create(creado_por=usuario, uuid=_uuid(uuid), metodo=metodo)
    if xml:
        cfdi.xml = guardar_archivo(usuario, cfdi, XML_DE_CFDI, f"{cfdi.uuid}.xml", xml, "application/xml")
        cfdi.save(update_fields=["xml"])
    anotar(usuario, poliza, f"Registró el {cfdi}", str(objeto))
    return cfdi


@servicio
def cancelar_cfdi(usuario: Usuario, cfdi: Cfdi, motivo: str) -> None:
    """Records a cancellation already made with the provider."""
    exigir(usuario, COBRAR)
    if bloquear(cfdi).cancelado:
        raise ErrorDeNegocio("Ese CFDI ya estaba cancelado.")
    cfdi.cancelado, cfdi.motivo = reloj.ahora(), validar((MOTIVO,), {"motivo": motivo})["motivo"]
    cfdi.save(update_fields=["cancelado", "motivo"])
    anotar(usuario, cfdi.objeto.poliza, f"Registró la cancelación del {cfdi}", cfdi.motivo)
