"""The list of claims, and each claim's one page: the whole file for staff, its progress for everyone else."""

from typing import Any
from uuid import UUID

from django.core.exceptions import ValidationError
from django.db.models import OuterRef, Q, QuerySet, Subquery
from django.http import Http404
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.urls import reverse

from nucleo import formato, reloj
from nucleo.acceso import Peticion, requiere
from nucleo.formato import Unidad
from nucleo.informe import Cifra
from nucleo.models import suma
from nucleo.permisos import puede
from nucleo.puntos import Enlace
from nucleo.selectors.autoridad import plazos_de
from nucleo.selectors.documentos import archivos_de, documentos_de, historia_de
from nucleo.texto import plegar
from nucleo.web.listas import Col, Filtro, cuyo, pagina_de_lista
from polizas.views.comun import extensiones
from siniestros import puntos
from siniestros.models import INGRESOS, TERMINADOS, Asiento, Clase, Estado, OrdenDePago, Siniestro
from siniestros.permisos import AJUSTAR, AVISAR, VER, VER_EXPEDIENTE
from siniestros.selectors.caso import Verificacion, verificar
from siniestros.selectors.ficha import cuadro_de_coaseguro, cuadro_de_limites, ficha_de
from siniestros.selectors.saldos import Saldo, saldos_por_cobertura
from siniestros.selectors.siniestros import estado_para, finiquito_en_curso, siniestros_visibles
from siniestros.selectors.terminos import momento_de, suspendida_desde, vencimiento_del_pago
from siniestros.views.acciones import acciones, siguiente_paso
from siniestros.views.comun import siniestro_de
from tarifas.contrato.registro import ramos

QUE_SIGUE: dict[str, str] = {
    Estado.AVISADO: "Recibimos su aviso. Pronto le diremos quién es su ajustador.",
    Estado.EN_AJUSTE: "Su ajustador está valuando el daño.",
    Estado.POR_APROBAR: "Su ajustador está valuando el daño.",
    Estado.APROBADO: "El ajuste está aprobado. Estamos preparando su finiquito.",
    Estado.POR_ACEPTAR: "Su finiquito está listo. Revíselo y, si está de acuerdo, acéptelo.",
    Estado.ACEPTADO: "El finiquito está aceptado. Estamos preparando el pago.",
    Estado.POR_PAGAR: "El pago está ordenado.",
    Estado.RECHAZADO: "El siniestro fue rechazado. La carta con los motivos está en los documentos.",
    Estado.APELADO: "Estamos revisando su apelación.",
}
HITOS = {
    "aviso": "Aviso recibido",
    "acuse": "Ajustador asignado",
    "visita": "Visita del ajustador",
    "requerimiento": "Le pedimos documentos",
    "dictamen": "Resolución",
    "apelacion": "Apelación recibida",
    "pago": "Indemnización pagada",
}


def _saldo(columna: str) -> Subquery:
    """A subquery, so that a page of claims sums only its own lines."""
    salidas = Asiento.objects.filter(siniestro=OuterRef("pk")).exclude(clase__in=INGRESOS)
    return Subquery(salidas.values("siniestro").annotate(saldo=suma(columna)).values("saldo"))


def columnas_de_siniestros(request: Peticion, siniestros: QuerySet[Siniestro]) -> tuple[QuerySet[Siniestro], list[Col]]:
    columnas = [
        Col("Folio", "folio", enlace=True),
        Col("Ocurrió", lambda uno: uno.dia, Unidad.FECHA, orden="ocurrencia"),
        Col("Póliza", "poliza.numero"),
        Col("Asegurado", "asegurado.nombre"),
        Col("Causa", "nombre_de_causa"),
    ]
    siniestros = siniestros.select_related("poliza__version__producto", "asegurado")
    if not puede(request.user, VER_EXPEDIENTE):
        return siniestros, [
            columnas[0],
            Col("Estado", lambda uno: estado_para(request.user, uno), tonos={}),
            *columnas[1:],
        ]
    return siniestros.annotate(reserva=_saldo("reserva_total"), pagado=_saldo("pagado_total")), [
        *columnas,
        Col("Estado", "estado", tonos={estado: Siniestro(estado=estado).tono for estado in Estado}),
        Col("Reserva", "reserva", Unidad.DINERO, moneda="moneda"),
        Col("Pagado", "pagado", Unidad.DINERO, moneda="moneda"),
    ]


