"""Business interruption, as the rest of the system sees it."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from itertools import pairwise

from nucleo.campos import Datos, Esquema
from nucleo.errores import ErrorDeNegocio
from nucleo.fechas import Calendario
from nucleo.formato import fecha
from nucleo.informe import Bloque
from ramos.beneficios import anexos
from ramos.beneficios.calculo import liquidacion, prima, vinculos
from ramos.beneficios.campos import riesgo, siniestro
from ramos.beneficios.campos.producto import PARAMETROS, TABLAS
from ramos.beneficios.estudios import estadistica, modelo_aleman, siniestros_mayores, suficiencia
from ramos.beneficios.muestras import muestras
from ramos.incendio.campos.siniestro import RECHAZOS_DE_SINIESTRO
from tarifas.contrato.estudio import Metodo
from tarifas.contrato.liquidacion import Caso, IncisoAsegurado, Liquidacion, Termino, TipoDeActa
from tarifas.contrato.ramo import Ramo
from tarifas.contrato.tarifa import Muestra, Tarifa
from tarifas.contrato.tarificacion import Contrato, Tarificacion


def _fallas(tarifa: Tarifa) -> Iterator[str]:
    p = tarifa.parametros
    bandas = sorted((fila["meses_mas_de"], fila["meses_hasta"]) for fila in tarifa.tablas["factores_periodo"])
    if p["tarificacion"] == "meses" and not (bandas and p["meses_max"]):
        yield "Una cuota por meses pide sus factores y el período máximo."
    if any(anterior[1] > siguiente[0] for anterior, siguiente in pairwise(bandas)):
        yield "Hay bandas de meses que se enciman."
    if p["tarificacion"] in ("contribucion", "contingente") and not tarifa.tablas["contribuciones"]:
        yield "Una cuota por contribución pide sus factores."
    if p["tarificacion"] == "contingente" and not p["terceros"]:
        yield "La cuota contingente pide que la póliza liste a los terceros."
    if p["perdida"] == "incisos" and p["hoja"] not in ("ninguna", "beneficio_bruto"):
        yield "La pérdida por utilidad, gastos y jornales solo admite la hoja de esos tres conceptos."
    if faltan := {prima.INTERRUPCION, prima.CATASTROFICA} - tarifa.coberturas.keys():
        yield f"Faltan las coberturas con clave {', '.join(sorted(faltan))}."


class Beneficios(Ramo):
    """On its own it knows the linked policies as the policy states them; the installed subclass reads the records."""

    clave = "beneficios"
    nombre = "Pérdida de beneficios"
    interdependiente = True
    concurrencia_propia = True
    ayuda_de_ocurrencia = "El día del daño material, aunque la interrupción haya empezado después."
    parametros = PARAMETROS
    tablas = tuple(TABLAS.values())

    def vinculos_en(self, contrato: Contrato, dia: date) -> Sequence[Datos]:
        return vinculos.en_vigor_al_siniestro(contrato.datos["vinculos"], dia)

    def calendario(self, pais: str) -> Calendario:
        return Calendario(pais)

    def muestras(self) -> Sequence[Muestra]:
        return muestras()

    def estudios(self) -> Sequence[Metodo]:
        return (suficiencia.METODO, estadistica.METODO, siniestros_mayores.METODO, modelo_aleman.METODO)

    def revisar_tarifa(self, tarifa: Tarifa) -> Sequence[str]:
        return list(_fallas(tarifa))

    def campos_poliza(self, tarifa: Tarifa) -> Esquema:
        return riesgo.de_poliza(tarifa)

    def campos_inciso(self, tarifa: Tarifa, poliza: Datos) -> Esquema:
        return riesgo.de_inciso(tarifa)

    def completar(self, contrato: Contrato, incisos: Sequence[Datos]) -> Datos:
        prima.revisar_poliza(contrato, incisos)
        return contrato.datos

    def tarificar(self, contrato: Contrato, inciso: Datos) -> Tarificacion:
        return prima.tarificar(contrato, inciso)

    def anexos(self, contrato: Contrato, incisos: Sequence[Datos]) -> Sequence[Bloque]:
        return anexos.anexos(contrato, incisos)

    def causas(self, tarifa: Tarifa) -> Mapping[str, str]:
        return riesgo.peligros(tarifa)

    def coberturas_de(self, contrato: Contrato, inciso: IncisoAsegurado, causa: str) -> Sequence[str]:
        cubierta = causa in vinculos.peligros_posibles(contrato.tarifa, contrato.datos)
        return [liquidacion.cobertura_para(inciso, causa)] if cubierta else []

    def motivos_de_rechazo(self, tarifa: Tarifa, momento: str) -> Mapping[str, str]:
        if momento == "solicitud":
            return {
                "libros": "La contabilidad no permite comprobar las cifras",
                "seguro_de_danos": "El seguro de daños es insuficiente",
            }
        return (
            siniestro.RECHAZOS
            | {fila["clave"]: fila["texto"] for fila in tarifa.tablas["exclusiones"]}
            | RECHAZOS_DE_SINIESTRO
        )

    def actas(self, tarifa: Tarifa) -> Sequence[TipoDeActa]:
        return siniestro.actas(tarifa)

    def terminos(self, tarifa: Tarifa, causa: str) -> Sequence[Termino]:
        p = tarifa.parametros
        documentos = (
            "Entregar la declaración de pérdida" if p["terceros"] else "Entregar el estado de pérdidas y los libros"
        )
        return (
            Termino("Avisar del siniestro", "ocurrencia", "aviso", p["aviso_siniestro"], "horas", "asegurado"),
            Termino(documentos, "ocurrencia", "documentacion", p["documentos_siniestro"], "dias", "asegurado"),
        )

    def campos_ajuste(self, caso: Caso) -> Esquema:
        return siniestro.campos_ajuste(caso)

    def proponer_ajuste(self, caso: Caso) -> Datos:
        return siniestro.proponer_ajuste(caso)

    def liquidar(self, caso: Caso, ajuste: Datos) -> Liquidacion:
        contrato, vigentes = caso.contrato, self.vinculos_en(caso.contrato, caso.fecha)
        if contrato.tarifa.parametros["sigue_riesgos"] and caso.causa not in vinculos.peligros(vigentes):
            raise ErrorDeNegocio(
                f"El {fecha(caso.fecha)} el seguro de daños no cubría esta causa, y esta forma solo cubre lo que él "
                "cubra. Si se renovó o se amplió, endose sus datos; si no, rechace el siniestro."
            )
        fallas = vinculos.fallas(contrato.tarifa, contrato.datos, vigentes)
        avisos = [f"Posible causa de rescisión al día del siniestro: {falla}" for falla in fallas]
        avisos += siniestro.reparos_del_acta(caso)
        return liquidacion.liquidar(caso, ajuste, self.calendario(contrato.tarifa.pais), avisos)

    def remanentes(self, caso: Caso, pagos: Mapping[tuple[int, str], Decimal]) -> Mapping[tuple[int, str], Decimal]:
        return liquidacion.remanentes(caso, pagos)

    def comparten_suma(self, cobertura: str, otra: str) -> bool:
        return True

    def estimar(self, caso: Caso, perdida: Decimal) -> Liquidacion | None:
        return liquidacion.estimar(caso, perdida)
