"""A ramo with one table and one method: just what products and studies need."""

from decimal import Decimal

from nucleo.campos import Campo, Tipo
from nucleo.errores import DatosInvalidos
from nucleo.formato import Unidad
from nucleo.informe import Cifra, Columna, Cuadro, Grafica, Informe, Serie
from tarifas.contrato.estudio import Metodo, Propuesta, Resultado
from tarifas.contrato.ramo import Ramo
from tarifas.contrato.tarifa import Clausula, Cobertura, DefinicionDeTabla, Muestra, Procedencia
from tarifas.contrato.tarificacion import PrimaDeCobertura, Tarificacion

ZONA = Campo("zona", "Zona")
CUOTAS = DefinicionDeTabla("cuotas", "Cuotas por zona", (ZONA, Campo("cuota_pct", "Cuota", Tipo.PORCENTAJE)), ("zona",))


def _costo_puro(filas, opciones):
    if opciones["margen_pct"] == 99:
        raise DatosInvalidos({"margen_pct": "Ese margen no es creíble."})
    excluidas = {fila["zona"] for fila in opciones["excluir"]}
    factor = 1 if opciones["sin_margen"] else 1 + opciones["margen_pct"] / 100
    cuotas = {f["zona"]: f["siniestros"] / f["suma"] * 100 * factor for f in filas if f["zona"] not in excluidas}
    informe = Informe(
        "Costo puro",
        [Cifra("Cuota mayor", max(cuotas.values()), Unidad.PORCENTAJE)],
        [
            Cuadro("Cuotas", [Columna("Zona"), Columna("Cuota", Unidad.PORCENTAJE)], list(cuotas.items())),
            Grafica("Cuota por zona", [Serie("Cuota", list(cuotas.items()), "barras")]),
        ],
    )
    tabla = [{"zona": zona, "cuota_pct": round(cuota, 4)} for zona, cuota in cuotas.items()]
    return Resultado(informe, {"cuotas": cuotas}, lambda tarifa: Propuesta(tablas={"cuotas": tabla}))


COSTO_PURO = Metodo(
    "costo-puro",
    "Costo puro por zona",
    "Siniestros entre suma asegurada.",
    (ZONA, Campo("suma", "Suma", Tipo.DINERO), Campo("siniestros", "Siniestros", Tipo.DINERO)),
    _costo_puro,
    opciones=(
        Campo("margen_pct", "Margen", Tipo.PORCENTAJE, defecto=Decimal(0)),
        Campo("sin_margen", "Sin margen", Tipo.BOOLEANO),
        Campo("excluir", "Zonas excluidas", Tipo.FILAS, requerido=False, columnas=(ZONA,)),
    ),
    llave=("zona",),
    ejemplo=lambda: [{"zona": "Norte", "suma": 1000, "siniestros": 40}],
    fuente_del_ejemplo="Cifras inventadas.",
)


class Cristales(Ramo):
    clave = "cristales"
    nombre = "Cristales"
    parametros = (Campo("prima_minima", "Prima mínima", Tipo.DINERO, defecto=Decimal(100)),)
    tablas = (CUOTAS,)

    def muestras(self):
        return [
            Muestra(
                f"cristales-{pais.lower()}",
                f"Cristales {pais}",
                pais,
                moneda,
                Procedencia.INVENTADA,
                "Cifras inventadas.",
                [Cobertura("rotura", "Rotura", "diversos", Decimal(16)), Cobertura("campo", "Campo", "agricola", None)],
                {},
                {"cuotas": [{"zona": "Norte", "cuota_pct": 2}, {"zona": "Sur", "cuota_pct": 3}]},
                [Clausula("Objeto", "Texto de muestra.")],
            )
            for pais, moneda in (("MX", "MXN"), ("CO", "COP"))
        ]

    def estudios(self):
        return [COSTO_PURO]

    def revisar_tarifa(self, tarifa):
        return [f"La cuota de {fila['zona']} es cero." for fila in tarifa.tablas["cuotas"] if not fila["cuota_pct"]]

    def campos_inciso(self, tarifa, poliza):
        return (ZONA, Campo("suma", "Suma", Tipo.DINERO))

    def tarificar(self, contrato, inciso):
        prima = inciso["suma"] * contrato.tarifa.fila("cuotas", zona=inciso["zona"])["cuota_pct"] / 100
        return Tarificacion([PrimaDeCobertura("rotura", inciso["suma"], prima)], (), "Cristal", inciso["suma"])

    causas = coberturas_de = campos_ajuste = liquidar = None  # it has no claims
