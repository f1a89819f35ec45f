"""A thing insured at a typed rate, with optional theft and compulsory liability."""

from dataclasses import replace
from decimal import Decimal

from nucleo import formato
from nucleo.campos import Campo, Tipo
from nucleo.dinero import CIEN, redondear
from nucleo.errores import DatosInvalidos
from nucleo.memoria import Linea
from tarifas.contrato.liquidacion import Indemnizacion, Liquidacion
from tarifas.contrato.ramo import Ramo
from tarifas.contrato.tarifa import Clausula, Cobertura, Muestra, Procedencia
from tarifas.contrato.tarificacion import PrimaDeCobertura, Tarificacion

SUMA_RC, PRIMA_RC, CUOTA_ROBO_PCT = Decimal("500000.00"), Decimal("365.00"), Decimal("0.5")
CUOTA_MAXIMA_PCT = 50
COBERTURA_DE = {"incendio": "danos", "robo": "robo", "choque": "rc"}


def _muestra(clave, pais, moneda, iva, **tablas):
    return Muestra(
        clave,
        f"Mínimo {pais}",
        pais,
        moneda,
        Procedencia.INVENTADA,
        "Cifras inventadas para las pruebas.",
        [
            Cobertura("danos", "Daños", "110", Decimal(iva)),
            Cobertura("robo", "Robo", "110", Decimal(iva)),
            Cobertura("rc", "Responsabilidad civil", "040", Decimal(iva), obligatoria=True, se_agota=False),
        ],
        {},
        tablas,
        [Clausula("Cobertura", "Se cubren los daños al bien."), Clausula("Exclusiones", "No se cubre el dolo.", True)],
    )


class RamoMinimo(Ramo):
    clave = "minimo"
    nombre = "Mínimo"
    inciso, incisos = "bien", "bienes"

    parametros = (Campo("rescision_tras_siniestro_meses", "Preaviso tras un siniestro", Tipo.ENTERO, defecto=1),)

    def muestras(self):
        corto_plazo = [
            {"hasta_dias": dias, "retencion_pct": Decimal(pct)}
            for dias, pct in ((30, 20), (100, 40), (200, 70), (366, 100))
        ]
        return [_muestra("minimo-mx", "MX", "MXN", 16), _muestra("minimo-co", "CO", "COP", 19, corto_plazo=corto_plazo)]

    def campos_poliza(self, tarifa):
        return [Campo("descuento_pct", "Descuento", Tipo.PORCENTAJE, defecto=Decimal(0), maximo=100)]

    def campos_inciso(self, tarifa, poliza):
        return [
            Campo("bien", "Bien", defecto="Bodega"),
            Campo("suma", "Suma asegurada", Tipo.DINERO, positivo=True),
            Campo("cuota_pct", "Cuota", Tipo.PORCENTAJE, defecto=Decimal(1)),
            Campo("domicilio", "Domicilio", requerido=False),
            Campo("serie", "Número de serie", requerido=False),
            Campo("robo", "Robo", Tipo.BOOLEANO),
            Campo("rc", "Responsabilidad civil", Tipo.BOOLEANO),
        ]

    def tarificar(self, contrato, inciso):
        if inciso["cuota_pct"] > CUOTA_MAXIMA_PCT:
            raise DatosInvalidos({"cuota_pct": f"La cuota no puede pasar de {CUOTA_MAXIMA_PCT} %."})
        suma, descuento = inciso["suma"], contrato.datos["descuento_pct"]
        cuotas = {"danos": inciso["cuota_pct"]} | ({"robo": CUOTA_ROBO_PCT} if inciso["robo"] else {})
        coberturas = [
            PrimaDeCobertura(clave, suma, redondear(suma * cuota / CIEN * (1 - descuento / CIEN)))
            for clave, cuota in cuotas.items()
        ]
        if inciso["rc"]:
            coberturas.append(PrimaDeCobertura("rc", SUMA_RC, PRIMA_RC))
        memoria = tuple(
            Linea(
                contrato.tarifa.coberturas[una.cobertura].nombre, una.prima, entradas=formato.dinero(una.suma_asegurada)
            )
            for una in coberturas
        )
        return Tarificacion(
            coberturas,
            memoria,
            inciso["bien"],
            suma,
            zona="Centro",
            clase="General",
            identificadores=[inciso["serie"]],
            descuento_pct=descuento,
        )

    def alternativas(self, contrato, inciso):
        return {"Básica": {"robo": False}, "Con robo": {"robo": True}}

    def renovar(self, contrato, inciso, siniestros):
        return {**inciso, "cuota_pct": inciso["cuota_pct"] + siniestros}

    def causas(self, tarifa):
        return {"incendio": "Incendio", "robo": "Robo", "choque": "Choque"}

    def coberturas_de(self, contrato, inciso, causa):
        return [COBERTURA_DE[causa]] if COBERTURA_DE[causa] in inciso.coberturas else []

    def campos_ajuste(self, caso):
        return [Campo("perdida", "Pérdida", Tipo.DINERO), Campo("total", "Es pérdida total", Tipo.BOOLEANO)]

    def liquidar(self, caso, ajuste):
        inciso, cobertura, perdida = caso.incisos[0], COBERTURA_DE[caso.causa], ajuste["perdida"]
        exceso = max(perdida - inciso.coberturas[cobertura].disponible, Decimal("0.00"))
        indemnizacion = Indemnizacion(inciso.numero, cobertura, perdida, exceso=exceso)
        liquidacion = Liquidacion([indemnizacion], (Linea("Indemnización", indemnizacion.importe, total=True),))
        return replace(liquidacion, tipo="Pérdida total", extingue=[inciso.numero]) if ajuste["total"] else liquidacion
