"""Where business interruption shows up in the menu, the home page and other records' pages."""

from collections.abc import Iterator

from django.urls import reverse

from nucleo.acceso import Peticion
from nucleo.models import Usuario
from nucleo.permisos import puede
from nucleo.puntos import MENU, PENDIENTES, Enlace, EntradaDeMenu, Pendiente
from polizas import puntos
from polizas.models import Poliza
from polizas.permisos import CAPTURAR, SUSCRIBIR, VER_POLIZAS
from polizas.puntos import Panel
from polizas.selectors.polizas import polizas_visibles
from polizas.selectors.vigor import poliza_en
from ramos.beneficios.anexos import declarado
from ramos.beneficios.calculo.vinculos import fallas, proporcion_asegurada
from ramos.beneficios.models import Causal
from ramos.beneficios.permisos import SENALAR, VER_CAUSALES
from ramos.beneficios.selectors import vinculos
from ramos.beneficios.selectors.siniestros import de_dano_material
from ramos.beneficios.services.vigilancia import causales_que_liberan, ultimo_inventario
from ramos.incendio.extensiones.pantallas import enlace_de_baja
from ramos.incendio.selectors.bienes import Terminos, dentro_de_la_vigencia, riesgo_de
from ramos.incendio.views.terminos import se_puede_cambiar, url_de
from siniestros.models import Siniestro
from siniestros.permisos import AVISAR, VER_EXPEDIENTE
from siniestros.puntos import acciones_de_siniestro, paneles_de_siniestro
from tarifas.permisos import HACER_ESTUDIOS, VER_ESTUDIOS

_GRUPO = "Pérdida de beneficios"
MENU.registrar(EntradaDeMenu(_GRUPO, "Cotizar con hoja de trabajo", "beneficios:elegir_forma", CAPTURAR, 10))
MENU.registrar(EntradaDeMenu(_GRUPO, "Causas de rescisión", "beneficios:causales", SUSCRIBIR, 20))
MENU.registrar(EntradaDeMenu(_GRUPO, "Estadística por forma", "beneficios:estadistica", VER_ESTUDIOS, 30))
MENU.registrar(EntradaDeMenu(_GRUPO, "Suficiencia de la prima", "beneficios:suficiencia", HACER_ESTUDIOS, 40))


@PENDIENTES.registrar
def _por_decidir(usuario: Usuario) -> Iterator[Pendiente]:
    abiertas = Causal.objects.filter(estado=Causal.Estado.ABIERTA).select_related("poliza").order_by("desde")
    for causal in abiertas[:5] if puede(usuario, SUSCRIBIR) else ():
        yield Pendiente(
            f"Decidir una causa de rescisión de la póliza {causal.poliza.numero}",
            causal.get_absolute_url(),
            causal.detalle,
        )


def _acciones(usuario: Usuario, terminos: Terminos) -> Iterator[Enlace]:
    ramo, parametros = terminos.ramo.clave, terminos.tarifa.parametros
    captura = puede(usuario, CAPTURAR) and se_puede_cambiar(terminos)
    if ramo == "beneficios" and captura:
        if parametros["hoja"] != "ninguna":
            yield Enlace("Hoja de trabajo", url_de("beneficios:hoja", terminos))
        yield Enlace("Actualizar seguro de daños", url_de("beneficios:vinculos", terminos))
    if not isinstance(terminos, Poliza) or ramo not in ("incendio", "beneficios"):
        return
    cotizar = f"{reverse('beneficios:elegir_forma')}?poliza={terminos.numero}"
    if ramo == "incendio":
        yield from [Enlace("Cotizar pérdida de beneficios", cotizar)] if captura else ()
        return
    if captura and parametros["hoja"] == "ganancias_brutas" and not parametros["terceros"]:
        yield Enlace("Cotizar seguro contingente", cotizar)
    if captura and parametros["libros"] != "no":
        yield Enlace("Registrar inventario", reverse("beneficios:inventario", args=[terminos.token]))
    if puede(usuario, SENALAR) and parametros["rescision"] and not terminos.cancelada:
        yield Enlace("Señalar causa de rescisión", reverse("beneficios:senalar", args=[terminos.token]))
    yield from enlace_de_baja(usuario, terminos)


