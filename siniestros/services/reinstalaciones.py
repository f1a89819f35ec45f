"""Buying back the sum insured that a claim took."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from datetime import date, datetime
from decimal import Decimal

from nucleo import formato
from nucleo.campos import Tipo
from nucleo.dinero import CERO, CIEN, redondear
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from nucleo.formato import Unidad
from nucleo.memoria import Linea, Memoria
from nucleo.models import Usuario, suma
from nucleo.permisos import exigir
from nucleo.services.bitacora import anotar
from nucleo.services.plazos import cumplir_plazos
from nucleo.services.transacciones import servicio
from polizas.models import Partida
from polizas.selectors.vigor import cubre
from polizas.services.cargos import ajustar_prima, fraccion_por_correr
from siniestros.calculo.renglones import Llave
from siniestros.models import IMPROCEDENTES, Afectacion, Clase, Reinstalacion, Siniestro
from siniestros.permisos import REINSTALAR
from siniestros.selectors.caso import caso_de
from siniestros.selectors.saldos import saldos_por_cobertura
from siniestros.services.expediente import dato, tomar

Sumas = Mapping[Afectacion, Decimal]


def _pagado(siniestro: Siniestro) -> dict[Afectacion, Decimal]:
    saldos = saldos_por_cobertura(siniestro)
    agotables = siniestro.afectaciones.filter(se_agota=True, suma_asegurada__gt=0).select_related("inciso")
    return {una: saldos[una.pk, Clase.INDEMNIZACION].pagado for una in agotables}


def reinstalables(siniestro: Siniestro) -> dict[Afectacion, Decimal]:
    """What the claim has paid under covers that run out, and has not been restored."""
    hechas = Reinstalacion.objects.filter(afectacion__siniestro=siniestro).values_list("afectacion")
    repuesto = dict(hechas.annotate(total=suma("importe")).order_by())
    restos = {una: pagado - repuesto.get(una.pk, CERO) for una, pagado in _pagado(siniestro).items()}
    return {una: resto for una, resto in restos.items() if resto > 0}


def automaticas(siniestro: Siniestro) -> dict[Afectacion, Decimal]:
    """Those that are the insured's by right, judged by all that the claim takes, paid yet or not."""
    tomado = {
        (una.inciso.numero, una.cobertura): max(pagado, una.comprometido) for una, pagado in _pagado(siniestro).items()
    }
    llaves = siniestro.poliza.ramo.reinstalacion_automatica(caso_de(siniestro), tomado)
    return {
        una: resto for una, resto in reinstalables(siniestro).items() if (una.inciso.numero, una.cobertura) in llaves
    }


def clave_de_plazo(siniestro: Siniestro) -> str:
    """Of the policy's reminder that this claim has a sum to restore."""
    return f"reinstalacion.{siniestro.pk}"


def _instante(siniestro: Siniestro, desde: date) -> datetime:
    return max(siniestro.poliza.instante(desde), siniestro.ocurrencia)


def _primas(
    siniestro: Siniestro, afectacion: Afectacion, importe: Decimal, desde: date
) -> Iterator[tuple[str, Decimal, str]]:
    """Each cover that gets the sum back pays its own rate on it."""
    poliza, amparo = siniestro.poliza, cubre(afectacion.inciso, _instante(siniestro, desde))
    if afectacion.cobertura not in amparo.coberturas or amparo.tramo is None:
        raise DatosInvalidos({"desde": f"Ese día la cobertura no está en vigor. {amparo.motivo}"})
    por_correr, del_inciso = fraccion_por_correr(poliza, desde), amparo.tramo.suma_asegurada
    for una in amparo.tramo.amparos:
        if una.cobertura == afectacion.cobertura:
            repuesta, tarificada = importe, una.tamano or poliza.ramo.suma_tarificada(una.suma_asegurada, del_inciso)
        elif poliza.ramo.comparten_suma(afectacion.cobertura, una.cobertura):
            repuesta, tarificada = min(importe, una.suma_asegurada), una.tamano or del_inciso
        else:
            continue
        anual = redondear(una.prima * poliza.a_nuestro_cargo_pct / CIEN)
        entradas = f"Prima de {formato.dinero(anual)} × {formato.dinero(repuesta)} ÷ {formato.dinero(tarificada)}"
        yield una.cobertura, redondear(anual * repuesta / tarificada * por_correr), entradas


