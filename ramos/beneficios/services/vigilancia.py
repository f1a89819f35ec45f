"""Grounds to rescind and the books warranty. The system flags; a person decides."""

from collections.abc import Collection
from datetime import date, datetime, timedelta

from django.db.models import Max, QuerySet
from django.urls import reverse

from nucleo import formato, reloj
from nucleo.campos import Campo, Esquema, Tipo, validar
from nucleo.errores import Conflicto, DatosInvalidos, ErrorDeNegocio
from nucleo.fechas import UN_DIA, sumar_meses
from nucleo.models import Plazo, Usuario, resolver
from nucleo.permisos import Rol, exigir
from nucleo.services.bitacora import anotar
from nucleo.services.plazos import abrir_plazo, cumplir_plazos
from nucleo.services.transacciones import bloquear, servicio
from polizas.efecto import Efecto
from polizas.models import Poliza
from polizas.permisos import SUSCRIBIR
from polizas.selectors.vigor import poliza_en
from polizas.services.borradores import exigir_acceso
from ramos.beneficios.anexos import causales
from ramos.beneficios.calculo.vinculos import fallas
from ramos.beneficios.models import Causal, Inventario, Vinculo
from ramos.beneficios.permisos import SENALAR
from ramos.beneficios.selectors import vinculos
from ramos.incendio.selectors.bienes import riesgo_de

REQUISITO, GARANTIA, AGRAVACION = "requisito", "garantia", "agravacion"
PLAZOS = INVENTARIO, HOJA, CUOTA = "inventario", "revision_de_hoja", "cambio_de_cuota"
DECISION = (
    Campo(
        "estado",
        "Decisión",
        Tipo.OPCION,
        opciones={estado.value: str(estado.label) for estado in (Causal.Estado.SUBSANADA, Causal.Estado.DESCARTADA)},
    ),
    Campo("resolucion", "Por qué", Tipo.TEXTO_LARGO),
)
LIBROS = {
    "registros": "Lleva registros completos de compras, ventas, embarques, existencias y, si fabrica, producción",
    "resguardo": "Guarda los registros de este año y el anterior en caja a prueba de fuego o en otro lugar seguro",
}
REVISION_DE_LIBROS = (
    Campo("fecha", "Fecha del inventario completo", Tipo.FECHA),
    *(Campo(clave, texto, Tipo.OPCION, opciones={"si": "Sí", "no": "No"}) for clave, texto in LIBROS.items()),
)


def campos_de_causal(poliza: Poliza) -> Esquema:
    opciones = {clave: nombre for clave, nombre in causales(poliza.tarifa.parametros).items() if clave != REQUISITO}
    return (
        Campo("clave", "Causa", Tipo.OPCION, opciones=opciones),
        Campo("desde", "Desde", Tipo.FECHA),
        Campo("detalle", "Qué se observó", Tipo.TEXTO_LARGO),
    )


def fallas_en(poliza: Poliza, dia: date, efecto: Efecto | None = None) -> list[str]:
    """None outside the term. With ``efecto``, as that movement of a linked policy would leave things."""
    if not poliza.dia(poliza.inicio) <= dia < poliza.dia(poliza.fin_efectivo):
        return []
    contrato = poliza_en(poliza, poliza.instante(dia)).contrato
    return list(fallas(contrato.tarifa, contrato.datos, vinculos.vigentes(contrato, dia, efecto)))


def dia_de_revision(poliza: Poliza, desde: date | None = None) -> date:
    return max(reloj.hoy(), poliza.dia(poliza.inicio), desde or date.min)


def _abrir(usuario: Usuario, poliza: Poliza, clave: str, desde: date, detalle: str) -> Causal:
    nombre = causales(poliza.tarifa.parametros)[clave]
    anotar(usuario, poliza, "Señaló una causa de rescisión", f"{nombre}. {detalle}")
    return poliza.causales.create(creado_por=usuario, clave=clave, nombre=nombre, desde=desde, detalle=detalle)


def _cerrar(usuario: Usuario, causal: Causal, estado: str, resolucion: str) -> None:
    causal.estado, causal.resolucion, causal.resuelta, causal.resuelta_por = estado, resolucion, reloj.ahora(), usuario
    causal.save()
    anotar(usuario, causal.poliza, f"Causa de rescisión: {causal.get_estado_display().lower()}", resolucion)


