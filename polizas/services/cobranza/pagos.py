"""Money in and money back."""

from datetime import date, datetime, time
from decimal import Decimal
from typing import Any

from nucleo import formato, reloj
from nucleo.campos import Campo, Tipo, validar
from nucleo.dinero import redondear
from nucleo.errores import Conflicto, DatosInvalidos, ErrorDeNegocio
from nucleo.models import Facultad, Moneda, Pais, Usuario
from nucleo.permisos import exigir
from nucleo.series import valor_de_serie
from nucleo.services.autoridad import exigir_autoridad
from nucleo.services.bitacora import anotar
from nucleo.services.folios import tomar_folio
from nucleo.services.meses import mes_contable
from nucleo.services.plazos import cumplir_plazos
from nucleo.services.transacciones import bloquear, servicio
from polizas.calculo.causas import PLAZO_DE_DEVOLUCION
from polizas.models import Poliza
from polizas.models.cobranza import Devolucion, Forma, Pago, Parte, Recibo, ReversoDePago
from polizas.permisos import COBRAR
from polizas.selectors.cobranza import adeudo, cuenta_de, reembolsable
from polizas.services.cobranza.avisos import avisar_devolucion, avisar_pago, avisar_reverso
from polizas.services.cobranza.libro import Libro

MONEDA_Y_SERIE = {Pais.MX.value: (Moneda.MXN, "usd"), Pais.CO.value: (Moneda.COP, "trm")}

IMPORTE = Campo("importe", "Importe", Tipo.DINERO, positivo=True)
FORMA = Campo(
    "forma",
    "Forma de pago",
    Tipo.OPCION,
    defecto=Forma.TRANSFERENCIA.value,
    opciones={forma.value: forma.label for forma in Forma if forma != Forma.COMPENSACION},
)
PARTE = Campo("parte", "Por cuenta de", Tipo.OPCION, defecto=Parte.CONTRATANTE.value, opciones=dict(Parte.choices))
REFERENCIA = Campo("referencia", "Referencia", requerido=False, ayuda="Número de cheque, clave de rastreo o ficha.")
FECHA = Campo("fecha", "Fecha del pago", Tipo.FECHA)
MOTIVO = Campo("motivo", "Motivo")


def _cobrar(usuario: Usuario, poliza: Poliza, fecha: date | None = None, **datos: Any) -> Pago:
    """A payment of an earlier day counts from the start of that day, since its hour is not known."""
    ahora = reloj.ahora()
    hoy = poliza.dia(ahora)
    fecha = fecha or hoy
    if fecha > hoy:
        raise DatosInvalidos({"fecha": "La fecha del pago no puede ser futura."})
    pago = Pago.objects.create(
        creado_por=usuario,
        poliza=poliza,
        moneda=poliza.moneda,
        fecha=fecha,
        recibido=ahora if fecha == hoy else datetime.combine(fecha, time(), poliza.zona),
        mes=mes_contable(fecha),
        folio=tomar_folio("PAG"),
        **datos,
    )
    Libro(poliza).asentar(fecha)
    detalle = f"{pago.get_forma_display()} por {formato.dinero(pago.importe, pago.moneda)}. {pago.referencia}"
    anotar(usuario, poliza, f"Registró el pago {pago.folio}", detalle.strip())
    return pago


def convertir_pago(poliza: Poliza, importe: Decimal, moneda: str, fecha: date) -> dict[str, Any]:
    """A debt in dollars may be paid in the country's pesos, at the rate of the day of payment."""
    if moneda in ("", poliza.moneda):
        return {"importe": importe}
    local, serie = MONEDA_Y_SERIE[poliza.pais]
    if poliza.moneda != Moneda.USD or moneda != local:
        raise DatosInvalidos({"moneda": f"Una póliza en {poliza.moneda} no se puede pagar en {moneda}."})
    cambio = valor_de_serie(serie, fecha)
    if not (convertido := redondear(importe / cambio)):
        raise DatosInvalidos({"importe": "El importe no llega a un centavo de dólar."})
    return {"importe": convertido, "entregado": importe, "moneda_entregada": moneda, "tipo_de_cambio": cambio}


