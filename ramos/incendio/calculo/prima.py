"""The premium of an inciso, cover by cover: value × (1 − participación) × net rate × FD, rounded once."""

from collections.abc import Iterator
from decimal import Decimal

from nucleo.campos import Datos
from nucleo.dinero import CERO, CIEN, redondear
from nucleo.errores import DatosInvalidos
from nucleo.formato import Unidad, dinero, millar, numero, porcentaje
from nucleo.memoria import Linea
from ramos.incendio.calculo import catalogo as c
from ramos.incendio.calculo import cuota as cuotas
from ramos.incendio.calculo import inciso as bien
from ramos.incendio.calculo import primer_riesgo, suscripcion
from ramos.incendio.calculo.conjunto import Conjunto
from ramos.incendio.calculo.cuota import Cuota
from tarifas.contrato.tarifa import Tarifa
from tarifas.contrato.tarificacion import Contrato, PrimaDeCobertura, Tarificacion

BASES_DE_DEDUCIBLE = {
    "suma_estructura": "de la suma de la estructura con sus contenidos",
    "suma_cobertura": "de la suma de la cobertura",
    "valor_real_siniestro": "del valor real de los bienes al siniestro",
}
INDICES = {"uma": "UMA", "salario_minimo": "días de salario mínimo", "smdlv": "días de salario mínimo"}


def _basica(contrato: Contrato, conjunto: Conjunto, inciso: Datos) -> Cuota:
    cuota = cuotas.recargada(contrato.tarifa, inciso)
    if inciso["comunicacion"] == "abierta":
        mayor = conjunto.cuotas_comunicadas.get(bien.ubicacion(inciso), cuota.millar)
        cuota = cuota.mas("Comunicación sin puertas contra incendio", max(mayor - cuota.millar, Decimal(0)))
    for forma in inciso["formas"]:
        if forma not in c.FORMAS_DE_COMPRAS:
            fila = contrato.tarifa.fila("formas", clave=forma)
            cuota = cuota.mas(c.FORMAS[forma], fila["cuota_millar"], fuente=fila["nota"])
    return cuota


def _todo_riesgo(contrato: Contrato, inciso: Datos, netas: dict[str, Cuota]) -> Cuota:
    """The load on the basic and most exposed perils. The whole must cost less than naming every peril."""
    tarifa, recargo = contrato.tarifa, contrato.datos["recargo_todo_riesgo_pct"]
    expuestos = sum((cuota.millar for cuota in netas.values()), Decimal(0))
    faltan = [
        fila["clave"]
        for fila in tarifa.tablas["coberturas"]
        if fila["clave"] not in (c.BASICA, c.TODO_RIESGO, *c.DENTRO_DE_EXTENSION)
        and (inciso["zona_sismica"] if fila["clave"] == c.TERREMOTO else fila["cuota_millar"] is not None)
    ]
    todas = netas[c.BASICA].millar + sum(
        cuotas.neta(tarifa, contrato.datos, inciso, clave, cuotas.adicional(tarifa, inciso, clave)).millar
        for clave in faltan
    )
    if (total := expuestos * (1 + recargo / CIEN)) >= todas:
        mensaje = (
            f"La cuota a todo riesgo, {millar(total)}, debe ser menor que la de todos los riesgos nombrados, "
            f"{millar(todas)}. Marque solo los más expuestos o baje el recargo."
        )
        raise DatosInvalidos({"adicionales": mensaje})
    return Cuota.inicial("Recargo a todo riesgo", total - expuestos, f"{porcentaje(recargo)} de {millar(expuestos)}")


def cuotas_netas(contrato: Contrato, conjunto: Conjunto, inciso: Datos) -> dict[str, Cuota]:
    tarifa, netas = contrato.tarifa, {}
    for clave in bien.coberturas(tarifa, inciso):
        bruta = _basica(contrato, conjunto, inciso) if clave == c.BASICA else cuotas.adicional(tarifa, inciso, clave)
        netas[clave] = cuotas.neta(tarifa, contrato.datos, inciso, clave, bruta)
    if contrato.datos["tipo"] == c.TODO_RIESGO:
        netas[c.TODO_RIESGO] = _todo_riesgo(contrato, inciso, netas)
    return netas


