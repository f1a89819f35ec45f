"""Closing a cycle, and telling each policy what it left."""

from nucleo import formato, reloj
from nucleo.dinero import CERO
from nucleo.errores import Conflicto, ErrorDeNegocio
from nucleo.fechas import sumar_anios
from nucleo.memoria import Linea
from nucleo.models import Documento, Trabajo, Usuario
from nucleo.permisos import exigir
from nucleo.services.bitacora import anotar
from nucleo.services.documentos import pedir_documento
from nucleo.services.folios import tomar_folio
from nucleo.services.meses import mes_contable
from nucleo.services.trabajos import avanzar, encolar, tarea
from nucleo.services.transacciones import bloquear, servicio
from polizas.models import Partida, Poliza
from polizas.services.cargos import ajustar_prima
from ramos.agricola import documentos
from ramos.agricola.campos.producto import COBERTURA
from ramos.agricola.models import CierreDeCiclo, EndosoDeSobrante, Sobrante
from ramos.agricola.permisos import CERRAR_CICLOS, IMPRIMIR_BONIFICACIONES
from ramos.agricola.selectors.sobrante import Bolsa, ciclos_abiertos, memoria_de, polizas_de, repartos_de

IMPORTES = ("prima", "indemnizacion", "gastos", "prevision", "bonificacion")
CERTIFICADOS_EN_UN_ENDOSO = 100


@servicio
def cerrar_ciclo(usuario: Usuario, bolsa: Bolsa) -> CierreDeCiclo:
    exigir(usuario, CERRAR_CICLOS)
    list(polizas_de(bolsa).select_for_update(no_key=True, of=("self",)).order_by("pk").values_list("pk"))
    polizas = polizas_de(bolsa)
    ciclos = ciclos_abiertos(polizas)
    if not ciclos:
        raise Conflicto("Ese ciclo ya se cerró, o no tiene pólizas.")
    if ciclos[0].impedimento:
        raise ErrorDeNegocio(f"El ciclo aún no puede cerrarse. {ciclos[0].impedimento}.")
    repartos = repartos_de(polizas)
    sobrantes = [
        Sobrante(
            inciso_id=certificado.inciso_id,
            productor_id=certificado.productor_id,
            prima=cuenta.prima,
            indemnizacion=cuenta.indemnizacion,
            gastos=cuenta.gastos,
            prevision=reparto.prevision,
            bonificacion=reparto.bonificacion,
            caduca=sumar_anios(reloj.hoy(), certificado.tarifa.parametros["anios_de_bonificacion"]),
        )
        for certificado, cuenta, reparto in repartos
    ]
    cierre = CierreDeCiclo.objects.create(
        creado_por=usuario,
        folio=tomar_folio("CIC"),
        ramo_contable=repartos[0][0].tarifa.coberturas[COBERTURA].ramo_contable,
        mes=mes_contable(),
        **bolsa._asdict(),
        **{importe: sum(getattr(uno, importe) for uno in sobrantes) for importe in IMPORTES},
    )
    for sobrante in sobrantes:
        sobrante.cierre = cierre
    Sobrante.objects.bulk_create(sobrantes, batch_size=2000)
    anotar(usuario, cierre, "Cerró el ciclo", f"Bonificaciones: {formato.dinero(cierre.bonificacion, cierre.moneda)}.")
    if cierre.bonificacion:
        encolar(
            endosar_sobrantes,
            usuario,
            f"Endosos de devolución: {cierre}",
            {"cierre": cierre.pk},
            objeto=cierre,
            url=cierre.get_absolute_url(),
        )
    return cierre


@servicio
def _endosar(usuario: Usuario, cierre: CierreDeCiclo, poliza: Poliza) -> None:
    """The endoso moves no money: a bonificación is never paid in cash."""
    if cierre.endosos.filter(poliza=bloquear(poliza)).exists():
        return
    suyos = list(
        cierre.sobrantes.filter(inciso__poliza=poliza, bonificacion__gt=0)
        .select_related("productor", "inciso")
        .order_by("inciso__numero")
    )
    memoria = memoria_de(suyos[0])
    if len(suyos) > 1:
        nombrados = suyos if len(suyos) <= CERTIFICADOS_EN_UN_ENDOSO else ()
        memoria = (
            *(Linea(f"Certificado {uno.inciso.numero}, {uno.productor.nombre}", uno.bonificacion) for uno in nombrados),
            Linea(
                "Bonificaciones",
                sum((uno.bonificacion for uno in suyos), CERO),
                entradas=f"{len(suyos):,} certificados",
                total=True,
            ),
        )
    motivo = (
        f"Devolución del sobrante del ciclo (cierre {cierre.folio}). No se paga en efectivo: se descuenta de la prima "
        f"de un seguro de {cierre.cultivo} en {cierre.estado} del mismo productor, emitido antes del "
        f"{formato.fecha(suyos[0].caduca)}."
    )
    movimiento = ajustar_prima(usuario, poliza, {}, Partida.Concepto.BONIFICACION, motivo, memoria=memoria)
    EndosoDeSobrante.objects.create(cierre=cierre, poliza=poliza, movimiento=movimiento)


@tarea("agricola.endosar_sobrantes")
def endosar_sobrantes(trabajo: Trabajo, cierre: int) -> None:
    cerrado = CierreDeCiclo.objects.get(pk=cierre)
    polizas = list(
        Poliza.objects.filter(pk__in=cerrado.sobrantes.filter(bonificacion__gt=0).values("inciso__poliza")).order_by(
            "pk"
        )
    )
    for hechas, poliza in enumerate(polizas, 1):
        _endosar(cerrado.creado_por, cerrado, poliza)
        avanzar(trabajo, hechas, len(polizas))


@servicio
def imprimir_devolucion(usuario: Usuario, sobrante: Sobrante) -> Documento:
    """One grower's own copy of the endoso."""
    exigir(usuario, IMPRIMIR_BONIFICACIONES)
    if not documentos.endoso_de(sobrante):
        raise ErrorDeNegocio(
            "El endoso se está emitiendo; inténtelo en un momento."
            if sobrante.bonificacion
            else "Este certificado no dejó bonificación."
        )
    return pedir_documento(usuario, documentos.DEVOLUCION, sobrante)