@servicio
def registrar_pago(
    usuario: Usuario,
    poliza: Poliza,
    importe: Decimal,
    *,
    forma: str = Forma.TRANSFERENCIA,
    fecha: date | None = None,
    referencia: str = "",
    parte: str = Parte.CONTRATANTE,
    recibo: Recibo | None = None,
    moneda: str = "",
    clave: str = "",
    avisar: bool = True,
) -> Pago:
    """It goes to ``recibo`` first and then to the others; what is left over is a balance in the payer's favour.

    A second call with the same ``clave`` gives the first payment, so an import or a request can be repeated.
    """
    exigir(usuario, COBRAR)
    return recibir_pago(
        usuario,
        poliza,
        {"importe": importe, "forma": forma, "fecha": fecha, "referencia": referencia, "parte": parte},
        recibo=recibo,
        moneda=moneda,
        clave=clave,
        avisar=avisar,
    )


@servicio
def recibir_pago(
    usuario: Usuario,
    poliza: Poliza,
    datos: dict[str, Any],
    *,
    recibo: Recibo | None = None,
    moneda: str = "",
    clave: str = "",
    avisar: bool = False,
) -> Pago:
    """``registrar_pago`` for a service that has checked its own permission, such as the import of an old book."""
    bloquear(poliza)
    fecha = datos.get("fecha") or poliza.dia(reloj.ahora())
    datos = validar((IMPORTE, FORMA, FECHA, REFERENCIA, PARTE), datos | {"fecha": fecha})
    if clave and (anterior := Pago.objects.filter(clave=clave).first()):
        if (anterior.poliza_id, anterior.entregado or anterior.importe) != (poliza.pk, datos["importe"]):
            raise Conflicto(f"La clave «{clave}» ya se usó para otro pago, el {anterior.folio}.")
        return anterior
    if recibo and (recibo.poliza_id != poliza.pk or recibo.es_nota):
        raise DatosInvalidos({"recibo": f"{recibo} no es un recibo por cobrar de esta póliza."})
    if datos["parte"] == Parte.SUBSIDIO and not poliza.recibos.exclude(subsidio=0).exists():
        raise DatosInvalidos({"parte": "Esta póliza no tiene subsidio."})
    datos |= convertir_pago(poliza, datos["importe"], moneda, datos["fecha"])
    pago = _cobrar(usuario, poliza, recibo=recibo, clave=clave or None, **datos)
    if avisar:
        avisar_pago(usuario, pago)
    return pago


@servicio
def pagar_lo_vencido(usuario: Usuario, poliza: Poliza) -> Pago | None:
    """The contratante's share of every recibo that has fallen due."""
    exigir(usuario, COBRAR)
    importe = cuenta_de(bloquear(poliza)).exigible
    return recibir_pago(usuario, poliza, {"importe": importe}) if importe else None


@servicio
def pagar_todo(usuario: Usuario, poliza: Poliza) -> Pago | None:
    """Every instalment, and the subsidy. Gives the contratante's payment."""
    exigir(usuario, COBRAR)
    cuenta = cuenta_de(bloquear(poliza))
    if subsidio := cuenta.por_cobrar - cuenta.adeudo:
        recibir_pago(usuario, poliza, {"importe": subsidio, "parte": Parte.SUBSIDIO})
    return recibir_pago(usuario, poliza, {"importe": cuenta.adeudo}) if cuenta.adeudo else None


@servicio
def compensar(usuario: Usuario, poliza: Poliza, importe: Decimal, referencia: str) -> Pago:
    """Premium deducted from an indemnity. It counts as collected. The calling service checks permission."""
    datos = validar((IMPORTE, REFERENCIA), {"importe": importe, "referencia": referencia[:250]})
    if datos["importe"] > (debe := adeudo(bloquear(poliza))):
        raise ErrorDeNegocio(f"El contratante solo debe {formato.dinero(debe, poliza.moneda)} de esta póliza.")
    return _cobrar(usuario, poliza, parte=Parte.CONTRATANTE, forma=Forma.COMPENSACION, **datos)