def factor_de_descuento(tarifa: Tarifa, conjunto: Conjunto, inciso: Datos, cobertura: str) -> Decimal:
    modalidad = bien.modalidad(tarifa, inciso, cobertura)
    if modalidad == "proporcional":
        return Decimal(1)
    if modalidad == "relativo":
        fila = tarifa.fila("primer_riesgo_relativo", primer_riesgo_pct=Decimal(inciso["primer_riesgo_pct"]))
        return Decimal(fila["factor_descuento_pct"]) / CIEN
    if "escala_absoluta" not in tarifa.derivados:
        tarifa.derivados["escala_absoluta"] = primer_riesgo.escala(tarifa.tablas["primer_riesgo_absoluto"])
    proporcion = conjunto.limite(inciso).primer_riesgo_pct
    return primer_riesgo.factor_de_descuento(tarifa.derivados["escala_absoluta"], proporcion)


def tope_del_inciso(tarifa: Tarifa, conjunto: Conjunto, inciso: Datos, cobertura: str) -> Decimal:
    """The sum that all of the inciso's covers wear down together, as this cover sees it."""
    if bien.modalidad(tarifa, inciso, cobertura) == "proporcional":
        return Decimal(inciso["valor"])
    return Decimal(inciso["sublimite"] or conjunto.limite(inciso).importe)


def suma_de(tarifa: Tarifa, conjunto: Conjunto, inciso: Datos, cobertura: str) -> Decimal:
    """The least of the inciso's sum, the cover's sublimit and the value that the participación leaves."""
    topes = [tope_del_inciso(tarifa, conjunto, inciso, cobertura)]
    topes += [fila["importe"] for fila in inciso["sublimites"] if fila["cobertura"] == cobertura]
    if participacion := bien.condiciones(tarifa, inciso, cobertura)["participacion_pct"]:
        topes.append(bien.suma_de_cobertura(inciso["valor"], participacion))
    return min(topes)


def _condiciones(contrato: Contrato, inciso: Datos, cobertura: str) -> Iterator[str]:
    fila, poliza = bien.condiciones(contrato.tarifa, inciso, cobertura), contrato.datos
    if fila["participacion_pct"]:
        yield f"Participación {numero(fila['participacion_pct'])} %"
    if fila["deducible_pct"]:
        indice = INDICES[contrato.tarifa.parametros["indice"]]
        tope = f", hasta {numero(fila['tope_dias_salario'])} {indice}" if fila["tope_dias_salario"] else ""
        yield f"Deducible {numero(fila['deducible_pct'])} % {BASES_DE_DEDUCIBLE[fila['base_deducible']]}{tope}"
    elif poliza["deducible_convenido"] and cobertura in (c.BASICA, c.EXPLOSION):
        yield f"Deducible convenido {numero(poliza['deducible_pct'])} % de la suma asegurada"
    else:
        yield f"{poliza['retencion'].capitalize()} general de la póliza" if poliza["retencion"] else "Sin deducible"
    if inciso["alcance_limite"] in ("ubicacion", "poliza"):
        yield f"Comparte el límite de la {'ubicación' if inciso['alcance_limite'] == 'ubicacion' else 'póliza'}"
    if inciso["ajuste_pct"]:
        yield f"La suma incluye hasta {numero(inciso['ajuste_pct'])} % de ajuste automático"


