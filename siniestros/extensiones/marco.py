"""Claims in the menu, on the home page and in the search box."""

from collections.abc import Iterator

from django.db.models import Q

from nucleo import formato
from nucleo.models import Usuario
from nucleo.permisos import Rol, puede
from nucleo.puntos import BUSCADORES, MENU, PENDIENTES, EntradaDeMenu, Hallazgo, Pendiente
from siniestros.models import Estado, OrdenDePago, Siniestro
from siniestros.permisos import AJUSTAR, APROBAR, AVISAR, PAGAR, VER, VER_EXPEDIENTE
from siniestros.selectors.siniestros import estado_para, siniestros_visibles

MOSTRADOS = 15
POR_HACER = {
    Estado.AVISADO: "Asignar ajustador",
    Estado.POR_APROBAR: "Aprobar el ajuste",
    Estado.APROBADO: "Emitir el finiquito",
    Estado.ACEPTADO: "Ordenar el pago",
    Estado.PAGADO: "Concluir el trámite",
    Estado.APELADO: "Resolver la apelación",
}

MENU.registrar(EntradaDeMenu("Siniestros", "Siniestros", "siniestros:lista", VER, 10))
MENU.registrar(EntradaDeMenu("Siniestros", "Dar aviso", "siniestros:avisar", AVISAR, 20))
MENU.registrar(EntradaDeMenu("Siniestros", "Órdenes de pago", "siniestros:ordenes", VER_EXPEDIENTE, 60))
MENU.registrar(EntradaDeMenu("Siniestros", "Eventos", "siniestros:eventos", VER_EXPEDIENTE, 70))


def _resumen(siniestro: Siniestro) -> str:
    return f"{siniestro.nombre_de_causa} · {siniestro.asegurado}"


@PENDIENTES.registrar
def siniestros_por_atender(usuario: Usuario) -> Iterator[Pendiente]:
    colas = []
    if puede(usuario, APROBAR):
        colas += [(texto, Q(estado=estado)) for estado, texto in POR_HACER.items()]
    if puede(usuario, AJUSTAR):
        colas.append(("Ajustar", Q(estado=Estado.EN_AJUSTE, ajustador=usuario)))
    if usuario.persona_id and usuario.tiene(Rol.ASEGURADO):
        colas.append(("Revisar y aceptar su finiquito", Q(estado=Estado.POR_ACEPTAR, asegurado=usuario.persona_id)))
    for texto, filtro in colas:
        for uno in Siniestro.objects.filter(filtro).select_related("asegurado").order_by("avisado")[: MOSTRADOS // 3]:
            yield Pendiente(f"{texto}: siniestro {uno.folio}", uno.get_absolute_url(), _resumen(uno))


@PENDIENTES.registrar
def ordenes_por_pagar(usuario: Usuario) -> Iterator[Pendiente]:
    if puede(usuario, PAGAR):
        for orden in OrdenDePago.objects.filter(estado=OrdenDePago.Estado.EMITIDA).select_related("siniestro")[
            :MOSTRADOS
        ]:
            importe = formato.dinero(orden.importe, orden.siniestro.moneda)
            yield Pendiente(
                f"Pagar la orden {orden.folio}", orden.get_absolute_url(), f"{importe} a {orden.beneficiario}"
            )


@BUSCADORES.registrar
def siniestros(usuario: Usuario, texto: str) -> Iterator[Hallazgo]:
    if not any(letra.isdigit() for letra in texto):
        return
    folio = texto.upper()
    coincide = Q(folio__contains=folio) | Q(referencia__iexact=texto)
    if folio.startswith("FIN-"):
        coincide = Q(finiquitos__folio=folio)
    elif folio.startswith("OP-") and puede(usuario, VER_EXPEDIENTE):
        coincide = Q(ordenes__folio=folio)
    for uno in siniestros_visibles(usuario).filter(coincide).select_related("asegurado").order_by("-pk")[:10]:
        yield Hallazgo("Siniestro", uno.folio, uno.get_absolute_url(), f"{_resumen(uno)} · {estado_para(usuario, uno)}")
