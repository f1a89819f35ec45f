"""The worksheets that lead to a sum insured, which is an annual figure whatever the indemnity period."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from nucleo.campos import Datos
from nucleo.dinero import CERO, CIEN, redondear
from nucleo.errores import DatosInvalidos
from nucleo.formato import Unidad, dinero, porcentaje
from nucleo.informe import Columna, Cuadro
from nucleo.memoria import Linea
from nucleo.texto import como_clave
from tarifas.contrato.tarifa import Tarifa

COLUMNAS = {"real": "Último ejercicio", "estimado": "Próximos doce meses"}
CONCEPTOS = {"I": "Utilidad neta", "II": "Gastos que continúan", "III": "Jornales que continúan"}


@dataclass(frozen=True)
class Renglon:
    clave: str
    etiqueta: str
    signo: int = 1
    admite_negativo: bool = False


@dataclass(frozen=True)
class Grupo:
    """``acumulado`` names the running total, where the sheet shows one after this group."""

    letra: str
    titulo: str
    renglones: Sequence[Renglon]
    signo: int = 1
    acumulado: str = ""
    ayuda: str = ""

    def total(self, importes: Mapping[str, Decimal]) -> Decimal:
        return sum((renglon.signo * importes.get(renglon.clave, CERO) for renglon in self.renglones), CERO)


def _inventario(clave: str, nombre: str) -> tuple[Renglon, ...]:
    return (
        Renglon(f"{clave}_inicial", f"{nombre}: inventario inicial"),
        Renglon(f"{clave}_compras", f"{nombre}: compras netas, con fletes y seguros"),
        Renglon(f"{clave}_final", f"{nombre}: menos inventario final", -1),
    )


_OTROS_INGRESOS = (
    Renglon("pronto_pago", "Descuentos por pronto pago recibidos"),
    Renglon("departamentos", "Comisiones o rentas de departamentos arrendados"),
    Renglon("otros_ingresos", "Otros ingresos de operación"),
)
_AJUSTE = Renglon("ajuste_precios", "Ajuste por cambios de precio en inventarios (+ o −)", admite_negativo=True)
_NADA_MAS = "No se deduce nada más: ni mano de obra, ni luz o fuerza, ni el costo de ventas contable."
_HOJAS = {
    "ganancias_brutas": (
        Grupo(
            "A",
            "Valor de venta de la producción",
            (
                Renglon("ventas", "Ventas de productos fabricados"),
                Renglon("rebajas", "Menos descuentos, devoluciones, incobrables y fletes prepagados", -1),
                Renglon("terminado_inicial", "Menos producto terminado inicial, a precio de venta", -1),
                Renglon("terminado_final", "Producto terminado final, a precio de venta"),
                Renglon("ventas_no_fabriles", "Ventas netas de operaciones no fabriles"),
            ),
        ),
        Grupo("B", "Otros ingresos", _OTROS_INGRESOS, acumulado="C. Ingresos totales"),
        Grupo(
            "D",
            "Materiales, mercancías y servicios",
            (
                *_inventario("materia", "Materia prima"),
                Renglon("materiales", "Materiales consumidos en la producción o los servicios"),
                *_inventario("mercancia", "Mercancía y empaque"),
                _AJUSTE,
                Renglon("servicios", "Servicios de terceros para reventa, que no continúan"),
            ),
            -1,
            "E. Ganancias brutas",
            _NADA_MAS,
        ),
    ),
    "comercial": (
        Grupo(
            "A",
            "Ventas netas",
            (
                Renglon("ventas", "Ventas brutas"),
                Renglon("devoluciones", "Menos devoluciones", -1),
                Renglon("rebajas", "Menos descuentos", -1),
            ),
        ),
        Grupo(
            "B",
            "Mercancías, materiales y servicios",
            (
                *_inventario("mercancia", "Mercancía y empaque"),
                _AJUSTE,
                Renglon("materiales", "Materiales usados en servicios a clientes"),
                Renglon("servicios", "Servicios contratados a quienes no son empleados"),
            ),
            -1,
            "C. Utilidad bruta comercial",
            _NADA_MAS,
        ),
        Grupo("D", "Otros ingresos", _OTROS_INGRESOS, acumulado="E. Ingresos"),
    ),
    "rentas": (
        Grupo("A", "Rentas por cobrar", (Renglon("rentas", "Rentas de contratos declarados a la autoridad"),)),
        Grupo(
            "B",
            "Gastos incluidos que cesarían",
            (
                Renglon("conserje", "Conserje o administrador"),
                Renglon("cobranza", "Comisión de cobro o de administración"),
                Renglon("impuestos", "Impuestos que se cancelan"),
                Renglon("servicios", "Calefacción, agua y luz"),
                Renglon("otros_gastos", "Otros gastos"),
            ),
            -1,
            "Rentas asegurables",
        ),
    ),
}


def _beneficio_bruto(tarifa: Tarifa) -> tuple[Grupo, ...]:
    def gastos(salario: bool) -> list[Renglon]:
        filas = tarifa.filas("gastos", continua=True, salario=salario)
        return [Renglon(como_clave(fila["concepto"]), fila["concepto"]) for fila in filas]

    cesan = ", ".join(fila["concepto"].lower() for fila in tarifa.filas("gastos", continua=False))
    utilidad = Renglon("utilidad", "Utilidad neta antes de impuestos, sin ingresos de capital", admite_negativo=True)
    return (
        Grupo("I", CONCEPTOS["I"], (utilidad,)),
        Grupo("II", CONCEPTOS["II"], gastos(False), ayuda=f"No se aseguran los que cesan: {cesan}." if cesan else ""),
        Grupo("III", CONCEPTOS["III"], gastos(True), acumulado="Beneficio bruto"),
    )


def grupos_de(hoja: str) -> Sequence[Grupo]:
    return _HOJAS.get(hoja, ())


def grupos(tarifa: Tarifa) -> list[Grupo]:
    """The product's worksheet, with the labels that its version gives the lines. Empty if it has none."""
    hoja = tarifa.parametros["hoja"]
    etiquetas = {fila["clave"]: fila["etiqueta"] for fila in tarifa.tablas["etiquetas"]}
    return [
        replace(grupo, renglones=[replace(r, etiqueta=etiquetas.get(r.clave, r.etiqueta)) for r in grupo.renglones])
        for grupo in (_beneficio_bruto(tarifa) if hoja == "beneficio_bruto" else grupos_de(hoja))
    ]


