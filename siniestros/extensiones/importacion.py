"""The upload of another system's claims: one row for each movement."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta

from django.urls import reverse

from nucleo import reloj
from nucleo.campos import Campo, Datos, Tipo
from nucleo.dinero import CERO
from nucleo.errores import DatosInvalidos, ErrorDeFila, ErrorDeNegocio, FilasInvalidas
from nucleo.formato import Unidad
from nucleo.importaciones import Carga, Importado, TipoDeImportacion, registrar_importacion
from nucleo.informe import Cifra, Columna, Cuadro
from nucleo.models import Usuario, suma
from polizas.models import Poliza
from siniestros.models import Asiento, Clase, Siniestro
from siniestros.permisos import IMPORTAR
from siniestros.services.importacion import ESTADOS, MovimientoImportado, importar_siniestro

COLUMNAS = (
    Campo("referencia", "Número del siniestro", alias=("siniestro", "folio")),
    Campo("poliza", "Póliza"),
    Campo("inciso", "Inciso", Tipo.ENTERO, defecto=1, positivo=True),
    Campo("ocurrencia", "Fecha del siniestro", Tipo.FECHA),
    Campo("avisado", "Fecha del aviso", Tipo.FECHA, requerido=False),
    Campo("causa", "Causa"),
    Campo("estado", "Estado", Tipo.OPCION, opciones=ESTADOS),
    Campo("descripcion", "Descripción", Tipo.TEXTO_LARGO, requerido=False),
    Campo("fecha", "Fecha del movimiento", Tipo.FECHA, requerido=False),
    Campo("cobertura", "Cobertura", requerido=False, ayuda="En blanco, la que responde por la causa."),
    Campo("clase", "Concepto", Tipo.OPCION, opciones=dict(Clase.choices), defecto=Clase.INDEMNIZACION.value),
    Campo("pagado", "Pagado o cobrado", Tipo.DINERO, defecto=CERO),
    Campo("reserva", "Reserva que quedó", Tipo.DINERO, requerido=False, ayuda="En blanco, la anterior menos el pago."),
)
DEL_SINIESTRO = ("poliza", "ocurrencia", "avisado", "causa", "estado")
_ETIQUETAS = {campo.clave: campo.etiqueta for campo in COLUMNAS}


def _mediodia(poliza: Poliza, dia: date) -> datetime:
    """A file has no hours. On the term's first and last days, noon gives way to an hour that is covered."""
    instante = datetime.combine(dia, time(12), poliza.zona)
    cubierto = min(max(instante, poliza.inicio), poliza.fin - timedelta(minutes=1), reloj.ahora())
    return cubierto if cubierto.astimezone(poliza.zona).date() == dia else instante


def _importar(usuario: Usuario, filas: Sequence[Datos]) -> tuple[Siniestro, bool]:
    primera = filas[0]
    for clave in DEL_SINIESTRO:
        if any(fila[clave] != primera[clave] for fila in filas):
            raise DatosInvalidos({clave: "Debe ser igual en todos los renglones de este siniestro."})
    if any(fila["fecha"] is None and (fila["pagado"] or fila["reserva"] is not None) for fila in filas):
        raise DatosInvalidos({"fecha": "Un renglón de este siniestro tiene importes y no tiene fecha."})
    if (poliza := Poliza.objects.filter(numero=primera["poliza"]).first()) is None:
        raise DatosInvalidos({"poliza": f"No existe la póliza «{primera['poliza']}». Importe antes las pólizas."})
    movimientos = [
        MovimientoImportado(
            fila["fecha"] or fila["ocurrencia"],
            *(fila[clave] for clave in ("inciso", "cobertura", "clase", "pagado", "reserva")),
        )
        for fila in filas
    ]
    return importar_siniestro(
        usuario,
        poliza,
        primera["referencia"],
        _mediodia(poliza, primera["ocurrencia"]),
        primera["causa"],
        movimientos,
        estado=primera["estado"],
        avisado=primera["avisado"] and _mediodia(poliza, primera["avisado"]),
        descripcion=primera["descripcion"],
    )


def aplicar(carga: Carga) -> Importado:
    grupos = defaultdict(list)
    for numero, fila in zip(carga.numeros, carga.filas, strict=True):
        grupos[fila["referencia"]].append((numero, fila))
    nuevos, errores = [], []
    for renglones in grupos.values():
        try:
            siniestro, nuevo = _importar(carga.usuario, [fila for _, fila in renglones])
            nuevos += [siniestro.pk] if nuevo else []
        except ErrorDeNegocio as error:
            mensajes = error.errores if isinstance(error, DatosInvalidos) else {"": str(error)}
            errores += [
                ErrorDeFila(renglones[0][0], _ETIQUETAS.get(clave, ""), texto) for clave, texto in mensajes.items()
            ]
    if errores:
        raise FilasInvalidas(errores)
    totales = Asiento.objects.filter(siniestro__in=nuevos).values_list("moneda", "clase").order_by("moneda", "clase")
    control = Cuadro(
        "Cifras de control",
        [Columna("Moneda"), Columna("Concepto"), Columna("Pagado", Unidad.DINERO), Columna("Reserva", Unidad.DINERO)],
        [
            [moneda, Clase(clase).label, *importes]
            for moneda, clase, *importes in totales.annotate(p=suma("pagado_total"), r=suma("reserva_total"))
        ],
    )
    cifras = [
        Cifra("Siniestros nuevos", len(nuevos), Unidad.ENTERO),
        Cifra("Ya estaban cargados", len(grupos) - len(nuevos), Unidad.ENTERO),
    ]
    return Importado(f"Siniestros importados: {len(nuevos):,}.", reverse("siniestros:lista"), cifras, [control])


SINIESTROS = registrar_importacion(
    TipoDeImportacion(
        "siniestros",
        "Siniestros y sus movimientos",
        IMPORTAR,
        COLUMNAS,
        aplicar,
        ayuda="Un renglón por movimiento, repitiendo los datos del siniestro. Los importes van al 100 %.",
        grupo="Cartera existente",
    )
)
