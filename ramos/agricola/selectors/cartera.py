"""The crop book, certificate by certificate, as cycles and studies read it."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from django.db.models import F, QuerySet

from nucleo import reloj
from nucleo.campos import Datos
from nucleo.dinero import CERO, redondear
from nucleo.models import suma
from polizas.models import Partida, Poliza, Recibo, Tramo
from ramos.agricola.ramo import AGRICOLA
from siniestros.models import Ajuste, Asiento, Clase
from tarifas.contrato.tarifa import Tarifa
from tarifas.models import Version
from tarifas.selectors.versiones import tarifa_de


def polizas_agricolas() -> QuerySet[Poliza]:
    return Poliza.objects.filter(version__producto__ramo=AGRICOLA.clave)


def versiones_agricolas() -> QuerySet[Version]:
    aprobadas = Version.objects.filter(producto__ramo=AGRICOLA.clave, aprobada__isnull=False)
    return aprobadas.select_related("producto").order_by("producto__nombre", "numero")


def versiones_con(parametro: str) -> list[Version]:
    return [version for version in versiones_agricolas() if tarifa_de(version).parametros[parametro]]


def nombres_en_tarifas(columna: str) -> dict[str, str]:
    """Every "zona" or "cultivo" of any approved version, as the options of a field."""
    nombres = {fila[columna] for version in versiones_agricolas() for fila in tarifa_de(version).tablas[f"{columna}s"]}
    return {nombre: nombre[:1].upper() + nombre[1:] for nombre in sorted(nombres)}


@dataclass(frozen=True)
class Certificado:
    """For the whole risk. ``prima`` is before any bonificación, and ``cobrada`` is what of it has been paid."""

    inciso_id: int
    productor_id: int
    tarifa: Tarifa
    poliza: Datos
    hectareas: Decimal
    cobertura: Decimal
    prima: Decimal
    cobrada: Decimal
    siniestradas: Decimal
    indemnizacion: Decimal


def _hectareas_siniestradas(polizas: QuerySet[Poliza]) -> dict[tuple[int, int], Decimal]:
    """By policy and inciso number, from each claim's last approved ajuste. A regional one takes the whole plot."""
    aprobados = Ajuste.objects.filter(siniestro__poliza__in=polizas, estado=Ajuste.Estado.APROBADO).order_by("numero")
    ultimos = {fila[0]: fila[1:] for fila in aprobados.values_list("siniestro", "siniestro__poliza", "datos")}
    hectareas: dict[tuple[int, int], Decimal] = defaultdict(Decimal)
    for poliza, datos in ultimos.values():
        for lote in datos.get("lotes", ()):
            if lote.get("estado") != "sin_dano":
                hectareas[poliza, lote["inciso"]] += Decimal(lote["hectareas"])
    return hectareas


def certificados_de(polizas: QuerySet[Poliza]) -> Iterator[Certificado]:
    """Those that were ever in force, as they stood last. Claims count at their incurred amount."""
    cabeceras = {
        pk: (tarifa_de(version), datos, asegurado)
        for pk, version, datos, asegurado in polizas.values_list("pk", "version", "datos", "asegurado")
    }
    de_tarifa = Partida.objects.filter(poliza__in=polizas, concepto__in=Partida.DE_TARIFA)
    primas = dict(de_tarifa.values_list("inciso").annotate(total=suma("importe")))
    asientos = Asiento.objects.filter(poliza__in=polizas, clase=Clase.INDEMNIZACION)
    pagos = dict(asientos.values_list("inciso").annotate(total=suma(F("reserva_total") + F("pagado_total"))))
    cuentas = Recibo.objects.filter(poliza__in=polizas).values_list("poliza")
    debido = {
        pk: min(saldo / total, 1)
        for pk, total, saldo in cuentas.annotate(facturado=suma("total"), debido=suma("estado__saldo"))
        if total > 0 and saldo > 0
    }
    siniestradas = _hectareas_siniestradas(polizas)
    tramos = Tramo.objects.actuales().filter(poliza__in=polizas).order_by("inciso", "desde")
    columnas = ("inciso", "inciso__numero", "poliza", "asegurado", "datos__hectareas", "suma_asegurada")
    for inciso, numero, poliza, asegurado, superficie, cobertura in {
        fila[0]: fila for fila in tramos.values_list(*columnas)
    }.values():
        tarifa, datos, titular = cabeceras[poliza]
        hectareas, prima, pagado = Decimal(str(superficie)), primas.get(inciso, CERO), pagos.get(inciso, CERO)
        danadas = min(siniestradas.get((poliza, numero), hectareas), hectareas) if pagado else CERO
        cobrada = redondear(prima * (1 - debido.get(poliza, 0)))
        yield Certificado(
            inciso, asegurado or titular, tarifa, datos, hectareas, cobertura, prima, cobrada, danadas, pagado
        )


def _terminados(moneda: str) -> Iterator[Certificado]:
    return certificados_de(polizas_agricolas().filter(version__producto__moneda=moneda, fin__lte=reloj.ahora()))


def experiencia(moneda: str) -> list[Datos]:
    """Rows for the prima base study. A season belongs to the year in which its sowing opened."""
    llave = ("zona", "cultivo", "modalidad", "anio_del_ciclo")
    medidas = {
        "superficie_asegurada": "hectareas",
        "cobertura": "cobertura",
        "superficie_siniestrada": "siniestradas",
        "indemnizacion": "indemnizacion",
    }
    grupos: dict[tuple[str, ...], list[Certificado]] = defaultdict(list)
    for certificado in _terminados(moneda):
        grupos[tuple(certificado.poliza[clave] for clave in llave)].append(certificado)
    return [
        dict(zip((*llave[:3], "anio"), grupo, strict=True))
        | {columna: sum(getattr(uno, medida) for uno in suyos) for columna, medida in medidas.items()}
        for grupo, suyos in sorted(grupos.items())
    ]


def resultados(moneda: str) -> list[Datos]:
    """Rows for the sufficiency study."""
    anios: dict[int, list[Certificado]] = defaultdict(list)
    for certificado in _terminados(moneda):
        anios[certificado.poliza["anio_del_ciclo"]].append(certificado)
    return [
        {
            "anio": anio,
            "prima": sum(uno.prima for uno in suyos),
            "indemnizacion": sum(uno.indemnizacion for uno in suyos),
        }
        for anio, suyos in sorted(anios.items())
    ]
