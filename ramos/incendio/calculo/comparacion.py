"""One risk under the three modalidades: what each costs, and what each would pay for a trial loss."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from nucleo.campos import Datos
from nucleo.dinero import CERO, CIEN, redondear
from nucleo.errores import ErrorDeNegocio
from nucleo.formato import Unidad
from nucleo.informe import Cifra, Columna, Cuadro, Grafica, Informe, Serie
from ramos.incendio.calculo import catalogo as c
from ramos.incendio.calculo import inciso as bien
from ramos.incendio.calculo.liquidacion import Ajuste
from tarifas.contrato.ajuste import tarificar
from tarifas.contrato.liquidacion import Caso, CoberturaVigente, IncisoAsegurado
from tarifas.contrato.ramo import Ramo
from tarifas.contrato.tarificacion import Contrato, Tarificacion


def clave_de_proporcion(primer_riesgo_pct: Decimal) -> str:
    return f"{primer_riesgo_pct.normalize():f}"


def en_modalidad(inciso: Datos, modalidad: str, primer_riesgo_pct: Decimal) -> Datos:
    """The changes that put an inciso under a modalidad, with a limit of its own."""
    absoluto = modalidad == "absoluto"
    return {
        "modalidad": modalidad,
        "primer_riesgo_pct": clave_de_proporcion(primer_riesgo_pct) if modalidad == "relativo" else None,
        "alcance_limite": "inciso" if absoluto else None,
        "limite": redondear(inciso["valor"] * primer_riesgo_pct / CIEN) if absoluto else None,
        "sublimite": None,
    }


@dataclass(frozen=True)
class Opcion:
    modalidad: str
    contrato: Contrato
    tarificaciones: Sequence[Tarificacion]

    @property
    def prima(self) -> Decimal:
        return sum((tarificacion.prima for tarificacion in self.tarificaciones), CERO)

    def pagos(self, causa: str, dano_pct: Decimal, aumento_pct: Decimal) -> list[Decimal]:
        """By inciso, through the same code that settles a real claim."""
        incisos, danos = [], []
        for numero, (datos, precio) in enumerate(zip(self.contrato.incisos, self.tarificaciones, strict=True), 1):
            sumas = {
                k.cobertura: CoberturaVigente(k.suma_asegurada, k.suma_asegurada, k.prima) for k in precio.coberturas
            }
            incisos.append(IncisoAsegurado(numero, precio.descripcion, datos, sumas))
            hallado, perdida = _prueba(datos, dano_pct, aumento_pct)
            danos.append(
                {
                    "inciso": str(numero),
                    "valor_al_siniestro": hallado,
                    "perdida": perdida,
                    "crecimiento_pct": aumento_pct,
                }
            )
        ajuste = Ajuste(Caso(self.contrato, self.contrato.inicio, causa, incisos), {"danos": danos})
        pagos = {partida.inciso: partida.cerrar().importe for partida in ajuste.partidas}
        return [pagos.get(inciso.numero, CERO) for inciso in incisos]


def _prueba(inciso: Datos, dano_pct: Decimal, aumento_pct: Decimal) -> tuple[Decimal, Decimal]:
    hallado = redondear(inciso["valor"] * (1 + aumento_pct / CIEN))
    return hallado, redondear(hallado * dano_pct / CIEN)


def opciones(ramo: Ramo, contrato: Contrato, primer_riesgo_pct: Decimal) -> tuple[list[Opcion], list[str]]:
    """The modalidades that can be sold at that share, and why the others cannot."""
    posibles, motivos = [], []
    for modalidad, nombre in c.MODALIDADES.items():
        incisos = [{**inciso, **en_modalidad(inciso, modalidad, primer_riesgo_pct)} for inciso in contrato.incisos]
        variante = replace(contrato, incisos=incisos)
        try:
            posibles.append(Opcion(modalidad, variante, [tarificar(ramo, variante, inciso) for inciso in incisos]))
        except ErrorDeNegocio as error:
            motivos.append(f"{nombre}: no disponible. {error}")
    return posibles, motivos


def comparar(ramo: Ramo, contrato: Contrato, prueba: Datos) -> Informe:
    posibles, motivos = opciones(ramo, contrato, prueba["primer_riesgo_pct"])
    if not posibles:
        raise ErrorDeNegocio(" ".join(motivos))
    causa, dano, aumento = prueba["causa"], prueba["dano_pct"], prueba["aumento_pct"]
    nombres = [c.MODALIDADES[opcion.modalidad] for opcion in posibles]
    columnas = [Columna(nombre, Unidad.DINERO) for nombre in nombres]
    perdidas = [_prueba(inciso, dano, aumento)[1] for inciso in contrato.incisos]
    pagos = [opcion.pagos(causa, dano, aumento) for opcion in posibles]
    resumen: list[list[object]] = [
        ["Suma asegurada", *(sum(t.suma_asegurada for t in opcion.tarificaciones) for opcion in posibles)],
        ["Prima neta anual", *(opcion.prima for opcion in posibles)],
        ["Ahorro de prima", *(posibles[0].prima - opcion.prima for opcion in posibles)],
        ["Pagaría por la pérdida de prueba", *map(sum, pagos)],
        ["Quedaría a cargo del asegurado", *(sum(perdidas) - sum(pago) for pago in pagos)],
    ]
    primas = [
        [bien.describir(inciso), inciso["valor"], *(opcion.tarificaciones[i].prima for opcion in posibles)]
        for i, inciso in enumerate(contrato.incisos)
    ]
    indemnizaciones = [
        [bien.describir(inciso), perdidas[i], *(pago[i] for pago in pagos)] for i, inciso in enumerate(contrato.incisos)
    ]
    paso = 5 if len(contrato.incisos) <= 100 else 25
    series = [
        Serie(
            nombre,
            [(pct, sum(opcion.pagos(causa, Decimal(pct), aumento))) for pct in range(0, 101, paso)],
            "discontinua" if opcion.modalidad == "relativo" else "linea",
        )
        for nombre, opcion in zip(nombres, posibles, strict=True)
    ]
    return Informe(
        "Comparación de modalidades",
        [
            Cifra("Valor declarado", sum(i["valor"] for i in contrato.incisos)),
            Cifra("Pérdida de prueba", sum(perdidas)),
        ],
        [
            Cuadro("Las modalidades lado a lado", [Columna("Concepto"), *columnas], resumen),
            Grafica("Indemnización según el daño", series, "Daño, % del valor al siniestro", "Pago", Unidad.DINERO),
            Cuadro("Prima por inciso", [Columna("Inciso"), Columna("Valor", Unidad.DINERO), *columnas], primas),
            Cuadro(
                "Pago por inciso", [Columna("Inciso"), Columna("Pérdida", Unidad.DINERO), *columnas], indemnizaciones
            ),
        ],
        avisos=motivos,
        moneda=contrato.tarifa.moneda,
    )