def revisar_requisito(usuario: Usuario, poliza: Poliza, desde: date | None = None) -> None:
    """Open, update or clear the ground, for today and for a change that takes effect later. No permission check."""
    ultima = poliza.causales.filter(clave=REQUISITO).order_by("pk").last()
    abierta = ultima if ultima and ultima.estado == Causal.Estado.ABIERTA else None
    dias = sorted({dia_de_revision(poliza, uno) for uno in (None, desde, abierta.desde if abierta else None)})
    dia, detalle = next(((uno, texto) for uno in dias if (texto := " ".join(fallas_en(poliza, uno)))), (None, ""))
    if abierta and detalle:
        Causal.objects.filter(pk=abierta.pk).update(detalle=detalle)
    elif abierta and dias[0] < poliza.dia(poliza.fin_efectivo):
        _cerrar(usuario, abierta, Causal.Estado.SUBSANADA, "El seguro en que se apoya vuelve a cumplir.")
    elif dia and not (ultima and ultima.estado == Causal.Estado.DESCARTADA and ultima.detalle == detalle):
        _abrir(usuario, poliza, REQUISITO, dia, detalle)


def revisar_cuota(poliza: Poliza, desde: date) -> None:
    """A change in our own fire policy calls for an endoso here, and for a look at the worksheet."""
    dia = dia_de_revision(poliza, desde)
    contrato = poliza_en(poliza, poliza.instante(dia)).contrato
    propias = [(fila, vinculos.leer(contrato, fila, dia)) for fila in contrato.datos["vinculos"] if fila["propia"]]
    cambio = any(leida and vinculos.difiere(fila, leida) for fila, leida in propias)
    if cambio and dia < poliza.dia(poliza.fin_efectivo) and contrato.tarifa.parametros["cambio_de_cuota"]:
        url = f"{reverse('beneficios:vinculos_de_poliza', args=[poliza.token])}?efecto={max(desde, contrato.inicio)}"
        titulo = f"Cambió el seguro de daños de la póliza {poliza.numero}"
        abrir_plazo(
            poliza,
            CUOTA,
            titulo,
            poliza.instante(dia + timedelta(1)),
            Rol.SUSCRIPTOR,
            url,
            detalle="Endose la cuota y revise la hoja de trabajo.",
        )
    else:
        cumplir_plazos(poliza, CUOTA)


def _programar(poliza: Poliza, clave: str, titulo: str, dia: date | None, ruta: str) -> None:
    if dia and dia < poliza.dia(poliza.fin_efectivo):
        url = reverse(ruta, args=[poliza.token])
        abrir_plazo(poliza, clave, f"{titulo} de la póliza {poliza.numero}", poliza.instante(dia), Rol.SUSCRIPTOR, url)
    else:
        cumplir_plazos(poliza, clave)


def ultimo_inventario(poliza: Poliza) -> date | None:
    registrado = Inventario.objects.filter(poliza__in=[poliza.pk, poliza.anterior_id or poliza.pk]).aggregate(
        d=Max("fecha")
    )["d"]
    return max(filter(None, (registrado, poliza.contrato().datos.get("ultimo_inventario"))), default=None)


def vincular(poliza: Poliza, numeros: Collection[str]) -> None:
    """Record which of our own policies it rests on."""
    soportes = Poliza.objects.filter(numero__in=numeros)
    Vinculo.objects.bulk_create([Vinculo(poliza=poliza, soporte=uno) for uno in soportes], ignore_conflicts=True)


def limite_de_inventario(poliza: Poliza) -> date | None:
    """None if the form has no books warranty."""
    p, inicio, ultimo = poliza.tarifa.parametros, poliza.dia(poliza.inicio), ultimo_inventario(poliza)
    if p["libros"] == "no":
        return None
    siguiente = sumar_meses(ultimo, p["inventario_periodicidad"]) if ultimo else date.min
    return siguiente if siguiente >= inicio else inicio + timedelta(p["inventario_inicial"])


def revisar_garantia(usuario: Usuario, poliza: Poliza) -> None:
    """A missed inventory breaches the warranty from the next day, and is raised once. No permission check."""
    limite = limite_de_inventario(poliza)
    if limite is None or limite >= min(reloj.hoy(), poliza.dia(poliza.fin_efectivo)):
        return
    if not poliza.causales.filter(clave=GARANTIA, desde=limite + UN_DIA).exists():
        _abrir(usuario, poliza, GARANTIA, limite + UN_DIA, _sin_inventario(limite))


def _sin_inventario(limite: date) -> str:
    return f"No consta el inventario completo que debía levantarse a más tardar el {formato.fecha(limite)}."


def senalar_agravacion(usuario: Usuario, poliza: Poliza, conocida: datetime, avisada: datetime, detalle: str) -> None:
    """The insurer is released from the end of the time to report it. No permission check."""
    p = poliza.tarifa.parametros
    limite = conocida + timedelta(hours=p["aviso_agravacion"])
    if p["cambio_de_cuota"] and limite < min(avisada, poliza.fin_efectivo):
        _abrir(usuario, poliza, AGRAVACION, poliza.dia(max(limite, poliza.inicio)), detalle)


