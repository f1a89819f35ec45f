"""From the tariff to a net rate: base, surcharges added on the base, discounts compounded. Nothing is rounded."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from nucleo.campos import Datos
from nucleo.dinero import CIEN
from nucleo.errores import DatosInvalidos
from nucleo.formato import Unidad, millar, numero, porcentaje
from nucleo.memoria import Linea, Memoria
from ramos.incendio.calculo import catalogo as c
from ramos.incendio.calculo import inciso as bien
from tarifas.contrato.tarifa import Tarifa

DISPERSION = "dispersion"


@dataclass(frozen=True)
class Cuota:
    millar: Decimal
    memoria: Memoria

    @classmethod
    def inicial(cls, etiqueta: str, valor: Decimal, fuente: str) -> "Cuota":
        return cls(valor, (Linea(etiqueta, valor, Unidad.MILLAR, fuente=fuente),))

    def mas(self, etiqueta: str, puntos: Decimal, entradas: str = "", fuente: str = "") -> "Cuota":
        if not puntos:
            return self
        linea = Linea(etiqueta, self.millar + puntos, Unidad.MILLAR, entradas or f"+ {millar(puntos)}", fuente=fuente)
        return Cuota(self.millar + puntos, (*self.memoria, linea))

    def menos(self, etiqueta: str, descuento_pct: Decimal, fuente: str = "") -> "Cuota":
        if not descuento_pct:
            return self
        factor = 1 - descuento_pct / CIEN
        linea = Linea(etiqueta, self.millar * factor, Unidad.MILLAR, f"− {porcentaje(descuento_pct)}", factor, fuente)
        return Cuota(self.millar * factor, (*self.memoria, linea))


def seccion(inciso: Datos) -> str:
    """The tariff section that rates the inciso: a large risk with no negotiated rate uses the industrial one."""
    return "rci" if inciso["apartado"] == "gran_riesgo" else str(inciso["apartado"])


def grupos_de_descuento(tarifa: Tarifa) -> list[str]:
    return list(dict.fromkeys(f["grupo"] for f in tarifa.tablas["descuentos"] if f["grupo"] != DISPERSION))


def descuentos(tarifa: Tarifa, inciso: Datos) -> Iterator[tuple[Datos, Decimal]]:
    """Each discount granted, one to a group, with its percentage: the table's maximum unless less is stated."""
    for grupo in grupos_de_descuento(tarifa):
        if clave := inciso.get(f"descuento_{grupo}"):
            fila = tarifa.fila("descuentos", clave=clave)
            otorgado = inciso.get(f"descuento_{grupo}_pct")
            yield fila, fila["maximo_pct"] if otorgado is None else otorgado


def fraccion(tarifa: Tarifa, inciso: Datos) -> str:
    parametros = tarifa.parametros
    if inciso["uso"] in ("desocupado", "en_construccion"):
        return "3" if inciso["uso"] == "desocupado" else "4"
    if inciso["otros_usos_pct"]:
        return "2"
    baja = inciso["niveles"] <= parametros["niveles_sin_recargo"]
    if inciso["uso"] == "vivienda" and baja and bien.es_maciza(tarifa, inciso):
        return "5a" if inciso["km_costa"] > parametros["distancia_litoral"] else "5b"
    return "1"


def _base(tarifa: Tarifa, inciso: Datos) -> Cuota:
    if inciso["apartado"] == "edificio":
        fila = tarifa.fila("tarifa_edificios", fraccion=fraccion(tarifa, inciso))
        return Cuota.inicial("Cuota base", fila["cuota_millar"], f"Edificios, fracción {fila['fraccion']}")
    if inciso["giro"] == c.OTRO_GIRO:
        raise DatosInvalidos(
            {"giro": "Un giro que no está en la tarifa solo se cotiza como gran riesgo, con cuota negociada."}
        )
    giro = tarifa.fila("giros", clave_rci=inciso["giro"])
    if seccion(inciso) == "rci":
        fuente = f"Comerciales e industriales, giro {giro['clave_rci']}"
        return Cuota.inicial("Cuota base", giro["cuota_rci_millar"], fuente)
    if giro["grupo_ordinario"] is None:
        mensaje = "Este giro no tiene grupo de ordinarios: cotícelo en «Riesgos comerciales e industriales»."
        raise DatosInvalidos({"apartado": mensaje})
    fila = tarifa.fila("tarifa_ordinarios", grupo=giro["grupo_ordinario"], ubicacion="A")
    return Cuota.inicial("Cuota base", fila["cuota_millar"], f"Ordinarios, grupo {fila['grupo']}, clase A")


def _clase_municipal(tarifa: Tarifa, inciso: Datos) -> str:
    minimo = tarifa.parametros["exencion_municipal_min"]
    protegido = any(fila["exime_municipal"] and pct >= minimo for fila, pct in descuentos(tarifa, inciso))
    return "A" if protegido else str(inciso["clase_municipal"])


def _recargar(cuota: Cuota, etiqueta: str, base: Decimal, fila: Datos | None, inciso: Datos) -> Cuota:
    if fila is None or seccion(inciso) not in fila["apartados"]:
        return cuota
    fuente = f"Recargos, nivel {fila['nivel']}"
    if fila["unidad"] == "millar":
        return cuota.mas(etiqueta, fila["valor"], fuente=fuente)
    return cuota.mas(etiqueta, base * fila["valor"] / CIEN, f"+ {porcentaje(fila['valor'])} de {millar(base)}", fuente)


