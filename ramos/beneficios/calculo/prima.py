"""The premium: sum insured × the material-damage rate × the form's factor."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from nucleo.campos import Datos
from nucleo.dinero import CIEN, MIL, redondear
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from nucleo.formato import Unidad, dinero, millar, numero, porcentaje
from nucleo.memoria import Linea
from ramos.beneficios.calculo import hojas, vinculos
from ramos.incendio.calculo.catalogo import CATASTROFICOS, TERREMOTO
from ramos.incendio.calculo.cuota import Cuota
from tarifas.contrato.tarifa import Tarifa
from tarifas.contrato.tarificacion import Contrato, PrimaDeCobertura, Tarificacion

INTERRUPCION, CATASTROFICA = "interrupcion", "interrupcion_catastrofica"


def _por(cuota: Cuota, etiqueta: str, factor: Decimal, fuente: str) -> Cuota:
    linea = Linea(etiqueta, cuota.millar * factor, Unidad.MILLAR, factor=factor, fuente=fuente)
    return Cuota(cuota.millar * factor, (*cuota.memoria, linea))


def _basica(contrato: Contrato) -> Cuota:
    poliza = contrato.datos
    if poliza.get("fraccion") and (
        propia := contrato.tarifa.fila("fracciones", fraccion=poliza["fraccion"])["cuota_millar"]
    ):
        return Cuota.inicial("Cuota básica", propia, f"Fracción {poliza['fraccion']}")
    prima, suma = (dinero(vinculos.total(poliza["vinculos"], clave)) for clave in ("prima", "suma"))
    return Cuota.inicial(
        "Cuota básica", vinculos.cuota_basica(poliza["vinculos"]), f"Seguro de daños: {prima} ÷ {suma}"
    )


def _por_meses(tarifa: Tarifa, cuota: Cuota, meses: int) -> Cuota:
    for fila in tarifa.tablas["factores_periodo"]:
        if fila["meses_mas_de"] < meses <= fila["meses_hasta"]:
            fuente = f"Más de {fila['meses_mas_de']} y hasta {fila['meses_hasta']} meses"
            return _por(cuota, f"Período de {_meses(meses)}", fila["pct_cuota_basica"] / CIEN, fuente)
    raise DatosInvalidos({"meses": f"La tarifa no tiene cuota para {_meses(meses)}."})


def _meses(meses: int) -> str:
    return "1 mes" if meses == 1 else f"{meses} meses"


def _por_contribucion(tarifa: Tarifa, cuota: Cuota, inciso: Datos) -> Cuota:
    parte = hojas.contribucion(inciso)
    factor = tarifa.fila("contribuciones", pct_contribucion=parte)["pct_cuota_basica"]
    if factor is None:
        raise DatosInvalidos(
            {"contribucion_pct": f"La tarifa no tiene factor para una contribución de {numero(parte)} %."}
        )
    return _por(cuota, f"Contribución de {numero(parte)} %", factor / CIEN, "Factores por contribución")


def descuento_contingente(tercero: Datos) -> Decimal:
    """The smaller of the two that apply, never both: other suppliers of the material, and work that can go on."""
    posibles = [tercero["continua_pct"]] if tercero["continua_pct"] else []
    if tercero["papel"] == "proveedor" and tercero["participacion_pct"] < CIEN:
        posibles.append(CIEN - tercero["participacion_pct"])
    return min(posibles, default=Decimal(0))


def _contingente(contrato: Contrato, inciso: Datos) -> Cuota:
    """Among plants tied at the highest rate, the one that earns the least discount governs."""
    tercero = max(contrato.datos["terceros"], key=lambda uno: (uno["cuota_millar"], -descuento_contingente(uno)))
    cuota = Cuota.inicial("Cuota básica más alta", tercero["cuota_millar"], tercero["razon_social"])
    cuota = _por_contribucion(contrato.tarifa, cuota, inciso)
    cuota = _por(cuota, "Seguro contingente", contrato.tarifa.parametros["factor_contingente"] / CIEN, "Parámetros")
    return cuota.menos("Dependencia parcial", descuento_contingente(tercero))


def cuota_de(contrato: Contrato, inciso: Datos) -> Cuota:
    tarifa, metodo = contrato.tarifa, contrato.tarifa.parametros["tarificacion"]
    if metodo == "manual":
        return Cuota.inicial("Cuota", inciso["cuota_millar"], "Fijada por el suscriptor")
    if metodo == "contingente":
        cuota = _contingente(contrato, inciso)
    elif metodo == "meses":
        cuota = _por_meses(tarifa, _basica(contrato), inciso["meses"])
    else:
        cuota = _por_contribucion(tarifa, _basica(contrato), inciso)
    tipo = tarifa.fila("tipos_riesgo", clave=contrato.datos["tipo_riesgo"])
    return cuota if tipo["factor"] == 1 else _por(cuota, "Corrección por experiencia", tipo["factor"], tipo["nombre"])


def _revisar(contrato: Contrato, inciso: Datos) -> None:
    tarifa, incisos = contrato.tarifa, contrato.incisos
    if len({uno.get("concepto") for uno in incisos}) < len(incisos):
        por_concepto = tarifa.parametros["perdida"] == "incisos"
        raise ErrorDeNegocio(
            "Cada concepto va en un solo inciso." if por_concepto else "Esta forma lleva un solo inciso."
        )
    if inciso.get("contribucion_pct"):
        con_nomina = inciso.get("nomina", "incluida") != "incluida"
        filas = contrato.tarifa.filas("contribuciones", **{"con_nomina" if con_nomina else "sin_endoso": True})
        if hojas.contribucion(inciso) not in (admitidas := [fila["pct_contribucion"] for fila in filas]):
            lista = ", ".join(numero(pct) for pct in admitidas)
            raise DatosInvalidos(
                {"contribucion_pct": f"Con esa opción de nómina, la contribución puede ser de {lista} %."}
            )
    for indice, vinculo in enumerate(contrato.datos["vinculos"]):
        if (vinculo["prima_catastrofica"] or 0) > vinculo["prima"]:
            raise DatosInvalidos(
                {f"vinculos.{indice}.prima_catastrofica": "Es una parte de la prima: no puede ser mayor."}
            )


def revisar_poliza(contrato: Contrato, incisos: Sequence[Datos]) -> None:
    tarifa, poliza = contrato.tarifa, contrato.datos
    if not tarifa.parametros["habilitada"]:
        raise ErrorDeNegocio("Esta forma está deshabilitada en el producto.")
    claves = [(vinculo["aseguradora"], vinculo["numero"]) for vinculo in poliza["vinculos"]]
    if len(set(claves)) < len(claves):
        raise DatosInvalidos({"vinculos": "Hay una póliza repetida."})
    if fallas := list(vinculos.fallas(tarifa, poliza, poliza["vinculos"])):
        raise DatosInvalidos({"vinculos": " ".join(fallas)})
    for indice, tercero in enumerate(poliza.get("terceros", ())):
        if not tercero["independiente"]:
            raise DatosInvalidos(
                {f"terceros.{indice}.independiente": "El asegurado no puede operar ni controlar al tercero."}
            )
        total = tercero["participacion_pct"] == CIEN and not tercero["continua_pct"]
        if total and tarifa.parametros["requisito"] == "ganancias_brutas":
            propia = vinculos.total(poliza["vinculos"], "suma")
            if any(hojas.suma_asegurada(tarifa, inciso)[0] != propia for inciso in incisos):
                mensaje = f"Con dependencia total, la suma debe ser igual a la de ganancias brutas, {dinero(propia)}."
                raise DatosInvalidos({f"terceros.{indice}.participacion_pct": mensaje})


def _referencias(contrato: Contrato) -> Iterator[str]:
    for fila in vinculos.riesgos_contratados(contrato.tarifa, contrato.datos):
        if not fila["extiende"]:
            respaldo = f" Respaldo: {contrato.datos['respaldo']}." if fila["peligro"] == TERREMOTO else ""
            yield f"«{fila['nombre']}» está fuera de la extensión ordinaria.{respaldo}"


def _condiciones(inciso: Datos) -> str:
    partes = [f"Período de indemnización de hasta {_meses(inciso['meses'])}"] if inciso.get("meses") else []
    if inciso.get("contribucion_pct"):
        partes.append(f"Contribución de {inciso['contribucion_pct']} %")
    if inciso.get("deducible_dias"):
        partes.append(f"Deducible: los primeros {inciso['deducible_dias']} días")
    elif inciso.get("deducible_importe"):
        partes.append(f"Deducible de {dinero(inciso['deducible_importe'])}")
    elif inciso.get("deducible_pct"):
        partes.append(f"Deducible de {porcentaje(inciso['deducible_pct'])} del importe anual")
    return ". ".join(partes) or "Sin deducible"


def _coberturas(contrato: Contrato, inciso: Datos, suma: Decimal, prima: Decimal) -> list[PrimaDeCobertura]:
    """Catastrophe perils are another accounting line: they take the share of the premium that they have in fire."""
    condiciones, ligadas = _condiciones(inciso), contrato.datos["vinculos"]
    peligros = vinculos.peligros_contratados(contrato.tarifa, contrato.datos)
    if vinculos.total(ligadas, "prima_catastrofica"):
        peligros |= vinculos.peligros_posibles(contrato.tarifa, contrato.datos) & vinculos.peligros(ligadas)
    if not peligros & CATASTROFICOS:
        return [PrimaDeCobertura(INTERRUPCION, suma, prima, condiciones)]
    parte = redondear(prima * vinculos.total(ligadas, "prima_catastrofica") / vinculos.total(ligadas, "prima"))
    sismo = ""
    if TERREMOTO in peligros:
        zona = contrato.tarifa.fila("zonas_sismicas", zona=contrato.datos["zona_sismica"])
        sismo = (
            f". Terremoto: participación de {numero(zona['participacion_pct'])} % y {zona['dias_espera']} "
            "días de espera"
        )
    return [
        PrimaDeCobertura(INTERRUPCION, suma, prima - parte, condiciones),
        PrimaDeCobertura(CATASTROFICA, suma, parte, condiciones + sismo),
    ]


def tarificar(contrato: Contrato, inciso: Datos) -> Tarificacion:
    tarifa, poliza = contrato.tarifa, contrato.datos
    _revisar(contrato, inciso)
    suma, pasos = hojas.suma_asegurada(tarifa, inciso)
    cuota = cuota_de(contrato, inciso)
    prima = redondear(suma * cuota.millar / MIL)
    total = Linea("Prima neta anual", prima, entradas=f"{dinero(suma)} × {millar(cuota.millar)}", total=True)
    avisos = []
    if inciso.get("hoja") and inciso["importe_anual"] not in (None, pasos[0].resultado):
        avisos.append("El importe anual capturado no coincide con la hoja de trabajo; se usa el de la hoja.")
    if poliza.get("recuperacion") == "lenta":
        avisos.append(
            "Esta forma deja de pagar al terminar la reparación. Ofrezca la forma británica, más amplia y cara."
        )
    firma = [clave for clave in ("hoja_elaboro", "hoja_cierre") if inciso.get("hoja") and not inciso[clave]]
    return Tarificacion(
        _coberturas(contrato, inciso, suma, prima),
        (*pasos, *cuota.memoria, total),
        f"{pasos[0].etiqueta} · {poliza['negocio']}",
        suma,
        zona=poliza.get("zona_sismica") or "",
        clase=tarifa.fila("tipos_riesgo", clave=poliza["tipo_riesgo"])["nombre"],
        riesgo=poliza["negocio"],
        avisos=avisos,
        referencias=list(_referencias(contrato)),
        faltantes=dict.fromkeys(firma, "Indique quién llenó la hoja de trabajo y cuándo cerró el ejercicio."),
    )
