"""Valuing the books at a date, closing a month, and approving the close."""

from datetime import date

from nucleo import reloj
from nucleo.errores import Conflicto, DatosInvalidos, ErrorDeNegocio
from nucleo.fechas import fin_de_mes, mes_siguiente, nombre_de_mes
from nucleo.models import Documento, Trabajo, Usuario
from nucleo.permisos import exigir
from nucleo.services.bitacora import anotar
from nucleo.services.documentos import pedir_documento
from nucleo.services.meses import cerrar_mes, ultimo_mes_cerrado
from nucleo.services.trabajos import encolar, tarea
from nucleo.services.transacciones import bloquear, servicio
from reservas.documentos import INFORME
from reservas.models import Valuacion
from reservas.permisos import APROBAR_CIERRE, VALUAR, VER_RESERVAS
from reservas.selectors.cierres import cierres_aprobados, huella_de_los_libros, mes_pasado, mes_por_cerrar
from reservas.services.calculo import repartir_el_calculo

Estado = Valuacion.Estado


def _iniciar(usuario: Usuario, **datos: object) -> Valuacion:
    valuacion = Valuacion.objects.create(creado_por=usuario, **datos)
    url = valuacion.get_absolute_url()
    encolar(repartir_el_calculo, usuario, str(valuacion), {"id_": valuacion.pk}, objeto=valuacion, url=url)
    anotar(usuario, valuacion, "Inició el cálculo")
    return valuacion


@servicio
def valuar(usuario: Usuario, corte: date) -> Valuacion:
    """Unearned premium and outstanding claims when that day ends. It closes nothing."""
    exigir(usuario, VALUAR)
    return _iniciar(usuario, corte=corte)


@servicio
def correr_cierre(usuario: Usuario, mes: date) -> Valuacion:
    """The first close takes in everything before it; the rest go month by month. A closed month is only repeated."""
    exigir(usuario, VALUAR)
    mes, cerrado = mes.replace(day=1), ultimo_mes_cerrado()
    if mes > reloj.hoy():
        raise DatosInvalidos({"mes": f"Aún no empieza {nombre_de_mes(mes)}."})
    if cerrado and mes != mes_siguiente(cerrado) and not cierres_aprobados().filter(mes=mes).exists():
        raise DatosInvalidos({"mes": f"El mes que sigue por cerrar es {nombre_de_mes(mes_siguiente(cerrado))}."})
    return _iniciar(usuario, corte=fin_de_mes(mes), mes=mes, anterior=cierres_aprobados().filter(mes__lt=mes).last())


@tarea("reservas.cierre_mensual", atomica=True, cada="mes", descripcion="Inicio del cierre mensual")
def cierre_mensual(trabajo: Trabajo) -> None:
    """Runs the close that is due, unless someone already has since the month ended. A person approves it."""
    mes = mes_por_cerrar()
    corridas = Valuacion.objects.filter(mes=mes, creado__date__gt=fin_de_mes(mes))
    if mes <= mes_pasado() and not corridas.exists() and any(huella_de_los_libros(fin_de_mes(mes))):
        correr_cierre(trabajo.usuario, mes)


def impedimento(usuario: Usuario, cierre: Valuacion) -> str:
    """Why this user cannot approve this run, short of checking the books again; empty if they can."""
    if cierre.mes is None or cierre.estado != Estado.CALCULADA:
        return "Solo se aprueba la corrida más reciente de un mes abierto."
    if cierre.corte >= reloj.hoy():
        return "El mes aún no termina: este cierre es preliminar."
    if cierre.conciliacion is None or cierre.conciliacion.diferencias:
        return "La conciliación encontró diferencias. Corríjalas y corra el cierre otra vez."
    if cierre.anterior != cierres_aprobados().last():
        return "Se aprobó otro cierre después de calcular este. Córralo otra vez."
    if cierre.creado_por_id == usuario.pk:
        return "Debe aprobarlo una persona distinta de quien lo corrió."
    return ""


@servicio
def aprobar_cierre(usuario: Usuario, cierre: Valuacion) -> Valuacion:
    """Postings stop first; only then are the books compared with those that the run saw."""
    exigir(usuario, APROBAR_CIERRE)
    if bloquear(cierre).mes:
        cerrar_mes(usuario, cierre.corte.replace(day=1))
    if motivo := impedimento(usuario, cierre):
        raise ErrorDeNegocio(motivo)
    if huella_de_los_libros(cierre.corte) != cierre.huella:
        raise Conflicto("Se registraron movimientos de ese mes después de calcular el cierre. Córralo otra vez.")
    cierre.estado, cierre.aprobada, cierre.aprobada_por = Estado.APROBADA, reloj.ahora(), usuario
    cierre.save(update_fields=["estado", "aprobada", "aprobada_por"])
    anotar(usuario, cierre, "Aprobó el cierre")
    return cierre


@servicio
def pedir_informe(usuario: Usuario, valuacion: Valuacion) -> Documento:
    exigir(usuario, VER_RESERVAS)
    if valuacion.estado == Estado.EN_PROCESO:
        raise ErrorDeNegocio("El cálculo aún no termina.")
    titulo = f"{valuacion} ({valuacion.situacion.lower()})" if valuacion.mes else str(valuacion)
    return pedir_documento(usuario, INFORME, valuacion, clave=valuacion.estado, titulo=titulo)
