"""Underwriting rules: what blocks a quotation, and what only warns."""

from collections.abc import Iterator
from decimal import Decimal

from nucleo.campos import Datos
from nucleo.dinero import CIEN
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from nucleo.formato import dinero, numero, porcentaje
from nucleo.texto import plegar
from ramos.incendio.calculo import catalogo as c
from ramos.incendio.calculo import inciso as bien
from ramos.incendio.calculo import pme
from ramos.incendio.calculo.conjunto import Conjunto
from ramos.incendio.calculo.cuota import descuentos, seccion
from tarifas.contrato.tarifa import Tarifa
from tarifas.contrato.tarificacion import Contrato

Fallas = Iterator[tuple[str, str]]


def _uso(tarifa: Tarifa, inciso: Datos) -> Fallas:
    p = tarifa.parametros
    if (inciso["otros_usos_pct"] or 0) > p["otros_usos_max"] or inciso["usos_peligrosos"]:
        limite = porcentaje(p["otros_usos_max"], 0)
        yield "apartado", f"«Edificios» admite otros usos hasta {limite} de la superficie, y ninguno peligroso."
    alto = inciso["niveles"] > p["niveles_sin_recargo"]
    if alto and not inciso["recargo_pisos"] and not inciso["cuota_negociada_millar"]:
        rango = f"de {numero(p['recargo_pisos_min'])} a {numero(p['recargo_pisos_max'])}"
        yield "recargo_pisos", f"Con más de {p['niveles_sin_recargo']} niveles, indique el recargo por pisos ({rango})."
    if inciso["recargo_pisos"] and not alto:
        yield "recargo_pisos", f"El recargo por pisos solo aplica con más de {p['niveles_sin_recargo']} niveles."
    if 0 < (inciso["recargo_construccion_pct"] or 0) < p["recargo_construccion_min"]:
        minimo = porcentaje(p["recargo_construccion_min"], 0)
        yield "recargo_construccion_pct", f"El recargo por construcción es cero o al menos {minimo}."
    separacion = bien.separacion_minima(tarifa, inciso)
    if inciso["area_fuego"] and (inciso["separacion_m"] or 0) <= separacion:
        yield "separacion_m", f"Para ser un área de fuego aparte debe estar a más de {numero(separacion)} m."


def _coberturas_y_formas(inciso: Datos) -> Fallas:
    adicionales, formas = set(inciso["adicionales"]), set(inciso["formas"])
    if c.EXTENSION in adicionales and adicionales & set(c.DENTRO_DE_EXTENSION):
        yield "adicionales", "La extensión de cubierta ya incluye explosión, huracán, naves y huelgas: quítelos."
    if any(fila["cobertura"] not in {c.BASICA, *adicionales} for fila in inciso["sublimites"]):
        yield "sublimites", "Hay un sublímite para una cobertura que el inciso no tiene."
    if formas >= set(c.FORMAS_QUE_AJUSTAN):
        yield "formas", "La protección múltiple ya incluye el ajuste automático."
    if "declaracion" in formas and (inciso["rubro"] != "existencias" or inciso["riesgo_especial"]):
        yield "formas", "Solo van en declaración las existencias, y no las de algodón, petróleo o aceites minerales."
    if inciso["valuacion"] == "estimativo" and "arte" not in inciso["convenios"]:
        yield "valuacion", "El valor estimativo es para objetos de arte y colecciones cubiertos por convenio expreso."
    if (inciso["pme"] or 0) > inciso["valor"]:
        yield "pme", "La pérdida máxima estimada no puede ser mayor que el valor de los bienes."


def _descuentos(contrato: Contrato, conjunto: Conjunto, inciso: Datos) -> Fallas:
    for fila, pct in descuentos(contrato.tarifa, inciso):
        campo = f"descuento_{fila['grupo']}"
        if pct > fila["maximo_pct"]:
            yield f"{campo}_pct", f"«{fila['nombre']}» admite hasta {porcentaje(fila['maximo_pct'])}."
        if seccion(inciso) not in fila["apartados"]:
            yield campo, f"«{fila['nombre']}» no aplica en «{c.APARTADOS[inciso['apartado']]}»."
        elif fila["grupo"] == "construccion" and not _es_superior(inciso):
            yield campo, "La construcción superior pide estructura, entrepisos y techo de concreto armado."
        elif fila["grupo"] == "cuota_especifica":
            yield from ((campo, falla) for falla in _cuota_especifica(contrato, conjunto, inciso))
        elif fila["grupo"] == "nucleo":
            yield from ((campo, falla) for falla in _nucleo(contrato, inciso))


