"""A claim's facts, as its page and its papers state them."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal

from nucleo.formato import Unidad
from nucleo.informe import Columna, Cuadro
from siniestros.calculo.renglones import Llave, Renglon
from siniestros.models import Siniestro
from siniestros.selectors.caso import Verificacion

INCISOS_NOMBRADOS = 8


def ficha_de(siniestro: Siniestro) -> list[tuple[str, str]]:
    poliza = siniestro.poliza
    incisos = [str(inciso) for inciso in siniestro.incisos.order_by("numero")]
    if (resto := len(incisos) - INCISOS_NOMBRADOS) > 0:
        incisos[INCISOS_NOMBRADOS:] = [f"y {resto} más"]
    pares = [
        ("Siniestro", siniestro.folio),
        ("Póliza", poliza.numero),
        ("Asegurado", siniestro.asegurado.nombre),
        ("Producto", poliza.version.producto.nombre),
        ((poliza.ramo.inciso if len(incisos) == 1 else poliza.ramo.incisos).capitalize(), "; ".join(incisos)),
        ("Causa", siniestro.nombre_de_causa),
        ("Ocurrió", poliza.momento(siniestro.ocurrencia)),
        ("Aviso", poliza.momento(siniestro.avisado)),
        ("Lugar", siniestro.lugar),
        ("Ajustador", str(siniestro.ajustador or "")),
    ]
    return [(etiqueta, texto) for etiqueta, texto in pares if texto]


def cuadro_de_limites(verificacion: Verificacion, renglones: Sequence[Renglon] | None = None) -> Cuadro:
    """The covers that answer; given an ajuste, those that it settles and what it leaves of each."""
    coberturas, filas = verificacion.caso.contrato.tarifa.coberturas, []
    pagos: dict[Llave, Decimal] = defaultdict(Decimal)
    for renglon in renglones or ():
        pagos[renglon.llave] += renglon.importe
    antes, despues = (verificacion.ramo.remanentes(verificacion.caso, hechos) for hechos in ({}, pagos))
    for llave in verificacion.responden if renglones is None else pagos:
        vigente, cobertura = verificacion.coberturas[llave], coberturas[llave[1]]
        fila: list[Decimal | str] = [
            vigente.suma_asegurada,
            min(vigente.disponible, antes.get(llave, vigente.disponible)),
        ]
        if renglones is not None:
            queda = vigente.disponible - pagos[llave]
            fila.append(min(queda, despues.get(llave, queda)) if cobertura.se_agota else "No se agota")
        filas.append([f"Inciso {llave[0]} · {cobertura.nombre}", *(fila if fila[0] else ["Amparada"] * len(fila))])
    titulos = ["Suma asegurada", "Disponible", *([] if renglones is None else ["Queda"])]
    return Cuadro(
        "Coberturas al ocurrir el siniestro",
        [Columna("Cobertura"), *(Columna(titulo, Unidad.DINERO) for titulo in titulos)],
        filas,
    )


def cuadro_de_coaseguro(siniestro: Siniestro, importe: Decimal | int) -> Cuadro | None:
    if not siniestro.poliza.coaseguro:
        return None
    columnas = [Columna("Aseguradora"), Columna("A su cargo", Unidad.DINERO)]
    return Cuadro("Coaseguro", columnas, siniestro.poliza.repartir_coaseguro(Decimal(importe)))
