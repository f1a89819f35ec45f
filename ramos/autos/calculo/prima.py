"""Rating one vehicle: its package, each cover's base, the shared discounts and one rounding."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from nucleo import formato
from nucleo.campos import Datos
from nucleo.dinero import CERO, CIEN, redondear
from nucleo.errores import DatosInvalidos
from nucleo.formato import Unidad
from nucleo.memoria import Linea
from ramos.autos.calculo import claves as c
from ramos.autos.calculo import coberturas, revision
from ramos.autos.calculo.coberturas import Base
from ramos.autos.calculo.descuentos import descuentos, discrecional_pct
from ramos.autos.calculo.pasos import Pasos, ajuste, aplicar, por_tarifa
from ramos.autos.calculo.vehiculo import Valores, Vehiculo, identificar, suma_asegurada, valores
from tarifas.contrato.tarifa import Tarifa
from tarifas.contrato.tarificacion import Contrato, PrimaDeCobertura, Tarificacion


@por_tarifa
def paquete(tarifa: Tarifa, clave: str) -> tuple[str, ...]:
    return tuple(tarifa.fila("paquetes", paquete=clave)["coberturas"])


def como_obligatoria(tarifa: Tarifa, base: Base) -> Base:
    """The same liability cover at the same price, under the key that neither lapses nor ends early."""
    minimo = tarifa.parametros["rc_minimo_obligatorio"]
    if base.suma < minimo:
        mensaje = f"El seguro obligatorio requiere un límite de al menos {formato.dinero(minimo)}."
        raise DatosInvalidos({"rc_limite": mensaje})
    return base._replace(cobertura=c.RC_OBLIGATORIA)


def _responsabilidad(tarifa: Tarifa, vehiculo: Vehiculo, inciso: Datos) -> Base:
    limite, bienes = inciso["rc_limite"], inciso["rc_limite_bienes"]
    grupo = None if vehiculo.clase == c.AUTO else inciso["grupo"] or vehiculo.fila["grupo_rc"]
    opciones = (inciso["deducible_rc"], inciso["uso"], inciso["tipo_de_carga"], vehiculo.especial)
    base = coberturas.responsabilidad(tarifa, vehiculo.clase, grupo, limite, *opciones)
    if bienes:
        if bienes >= limite:
            raise DatosInvalidos({"rc_limite_bienes": "La parte para bienes debe ser menor que el límite."})
        reparto = f"Bienes {formato.dinero(bienes)}, personas {formato.dinero(limite - bienes)}"
        base = base._replace(condiciones=f"{reparto}. {base.condiciones}")
    return como_obligatoria(tarifa, base) if inciso["rc_obligatoria"] else base


def _bases(
    tarifa: Tarifa, vehiculo: Vehiculo, inciso: Datos, contratadas: Sequence[str], nuevo: Decimal, suma: Decimal
) -> Iterator[Base]:
    for cobertura in contratadas:
        if cobertura == c.RC:
            yield _responsabilidad(tarifa, vehiculo, inciso)
        elif cobertura == c.GMO:
            yield coberturas.ocupantes(tarifa, vehiculo.clase, inciso["gmo_limite"], inciso["uso"], vehiculo.especial)
        else:
            yield coberturas.casco(tarifa, vehiculo, inciso, cobertura, nuevo, suma)
    if inciso["equipo"]:
        yield from coberturas.equipos(tarifa, vehiculo, inciso)
    for cobertura in inciso["adicionales"]:
        base = coberturas.adicional(tarifa, vehiculo.clase, cobertura, suma)
        yield base._replace(suma=inciso["rc_limite"]) if cobertura == c.EXTENSION_RC else base


@por_tarifa
def _convenios(tarifa: Tarifa, convenios: tuple[str, ...], cobertura: str) -> Pasos:
    """The surcharges for exclusions bought back."""
    basica = {c.DM_PT: c.DM, c.RC_OBLIGATORIA: c.RC}.get(cobertura, cobertura)
    pasos: Pasos = ()
    for clave in convenios:
        fila = tarifa.fila("convenios", convenio=clave)
        if basica in fila["coberturas"]:
            pasos += ajuste(f"Convenio expreso: {fila['nombre'].lower()}", fila["recargo_pct"], "Convenios expresos")
    return pasos


def cerrar(contrato: Contrato, inciso: Datos, bases: Sequence[Base], memoria: list[Linea]) -> list[PrimaDeCobertura]:
    """Apply the shared discounts to each cover and round it, once."""
    tarifa, comunes, convenios = contrato.tarifa, descuentos(contrato, inciso), inciso["convenios"]
    memoria += comunes.memoria
    primas = []
    for base in bases:
        if base.cobertura not in tarifa.coberturas:
            raise DatosInvalidos({"paquete": f"El producto no tiene la cobertura «{base.cobertura}»."})
        titulo, total = _rotulos(tarifa, base.cobertura, base.fija)
        memoria.append(titulo)
        memoria += base.memoria
        pasos = _convenios(tarifa, convenios, base.cobertura) + comunes.pasos if convenios else comunes.pasos
        prima = redondear(aplicar(base.importe, pasos, memoria))
        memoria.append(Linea(total, prima, Unidad.DINERO, "", None, "", True))
        primas.append(PrimaDeCobertura(base.cobertura, base.suma, prima, base.condiciones, fija=base.fija))
    return primas


@por_tarifa
def _rotulos(tarifa: Tarifa, cobertura: str, fija: bool) -> tuple[Linea, str]:
    nombre = tarifa.coberturas[cobertura].nombre
    return Linea(nombre), f"Prima {'' if fija else 'anual '}de {nombre[0].lower()}{nombre[1:]}"


def _avisos(tarifa: Tarifa, primas: Sequence[PrimaDeCobertura], inciso: Datos, valor: Valores | None) -> list[str]:
    avisos, umbral = [], tarifa.parametros["sugerir_limitada_pct"]
    if (
        valor
        and primas[0].cobertura == c.DM
        and not primas[0].fija
        and primas[0].prima * CIEN > umbral * valor.comercial
    ):
        avisos.append(
            f"Daños materiales cuesta más de {formato.numero(umbral)} % del valor del vehículo: considere la limitada."
        )
    if (
        valor
        and (inciso["suma_asegurada"] or 0) > valor.comercial
        and inciso["tipo_de_valor"] in ("fija", "primer_riesgo")
    ):
        avisos.append("La suma asegurada excede el valor comercial: un siniestro solo pagaría el valor real.")
    sin_alcaldia = not inciso["alcaldia"] and tarifa.filas("recargo_alcaldia", estado=inciso["estado"])
    if sin_alcaldia and any(prima.cobertura == c.RT for prima in primas):
        avisos.append("Falta la alcaldía: el robo se cotizó sin recargo por zona.")
    if valor and (aviso := revision.aviso_de_valores(tarifa, inciso, valor)):
        avisos.append(aviso)
    return avisos


def tarificar(contrato: Contrato, inciso: Datos) -> Tarificacion:
    tarifa, vehiculo = contrato.tarifa, identificar(contrato, inciso)
    contratadas = paquete(tarifa, inciso["paquete"])
    revision.comprobar(contrato, vehiculo, inciso, contratadas)
    memoria: list[Linea] = []
    valor, nuevo, suma = None, CERO, CERO
    if contratadas[0] in c.CASCO:
        valor = valores(tarifa, inciso)
        nuevo, suma = valor.nuevo, suma_asegurada(contrato, inciso, valor)
        if nuevo:
            memoria.append(Linea("Valor de nuevo", nuevo, Unidad.DINERO, "", None, valor.fuente))
        memoria.append(Linea("Valor comercial", valor.comercial, Unidad.DINERO, "", None, valor.fuente))
        if inciso["tipo_de_valor"] == "fija" and suma < valor.comercial:
            nuevo = nuevo * suma / valor.comercial
            memoria.append(Linea("Valor de nuevo en la proporción asegurada", redondear(nuevo)))
    primas = cerrar(contrato, inciso, list(_bases(tarifa, vehiculo, inciso, contratadas, nuevo, suma)), memoria)
    avisos = _avisos(tarifa, primas, inciso, valor)
    serie, placas = revision.normalizar(inciso["serie"]), revision.normalizar(inciso["placas"])
    if serie and (aviso := revision.aviso_de_serie(serie)):
        avisos.append(aviso)
    nombre = f"{vehiculo.nombre} {inciso['version']}".rstrip()
    senas = f", placas {inciso['placas'].upper()}" if placas else f", serie {serie}" if serie else ""
    return Tarificacion(
        coberturas=primas,
        memoria=tuple(memoria),
        descripcion=f"{nombre} {inciso['modelo']}{senas}",
        suma_asegurada=suma or max(prima.suma_asegurada for prima in primas),
        zona=inciso["estado"],
        clase=c.CLASES[vehiculo.clase],
        identificadores=[uno for uno in (serie, placas) if uno],
        descuento_pct=discrecional_pct(contrato),
        avisos=avisos,
        referencias=revision.referencias_de_poliza(contrato.datos) + revision.referencias(contrato, vehiculo, inciso),
        faltantes={} if serie or vehiculo.especial == c.TRASLADO else {"serie": "Falta el número de serie."},
    )
