"""The schedules and endorsements that a fire solicitud, policy and certificate print."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from string import Template
from typing import Any

from nucleo.campos import Datos
from nucleo.dinero import CIEN
from nucleo.formato import Unidad, dinero, numero
from nucleo.informe import Bloque, Columna, Cuadro
from ramos.incendio.calculo import catalogo as c
from ramos.incendio.calculo import inciso as bien
from ramos.incendio.calculo import pme, prima
from ramos.incendio.calculo.conjunto import Conjunto
from ramos.incendio.calculo.liquidacion import tolerancia
from ramos.incendio.campos.producto import ENDOSOS, PELIGROS
from tarifas.contrato.tarifa import Procedencia, Tarifa
from tarifas.contrato.tarificacion import Contrato


def _valores(contrato: Contrato, conjunto: Conjunto, incisos: Sequence[Datos]) -> Cuadro:
    filas: list[list[Any]] = []
    for inciso in incisos:
        limite, modalidad = conjunto.limite(inciso), c.MODALIDADES[inciso["modalidad"]]
        if inciso["modalidad"] != "proporcional":
            parte = round(limite.primer_riesgo_pct, 2)
            modalidad += f" {numero(parte)}/{numero(100 - parte)}"
        if limite.compartido:
            modalidad += f", límite compartido de {dinero(limite.importe)}"
        cuota = prima.cuotas_netas(contrato, conjunto, inciso)[c.BASICA].millar
        descuento = CIEN * prima.factor_de_descuento(contrato.tarifa, conjunto, inciso, c.BASICA)
        bienes = f"{bien.describir(inciso)} ({c.VALUACIONES[inciso['valuacion']].lower()})"
        filas.append([bienes, inciso["valor"], modalidad, conjunto.suma(inciso), cuota, round(descuento, 2)])
    columnas = [
        Columna("Bienes"),
        Columna("Valor total", Unidad.DINERO),
        Columna("Modalidad"),
        Columna("Suma asegurada", Unidad.DINERO),
        Columna("Cuota básica", Unidad.MILLAR),
        Columna("Factor", Unidad.PORCENTAJE),
    ]
    totales = ["Total", sum(fila[1] for fila in filas), None, sum(fila[3] for fila in filas), None, None]
    return Cuadro("Valores declarados y modalidad", columnas, filas, totales)


def cuadros_de_pme(datos: Datos) -> list[Cuadro]:
    todos = pme.escenarios(datos)
    peores = {id(escenario) for escenario in pme.peores(todos).values()}
    filas = [
        [
            e.datos["nombre"] + (f" (es la {e.datos['base'].upper()})" if id(e) in peores else ""),
            f"{e.datos['ubicacion']}: {PELIGROS[e.datos['cobertura']].lower()}",
            e.alcanzado,
            e.perdida,
        ]
        for e in todos
    ]
    columnas = [
        Columna("Escenario"),
        Columna("Ubicación y riesgo"),
        *(Columna(titulo, Unidad.DINERO) for titulo in ("Valor alcanzado", "Pérdida")),
    ]
    nota = "La PME de cada ubicación y riesgo es su peor escenario."
    return [Cuadro("Pérdida máxima estimada", columnas, filas, nota=nota)] if filas else []


def _endosos(contrato: Contrato, incisos: Sequence[Datos]) -> Iterator[list[str]]:
    p = contrato.tarifa.parametros
    relativo = p["tolerancia_relativo"]
    valores = {
        clave: numero(valor)
        for clave, valor in p.items()
        if isinstance(valor, Decimal | int) and not isinstance(valor, bool)
    }
    valores |= {
        "indice": prima.INDICES[p["indice"]],
        "tolerancia": numero(tolerancia(contrato, "absoluto")),
        "margen_relativo": f" y su tolerancia de {numero(relativo)} %" if relativo else "",
        "valor_reconocido": "declarado más la tolerancia" if p["conserva_tolerancia"] else "declarado",
    }
    pactados = {*contrato.datos["condiciones"], *(k for i in incisos for k in (i["modalidad"], *i["formas"]))}
    if any(inciso["rubro"] == "contenidos" for inciso in incisos):
        pactados.add("arte")
    for fila in contrato.tarifa.tablas["endosos"]:
        if fila["clave"] in pactados:
            yield [ENDOSOS[fila["clave"]], Template(fila["texto"]).safe_substitute(valores)]


def nota_de_muestra(tarifa: Tarifa) -> str:
    return "" if tarifa.procedencia == Procedencia.PROPIA else "Redacción de muestra."


def anexos(contrato: Contrato, incisos: Sequence[Datos]) -> list[Bloque]:
    """One inciso needs no schedule, and on a certificate comes without those that share its limit."""
    bloques: list[Bloque] = [_valores(contrato, Conjunto(contrato, incisos), incisos)] if len(incisos) > 1 else []
    bloques += cuadros_de_pme(contrato.datos)
    if endosos := list(_endosos(contrato, incisos)):
        columnas = [Columna("Endoso"), Columna("Qué se pacta")]
        bloques.append(
            Cuadro("Endosos y condiciones particulares", columnas, endosos, nota=nota_de_muestra(contrato.tarifa))
        )
    return bloques