def _descuentos_a_la_prima(
    contrato: Contrato, conjunto: Conjunto, inciso: Datos, cobertura: str
) -> Iterator[tuple[str, Decimal]]:
    tarifa, dispersion = contrato.tarifa, contrato.datos["dispersion_pct"]
    if "declaracion" in inciso["formas"]:
        yield "Prima de depósito, a ajustar con las declaraciones", tarifa.parametros["deposito_pct"] / CIEN
    elif dispersion and bien.ubicacion(inciso) in conjunto.con_dispersion:
        fila = tarifa.filas("descuentos", grupo=cuotas.DISPERSION)[0]
        if cuotas.alcanza(fila, inciso, cobertura):
            yield fila["nombre"], 1 - dispersion / CIEN


def _cobertura(
    contrato: Contrato, conjunto: Conjunto, inciso: Datos, clave: str, cuota: Cuota
) -> tuple[PrimaDeCobertura, list[Linea]]:
    tarifa = contrato.tarifa
    nombre = tarifa.coberturas[clave].nombre
    participacion = bien.condiciones(tarifa, inciso, clave)["participacion_pct"]
    base = inciso["valor"] * (1 - participacion / CIEN)
    importe = primer_riesgo.prima(base, cuota.millar)
    reducida = f" × (1 − {porcentaje(participacion)})" if participacion else ""
    pasos = [
        Linea("Prima a valor total", importe, entradas=f"{dinero(inciso['valor'])}{reducida} × {millar(cuota.millar)}")
    ]
    if (modalidad := bien.modalidad(tarifa, inciso, clave)) != "proporcional":
        descuento, proporcion = (
            factor_de_descuento(tarifa, conjunto, inciso, clave),
            conjunto.limite(inciso).primer_riesgo_pct,
        )
        recargo = CIEN * (primer_riesgo.factor_de_recargo(descuento, proporcion) - 1)
        importe *= descuento
        entradas = f"Al {porcentaje(proporcion, 2)}; equivale a un recargo de {porcentaje(recargo, 2)} sobre el límite"
        fuente = tarifa.parametros[f"fuente_{modalidad}"]
        pasos.append(Linea(c.MODALIDADES[modalidad], importe, entradas=entradas, factor=descuento, fuente=fuente))
    for etiqueta, factor in _descuentos_a_la_prima(contrato, conjunto, inciso, clave):
        importe *= factor
        pasos.append(Linea(etiqueta, importe, factor=factor))
    pasos[-1] = pasos[-1]._replace(resultado=redondear(importe), total=True)
    suma = redondear(suma_de(tarifa, conjunto, inciso, clave) * bien.crecimiento(inciso, inciso["ajuste_pct"]))
    pme = conjunto.pme(inciso, clave)
    condiciones = ". ".join(_condiciones(contrato, inciso, clave))
    pml = None if pme is None else min(pme, suma)
    fuera_del_primer_riesgo = modalidad != inciso["modalidad"] and suma > conjunto.suma(inciso)
    linea = PrimaDeCobertura(
        clave, suma, redondear(importe), condiciones, pml, tamano=suma if fuera_del_primer_riesgo else None
    )
    return linea, [Linea(nombre), *cuota.memoria, *pasos]


def _adquisiciones(tarifa: Tarifa, conjunto: Conjunto, inciso: Datos) -> tuple[PrimaDeCobertura, list[Linea]]:
    """Automatic cover of purchases has a sum of its own, so that it does not wear down the inciso's."""
    p, total = tarifa.parametros, conjunto.suma_total
    sumas = {
        "incisos_contratados": conjunto.suma(inciso),
        "incisos_nuevos": total * p["cobertura_automatica_max"] / CIEN,
        "proteccion_multiple": (conjunto.sumas[bien.ubicacion(inciso)] + total) * p["proteccion_multiple_max"] / CIEN,
    }
    formas = [forma for forma in inciso["formas"] if forma in sumas]
    cuota = sum((tarifa.fila("formas", clave=forma)["cuota_millar"] for forma in formas), Decimal(0))
    importe = redondear(primer_riesgo.prima(inciso["valor"], cuota))
    nombres = ", ".join(c.FORMAS[forma] for forma in formas)
    linea = Linea(nombres, importe, entradas=f"{dinero(inciso['valor'])} × {millar(cuota)}", total=True)
    suma = redondear(sum((sumas[forma] for forma in formas), CERO))
    return PrimaDeCobertura(c.ADQUISICIONES, suma, importe, nombres), [
        Linea(tarifa.coberturas[c.ADQUISICIONES].nombre),
        linea,
    ]


