"""The complaints log and its quarterly figures."""

from datetime import date, timedelta
from typing import Any

from django.db.models import Count, F, Q, QuerySet

from nucleo import calendario, formato
from nucleo.fechas import sumar_meses
from nucleo.formato import Unidad
from nucleo.informe import Cifra, Columna, Cuadro, Informe
from nucleo.models import Empresa, Pais, Usuario
from nucleo.permisos import puede
from portal.models import Escrito
from portal.permisos import USAR_PORTAL, VER_ESCRITOS

DIAS_PARA_INFORMAR = 10


def escritos_visibles(usuario: Usuario) -> QuerySet[Escrito]:
    todos = Escrito.objects.select_related("persona").order_by("-pk")
    if puede(usuario, VER_ESCRITOS):
        return todos
    return (
        todos.filter(persona=usuario.persona_id) if usuario.persona_id and puede(usuario, USAR_PORTAL) else todos.none()
    )


def inicio_del_trimestre(dia: date) -> date:
    return date(dia.year, (dia.month - 1) // 3 * 3 + 1, 1)


def nombre_del_trimestre(inicio: date) -> str:
    return f"{('Primer', 'Segundo', 'Tercer', 'Cuarto')[inicio.month // 3]} trimestre de {inicio.year}"


def limite_del_informe(inicio: date) -> date:
    cierre = sumar_meses(inicio, 3) - timedelta(days=1)
    return calendario.sumar(cierre, DIAS_PARA_INFORMAR, "dias_habiles", Empresa.actual().pais)


def informe_trimestral(inicio: date) -> Informe:
    """What the complaints unit received in the quarter, as it stood on its last day."""
    fin = sumar_meses(inicio, 3)
    recibidos = Escrito.objects.filter(tipo__in=Escrito.DE_LA_UNIDAD, recibido__gte=inicio, recibido__lt=fin)
    respondido = Q(respondido__lt=fin)
    conteos = {
        "Recibidas": Count("pk"),
        "A favor del cliente": Count("pk", filter=respondido & Q(favorable=True)),
        "En contra": Count("pk", filter=respondido & Q(favorable=False)),
        "Sin responder al cierre": Count("pk", filter=Q(respondido=None) | Q(respondido__gte=fin)),
        "Respondidas fuera de plazo": Count("pk", filter=respondido & Q(respondido__gt=F("vence"))),
    }
    grupos = recibidos.values_list("tipo", "canal").annotate(**{f"c{n}": uno for n, uno in enumerate(conteos.values())})
    filas: list[tuple[Any, ...]] = [
        (Escrito.Tipo(tipo).label, Escrito.Canal(canal).label, *cuentas)
        for tipo, canal, *cuentas in grupos.order_by("tipo", "canal")
    ]
    totales = [sum(fila[2 + n] for fila in filas) for n in range(len(conteos))]
    columnas = [Columna("Tipo"), Columna("Canal"), *(Columna(titulo, Unidad.ENTERO) for titulo in conteos)]
    cifras, nota = [Cifra("Recibidas", totales[0], Unidad.ENTERO)], "No es el formato oficial de ninguna autoridad."
    if Empresa.actual().pais == Pais.MX:
        cifras.append(Cifra("Informar a más tardar", formato.fecha(limite_del_informe(inicio))))
        nota = "Son las cifras para preparar el informe a la CONDUSEF; no es el formato oficial."
    return Informe(
        f"Quejas y consultas: {nombre_del_trimestre(inicio).lower()}",
        cifras,
        [Cuadro("Por tipo y canal", columnas, filas, ("Total", "", *totales), nota)],
    )
