"""Fire, as the rest of the system sees it."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from decimal import Decimal

from nucleo.campos import Datos, Esquema
from nucleo.dinero import redondear
from nucleo.errores import ErrorDeNegocio
from nucleo.informe import Bloque
from ramos.incendio import anexos
from ramos.incendio.calculo import catalogo as c
from ramos.incendio.calculo import comparacion, hoja_de_ajuste, prima, primer_riesgo, suscripcion
from ramos.incendio.calculo.conjunto import Conjunto
from ramos.incendio.calculo.liquidacion import cobertura_para
from ramos.incendio.calculo.remanentes import mermas, remanentes
from ramos.incendio.campos import siniestro
from ramos.incendio.campos.inciso import de_inciso, proporciones_de
from ramos.incendio.campos.poliza import de_poliza
from ramos.incendio.campos.producto import PARAMETROS, TABLAS
from ramos.incendio.estudios import estadistica, tabla_de_primer_riesgo
from ramos.incendio.muestras import muestra
from tarifas.contrato.estudio import Metodo
from tarifas.contrato.liquidacion import Caso, IncisoAsegurado, Liquidacion, Termino, TipoDeActa
from tarifas.contrato.ramo import Ramo
from tarifas.contrato.tarifa import Muestra, Tarifa
from tarifas.contrato.tarificacion import Contrato, Tarificacion

_OTROS_DANOS = "Agua, vapor, caída de árboles o antenas, o vehículos propios"


def _fallas(tarifa: Tarifa) -> Iterator[str]:
    for modalidad in ("relativo", "absoluto"):
        tabla = TABLAS[f"primer_riesgo_{modalidad}"]
        if tarifa.parametros[f"subramos_{modalidad}"]:
            escala = primer_riesgo.escala(tarifa.tablas[tabla.clave])
            yield from (
                f"«{tabla.nombre}»: {falla}." for falla in primer_riesgo.fallas(escala, modalidad == "absoluto")
            )
    for grupo in sorted({fila["grupo_ordinario"] for fila in tarifa.tablas["giros"]} - {None}):
        if len(tarifa.filas("tarifa_ordinarios", grupo=grupo)) < len(c.CLASES_MUNICIPALES):
            yield f"Al grupo {grupo} de ordinarios le falta la cuota de alguna clase municipal."
    for clave in (c.BASICA, c.TODO_RIESGO):
        if not tarifa.filas("coberturas", clave=clave):
            yield f"A «{TABLAS['coberturas'].nombre}» le falta el renglón de la cobertura básica o el de todo riesgo."
    if faltan := {c.BASICA, c.TODO_RIESGO, c.ADQUISICIONES} - tarifa.coberturas.keys():
        yield f"Faltan las coberturas con clave {', '.join(sorted(faltan))}."
    for fila in tarifa.tablas["coberturas"]:
        if (fila["deducible_pct"] or fila["clave"] == c.TERREMOTO) and not fila["base_deducible"]:
            yield f"Indique la base del deducible de «{fila['nombre']}»."


class Incendio(Ramo):
    clave = "incendio"
    nombre = "Incendio"
    interdependiente = True
    parametros = PARAMETROS
    tablas = tuple(TABLAS.values())

    def muestras(self) -> Sequence[Muestra]:
        return (muestra(),)

    def estudios(self) -> Sequence[Metodo]:
        return (tabla_de_primer_riesgo.METODO, estadistica.POR_SUBRAMO, estadistica.POR_RAMO)

    def revisar_tarifa(self, tarifa: Tarifa) -> Sequence[str]:
        return list(_fallas(tarifa))

    def campos_poliza(self, tarifa: Tarifa) -> Esquema:
        return de_poliza(tarifa)

    def campos_inciso(self, tarifa: Tarifa, poliza: Datos) -> Esquema:
        if "campos_inciso" not in tarifa.derivados:
            tarifa.derivados["campos_inciso"] = de_inciso(tarifa)
        return tuple(tarifa.derivados["campos_inciso"])

    def completar(self, contrato: Contrato, incisos: Sequence[Datos]) -> Datos:
        suscripcion.revisar_hoja_de_pme(Conjunto(contrato, incisos))
        return contrato.datos

    def tarificar(self, contrato: Contrato, inciso: Datos) -> Tarificacion:
        return prima.tarificar(contrato, inciso)

    def alternativas(self, contrato: Contrato, inciso: Datos) -> Mapping[str, Datos]:
        """The three modalidades at the inciso's own share, or else at the table's middle one."""
        proporciones = list(proporciones_de(contrato.tarifa))
        if not proporciones or inciso["apartado"] == "edificio" or inciso["modalidad"] == "absoluto":
            return {}
        parte = Decimal(inciso["primer_riesgo_pct"] or proporciones[(len(proporciones) - 1) // 3])
        return {
            nombre if clave == "proporcional" else f"{nombre} al {parte} %": comparacion.en_modalidad(
                inciso, clave, parte
            )
            for clave, nombre in c.MODALIDADES.items()
        }

    def anexos(self, contrato: Contrato, incisos: Sequence[Datos]) -> Sequence[Bloque]:
        return anexos.anexos(contrato, incisos)

    def admite_corto_plazo(self, contrato: Contrato, incisos: Sequence[Datos]) -> bool:
        return not any("prorrata" in inciso["formas"] for inciso in incisos)

    def causas(self, tarifa: Tarifa) -> Mapping[str, str]:
        nombres = {
            fila["clave"]: fila["nombre"] for fila in tarifa.tablas["coberturas"] if fila["clave"] != c.ESCOMBROS
        }
        return {clave: _OTROS_DANOS if clave == c.EXTENSION else nombre for clave, nombre in nombres.items()}

    def coberturas_de(self, contrato: Contrato, inciso: IncisoAsegurado, causa: str) -> Sequence[str]:
        principal = cobertura_para(contrato, inciso, causa)
        accesorias = (clave for clave in (c.ESCOMBROS, c.ADQUISICIONES) if clave in inciso.coberturas)
        return [principal, *accesorias] if principal else []

    def motivos_de_rechazo(self, tarifa: Tarifa, momento: str) -> Mapping[str, str]:
        return siniestro.RECHAZOS_DE_SOLICITUD if momento == "solicitud" else siniestro.RECHAZOS_DE_SINIESTRO

    def actas(self, tarifa: Tarifa) -> Sequence[TipoDeActa]:
        return siniestro.ACTAS

    def revisar_acta(self, contrato: Contrato, incisos: Sequence[Datos], tipo: str, datos: Datos) -> Sequence[Bloque]:
        if tipo == "inspeccion_de_riesgo":
            return anexos.cuadros_de_pme(datos)
        siniestro.revisar_danos(datos)
        return ()

    def terminos(self, tarifa: Tarifa, causa: str) -> Sequence[Termino]:
        visita, documentos = tarifa.parametros["dias_para_visita"], tarifa.parametros["dias_para_documentos"]
        return (
            Termino("Visitar el lugar del siniestro", "aviso", "visita", visita, "dias_habiles", "ajustador"),
            Termino("Entregar la relación de daños", "ocurrencia", "documentacion", documentos, "dias", "asegurado"),
        )

    def campos_ajuste(self, caso: Caso) -> Esquema:
        return siniestro.campos_ajuste(caso)

    def proponer_ajuste(self, caso: Caso) -> Datos:
        return siniestro.proponer_ajuste(caso)

    def liquidar(self, caso: Caso, ajuste: Datos) -> Liquidacion:
        return hoja_de_ajuste.liquidar(caso, ajuste)

    def remanentes(self, caso: Caso, pagos: Mapping[tuple[int, str], Decimal]) -> Mapping[tuple[int, str], Decimal]:
        return remanentes(caso, pagos)

    def suma_tarificada(self, de_la_cobertura: Decimal, del_inciso: Decimal) -> Decimal:
        return min(de_la_cobertura, del_inciso) or de_la_cobertura

    def comparten_suma(self, cobertura: str, otra: str) -> bool:
        return (cobertura == c.ADQUISICIONES) == (otra == c.ADQUISICIONES)

    def reinstalacion_automatica(
        self, caso: Caso, pagos: Mapping[tuple[int, str], Decimal]
    ) -> Collection[tuple[int, str]]:
        return [llave for merma in mermas(caso, pagos) if merma.automatica for llave in merma.llaves]

    def estimar(self, caso: Caso, perdida: Decimal) -> Liquidacion | None:
        try:
            return self.liquidar(caso, siniestro.ajuste_estimado(caso, redondear(perdida)))
        except ErrorDeNegocio:  # a missing wage index must not stop the notice of loss
            return None


INCENDIO = Incendio()