def cotizar_reinstalacion(siniestro: Siniestro, sumas: Sumas, desde: date) -> tuple[dict[Llave, Decimal], Memoria]:
    """The premium by inciso and cover."""
    poliza, maximos = siniestro.poliza, reinstalables(siniestro)
    if not sumas:
        raise ErrorDeNegocio("Indique al menos una suma que reinstalar.")
    if desde < siniestro.dia:
        raise DatosInvalidos({"desde": "La reinstalación no puede ser anterior al siniestro."})
    primas: dict[Llave, Decimal] = defaultdict(Decimal)
    memoria = [
        Linea(
            "Tiempo por correr, que multiplica cada prima",
            fraccion_por_correr(poliza, desde),
            Unidad.FACTOR,
            f"Desde el {formato.fecha(desde)}",
        )
    ]
    for afectacion, pedido in sumas.items():
        importe = dato("importe", "Suma que se reinstala", pedido, Tipo.DINERO, positivo=True)
        if importe > (maximo := maximos.get(afectacion, CERO)):
            quedan = formato.dinero(maximo, poliza.moneda)
            raise DatosInvalidos({"importe": f"De «{afectacion}» quedan {quedan} pagados y sin reinstalar."})
        memoria.append(Linea(f"Lo pagado por «{afectacion}»"))
        for cobertura, prima, entradas in _primas(siniestro, afectacion, importe, desde):
            primas[afectacion.inciso.numero, cobertura] += prima
            memoria.append(Linea(poliza.tarifa.coberturas[cobertura].nombre, prima, entradas=entradas))
    return primas, (*memoria, Linea("Prima neta de la reinstalación", sum(primas.values(), CERO), total=True))


def _exigir_que_no_cubra_lo_ocurrido(siniestro: Siniestro, sumas: Sumas, desde: date) -> None:
    """Where incisos depend on one another, they may share the limit: any loss on the policy counts."""
    poliza = siniestro.poliza
    conocidas = Afectacion.objects.filter(
        siniestro__poliza=poliza, siniestro__ocurrencia__gt=_instante(siniestro, desde)
    )
    if not poliza.ramo.interdependiente:
        conocidas = conocidas.filter(inciso__in=[una.inciso_id for una in sumas])
    for otra in conocidas.exclude(siniestro__estado__in=IMPROCEDENTES).order_by("-siniestro__ocurrencia"):
        if any(poliza.ramo.comparten_suma(una.cobertura, otra.cobertura) for una in sumas):
            raise DatosInvalidos({"desde": f"Debe ser posterior al siniestro {otra.siniestro.folio}, que ya ocurrió."})


@servicio
def reinstalar_sumas(usuario: Usuario, siniestro: Siniestro, sumas: Sumas, desde: date) -> list[Reinstalacion]:
    """They serve only later losses, and are billed by one endoso. Only an automatic one may precede a known loss."""
    exigir(usuario, REINSTALAR)
    poliza = tomar(siniestro).poliza
    primas, memoria = cotizar_reinstalacion(siniestro, sumas, desde)
    automatica = sumas.keys() <= automaticas(siniestro).keys()
    if not automatica:
        _exigir_que_no_cubra_lo_ocurrido(siniestro, sumas, desde)
    total = formato.dinero(sum(sumas.values(), CERO), poliza.moneda)
    motivo = f"Reinstalación{' automática' if automatica else ''} de {total}, siniestro {siniestro.folio}"
    concepto = Partida.Concepto.REINSTALACION
    movimiento = ajustar_prima(usuario, poliza, primas, concepto, motivo, desde=desde, memoria=memoria)
    anotar(
        usuario,
        siniestro,
        "Reinstaló la suma asegurada",
        f"{total} desde el {formato.fecha(desde)}, {movimiento.folio}",
    )
    instante = _instante(siniestro, desde)
    hechas = [
        una.reinstalaciones.create(creado_por=usuario, movimiento=movimiento, desde=instante, importe=importe)
        for una, importe in sumas.items()
    ]
    if not automaticas(siniestro):
        cumplir_plazos(poliza, clave_de_plazo(siniestro))
    return hechas


def reinstalar(usuario: Usuario, afectacion: Afectacion, importe: Decimal, desde: date) -> Reinstalacion:
    return reinstalar_sumas(usuario, afectacion.siniestro, {afectacion: importe}, desde)[0]