puntos.acciones_de_solicitud.registrar(_acciones)
puntos.acciones_de_poliza.registrar(_acciones)


def _lo_declarado(request: Peticion, terminos: Terminos) -> Panel | None:
    if terminos.ramo.clave != "beneficios":
        return None
    contrato = riesgo_de(terminos)[0]
    contexto = {"anexos": list(declarado(contrato, contrato.incisos)), "moneda": terminos.moneda}
    return Panel("Datos declarados", "incendio/anexos.html", contexto, 80)


puntos.paneles_de_solicitud.registrar(_lo_declarado)
puntos.paneles_de_poliza.registrar(_lo_declarado)


@puntos.paneles_de_poliza.registrar
def _panel_de_poliza(request: Peticion, poliza: Poliza) -> Panel | None:
    if poliza.ramo.clave not in ("incendio", "beneficios") or not puede(request.user, VER_POLIZAS):
        return None
    visibles = polizas_visibles(request.user)
    contexto: dict[str, object] = {
        "dependientes": list(visibles.filter(pk__in=vinculos.dependientes_de(poliza).values("pk")))
    }
    if poliza.ramo.clave == "incendio":
        return Panel("Pérdida de beneficios", "beneficios/panel.html", contexto) if contexto["dependientes"] else None
    instante = dentro_de_la_vigencia(poliza)
    contrato = poliza_en(poliza, instante).contrato
    vigentes = vinculos.al_siniestro(contrato, poliza.dia(instante))
    contexto |= {
        "soportes": visibles.filter(
            numero__in=[fila["numero"] for fila in (*contrato.datos["vinculos"], *vigentes) if fila["propia"]]
        ),
        "proporcion": proporcion_asegurada(contrato.datos["vinculos"], vigentes),
        "fallas": list(fallas(contrato.tarifa, contrato.datos, vigentes)),
        "inventario": ultimo_inventario(poliza),
        "causales": poliza.causales.order_by("-pk") if puede(request.user, VER_CAUSALES) else (),
        "revisado": True,
    }
    return Panel("Seguro de daños y obligaciones", "beneficios/panel.html", contexto, 20)


@paneles_de_siniestro.registrar
def _panel_de_siniestro(request: Peticion, siniestro: Siniestro) -> Panel | None:
    if siniestro.poliza.ramo.clave != "beneficios" or not puede(request.user, VER_EXPEDIENTE):
        return None
    contrato = poliza_en(siniestro.poliza, siniestro.ocurrencia).contrato
    vigentes = vinculos.al_siniestro(contrato, siniestro.dia)
    contexto = {
        "proporcion": proporcion_asegurada(contrato.datos["vinculos"], vigentes),
        "fallas": list(fallas(contrato.tarifa, contrato.datos, vigentes)),
        "liberan": causales_que_liberan(siniestro.poliza, siniestro.dia),
        "materiales": de_dano_material(contrato, siniestro.dia),
        "revisado": True,
    }
    return Panel("Seguro de daños al siniestro", "beneficios/panel.html", contexto, 20)


@acciones_de_siniestro.registrar
def _avisar_la_interrupcion(usuario: Usuario, siniestro: Siniestro) -> Iterator[Enlace]:
    if siniestro.poliza.ramo.clave == "incendio" and puede(usuario, AVISAR):
        ligadas = polizas_visibles(usuario).filter(pk__in=vinculos.dependientes_de(siniestro.poliza).values("pk"))
        for poliza in ligadas.filter(inicio__lte=siniestro.ocurrencia, fin__gt=siniestro.ocurrencia):
            yield Enlace(
                f"Avisar la interrupción en {poliza.numero}", f"{reverse('siniestros:avisar')}?poliza={poliza.token}"
            )
