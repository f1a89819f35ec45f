"""Upload, answer, preview, confirm. Small files are dealt with in the request and large ones by a job."""

from collections.abc import Mapping
from dataclasses import astuple, replace
from typing import Any

from django.db import transaction
from django.utils.timezone import localtime

from nucleo import formato
from nucleo.campos import Datos, a_json, validar
from nucleo.errores import Conflicto, DatosInvalidos, ErrorDeNegocio, FilasInvalidas, SinPermiso
from nucleo.formato import Unidad
from nucleo.importaciones import TIPOS, Carga, Importado, TipoDeImportacion, segun
from nucleo.informe import Cifra, Informe
from nucleo.models import Importacion, Trabajo, Usuario
from nucleo.permisos import AUDITAR, exigir, puede
from nucleo.selectors.importaciones import archivo_de, carga_de, destino_de, disposicion_de, importada_antes
from nucleo.services.archivos import acceso, guardar_archivo
from nucleo.services.avances import avance_visible
from nucleo.services.bitacora import anotar
from nucleo.services.trabajos import avanzar, encolar, tarea
from nucleo.services.transacciones import RequiereAprobacion, bloquear, transaccion
from nucleo.tablas import vista_previa
from nucleo.tablas.archivo import revisar_contenido
from nucleo.tablas.columnas import Disposicion
from nucleo.tablas.lector import ERRORES_MAXIMOS, leer_dispuesta
from nucleo.tablas.tipos import Ambiguedad, ColumnasSinAsignar, Indicaciones, Tabla

Estado = Importacion.Estado
PASOS = 3  # open the file, read its rows, check or apply them

_ACCESO = acceso("nucleo.importacion", lambda usuario, una: una.creado_por == usuario or puede(usuario, AUDITAR))


def subir_archivo(
    usuario: Usuario,
    tipo: TipoDeImportacion,
    nombre: str,
    contenido: bytes,
    destino: str = "",
    opciones: Datos | None = None,
) -> Importacion:
    """Keep the file and review it. Nothing else changes until it is confirmed."""
    registro = destino_de(usuario, tipo, destino)
    opciones = validar(segun(tipo.opciones, registro), opciones or {})
    revisar_contenido(contenido)
    with transaccion():
        importacion = Importacion.objects.create(
            creado_por=usuario,
            tipo=tipo.clave,
            nombre=segun(tipo.nombre, registro)[:250],
            volver=segun(tipo.volver, registro),
            destino=destino if tipo.destino else "",
            opciones=a_json(opciones),
        )
        importacion.archivo = guardar_archivo(
            usuario, importacion, _ACCESO, nombre, contenido, "application/octet-stream"
        )
        _pasar_a(importacion, Estado.EN_REVISION)
    return _atender_si_es_chica(importacion)


def _tomar(usuario: Usuario, importacion: Importacion) -> None:
    exigir(usuario, TIPOS[importacion.tipo].permiso)
    if bloquear(importacion).creado_por_id != usuario.pk:
        raise SinPermiso("Solo quien subió el archivo puede continuar su importación.")


def responder(usuario: Usuario, importacion: Importacion, **indicaciones: Any) -> Importacion:
    """Review the file again with more Indicaciones; None withdraws one."""
    with transaccion():
        _tomar(usuario, importacion)
        if importacion.estado in (Estado.CONFIRMADA, Estado.TERMINADA):
            raise Conflicto("Este archivo ya se confirmó.")
        _revisar_columnas(indicaciones.get("columnas") or {})
        todas = importacion.indicaciones | indicaciones
        importacion.indicaciones = {clave: valor for clave, valor in todas.items() if valor is not None}
        _pasar_a(importacion, Estado.EN_REVISION)
    return _atender_si_es_chica(importacion)


def _revisar_columnas(columnas: Mapping[str, int]) -> None:
    duenos: dict[int, str] = {}
    repetidas = [clave for clave, lugar in columnas.items() if duenos.setdefault(lugar, clave) != clave]
    if repetidas:
        raise DatosInvalidos(dict.fromkeys(repetidas, "Esa columna ya se asignó a otro dato."))


def confirmar(usuario: Usuario, importacion: Importacion) -> Importacion:
    """All or nothing, and once: a second confirmation changes nothing."""
    with transaccion():
        _tomar(usuario, importacion)
        if importacion.estado == Estado.LISTA:
            _pasar_a(importacion, Estado.CONFIRMADA)
        elif importacion.estado not in (Estado.CONFIRMADA, Estado.TERMINADA):
            raise Conflicto("El archivo aún no está listo para importarse.")
    return _atender_si_es_chica(importacion)


def _pasar_a(importacion: Importacion, estado: Importacion.Estado) -> None:
    importacion.estado = estado
    if archivo_de(importacion).tamano > TIPOS[importacion.tipo].bytes_sin_trabajo:
        descripcion = f"{'Revisar' if estado == Estado.EN_REVISION else 'Importar'} {importacion.archivo}"
        importacion.trabajo = encolar(
            _atender_en_segundo_plano,
            importacion.creado_por,
            descripcion,
            {"id_": importacion.pk},
            objeto=importacion,
            url=importacion.get_absolute_url(),
            prioridad=5,
        )
    importacion.save()


