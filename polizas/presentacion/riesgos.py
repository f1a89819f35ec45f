"""The terms of a solicitud or a policy, and its incisos, as people read them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from nucleo import formato
from nucleo.campos import Datos, Esquema, Tipo, de_json, describir
from nucleo.dinero import CERO
from nucleo.formato import Unidad
from nucleo.informe import Columna, Cuadro
from nucleo.models import Persona
from polizas.calculo.cobranza.cargo import Cargo, totalizar
from polizas.models import IncisoSolicitado, Solicitud, Tramo
from polizas.models.terminos import Terminos
from polizas.selectors import comision_cedida
from tarifas.contrato.tarificacion import Contrato

Pares = list[tuple[str, str]]


@dataclass(frozen=True)
class Ficha:
    """One inciso in full."""

    numero: int
    riesgo: Tramo | IncisoSolicitado
    datos: Datos
    pares: Pares
    coberturas: Cuadro


def persona_completa(persona: Persona | None) -> str:
    """Name, tax id and address, as a contract names a party."""
    if persona is None:
        return ""
    identificacion = persona.identificacion and f"{persona.nombre_de_identificacion} {persona.identificacion}"
    return "\n".join(filter(None, [persona.nombre, identificacion, persona.direccion]))


def _mostrados(esquema: Esquema, datos: Datos, papel: bool) -> Esquema:
    """A contract lists what applies. Pages and the solicitud list everything but the tables that annexes show."""
    if papel:
        return [campo for campo in esquema if campo.impreso and datos[campo.clave] is not False]
    return [campo for campo in esquema if campo.impreso or campo.tipo is not Tipo.FILAS]


def datos_generales(
    terminos: Terminos, contrato: Contrato | None = None, papel: bool = False, plegados: bool = True
) -> Pares:
    """The ramo's own policy data. The folded fields are the contratante's business, so a certificado goes without."""
    contrato = contrato or terminos.contrato()
    esquema = [campo for campo in terminos.ramo.campos_poliza(contrato.tarifa) if plegados or not campo.plegado]
    return describir(_mostrados(esquema, contrato.datos, papel), contrato.datos, terminos.moneda)


def condiciones_de_pago(terminos: Terminos) -> Pares:
    recibos = f", {terminos.pagos} recibos" if terminos.pagos > 1 else ""
    pares = [("Forma de pago", terminos.nombre_del_plan + recibos)]
    if terminos.comision_cedida_pct:
        cedida = formato.porcentaje(terminos.comision_cedida_pct, moneda=terminos.moneda)
        reduccion = formato.dinero(comision_cedida.reduccion_de(terminos), terminos.moneda)
        pares.append((comision_cedida.ETIQUETA, f"{reduccion} ({cedida}), ya descontados de la prima neta"))
    if terminos.subsidio_pct:
        quien = f", a cargo de {terminos.subsidiante}" if terminos.subsidiante else ""
        pares.append(("Subsidio", formato.porcentaje(terminos.subsidio_pct, moneda=terminos.moneda) + quien))
    return pares


def cargo_cotizado(solicitud: Solicitud) -> Cargo:
    primas = {clave: Decimal(prima) for clave, prima in solicitud.primas.items()}
    return totalizar(primas, solicitud.tarifa.coberturas, solicitud.recargo_pct, solicitud.derecho)


def extras_cotizados(solicitud: Solicitud) -> list[tuple[str, Decimal]]:
    """What the quoted premium includes from outside the tariff."""
    totales: dict[str, Decimal] = defaultdict(Decimal)
    for extras in solicitud.incisos.exclude(extras={}).values_list("extras", flat=True):
        for concepto, importe in extras.items():
            totales[concepto] += Decimal(importe)
    return list(totales.items())


def cuadro_de_coaseguro(terminos: Terminos) -> Cuadro | None:
    if not terminos.coaseguro:
        return None
    porcentajes = [terminos.participacion_pct, *(Decimal(otra["participacion_pct"]) for otra in terminos.coaseguro)]
    lideres = [terminos.es_lider, *(otra["lider"] for otra in terminos.coaseguro)]
    sumas = terminos.repartir_coaseguro(terminos.suma_asegurada)
    if terminos.es_lider:
        primas: list[Decimal | None] = [parte for _, parte in terminos.repartir_coaseguro(terminos.prima)]
    else:
        primas = [terminos.prima, *(None for _ in terminos.coaseguro)]
    columnas = [
        Columna("Aseguradora"),
        Columna("Participación", Unidad.PORCENTAJE),
        Columna("Suma asegurada", Unidad.DINERO),
        Columna("Prima neta", Unidad.DINERO),
    ]
    filas = [
        [f"{nombre} (líder)" if lider else nombre, porcentaje, suma, prima]
        for (nombre, suma), porcentaje, lider, prima in zip(sumas, porcentajes, lideres, primas, strict=True)
    ]
    nota = "Cada aseguradora responde solo por su participación" + (
        "; la líder cobra toda la prima." if terminos.es_lider else "; esta póliza cobra solo la prima propia."
    )
    return Cuadro("Coaseguro", columnas, filas, nota=nota)


def cuadro_de_coberturas(
    terminos: Terminos,
    riesgo: Tramo | IncisoSolicitado,
    primas: dict[str, Decimal] | None = None,
    prima: str = "Prima",
) -> Cuadro:
    """With ``primas`` a tramo shows its term premium by ``Partida.rubro``; without, its annual premium."""
    catalogo = terminos.tarifa.coberturas
    anual = isinstance(riesgo, Tramo) and primas is None and terminos.tarifa.parametros["prorrateo"] != "ninguno"
    con_condiciones = any(una.condiciones for una in riesgo.amparos)
    filas: list[list[Any]] = [
        [
            catalogo[una.cobertura].nombre + (" (seguro obligatorio)" if catalogo[una.cobertura].obligatoria else ""),
            una.suma_asegurada or "Amparada",
            *([una.condiciones] if con_condiciones else []),
            una.prima if primas is None else primas.get(una.cobertura, CERO),
        ]
        for una in riesgo.amparos
    ]
    amparadas = {una.cobertura for una in riesgo.amparos}
    otros = primas or {} if isinstance(riesgo, Tramo) else riesgo.extras
    filas += [
        [
            f"{catalogo[rubro].nombre} (ya no amparada)" if rubro in catalogo else rubro,
            *[""] * (1 + con_condiciones),
            Decimal(importe),
        ]
        for rubro, importe in otros.items()
        if rubro not in amparadas and importe
    ]
    columnas = [
        Columna("Cobertura"),
        Columna("Suma asegurada", Unidad.DINERO),
        *([Columna("Deducible y condiciones")] if con_condiciones else []),
        Columna(f"{prima} {'anual' if anual else 'neta'}", Unidad.DINERO),
    ]
    totales = ["Total", *[""] * (len(columnas) - 2), sum(fila[-1] for fila in filas)] if len(filas) > 1 else ()
    return Cuadro("", columnas, filas, totales)


def ficha_de(
    terminos: Terminos,
    contrato: Contrato,
    riesgo: Tramo | IncisoSolicitado,
    primas: dict[str, Decimal] | None = None,
    prima: str = "Prima",
    papel: bool = False,
) -> Ficha:
    esquema = terminos.ramo.campos_inciso(contrato.tarifa, contrato.datos)
    datos = de_json(esquema, riesgo.datos)
    personas = [("Asegurado", riesgo.asegurado), ("Beneficiario preferente", riesgo.beneficiario)]
    pares = [(parte, persona_completa(persona)) for parte, persona in personas if persona]
    return Ficha(
        riesgo.inciso.numero if isinstance(riesgo, Tramo) else riesgo.numero,
        riesgo,
        datos,
        [*pares, *describir(_mostrados(esquema, datos, papel), datos, terminos.moneda)],
        cuadro_de_coberturas(terminos, riesgo, primas, prima),
    )


def relacion_de_incisos(
    terminos: Terminos, filas: Sequence[tuple[int, str, str | None, Decimal, Decimal]], total: int, prima: str = "Prima"
) -> Cuadro:
    """Number, description, own insured, sum and premium. ``total`` says how many incisos there are in all."""
    columnas = [
        Columna("N.º"),
        Columna("Descripción"),
        Columna("Asegurado"),
        Columna("Suma asegurada", Unidad.DINERO),
        Columna(f"{prima} neta", Unidad.DINERO),
    ]
    visibles = [0, 1, 2, 3, 4] if any(fila[2] for fila in filas) else [0, 1, 3, 4]
    totales = ["", "Total", "", sum(fila[3] for fila in filas), sum(fila[4] for fila in filas)]
    nota = f"Se muestran {len(filas)} de {total:,}. La relación completa se entrega en hoja de cálculo."
    return Cuadro(
        f"Relación de {terminos.ramo.incisos}",
        [columnas[i] for i in visibles],
        [[fila[i] for i in visibles] for fila in filas],
        [totales[i] for i in visibles] if total == len(filas) else (),
        nota if total > len(filas) else "",
    )
