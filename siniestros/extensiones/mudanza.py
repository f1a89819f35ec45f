"""The upload of another system's claims: one row for each movement."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta

from django.db.models import Count, QuerySet
from django.urls import reverse

from nucleo import reloj
from nucleo.campos import Campo, Datos, Tipo
from nucleo.dinero import CERO
from nucleo.errores import DatosInvalidos
from nucleo.formato import Unidad
from nucleo.importaciones import Carga, Importado
from nucleo.informe import Columna, Cuadro
from nucleo.models import Usuario, suma
from nucleo.permisos import exigir
from polizas.models import Poliza
from polizas.mudanza import PASOS_DE_MUDANZA, PasoDeMudanza, tipo_de_mudanza
from polizas.selectors.mudanza import como_llave
from polizas.services.mudanza.lotes import agrupar, conteo, trasladar
from siniestros.models import Asiento, Clase, Siniestro
from siniestros.permisos import IMPORTAR
from siniestros.services.importacion import ESTADOS, MovimientoImportado, importar_siniestro

COLUMNAS = (
    Campo("referencia", "Número del siniestro", alias=("siniestro", "folio")),
    Campo("poliza", "Póliza", alias=("número de póliza",)),
    Campo(
        "inciso",
        "Inciso",
        Tipo.ENTERO,
        requerido=False,
        positivo=True,
        maximo=999_999,
        ayuda="Si la póliza tiene varios.",
    ),
    Campo("ocurrencia", "Fecha del siniestro", Tipo.FECHA),
    Campo("avisado", "Fecha del aviso", Tipo.FECHA, requerido=False),
    Campo("causa", "Causa"),
    Campo("estado", "Estado", Tipo.OPCION, opciones=ESTADOS),
    Campo("descripcion", "Descripción", Tipo.TEXTO_LARGO, requerido=False),
    Campo("fecha", "Fecha del movimiento", Tipo.FECHA, requerido=False),
    Campo("cobertura", "Cobertura", requerido=False, ayuda="En blanco, la que responde por la causa."),
    Campo("clase", "Concepto", Tipo.OPCION, opciones=dict(Clase.choices), defecto=Clase.INDEMNIZACION.value),
    Campo("pagado", "Pagado o cobrado", Tipo.DINERO, defecto=CERO, alias=("pago", "pagos", "importe pagado")),
    Campo("reserva", "Reserva que quedó", Tipo.DINERO, requerido=False, ayuda="En blanco, la anterior menos el pago."),
)
DEL_SINIESTRO = ("referencia", "poliza", "ocurrencia", "avisado", "causa", "estado")


def _mediodia(poliza: Poliza, dia: date) -> datetime:
    """A file has no hours. On the term's first and last days, noon gives way to an hour that is covered."""
    instante = datetime.combine(dia, time(12), poliza.zona)
    cubierto = min(max(instante, poliza.inicio), poliza.fin - timedelta(minutes=1), reloj.ahora())
    return cubierto if cubierto.astimezone(poliza.zona).date() == dia else instante


def _importar(usuario: Usuario, filas: Sequence[Datos]) -> Siniestro:
    primera = filas[0]
    for clave in DEL_SINIESTRO:
        if any(fila[clave] != primera[clave] for fila in filas):
            raise DatosInvalidos({clave: "Debe ser igual en todos los renglones de este siniestro."})
    if any(fila["fecha"] is None and (fila["pagado"] or fila["reserva"] is not None) for fila in filas):
        raise DatosInvalidos({"fecha": "Un renglón de este siniestro tiene importes y no tiene fecha."})
    if (poliza := Poliza.objects.filter(numero=primera["poliza"]).first()) is None:
        raise DatosInvalidos({"poliza": f"No existe la póliza «{primera['poliza']}». Importe antes las pólizas."})
    if any(fila["inciso"] is None for fila in filas):
        numeros = list(poliza.incisos.values_list("numero", flat=True)[:2])
        if len(numeros) > 1:
            raise DatosInvalidos({"inciso": "La póliza tiene varios incisos: indique cuál en cada renglón."})
        filas = [{**fila, "inciso": fila["inciso"] or numeros[0]} for fila in filas]
    movimientos = [
        MovimientoImportado(
            fila["fecha"] or fila["ocurrencia"],
            *(fila[clave] for clave in ("inciso", "cobertura", "clase", "pagado", "reserva")),
        )
        for fila in filas
    ]
    siniestro, nuevo = importar_siniestro(
        usuario,
        poliza,
        primera["referencia"],
        _mediodia(poliza, primera["ocurrencia"]),
        primera["causa"],
        movimientos,
        estado=primera["estado"],
        avisado=primera["avisado"] and _mediodia(poliza, primera["avisado"]),
        descripcion=next(filter(None, (fila["descripcion"] for fila in filas)), ""),
    )
    if not nuevo:
        raise DatosInvalidos({"referencia": f"Ese número ya lo tiene el siniestro {siniestro.folio}."})
    return siniestro


def _saldos(titulo: str, siniestros: QuerySet[Siniestro]) -> Cuadro:
    asientos = Asiento.objects.filter(siniestro__in=siniestros).values_list("moneda", "clase")
    totales = asientos.annotate(n=Count("siniestro", distinct=True), p=suma("pagado_total"), r=suma("reserva_total"))
    importes = (Columna(nombre, Unidad.DINERO) for nombre in ("Pagado", "Reserva"))
    return Cuadro(
        titulo,
        [Columna("Moneda"), Columna("Concepto"), Columna("Siniestros", Unidad.NUMERO), *importes],
        [[moneda, Clase(clase).label, *cifras] for moneda, clase, *cifras in totales.order_by("moneda", "clase")],
    )


def _importados() -> QuerySet[Siniestro]:
    return Siniestro.objects.filter(canal=Siniestro.Canal.IMPORTADO)


def aplicar(carga: Carga) -> Importado:
    """The earliest loss first, as each takes from what the ones before it left of a limit."""
    exigir(carga.usuario, IMPORTAR)
    grupos = sorted(
        agrupar(carga, lambda fila: como_llave(fila["referencia"])), key=lambda grupo: grupo.filas[0]["ocurrencia"]
    )
    nuevos: list[Siniestro] = []
    repetidos = trasladar(
        carga,
        "siniestro",
        COLUMNAS,
        grupos,
        lambda grupo: nuevos.append(_importar(carga.usuario, grupo.filas)),
        "Quite este siniestro del archivo y registre el cambio en su expediente.",
    )
    control = _saldos(
        "Siniestros nuevos", _importados().filter(pk__gte=nuevos[0].pk) if nuevos else _importados().none()
    )
    cifras = [
        conteo("Siniestros nuevos", len(nuevos), f"Abiertos: {sum(uno.abierto for uno in nuevos):,}"),
        conteo("Ya estaban cargados", repetidos),
    ]
    return Importado(f"Siniestros importados: {len(nuevos):,}.", reverse("polizas:mudanza"), cifras, [control])


SINIESTROS = tipo_de_mudanza(
    "siniestros",
    "Siniestros y sus movimientos",
    IMPORTAR,
    COLUMNAS,
    aplicar,
    ayuda="Abiertos y pasados. Un renglón por reserva, pago o salvamento, repitiendo los datos del siniestro. "
    "Los importes van al 100 % y en positivo.",
)
PASOS_DE_MUDANZA.registrar(PasoDeMudanza(50, "Siniestros", SINIESTROS, lambda: _saldos("", _importados())))
