"""Taking in an acta. Every step may be repeated after a cut connection and still happens once."""

import hashlib
import json
from collections.abc import Callable, Sequence
from datetime import datetime, timedelta
from typing import Any
from uuid import UUID

from django.utils import timezone

from nucleo import formato, reloj
from nucleo.campos import ANIOS_ADMITIDOS, Campo, Datos, Tipo, a_json, validar
from nucleo.errores import Conflicto, DatosInvalidos, SinPermiso
from nucleo.informe import Bloque
from nucleo.models import Archivo, Usuario
from nucleo.permisos import exigir
from nucleo.puntos import Punto
from nucleo.services.archivos import acceso, guardar_imagen
from nucleo.services.bitacora import anotar
from nucleo.services.documentos import pedir_documento
from nucleo.services.folios import tomar_folio
from nucleo.services.transacciones import bloquear, servicio
from siniestros.documentos.actas import ACTA, puede_ver_imagenes
from siniestros.models import Acta, Fotografia, ImagenDeCampo, Inspeccion
from siniestros.models.inspecciones import terminos_de, tipos_de_acta
from siniestros.permisos import INSPECCIONAR
from siniestros.selectors.inspecciones import actas_de, esta_abierto, revisar, riesgo_de
from siniestros.selectors.terminos import momento_de
from siniestros.services.plazos import marcar

FOTOS_MAXIMAS = 60
LADO_DE_FIRMA = 600
DESFASE_DEL_TELEFONO = timedelta(hours=1)

al_firmar: Punto[Callable[[Usuario, Acta], None]] = Punto()
"""Runs in the acta's transaction. It must not refuse: the inspector has already left the field."""

_ACCESO = acceso("siniestros.imagen_de_campo", puede_ver_imagenes)
SOBRE = (
    Campo("tipo", "Clase de acta"),
    Campo("visita", "Fecha y hora de la visita"),
    Campo("notas", "Notas", Tipo.TEXTO_LARGO, requerido=False),
    Campo("latitud", "Latitud", Tipo.DECIMAL, requerido=False, minimo=-90, maximo=90),
    Campo("longitud", "Longitud", Tipo.DECIMAL, requerido=False, minimo=-180, maximo=180),
    Campo("precision", "Precisión", Tipo.ENTERO, requerido=False, maximo=10_000_000),
    Campo(
        "fotos",
        "Fotografías",
        Tipo.FILAS,
        requerido=False,
        columnas=(Campo("imagen", "Imagen"), Campo("pie", "Descripción", requerido=False)),
    ),
    Campo("firma_del_inspector", "Firma del inspector"),
    Campo("firmante", "Nombre de quien firma por el asegurado", requerido=False),
    Campo("firma_del_asegurado", "Firma del asegurado", requerido=False),
    Campo("sin_firma", "Por qué no firma el asegurado", requerido=False),
    Campo("enmiendas", "Cambios posteriores a la firma", Tipo.TEXTO_LARGO, requerido=False),
    Campo("corrige", "Acta que corrige", requerido=False),
)
"""What every acta carries besides its ramo's data. Images are named by the keys they were sent under."""


def _exigir_asignacion(usuario: Usuario, inspeccion: Inspeccion) -> None:
    exigir(usuario, INSPECCIONAR)
    if not inspeccion.asignados.filter(pk=usuario.pk).exists():
        raise SinPermiso("Esta inspección nunca le fue asignada.")


@servicio
def recibir_imagen(
    usuario: Usuario, inspeccion: Inspeccion, token: UUID, contenido: bytes, es_firma: bool = False
) -> ImagenDeCampo:
    _exigir_asignacion(usuario, inspeccion)
    bloquear(inspeccion)
    if existente := ImagenDeCampo.objects.filter(token=token).first():
        if existente.inspeccion_id != inspeccion.pk:
            raise Conflicto("Esa clave de imagen ya se usó en otra inspección.")
        return existente
    if es_firma:
        archivo = guardar_imagen(usuario, inspeccion, _ACCESO, "firma", contenido, LADO_DE_FIRMA, "PNG")
    else:
        archivo = guardar_imagen(usuario, inspeccion, _ACCESO, "fotografía", contenido)
    return ImagenDeCampo.objects.create(token=token, inspeccion=inspeccion, archivo=archivo)


def _visita(inspeccion: Inspeccion, texto: str) -> datetime:
    zona = terminos_de(inspeccion.expediente).zona
    try:
        visita = datetime.fromisoformat(texto)
    except ValueError:
        raise ValueError("Escriba la fecha y la hora de la visita.") from None
    if visita.year not in ANIOS_ADMITIDOS:
        raise ValueError("Revise el año de la visita.")
    visita = visita if timezone.is_aware(visita) else visita.replace(tzinfo=zona)
    if visita > reloj.ahora() + DESFASE_DEL_TELEFONO:
        raise ValueError("La visita no puede ser futura; revise también la hora del teléfono.")
    if inspeccion.siniestro and visita.astimezone(zona).date() < inspeccion.siniestro.dia:
        raise ValueError(
            f"La visita no puede ser anterior al siniestro, del {formato.fecha(inspeccion.siniestro.dia)}."
        )
    return min(visita, reloj.ahora())


