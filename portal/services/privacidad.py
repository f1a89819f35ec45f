"""Publishing the privacy notice and recording consent."""

from nucleo.campos import Campo, Datos, Tipo, describir, validar
from nucleo.errores import Conflicto, ErrorDeNegocio
from nucleo.models import Empresa, Pais, Persona, Usuario
from nucleo.permisos import exigir
from nucleo.services.bitacora import anotar
from nucleo.services.transacciones import bloquear, servicio
from portal.atencion import ATENCION
from portal.models import AvisoDePrivacidad, Consentimiento
from portal.permisos import PUBLICAR_AVISO, RECABAR_CONSENTIMIENTO, USAR_PORTAL
from portal.selectors.privacidad import aviso_vigente, bloqueos, consentimiento_de

DATOS_DE_AVISO = (
    Campo(
        "simplificado",
        "Aviso simplificado",
        Tipo.TEXTO_LARGO,
        ayuda="Va en los formularios: responsable y domicilio, datos, finalidades y cómo limitar su uso.",
    ),
    Campo(
        "integral",
        "Aviso integral",
        Tipo.TEXTO_LARGO,
        ayuda="Añade los derechos del titular y cómo se avisan los cambios.",
    ),
)
PERMISOS_EN_LINEA = (
    Campo(
        "financieros", "Uso de datos financieros y patrimoniales, más allá de lo que exige el contrato", Tipo.BOOLEANO
    ),
    Campo("promocion", "Envío de ofertas y encuestas", Tipo.BOOLEANO),
)
PERMISOS_EN_PAPEL = (
    *PERMISOS_EN_LINEA,
    Campo("sensibles", "Uso de datos sensibles, como los de salud", Tipo.BOOLEANO, ayuda="Solo con su firma."),
)


def aviso_de_muestra(empresa: Empresa) -> dict[str, str]:
    """Our own wording, as a starting point. No lawyer has reviewed it."""
    domicilio = ", ".join(filter(None, [empresa.domicilio, empresa.ciudad]))
    simplificado = (
        f"{empresa}, con domicilio en {domicilio}, es responsable de sus datos de identificación, contacto, "
        "patrimonio y cuenta bancaria, y de los de salud (sensibles) si hay lesiones en un siniestro. Los usa para "
        "cotizar, expedir y cobrar su seguro y atender sus siniestros. Solo con su permiso los usa para enviarle "
        "ofertas. Puede limitar su uso en el portal o en nuestras oficinas."
    )
    dias = ATENCION[empresa.pais]
    if empresa.pais == Pais.MX:
        derechos = "derechos ARCO"
        plazos = f"Respondemos en {dias.acceso} días hábiles y, si procede, lo cumplimos en {dias.cumplir} más"
    else:
        derechos = "hábeas data"
        plazos = f"Atendemos una consulta en {dias.acceso} días hábiles y un reclamo en {dias.otros_derechos}"
    integral = (
        f"{simplificado}\n\nCompartimos lo indispensable con reaseguradoras, ajustadores y autoridades que lo "
        "requieran conforme a la ley.\n\nUsted puede conocer sus datos, corregirlos, pedir que se cancelen u oponerse "
        f"a su uso ({derechos}), y retirar su permiso. Pídalo en el portal o en nuestras oficinas. {plazos}. El "
        "expediente que la ley nos obliga a guardar se conserva al menos diez años.\n\nSi este aviso cambia, se lo "
        "mostraremos al entrar al portal."
    )
    return {"simplificado": simplificado, "integral": integral}


@servicio
def publicar_aviso(usuario: Usuario, datos: Datos) -> AvisoDePrivacidad:
    exigir(usuario, PUBLICAR_AVISO)
    empresa, anterior = bloquear(Empresa.actual()), aviso_vigente()
    textos = {clave: texto.replace("\r\n", "\n") for clave, texto in validar(DATOS_DE_AVISO, datos).items()}
    if anterior and textos == {"simplificado": anterior.simplificado, "integral": anterior.integral}:
        raise ErrorDeNegocio("El texto es igual al de la versión vigente.")
    muestra = any(textos[clave] == texto for clave, texto in aviso_de_muestra(empresa).items())
    version = anterior.version + 1 if anterior else 1
    aviso = AvisoDePrivacidad.objects.create(creado_por=usuario, version=version, muestra=muestra, **textos)
    anotar(usuario, aviso, "Publicó el aviso de privacidad")
    return aviso


@servicio
def consentir(usuario: Usuario, persona: Persona, version: int, datos: Datos) -> Consentimiento:
    """The person answers in the portal, or staff record the paper that he or she signed, which lifts a block."""
    en_papel = usuario.es_personal or usuario.persona_id != persona.pk
    exigir(usuario, RECABAR_CONSENTIMIENTO if en_papel else USAR_PORTAL)
    aviso = aviso_vigente()
    if aviso is None or aviso.version != version:
        raise Conflicto("El aviso de privacidad cambió. Abra de nuevo la página y léalo.")
    anterior = consentimiento_de(bloquear(persona))
    esquema = PERMISOS_EN_PAPEL if en_papel else PERMISOS_EN_LINEA
    dados = {"sensibles": bool(anterior and anterior.sensibles)} | validar(esquema, datos)
    detalle = "\n".join([str(aviso), *(": ".join(par) for par in describir(esquema, dados))])
    anotar(usuario, persona, "Registró el consentimiento", detalle)
    if en_papel and bloqueos().filter(persona=persona).update(conservar_hasta=None):
        anotar(usuario, persona, "Levantó el bloqueo de los datos")
    return Consentimiento.objects.create(creado_por=usuario, persona=persona, aviso=aviso, en_papel=en_papel, **dados)


def retirar_consentimiento(usuario: Usuario, persona: Persona) -> None:
    """The caller checks permission."""
    if anterior := consentimiento_de(persona):
        ninguno = dict.fromkeys(("financieros", "promocion", "sensibles", "en_papel"), False)
        Consentimiento.objects.create(creado_por=usuario, persona=persona, aviso=anterior.aviso, **ninguno)
        anotar(usuario, persona, "Retiró el consentimiento")
