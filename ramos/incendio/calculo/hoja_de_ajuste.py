"""A fire settlement as people read it: the memoria, the sheet by inciso, and what should be done next."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from datetime import date
from decimal import Decimal

from nucleo.campos import Datos
from nucleo.dinero import CERO, CIEN
from nucleo.errores import DatosInvalidos
from nucleo.formato import Unidad, dinero, fecha, porcentaje
from nucleo.informe import Columna, Cuadro
from nucleo.memoria import Linea
from ramos.incendio.calculo import ajustes
from ramos.incendio.calculo import catalogo as c
from ramos.incendio.calculo import inciso as bien
from ramos.incendio.calculo.conjunto import clave_de_limite
from ramos.incendio.calculo.indemnizacion import Partida
from ramos.incendio.calculo.liquidacion import Ajuste, Dano, consumido, tolerancia
from ramos.incendio.calculo.remanentes import mermas
from tarifas.contrato.liquidacion import Caso, Indemnizacion, Liquidacion


def _pasos(partida: Partida, cierre: Indemnizacion, regla: str, deducible: str) -> Iterator[Linea]:
    yield Linea(f"Pérdida: {partida.concepto.lower()}", cierre.perdida)
    queda = cierre.perdida - cierre.proporcion
    if regla:
        yield Linea("Proporción indemnizable", queda, entradas=regla, factor=partida.proporcion)
    if cierre.participacion:
        queda -= cierre.participacion
        yield Linea("Menos participación del asegurado", queda, entradas=porcentaje(partida.participacion_pct))
    if cierre.exceso:
        yield Linea("Límite disponible", queda - cierre.exceso, entradas=f"Exceden {dinero(cierre.exceso)}")
    if partida.deducible:
        reducido = "; reducido en la misma proporción" if partida.proporcion < 1 else ""
        yield Linea("Deducible", -cierre.deducible, entradas=deducible + reducido)
    yield Linea("Indemnización", cierre.importe, total=True)


def _regla(ajuste: Ajuste, dano: Dano) -> str:
    margen = tolerancia(ajuste.contrato, dano.modalidad)
    regla = f"{c.MODALIDADES[dano.modalidad]}: {dinero(dano.declarado)} declarados, {dinero(dano.hallado)} al siniestro"
    if dano.crecimiento > 1:
        regla += f"; ajuste automático de {porcentaje(CIEN * (dano.crecimiento - 1))}"
    return f"{regla}; tolerancia de {porcentaje(margen, 2)}" if margen else regla


def _memoria(ajuste: Ajuste, cierres: Sequence[Indemnizacion]) -> Iterator[Linea]:
    danos = {id(dano.partida): dano for dano in ajuste.danos}
    descripciones = {inciso.numero: inciso.descripcion for inciso in ajuste.caso.incisos}
    anterior = None
    for partida, cierre in zip(ajuste.partidas, cierres, strict=True):
        if partida.inciso != anterior:
            anterior = partida.inciso
            yield Linea(f"Inciso {partida.inciso}. {descripciones[partida.inciso]}")
        dano = danos.get(id(partida))
        regla = _regla(ajuste, dano) if dano else "La del daño material" if partida.proporcion < 1 else ""
        yield from _pasos(partida, cierre, regla, ajuste.deducibles.get(partida.inciso, ""))
    if len(cierres) != 1:
        yield Linea("Indemnización total", sum((cierre.importe for cierre in cierres), CERO), total=True)


def _importes(*titulos: str) -> list[Columna]:
    return [Columna(titulo, Unidad.DINERO) for titulo in titulos]


def _cuadros(ajuste: Ajuste, cierres: Sequence[Indemnizacion]) -> list[Cuadro]:
    propios: dict[int, list[Indemnizacion]] = defaultdict(list)
    for cierre in cierres:
        propios[cierre.inciso] += [cierre] if cierre.cobertura != c.ADQUISICIONES else []
    del_limite: dict[Hashable, Decimal] = defaultdict(Decimal)
    for dano in ajuste.danos:
        del_limite[clave_de_limite(dano.datos)] += sum(cierre.importe for cierre in propios[dano.inciso.numero])
    filas = []
    for dano in ajuste.danos:
        suyos = propios[dano.inciso.numero]
        pagado = sum(cierre.importe for cierre in suyos)
        remanente = dano.suma - consumido(dano.inciso) - pagado
        if clave := clave_de_limite(dano.datos):
            remanente = min(remanente, ajuste.limite_disponible(dano) - del_limite[clave])
        a_su_cargo = sum(cierre.perdida for cierre in suyos) - pagado
        proporcion = CIEN * dano.partida.proporcion
        filas.append(
            [dano.inciso.numero, dano.declarado, dano.hallado, proporcion, pagado, a_su_cargo, max(remanente, CERO)]
        )
    numero = Columna("Inciso", Unidad.ENTERO)
    valores = [numero, *_importes("Valor declarado", "Valor al siniestro"), Columna("Proporción", Unidad.PORCENTAJE)]
    sumas = [numero, *_importes("Indemnización", "A cargo del asegurado", "Suma remanente")]
    nota = "La suma remanente descuenta lo pagado por cualquier riesgo y por los incisos que comparten el límite."
    return [
        Cuadro("Valores por inciso", valores, [fila[:4] for fila in filas]),
        Cuadro("Sumas por inciso", sumas, [[fila[0], *fila[4:]] for fila in filas], nota=nota),
    ]


def _avisos(ajuste: Ajuste, dano: Dano) -> Iterator[str]:
    contrato, numero = ajuste.contrato, dano.inciso.numero
    if dano.hallado < dano.datos["valor"] and "declaracion" not in dano.datos["formas"]:
        prima = sum((cobertura.prima for cobertura in dano.inciso.coberturas.values()), CERO)
        restante = ajustes.por_transcurrir(ajuste.caso.fecha, contrato.inicio, contrato.fin)
        devolucion = ajustes.devolucion_por_sobreseguro(prima, dano.datos["valor"], dano.hallado, restante)
        cuanto = "" if dano.modalidad == "absoluto" else f", hasta {dinero(devolucion)}"  # its limit may stay as it is
        yield (
            f"Inciso {numero}: hay sobreseguro. Cualquiera de las partes puede pedir que el valor baje a "
            f"{dinero(dano.hallado)}; se devuelve la prima no devengada desde ese aviso{cuanto}."
        )
    margen = tolerancia(contrato, dano.modalidad)
    if dano.modalidad == "absoluto" and ajustes.exige_declaracion(dano.declarado, dano.hallado, margen):
        yield f"Inciso {numero}: los valores subieron {porcentaje(margen, 0)} o más; pida una nueva declaración."


def _reinstalacion(caso: Caso, cierres: Sequence[Indemnizacion], repuestos: date | None) -> Iterator[str]:
    if repuestos and repuestos < caso.fecha:
        raise DatosInvalidos({"repuestos": "La fecha no puede ser anterior al siniestro."})
    for merma in mermas(caso, {(cierre.inciso, cierre.cobertura): cierre.importe for cierre in cierres}):
        if not merma.automatica:
            yield f"{merma.nombre}: el pago excede la reinstalación automática; se reinstala a petición y con acuerdo."
        elif not repuestos:
            yield f"{merma.nombre}: la reinstalación es automática, con prima, al repararse o reponerse los bienes."
        elif repuestos < caso.contrato.fin:
            yield f"{merma.nombre}: al pagarse, la suma se reinstala sola, con prima, desde el {fecha(repuestos)}."


def _renuncia_de_inventarios(ajuste: Ajuste) -> bool:
    maximo: Decimal = ajuste.tarifa.parametros["renuncia_inventarios_max"]
    return bool(ajuste.danos) and all(
        sum(dano.partida.perdida for dano in ajuste.danos if bien.area_de_fuego(dano.datos) == area) * CIEN
        <= maximo * sum(ajuste.conjunto.suma(i) for i in ajuste.conjunto.incisos if bien.area_de_fuego(i) == area)
        for area in {bien.area_de_fuego(dano.datos) for dano in ajuste.danos}
    )


def liquidar(caso: Caso, datos: Datos) -> Liquidacion:
    ajuste = Ajuste(caso, datos)
    cierres = [partida.cerrar() for partida in ajuste.partidas]
    avisos = [*ajuste.avisos, *(aviso for dano in ajuste.danos for aviso in _avisos(ajuste, dano))]
    if "renuncia_inventarios" in caso.contrato.datos["condiciones"] and _renuncia_de_inventarios(ajuste):
        avisos.append("Aplica la renuncia de inventarios: no se exige inventario ni avalúo de los bienes no dañados.")
    avisos += _reinstalacion(caso, cierres, datos.get("repuestos"))
    total = bool(ajuste.danos) and all(dano.fila["perdida"] >= dano.hallado for dano in ajuste.danos)
    return Liquidacion(
        cierres,
        tuple(_memoria(ajuste, cierres)),
        "Pérdida total" if total else "Pérdida parcial",
        _cuadros(ajuste, cierres),
        avisos,
    )
