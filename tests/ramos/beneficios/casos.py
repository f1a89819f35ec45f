"""Builders for business-interruption cases that need no database."""

from dataclasses import replace
from datetime import date
from functools import cache

from nucleo.campos import validar
from ramos.beneficios.muestras import muestra
from ramos.beneficios.ramo import Beneficios
from tarifas.contrato.composicion import tarifa_de_muestra
from tarifas.contrato.tarificacion import Contrato
from tests.ramos.incendio.casos import caso as caso_de

RAMO = Beneficios()
INICIO, FIN = date(1986, 1, 1), date(1987, 1, 1)


@cache
def tarifa(forma, **parametros):
    return tarifa_de_muestra(RAMO, muestra(forma), **parametros)


def vinculo(suma=40_000_000, cuota=4, **datos):
    base = {"aseguradora": "Otra Aseguradora Ejemplo", "numero": f"I-{suma}", "inicio": INICIO, "fin": FIN}
    return {**base, "suma": suma, "valor_reposicion": suma, "prima": suma * cuota // 1000, **datos}


def contrato(forma, *incisos, **poliza):
    usando = tarifa(forma) if isinstance(forma, str) else forma
    crudo = {"negocio": "Planta Ejemplo", "domicilio": "Calle Ejemplo 1", "vinculos": [vinculo()], **poliza}
    datos = validar(RAMO.campos_poliza(usando), crudo)
    tipados = [validar(RAMO.campos_inciso(usando, datos), inciso) for inciso in incisos]
    resultado = Contrato(usando, INICIO, FIN, datos, None, tipados)
    return replace(resultado, datos=RAMO.completar(resultado, tipados))


def precio(forma, inciso, **poliza):
    uno = contrato(forma, inciso, **poliza)
    return RAMO.tarificar(uno, uno.incisos[0])


def hoja(**importes):
    return [{"renglon": clave, "estimado": importe} for clave, importe in importes.items()]


def tramo(desde, hasta, esperado, real=0, **datos):
    return {"desde": desde, "hasta": hasta, "esperado": esperado, "real": real, **datos}


def liquidar(uno, dia="1986-03-01", causa=None, pagado=None, **ajuste):
    causa = causa or next(iter(RAMO.causas(uno.tarifa)))
    caso = replace(caso_de(uno, causa, pagado, RAMO), fecha=date.fromisoformat(dia))
    return RAMO.liquidar(caso, validar(RAMO.campos_ajuste(caso), {"siniestro_de_danos": "S-1", **ajuste}))