def buscar_siniestros(siniestros: QuerySet[Siniestro], texto: str) -> QuerySet[Siniestro]:
    por_nombre = cuyo(siniestros, "asegurado", busqueda__contains=plegar(texto))
    if not any(map(str.isdigit, texto)):
        return siniestros.filter(por_nombre)
    if (con_ese_folio := siniestros.filter(folio=texto.upper())).exists():
        return con_ese_folio
    por_numero = Q(folio__icontains=texto) | Q(referencia__icontains=texto)
    return siniestros.filter(por_nombre | por_numero | cuyo(siniestros, "poliza", numero__icontains=texto))


def _en_estado(siniestros: QuerySet[Siniestro], estado: str) -> QuerySet[Siniestro]:
    if estado == "abiertos":
        return siniestros.exclude(estado__in=TERMINADOS)
    return siniestros.filter(estado=estado).order_by("-avisado", "-pk")  # as the index on the state has them


FILTRO_DE_ESTADO = Filtro("estado", "Estado", {"abiertos": "Todos los abiertos", **dict(Estado.choices)}, _en_estado)


@requiere(VER)
def lista(request: Peticion) -> HttpResponseBase:
    usuario, siniestros = request.user, siniestros_visibles(request.user)
    try:
        siniestros = siniestros.filter(poliza__token=request.GET["poliza"]) if "poliza" in request.GET else siniestros
    except ValidationError:
        raise Http404 from None
    filtros = [
        FILTRO_DE_ESTADO,
        Filtro("ramo", "Ramo", {uno.clave: uno.nombre for uno in ramos()}, "poliza__version__producto__ramo"),
        Filtro("desde", "Ocurridos desde", aplicar="ocurrencia__date__gte"),
        Filtro("hasta", "Hasta", aplicar="ocurrencia__date__lte"),
    ]
    if puede(usuario, AJUSTAR):
        filtros.append(Filtro("mios", "Asignados a", {"si": "Mí"}, lambda todos, _: todos.filter(ajustador=usuario)))
    return pagina_de_lista(
        request,
        *columnas_de_siniestros(request, siniestros),
        titulo="Siniestros",
        buscar=buscar_siniestros,
        filtros=filtros if puede(usuario, VER_EXPEDIENTE) else (),
        acciones=[Enlace("Dar aviso", reverse("siniestros:avisar"))] if puede(usuario, AVISAR) else (),
        vacio="No hay siniestros. Cada uno empieza con un aviso.",
    )


def _advertencias(siniestro: Siniestro, verificacion: Verificacion, con_reserva: bool) -> list[tuple[str, str]]:
    if not siniestro.abierto:
        return []
    poliza, vence = siniestro.poliza, vencimiento_del_pago(siniestro)
    frases = [("atencion" if verificacion.responden else "error", reparo) for reparo in verificacion.reparos]
    if siniestro.tardio:
        limite = poliza.momento(siniestro.limite_de_aviso)
        frases.append(
            ("atencion", f"Aviso tardío: el plazo venció el {limite}. Solo cabe descontar el perjuicio que causó.")
        )
    if siniestro.avisado.astimezone(poliza.zona).date() > siniestro.prescribe:
        frases.append(
            ("error", f"El aviso llegó después de la prescripción, del {formato.fecha(siniestro.prescribe)}.")
        )
    if vence and vence < reloj.hoy() and "pago" not in siniestro.momentos:
        frases.append(("error", f"El plazo para pagar venció el {formato.fecha(vence)}: corren intereses por mora."))
    if verificacion.responden and not con_reserva and siniestro.estado == Estado.EN_AJUSTE:
        frases.append(("info", "Aún no tiene reserva. Estime la pérdida para abrirla."))
    return frases