def _es_superior(inciso: Datos) -> bool:
    losas = {inciso["techo"], inciso["entrepisos"] if inciso["niveles"] > 1 else "concreto"}
    return losas == {"concreto"} and inciso["muros"] in ("tabique", "concreto")


def _cuota_especifica(contrato: Contrato, conjunto: Conjunto, inciso: Datos) -> Iterator[str]:
    p, lugar = contrato.tarifa.parametros, bien.ubicacion(inciso)
    rubros = {rubro for rubro in c.RUBROS if (lugar, rubro) in conjunto.valores_por_rubro}
    if "edificio" not in rubros or len(rubros) < 2:
        yield "La cuota específica pide asegurar el edificio y sus contenidos."
    if conjunto.sumas[lugar] < (p["cuota_especifica_suma_min"] or 0):
        yield f"La cuota específica pide una suma de al menos {dinero(p['cuota_especifica_suma_min'])}."
    if inciso["valor_asegurado_pct"] < p["cuota_especifica_valor_min"]:
        yield (
            f"La cuota específica pide asegurar al menos {porcentaje(p['cuota_especifica_valor_min'])} del valor real."
        )


def _nucleo(contrato: Contrato, inciso: Datos) -> Iterator[str]:
    p = contrato.tarifa.parametros
    if inciso["viviendas"] < p["nucleo_viviendas_min"]:
        yield f"Un núcleo habitacional tiene al menos {p['nucleo_viviendas_min']} viviendas."
    elif inciso["valor_vivienda"] > (
        tope := p["nucleo_valor_max"] * 365 * contrato.serie(p["indice"], contrato.inicio)
    ):
        yield f"En un núcleo habitacional cada vivienda vale hasta {dinero(tope)}."
    if (
        (inciso["otros_usos_pct"] or 0) > p["nucleo_comercio_max"]
        or inciso["inflamables_pct"]
        or inciso["explosivos_kg"]
    ):
        yield f"Un núcleo admite comercio hasta {porcentaje(p['nucleo_comercio_max'])}, sin inflamables ni explosivos."


def _primer_riesgo(tarifa: Tarifa, conjunto: Conjunto, inciso: Datos) -> Fallas:
    modalidad = inciso["modalidad"]
    if modalidad == "proporcional":
        return
    if bien.subramo(inciso) not in tarifa.parametros[f"subramos_{modalidad}"]:
        subramo = c.SUBRAMOS[bien.subramo(inciso)].lower()
        yield "modalidad", f"El producto no ofrece {c.MODALIDADES[modalidad].lower()} en el subramo de {subramo}."
    campo = "limite" if modalidad == "absoluto" else "primer_riesgo_pct"
    limite, minimo = conjunto.limite(inciso), tarifa.parametros["primer_riesgo_min"]
    if limite.importe > limite.valor:
        yield campo, f"El límite no puede ser mayor que el valor de los bienes que ampara, {dinero(limite.valor)}."
    elif limite.primer_riesgo_pct < minimo:
        yield (
            campo,
            f"El límite debe ser al menos {porcentaje(minimo)} del valor: {dinero(limite.valor * minimo / CIEN)}.",
        )
    elif limite.importe < (mayor := conjunto.pme_bajo_el_limite(inciso)):
        yield campo, f"El límite, {dinero(limite.importe)}, no alcanza la pérdida máxima estimada, {dinero(mayor)}."
    if (inciso["sublimite"] or 0) > limite.importe:
        yield "sublimite", "El sublímite no puede ser mayor que el límite."


