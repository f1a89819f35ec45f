"""One event on one vehicle, settled over every cover that it touches."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from nucleo import formato
from nucleo.campos import Datos
from nucleo.dinero import CERO, CIEN, redondear, repartir
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from nucleo.memoria import Linea
from ramos.autos.calculo import claves as c
from ramos.autos.calculo import dano
from ramos.autos.calculo.amparo import casco_de, clase_de, responsabilidad_de, valor_de_guia
from ramos.autos.calculo.coberturas import nombre_de_unidad
from ramos.autos.calculo.vehiculo import deducible, del_catalogo
from tarifas.contrato.liquidacion import Caso, Indemnizacion, Liquidacion

Partes = list[Indemnizacion]


def _limitar(partes: Sequence[Indemnizacion], limite: Decimal) -> Partes:
    """Share what goes over a limit among those who claim under it."""
    exceso = sum((parte.importe for parte in partes), CERO) - limite
    if exceso <= 0:
        return list(partes)
    excesos = repartir(exceso, [parte.importe for parte in partes])
    return [replace(parte, exceso=parte.exceso + suyo) for parte, suyo in zip(partes, excesos, strict=True)]


def _explicar(caso: Caso, partes: Sequence[Indemnizacion], del_deducible: str = "") -> list[Linea]:
    memoria: list[Linea] = []
    for cobertura in dict.fromkeys(parte.cobertura for parte in partes):
        suyas = [parte for parte in partes if parte.cobertura == cobertura]
        memoria.append(Linea(caso.contrato.tarifa.coberturas[cobertura].nombre))
        memoria += [Linea(parte.concepto, parte.perdida, entradas=parte.tercero) for parte in suyas]
        if a_cargo := sum((parte.deducible for parte in suyas), CERO):
            memoria.append(Linea("Deducible", -a_cargo, entradas=del_deducible, fuente="Póliza"))
        if exceso := sum((parte.exceso for parte in suyas), CERO):
            memoria.append(Linea("Exceso sobre el límite", -exceso, fuente="Póliza"))
        memoria.append(Linea("Indemnización", sum((parte.importe for parte in suyas), CERO), total=True))
    return memoria


def _terceros(caso: Caso, ajuste: Datos) -> tuple[Partes, str]:
    """One deductible and one limit for the event, shared in proportion to what each third party is owed."""
    tarifa, inciso = caso.contrato.tarifa, caso.incisos[0]
    filas = [fila for fila in ajuste.get("terceros", ()) if fila["importe"]]
    if not filas:
        return [], ""
    if ajuste["territorio"] != "nacional" and not tarifa.parametros["rc_en_el_extranjero"]:
        raise DatosInvalidos({"terceros": "La responsabilidad civil no se extiende al extranjero."})
    cobertura, importes = responsabilidad_de(inciso, caso.causa)[0], [fila["importe"] for fila in filas]
    dias = deducible(tarifa, clase_de(caso.contrato, inciso), c.RC, inciso.datos.get("deducible_rc"))["deducible"]
    diario = caso.contrato.serie(tarifa.parametros["unidad_de_cuenta"], caso.fecha) if dias else CERO
    deducibles = repartir(min(redondear(dias * diario), sum(importes, CERO)), importes)
    por_dano: dict[str, Partes] = {"bienes": [], "personas": []}
    for fila, suyo in zip(filas, deducibles, strict=True):
        concepto = fila["concepto"] or ("Daños en sus bienes" if fila["dano"] == "bienes" else "Daños en su persona")
        por_dano[fila["dano"]].append(
            Indemnizacion(
                inciso.numero, cobertura, fila["importe"], deducible=suyo, concepto=concepto, tercero=fila["nombre"]
            )
        )
    limite, de_bienes = inciso.coberturas[cobertura].suma_asegurada, inciso.datos.get("rc_limite_bienes")
    if de_bienes:
        partes = _limitar(por_dano["bienes"], de_bienes) + _limitar(por_dano["personas"], limite - de_bienes)
    else:
        partes = _limitar(por_dano["bienes"] + por_dano["personas"], limite)
    return partes, f"{formato.numero(dias)} días de {nombre_de_unidad(tarifa)} × {formato.dinero(diario)}"


def _ocupantes(caso: Caso, ajuste: Datos) -> Partes:
    inciso = caso.incisos[0]
    filas = [fila for fila in ajuste.get("ocupantes", ()) if fila["importe"]]
    if not filas:
        return []
    if "vehiculo" in inciso.datos:
        asientos = (
            inciso.datos["asientos"] or del_catalogo(caso.contrato.tarifa, inciso.datos["vehiculo"])[0]["asientos"]
        )
        if len({fila["nombre"].casefold() for fila in filas}) > asientos:
            raise DatosInvalidos(
                {"ocupantes": f"La cobertura ampara hasta {asientos} ocupantes: los asientos registrados."}
            )
    partes = [
        Indemnizacion(
            inciso.numero, c.GMO, fila["importe"], concepto=c.GASTOS_MEDICOS[fila["concepto"]], tercero=fila["nombre"]
        )
        for fila in filas
    ]
    return _limitar(partes, inciso.coberturas[c.GMO].suma_asegurada)


def _equipo(caso: Caso, ajuste: Datos) -> Partes:
    """Each item answers up to its own value, and the cover up to what earlier claims left of it."""
    inciso, pct = caso.incisos[0], caso.contrato.tarifa.parametros["equipo_deducible_pct"]
    perdidas: dict[int, Decimal] = {}
    for fila in ajuste.get("equipo", ()):
        perdidas[int(fila["articulo"])] = perdidas.get(int(fila["articulo"]), CERO) + fila["importe"]
    partes = []
    for numero, perdida in perdidas.items():
        articulo = inciso.datos["equipo"][numero - 1]
        amparada = min(perdida, articulo["valor"])
        a_cargo = min(redondear(articulo["valor"] * pct / CIEN), amparada)
        partes.append(
            Indemnizacion(
                inciso.numero,
                articulo["cobertura"],
                perdida,
                CERO,
                CERO,
                a_cargo,
                perdida - amparada,
                articulo["articulo"],
            )
        )
    return _por_cobertura(caso, partes)


def _por_cobertura(caso: Caso, partes: Sequence[Indemnizacion]) -> Partes:
    return [
        limitada
        for clave, amparo in caso.incisos[0].coberturas.items()
        for limitada in _limitar([parte for parte in partes if parte.cobertura == clave], amparo.disponible)
    ]


def _por_dias(caso: Caso, ajuste: Datos) -> Partes:
    """The replacement car and the daily allowance, after the waiting period and for a limited number of days."""
    inciso, parametros = caso.incisos[0], caso.contrato.tarifa.parametros
    maximo = parametros["sustituto_dias"]
    dias = min(max((ajuste.get("dias_sin_vehiculo") or 0) - parametros["sustituto_espera_dias"], 0), maximo)
    partes = []
    for cobertura in (c.SUSTITUTO, c.RENTA_POR_ROBO):
        if dias and cobertura in inciso.coberturas:
            tope = redondear(inciso.coberturas[cobertura].suma_asegurada * dias / maximo)
            perdida = (ajuste["renta_diaria"] or CERO) * dias if cobertura == c.SUSTITUTO else tope
            exceso = max(perdida - tope, CERO)
            partes.append(Indemnizacion(inciso.numero, cobertura, perdida, exceso=exceso, concepto=f"{dias} días"))
    return [parte for parte in partes if parte.perdida]


def _servicios(caso: Caso, ajuste: Datos) -> Partes:
    numero = caso.incisos[0].numero
    partes = [
        Indemnizacion(numero, fila["cobertura"], fila["importe"], concepto=fila["concepto"], tercero=fila["proveedor"])
        for fila in ajuste.get("servicios", ())
    ]
    return _por_cobertura(caso, partes)


def _advertencias(caso: Caso, ajuste: Datos) -> list[str]:
    """Grounds for refusal. A person decides; the system does not refuse on its own."""
    datos = caso.incisos[0].datos
    motivos = {
        "Se conducía sin la licencia adecuada": ajuste["sin_licencia"],
        "El uso era distinto del declarado": ajuste["otro_uso"] and "otro_uso" not in datos["convenios"],
        "El siniestro ocurrió fuera del país, de Estados Unidos y Canadá": ajuste["territorio"] == "otro",
        "La defensa legal se pidió fuera de plazo": ajuste.get("defensa_tardia"),
        "El vehículo tiene placas de servicio público federal": datos.get("tipo_de_placas") == "federales",
    }
    avisos = [f"{motivo}: revise las exclusiones antes de aprobar." for motivo, aplica in motivos.items() if aplica]
    if datos.get("tarifa_especial") == c.TRASLADO:
        avisos.append(f"Solo se ampara el traslado de {datos['traslado_origen']} a {datos['traslado_destino']}.")
    if ajuste["denuncia"] and not ajuste["aviso_al_registro"]:
        avisos.append("Falta el aviso al registro vehicular.")
    if datos.get("otros_seguros"):
        avisos.append(f"La solicitud declara otros seguros: {datos['otros_seguros']}")
    return avisos


def liquidar(caso: Caso, ajuste: Datos) -> Liquidacion:
    if len(caso.incisos) != 1:
        raise ErrorDeNegocio("Cada vehículo lleva su propio siniestro: abra uno por unidad.")
    if ajuste["fecha_de_denuncia"] and ajuste["fecha_de_denuncia"] < caso.fecha:
        raise DatosInvalidos({"fecha_de_denuncia": "El acta no puede ser anterior al siniestro."})
    vehiculo = dano.liquidar(caso, ajuste)
    terceros, del_deducible = _terceros(caso, ajuste)
    otras = _ocupantes(caso, ajuste) + _equipo(caso, ajuste) + _por_dias(caso, ajuste) + _servicios(caso, ajuste)
    if not (vehiculo.memoria or terceros or otras):
        raise ErrorDeNegocio("No hay nada que liquidar: capture la valuación, los terceros o los gastos.")
    de_equipo = f"{formato.porcentaje(caso.contrato.tarifa.parametros['equipo_deducible_pct'])} del valor del artículo"
    memoria = vehiculo.memoria + _explicar(caso, terceros, del_deducible) + _explicar(caso, otras, de_equipo)
    valuacion = dano.filas_procedentes(ajuste)
    a_declaracion = caso.contrato.datos["modalidad"] == c.DECLARACION
    varias_unidades = a_declaracion or (caso.incisos[0].datos["traslado_unidades"] or 1) > 1
    return Liquidacion(
        indemnizaciones=vehiculo.indemnizaciones + terceros + otras,
        memoria=tuple(memoria),
        tipo=(c.ROBO_TOTAL if caso.causa == c.ROBO else c.PERDIDA_TOTAL) if vehiculo.total else "Pérdida parcial",
        bloques=[dano.cuadro_de_valuacion(valuacion)] if valuacion else [],
        avisos=vehiculo.avisos + _advertencias(caso, ajuste),
        extingue=[caso.incisos[0].numero] if vehiculo.total and not varias_unidades else [],
        gastos=vehiculo.gastos,
    )


def estimar(caso: Caso, perdida: Decimal) -> Liquidacion | None:
    """The vehicle's own loss net of its deductible; a total loss when the estimate is high enough."""
    inciso = caso.incisos[0]
    coberturas, valor = casco_de(inciso, caso.causa), valor_de_guia(caso.contrato, inciso)
    if not coberturas or not valor:
        return None
    total = caso.causa == c.ROBO or perdida * CIEN > dano.umbrales(caso.contrato)[1] * valor[0]
    if not (coberturas := dano.responden(coberturas, total)):
        return Liquidacion([], ())
    memoria: list[Linea] = []
    una = dano.indemnizar(caso, {"valor": valor[0]}, coberturas[0], None if total else perdida, memoria)
    return Liquidacion([una], tuple(memoria), c.PERDIDA_TOTAL if total else "Pérdida parcial")
