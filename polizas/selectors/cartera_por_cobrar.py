"""Receivables and commissions across policies."""

from datetime import date, timedelta
from itertools import groupby
from typing import Any

from django.db.models import F, OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import Coalesce

from nucleo.formato import Unidad
from nucleo.informe import Columna, Cuadro
from nucleo.models import DineroField, Moneda, Usuario, suma
from nucleo.permisos import puede
from polizas.models import Poliza
from polizas.models.cobranza import Aplicacion, LiquidacionDeAgente, Pago, PrimaCobrada
from polizas.permisos import VER_COMISIONES
from polizas.selectors.cobranza import recibos_visibles

ANTIGUEDADES = {
    "Por vencer": (None, -1),
    "0 a 30 días": (0, 30),
    "31 a 60": (31, 60),
    "61 a 90": (61, 90),
    "Más de 90": (91, None),
}


def _con_antiguedad(hoy: date, minimo: int | None, maximo: int | None) -> Q:
    limites = {"vence__lte": minimo, "vence__gte": maximo}
    return Q(**{campo: hoy - timedelta(days=dias) for campo, dias in limites.items() if dias is not None})


def antiguedad_de_saldos(usuario: Usuario, hoy: date) -> dict[str, Cuadro]:
    """By currency: what each agent's clients owe, by days since it fell due."""
    sumas = [suma("estado__saldo", _con_antiguedad(hoy, *dias)) for dias in ANTIGUEDADES.values()]
    sumas += [suma("estado__saldo"), suma("estado__saldo_del_subsidio")]
    filas = (
        recibos_visibles(usuario)
        .filter(estado__saldo__gt=0)
        .values_list("moneda", "agente", "agente__nombre")
        .annotate(**{f"suma_{lugar}": una for lugar, una in enumerate(sumas)})
        .order_by("moneda", "agente__nombre")
    )
    titulos = [*ANTIGUEDADES, "Total", "De ello, subsidio"]
    cuadros = {}
    for moneda, suyas in groupby(filas, key=lambda fila: fila[0]):
        renglones: list[list[Any]] = [[nombre or "Sin agente", *importes] for _, _, nombre, *importes in suyas]
        cuadros[moneda] = Cuadro(
            f"Por cobrar en {Moneda(moneda).label.lower()}",
            [Columna("Agente"), *(Columna(titulo, Unidad.DINERO) for titulo in titulos)],
            renglones,
            ["Total", *(sum(renglon[i + 1] for renglon in renglones) for i in range(len(titulos)))],
        )
    return cuadros


def suma_de(filas: QuerySet[Any], enlace: str, campo: Any = "importe") -> Coalesce:
    """For an annotation: the sum over the rows whose ``enlace`` points at the outer row."""
    total = filas.filter(**{enlace: OuterRef("pk")}).order_by().values(enlace).annotate(t=suma(campo)).values("t")
    return Coalesce(Subquery(total), 0, output_field=DineroField())


def polizas_con_saldo_a_favor() -> QuerySet[Poliza]:
    pagos = Pago.objects.filter(reverso=None)
    con_resto = pagos.annotate(resto=F("importe") - suma_de(Aplicacion.objects.all(), "pago")).filter(resto__gt=0)
    aplicado = suma_de(Aplicacion.objects.filter(pago__in=pagos), "poliza")
    return Poliza.objects.filter(pk__in=con_resto.values("poliza")).annotate(
        a_favor=suma_de(pagos, "poliza") - aplicado
    )


def _suyas(usuario: Usuario) -> Q:
    if not puede(usuario, VER_COMISIONES):
        return Q(pk__in=[])
    return Q() if usuario.es_personal else Q(agente__in=filter(None, [usuario.persona_id]))


def comisiones_visibles(usuario: Usuario) -> QuerySet[PrimaCobrada]:
    comisiones = PrimaCobrada.objects.filter(_suyas(usuario)).exclude(agente=None)
    return comisiones.select_related("agente", "recibo__poliza", "recibo__contratante", "liquidacion")


def comisiones_por_liquidar(usuario: Usuario) -> QuerySet[Any]:
    """One row per agent and currency."""
    return (
        comisiones_visibles(usuario)
        .filter(liquidacion=None)
        .values("moneda", nombre=F("agente__nombre"), clave=F("agente__token"))
        .annotate(cobrada=suma("prima"), ganada=suma("comision"))
        .order_by("nombre", "moneda")
    )


def liquidaciones_visibles(usuario: Usuario) -> QuerySet[LiquidacionDeAgente]:
    return LiquidacionDeAgente.objects.filter(_suyas(usuario)).select_related("agente")


def cuadro_de_comisiones(liquidacion: LiquidacionDeAgente, maximo: int | None = None) -> Cuadro:
    renglones = liquidacion.renglones.order_by("fecha", "pk").values_list(
        "fecha",
        "recibo__poliza__numero",
        "recibo__folio",
        "prima",
        "recibo__comision_pct",
        "comision",
        "iva_de_comision",
    )
    cortado = maximo is not None and renglones.count() > maximo
    return Cuadro(
        "Comisiones sobre prima cobrada",
        [
            Columna("Fecha", Unidad.FECHA),
            Columna("Póliza"),
            Columna("Recibo"),
            Columna("Prima cobrada", Unidad.DINERO),
            Columna("Tasa", Unidad.PORCENTAJE),
            Columna("Comisión", Unidad.DINERO),
            Columna("IVA", Unidad.DINERO),
        ],
        list(renglones[:maximo]),
        ["Total", "", "", liquidacion.prima, None, liquidacion.comision, liquidacion.iva],
        f"Se muestran los primeros {maximo} renglones; el archivo de Excel los tiene todos." if cortado else "",
    )
