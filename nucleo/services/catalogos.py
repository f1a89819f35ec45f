"""Typing and importing series, holidays and municipalities."""

from collections.abc import Sequence
from datetime import date
from decimal import ROUND_HALF_UP, Decimal

from nucleo import formato
from nucleo.campos import Campo, Datos, Esquema, Tipo
from nucleo.errores import ErrorDeFila, FilasInvalidas
from nucleo.models import Empresa, Feriado, Municipio, Pais, Usuario, ValorDeSerie
from nucleo.permisos import PERSONAL, Rol, exigir, permiso
from nucleo.series import Serie
from nucleo.services.bitacora import anotar
from nucleo.services.transacciones import servicio
from nucleo.tablas.filas import validar_filas
from nucleo.texto import plegar

VER_CATALOGOS = permiso("nucleo.ver_catalogos", "consultar series y catálogos", PERSONAL)
EDITAR_CATALOGOS = permiso("nucleo.editar_catalogos", "editar series y catálogos", [Rol.ADMINISTRADOR, Rol.ACTUARIO])

_MILLONESIMA = Decimal("0.000001")
_LOTE = 2000
COLUMNAS_DE_FERIADO = (
    Campo("dia", "Fecha", Tipo.FECHA),
    Campo("nombre", "Motivo", alias=("feriado", "festivo", "descripción")),
    Campo("habil", "Se trabaja", Tipo.BOOLEANO, ayuda="Márquelo para que un feriado cuente como día hábil."),
)
COLUMNAS_DE_MUNICIPIO = (
    Campo(
        "clave",
        "Clave",
        digitos=5,
        ayuda="Las cinco cifras del INEGI o del DANE.",
        alias=("cve_completa", "cvegeo", "Código municipio", "Código DANE", "divipola"),
    ),
    Campo("nombre", "Municipio", alias=("nom_municipio", "nom_mun", "Nombre municipio")),
    Campo(
        "estado",
        "Estado o departamento",
        alias=("nom_entidad", "nom_ent", "entidad", "departamento", "Nombre departamento"),
    ),
)


def columnas_de_serie(serie: Serie) -> Esquema:
    es_tasa = serie.unidad.startswith("%")
    return (
        Campo("fecha", "Fecha", Tipo.FECHA, alias=("día", "periodo", "vigente desde")),
        Campo(
            "valor",
            "Valor",
            Tipo.PORCENTAJE if es_tasa else Tipo.DECIMAL,
            positivo=not es_tasa,
            maximo=999_999_999,
            unidad="" if es_tasa else serie.unidad,
            alias=(serie.clave, serie.nombre, "dato", "tasa"),
        ),
        Campo("fuente", "Fuente", requerido=False),
    )


def _anotar(usuario: Usuario, accion: str, detalle: str) -> None:
    anotar(usuario, Empresa.actual(), accion, detalle)


def _correcciones(serie: Serie, valores: dict[date, Decimal]) -> list[str]:
    guardados = ValorDeSerie.objects.filter(serie=serie.clave).values_list("fecha", "valor")
    return [
        f"{formato.fecha(fecha)}: de {formato.numero(antes, 6)} a {formato.numero(valores[fecha], 6)}"
        for fecha, antes in sorted({**serie.publicados, **dict(guardados)}.items())
        if valores.get(fecha, antes) != antes
    ]


@servicio
def guardar_valores(usuario: Usuario, serie: Serie, filas: Sequence[Datos]) -> list[str]:
    """Add or correct values, kept to six decimals. Gives a line for each one that changed."""
    exigir(usuario, EDITAR_CATALOGOS)
    esquema = columnas_de_serie(serie)
    filas = [fila | {"fecha": serie.fecha_de_registro(fila["fecha"])} for fila in validar_filas(esquema, filas)]
    nuevos = [
        ValorDeSerie(serie=serie.clave, **fila | {"valor": fila["valor"].quantize(_MILLONESIMA, ROUND_HALF_UP)})
        for fila in validar_filas(esquema, filas, ("fecha",))  # again: two days of a month are one monthly value
    ]
    corregidos = _correcciones(serie, {uno.fecha: uno.valor for uno in nuevos})
    ValorDeSerie.objects.bulk_create(
        nuevos, _LOTE, update_conflicts=True, unique_fields=["serie", "fecha"], update_fields=["valor", "fuente"]
    )
    resumen = (
        f"{formato.fecha(nuevos[0].fecha)}: {nuevos[0].valor}" if len(nuevos) == 1 else f"Valores: {len(nuevos):,}"
    )
    _anotar(usuario, f"Guardó valores de «{serie.nombre}»", "\n".join([resumen, *corregidos]))
    return corregidos


@servicio
def quitar_valor(usuario: Usuario, serie: Serie, fecha: date) -> None:
    exigir(usuario, EDITAR_CATALOGOS)
    for valor in ValorDeSerie.objects.filter(serie=serie.clave, fecha=fecha):
        _anotar(usuario, f"Quitó un valor de «{serie.nombre}»", f"{formato.fecha(fecha)}: {valor.valor}")
        valor.delete()


@servicio
def guardar_feriados(usuario: Usuario, pais: Pais, filas: Sequence[Datos]) -> None:
    exigir(usuario, EDITAR_CATALOGOS)
    dias = [Feriado(pais=pais, **fila) for fila in validar_filas(COLUMNAS_DE_FERIADO, filas, ("dia",))]
    Feriado.objects.bulk_create(
        dias, _LOTE, update_conflicts=True, unique_fields=["pais", "dia"], update_fields=["nombre", "habil"]
    )
    detalle = (f"{formato.fecha(uno.dia)} {uno.nombre}: {'hábil' if uno.habil else 'inhábil'}" for uno in dias)
    _anotar(usuario, f"Editó el calendario de {pais.label}", "\n".join(detalle))


@servicio
def restablecer_dia(usuario: Usuario, pais: Pais, dia: date) -> None:
    """Back to what the shipped calendar says."""
    exigir(usuario, EDITAR_CATALOGOS)
    if Feriado.objects.filter(pais=pais, dia=dia).delete()[0]:
        _anotar(usuario, f"Restableció un día del calendario de {pais.label}", formato.fecha(dia))


def _sin_llamadas(nombre: str) -> str:
    """Official lists mark footnotes with asterisks."""
    return " ".join(nombre.replace("(*)", "").replace("*", "").split())


@servicio
def reemplazar_municipios(usuario: Usuario, pais: Pais, filas: Sequence[Datos]) -> None:
    """Records hold the municipality's name rather than a link, so the catalogue can be replaced whole."""
    exigir(usuario, EDITAR_CATALOGOS)
    filas = validar_filas(COLUMNAS_DE_MUNICIPIO, filas, ("clave",))
    if errores := [
        ErrorDeFila(numero, "Clave", "La clave debe tener cinco cifras.")
        for numero, fila in enumerate(filas, 1)
        if not (fila["clave"].isdigit() and len(fila["clave"]) == 5)
    ]:
        raise FilasInvalidas(errores)
    nuevos = [
        Municipio(
            pais=pais, clave=fila["clave"], nombre=_sin_llamadas(fila["nombre"]), estado=_sin_llamadas(fila["estado"])
        )
        for fila in filas
    ]
    for uno in nuevos:
        uno.busqueda = plegar(f"{uno.nombre} {uno.estado} {uno.clave}")[:520]
    Municipio.objects.filter(pais=pais).delete()
    Municipio.objects.bulk_create(nuevos, _LOTE)
    _anotar(usuario, f"Cargó los municipios de {pais.label}", f"Municipios: {len(nuevos):,}")