def columna(tarifa: Tarifa, hoja: Sequence[Datos], nombre: str) -> dict[str, Decimal]:
    renglones = {renglon.clave: renglon for grupo in grupos(tarifa) for renglon in grupo.renglones}
    importes: dict[str, Decimal] = {}
    for indice, fila in enumerate(hoja):
        renglon, importe = renglones[fila["renglon"]], fila[nombre] or CERO
        if renglon.clave in importes:
            raise DatosInvalidos({f"hoja.{indice}.renglon": f"«{renglon.etiqueta}» aparece dos veces."})
        if importe < 0 and not renglon.admite_negativo:
            raise DatosInvalidos({f"hoja.{indice}.{nombre}": f"«{renglon.etiqueta}» va sin signo."})
        importes[renglon.clave] = importe
    return importes


def resultado(tarifa: Tarifa, hoja: Sequence[Datos], nombre: str = "estimado", letra: str | None = None) -> Decimal:
    importes = columna(tarifa, hoja, nombre)
    return sum((g.signo * g.total(importes) for g in grupos(tarifa) if letra in (None, g.letra)), CERO)


def cuadro(tarifa: Tarifa, inciso: Datos) -> Cuadro:
    importes = [columna(tarifa, inciso["hoja"], nombre) for nombre in COLUMNAS]
    filas: list[list[object]] = []
    acumulados = [CERO, CERO]
    for grupo in grupos(tarifa):
        usados = [renglon for renglon in grupo.renglones if renglon.clave in importes[0]]
        filas += [[renglon.etiqueta, *(uno[renglon.clave] for uno in importes)] for renglon in usados]
        filas.append([f"{grupo.letra}. {grupo.titulo}", *(grupo.total(uno) for uno in importes)])
        acumulados = [previo + grupo.signo * grupo.total(uno) for previo, uno in zip(acumulados, importes, strict=True)]
        if grupo.acumulado:
            filas.append([grupo.acumulado, *acumulados])
    columnas = [Columna("Concepto"), *(Columna(titulo, Unidad.DINERO) for titulo in COLUMNAS.values())]
    return Cuadro("Hoja de trabajo", columnas, filas[:-1], filas[-1], "La suma asegurada sale de la segunda columna.")


def importe_anual(tarifa: Tarifa, inciso: Datos) -> Decimal:
    """From the worksheet's estimate where there is one; otherwise as declared."""
    importe = (
        resultado(tarifa, inciso["hoja"], letra=inciso.get("concepto"))
        if inciso.get("hoja")
        else inciso["importe_anual"]
    )
    if importe is None:
        raise DatosInvalidos({"importe_anual": "Indique el importe anual o llene la hoja de trabajo."})
    if importe <= 0:
        raise DatosInvalidos(
            {"hoja": f"La hoja da {dinero(importe)} para los próximos doce meses: no hay qué asegurar."}
        )
    return Decimal(importe)


def suma_asegurada(tarifa: Tarifa, inciso: Datos) -> tuple[Decimal, list[Linea]]:
    """The contribution percentage of the annual amount, less ordinary payroll where that is excluded or limited."""
    base = importe_anual(tarifa, inciso)
    fuente = "Hoja de trabajo, próximos doce meses" if inciso.get("hoja") else "Declarado por el asegurado"
    pasos = [Linea(CONCEPTOS.get(inciso.get("concepto", "")) or tarifa.parametros["interes"], base, fuente=fuente)]
    if nomina := inciso.get("nomina_anual"):
        if nomina >= base or (inciso["nomina_limitada"] or 0) > nomina:
            mensaje = (
                "La nómina anual debe ser menor que las ganancias brutas, y no menor que la de los días cubiertos."
            )
            raise DatosInvalidos({"nomina_anual": mensaje})
        base -= nomina
        pasos.append(Linea("Menos la nómina ordinaria del año", base, entradas=dinero(nomina)))
    if limitada := inciso.get("nomina_limitada"):
        base += limitada
        pasos.append(Linea(f"Más la nómina de {inciso['nomina_dias']} días", base, entradas=dinero(limitada)))
    parte = contribucion(inciso)
    suma = redondear(base * parte / CIEN)
    entradas = f"Contribución de {porcentaje(parte, 2)}" if inciso.get("contribucion_pct") else ""
    return suma, [*pasos, Linea("Suma asegurada", suma, entradas=entradas, total=True)]


def contribucion(inciso: Datos) -> Decimal:
    return Decimal(inciso.get("contribucion_pct") or 100)
