"""The menu entries and imports of series, calendars and municipalities."""

from django.urls import reverse

from nucleo.errores import FilasInvalidas
from nucleo.importaciones import Carga, Importado, TipoDeImportacion, registrar_importacion
from nucleo.models import Municipio, Pais
from nucleo.puntos import MENU, EntradaDeMenu
from nucleo.series import SERIES
from nucleo.services import catalogos
from nucleo.services.catalogos import EDITAR_CATALOGOS, VER_CATALOGOS

for _orden, (_titulo, _ruta) in enumerate(
    (
        ("Series e índices", "series"),
        ("Días hábiles", "calendario"),
        ("Municipios", "municipios"),
        ("Importaciones", "importaciones"),
    ),
    60,
):
    MENU.registrar(EntradaDeMenu("Administración", _titulo, f"nucleo:{_ruta}", VER_CATALOGOS, _orden))


def _importar_serie(carga: Carga) -> Importado:
    try:
        corregidos = catalogos.guardar_valores(carga.usuario, carga.destino, carga.filas)
    except FilasInvalidas as error:
        carga.rechazar(error)
    avisos = [f"Valores ya capturados que cambian: {len(corregidos):,}. {'; '.join(corregidos[:5])}."]
    return Importado(f"Valores guardados: {len(carga.filas):,}.", avisos=avisos if corregidos else ())


def _importar_feriados(carga: Carga) -> Importado:
    catalogos.guardar_feriados(carga.usuario, carga.destino, carga.filas)
    return Importado(f"Días guardados: {len(carga.filas):,}.")


def _importar_municipios(carga: Carga) -> Importado:
    habia = Municipio.objects.filter(pais=carga.destino).count()
    try:
        catalogos.reemplazar_municipios(carga.usuario, carga.destino, carga.filas)
    except FilasInvalidas as error:
        carga.rechazar(error)
    avisos = [f"Sustituye al catálogo anterior, de {habia:,} municipios."] if habia else []
    return Importado(f"Municipios cargados: {len(carga.filas):,}.", avisos=avisos)


registrar_importacion(
    TipoDeImportacion(
        "serie",
        lambda serie: f"Valores de «{serie.nombre}»",
        EDITAR_CATALOGOS,
        catalogos.columnas_de_serie,
        _importar_serie,
        destino=lambda _, clave: SERIES[clave],
        llave=("fecha",),
        ayuda="Se agregan las fechas nuevas y se corrigen las que ya estaban.",
        volver=lambda serie: reverse("nucleo:serie", args=[serie.clave]),
    )
)
registrar_importacion(
    TipoDeImportacion(
        "feriados",
        lambda pais: f"Días inhábiles de {pais.label}",
        EDITAR_CATALOGOS,
        catalogos.COLUMNAS_DE_FERIADO,
        _importar_feriados,
        destino=lambda _, clave: Pais(clave),
        llave=("dia",),
        volver=lambda pais: f"{reverse('nucleo:calendario')}?pais={pais}",
    )
)
registrar_importacion(
    TipoDeImportacion(
        "municipios",
        lambda pais: f"Municipios de {pais.label}",
        EDITAR_CATALOGOS,
        catalogos.COLUMNAS_DE_MUNICIPIO,
        _importar_municipios,
        destino=lambda _, clave: Pais(clave),
        llave=("clave",),
        ayuda="Puede subir el catálogo del INEGI o la DIVIPOLA del DANE. Sustituye al que esté cargado.",
        volver=lambda pais: f"{reverse('nucleo:municipios')}?pais={pais}",
    )
)
