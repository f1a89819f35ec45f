"""Where privacy and complaints show in the rest of the system."""

from collections.abc import Iterator
from datetime import time

from django.template.loader import render_to_string
from django.urls import reverse

from nucleo import reloj
from nucleo.acceso import Peticion
from nucleo.campos import describir
from nucleo.fechas import sumar_meses
from nucleo.inicio import PASOS_INICIALES, PasoInicial
from nucleo.models import Empresa, Pais, Persona, Usuario
from nucleo.paneles import PANELES_DE_CAPTURA, PANELES_DE_PERSONA
from nucleo.permisos import puede
from nucleo.puntos import BUSCADORES, MENU, PENDIENTES, EntradaDeMenu, Hallazgo, Pendiente
from nucleo.services.fichas import ficha_de
from polizas.models import Solicitud
from polizas.puntos import requisitos
from portal import documentos  # noqa: F401 (registers its types)
from portal.atencion import ATENCION
from portal.models import AvisoDePrivacidad
from portal.permisos import PUBLICAR_AVISO, RESPONDER_ESCRITOS, SUPRIMIR_DATOS, USAR_PORTAL, VER_ESCRITOS
from portal.selectors.conservacion import retenciones_de, suprimible_desde
from portal.selectors.escritos import escritos_visibles, inicio_del_trimestre, limite_del_informe, nombre_del_trimestre
from portal.selectors.privacidad import aviso_vigente, bloqueo_de, bloqueos, consentimiento_de
from portal.services.privacidad import PERMISOS_EN_PAPEL

MENU.registrar(EntradaDeMenu("Mis seguros", "Quejas y solicitudes", "portal:mis_escritos", USAR_PORTAL, 80))
MENU.registrar(EntradaDeMenu("Mis seguros", "Mis datos personales", "portal:mi_privacidad", USAR_PORTAL, 90))
MENU.registrar(EntradaDeMenu("Administración", "Quejas y datos personales", "portal:escritos", VER_ESCRITOS, 55))
MENU.registrar(EntradaDeMenu("Administración", "Aviso de privacidad", "portal:publicar_aviso", PUBLICAR_AVISO, 58))

PASOS_INICIALES.registrar(
    PasoInicial(
        40,
        "Publique el aviso de privacidad",
        "Se muestra al registrar a una persona y en el portal.",
        "portal:publicar_aviso",
        PUBLICAR_AVISO,
        lambda: AvisoDePrivacidad.objects.exists(),
    )
)


@PANELES_DE_CAPTURA.registrar
def aviso_simplificado(request: Peticion) -> str | None:
    aviso = aviso_vigente()
    return render_to_string("portal/aviso_simplificado.html", {"aviso": aviso}) if aviso else None


@PANELES_DE_PERSONA.registrar
def privacidad(request: Peticion, persona: Persona) -> str | None:
    if not request.user.es_personal:
        return None
    bloqueo = bloqueo_de(persona)
    if persona.suprimida:
        return render_to_string("portal/panel_de_supresion.html", {"persona": persona, "bloqueo": bloqueo})
    dado, retenciones = consentimiento_de(persona), retenciones_de(persona) if bloqueo else []
    contexto = {
        "persona": persona,
        "consentimiento": dado,
        "permisos": describir(PERMISOS_EN_PAPEL, ficha_de(PERMISOS_EN_PAPEL, dado)) if dado else (),
        "bloqueo": bloqueo,
        "retenciones": retenciones,
        "desde": suprimible_desde(retenciones),
    }
    return render_to_string("portal/panel_de_privacidad.html", contexto, request)


@requisitos.registrar
def datos_sin_bloquear(solicitud: Solicitud) -> Iterator[str]:
    for persona in {solicitud.contratante, solicitud.asegurado}:
        if persona and persona.suprimida:
            yield "Los datos de esa persona se suprimieron. Regístrela de nuevo."
        elif persona and bloqueo_de(persona):
            yield f"{persona} canceló sus datos personales. Registre de nuevo su consentimiento firmado."


@PENDIENTES.registrar
def datos_por_suprimir(usuario: Usuario) -> Iterator[Pendiente]:
    if puede(usuario, SUPRIMIR_DATOS):
        vencidos = bloqueos().filter(conservar_hasta__lt=reloj.hoy(), persona__suprimida=None)
        for uno in vencidos.select_related("persona")[:5]:
            url = reverse("portal:suprimir", args=[uno.persona.token])
            yield Pendiente(f"Revisar si ya se suprimen los datos de {uno.persona}", url, str(uno))


@PENDIENTES.registrar
def informe_de_quejas(usuario: Usuario) -> Iterator[Pendiente]:
    if not puede(usuario, RESPONDER_ESCRITOS) or Empresa.actual().pais != Pais.MX:
        return
    anterior = sumar_meses(inicio_del_trimestre(reloj.hoy()), -3)
    if reloj.hoy().month % 3 == 1 and reloj.hoy() <= (limite := limite_del_informe(anterior)):
        vence = reloj.a_las(limite, time(23, 59))
        url = f"{reverse('portal:trimestre')}?desde={anterior}"
        yield Pendiente("Informar las quejas a la CONDUSEF", url, nombre_del_trimestre(anterior), vence)


@BUSCADORES.registrar
def buscar_escrito(usuario: Usuario, texto: str) -> Iterator[Hallazgo]:
    serie = texto.upper().partition("-")[0]
    if any(serie in (una.serie_de_quejas, una.serie_de_datos) for una in ATENCION.values()):
        for uno in escritos_visibles(usuario).filter(folio=texto.upper()):
            yield Hallazgo("Escrito", uno.folio, uno.get_absolute_url(), uno.persona.nombre)
