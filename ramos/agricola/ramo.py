"""The crop ramo as the rest of the system sees it."""

from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from typing import Any

from nucleo.campos import Datos, Esquema
from nucleo.errores import DatosInvalidos
from nucleo.fechas import sumar_anios
from nucleo.informe import Bloque
from ramos.agricola.calculo import liquidacion, prima, programa
from ramos.agricola.calculo.actas import revisar
from ramos.agricola.campos import actas, ajuste, riesgo
from ramos.agricola.campos.producto import COBERTURA, PARAMETROS, PLAZOS, RIESGOS, TABLAS
from ramos.agricola.estudios import clima, comercial, experiencia, granizo, rendimientos
from ramos.agricola.muestras import muestras
from tarifas.contrato.estudio import Metodo
from tarifas.contrato.liquidacion import Caso, IncisoAsegurado, Liquidacion, Termino, TipoDeActa
from tarifas.contrato.ramo import Ramo
from tarifas.contrato.tarifa import Muestra, Tarifa
from tarifas.contrato.tarificacion import Contrato, Tarificacion

# The product's clocks that run between two moments of a claim: start, stop, and who must act.
RELOJES: dict[str, tuple[str, str, Any]] = {
    "aviso": ("ocurrencia", "aviso", "asegurado"),
    "acuse": ("aviso", "acuse", "jefe_siniestros"),
    "visita": ("aviso", "visita", "ajustador"),
    "retiro_del_agua": ("retiro_del_agua", "medicion", "ajustador"),
    "comprobacion": ("requerimiento", "documentacion", "asegurado"),
    "dictamen": ("acta", "dictamen", "jefe_siniestros"),
    "apelacion": ("dictamen", "apelacion", "asegurado"),
}
AVISO_DE_GRANIZO = Termino("Aviso de granizo", "ocurrencia", "aviso", 24, "horas", "asegurado", legal=True)
RECHAZOS = {
    "dano_evitable": "El asegurado pudo evitar el daño",
    "agravacion_tolerada": "El asegurado agravó el riesgo o dejó que otros lo agravaran",
    "cosecha_sin_aviso": "Se cosechó sin dar el aviso de recolección",
    "cultivo_destruido": "El cultivo se destruyó antes de la visita o sin consentimiento",
    "ya_cosechado": "El cultivo ya se había cosechado",
}


def _siembra_siguiente(siembra: date, desde: date) -> date:
    """The same day of the year, on or after another day."""
    candidata = sumar_anios(siembra, desde.year - siembra.year)
    return candidata if candidata >= desde else sumar_anios(candidata, 1)


