"""Asking for and recording declarations of values and of stock."""

from collections import defaultdict
from collections.abc import Hashable, Mapping
from datetime import date, timedelta
from decimal import Decimal

from nucleo import formato, reloj
from nucleo.campos import Campo, Datos, Tipo, a_json, validar
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from nucleo.models import Usuario
from nucleo.permisos import Rol, exigir
from nucleo.services.bitacora import anotar
from nucleo.services.correo import enviar_correo
from nucleo.services.documentos import pedir_documento
from nucleo.services.folios import tomar_folio
from nucleo.services.plazos import abrir_plazo, cumplir_plazos
from nucleo.services.transacciones import bloquear, servicio
from polizas.models import Poliza
from polizas.permisos import SUSCRIBIR
from polizas.services.borradores import exigir_acceso
from polizas.services.endosos import preparar_endoso
from ramos.incendio.calculo.conjunto import clave_de_limite
from ramos.incendio.calculo.inciso import describir
from ramos.incendio.documentos import DECLARACION
from ramos.incendio.models import Declaracion
from ramos.incendio.selectors.bienes import riesgo_de
from ramos.incendio.selectors.existencias import periodos_de

SERIE = "DVE"


def _tomar(usuario: Usuario, poliza: Poliza) -> None:
    exigir_acceso(usuario, poliza)
    if bloquear(poliza).ramo.clave != "incendio":
        raise ErrorDeNegocio("Estas declaraciones son de las pólizas de incendio.")


def _importes(valores: Mapping[int, Decimal], incisos: set[int], positivos: bool) -> dict[int, Decimal]:
    if not valores or not incisos >= valores.keys():
        raise DatosInvalidos({"valores": "Declare el valor de incisos que la póliza tenga en esa fecha."})
    campos = [Campo(str(n), f"Valor del inciso {n}", Tipo.DINERO, positivo=positivos) for n in valores]
    return {int(n): valor for n, valor in validar(campos, {str(n): valor for n, valor in valores.items()}).items()}


def peticion_abierta(poliza: Poliza) -> Declaracion | None:
    return poliza.declaraciones_de_incendio.filter(respondida=None).first()


@servicio
def pedir_valores(usuario: Usuario, poliza: Poliza, pedida: date, recibida: date) -> Declaracion:
    """The term to answer runs from the day the insured receives the request. Asking again moves it."""
    exigir(usuario, SUSCRIBIR)
    _tomar(usuario, poliza)
    if recibida < pedida:
        raise DatosInvalidos({"recibida": "El asegurado no puede recibirla antes de que se pida."})
    peticion = peticion_abierta(poliza) or Declaracion(
        creado_por=usuario,
        poliza=poliza,
        folio=tomar_folio(SERIE),
        tipo=Declaracion.Tipo.VALORES,
        motivo=Declaracion.Motivo.PETICION,
    )
    peticion.pedida, peticion.recibida = pedida, recibida
    peticion.save()
    limite = recibida + timedelta(poliza.tarifa.parametros["plazo_declaracion"])
    titulo, detalle = (
        f"Declaración de valores de la póliza {poliza.numero}",
        "Sin respuesta, rige la última declaración.",
    )
    abrir_plazo(
        peticion,
        "respuesta",
        titulo,
        poliza.instante(limite),
        Rol.SUSCRIPTOR,
        peticion.get_absolute_url(),
        detalle=detalle,
        usuario=usuario,
    )
    cuerpo = (
        "Le pedimos declarar el valor total de sus bienes, por ubicación y rubro, a más tardar el "
        f"{formato.fecha(limite)}. {detalle}"
    )
    enviar_correo(usuario, poliza.contratante.correo, titulo, cuerpo, clave=f"{peticion.folio}:{limite}", objeto=poliza)
    anotar(usuario, poliza, "Pidió una declaración de valores", peticion.folio)
    return peticion