def _revisar_sobre(inspeccion: Inspeccion, envio: Datos, imagenes: dict[str, Archivo]) -> dict[str, Any]:
    sobre, errores = validar(SOBRE, envio), {}
    try:
        sobre["visita"] = _visita(inspeccion, sobre["visita"])
    except ValueError as error:
        errores["visita"] = str(error)
    if sobre["tipo"] not in tipos_de_acta(inspeccion.expediente):
        errores["tipo"] = "Este expediente no admite esa clase de acta."
    if (sobre["latitud"] is None) != (sobre["longitud"] is None):
        errores["latitud"] = "La posición necesita latitud y longitud."
    if len(sobre["fotos"]) > FOTOS_MAXIMAS:
        errores["fotos"] = f"Un acta admite hasta {FOTOS_MAXIMAS} fotografías."
    if not (sobre["firma_del_asegurado"] or sobre["sin_firma"]):
        errores["firma_del_asegurado"] = "Falta la firma del asegurado, o el motivo por el que no firma."
    if sobre["firma_del_asegurado"] and not sobre["firmante"]:
        errores["firmante"] = "Falta el nombre de quien firma por el asegurado."
    citadas = [(clave, sobre[clave]) for clave in ("firma_del_inspector", "firma_del_asegurado") if sobre[clave]]
    for clave, imagen in (*citadas, *(("fotos", foto["imagen"]) for foto in sobre["fotos"])):
        if imagen not in imagenes:
            errores[clave] = "La imagen no ha llegado al servidor; envíe el acta de nuevo."
    if errores:
        raise DatosInvalidos(errores)
    return sobre


def _revisar_datos(inspeccion: Inspeccion, tipo: str, crudo: Datos) -> tuple[Datos, Sequence[Bloque]]:
    try:
        datos = validar(tipos_de_acta(inspeccion.expediente)[tipo].campos, crudo)
        return datos, revisar(inspeccion, riesgo_de(inspeccion), tipo, datos)
    except DatosInvalidos as error:
        raise DatosInvalidos({f"datos.{clave}": mensaje for clave, mensaje in error.errores.items()}) from None


def _corregida(inspeccion: Inspeccion, sobre: Datos) -> Acta | None:
    """The last of its line, in case another correction arrived first."""
    actas = {str(acta.token): acta for acta in actas_de(inspeccion.expediente)}
    if sobre["corrige"] and sobre["corrige"] not in actas:
        raise DatosInvalidos({"corrige": "El acta que se corrige no es de este expediente."})
    acta = actas.get(sobre["corrige"])
    if acta is None and inspeccion.corrige and inspeccion.corrige.tipo == sobre["tipo"]:
        acta = actas[str(inspeccion.corrige.token)]
    while acta and hasattr(acta, "correccion"):
        acta = acta.correccion
    return acta


def _incidencia(usuario: Usuario, inspeccion: Inspeccion) -> str:
    if inspeccion.estado == Inspeccion.Estado.CANCELADA:
        return "Llegó después de que se canceló la inspección."
    if inspeccion.inspector_id != usuario.pk:
        return f"Llegó después de que la inspección se reasignó a {inspeccion.inspector}."[:250]
    return "" if esta_abierto(inspeccion.expediente) else "Llegó cuando el expediente ya no estaba en trámite."


@servicio
def firmar(usuario: Usuario, inspeccion: Inspeccion, token: UUID, envio: Datos, datos: Datos) -> Acta:
    """Store the acta, or give the one already stored under this key. Errors in ``datos`` are keyed ``datos.…``."""
    _exigir_asignacion(usuario, inspeccion)
    bloquear(inspeccion.expediente)
    bloquear(inspeccion)
    huella = hashlib.sha256(json.dumps(a_json([envio, datos]), sort_keys=True).encode()).hexdigest()
    if existente := Acta.objects.filter(token=token).first():
        if (existente.huella, existente.inspeccion_id) != (huella, inspeccion.pk):
            raise Conflicto("Esta acta ya se recibió con otro contenido; envíe los cambios como una corrección.")
        return existente
    imagenes = {str(una.token): una.archivo for una in inspeccion.imagenes.select_related("archivo")}
    sobre = _revisar_sobre(inspeccion, envio, imagenes)
    datos, resumen = _revisar_datos(inspeccion, sobre["tipo"], datos)
    corregida, expediente = _corregida(inspeccion, sobre), inspeccion.expediente
    motivo = "Cambios hechos en el teléfono después del envío." if sobre["corrige"] else inspeccion.instrucciones
    acta = Acta.objects.create(
        creado_por=usuario,
        token=token,
        huella=huella,
        folio=tomar_folio("ACT"),
        inspeccion=inspeccion,
        nombre=tipos_de_acta(expediente)[sobre["tipo"]].nombre,
        datos=a_json(datos),
        firma_del_inspector=imagenes[sobre["firma_del_inspector"]],
        firma_del_asegurado=imagenes.get(sobre["firma_del_asegurado"]),
        incidencia=_incidencia(usuario, inspeccion),
        corrige=corregida,
        motivo=motivo if corregida else "",
        **{eje: sobre[eje] and round(sobre[eje], 6) for eje in ("latitud", "longitud")},
        **{
            clave: sobre[clave]
            for clave in ("tipo", "visita", "notas", "precision", "firmante", "sin_firma", "enmiendas")
        },
    )
    Fotografia.objects.bulk_create(
        Fotografia(acta=acta, archivo=imagenes[foto["imagen"]], pie=foto["pie"]) for foto in sobre["fotos"]
    )
    if inspeccion.corrige_id is None or corregida:
        inspeccion.estado = Inspeccion.Estado.REALIZADA
        inspeccion.save(update_fields=["estado"])
    anotar(usuario, expediente, f"Firmó el acta {acta.folio}", f"{acta.nombre}. {acta.incidencia}".strip())
    if inspeccion.siniestro:
        marcar(inspeccion.siniestro, "visita", momento_de(inspeccion.siniestro, "visita") or acta.visita)
        marcar(inspeccion.siniestro, "acta", acta.visita)
    for reaccion in al_firmar.registrados:
        reaccion(usuario, acta)
    pedir_documento(usuario, ACTA, acta, expediente=expediente, titulo=acta.nombre, extra={"resumen": resumen})
    return acta
