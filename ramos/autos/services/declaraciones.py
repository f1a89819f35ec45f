"""Taking a declaration, and the endoso that follows from it."""

from datetime import date
from decimal import Decimal

from nucleo import formato
from nucleo.campos import Campo, Tipo, validar
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from nucleo.models import Usuario
from nucleo.services.bitacora import anotar
from nucleo.services.transacciones import bloquear, servicio
from polizas.models import Borrador, Poliza
from polizas.services.borradores import exigir_acceso
from polizas.services.endosos import preparar_endoso
from ramos.autos.calculo import claves as c
from ramos.autos.models import Declaracion
from ramos.autos.selectors.declaraciones import Hoja, hojas_de
from ramos.autos.selectors.polizas import modalidad_de

CANTIDAD = Campo("cantidad", "Cantidad declarada", Tipo.DECIMAL, maximo=10**12)


def _hoja(usuario: Usuario, poliza: Poliza, inciso: int) -> Hoja:
    exigir_acceso(usuario, poliza)
    if modalidad_de(bloquear(poliza)) == c.DECLARACION:
        for hoja in hojas_de(poliza):
            if hoja.inciso.numero == inciso and hoja.renglones:
                return hoja
    raise ErrorDeNegocio(f"El inciso {inciso} de la póliza {poliza.numero} no lleva declaraciones.")


@servicio
def declarar(usuario: Usuario, poliza: Poliza, inciso: int, periodo: date, cantidad: Decimal) -> Borrador | None:
    """A dealer's report that changes the value held gives the draft of the endoso that re-rates from that quarter."""
    hoja = _hoja(usuario, poliza, inciso)
    cantidad = round(validar([CANTIDAD], {"cantidad": cantidad})["cantidad"], 2)
    renglon = next((uno for uno in hoja.renglones if uno.periodo.desde == periodo and uno.abierto), None)
    if renglon is None:
        raise DatosInvalidos({"periodo": "Ese periodo no es de la póliza o todavía no se puede declarar."})
    if hoja.base == c.INVENTARIO and not cantidad:
        raise DatosInvalidos({"cantidad": "El valor de las unidades debe ser mayor que cero."})
    Declaracion.objects.create(creado_por=usuario, inciso=hoja.inciso, periodo=periodo, cantidad=cantidad)
    detalle = f"Inciso {inciso}, periodo del {formato.fecha(periodo)}: {formato.numero(cantidad, 2)}."
    anotar(usuario, poliza, "Registró una declaración", detalle)
    if hoja.base != c.INVENTARIO or cantidad == renglon.tarificada:
        return None
    motivo = f"Declaración trimestral. {detalle}"
    return preparar_endoso(usuario, poliza, periodo, motivo, incisos={inciso: {"cantidad": cantidad}})


@servicio
def preparar_ajuste_final(usuario: Usuario, poliza: Poliza, inciso: int) -> Borrador:
    """An endoso from inception, so that the figure reported is rated as the estimate was."""
    hoja = _hoja(usuario, poliza, inciso)
    if hoja.faltan:
        raise ErrorDeNegocio(f"Falta declarar el periodo que empieza el {formato.fecha(hoja.faltan[0].desde)}.")
    if not hoja.por_ajustar or not hoja.definitiva:
        raise ErrorDeNegocio(
            "No hay nada que ajustar: la prima ya corresponde a lo declarado, o todo se declaró en cero."
        )
    motivo = f"Ajuste al vencimiento. {c.BASES[hoja.base]}: {formato.numero(hoja.definitiva, 2)}, según lo declarado."
    desde = hoja.renglones[0].periodo.desde
    return preparar_endoso(usuario, poliza, desde, motivo, incisos={inciso: {"cantidad": hoja.definitiva}})
