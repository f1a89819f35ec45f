"""Making a study, and turning it into a draft version."""

from collections.abc import Iterable

from nucleo.campos import Datos, a_json, describir, validar
from nucleo.errores import ErrorDeNegocio
from nucleo.models import Usuario
from nucleo.permisos import exigir
from nucleo.services.bitacora import anotar
from nucleo.services.transacciones import bloquear, servicio
from nucleo.tablas.filas import validar_filas
from tarifas.calculo.estudios import calcular
from tarifas.contrato.ramo import Ramo
from tarifas.contrato.tarifa import Procedencia
from tarifas.models import Estudio, Version
from tarifas.permisos import EDITAR_PRODUCTOS, HACER_ESTUDIOS
from tarifas.puntos import FuenteDeDatos
from tarifas.selectors.estudios import es_del_ramo, filas_de, metodo_de, resultado_de
from tarifas.selectors.versiones import tarifa_de
from tarifas.services.edicion import editar_ficha, editar_parametros, reemplazar_tabla
from tarifas.services.versiones import copiar_version, crear_producto


def preparar_estudio(
    usuario: Usuario,
    metodo: str,
    filas: Iterable[Datos],
    origen: str,
    opciones: Datos | None = None,
    de_muestra: bool = False,
) -> Estudio:
    """Keep the data, with any options already known, to be calculated next."""
    exigir(usuario, HACER_ESTUDIOS)
    elegido = metodo_de(metodo)
    validas = validar_filas(elegido.columnas, filas, elegido.llave)
    if not validas:
        raise ErrorDeNegocio("No hay datos para el estudio.")
    return Estudio.objects.create(
        creado_por=usuario,
        metodo=metodo,
        titulo=elegido.nombre,
        origen=origen,
        de_muestra=de_muestra,
        filas=a_json(validas),
        opciones=a_json(opciones or {}),
    )


def preparar_con_el_ejemplo(usuario: Usuario, metodo: str) -> Estudio:
    elegido = metodo_de(metodo)
    if elegido.ejemplo is None:
        raise ErrorDeNegocio("Este método no trae datos de ejemplo.")
    origen = f"Datos de ejemplo. {elegido.fuente_del_ejemplo}".strip()
    dadas = elegido.opciones_del_ejemplo
    opciones = validar([campo for campo in elegido.opciones if campo.clave in dadas], dadas)
    return preparar_estudio(usuario, metodo, elegido.ejemplo(), origen, opciones, de_muestra=True)


def preparar_con_datos_propios(usuario: Usuario, fuente: FuenteDeDatos, filtros: Datos) -> Estudio:
    exigir(usuario, HACER_ESTUDIOS)
    esquema = fuente.filtros()
    filtros = validar(esquema, filtros)
    filas = list(fuente.obtener(usuario, filtros))
    if not filas:
        raise ErrorDeNegocio("El sistema no tiene experiencia que cumpla esos criterios.")
    origen = ". ".join([fuente.nombre, *(f"{etiqueta}: {texto}" for etiqueta, texto in describir(esquema, filtros))])
    return preparar_estudio(usuario, fuente.metodo, filas, origen, fuente.opciones(filtros) if fuente.opciones else {})


def calcular_estudio(usuario: Usuario, estudio: Estudio, opciones: Datos, titulo: str = "") -> Estudio:
    """Freeze the study with these options. One already calculated with others stays, and gives rise to a new one."""
    exigir(usuario, HACER_ESTUDIOS)
    metodo = metodo_de(estudio.metodo)
    opciones = validar(metodo.opciones, opciones)
    calcular(metodo, filas_de(estudio), opciones)  # outside the transaction: it may be slow, and it may refuse
    return _congelar(usuario, estudio, a_json(opciones), titulo or estudio.titulo)


@servicio
def _congelar(usuario: Usuario, estudio: Estudio, opciones: Datos, titulo: str) -> Estudio:
    if bloquear(estudio).calculado:
        if (estudio.opciones, estudio.titulo) == (opciones, titulo):
            return estudio
        heredado = {campo: getattr(estudio, campo) for campo in ("metodo", "origen", "de_muestra", "filas")}
        estudio = Estudio(creado_por=usuario, **heredado)
    estudio.opciones, estudio.titulo, estudio.calculado = opciones, titulo, True
    estudio.save()
    anotar(usuario, estudio, "Calculó el estudio", estudio.origen)
    return estudio


@servicio
def crear_estudio(
    usuario: Usuario,
    metodo: str,
    filas: Iterable[Datos],
    opciones: Datos | None = None,
    *,
    origen: str = "Experiencia propia",
    titulo: str = "",
    de_muestra: bool = False,
) -> Estudio:
    """Both steps at once."""
    preparado = preparar_estudio(usuario, metodo, filas, origen, de_muestra=de_muestra)
    return calcular_estudio(usuario, preparado, opciones or {}, titulo)


def _aplicar(usuario: Usuario, estudio: Estudio, version: Version) -> Version:
    proponer = resultado_de(estudio).proponer
    if proponer is None or not es_del_ramo(estudio.metodo, version.producto.ramo):
        raise ErrorDeNegocio("Este estudio no propone una tarifa para ese producto.")
    propuesta = proponer(tarifa_de(version))
    Version.objects.filter(pk=version.pk).update(estudio=estudio)
    ficha = {"motivo": f"Propuesta del estudio «{estudio}» ({estudio.folio})."}
    if estudio.de_muestra:
        ficha["fuente"] = f"{version.fuente}\n{estudio.origen}".strip()
        if version.procedencia == Procedencia.PROPIA:
            ficha["procedencia"] = Procedencia.INVENTADA
    sello = version.sello
    editar_parametros(usuario, version, propuesta.parametros)
    for clave, filas in propuesta.tablas.items():
        reemplazar_tabla(usuario, version, clave, filas)
    if version.sello == sello:
        ficha["motivo"] += " Coincide con las cifras de partida."
    editar_ficha(usuario, version, ficha)
    return version


@servicio
def iniciar_borrador(usuario: Usuario, estudio: Estudio, base: Version) -> Version:
    """A copy of ``base`` with what the study proposes."""
    exigir(usuario, EDITAR_PRODUCTOS)
    return _aplicar(usuario, estudio, copiar_version(usuario, base))


@servicio
def iniciar_producto(
    usuario: Usuario, estudio: Estudio, ramo: Ramo, muestra: str, leyendas_de_muestra: bool
) -> Version:
    """A new product from a sample, with what the study proposes."""
    return _aplicar(usuario, estudio, crear_producto(usuario, ramo, muestra, leyendas_de_muestra=leyendas_de_muestra))