def _registrar(usuario: Usuario, declaracion: Declaracion) -> Declaracion:
    declaracion.folio = declaracion.folio or tomar_folio(SERIE)
    declaracion.respondida = declaracion.respondida or reloj.hoy()
    declaracion.save()
    anotar(usuario, declaracion.poliza, f"Registró la {declaracion.get_tipo_display().lower()}", declaracion.folio)
    pedir_documento(
        usuario, DECLARACION, declaracion, expediente=declaracion.poliza, titulo=declaracion.get_tipo_display()
    )
    return declaracion


def _cambios(incisos: Mapping[int, Datos], valores: Mapping[int, Decimal]) -> dict[int, dict[str, Decimal]]:
    """The values that differ. A limit, sublimit or PME comes down with the value that stands under it."""
    nuevos = {numero: valores.get(numero, inciso["valor"]) for numero, inciso in incisos.items()}
    bajo_el_limite: dict[Hashable, Decimal] = defaultdict(Decimal)
    for numero, inciso in incisos.items():
        bajo_el_limite[clave_de_limite(inciso) or numero] += nuevos[numero]
    cambios = {}
    for numero, inciso in incisos.items():
        total = bajo_el_limite[clave_de_limite(inciso) or numero]
        topes = {"limite": total, "sublimite": total, "pme": nuevos[numero]}
        cambios[numero] = {clave: tope for clave, tope in topes.items() if (inciso[clave] or 0) > tope}
        if nuevos[numero] != inciso["valor"]:
            cambios[numero]["valor"] = nuevos[numero]
    return {numero: cambio for numero, cambio in cambios.items() if cambio}


@servicio
def declarar_valores(usuario: Usuario, poliza: Poliza, dia: date, valores: Mapping[int, Decimal]) -> Declaracion:
    """Values that changed go into a draft endoso, which reprices the share and its factor pro rata."""
    _tomar(usuario, poliza)
    if not poliza.dia(poliza.inicio) <= dia <= min(reloj.hoy(), poliza.dia(poliza.fin) - timedelta(1)):
        raise DatosInvalidos({"efecto": "La declaración debe caer dentro de la vigencia y no puede ser futura."})
    incisos = riesgo_de(poliza, dia)[1]
    valores = _importes(valores, set(incisos), positivos=True)
    diferencia = sum(valor - incisos[numero]["valor"] for numero, valor in valores.items())
    motivo = (
        Declaracion.Motivo.AUMENTO
        if diferencia > 0
        else Declaracion.Motivo.SOBRESEGURO
        if diferencia
        else Declaracion.Motivo.PERIODICA
    )
    declaracion = peticion_abierta(poliza) or Declaracion(
        creado_por=usuario, poliza=poliza, tipo=Declaracion.Tipo.VALORES, motivo=motivo
    )
    if declaracion.pk:
        cumplir_plazos(declaracion)
    if cambios := _cambios(incisos, valores):
        declaracion.borrador = preparar_endoso(usuario, poliza, dia, "Nueva declaración de valores", incisos=cambios)
    declaracion.corte = declaracion.respondida = dia
    declaracion.valores = a_json(
        [
            {"inciso": n, "descripcion": describir(incisos[n]), "anterior": incisos[n]["valor"], "valor": v}
            for n, v in valores.items()
        ]
    )
    return _registrar(usuario, declaracion)


@servicio
def declarar_existencias(usuario: Usuario, poliza: Poliza, corte: date, valores: Mapping[int, Decimal]) -> Declaracion:
    _tomar(usuario, poliza)
    periodos = {periodo.inciso: periodo for periodo in periodos_de(poliza) if periodo.corte == corte}
    if not periodos or corte > reloj.hoy():
        raise DatosInvalidos({"corte": "Elija un período ya cerrado con existencias en declaración."})
    filas = [
        {
            "inciso": numero,
            "descripcion": periodos[numero].descripcion,
            "anterior": periodos[numero].maximo,
            "valor": valor,
        }
        for numero, valor in _importes(valores, set(periodos), positivos=False).items()
    ]
    return _registrar(
        usuario,
        Declaracion(
            creado_por=usuario,
            poliza=poliza,
            tipo=Declaracion.Tipo.EXISTENCIAS,
            motivo=Declaracion.Motivo.PERIODICA,
            corte=corte,
            valores=a_json(filas),
        ),
    )