class Agricola(Ramo):
    clave = "agricola"
    nombre = "Agrícola"
    inciso = "predio"
    incisos = "predios"
    parametros = PARAMETROS
    tablas = TABLAS
    ayuda_de_ocurrencia = (
        "En helada, granizo, vientos o incendio, el día del fenómeno. En sequía, plagas y otros daños lentos, el día "
        "en que se vieron los primeros síntomas. La hora puede ser aproximada."
    )

    def muestras(self) -> Sequence[Muestra]:
        return muestras()

    def estudios(self) -> Sequence[Metodo]:
        return (
            experiencia.PRIMA_AGRICOLA, rendimientos.RENDIMIENTOS, comercial.ESTRATOS, experiencia.SUFICIENCIA,
            clima.ESTACION, clima.PROBABILIDADES, granizo.GRANIZO, comercial.AGREGACION, comercial.PRIMA_COMERCIAL,
        )  # fmt: skip

    def revisar_tarifa(self, tarifa: Tarifa) -> Sequence[str]:
        falta = [] if COBERTURA in tarifa.coberturas else [f"Falta la cobertura con clave «{COBERTURA}»."]
        return [*falta, *programa.fallas(tarifa)]

    def campos_poliza(self, tarifa: Tarifa) -> Esquema:
        return riesgo.campos_poliza(tarifa)

    def campos_inciso(self, tarifa: Tarifa, poliza: Datos) -> Esquema:
        return riesgo.campos_inciso(tarifa)

    def fin_de_vigencia(self, tarifa: Tarifa, inicio: date, poliza: Datos) -> date | None:
        """The day after the harvest deadline; a perennial crop is insured for a year."""
        siembra = poliza.get("fecha_de_siembra")
        if not siembra or any(poliza.get(clave) is None for clave in programa.LLAVE):
            return None
        try:
            fila = programa.condiciones(tarifa, poliza)
        except DatosInvalidos:
            return None
        temporada = programa.temporada_de(fila, siembra)
        if temporada.cosecha_hasta < inicio:
            temporada = programa.temporada_de(fila, _siembra_siguiente(siembra, inicio))
        fin = temporada.cosecha_hasta + timedelta(days=1)
        return min(fin, sumar_anios(inicio, 1)) if fila["ciclo"] == "perenne" else fin

    def completar(self, contrato: Contrato, incisos: Sequence[Datos]) -> Datos:
        return riesgo.completar(contrato, incisos)

    def tarificar(self, contrato: Contrato, inciso: Datos) -> Tarificacion:
        return prima.tarificar(contrato, inciso)

    def anexos(self, contrato: Contrato, incisos: Sequence[Datos]) -> Sequence[Bloque]:
        return prima.condiciones_del_cultivo(contrato, incisos), prima.inversiones_por_mes(contrato, incisos)

    def anexos_del_certificado(self, contrato: Contrato, inciso: Datos) -> Sequence[Bloque]:
        return (prima.condiciones_del_cultivo(contrato, [inciso]),)

    def renovar(self, contrato: Contrato, inciso: Datos, siniestros: int) -> Datos:
        del_ciclo = ("siembra", "salvamento", "extraprima_pct")
        return {clave: None if clave in del_ciclo else valor for clave, valor in inciso.items()}

    def renovar_poliza(self, contrato: Contrato) -> Datos:
        siembra = _siembra_siguiente(contrato.datos["fecha_de_siembra"], contrato.inicio)
        return {**contrato.datos, "fecha_de_siembra": siembra, "fecha_de_cosecha": None}

    def causas(self, tarifa: Tarifa) -> Mapping[str, str]:
        """Every peril, insured or not, so that a refused claim still records its cause."""
        propios = [fila["riesgo"] for fila in tarifa.tablas["riesgos"]]
        return {clave: RIESGOS[clave] for clave in (*propios, *RIESGOS)}

    def coberturas_de(self, contrato: Contrato, inciso: IncisoAsegurado, causa: str) -> Sequence[str]:
        return (COBERTURA,) if causa in programa.riesgos_cubiertos(contrato.tarifa, contrato.datos) else ()

    def motivos_de_rechazo(self, tarifa: Tarifa, momento: str) -> Mapping[str, str]:
        return actas.IMPEDIMENTOS if momento == "solicitud" else RECHAZOS

    def actas(self, tarifa: Tarifa) -> Sequence[TipoDeActa]:
        return actas.tipos(tarifa)

    def revisar_acta(self, contrato: Contrato, incisos: Sequence[Datos], tipo: str, datos: Datos) -> Sequence[Bloque]:
        return revisar(contrato, incisos, tipo, datos)

    def terminos(self, tarifa: Tarifa, causa: str) -> Sequence[Termino]:
        plazos = {fila["plazo"]: fila for fila in tarifa.tablas.get("plazos", ())}
        if causa == "vientos" and "visita_por_vientos" in plazos:
            plazos["visita"] = plazos["visita_por_vientos"]
        de_ley = [AVISO_DE_GRANIZO] if causa == "granizo" and tarifa.pais == "MX" else []
        return de_ley + [
            Termino(PLAZOS[clave], desde, hasta, plazos[clave]["cantidad"], plazos[clave]["unidad"], responsable)
            for clave, (desde, hasta, responsable) in RELOJES.items()
            if clave in plazos
        ]

    def campos_ajuste(self, caso: Caso) -> Esquema:
        return ajuste.campos(caso)

    def proponer_ajuste(self, caso: Caso) -> Datos:
        return ajuste.proponer(caso)

    def liquidar(self, caso: Caso, ajuste: Datos) -> Liquidacion:
        return liquidacion.liquidar(caso, ajuste)


AGRICOLA = Agricola()