def revisar_inciso(contrato: Contrato, conjunto: Conjunto, inciso: Datos) -> None:
    fallas = dict(
        [
            *_uso(contrato.tarifa, inciso),
            *_coberturas_y_formas(inciso),
            *_descuentos(contrato, conjunto, inciso),
            *_primer_riesgo(contrato.tarifa, conjunto, inciso),
        ]
    )
    if campo := conjunto.discordancias.get(bien.ubicacion(inciso)):
        nombre = "zona sísmica" if campo == "zona_sismica" else "protección municipal"
        fallas[campo] = f"Los incisos de «{inciso['ubicacion']}» indican distinta {nombre}."
    if fallas:
        raise DatosInvalidos(fallas)


def revisar_hoja_de_pme(conjunto: Conjunto) -> None:
    """A scenario cannot lose more than is insured at its location."""
    for indice, escenario in enumerate(pme.escenarios(conjunto.contrato.datos)):
        lugar = escenario.datos["ubicacion"]
        for rubro, perdida in escenario.por_rubro.items():
            if perdida > (valor := conjunto.valores_por_rubro.get((plegar(lugar), rubro), Decimal(0))):
                mensaje = (
                    f"El escenario «{escenario.datos['nombre']}» pierde {dinero(perdida)} de "
                    f"{c.RUBROS[rubro].lower()} y en «{lugar}» hay {dinero(valor)} asegurados."
                )
                raise DatosInvalidos({f"escenarios.{indice}.ubicacion": mensaje})


def valor_del_dolar(contrato: Contrato) -> Decimal | None:
    """Dollar thresholds only advise, so a missing rate does not stop a quotation."""
    if contrato.tarifa.moneda == "USD":
        return Decimal(1)
    try:
        return contrato.serie("usd", contrato.inicio)
    except ErrorDeNegocio:
        return None


def apartado_sugerido(contrato: Contrato, conjunto: Conjunto, inciso: Datos) -> str | None:
    """The section that the sums point to. The underwriter's choice stands."""
    p, dolar = contrato.tarifa.parametros, valor_del_dolar(contrato)
    if dolar is None or inciso["apartado"] == "edificio":
        return None
    suma = conjunto.sumas[bien.ubicacion(inciso)] / dolar
    if suma >= p["gran_riesgo_predio"] or conjunto.suma_total / dolar >= p["gran_riesgo_conjunto"]:
        return "gran_riesgo"
    return "rci" if suma >= p["umbral_ordinario"] else "ordinario"


def avisos(contrato: Contrato, conjunto: Conjunto, inciso: Datos) -> Iterator[str]:
    tarifa, sugerido = contrato.tarifa, apartado_sugerido(contrato, conjunto, inciso)
    if sugerido and (sugerido == "gran_riesgo") != (inciso["apartado"] == "gran_riesgo"):
        yield f"Por sus sumas, este riesgo corresponde a «{c.APARTADOS[sugerido]}»."
    if contrato.datos["dispersion_pct"] and not conjunto.con_dispersion:
        yield "No se aplica el descuento por dispersión: la póliza no reúne las ubicaciones o la suma mínimas."
    if inciso.get("descuento_construccion") and inciso["rubro"] == "edificio":
        yield "Construcción superior: pida los planos estructurales."
    if inciso["modalidad"] == "proporcional":
        return
    mayor, holgura = conjunto.pme_bajo_el_limite(inciso), tarifa.parametros["limite_sobre_pme_sugerido"]
    if not mayor:
        yield "Sin una pérdida máxima estimada no se puede comprobar que el límite a primer riesgo alcance."
    elif conjunto.limite(inciso).importe < mayor * holgura / CIEN:
        yield f"Conviene un límite de al menos {porcentaje(holgura, 0)} de la PME: {dinero(mayor * holgura / CIEN)}."
    if inciso["modalidad"] == "relativo" and (dolar := valor_del_dolar(contrato)):
        fila = tarifa.fila("primer_riesgo_relativo", primer_riesgo_pct=Decimal(inciso["primer_riesgo_pct"]))
        if conjunto.valor_total / dolar < (fila["valor_minimo_usd"] or 0):
            yield f"Esta proporción se aconseja para valores totales desde {dinero(fila['valor_minimo_usd'], 'USD')}."


def referencias(inciso: Datos) -> Iterator[str]:
    if inciso["apartado"] == "gran_riesgo":
        yield "Gran riesgo: confirme los términos con los reaseguradores y su colocación facultativa."
