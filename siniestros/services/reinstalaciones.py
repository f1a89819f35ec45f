"""Buying back the sum insured that a claim took."""

from datetime import date
from decimal import Decimal

from nucleo import formato
from nucleo.campos import Tipo
from nucleo.dinero import CERO, CIEN, redondear
from nucleo.errores import DatosInvalidos
from nucleo.formato import Unidad
from nucleo.memoria import Linea, Memoria
from nucleo.models import Usuario, suma
from nucleo.permisos import exigir
from nucleo.services.bitacora import anotar
from nucleo.services.transacciones import servicio
from polizas.models import Partida
from polizas.selectors.vigor import cubre
from polizas.services.cargos import ajustar_prima, fraccion_por_correr
from siniestros.models import IMPROCEDENTES, Afectacion, Clase, Reinstalacion
from siniestros.permisos import REINSTALAR
from siniestros.selectors.saldos import saldos_por_cobertura
from siniestros.services.expediente import dato, tomar


def reinstalable(afectacion: Afectacion) -> Decimal:
    """What the claim has paid under a cover that runs out, and has not been restored."""
    if not afectacion.se_agota or not afectacion.suma_asegurada:
        return CERO
    pagado = saldos_por_cobertura(afectacion.siniestro)[afectacion.pk, Clase.INDEMNIZACION].pagado
    return pagado - afectacion.reinstalaciones.aggregate(s=suma("importe"))["s"]


def cotizar_reinstalacion(afectacion: Afectacion, importe: Decimal, desde: date) -> tuple[Decimal, Memoria]:
    siniestro, poliza = afectacion.siniestro, afectacion.siniestro.poliza
    importe = dato("importe", "Suma que se reinstala", importe, Tipo.DINERO, positivo=True)
    if importe > (maximo := reinstalable(afectacion)):
        raise DatosInvalidos({"importe": f"Quedan {formato.dinero(maximo, poliza.moneda)} pagados y sin reinstalar."})
    if desde < siniestro.dia:
        raise DatosInvalidos({"desde": "La reinstalación no puede ser anterior al siniestro."})
    amparo = cubre(afectacion.inciso, max(poliza.instante(desde), siniestro.ocurrencia))
    if afectacion.cobertura not in amparo.coberturas or amparo.tramo is None:
        raise DatosInvalidos({"desde": f"Ese día la cobertura no está en vigor. {amparo.motivo}"})
    cobertura = next(una for una in amparo.tramo.amparos if una.cobertura == afectacion.cobertura)
    tarificada = cobertura.tamano or poliza.ramo.suma_tarificada(cobertura.suma_asegurada, amparo.tramo.suma_asegurada)
    por_correr, parte = fraccion_por_correr(poliza, desde), importe / tarificada
    tarifa = redondear(cobertura.prima * poliza.a_nuestro_cargo_pct / CIEN)
    prima = redondear(tarifa * parte * por_correr)
    sumas = " de ".join(formato.dinero(una, poliza.moneda) for una in (importe, tarificada))
    return prima, (
        Linea(f"Prima de {afectacion.nombre}", tarifa),
        Linea("Parte de la suma que se reinstala", parte, Unidad.FACTOR, sumas),
        Linea("Tiempo por correr", por_correr, Unidad.FACTOR, f"Desde el {formato.fecha(desde)}"),
        Linea("Prima neta de la reinstalación", prima, total=True),
    )


@servicio
def reinstalar(usuario: Usuario, afectacion: Afectacion, importe: Decimal, desde: date) -> Reinstalacion:
    """It serves only later losses, and is billed by an endoso."""
    exigir(usuario, REINSTALAR)
    siniestro = tomar(afectacion.siniestro)
    poliza = siniestro.poliza
    prima, memoria = cotizar_reinstalacion(afectacion, importe, desde)
    instante = max(poliza.instante(desde), siniestro.ocurrencia)
    conocidos = afectacion.inciso.afectaciones.filter(
        cobertura=afectacion.cobertura, siniestro__ocurrencia__gt=instante
    )
    if posterior := conocidos.exclude(siniestro__estado__in=IMPROCEDENTES).first():
        raise DatosInvalidos({"desde": f"Debe ser posterior al siniestro {posterior.siniestro.folio}, que ya ocurrió."})
    motivo = f"Reinstalación de {formato.dinero(importe, poliza.moneda)} en «{afectacion}», {siniestro.folio}"
    importes = {(afectacion.inciso.numero, afectacion.cobertura): prima}
    concepto = Partida.Concepto.REINSTALACION
    movimiento = ajustar_prima(usuario, poliza, importes, concepto, motivo, desde=desde, memoria=memoria)
    anotar(usuario, siniestro, "Reinstaló la suma asegurada", motivo)
    return afectacion.reinstalaciones.create(creado_por=usuario, movimiento=movimiento, desde=instante, importe=importe)