def _descuento_discrecional(contrato: Contrato, conjunto: Conjunto, inciso: Datos) -> Decimal:
    """Discounts for a physical feature are the tariff's; these are the underwriter's own judgement."""
    otorgados = [pct for fila, pct in cuotas.descuentos(contrato.tarifa, inciso) if fila["grupo"] == "cuota_especifica"]
    otorgados.append(contrato.datos["descuento_deducible_pct"] or CERO)
    if contrato.datos["dispersion_pct"] and bien.ubicacion(inciso) in conjunto.con_dispersion:
        otorgados.append(contrato.datos["dispersion_pct"])
    queda = CIEN
    for pct in otorgados:
        queda *= 1 - pct / CIEN
    return CIEN - queda


def _clase(tarifa: Tarifa, inciso: Datos) -> str:
    if inciso["giro"] not in (None, c.OTRO_GIRO):
        return str(tarifa.fila("giros", clave_rci=inciso["giro"])["giro"])
    return c.SUBRAMOS[bien.subramo(inciso)]


def _encabezado(contrato: Contrato, conjunto: Conjunto, inciso: Datos) -> Iterator[Linea]:
    sugerido = suscripcion.apartado_sugerido(contrato, conjunto, inciso)
    apartado = c.APARTADOS[inciso["apartado"]]
    if sugerido not in (None, inciso["apartado"]):
        apartado += f" (el umbral de la tarifa sugiere {c.APARTADOS[str(sugerido)].lower()})"
    yield Linea("Valor de los bienes", inciso["valor"], entradas=c.VALUACIONES[inciso["valuacion"]], fuente=apartado)
    if inciso["modalidad"] != "proporcional":
        limite = conjunto.limite(inciso)
        etiqueta = "Límite compartido a primer riesgo" if limite.compartido else "Límite a primer riesgo"
        entradas = f"{porcentaje(limite.primer_riesgo_pct, 2)} de {dinero(limite.valor)}"
        yield Linea(etiqueta, limite.importe, Unidad.DINERO, entradas)


def tarificar(contrato: Contrato, inciso: Datos) -> Tarificacion:
    conjunto = Conjunto.de(contrato, inciso)
    suscripcion.revisar_inciso(contrato, conjunto, inciso)
    netas = cuotas_netas(contrato, conjunto, inciso)
    partes = [_cobertura(contrato, conjunto, inciso, clave, cuota) for clave, cuota in netas.items()]
    if set(inciso["formas"]) & set(c.FORMAS_DE_COMPRAS):
        partes.append(_adquisiciones(contrato.tarifa, conjunto, inciso))
    lineas = [linea for linea, _ in partes]
    total = Linea("Prima neta anual del inciso", sum((linea.prima for linea in lineas), CERO), total=True)
    return Tarificacion(
        coberturas=lineas,
        memoria=(*_encabezado(contrato, conjunto, inciso), *(paso for _, pasos in partes for paso in pasos), total),
        descripcion=bien.describir(inciso),
        suma_asegurada=conjunto.suma(inciso),
        zona=inciso["zona_sismica"] or "",
        clase=_clase(contrato.tarifa, inciso),
        riesgo=conjunto.nombres_de_riesgo.get(bien.area_de_fuego(inciso)) or inciso["ubicacion"],
        descuento_pct=_descuento_discrecional(contrato, conjunto, inciso),
        avisos=list(suscripcion.avisos(contrato, conjunto, inciso)),
        referencias=list(suscripcion.referencias(inciso)),
    )
