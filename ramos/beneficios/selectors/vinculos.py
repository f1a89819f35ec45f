"""Reading our own fire (or ganancias brutas) policy as the row that a business-interruption policy links to."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import Any

from django.db.models import QuerySet

from nucleo.campos import Datos
from nucleo.dinero import CERO, CIEN, redondear
from nucleo.errores import DatosInvalidos
from nucleo.formato import fecha
from nucleo.models import Usuario
from nucleo.texto import plegar
from polizas.efecto import Efecto
from polizas.models import Poliza, Tramo
from polizas.selectors.impago import en_impago
from polizas.selectors.polizas import polizas_visibles
from polizas.selectors.vigor import datos_de, incisos_en, poliza_en
from ramos.beneficios.calculo import vinculos
from ramos.beneficios.calculo.prima import CATASTROFICA
from ramos.beneficios.campos.riesgo import peligros
from ramos.incendio.calculo import catalogo as c
from ramos.incendio.calculo.inciso import ubicacion, valor_de_reposicion
from tarifas.contrato.tarifa import Tarifa
from tarifas.contrato.tarificacion import Contrato

CIFRAS = ("suma", "valor_reposicion", "prima", "prima_catastrofica", "riesgos")


def sirve_de_soporte(poliza: Poliza, tarifa: Tarifa) -> bool:
    if poliza.moneda != tarifa.moneda:
        return False
    if tarifa.parametros["requisito"] == "ganancias_brutas":
        suyos = poliza.tarifa.parametros
        return poliza.ramo.clave == "beneficios" and suyos["hoja"] == "ganancias_brutas" and not suyos["terceros"]
    return bool(poliza.ramo.clave == tarifa.parametros["requisito"])


def dependientes_de(poliza: Poliza) -> QuerySet[Poliza]:
    """Those that rest on this policy, or on the one it renews."""
    ligadas = Poliza.objects.filter(soportes__soporte__in=[pk for pk in (poliza.pk, poliza.anterior_id) if pk])
    return ligadas.filter(fin__gt=poliza.inicio).distinct().select_related("version__producto").order_by("pk")


def _cifras_de_incendio(contrato: Contrato, soporte: Poliza, tramos: Sequence[Tramo], lugar: str) -> dict[str, Any]:
    suyo = soporte.contrato()
    bienes = [(tramo, datos_de(tramo, suyo)) for tramo in tramos]
    bienes = [
        (t, d) for t, d in bienes if d["rubro"] in contrato.tarifa.parametros["rubros"] and lugar in ("", ubicacion(d))
    ]
    amparos = [amparo for tramo, _ in bienes for amparo in tramo.amparos]
    riesgos = {amparo.cobertura for amparo in amparos}
    if suyo.tarifa.parametros["explosion_en_basica"]:
        riesgos.add(c.EXPLOSION)
    if c.TODO_RIESGO in riesgos:
        riesgos |= (
            peligros(contrato.tarifa).keys() - set(suyo.tarifa.parametros["fuera_de_todo_riesgo"]) - {c.EXTENSION}
        )
    extendidos = vinculos.peligros_posibles(contrato.tarifa, contrato.datos)
    primas: dict[str, Decimal] = defaultdict(Decimal)
    for tramo, datos in bienes:  # declared stock pays a deposit, which is only part of its rate
        cobrado_pct = suyo.tarifa.parametros["deposito_pct"] if "declaracion" in datos["formas"] else CIEN
        for amparo in tramo.amparos:
            if c.peligros_amparados([amparo.cobertura]) & extendidos:
                primas[amparo.cobertura] += redondear(amparo.prima * CIEN / cobrado_pct)
    return {
        "suma": sum((tramo.suma_asegurada for tramo, _ in bienes), CERO),
        "valor_reposicion": sum((valor_de_reposicion(datos) for _, datos in bienes), CERO),
        "prima": sum(primas.values(), CERO),
        "prima_catastrofica": sum((primas[clave] for clave in c.CATASTROFICOS), CERO) or None,
        "riesgos": riesgos,
    }


def _cifras_de_ganancias(soporte: Poliza, tramos: Sequence[Tramo], instante: datetime) -> dict[str, Any]:
    suyo = poliza_en(soporte, instante).contrato
    amparos = [amparo for tramo in tramos for amparo in tramo.amparos]
    return {
        "suma": sum((tramo.suma_asegurada for tramo in tramos), CERO),
        "valor_reposicion": None,
        "prima": sum((amparo.prima for amparo in amparos), CERO),
        "prima_catastrofica": sum((amparo.prima for amparo in amparos if amparo.cobertura == CATASTROFICA), CERO)
        or None,
        "riesgos": vinculos.peligros_posibles(suyo.tarifa, suyo.datos) & vinculos.peligros(suyo.datos["vinculos"]),
    }


def _tramos(soporte: Poliza, instante: datetime, efecto: Efecto | None) -> list[Tramo]:
    """As they stand, or as a movement not yet issued would leave them."""
    tramos = incisos_en(soporte, instante)
    if efecto is None or efecto.poliza.pk != soporte.pk:
        return tramos
    tocados = {tramo.inciso.numero for tramo in (*efecto.tramos, *efecto.tramos_anteriores)}
    nuevos = [tramo for tramo in efecto.tramos if tramo.desde <= instante < tramo.hasta]
    return [*(tramo for tramo in tramos if tramo.inciso.numero not in tocados), *nuevos]


def leer(contrato: Contrato, fila: Datos, dia: date, efecto: Efecto | None = None) -> Datos | None:
    """The row as our records have it that day, following renewals. None if it gave no cover then."""
    soporte = Poliza.objects.filter(numero=fila["numero"]).first()
    while soporte and soporte.dia(soporte.fin) <= dia:
        soporte = Poliza.objects.filter(anterior=soporte).first()
    if soporte is None or not sirve_de_soporte(soporte, contrato.tarifa):
        return None
    instante = (
        max(soporte.instante(dia), soporte.inicio) if dia == soporte.dia(soporte.inicio) else soporte.instante(dia)
    )
    tramos = _tramos(soporte, instante, efecto)
    if not tramos or en_impago(soporte, instante):
        return None
    if soporte.ramo.clave == "incendio":
        cifras = _cifras_de_incendio(contrato, soporte, tramos, plegar(fila.get("ubicacion") or ""))
    else:
        cifras = _cifras_de_ganancias(soporte, tramos, instante)
    cifras["riesgos"] = tuple(clave for clave in peligros(contrato.tarifa) if clave in cifras["riesgos"])
    vigencia = {"inicio": soporte.dia(soporte.inicio), "fin": soporte.dia(soporte.fin)}
    leida = {"aseguradora": "", "ubicacion": "", **fila, **vigencia, **cifras}
    return {**leida, "numero": soporte.numero, "declarada": fila["numero"]} if cifras["suma"] else None


def para_guardar(leida: Datos) -> Datos:
    """Without the note of which declared row it answers for."""
    return {clave: valor for clave, valor in leida.items() if clave != "declarada"}


def vigentes(contrato: Contrato, dia: date, efecto: Efecto | None = None) -> list[Datos]:
    """Our own policies as they really stood that day; other insurers' as the insured declared them."""
    filas = contrato.datos["vinculos"]
    propias = (leer(contrato, fila, dia, efecto) for fila in filas if fila["propia"])
    return [*filter(None, propias), *vinculos.en_vigor([fila for fila in filas if not fila["propia"]], dia)]


