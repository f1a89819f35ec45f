"""Stock under declaration: its periods, what was declared for each, and the premium that follows."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.db.models import QuerySet

from nucleo.dinero import CERO
from nucleo.fechas import sumar_meses
from nucleo.formato import Unidad, dinero, porcentaje
from nucleo.informe import Columna, Cuadro
from nucleo.memoria import Linea, Memoria
from nucleo.models import suma
from polizas.models import Partida, Poliza, Tramo
from polizas.selectors.vigor import primas_de
from ramos.incendio.calculo import ajustes
from ramos.incendio.calculo.catalogo import ADQUISICIONES
from ramos.incendio.models import Declaracion


def tramos_en_declaracion(poliza: Poliza) -> QuerySet[Tramo]:
    return Tramo.objects.filter(poliza=poliza, datos__formas__icontains="declaracion").actuales()


def cortes_de(poliza: Poliza) -> list[date]:
    """The day on which each period closes. The last one closes with the policy."""
    inicio, fin = poliza.dia(poliza.inicio), poliza.dia(poliza.fin_efectivo)
    meses, cortes = poliza.tarifa.parametros["meses_entre_declaraciones"], list[date]()
    while (corte := sumar_meses(inicio, meses * (len(cortes) + 1))) < fin:
        cortes.append(corte)
    return [*cortes, fin]


@dataclass(frozen=True)
class Periodo:
    corte: date
    inciso: int
    descripcion: str
    maximo: Decimal
    declarado: Decimal | None


def periodos_de(poliza: Poliza) -> list[Periodo]:
    """One for each inciso in force during each period. A later declaration corrects an earlier one."""
    declaraciones = poliza.declaraciones_de_incendio.filter(tipo=Declaracion.Tipo.EXISTENCIAS).order_by("pk")
    declarado = {(una.corte, fila["inciso"]): Decimal(fila["valor"]) for una in declaraciones for fila in una.valores}
    tramos = list(
        tramos_en_declaracion(poliza).select_related("inciso").defer("memoria").order_by("inciso__numero", "desde")
    )
    periodos, desde = [], poliza.dia(poliza.inicio)
    for corte in cortes_de(poliza):
        ultimos = {t.inciso.numero: t for t in tramos if poliza.dia(t.desde) < corte and poliza.dia(t.hasta) > desde}
        periodos += [
            Periodo(corte, numero, tramo.descripcion, Decimal(tramo.datos["valor"]), declarado.get((corte, numero)))
            for numero, tramo in ultimos.items()
        ]
        desde = corte
    return periodos


def cuadro_de(periodos: list[Periodo]) -> Cuadro:
    columnas = [
        Columna("Corte", Unidad.FECHA),
        Columna("Inciso"),
        Columna("Máximo asegurado", Unidad.DINERO),
        Columna("Declarado", Unidad.DINERO),
    ]
    filas = [
        [p.corte, f"{p.inciso}. {p.descripcion}", p.maximo, "Sin declarar" if p.declarado is None else p.declarado]
        for p in periodos
    ]
    return Cuadro("Existencias por período", columnas, filas, nota="Un período sin declarar cuenta por el máximo.")


def ya_posteado(poliza: Poliza, concepto: str) -> dict[tuple[int, str], Decimal]:
    llaves = poliza.partidas.filter(concepto=concepto).values_list("inciso__numero", "cobertura")
    return {(numero, cobertura): total for numero, cobertura, total in llaves.annotate(total=suma("importe"))}


def ajuste_de(poliza: Poliza) -> tuple[dict[tuple[int, str], Decimal], Memoria]:
    """What is still to charge (or return) by inciso and cover, so that adjusting twice moves nothing twice."""
    parametros, por_inciso = poliza.tarifa.parametros, defaultdict(list)
    for periodo in periodos_de(poliza):
        por_inciso[periodo.inciso].append(periodo)
    depositos, ajustado = primas_de(poliza, list(por_inciso)), ya_posteado(poliza, Partida.Concepto.AJUSTE)
    importes, memoria = {}, list[Linea]()
    for numero, periodos in por_inciso.items():
        minima = parametros["prima_minima_pct"]
        ocupacion = ajustes.ocupacion_pct([(periodo.declarado, periodo.maximo) for periodo in periodos], minima)
        entradas = f"{sum(p.declarado is not None for p in periodos)} de {len(periodos)} períodos declarados"
        memoria += [
            Linea(f"Inciso {numero}. {periodos[-1].descripcion}"),
            Linea(
                "Existencias medias sobre el máximo",
                ocupacion,
                Unidad.PORCENTAJE,
                entradas,
                fuente=f"Mínimo de {porcentaje(minima)}",
            ),
        ]
        for llave, deposito in depositos.items():
            if llave[0] == numero and llave[1] != ADQUISICIONES:
                definitiva = ajustes.prima_definitiva(deposito, parametros["deposito_pct"], ocupacion)
                cobrado = deposito + ajustado.get(llave, CERO)
                importes[llave] = definitiva - cobrado
                entradas = f"Prima definitiva de {dinero(definitiva)} − {dinero(cobrado)} ya cargados"
                memoria.append(Linea(poliza.tarifa.coberturas[llave[1]].nombre, importes[llave], entradas=entradas))
    return importes, tuple(memoria)