def _expediente(request: Peticion, siniestro: Siniestro) -> dict[str, Any]:
    verificacion, saldos = verificar(siniestro), saldos_por_cobertura(siniestro)
    por_clase = {
        clase: sum((saldo for (_, suya), saldo in saldos.items() if suya == clase), Saldo()) for clase in Clase
    }
    salidas = sum((saldo for clase, saldo in por_clase.items() if clase not in INGRESOS), Saldo())
    entradas = sum((por_clase[clase] for clase in INGRESOS), Saldo())
    cifras = [Cifra("Reserva", salidas.reserva), Cifra("Pagado", salidas.pagado)]
    if entradas != Saldo():
        nota = f"Se esperan {formato.dinero(-entradas.reserva, siniestro.moneda)} más" if entradas.reserva else ""
        cifras.append(Cifra("Recuperado", -entradas.pagado, nota=nota))
    cubierto, documentacion = bool(verificacion.responden), momento_de(siniestro, "documentacion")
    posibles = acciones(request.user, siniestro, cubierto, por_clase[Clase.INDEMNIZACION].pagado > 0)
    return {
        "paso": siguiente_paso(request.user, siniestro, posibles, cubierto),
        "propias": posibles.values(),
        "advertencias": _advertencias(siniestro, verificacion, bool(saldos)),
        "cifras": [
            *cifras,
            Cifra("Costo neto", salidas.incurrido + entradas.incurrido, nota="Reserva y pagos, menos lo que regresa"),
        ],
        "saldo": salidas + entradas,
        "limites": cuadro_de_limites(verificacion) if cubierto else None,
        "coaseguro": cuadro_de_coaseguro(siniestro, (salidas + entradas).incurrido - por_clase[Clase.MORA].incurrido),
        "asientos": siniestro.asientos.select_related("afectacion__inciso").order_by("pk"),
        "ajustes": siniestro.ajustes.select_related("creado_por").defer("datos", "memoria", "renglones"),
        "finiquitos": siniestro.finiquitos.all(),
        "ordenes": siniestro.ordenes.all(),
        "plazos": plazos_de(siniestro),
        "ahora": reloj.ahora(),
        "suspendida": suspendida_desde(siniestro),
        "documentacion": documentacion.astimezone(siniestro.poliza.zona).date() if documentacion else None,
        "historia": historia_de(siniestro),
    }


def _seguimiento(request: Peticion, siniestro: Siniestro) -> dict[str, Any]:
    """No reserve, no ajuste under review, and nothing paid to adjusters or third parties."""
    pagos = siniestro.ordenes.filter(estado=OrdenDePago.Estado.PAGADA).exclude(tipo=OrdenDePago.Tipo.GASTO)
    hitos = [(cuando, titulo) for momento, titulo in HITOS.items() if (cuando := momento_de(siniestro, momento))]
    return {
        "que_sigue": QUE_SIGUE.get(siniestro.estado, ""),
        "finiquito": finiquito_en_curso(siniestro),
        "propias": acciones(request.user, siniestro, cubierto=False, pagado=pagos.exists()).values(),
        "pagos": pagos.exclude(calidad="tercero"),
        "historia": [{"cuando": cuando, "titulo": titulo} for cuando, titulo in sorted(hitos, reverse=True)],
    }


@requiere(VER)
def siniestro(request: Peticion, token: UUID) -> HttpResponseBase:
    siniestro = siniestro_de(request, token)
    comun = {
        "siniestro": siniestro,
        "estado": estado_para(request.user, siniestro),
        "ficha": ficha_de(siniestro)[2:],
        **extensiones(request, siniestro, puntos.paneles_de_siniestro, puntos.acciones_de_siniestro),
        "documentos": documentos_de(request.user, siniestro),
        "adjuntos": archivos_de(siniestro),
    }
    if puede(request.user, VER_EXPEDIENTE):
        return render(request, "siniestros/siniestro.html", comun | _expediente(request, siniestro))
    return render(request, "siniestros/seguimiento.html", comun | _seguimiento(request, siniestro))
