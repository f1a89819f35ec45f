"""Uploads: a draft's table, a draft's parameters, and the data of a study."""

from typing import Any, NamedTuple

from django.urls import reverse

from nucleo.campos import Campo, Datos, Esquema, Tipo
from nucleo.errores import ErrorDeFila, FilasInvalidas
from nucleo.importaciones import Carga, Importado, TipoDeImportacion, registrar_importacion
from nucleo.models import Usuario
from nucleo.tablas.celdas import ColumnaLeida, Falla
from nucleo.tablas.exportar import valor_de_celda
from nucleo.tablas.tipos import Indicaciones
from tarifas.calculo.contenido import tablas_editables
from tarifas.calculo.diferencias import cambios_de_parametros, cambios_de_tabla
from tarifas.contrato import registro
from tarifas.contrato.composicion import esquema_de_parametros
from tarifas.contrato.comunes import CLAVES_DE_LEYENDA, leyendas
from tarifas.contrato.tarifa import DefinicionDeTabla
from tarifas.models import Version
from tarifas.permisos import EDITAR_PRODUCTOS, HACER_ESTUDIOS
from tarifas.selectors.productos import borradores
from tarifas.selectors.versiones import tablas_de_version, tarifa_de
from tarifas.services.edicion import editar_parametros, reemplazar_tabla
from tarifas.services.estudios import preparar_estudio


class _TablaDeVersion(NamedTuple):
    version: Version
    tabla: DefinicionDeTabla
    sello: str


def clave_de_destino(version: Version, tabla: str = "") -> str:
    """It holds the draft's seal, so a file previewed against one state is not applied over another."""
    return f"{version.producto.clave}:{version.numero}:{version.sello}:{tabla}"


def _borrador(_: Usuario, destino: str) -> Version:
    producto, numero, sello, _tabla = destino.split(":")
    return borradores().get(producto__clave=producto, numero=int(numero), sello=sello)


def _tabla(usuario: Usuario, destino: str) -> _TablaDeVersion:
    version = _borrador(usuario, destino)
    return _TablaDeVersion(version, tablas_editables(version.ramo)[destino.rpartition(":")[2]], str(version.sello))


def _url_de_la_tabla(destino: _TablaDeVersion) -> str:
    return f"{destino.version.get_absolute_url()}tablas/{destino.tabla.clave}/"


def _importar_tabla(carga: Carga) -> Importado:
    version, tabla, sello = carga.destino
    cambios = cambios_de_tabla(tabla, tablas_de_version(version)[tabla.clave], carga.filas, version.producto.moneda)
    reemplazar_tabla(carga.usuario, version, tabla.clave, carga.filas, sello)
    return Importado(
        f"Se sustituyó «{tabla.nombre}». Cambios: {len(cambios.filas):,}.",
        _url_de_la_tabla(carga.destino),
        cuadros=[cambios],
        avisos=[] if cambios.filas else ["El archivo es igual a la tabla actual."],
        moneda=version.producto.moneda,
    )


TABLA = registrar_importacion(
    TipoDeImportacion(
        "tabla-de-tarifa",
        lambda destino: f"{destino.tabla.nombre} de {destino.version}",
        EDITAR_PRODUCTOS,
        lambda destino: destino.tabla.columnas,
        _importar_tabla,
        destino=_tabla,
        llave=lambda destino: destino.tabla.llave,
        ayuda="El archivo sustituye la tabla completa. La plantilla trae los renglones actuales.",
        volver=_url_de_la_tabla,
        ejemplo=lambda destino: tablas_de_version(destino.version)[destino.tabla.clave],
    )
)


def _parametros(version: Version) -> dict[str, Campo]:
    """Those that fit in one cell, with the legends of the product's country."""
    pais = version.producto.pais
    ajenas = CLAVES_DE_LEYENDA - {campo.clave for campo in leyendas(pais)}
    todos = esquema_de_parametros(version.ramo, pais)
    return {
        uno.clave: uno for uno in todos if uno.tipo is not Tipo.FILAS and not uno.calculado and uno.clave not in ajenas
    }


def columnas_de_parametros(version: Version) -> Esquema:
    nombres = {clave: campo.etiqueta for clave, campo in _parametros(version).items()}
    return (
        Campo("parametro", "Parámetro", Tipo.OPCION, opciones=nombres),
        Campo("valor", "Valor", Tipo.TEXTO_LARGO, requerido=False),
    )


def filas_de_parametros(version: Version) -> list[Datos]:
    valores = tarifa_de(version).parametros
    return [
        {"parametro": clave, "valor": valor_de_celda(campo, valores)} for clave, campo in _parametros(version).items()
    ]


def _valor(campo: Campo, texto: str, fila: int) -> Any:
    """A workbook's numbers arrive as text with a decimal point."""
    celda = ColumnaLeida(campo, "Valor", [texto], [fila])
    celda.decidir(Indicaciones(decimal="punto", fechas="dma"), set(), "")
    return celda.valores()[0]


def _importar_parametros(carga: Carga) -> Importado:
    version: Version = carga.destino
    campos, antes = _parametros(version), tarifa_de(version).parametros
    cambios, errores = {}, []
    for fila, numero in zip(carga.filas, carga.numeros, strict=True):
        campo = campos[fila["parametro"]]
        cambios[campo.clave] = valor = _valor(campo, fila["valor"], numero) if fila["valor"] else None
        if isinstance(valor, Falla):
            errores.append(ErrorDeFila(numero, "Valor", valor))
    if errores:
        raise FilasInvalidas(errores)
    editar_parametros(carga.usuario, version, cambios, version.sello)
    cuadro = cambios_de_parametros(list(campos.values()), antes, tarifa_de(version).parametros, version.producto.moneda)
    return Importado(
        f"Parámetros que cambiaron: {len(cuadro.filas)}.", f"{version.get_absolute_url()}parametros/", cuadros=[cuadro]
    )


PARAMETROS = registrar_importacion(
    TipoDeImportacion(
        "parametros-de-tarifa",
        lambda version: f"Parámetros y leyendas de {version}",
        EDITAR_PRODUCTOS,
        columnas_de_parametros,
        _importar_parametros,
        destino=_borrador,
        llave=("parametro",),
        ayuda="Un renglón por parámetro; los que no vengan conservan su valor. La plantilla trae los actuales.",
        volver=lambda version: f"{version.get_absolute_url()}parametros/",
        ejemplo=filas_de_parametros,
    )
)


def _importar_estudio(carga: Carga) -> Importado:
    estudio = preparar_estudio(carga.usuario, carga.destino.clave, carga.filas, f"Archivo «{carga.archivo}»")
    return Importado("Se guardaron los datos del estudio.", estudio.get_absolute_url())


ESTUDIO = registrar_importacion(
    TipoDeImportacion(
        "estudio",
        lambda metodo: f"Datos para «{metodo.nombre}»",
        HACER_ESTUDIOS,
        lambda metodo: metodo.columnas,
        _importar_estudio,
        revisar=lambda _: Importado(),
        destino=lambda _, clave: registro.metodos()[clave],
        llave=lambda metodo: metodo.llave,
        ancho=lambda metodo: metodo.ancho,
        volver=lambda metodo: reverse("tarifas:metodo", args=[metodo.clave]),
    )
)
