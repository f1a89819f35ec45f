"""Motor insurance as the rest of the system sees it."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from nucleo.campos import Datos, Esquema
from nucleo.formato import Unidad
from nucleo.informe import Bloque, Columna, Cuadro
from ramos.autos import muestras
from ramos.autos.calculo import amparo, coherencia, dano, declaracion, liquidacion, poliza, prima
from ramos.autos.calculo import claves as c
from ramos.autos.calculo.revision import normalizar
from ramos.autos.campos import producto, riesgo, siniestro
from ramos.autos.estudios import clases, cuotas, experiencia, flotilla, limite_rc, revision, tendencia
from tarifas.contrato.estudio import Metodo
from tarifas.contrato.liquidacion import Caso, IncisoAsegurado, Liquidacion, Termino, TipoDeActa
from tarifas.contrato.ramo import Ramo
from tarifas.contrato.tarifa import Muestra, Tarifa
from tarifas.contrato.tarificacion import Contrato, Tarificacion


class Autos(Ramo):
    clave = "autos"
    nombre = "Automóviles"
    inciso = "vehículo"
    incisos = "vehículos"
    un_inciso_por_siniestro = True
    campo_de_modalidad = "modalidad"
    parametros = producto.PARAMETROS
    tablas = producto.TABLAS

    def muestras(self) -> Sequence[Muestra]:
        return muestras.muestras()

    def estudios(self) -> Sequence[Metodo]:
        return [uno.METODO for uno in (experiencia, cuotas, tendencia, limite_rc, revision, clases, flotilla)]

    def revisar_tarifa(self, tarifa: Tarifa) -> Sequence[str]:
        return coherencia.revisar(tarifa)

    def campos_poliza(self, tarifa: Tarifa) -> Esquema:
        return riesgo.de_poliza(tarifa)

    def campos_inciso(self, tarifa: Tarifa, poliza: Datos) -> Esquema:
        modalidad, base = str(poliza.get("modalidad")), str(poliza.get("base"))
        return riesgo.de_inciso(
            tarifa, modalidad if modalidad in c.MODALIDADES else c.INDIVIDUAL, base if base in c.BASES else None
        )

    def completar(self, contrato: Contrato, incisos: Sequence[Datos]) -> Datos:
        return poliza.completar(contrato, incisos)

    def tarificar(self, contrato: Contrato, inciso: Datos) -> Tarificacion:
        if contrato.datos["modalidad"] == c.DECLARACION:
            return declaracion.tarificar(contrato, inciso)
        return prima.tarificar(contrato, inciso)

    def alternativas(self, contrato: Contrato, inciso: Datos) -> Mapping[str, Datos]:
        return {
            fila["nombre"]: {"paquete": fila["paquete"]} for fila in contrato.tarifa.filas("paquetes", comparar=True)
        }

    def anexos(self, contrato: Contrato, incisos: Sequence[Datos]) -> Sequence[Bloque]:
        articulos = [
            (
                inciso["placas"] or inciso["serie"],
                c.EQUIPOS[uno["cobertura"]],
                uno["articulo"],
                uno["factura"],
                uno["valor"],
            )
            for inciso in incisos
            for uno in inciso.get("equipo", ())
        ]
        columnas = [*map(Columna, ("Vehículo", "Cobertura", "Artículo", "Factura")), Columna("Valor", Unidad.DINERO)]
        return [Cuadro("Equipo especial y adaptaciones", columnas, articulos)] if articulos else []

    def renovar(self, contrato: Contrato, inciso: Datos, siniestros: int) -> Datos:
        return poliza.renovar(contrato, inciso, siniestros)

    def renovar_poliza(self, contrato: Contrato) -> Datos:
        return poliza.renovar_poliza(contrato)

    def causas(self, tarifa: Tarifa) -> Mapping[str, str]:
        return c.CAUSAS

    def coberturas_de(self, contrato: Contrato, inciso: IncisoAsegurado, causa: str) -> Sequence[str]:
        return amparo.coberturas_de(inciso, causa)

    def motivos_de_rechazo(self, tarifa: Tarifa, momento: str) -> Mapping[str, str]:
        if momento == "siniestro":
            filas = tarifa.tablas.get("exclusiones", ())
            return {
                f"exclusion_{f['exclusion']}": f"Exclusión ({f['alcance'].lower()}): {f['descripcion']}" for f in filas
            }
        return {
            "estado_del_vehiculo": "El estado del vehículo no es aceptable",
            "procedencia_del_vehiculo": "No se acredita la propiedad o la legal estancia del vehículo",
            "flotilla_aparente": "Las unidades no forman una flotilla bajo una misma administración",
        }

    def actas(self, tarifa: Tarifa) -> Sequence[TipoDeActa]:
        return siniestro.actas(tarifa)

    def revisar_acta(self, contrato: Contrato, incisos: Sequence[Datos], tipo: str, datos: Datos) -> Sequence[Bloque]:
        bloques = [dano.cuadro_de_valuacion(datos["valuacion"])] if datos.get("valuacion") else []
        vista, series = (
            normalizar(datos.get("serie", "")),
            [normalizar(uno["serie"]) for uno in incisos if uno.get("serie")],
        )
        if vista and series and vista not in series:
            columnas = [Columna("A la vista"), Columna("En la póliza")]
            bloques.append(Cuadro("El número de serie no coincide", columnas, [(vista, ", ".join(series[:5]))]))
        return bloques

    def terminos(self, tarifa: Tarifa, causa: str) -> Sequence[Termino]:
        if causa not in (*c.CHOQUES, *c.SIN_CHOQUE, c.ROBO_RECUPERADO):
            return ()
        horas = tarifa.parametros["plazo_valuacion_horas"]
        return [
            Termino(
                "Valuar el vehículo",
                "aviso",
                c.VALUACION,
                horas,
                "horas",
                "ajustador",
                espera=(c.RETENCION, c.LIBERACION),
            )
        ]

    def campos_ajuste(self, caso: Caso) -> Esquema:
        return siniestro.de_ajuste(caso)

    def proponer_ajuste(self, caso: Caso) -> Datos:
        return siniestro.proponer(caso)

    def liquidar(self, caso: Caso, ajuste: Datos) -> Liquidacion:
        return liquidacion.liquidar(caso, ajuste)

    def estimar(self, caso: Caso, perdida: Decimal) -> Liquidacion | None:
        return liquidacion.estimar(caso, perdida)


AUTOS = Autos()