@servicio
def deshacer_pago(usuario: Usuario, pago: Pago, motivo: str) -> ReversoDePago:
    """Undo a payment of any form. The calling service checks permission."""
    poliza = bloquear(pago.poliza)
    motivo = validar((MOTIVO,), {"motivo": motivo})["motivo"]
    if ReversoDePago.objects.filter(pago=pago).exists():
        raise Conflicto(f"El pago {pago.folio} ya estaba revertido.")
    if pago.aplicaciones.exclude(devolucion=None).exists():
        raise ErrorDeNegocio(f"No se puede revertir el pago {pago.folio}: una parte ya se devolvió.")
    reverso = ReversoDePago.objects.create(creado_por=usuario, pago=pago, motivo=motivo, mes=mes_contable())
    libro = Libro(poliza)
    libro.deshacer(pago)
    libro.asentar()
    anotar(usuario, poliza, f"Revirtió el pago {pago.folio}", motivo)
    return reverso


@servicio
def revertir_pago(usuario: Usuario, pago: Pago, motivo: str) -> ReversoDePago:
    """It counts as never made, so cover may turn out to have ceased."""
    exigir(usuario, COBRAR)
    if pago.forma == Forma.COMPENSACION:
        raise ErrorDeNegocio("Una compensación se deshace revirtiendo el pago de su siniestro.")
    reverso = deshacer_pago(usuario, pago, motivo)
    avisar_reverso(usuario, reverso)
    return reverso


@servicio
def devolver(
    usuario: Usuario,
    poliza: Poliza,
    importe: Decimal,
    *,
    forma: str = Forma.TRANSFERENCIA,
    referencia: str = "",
    parte: str = Parte.CONTRATANTE,
) -> Devolucion:
    """Pay back a balance in favour, within the user's limit for payments."""
    exigir(usuario, COBRAR)
    bloquear(poliza)
    crudo = {"importe": importe, "forma": forma, "referencia": referencia, "parte": parte}
    datos = validar((IMPORTE, FORMA, REFERENCIA, PARTE), crudo)
    exigir_autoridad(
        usuario,
        poliza,
        COBRAR,
        titulo=f"Devolución de prima de la póliza {poliza.numero}",
        url=poliza.get_absolute_url(),
        contenido=[datos, poliza.devoluciones.count()],
        moneda=poliza.moneda,
        importes={Facultad.PAGO: min(datos["importe"], reembolsable(poliza, datos["parte"]))},
    )
    return entregar_saldo(usuario, poliza, **datos)


@servicio
def entregar_saldo(
    usuario: Usuario,
    poliza: Poliza,
    importe: Decimal,
    referencia: str,
    forma: str = Forma.COMPENSACION,
    parte: str = Parte.CONTRATANTE,
) -> Devolucion:
    """``devolver`` for a service that has checked permission and authority, such as a finiquito that refunds."""
    if importe > (disponible := reembolsable(bloquear(poliza), parte)):
        raise DatosInvalidos({"importe": f"El saldo a favor es de {formato.dinero(disponible, poliza.moneda)}."})
    devolucion = Devolucion.objects.create(
        creado_por=usuario,
        poliza=poliza,
        moneda=poliza.moneda,
        importe=importe,
        forma=forma,
        parte=parte,
        referencia=referencia[:250],
        mes=mes_contable(),
        folio=tomar_folio("DEV"),
    )
    libro = Libro(poliza)
    libro.devolver(devolucion)
    libro.asentar()
    if parte == Parte.CONTRATANTE and importe == disponible:
        cumplir_plazos(poliza, PLAZO_DE_DEVOLUCION)
    anotar(usuario, poliza, f"Registró la devolución {devolucion.folio}", formato.dinero(importe, poliza.moneda))
    avisar_devolucion(usuario, devolucion)
    return devolucion
