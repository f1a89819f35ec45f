"""The policy as it stood at the loss, in the form that a ramo settles."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from nucleo.dinero import CERO
from nucleo.errores import ErrorDeNegocio
from polizas.models import Inciso, Tramo
from polizas.selectors.cobranza import en_impago
from polizas.selectors.vigor import Amparo, contrato_en, cubre, datos_de, incisos_en, poliza_en, primas_de
from siniestros import puntos
from siniestros.calculo.renglones import Llave
from siniestros.models import Siniestro
from siniestros.selectors.saldos import Limites
from tarifas.contrato.liquidacion import Caso, CoberturaVigente, IncisoAsegurado
from tarifas.contrato.ramo import Ramo


@dataclass(frozen=True)
class Verificacion:
    """The cover check. ``responden`` lists the covers that answer for the cause, and ``reparos`` why others do not."""

    ramo: Ramo
    caso: Caso
    incisos: dict[int, Inciso]
    tramos: dict[int, Tramo]
    responden: Sequence[Llave]
    reparos: Sequence[str]

    @property
    def coberturas(self) -> dict[Llave, CoberturaVigente]:
        """All that were in force, whatever the cause."""
        return {(uno.numero, clave): una for uno in self.caso.incisos for clave, una in uno.coberturas.items()}

    @property
    def disponibles(self) -> dict[Llave, Decimal]:
        """A cover with no sum insured has no limit of its own, and is left out."""
        return {llave: una.disponible for llave, una in self.coberturas.items() if una.suma_asegurada}

    def exigir_cobertura(self) -> None:
        if not self.responden:
            raise ErrorDeNegocio(f"El siniestro no está cubierto. {' '.join(self.reparos)}")


def verificar(siniestro: Siniestro) -> Verificacion:
    """Worked out afresh each time: a backdated endoso or a late payment may have changed the answer."""
    poliza, instante = siniestro.poliza, siniestro.ocurrencia
    contrato = contrato_en(poliza, instante)
    incisos = {inciso.numero: inciso for inciso in poliza.incisos.filter(siniestros=siniestro).order_by("numero")}
    en_vigor = {
        uno.inciso.numero: uno for uno in incisos_en(poliza, instante, None if contrato.incisos else list(incisos))
    }
    resto = [tramo for numero, tramo in en_vigor.items() if numero not in incisos]
    al_corriente = not en_impago(poliza, instante)
    primas = primas_de(poliza, None if resto else list(incisos))
    limites = Limites([*(uno.pk for uno in incisos.values()), *(uno.inciso_id for uno in resto)], sin=siniestro)

    def asegurado(inciso: Inciso, tramo: Tramo, vigentes: Sequence[str] | None = None) -> IncisoAsegurado:
        tramo.poliza = poliza
        coberturas = {
            amparo.cobertura: CoberturaVigente(
                amparo.suma_asegurada,
                limites.disponible(inciso.pk, amparo.cobertura, amparo.suma_asegurada, instante),
                primas.get((inciso.numero, amparo.cobertura), CERO),
            )
            for amparo in tramo.amparos
            if vigentes is None or amparo.cobertura in vigentes
        }
        return IncisoAsegurado(inciso.numero, tramo.descripcion, datos_de(tramo, contrato), coberturas)

    asegurados, tramos, responden, reparos = [], {}, [], []
    for numero, inciso in incisos.items():
        if al_corriente and (tramo := en_vigor.get(numero)) and not tramo.solo_obligatorias:
            amparo = Amparo(tramo, tuple(una.cobertura for una in tramo.amparos))
        else:
            amparo = cubre(inciso, instante)
        prefijo = f"Inciso {numero}: " if len(incisos) > 1 else ""
        if amparo.motivo:
            reparos.append(prefijo + amparo.motivo)
        if not amparo or amparo.tramo is None:
            continue
        tramos[numero] = amparo.tramo
        asegurados.append(uno := asegurado(inciso, amparo.tramo, list(amparo.coberturas)))
        claves = [
            clave for clave in poliza.ramo.coberturas_de(contrato, uno, siniestro.causa) if clave in uno.coberturas
        ]
        responden += [(numero, clave) for clave in claves]
        if not claves and not amparo.motivo:
            reparos.append(f"{prefijo}Ninguna cobertura contratada ampara la causa «{siniestro.nombre_de_causa}».")
    actas = [acta for fuente in puntos.actas.registrados for acta in fuente(siniestro)]
    otros = [asegurado(tramo.inciso, tramo) for tramo in resto]
    return Verificacion(
        poliza.ramo,
        Caso(contrato, siniestro.dia, siniestro.causa, asegurados, actas, otros),
        incisos,
        tramos,
        responden,
        reparos,
    )


def caso_de(siniestro: Siniestro) -> Caso:
    return verificar(siniestro).caso


def acreedores_de(siniestro: Siniestro, verificacion: Verificacion) -> dict[int, tuple[str, str]]:
    """The name and account of each inciso's beneficiario preferente at the loss, by inciso number."""
    general = poliza_en(siniestro.poliza, siniestro.ocurrencia).beneficiario
    personas = {numero: tramo.beneficiario or general for numero, tramo in verificacion.tramos.items()}
    return {
        numero: (persona.nombre, persona.cuenta_bancaria)
        for numero, persona in personas.items()
        if persona and persona.pk != siniestro.asegurado_id
    }
