"""Lists that filter, sort, page and export, in two queries whatever their size."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple

from django import forms
from django.contrib import messages
from django.core.exceptions import FieldError
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.html import format_html
from django.utils.safestring import SafeString

from nucleo import formato
from nucleo.campos import Campo, Tipo
from nucleo.formato import Unidad
from nucleo.informe import Columna, Cuadro
from nucleo.puntos import Enlace
from nucleo.tablas.descarga import respuesta_xlsx
from nucleo.tablas.exportar import exportar_cuadros
from nucleo.texto import como_clave
from nucleo.web.entradas import Entrada

POR_PAGINA = 50
LARGO_DE_FOLIO = 24
CONTADAS = 1000
EXPORTADAS = 100_000
PAGINA_MAXIMA = 100_000

Lector = str | Callable[[Any], Any]


def _leer(registro: Any, lector: Lector, con_etiqueta: bool = True) -> Any:
    if callable(lector):
        return lector(registro)
    if isinstance(registro, Mapping):
        return registro[lector]
    valor = registro
    for nombre in lector.replace("__", ".").split("."):
        if valor is None:
            return None
        valor = (con_etiqueta and getattr(valor, f"get_{nombre}_display", None)) or getattr(valor, nombre)
        valor = valor() if callable(valor) else valor
    return valor


class Celda(NamedTuple):
    texto: str
    clase: str
    url: str
    tono: str | None

    @property
    def html(self) -> SafeString:
        """Built here because a template takes ten times as long over a page of cells."""
        contenido = self.texto
        if self.tono is not None and contenido:
            contenido = format_html('<span class="insignia {}">{}</span>', self.tono, contenido)
        if self.url:
            contenido = format_html('<a class="principal" href="{}">{}</a>', self.url, contenido)
        return format_html('<td class="{}">{}</td>', self.clase, contenido)


def clase_de_celda(unidad: Unidad) -> str:
    return {Unidad.TEXTO: "", Unidad.FECHA: "junto"}.get(unidad, "num")


@dataclass(frozen=True)
class Col:
    """``valor`` is an attribute path or a function of the row. A path that the database knows sorts by itself."""

    titulo: str
    valor: Lector
    unidad: Unidad = Unidad.TEXTO
    enlace: bool | Lector = False  # True: the row's own page
    tonos: Mapping[Any, str] | None = None  # drawn as a badge, in the tone of its stored value
    moneda: Lector = ""
    orden: str = ""

    @property
    def clase(self) -> str:
        return clase_de_celda(self.unidad)

    def dato(self, registro: Any) -> Any:
        valor = _leer(registro, self.valor)
        if isinstance(valor, datetime) and timezone.is_aware(valor):
            return timezone.localtime(valor).replace(tzinfo=None)
        if self.unidad is Unidad.TEXTO and valor is not None and not isinstance(valor, str):
            return formato.cifra(valor, Unidad.TEXTO)
        return valor

    def celda(self, registro: Any) -> Celda:
        valor = self.dato(registro)
        moneda = _leer(registro, self.moneda, con_etiqueta=False) if self.moneda else ""
        es_importe = self.unidad is Unidad.DINERO and valor is not None and not isinstance(valor, str)
        texto = formato.dinero(valor, moneda) if es_importe else formato.cifra(valor, self.unidad, moneda)
        if isinstance(valor, str):
            texto = valor  # keeps HTML that a column built with format_html
        enlace = "get_absolute_url" if self.enlace is True else self.enlace
        tono = None if self.tonos is None else self.tonos.get(_leer(registro, self.valor, con_etiqueta=False), "")
        es_folio = len(texto) <= LARGO_DE_FOLIO and " " not in texto  # must not break at its hyphen
        return Celda(
            texto,
            self.clase or ("junto" if es_folio else ""),
            _leer(registro, enlace) if enlace and texto else "",
            tono,
        )

    def orden_en(self, registros: Any) -> str:
        if not isinstance(registros, QuerySet) or not (self.orden or isinstance(self.valor, str)):
            return ""
        orden = self.orden or str(self.valor).replace(".", "__")
        try:
            registros.order_by(orden)
        except FieldError:
            return ""
        return orden


@dataclass(frozen=True)
class Filtro:
    """A choice among ``opciones``, or a date if there are none. ``aplicar`` is a look-up or a function."""

    clave: str
    etiqueta: str
    opciones: Any = None
    aplicar: str | Callable[[Any, Any], Any] = ""

    def entrada(self) -> forms.Field:
        if self.opciones is None:
            return Entrada(Campo(self.clave, self.etiqueta, Tipo.FECHA, requerido=False))
        return forms.ChoiceField(
            label=self.etiqueta,
            required=False,
            choices=[("", "Todos"), *dict(self.opciones).items()],
            widget=forms.Select({"data-enviar-al-cambiar": True}),
        )

    def filtrar(self, registros: Any, valor: Any) -> Any:
        if callable(self.aplicar):
            return self.aplicar(registros, valor)
        return registros.filter(**{self.aplicar or self.clave: valor})


def cuyo(registros: QuerySet[Any], enlace: str, **condicion: Any) -> Q:
    """A condition on a related record. If few meet it they are found first, which spares a join of every row."""
    relacionados = registros.model._meta.get_field(enlace).related_model._default_manager
    llaves = list(relacionados.filter(**condicion).values_list("pk", flat=True)[: CONTADAS + 1])
    if len(llaves) <= CONTADAS:
        return Q(**{f"{enlace}__in": llaves})
    return Q(**{f"{enlace}__{ruta}": valor for ruta, valor in condicion.items()})


def _sin_columnas(registros: QuerySet[Any]) -> QuerySet[Any]:
    """For counting. Groups and distinct rows depend on their columns, so they keep them."""
    return registros if registros.query.group_by or registros.query.distinct else registros.values("pk")


class Lista:
    """A queryset (or any sequence) as the address asks for it. ``{% lista %}`` draws it."""

    def __init__(
        self,
        request: HttpRequest,
        registros: Any,
        columnas: Sequence[Col],
        *,
        titulo: str,
        filtros: Sequence[Filtro] = (),
        buscar: Sequence[str] | Callable[[Any, str], Any] = (),
        vacio: str = "Todavía no hay registros.",
    ) -> None:
        self.request = request
        self.columnas = columnas
        self.titulo = titulo
        self.vacio = vacio
        self.filtros = forms.Form(request.GET, auto_id="filtro_%s")
        if buscar:
            self.filtros.fields["q"] = forms.CharField(
                label="Buscar en la lista", required=False, max_length=100, widget=forms.SearchInput()
            )
        self.filtros.fields |= {filtro.clave: filtro.entrada() for filtro in filtros}
        self.filtrada = any(request.GET.get(nombre) for nombre in self.filtros.fields)
        self.ordenes = {como_clave(columna.titulo): columna.orden_en(registros) for columna in columnas}
        self.registros = self._ordenar(self._filtrar(registros, filtros, buscar))

    def _filtrar(self, registros: Any, filtros: Sequence[Filtro], buscar: Any) -> Any:
        if not self.filtros.is_valid():
            return []
        elegido = self.filtros.cleaned_data
        for filtro in filtros:
            if elegido[filtro.clave]:
                registros = filtro.filtrar(registros, elegido[filtro.clave])
        if not (texto := elegido.get("q")):
            return registros
        if callable(buscar):
            return buscar(registros, texto)
        for palabra in texto.split():
            registros = registros.filter(Q(*((f"{ruta}__icontains", palabra) for ruta in buscar), _connector=Q.OR))
        return registros

    def _ordenar(self, registros: Any) -> Any:
        if not isinstance(registros, QuerySet):
            return registros
        pedido = self.request.GET.get("orden", "")
        if orden := self.ordenes.get(pedido.removeprefix("-")):
            signo = "-" if pedido.startswith("-") else ""
            desempate = [] if registros.query.group_by else [f"{signo}pk"]
            return registros.order_by(signo + orden, *desempate)
        return registros if registros.ordered else registros.order_by("-pk")

    def _url(self, **cambios: Any) -> str:
        consulta = self.request.GET.copy()
        for nombre, valor in ({"pagina": None, "exportar": None} | cambios).items():
            consulta.setlist(nombre, [] if valor is None else [str(valor)])
        return f"{self.request.path}?{consulta.urlencode()}"

    def _encabezado(self, columna: Col) -> dict[str, str]:
        clave = como_clave(columna.titulo)
        sentido = {clave: "ascending", f"-{clave}": "descending"}.get(self.request.GET.get("orden", ""), "")
        url = self._url(orden=f"-{clave}" if sentido == "ascending" else clave) if self.ordenes[clave] else ""
        return {"titulo": columna.titulo, "clase": columna.clase, "url": url, "sentido": sentido if url else ""}

    def _contar(self, tope: int) -> int:
        """Counting stops at ``tope``, so that a page of a large table costs what a page of a small one does."""
        if isinstance(self.registros, QuerySet):
            return _sin_columnas(self.registros.order_by())[: tope + 1].count()
        return len(self.registros)

    def pagina(self) -> dict[str, Any]:
        pedida = self.request.GET.get("pagina", "")
        numero = min(max(int(pedida), 1), PAGINA_MAXIMA) if pedida.isdecimal() and len(pedida) < 10 else 1
        tope = (numero * POR_PAGINA // CONTADAS + 1) * CONTADAS
        desde = (numero - 1) * POR_PAGINA
        visibles = list(self.registros[desde : desde + POR_PAGINA])
        # A search that finds little has read the whole table already; its count would read it again.
        completa = self.request.GET.get("q") and not desde and len(visibles) < POR_PAGINA
        total = len(visibles) if completa else self._contar(tope)
        if desde and not visibles:
            numero = max(1, -(-total // POR_PAGINA))
            desde = (numero - 1) * POR_PAGINA
            visibles = list(self.registros[desde : desde + POR_PAGINA])
        filas = [[columna.celda(registro) for columna in self.columnas] for registro in visibles]
        propios = {*self.filtros.fields, "pagina", "exportar"}
        return {
            "encabezados": [self._encabezado(columna) for columna in self.columnas],
            "filas": filas,
            "alcance": f"{desde + 1:,}–{desde + len(filas):,} de "
            + (f"más de {tope:,}" if total > tope else f"{total:,}"),
            "anterior": self._url(pagina=numero - 1) if numero > 1 else "",
            "siguiente": self._url(pagina=numero + 1) if total > desde + POR_PAGINA else "",
            "exportar": self._url(exportar="xlsx"),
            "sin_filtros": self._url(**dict.fromkeys(self.filtros.fields)),
            "conservados": [(nombre, valor) for nombre, valor in self.request.GET.items() if nombre not in propios],
        }

    def exportacion(self) -> HttpResponseBase | None:
        """The workbook, if the address asks for it."""
        if "exportar" not in self.request.GET:
            return None
        if self._contar(EXPORTADAS) > EXPORTADAS:
            messages.error(self.request, f"Se pueden exportar hasta {EXPORTADAS:,} filas. Filtre la lista primero.")
            return redirect(self._url())
        columnas = [columna for columna in self.columnas if columna.titulo]
        if moneda := next((columna.moneda for columna in columnas if columna.moneda), None):
            columnas.append(Col("Moneda", lambda registro: _leer(registro, moneda, con_etiqueta=False)))
        registros = self.registros.iterator(2000) if isinstance(self.registros, QuerySet) else self.registros
        filas: Any = ([columna.dato(registro) for columna in columnas] for registro in registros)
        cuadro = Cuadro(self.titulo, [Columna(columna.titulo, columna.unidad) for columna in columnas], filas)
        return respuesta_xlsx(exportar_cuadros([cuadro]), self.titulo)


def pagina_de_lista(
    request: HttpRequest,
    registros: Any,
    columnas: Sequence[Col],
    *,
    titulo: str,
    descripcion: str = "",
    acciones: Sequence[Enlace] = (),
    pestanas: Sequence[Enlace] = (),
    plantilla: str = "lista.html",
    contexto: Mapping[str, Any] | None = None,
    **opciones: Any,
) -> HttpResponseBase:
    """A whole page around a Lista, which takes the other options."""
    lista = Lista(request, registros, columnas, titulo=titulo, **opciones)
    propio = {"lista": lista, "titulo": titulo, "descripcion": descripcion, "acciones": acciones, "pestanas": pestanas}
    return lista.exportacion() or render(request, plantilla, propio | dict(contexto or {}))
