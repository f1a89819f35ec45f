"""The programa de aseguramiento of one cycle and year, as a report."""

from datetime import date

from nucleo import formato
from nucleo.campos import Datos
from nucleo.formato import Unidad
from nucleo.informe import Columna, Cuadro, Informe
from nucleo.texto import plegar
from ramos.agricola.calculo import programa
from ramos.agricola.calculo.experiencia import prima_comercial
from ramos.agricola.calculo.prima import texto_del_deducible
from ramos.agricola.campos.producto import CICLOS, MODALIDADES, RIESGOS
from tarifas.contrato.tarifa import Tarifa


def _tasa(tarifa: Tarifa, fila: Datos, desde: date, hasta: date) -> str:
    meses = {
        (desde.month + n - 1) % 12 + 1 for n in range((hasta.year - desde.year) * 12 + hasta.month - desde.month + 1)
    }
    puras = [pura for mes in meses if (pura := programa.tasa_pura(tarifa, fila, mes))]
    ajuste = 1 + tarifa.parametros["ajuste_general_pct"] / 100
    tasas = sorted(prima_comercial(pura.total_pct, tarifa.parametros["gastos_pct"]) * ajuste for pura in puras)
    texto = " a ".join(dict.fromkeys(formato.porcentaje(tasa, 2, tarifa.moneda) for tasa in tasas[:1] + tasas[-1:]))
    return texto + ("*" if any(pura.zona != fila["zona"] for pura in puras) else "")


def informe_del_programa(tarifa: Tarifa, ciclo: str, anio: int) -> Informe:
    filas = sorted(
        tarifa.filas("programa", ciclo=ciclo),
        key=lambda fila: (plegar(fila["zona"]), fila["cultivo"], fila["modalidad"], not fila["fertilizado"]),
    )
    asegurables, excluidos = [], []
    for fila in filas:
        modalidad = f"{MODALIDADES[fila['modalidad']]}, {'con' if fila['fertilizado'] else 'sin'} fertilizante"
        quien = (fila["zona"], fila["cultivo"].capitalize(), modalidad)
        if fila["asegurable"]:
            temporada = programa.temporada_de(fila, date(anio, 12, 31))
            fechas = temporada.siembra_desde, temporada.siembra_hasta
            asegurables.append(
                (
                    *quien,
                    fila["cobertura_ha"],
                    _tasa(tarifa, fila, *fechas),
                    *fechas,
                    temporada.cosecha_hasta,
                    fila["calendario"],
                )
            )
        else:
            excluidos.append((*quien, fila["sustitutos"]))
    llave = (Columna("Zona"), Columna("Cultivo"), Columna("Modalidad"))
    zonas, calendarios = {fila["zona"] for fila in filas}, {fila["calendario"] for fila in filas}
    cuadros = (
        Cuadro(
            "Coberturas, tasas y fechas",
            (
                *llave,
                Columna("Cobertura por ha", Unidad.DINERO),
                Columna("Tasa", Unidad.PORCENTAJE),
                *(Columna(titulo, Unidad.FECHA) for titulo in ("Siembra desde", "Siembra hasta", "Cosecha hasta")),
                Columna("Calendario"),
            ),
            asegurables,
            nota=(
                "Tasas de tarifa de los riesgos básicos; con asterisco, la de una zona similar. "
                f"{texto_del_deducible(tarifa)}."
            ),
        ),
        Cuadro("No asegurables", (*llave, Columna("Cultivos sustitutos")), excluidos),
        Cuadro(
            "Calendarios de inversiones",
            (
                Columna("Calendario"),
                Columna("Mes", Unidad.ENTERO),
                Columna("Labores"),
                Columna("Inversión acumulada", Unidad.PORCENTAJE),
            ),
            [
                (mes["calendario"], mes["mes"], mes["labores"], mes["costo_acumulado_pct"])
                for mes in tarifa.tablas["calendarios"]
                if mes["calendario"] in calendarios
            ],
        ),
        Cuadro(
            "Riesgos",
            (Columna("Riesgo"), Columna("Contratación")),
            [
                (RIESGOS[fila["riesgo"]], "Opcional" if fila["opcional"] else "Básico")
                for fila in tarifa.tablas["riesgos"]
            ],
        ),
        Cuadro(
            "Zonas",
            (Columna("Zona"), Columna("Estado" if tarifa.pais == "MX" else "Departamento"), Columna("Municipios")),
            [
                (zona["zona"], zona["estado"], zona["municipios"] or "Todos")
                for zona in tarifa.tablas["zonas"]
                if zona["zona"] in zonas
            ],
        ),
    )
    return Informe(
        f"Programa de aseguramiento, {CICLOS[ciclo].lower()} {anio}",
        bloques=[cuadro for cuadro in cuadros if cuadro.filas],
        moneda=tarifa.moneda,
    )
