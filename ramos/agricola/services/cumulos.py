"""Stop-sales, limits and scenarios."""

from typing import TypeVar

from nucleo import reloj
from nucleo.campos import Campo, Datos, Esquema, Tipo, a_json, describir, validar
from nucleo.errores import Conflicto, DatosInvalidos
from nucleo.models import Usuario
from nucleo.permisos import exigir
from nucleo.services.bitacora import anotar
from nucleo.services.transacciones import bloquear, servicio
from ramos.agricola.campos.producto import RIESGOS
from ramos.agricola.models import EscenarioDePerdida, LimiteDeCumulo, Suspension
from ramos.agricola.permisos import DIRIGIR
from ramos.agricola.selectors.cartera import nombres_en_tarifas
from tarifas.contrato.comunes import MONEDA

A = TypeVar("A", LimiteDeCumulo, EscenarioDePerdida)


def _cultivo(requerido: bool = False) -> Campo:
    return Campo(
        "cultivo",
        "Cultivo",
        Tipo.OPCION,
        requerido,
        opciones=nombres_en_tarifas("cultivo"),
        ayuda="" if requerido else "Vacío: todos.",
    )


def campos_de_suspension() -> Esquema:
    return (
        Campo("zona", "Zona", Tipo.OPCION, opciones=nombres_en_tarifas("zona")),
        _cultivo(),
        Campo("motivo", "Motivo"),
    )


def campos_de(modelo: type[A]) -> Esquema:
    propios: Esquema = (_cultivo(), Campo("importe", "Valor asegurado máximo", Tipo.DINERO, positivo=True))
    if modelo is EscenarioDePerdida:
        propios = (
            Campo(
                "periodo_de_retorno",
                "Periodo de retorno",
                Tipo.ENTERO,
                False,
                positivo=True,
                maximo=10_000,
                unidad="años",
                ayuda="Vacío si es el peor evento conocido.",
            ),
            Campo(
                "danos",
                "Daño por cultivo",
                Tipo.FILAS,
                columnas=(_cultivo(True), Campo("dano_pct", "Daño", Tipo.PORCENTAJE, maximo=100)),
            ),
        )
    return (
        Campo("nombre", "Nombre"),
        MONEDA,
        Campo("riesgo", "Riesgo", Tipo.OPCION, False, opciones=RIESGOS, ayuda="Vacío: cualquiera."),
        *propios,
        Campo(
            "zonas",
            "Zonas",
            Tipo.OPCIONES,
            False,
            opciones=nombres_en_tarifas("zona"),
            ayuda="Sin marcar ninguna, las abarca todas.",
        ),
    )


@servicio
def suspender(usuario: Usuario, datos: Datos) -> Suspension:
    exigir(usuario, DIRIGIR)
    datos = validar(campos_de_suspension(), datos)
    suspension, nueva = Suspension.objects.get_or_create(
        zona=datos["zona"],
        cultivo=datos["cultivo"] or "",
        reabierta=None,
        defaults={"creado_por": usuario, "motivo": datos["motivo"]},
    )
    if not nueva:
        raise DatosInvalidos({"zona": f"La suscripción de {suspension} ya está suspendida."})
    anotar(usuario, suspension, "Suspendió la suscripción", suspension.motivo)
    return suspension


@servicio
def reabrir(usuario: Usuario, suspension: Suspension) -> None:
    exigir(usuario, DIRIGIR)
    if bloquear(suspension).reabierta:
        raise Conflicto(f"La suscripción de {suspension} ya se reabrió.")
    suspension.reabierta = reloj.ahora()
    suspension.save(update_fields=["reabierta"])
    anotar(usuario, suspension, "Reabrió la suscripción")


@servicio
def guardar_ambito(usuario: Usuario, ambito: A, datos: Datos) -> A:
    exigir(usuario, DIRIGIR)
    campos = campos_de(type(ambito))
    datos = validar(campos, datos)
    cultivos = [fila["cultivo"] for fila in datos.get("danos", ())]
    if len(set(cultivos)) < len(cultivos):
        raise DatosInvalidos({"danos": "Hay un cultivo repetido."})
    for clave, valor in datos.items():
        setattr(
            ambito,
            clave,
            a_json(valor) if isinstance(valor, tuple) else valor or "" if clave in ("riesgo", "cultivo") else valor,
        )
    if ambito.pk is None:
        ambito.creado_por = usuario
    ambito.save()
    anotar(
        usuario,
        ambito,
        "Guardó sus datos",
        "; ".join(f"{etiqueta}: {texto}" for etiqueta, texto in describir(campos, datos)),
    )
    return ambito


@servicio
def quitar_ambito(usuario: Usuario, ambito: LimiteDeCumulo | EscenarioDePerdida) -> None:
    exigir(usuario, DIRIGIR)
    anotar(usuario, ambito, "Lo eliminó")
    ambito.delete()