def al_siniestro(contrato: Contrato, dia: date) -> list[Datos]:
    """Cover changes at noon, so a policy that ran until that day counts too."""
    filas = contrato.datos["vinculos"]
    propias = (leer(contrato, f, dia) or leer(contrato, f, dia - timedelta(1)) for f in filas if f["propia"])
    return [*filter(None, propias), *vinculos.en_vigor_al_siniestro([f for f in filas if not f["propia"]], dia)]


def al_dia(usuario: Usuario, contrato: Contrato, dia: date) -> list[Datos]:
    """The rows with our own policies' figures copied in, from those that the user may see."""
    filas = []
    for fila in contrato.datos["vinculos"]:
        visible = fila["propia"] and polizas_visibles(usuario).filter(numero=fila["numero"]).exists()
        leida = leer(contrato, fila, dia) if visible else None
        if fila["propia"] and leida is None:
            raise DatosInvalidos({"vinculos": _sin_cobertura(fila, dia)})
        filas.append(para_guardar(leida or fila))
    return filas


def _sin_cobertura(fila: Datos, dia: date) -> str:
    return f"La póliza {fila['numero']} no existe, no sirve para esta forma o no cubre esos bienes el {fecha(dia)}."


def difiere(fila: Datos, leida: Datos) -> bool:
    return any((fila[clave] or None) != (leida[clave] or None) for clave in CIFRAS)


def discrepancias(contrato: Contrato, dia: date, personas: set[int | None]) -> Iterator[str]:
    """Why the rows cannot be taken at their word. The messages give away none of another policy's figures."""
    filas = contrato.datos["vinculos"]
    yield from vinculos.fuera_de_vigencia([fila for fila in filas if not fila["propia"]], dia)
    for fila in (fila for fila in filas if fila["propia"]):
        partes = Poliza.objects.filter(numero=fila["numero"]).values_list("contratante", "asegurado").first() or ()
        leida = leer(contrato, fila, dia) if personas & set(partes) else None
        if leida is None:
            yield f"{_sin_cobertura(fila, dia)} Debe ser del mismo contratante o asegurado."
        elif difiere(fila, leida):
            yield f"Los datos de la póliza {fila['numero']} no son los actuales: use «Actualizar seguro de daños»."
