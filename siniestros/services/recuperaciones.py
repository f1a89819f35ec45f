"""Money that comes back after a claim is paid."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple

from nucleo import formato
from nucleo.campos import Tipo
from nucleo.dinero import CERO
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from nucleo.models import Usuario
from nucleo.permisos import exigir
from nucleo.services.bitacora import anotar
from nucleo.services.transacciones import servicio
from siniestros.calculo.finiquito import Calidad, parte_ajena
from siniestros.calculo.recuperaciones import Reparto, repartir_recuperacion
from siniestros.calculo.renglones import total
from siniestros.models import INGRESOS, Afectacion, Asiento, Carta, Clase, OrdenDePago, Recuperacion
from siniestros.permisos import PAGAR
from siniestros.selectors.saldos import saldos_por_cobertura
from siniestros.selectors.siniestros import ajuste_aprobado
from siniestros.selectors.tasacion import renglones_de
from siniestros.services.expediente import dato, dia_entre, escribir, tomar
from siniestros.services.libro import Apunte, asentar
from siniestros.services.ordenes import emitir_orden

COMPARTIDAS = (Recuperacion.Origen.SALVAMENTO, Recuperacion.Origen.SUBROGACION)


class Cuenta(NamedTuple):
    afectacion: Afectacion
    pagado: Decimal
    recuperado: Decimal


def _cuentas(afectacion: Afectacion) -> list[Cuenta]:
    """The covers that a recovery repays, in order: its own, and any that refunded its deductible."""
    siniestro, inciso = afectacion.siniestro, afectacion.inciso
    saldos, ajuste = saldos_por_cobertura(siniestro), ajuste_aprobado(siniestro)
    renglones = renglones_de(ajuste) if ajuste else []
    claves = [uno.cobertura for uno in renglones if (uno.inciso, uno.devuelve) == (inciso.numero, afectacion.cobertura)]
    return [
        Cuenta(
            una,
            saldos[una.pk, Clase.INDEMNIZACION].pagado,
            -sum((saldos[una.pk, clase].pagado for clase in INGRESOS), CERO),
        )
        for una in (afectacion, *siniestro.afectaciones.filter(inciso=inciso, cobertura__in=claves))
    ]


def reparto_de(afectacion: Afectacion, origen: str, importe: Decimal) -> Reparto:
    siniestro, cuentas = afectacion.siniestro, _cuentas(afectacion)
    pagado, recuperado = sum((una.pagado for una in cuentas), CERO), sum((una.recuperado for una in cuentas), CERO)
    if pagado <= 0:
        raise ErrorDeNegocio(f"Aún no se paga nada por «{afectacion}», así que no hay qué recuperar.")
    if origen not in COMPARTIDAS and importe > pagado - recuperado:
        tope = formato.dinero(pagado - recuperado, siniestro.moneda)
        raise DatosInvalidos({"importe": f"De lo pagado por esta cobertura quedan {tope} por recuperar."})
    ajuste, llave = ajuste_aprobado(siniestro), (afectacion.inciso.numero, afectacion.cobertura)
    renglones = [uno for uno in (renglones_de(ajuste) if ajuste else []) if uno.llave == llave]
    perdida = total(renglones, "perdida")
    a_prorrata = origen in COMPARTIDAS and perdida - total(renglones, "deducible") > total(renglones)
    return repartir_recuperacion(importe, perdida, pagado, recuperado, a_prorrata)


@servicio
def registrar_recuperacion(
    usuario: Usuario, afectacion: Afectacion, origen: str, importe: Decimal, pagador: str, fecha: date | None = None
) -> Recuperacion:
    """It may come after the close. The insured is told of a salvage or subrogation, and paid any share of it."""
    exigir(usuario, PAGAR)
    siniestro = tomar(afectacion.siniestro)
    origen = dato("origen", "Origen", origen, Tipo.OPCION, opciones=dict(Recuperacion.Origen.choices))
    importe = dato("importe", "Importe", importe, Tipo.DINERO, positivo=True)
    reparto = reparto_de(afectacion, origen, importe)
    recuperacion = afectacion.recuperaciones.create(
        creado_por=usuario,
        origen=origen,
        pagador=dato("pagador", "Quién pagó", pagador),
        fecha=dia_entre("fecha", fecha, siniestro.avisado, "al aviso"),
        importe=importe,
        del_asegurado=reparto.asegurado,
    )
    clase = Clase.SALVAMENTO if origen == Recuperacion.Origen.SALVAMENTO else Clase.RECUPERACION
    concepto = f"{recuperacion.get_origen_display()}: {recuperacion.pagador}"
    resto, apuntes = reparto.aseguradora, []
    for cuenta in _cuentas(afectacion):
        parte = min(resto, max(CERO, cuenta.pagado - cuenta.recuperado))
        apuntes.append(Apunte(cuenta.afectacion, clase, Asiento.Tipo.COBRO, None, -parte, concepto))
        resto -= parte
    asentar(usuario, siniestro, apuntes, recuperacion.fecha)
    cobrado, nuestro, suyo = (formato.dinero(uno, siniestro.moneda) for uno in (importe, *reparto))
    anotar(usuario, siniestro, "Registró una recuperación", f"{concepto}, {cobrado}")
    if reparto.asegurado:
        orden = OrdenDePago(
            siniestro=siniestro,
            tipo=OrdenDePago.Tipo.REMANENTE,
            calidad=Calidad.ASEGURADO,
            beneficiario=siniestro.asegurado.nombre,
            concepto=concepto[:250],
            ajeno=parte_ajena(reparto.asegurado, siniestro.poliza.a_nuestro_cargo_pct),
        )
        emitir_orden(usuario, orden, {afectacion.pk: reparto.asegurado})
    if origen in COMPARTIDAS:
        puntos = [
            f"{recuperacion.get_origen_display()}, el {formato.fecha(recuperacion.fecha)}: {cobrado}",
            f"Corresponde a la aseguradora: {nuestro}",
            f"Le corresponde a usted: {suyo}",
        ]
        escribir(usuario, siniestro, Carta.Tipo.RECUPERACION, "", puntos)
    return recuperacion