def _banda(tarifa: Tarifa, clave: str, medida: Decimal) -> Datos | None:
    for fila in tarifa.filas("recargos", clave=clave):
        if medida > (fila["mayor_que"] or 0) and (fila["hasta"] is None or medida <= fila["hasta"]):
            return fila
    return None


def recargada(tarifa: Tarifa, inciso: Datos) -> Cuota:
    """The fire and lightning rate with its surcharges."""
    if inciso["cuota_negociada_millar"]:
        return Cuota.inicial("Cuota negociada", inciso["cuota_negociada_millar"], "Acordada con los reaseguradores")
    cuota = _base(tarifa, inciso)
    base, clase = cuota.millar, _clase_municipal(tarifa, inciso)
    etiqueta = f"Protección municipal, clase {clase}"
    if inciso["apartado"] == "ordinario":  # the cell for the class already holds the surcharge
        grupo = tarifa.fila("giros", clave_rci=inciso["giro"])["grupo_ordinario"]
        celda = tarifa.fila("tarifa_ordinarios", grupo=grupo, ubicacion=clase)["cuota_millar"]
        cuota = cuota.mas(etiqueta, celda - base, fuente=f"Ordinarios, grupo {grupo}, clase {clase}")
    else:
        cuota = _recargar(cuota, etiqueta, base, tarifa.fila("recargos", clave="municipal", nivel=clase), inciso)
    if construccion := inciso["recargo_construccion_pct"]:
        entradas = f"+ {porcentaje(construccion)} de {millar(base)}"
        cuota = cuota.mas("Recargo por construcción", base * construccion / CIEN, entradas)
    for clave, etiqueta in (("explosivos_kg", "Explosivos, {} kg"), ("inflamables_pct", "Inflamables, {} %")):
        fila = _banda(tarifa, clave, inciso[clave] or Decimal(0))
        cuota = _recargar(cuota, etiqueta.format(numero(inciso[clave] or 0)), base, fila, inciso)
    pisos = inciso["recargo_pisos"] or Decimal(0)
    if tarifa.parametros["unidad_recargo_pisos"] == "pct":
        pisos *= base / CIEN
    return cuota.mas(f"Recargo por {inciso['niveles']} niveles", pisos)


def adicional(tarifa: Tarifa, inciso: Datos, cobertura: str) -> Cuota:
    """The insurer's own rate for an additional peril."""
    fila = tarifa.fila("coberturas", clave=cobertura)
    origen = bien.zona(tarifa, inciso) if cobertura == c.TERREMOTO else fila
    if origen["cuota_millar"] is None:
        raise DatosInvalidos({"adicionales": f"La tarifa no tiene cuota para «{fila['nombre']}»."})
    fuente = f"Zona sísmica {origen['zona']}" if cobertura == c.TERREMOTO else "Cuotas de riesgos adicionales"
    cuota = Cuota.inicial(
        "Cuota del riesgo", origen["cuota_millar"], " · ".join(filter(None, (fuente, origen["nota"])))
    )
    if cobertura == c.EXTENSION:
        for clave, etiqueta in (("huelgas", "Giro propenso a huelgas"), ("huracan", "Población expuesta a huracán")):
            if nivel := inciso[f"nivel_{clave}"]:
                recargo = tarifa.fila("recargos", clave=clave, nivel=nivel)
                cuota = _recargar(cuota, etiqueta, origen["cuota_millar"], recargo, inciso)
    return cuota


def alcanza(descuento: Datos, inciso: Datos, cobertura: str) -> bool:
    coberturas = descuento["coberturas"]
    por_cobertura = cobertura in coberturas or ("todas_menos_terremoto" in coberturas and cobertura != c.TERREMOTO)
    por_rubro = "todos" in descuento["rubros"] or inciso["rubro"] in descuento["rubros"]
    return por_cobertura and por_rubro and seccion(inciso) in descuento["apartados"]


def neta(tarifa: Tarifa, poliza: Datos, inciso: Datos, cobertura: str, bruta: Cuota) -> Cuota:
    """A rate less the discounts that reach its cover. A negotiated rate is already net of them."""
    cuota = bruta
    if not (inciso["cuota_negociada_millar"] and cobertura == c.BASICA):
        for fila, pct in descuentos(tarifa, inciso):
            if alcanza(fila, inciso, cobertura):
                cuota = cuota.menos(fila["nombre"], pct, f"Descuentos, máximo {porcentaje(fila['maximo_pct'])}")
    if (tope := tarifa.parametros["descuento_total_max"]) is not None:
        piso = bruta.millar * (1 - tope / CIEN)
        cuota = cuota.mas(f"Tope de {porcentaje(tope)} a los descuentos", max(piso - cuota.millar, Decimal(0)))
    if poliza["deducible_convenido"] and cobertura in (c.BASICA, c.EXPLOSION):
        cuota = cuota.menos("Deducible convenido", poliza["descuento_deducible_pct"])
    return cuota
