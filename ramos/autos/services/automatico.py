"""Seguro automático: a newly acquired vehicle is covered from its delivery, if it is reported in time."""

from datetime import date, datetime, time, timedelta

from nucleo import formato, reloj
from nucleo.campos import Datos
from nucleo.errores import DatosInvalidos, ErrorDeNegocio, SinPermiso
from nucleo.models import Usuario
from nucleo.services.transacciones import servicio
from polizas.entradas import IncisoPropuesto
from polizas.models import Borrador, Poliza
from polizas.selectors.vigor import cubre, datos_de, poliza_en
from polizas.services.borradores import exigir_acceso
from polizas.services.endosos import preparar_endoso
from ramos.autos.calculo import claves as c
from ramos.autos.selectors.polizas import modalidad_de

DEL_VEHICULO = (
    "vehiculo",
    "modelo",
    "tipo_de_carga",
    "toneladas",
    "grupo",
    "serie",
    "placas",
    "valor_nuevo",
    "valor_comercial",
    "fuente_del_valor",
    "motor",
)
HEREDADOS = (
    *("estado", "alcaldia", "uso", "subgrupo", "paquete", "adicionales", "convenios"),
    *("deducible_dm", "deducible_rt", "deducible_rc", "rc_limite", "rc_limite_bienes", "rc_obligatoria", "gmo_limite"),
    *("conductor", "nacimiento", "licencia", "licencia_desde", "jovenes", "garaje_casa", "garaje_trabajo"),
    *("anios_sin_siniestro", "nivel"),
)


def _revisar_plazo(poliza: Poliza, entrega: date, aviso: date) -> None:
    dias = poliza.tarifa.parametros["seguro_automatico_dias"]
    if not poliza.dia(poliza.inicio) <= entrega < poliza.dia(poliza.fin):
        raise DatosInvalidos({"entrega": "La entrega debe caer dentro de la vigencia de la póliza."})
    if not entrega <= aviso <= reloj.hoy():
        raise DatosInvalidos({"aviso": "El aviso debe quedar entre la entrega y hoy."})
    if aviso > (limite := entrega + timedelta(days=dias)):
        mensaje = f"El plazo de {dias} días venció el {formato.fecha(limite)}: dé de alta el vehículo con un endoso."
        raise DatosInvalidos({"entrega": mensaje})


@servicio
def avisar_adquisicion(
    usuario: Usuario,
    poliza: Poliza,
    vehiculo: Datos,
    entrega: date,
    como: int,
    sustituye: bool,
    aviso: date | None = None,
) -> Borrador:
    """The draft that adds the vehicle on the terms of inciso ``como``, and removes that one if it is replaced."""
    exigir_acceso(usuario, poliza)
    if modalidad_de(poliza) not in (c.INDIVIDUAL, c.FLOTILLA):
        raise ErrorDeNegocio("Esta póliza no tiene seguro automático.")
    aviso = aviso or reloj.hoy()
    if aviso != reloj.hoy() and not usuario.es_personal:
        raise SinPermiso("Solo el personal de la aseguradora puede fechar un aviso.")
    _revisar_plazo(poliza, entrega, aviso)
    instante = max(datetime.combine(entrega, time(), poliza.zona), poliza.inicio)
    contrato, inciso = poliza_en(poliza, instante).contrato, poliza.incisos.filter(numero=como).first()
    if inciso is None:
        raise DatosInvalidos({"como": f"La póliza no tiene el inciso {como}."})
    amparo = cubre(inciso, instante)
    if amparo.motivo or amparo.tramo is None:
        raise DatosInvalidos({"como": amparo.motivo})
    if not sustituye and not contrato.datos["todas_las_unidades"]:
        mensaje = "La póliza no ampara todos los vehículos del dueño: solo queda cubierto el que sustituye a otro."
        raise DatosInvalidos({"sustituye": mensaje})
    datos = {clave: valor for clave, valor in datos_de(amparo.tramo, contrato).items() if clave in HEREDADOS}
    motivo = f"Seguro automático: vehículo entregado el {formato.fecha(entrega)} y avisado el {formato.fecha(aviso)}."
    alta = IncisoPropuesto({**datos, **vehiculo}, amparo.tramo.asegurado)
    return preparar_endoso(usuario, poliza, instante, motivo, altas=[alta], bajas=[como] if sustituye else [])
