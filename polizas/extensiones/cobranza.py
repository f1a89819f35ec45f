"""Billing's place in movements, the menu, the home page, the search box, imports and the policy page."""

from collections.abc import Iterator
from datetime import timedelta

from django.urls import reverse

from nucleo import formato, reloj
from nucleo.acceso import Peticion
from nucleo.campos import Campo, Tipo
from nucleo.formato import Unidad
from nucleo.importaciones import Carga, Importado, TipoDeImportacion, registrar_importacion
from nucleo.informe import Cifra
from nucleo.models import Moneda, Usuario
from nucleo.permisos import Rol, puede
from nucleo.puntos import BUSCADORES, MENU, PENDIENTES, EntradaDeMenu, Hallazgo, Pendiente
from polizas.models import Poliza
from polizas.models.cobranza import DepositoBancario, Parte
from polizas.permisos import COBRAR, VER_COBRANZA, VER_COMISIONES, VER_RECIBOS, VER_TESORERIA
from polizas.puntos import Panel, paneles_de_poliza, reacciones
from polizas.selectors.cobranza import cuenta_de, pagos_visibles, recibos_de, recibos_visibles, reembolsable
from polizas.services.cobranza import banco
from polizas.services.cobranza.recibos import Facturacion

URGENTES = 8
RECIEN_VENCIDO = timedelta(days=30)

reacciones.registrar(Facturacion())

for _orden, (_titulo, _ruta, _permiso) in enumerate(
    (
        ("Recibos", "recibos", VER_COBRANZA),
        ("Pagos", "pagos", VER_COBRANZA),
        ("Depósitos bancarios", "depositos", VER_TESORERIA),
        ("Devoluciones", "saldos_a_favor", VER_TESORERIA),
        ("Antigüedad de saldos", "antiguedad", VER_COBRANZA),
        ("Comisiones", "comisiones", VER_COMISIONES),
        ("CFDI por timbrar", "primas_por_timbrar", VER_TESORERIA),
    )
):
    MENU.registrar(EntradaDeMenu("Cobranza", _titulo, f"polizas:{_ruta}", _permiso, _orden))


@PENDIENTES.registrar
def recibos_urgentes(usuario: Usuario) -> Iterator[Pendiente]:
    if not usuario.tiene(Rol.COBRANZA, Rol.AGENTE):
        return
    recibos = recibos_visibles(usuario).filter(
        estado__saldo__gt=0, estado__limite__gt=reloj.ahora() - RECIEN_VENCIDO, vence__lte=reloj.hoy()
    )
    for recibo in recibos.exclude(estado__cesa=None).order_by("estado__limite")[:URGENTES]:
        saldo = formato.dinero(recibo.estado.saldo_del_contratante, recibo.moneda)
        detalle = f"{recibo.contratante}, póliza {recibo.poliza.numero}: {saldo}"
        if recibo.estado.saldo_del_contratante:
            yield Pendiente(
                f"Cobrar el recibo {recibo.folio}", recibo.get_absolute_url(), detalle, recibo.estado.limite
            )


@PENDIENTES.registrar
def depositos_en_espera(usuario: Usuario) -> Iterator[Pendiente]:
    en_espera = DepositoBancario.Estado.EN_ESPERA
    if puede(usuario, COBRAR) and (cuantos := DepositoBancario.objects.filter(estado=en_espera).count()):
        url = f"{reverse('polizas:depositos')}?estado={en_espera}"
        yield Pendiente("Identificar depósitos bancarios", url, f"En espera: {cuantos}")


@BUSCADORES.registrar
def buscar_folio(usuario: Usuario, texto: str) -> Iterator[Hallazgo]:
    serie, folio = texto.partition("-")[0], texto.upper()
    if puede(usuario, VER_RECIBOS) and serie in ("rec", "nc", "pag"):
        for uno in (pagos_visibles if serie == "pag" else recibos_visibles)(usuario).filter(folio=folio):
            yield Hallazgo("Cobranza", str(uno), uno.get_absolute_url(), str(uno.poliza))


@paneles_de_poliza.registrar
def panel_de_cobranza(request: Peticion, poliza: Poliza) -> Panel | None:
    if not puede(request.user, VER_RECIBOS):
        return None
    cuenta, cobra = cuenta_de(poliza), puede(request.user, COBRAR)
    contexto = {
        "poliza": poliza,
        "moneda": poliza.moneda,
        "cuenta": cuenta,
        "recibos": recibos_de(poliza).defer("conceptos"),
        "pagos": poliza.cobros.select_related("reverso").order_by("pk"),
        "devoluciones": poliza.devoluciones.order_by("pk"),
        "puede_cobrar": cobra,
        "puede_devolver": cobra and cuenta.a_favor > 0 and any(reembolsable(poliza, parte) for parte in Parte),
    }
    return Panel("Cobranza", "polizas/cobranza/panel.html", contexto, orden=10)


def _cargar_depositos(carga: Carga) -> Importado:
    resumen = banco.cargar_estado_de_cuenta(carga.usuario, carga.filas, carga.opciones["moneda"])
    etiquetas = ("Se aplican", "Quedan por identificar", "Ya se habían cargado", "Cargos, que no cuentan")
    cifras = [Cifra(etiqueta, cuantos, Unidad.ENTERO) for etiqueta, cuantos in zip(etiquetas, resumen, strict=True)]
    return Importado(str(resumen), reverse("polizas:depositos"), cifras)


registrar_importacion(
    TipoDeImportacion(
        "estado-de-cuenta",
        "Estado de cuenta del banco",
        COBRAR,
        banco.COLUMNAS,
        _cargar_depositos,
        opciones=(Campo("moneda", "Moneda de la cuenta", Tipo.OPCION, defecto="MXN", opciones=dict(Moneda.choices)),),
        ayuda="Cada abono se busca por el folio del recibo o el número de póliza. Cargarlo otra vez no duplica pagos.",
        volver=lambda _: reverse("polizas:depositos"),
        grupo="Cobranza",
    )
)
