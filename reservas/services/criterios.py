"""What people enter for the close: methods, dated amounts and accounts. None of it can reach a closed month."""

from datetime import date
from decimal import Decimal

from nucleo import formato
from nucleo.campos import Campo, Datos, Tipo, a_json, describir, validar
from nucleo.errores import DatosInvalidos
from nucleo.models import Usuario
from nucleo.permisos import exigir
from nucleo.services.bitacora import anotar
from nucleo.services.meses import mes_contable
from nucleo.services.transacciones import servicio
from reservas.calculo.conceptos import ACUMULATIVAS, DE_CONTABILIDAD, Concepto, Segmento
from reservas.calculo.criterios import esquema_de
from reservas.models import Apunte, Criterio, CuentaContable
from reservas.permisos import LLEVAR_CUENTAS, VALUAR
from reservas.selectors.cierres import cuentas_contables
from tarifas.models import Estudio

CAMPOS_DE_CUENTA = (Campo("numero", "Número"), Campo("nombre", "Nombre"))
CAMPOS_DE_APUNTE = (
    Campo(
        "concepto",
        "Concepto",
        Tipo.OPCION,
        opciones={uno.value: uno.etiqueta for uno in (*DE_CONTABILIDAD, *ACUMULATIVAS, Concepto.IBNR)},
    ),
    Campo(
        "importe",
        "Importe",
        Tipo.DINERO,
        minimo=None,
        ayuda="Negativo para usar una reserva o corregir otro apunte. El del IBNR es su nuevo saldo.",
    ),
    Campo("motivo", "Motivo"),
)


@servicio
def fijar_criterio(usuario: Usuario, segmento: Segmento, mes: date, datos: Datos) -> Criterio:
    exigir(usuario, VALUAR)
    esquema = esquema_de(segmento)
    datos = validar(esquema, datos)
    criterio = Criterio.objects.create(
        creado_por=usuario, **segmento._asdict(), mes=mes_contable(mes), datos=a_json(datos)
    )
    detalle = "; ".join(f"{etiqueta}: {texto}" for etiqueta, texto in describir(esquema, datos, segmento.moneda))
    anotar(usuario, criterio, "Fijó los criterios", detalle)
    return criterio


@servicio
def apuntar(
    usuario: Usuario,
    segmento: Segmento,
    mes: date,
    concepto: str,
    importe: Decimal,
    motivo: str,
    estudio: Estudio | None = None,
) -> Apunte:
    """Only an actuary moves a reserve."""
    exigir(usuario, LLEVAR_CUENTAS if concepto in DE_CONTABILIDAD else VALUAR)
    datos = validar(CAMPOS_DE_APUNTE, {"concepto": concepto, "importe": importe, "motivo": motivo})
    if datos["concepto"] not in DE_CONTABILIDAD and not segmento.ramo:
        raise DatosInvalidos({"segmento": "Una reserva pertenece a un ramo; elija uno."})
    if datos["concepto"] == Concepto.IBNR and datos["importe"] < 0:
        raise DatosInvalidos({"importe": "El IBNR no puede ser negativo."})
    apunte = Apunte.objects.create(
        creado_por=usuario, **segmento._asdict(), mes=mes_contable(mes), estudio=estudio, **datos
    )
    anotar(usuario, apunte, "Registró el apunte", f"{formato.dinero(apunte.importe, apunte.moneda)}. {apunte.motivo}")
    return apunte


@servicio
def guardar_cuenta(usuario: Usuario, clave: str, numero: str, nombre: str) -> CuentaContable:
    exigir(usuario, LLEVAR_CUENTAS)
    anterior, datos = cuentas_contables()[clave], validar(CAMPOS_DE_CUENTA, {"numero": numero, "nombre": nombre})
    cuenta, _ = CuentaContable.objects.update_or_create(clave=clave, defaults=datos)
    anotar(usuario, cuenta, "Cambió la cuenta contable", f"Antes: {' '.join(anterior)}")
    return cuenta