def _atender_si_es_chica(importacion: Importacion) -> Importacion:
    if importacion.trabajo is None:
        _atender(importacion, None)
    importacion.refresh_from_db()
    return importacion


@tarea("nucleo.importar")
def _atender_en_segundo_plano(trabajo: Trabajo, id_: int) -> None:
    _atender(Importacion.objects.get(pk=id_), trabajo)


def _atender(importacion: Importacion, trabajo: Trabajo | None) -> None:
    """Take the import from a waiting state to the next. A refusal is a state too, shown on its page."""
    if importacion.estado not in (Estado.EN_REVISION, Estado.CONFIRMADA):
        return
    # If someone answered again meanwhile, this outcome is stale and is dropped.
    intacta = Importacion.objects.filter(pk=importacion.pk, estado=importacion.estado, trabajo=importacion.trabajo)
    revision: dict[str, Any] = {}
    try:
        destino = destino_de(importacion.creado_por, TIPOS[importacion.tipo], importacion.destino)
        disposicion = disposicion_de(importacion, destino)
        revision["columnas"] = vista_previa.columnas_del_archivo(disposicion)
        _avanzar(trabajo, 1)
        tabla = _leer(importacion, destino, disposicion)
        _avanzar(trabajo, 2)
        with avance_visible(trabajo) as avisar:
            carga = replace(carga_de(importacion, destino, tabla), avanzar=avisar)
            if importacion.estado == Estado.CONFIRMADA:
                _aplicar(importacion, carga)
                return
            estado, revision["informe"] = Estado.LISTA, _prever(importacion, carga, tabla)
        revision["filas"] = len(tabla.filas)
    except Ambiguedad as duda:
        estado = Estado.PREGUNTA
        revision |= {"mensaje": str(duda), "clave": duda.clave, "respuestas": list(duda.opciones.items())}
    except FilasInvalidas as error:
        estado, revision["errores"] = Estado.RECHAZADA, [astuple(uno) for uno in error.errores[:ERRORES_MAXIMOS]]
    except (ErrorDeNegocio, SinPermiso) as error:
        estado = Estado.COLUMNAS if isinstance(error, ColumnasSinAsignar) else Estado.RECHAZADA
        revision["mensaje"] = str(error)
    intacta.update(estado=estado, revision=revision)


def _avanzar(trabajo: Trabajo | None, paso: int) -> None:
    if trabajo:
        avanzar(trabajo, paso, PASOS)


def _leer(importacion: Importacion, destino: Any, disposicion: Disposicion) -> Tabla:
    tipo = TIPOS[importacion.tipo]
    esquema, llave, ancho = (segun(parte, destino) for parte in (tipo.esquema, tipo.llave, tipo.ancho))
    return leer_dispuesta(disposicion, esquema, llave, Indicaciones(**importacion.indicaciones), ancho)


def _ensayar(tipo: TipoDeImportacion, carga: Carga) -> Importado:
    if tipo.revisar:
        return tipo.revisar(carga)
    try:
        with transaction.atomic():
            resultado = tipo.aplicar(carga)
            transaction.set_rollback(True)
    except RequiereAprobacion:
        return Importado(avisos=["Al confirmar, se pedirá la aprobación de otra persona."])
    return resultado


def _prever(importacion: Importacion, carga: Carga, tabla: Tabla) -> dict[str, Any]:
    tipo = TIPOS[importacion.tipo]
    esquema = segun(tipo.esquema, carga.destino)
    copias = [dict(fila) for fila in tabla.filas]  # the type may take its rows apart
    ensayo = _ensayar(tipo, replace(carga, filas=copias))
    avisos = [*tabla.avisos, *ensayo.avisos]
    if anterior := importada_antes(importacion):
        avisos.insert(0, f"Este mismo archivo ya se importó el {formato.fecha(localtime(anterior.creado))}.")
    propios = (
        uno(esquema, tabla, ensayo.moneda) for uno in (vista_previa.totales_de_control, vista_previa.primeras_filas)
    )
    cifras = [Cifra("Filas leídas", len(tabla.filas), Unidad.ENTERO), *ensayo.cifras]
    return vista_previa.informe_a_json(
        Informe("", cifras, [*ensayo.cuadros, *propios], avisos=avisos, moneda=ensayo.moneda)
    )


def _aplicar(importacion: Importacion, carga: Carga) -> None:
    with transaccion():
        if bloquear(importacion).estado != Estado.CONFIRMADA:
            return
        hecho = TIPOS[importacion.tipo].aplicar(carga)
        informe = Informe("", hecho.cifras, hecho.cuadros, avisos=hecho.avisos, moneda=hecho.moneda)
        importacion.estado = Estado.TERMINADA
        importacion.revision = {
            "mensaje": hecho.mensaje or f"Filas importadas: {len(carga.filas):,}.",
            "url": hecho.url,
            "filas": len(carga.filas),
            "informe": vista_previa.informe_a_json(informe),
        }
        importacion.save()
        anotar(carga.usuario, importacion, "Importó un archivo", importacion.revision["mensaje"])
