"""The endosos that a crop usually needs, each as a draft with the right date and wording."""

from collections.abc import Callable
from datetime import timedelta

from nucleo import formato, reloj
from nucleo.campos import Campo, Cuando, Datos, Esquema, Tipo, validar
from nucleo.dinero import CERO
from nucleo.errores import DatosInvalidos
from nucleo.models import Usuario
from polizas.calculo.historia import Devolucion
from polizas.models import Borrador, Poliza
from polizas.selectors.vigor import datos_de, inciso_en
from polizas.services.borradores import exigir_acceso
from polizas.services.endosos import preparar_endoso
from ramos.agricola.calculo.programa import riesgos_cubiertos
from ramos.agricola.campos.producto import MODALIDADES, RIESGOS
from siniestros.models import IMPROCEDENTES

CLASES = {
    "superficie": "Aumento o disminución: la superficie sembrada es otra",
    "modificacion": "Modificación: la modalidad o la variedad es otra",
    "prorroga": "Prórroga: un riesgo cubierto retrasa la cosecha",
    "salvamento": "Cobertura adicional para labores de salvamento",
    "cosecha": "Fin de la protección por cosecha",
}


def campos_de(poliza: Poliza) -> Esquema:
    def en(*clases: str) -> Cuando:
        return Cuando("clase", clases)

    numeros = list(poliza.incisos.values_list("numero", flat=True)[:2])
    cubiertos = {riesgo: RIESGOS[riesgo] for riesgo in riesgos_cubiertos(poliza.tarifa, poliza.datos)}
    return (
        Campo("clase", "Clase de endoso", Tipo.OPCION, opciones=CLASES),
        Campo(
            "inciso",
            "Número de certificado",
            Tipo.ENTERO,
            defecto=numeros[0] if len(numeros) == 1 else None,
            positivo=True,
            maximo=10**9,
            cuando=en("superficie", "salvamento", "cosecha"),
        ),
        Campo("hectareas", "Superficie sembrada", Tipo.DECIMAL, positivo=True, unidad="ha", cuando=en("superficie")),
        Campo(
            "modalidad",
            "Modalidad",
            Tipo.OPCION,
            defecto=poliza.datos["modalidad"],
            opciones=MODALIDADES,
            cuando=en("modificacion"),
        ),
        Campo(
            "fertilizado",
            "Con fertilizante",
            Tipo.BOOLEANO,
            defecto=poliza.datos["fertilizado"],
            cuando=en("modificacion"),
        ),
        Campo("variedad", "Variedad", requerido=False, defecto=poliza.datos["variedad"], cuando=en("modificacion")),
        Campo("causa", "Riesgo que retrasa la cosecha", Tipo.OPCION, opciones=cubiertos, cuando=en("prorroga")),
        Campo("ultimo_dia", "Nuevo último día de protección", Tipo.FECHA, cuando=en("prorroga")),
        Campo("importe", "Costo autorizado de las labores", Tipo.DINERO, positivo=True, cuando=en("salvamento")),
        Campo("cosechado", "Día en que terminó la cosecha", Tipo.FECHA, cuando=en("cosecha")),
    )


def _superficie(usuario: Usuario, poliza: Poliza, datos: Datos) -> Borrador:
    motivo = f"La superficie sembrada del certificado {datos['inciso']} es de {formato.numero(datos['hectareas'])} ha."
    desde = poliza.tramos.filter(sustituido=None, inciso__numero=datos["inciso"]).order_by("desde").first()
    return preparar_endoso(
        usuario,
        poliza,
        desde.desde if desde else poliza.inicio,
        motivo,
        incisos={datos["inciso"]: {"hectareas": datos["hectareas"]}},
    )


def _modificacion(usuario: Usuario, poliza: Poliza, datos: Datos) -> Borrador:
    cambios = {clave: datos[clave] for clave in ("modalidad", "fertilizado", "variedad")}
    if all(poliza.datos[clave] == valor for clave, valor in cambios.items()):
        raise DatosInvalidos({"modalidad": "Esos son los datos que ya tiene la póliza."})
    return preparar_endoso(usuario, poliza, poliza.inicio, "Lo sembrado difiere de lo declarado.", datos=cambios)


def _prorroga(usuario: Usuario, poliza: Poliza, datos: Datos) -> Borrador:
    fin = datos["ultimo_dia"] + timedelta(days=poliza.tarifa.parametros["hora_inicio"] == 0)
    if fin <= poliza.dia(poliza.fin):
        raise DatosInvalidos({"ultimo_dia": f"La protección ya llega al {poliza.momento(poliza.fin, final=True)}."})
    dia = min(max(reloj.hoy(), poliza.dia(poliza.inicio)), poliza.dia(poliza.fin) - timedelta(days=1))
    return preparar_endoso(
        usuario, poliza, dia, f"Prórroga: la cosecha se retrasa por {RIESGOS[datos['causa']].lower()}.", fin=fin
    )


def _salvamento(usuario: Usuario, poliza: Poliza, datos: Datos) -> Borrador:
    """It dates from the loss, so that the claim it serves can use it."""
    inciso = poliza.incisos.get(numero=datos["inciso"])
    siniestro = inciso.siniestros.exclude(estado__in=IMPROCEDENTES).order_by("ocurrencia").last()
    tramo = siniestro and inciso_en(inciso, siniestro.ocurrencia)
    if not siniestro or not tramo:
        raise DatosInvalidos({"inciso": "Este certificado no tiene una pérdida parcial que salvar."})
    total = (datos_de(tramo)["salvamento"] or CERO) + datos["importe"]
    return preparar_endoso(
        usuario,
        poliza,
        siniestro.ocurrencia,
        f"Labores de salvamento del siniestro {siniestro.folio}.",
        incisos={inciso.numero: {"salvamento": total}},
    )


def _cosecha(usuario: Usuario, poliza: Poliza, datos: Datos) -> Borrador:
    if datos["cosechado"] > reloj.hoy():
        raise DatosInvalidos({"cosechado": "Registre la cosecha cuando haya terminado."})
    siguiente = datos["cosechado"] + timedelta(days=poliza.tarifa.parametros["hora_inicio"] == 0)
    motivo = (
        f"El certificado {datos['inciso']} se cosechó el {formato.fecha(datos['cosechado'])}; su protección termina."
    )
    return preparar_endoso(
        usuario, poliza, siguiente, motivo, bajas=[datos["inciso"]], devolucion=Devolucion.NINGUNA.value
    )


_PREPARAR: dict[str, Callable[[Usuario, Poliza, Datos], Borrador]] = {
    "superficie": _superficie,
    "modificacion": _modificacion,
    "prorroga": _prorroga,
    "salvamento": _salvamento,
    "cosecha": _cosecha,
}


def preparar(usuario: Usuario, poliza: Poliza, datos: Datos) -> Borrador:
    exigir_acceso(usuario, poliza)
    datos = validar(campos_de(poliza), datos)
    if datos["inciso"] and not poliza.incisos.filter(numero=datos["inciso"]).exists():
        raise DatosInvalidos({"inciso": f"La póliza no tiene el certificado {datos['inciso']}."})
    return _PREPARAR[datos["clase"]](usuario, poliza, datos)
