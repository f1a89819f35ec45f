"""What an ajuste comes to. The live preview, the proposal and the approval all run this."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from decimal import Decimal
from typing import Any

from nucleo.campos import Campo, Datos, Esquema, Tipo, a_json, validar
from nucleo.dinero import CERO
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from nucleo.formato import Unidad
from nucleo.informe import Cifra, Columna, Cuadro, Informe
from nucleo.memoria import Linea, Memoria
from siniestros.calculo.renglones import (
    DEDUCCIONES,
    Renglon,
    con_otros_seguros,
    con_perjuicio,
    dentro_del_limite,
    total,
)
from siniestros.calculo.terminos import LEYES
from siniestros.models import Ajuste, Siniestro
from siniestros.selectors.caso import Verificacion
from tarifas.contrato.liquidacion import Liquidacion

_TITULOS = {
    "proporcion": "Menos proporción",
    "participacion": "Participación",
    "exceso": "Sobre el límite",
    "otros_seguros": "Otros seguros",
    "perjuicio": "Aviso tardío",
}


def campos_comunes(siniestro: Siniestro, verificacion: Verificacion) -> Esquema:
    """What the adjuster enters in every ramo."""
    tarifa = siniestro.poliza.tarifa
    coberturas = {clave: tarifa.coberturas[clave].nombre for _, clave in verificacion.responden}
    otro_seguro = (
        Campo("aseguradora", "Aseguradora y póliza"),
        Campo("cobertura", "Concurre con", Tipo.OPCION, opciones=coberturas, defecto=next(iter(coberturas), None)),
        Campo("suma", "Suma asegurada", Tipo.DINERO, positivo=True),
    )
    perjuicio = Campo(
        "perjuicio",
        "Perjuicio que causó el retraso",
        Tipo.DINERO,
        defecto=CERO,
        seccion="Aviso tardío",
        ayuda="Solo se descuenta lo que se habría ahorrado con un aviso oportuno.",
    )
    otros_seguros = Campo(
        "otros_seguros",
        "Otros seguros del mismo riesgo",
        Tipo.FILAS,
        requerido=False,
        columnas=otro_seguro,
        seccion="Concurrencia de seguros",
        plegado=True,
    )
    return (
        *([perjuicio] if siniestro.tardio else []),
        *([] if siniestro.poliza.ramo.concurrencia_propia else [otros_seguros]),
        Campo("observaciones", "Observaciones del ajustador", Tipo.TEXTO_LARGO, requerido=False),
    )


@dataclass(frozen=True)
class Tasacion:
    datos: Datos
    comunes: Datos
    liquidacion: Liquidacion
    renglones: Sequence[Renglon]
    memoria: Memoria

    @property
    def importe(self) -> Decimal:
        return total(self.renglones)

    @property
    def renglones_json(self) -> list[dict[str, Any]]:
        return a_json([asdict(renglon) for renglon in self.renglones])


def renglones_dentro_del_limite(liquidacion: Liquidacion, verificacion: Verificacion) -> list[Renglon]:
    vigentes, renglones = verificacion.coberturas, []
    for una in liquidacion.indemnizaciones:
        if (una.inciso, una.cobertura) in vigentes:
            renglones.append(Renglon(**asdict(una)))
        elif una.importe:
            cobertura = verificacion.caso.contrato.tarifa.coberturas[una.cobertura].nombre
            raise ErrorDeNegocio(f"«{cobertura}» del inciso {una.inciso} no estaba en vigor al ocurrir el siniestro.")
    return dentro_del_limite(renglones, verificacion.disponibles)


def tasar(siniestro: Siniestro, verificacion: Verificacion, datos: Datos, comunes: Datos) -> Tasacion:
    verificacion.exigir_cobertura()
    poliza, caso = siniestro.poliza, verificacion.caso
    datos = validar(poliza.ramo.campos_ajuste(caso), datos)
    comunes = validar(campos_comunes(siniestro, verificacion), comunes)
    otras: dict[str, list[Decimal]] = defaultdict(list)
    for otro in comunes.get("otros_seguros", ()):
        otras[otro["cobertura"]].append(otro["suma"])
    if LEYES[poliza.pais].paga_todo_y_repite:
        caso = replace(caso, sumas_concurrentes={cobertura: sum(suyas, CERO) for cobertura, suyas in otras.items()})
    liquidacion = poliza.ramo.liquidar(caso, datos)
    limitados = renglones_dentro_del_limite(liquidacion, verificacion)
    sumas = {llave: una.suma_asegurada for llave, una in verificacion.coberturas.items()}
    perjuicio = comunes.get("perjuicio", CERO)
    renglones = con_perjuicio(con_otros_seguros(limitados, sumas, otras, LEYES[poliza.pais]), perjuicio)
    if total(renglones, "perjuicio") < perjuicio:
        raise DatosInvalidos({"perjuicio": "El perjuicio no puede ser mayor que la indemnización del asegurado."})
    restas = {
        "Exceso sobre la suma disponible": liquidacion.importe - total(limitados),
        DEDUCCIONES["otros_seguros"]: total(renglones, "otros_seguros"),
        DEDUCCIONES["perjuicio"]: perjuicio,
    }
    lineas = [Linea(etiqueta, -importe) for etiqueta, importe in restas.items() if importe]
    if lineas:
        lineas.append(Linea("Indemnización a pagar", total(renglones), total=True))
    if por_repetir := total(renglones, "por_repetir"):
        aseguradoras = ", ".join(otro["aseguradora"] for otro in comunes["otros_seguros"])
        lineas.append(Linea("Se cobrará después a los otros seguros", por_repetir, entradas=aseguradoras))
    return Tasacion(datos, comunes, liquidacion, renglones, (*liquidacion.memoria, *lineas))


def renglones_de(ajuste: Ajuste) -> list[Renglon]:
    return [Renglon.de_json(renglon) for renglon in ajuste.renglones]


def cuadro_de(siniestro: Siniestro, renglones: Sequence[Renglon]) -> Cuadro:
    """One row for each line, with only the deductions that took something."""
    coberturas = siniestro.poliza.tarifa.coberturas
    restas = {parte: _TITULOS.get(parte, nombre) for parte, nombre in DEDUCCIONES.items() if total(renglones, parte)}
    partes = {"perdida": "Pérdida", **restas, "importe": "Indemnización"}

    def concepto(uno: Renglon) -> str:
        frases = (f"Inciso {uno.inciso}", coberturas[uno.cobertura].nombre, uno.concepto, uno.tercero)
        return " · ".join(dict.fromkeys(frase for frase in frases if frase))

    return Cuadro(
        "Indemnización por cobertura",
        [Columna("Concepto"), *(Columna(titulo, Unidad.DINERO) for titulo in partes.values())],
        [[concepto(uno), *(getattr(uno, parte) for parte in partes)] for uno in renglones],
        ["Total", *(total(renglones, parte) for parte in partes)] if len(renglones) > 1 else (),
    )


def informe_de(siniestro: Siniestro, tasacion: Tasacion) -> Informe:
    liquidacion = tasacion.liquidacion
    fin = [f"Con este ajuste termina la cobertura del inciso {numero}." for numero in liquidacion.extingue]
    bajas = siniestro.ajustes.filter(extincion__isnull=False, extincion__reversion=None)
    if not fin and (baja := bajas.values_list("extincion__folio", flat=True).first()):
        fin = [f"Un ajuste anterior dio de baja el bien. Si no hubo pérdida total, pida revertir el endoso {baja}."]
    return Informe(
        liquidacion.tipo,
        [Cifra("Indemnización", tasacion.importe), Cifra("Pérdida", total(tasacion.renglones, "perdida"))],
        liquidacion.bloques,
        tasacion.memoria,
        [*liquidacion.avisos, *fin],
        siniestro.moneda,
    )