def causales_que_liberan(poliza: Poliza, dia: date) -> QuerySet[Causal]:
    """Undecided grounds that, if upheld, leave a loss of that day with no cover."""
    claves = [AGRAVACION, GARANTIA] if poliza.tarifa.parametros["libros"] == "nulidad" else [AGRAVACION]
    return poliza.causales.filter(clave__in=claves, estado=Causal.Estado.ABIERTA, desde__lte=dia).order_by("pk")


def programar_obligaciones(poliza: Poliza) -> None:
    """The next inventory, and the worksheet's review once another fiscal year has closed."""
    p, inicio = poliza.tarifa.parametros, poliza.dia(poliza.inicio)
    if limite := limite_de_inventario(poliza):
        _programar(poliza, INVENTARIO, "Inventario y libros", limite, "beneficios:inventario")
    cierres = [
        uno["hoja_cierre"] for uno in riesgo_de(poliza, poliza.dia(poliza.fin))[1].values() if uno.get("hoja_cierre")
    ]
    revision = max(sumar_meses(max(cierres), p["inventario_periodicidad"]), inicio) if cierres else None
    _programar(poliza, HOJA, "Revisar la hoja de trabajo", revision, "beneficios:hoja_de_poliza")


def cerrar_plazos_de_vencidas() -> None:
    """An expired policy owes no inventory or review, however long ago it ended."""
    abiertos = Plazo.objects.filter(objeto__startswith="polizas.poliza:", clave__in=PLAZOS, cumplido=None)
    for objeto in set(abiertos.filter(vence__lt=reloj.ahora()).values_list("objeto", flat=True)):
        if (poliza := resolver(objeto)).fin <= reloj.ahora():
            cumplir_plazos(poliza, *PLAZOS)


def dar_por_cancelada(usuario: Usuario, poliza: Poliza) -> None:
    for causal in poliza.causales.filter(estado=Causal.Estado.ABIERTA):
        _cerrar(usuario, causal, Causal.Estado.RESCINDIDA, "Se canceló la póliza.")
    cumplir_plazos(poliza, *PLAZOS)


@servicio
def senalar(usuario: Usuario, poliza: Poliza, **datos: object) -> Causal:
    exigir(usuario, SENALAR)
    if not poliza.tarifa.parametros.get("rescision"):
        raise ErrorDeNegocio("A este producto no le aplican las causas de rescisión.")
    return _abrir(usuario, poliza, **validar(campos_de_causal(poliza), datos))


@servicio
def decidir(usuario: Usuario, causal: Causal, **datos: object) -> Causal:
    """To rescind, the underwriter cancels the policy instead, which closes its grounds."""
    exigir(usuario, SUSCRIBIR)
    decision = validar(DECISION, datos)
    if bloquear(causal).estado != Causal.Estado.ABIERTA:
        raise Conflicto("Esta causa ya se decidió.")
    subsanada = causal.clave == REQUISITO and decision["estado"] == Causal.Estado.SUBSANADA
    if subsanada and (siguen := fallas_en(causal.poliza, dia_de_revision(causal.poliza, causal.desde))):
        raise DatosInvalidos({"estado": f"Aún no se subsana. {' '.join(siguen)}"})
    _cerrar(usuario, causal, **decision)
    return causal


@servicio
def registrar_inventario(usuario: Usuario, poliza: Poliza, **datos: object) -> Poliza:
    """With it, staff confirm the rest of the warranty. One taken in time and recorded late clears its ground."""
    exigir_acceso(usuario, poliza)
    revision, limite = validar(REVISION_DE_LIBROS, datos), limite_de_inventario(bloquear(poliza))
    if limite is None:
        raise ErrorDeNegocio("Esta forma no tiene garantía de libros.")
    if (fecha := revision["fecha"]) > reloj.hoy():
        raise DatosInvalidos({"fecha": "El inventario no puede ser futuro."})
    if fecha > limite:
        revisar_garantia(usuario, poliza)
    poliza.inventarios.create(creado_por=usuario, fecha=fecha)
    anotar(usuario, poliza, "Registró un inventario completo", formato.fecha(fecha))
    if fecha <= limite and limite_de_inventario(poliza) != limite:
        for causal in poliza.causales.filter(estado=Causal.Estado.ABIERTA, detalle=_sin_inventario(limite)):
            _cerrar(usuario, causal, Causal.Estado.SUBSANADA, f"El inventario se levantó el {formato.fecha(fecha)}.")
    if faltan := [f"No {texto[0].lower()}{texto[1:]}." for clave, texto in LIBROS.items() if revision[clave] == "no"]:
        _abrir(usuario, poliza, GARANTIA, max(fecha, poliza.dia(poliza.inicio)), " ".join(faltan))
    programar_obligaciones(poliza)
    return poliza
