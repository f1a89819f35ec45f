"""The payments that imported policies had received."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal

from django.db.models import F, Max
from django.urls import reverse

from nucleo import formato
from nucleo.campos import Campo, Datos, Tipo
from nucleo.dinero import CERO
from nucleo.errores import DatosInvalidos
from nucleo.formato import Unidad, algunos
from nucleo.importaciones import Carga, Importado
from nucleo.informe import Columna, Cuadro
from nucleo.models import Usuario, suma
from nucleo.permisos import exigir
from nucleo.services.bitacora import anotar
from nucleo.services.folios import tomar_folio
from nucleo.services.transacciones import servicio
from polizas.calculo.cobranza.vencimientos import instante_de_cesacion
from polizas.models import Pago, Poliza
from polizas.models.cobranza import LiquidacionDeAgente, Parte, PrimaCobrada, Prorroga
from polizas.permisos import IMPORTAR_COBRANZA
from polizas.selectors.cobranza import cesada_el, cuenta_de
from polizas.selectors.mudanza import como_llave, emisiones_sin_recibos, poliza_importada
from polizas.services.cobranza import pagos
from polizas.services.cobranza.libro import Libro
from polizas.services.mudanza.lotes import Grupo, agrupar, conteo, trasladar
from polizas.services.mudanza.recibos import POLIZA, folio_de

COLUMNAS = (
    POLIZA,
    replace(pagos.FECHA, alias=("fecha de pago", "pagado el")),
    replace(pagos.IMPORTE, alias=("monto", "pagado"), ayuda="En la moneda de la póliza."),
    Campo("recibo", "Recibo", requerido=False, ayuda="En blanco, se aplica al recibo más antiguo con saldo."),
    Campo(
        "numero",
        "Número del pago",
        requerido=False,
        alias=("folio del pago",),
        ayuda="Sirve para reconocerlo si vuelve a cargarse. En blanco, se le reconoce por su póliza y su fecha.",
    ),
    pagos.FORMA,
    pagos.REFERENCIA,
    pagos.PARTE,
)
OPCIONES = (
    Campo(
        "tardios",
        "Un recibo que se pagó tarde no dejó la póliza sin cobertura",
        Tipo.BOOLEANO,
        defecto=True,
        ayuda="Su plazo se amplía hasta el día del pago. Si no, la póliza queda cesada hasta que se rehabilite.",
    ),
    Campo(
        "comisiones",
        "Las comisiones de estos pagos ya se les pagaron a los agentes",
        Tipo.BOOLEANO,
        defecto=True,
        ayuda="Si no, entran en el próximo estado de cuenta de cada agente.",
    ),
)
_REMEDIO = "Quite la fila; si es otro pago, póngale su número, y si el cargado está mal, reviértalo en Cobranza."


def _grupos(carga: Carga) -> list[Grupo]:
    """One for each row, oldest first. A payment with no number is the first, the second… of its policy that day."""
    vistos: Counter[str] = Counter()

    def llave(fila: Datos) -> str:
        texto = f"{fila['poliza'][:40]}|{'#' + como_llave(fila['numero']) if fila['numero'] else fila['fecha']}"
        vistos[texto] += 1
        return f"{texto}|{vistos[texto]}"

    return sorted(agrupar(carga, llave), key=lambda grupo: grupo.filas[0]["fecha"])


def _aceptar_tardios(usuario: Usuario, poliza: Poliza, cargados: Sequence[Pago]) -> int:
    """Extend the limit of each recibo that these payments settled after it."""
    saldados = poliza.recibos.exclude(estado__cesa=None).filter(estado__saldo=F("estado__saldo_del_subsidio"))
    suyos = saldados.filter(aplicaciones__pago__in=cargados, aplicaciones__parte=Parte.CONTRATANTE)
    tardios = list(suyos.annotate(pagado=Max("aplicaciones__efectiva")))
    for recibo in tardios:
        dia = recibo.pagado.astimezone(poliza.zona).date()
        limites = (instante_de_cesacion(dia + timedelta(mas), poliza.pais, poliza.zona) for mas in (0, 1))
        motivo = f"El sistema anterior aceptó su pago del {formato.fecha(dia)}"
        limite = next(uno for uno in limites if uno > recibo.pagado)
        Prorroga.objects.create(creado_por=usuario, recibo=recibo, limite=limite, motivo=motivo)
    if tardios:
        Libro(poliza).asentar()
    return len(tardios)


def _dar_por_pagadas(usuario: Usuario, ids: Sequence[int]) -> None:
    """A statement with no paper for each agent, so that the next one does not pay this commission again."""
    renglones = PrimaCobrada.objects.filter(pk__in=ids)
    totales = renglones.values("agente_id", "moneda", "mes").order_by("mes", "agente_id")
    for fila in totales.annotate(corte=Max("fecha"), p=suma("prima"), c=suma("comision"), i=suma("iva_de_comision")):
        suyos = {clave: fila[clave] for clave in ("agente_id", "moneda", "mes")}
        liquidacion = LiquidacionDeAgente.objects.create(
            creado_por=usuario,
            folio=tomar_folio("COM"),
            corte=fila["corte"],
            prima=fila["p"],
            comision=fila["c"],
            iva=fila["i"],
            **suyos,
        )
        renglones.filter(**suyos).update(liquidacion=liquidacion)
        anotar(usuario, liquidacion, "Registró comisiones que pagó el sistema anterior")


class _Mudanza:
    def __init__(self, carga: Carga) -> None:
        self.carga = carga
        self.polizas: dict[str, Poliza] = {}
        self.cargados: dict[Poliza, list[Pago]] = defaultdict(list)
        self.ultima_cobrada = PrimaCobrada.objects.aggregate(ultima=Max("pk"))["ultima"] or 0

    def _poliza(self, numero: str) -> Poliza:
        if numero not in self.polizas:
            poliza = poliza_importada(numero)
            if emisiones_sin_recibos().filter(poliza=poliza).exists():
                raise DatosInvalidos({"poliza": f"La póliza {numero} aún no tiene recibos. Cárguelos antes."})
            self.polizas[numero] = poliza
        return self.polizas[numero]

    def importar(self, grupo: Grupo) -> None:
        [fila] = grupo.filas
        poliza, recibo = self._poliza(fila["poliza"]), None
        if fila["fecha"] > (mudada := poliza.dia(poliza.emitida)):
            mensaje = (
                f"La póliza se importó el {formato.fecha(mudada)}; los pagos posteriores se registran en Cobranza."
            )
            raise DatosInvalidos({"fecha": mensaje})
        if fila["recibo"] and not (recibo := poliza.recibos.filter(folio=folio_de(poliza, fila["recibo"])).first()):
            raise DatosInvalidos({"recibo": f"La póliza {poliza.numero} no tiene un recibo «{fila['recibo']}»."})
        datos = {clave: fila[clave] for clave in ("importe", "fecha", "forma", "parte")}
        datos["referencia"] = " · ".join(filter(None, [fila["numero"], fila["referencia"]]))[:250]
        self.cargados[poliza].append(pagos.recibir_pago(self.carga.usuario, poliza, datos, recibo=recibo))

    def rematar(self) -> int:
        """Carry out the options, and give the number of recibos whose late payment was accepted."""
        usuario, opciones = self.carga.usuario, self.carga.opciones
        if opciones["comisiones"]:
            nuevas = PrimaCobrada.objects.filter(pk__gt=self.ultima_cobrada, liquidacion=None).exclude(agente=None)
            propias = {poliza.pk for poliza in self.cargados}
            _dar_por_pagadas(usuario, [id_ for id_, de in nuevas.values_list("pk", "recibo__poliza") if de in propias])
        if not opciones["tardios"]:
            return 0
        return sum(_aceptar_tardios(usuario, poliza, suyos) for poliza, suyos in self.cargados.items())

    def balance(self) -> tuple[Cuadro, list[str]]:
        totales: dict[str, list[Decimal]] = defaultdict(lambda: [CERO] * 5)
        cesadas, con_sobrante = [], []
        for poliza, suyos in self.cargados.items():
            cuenta, cobrado = cuenta_de(poliza), sum((pago.importe for pago in suyos), CERO)
            cifras = (cobrado, cuenta.facturado, cuenta.por_cobrar, cuenta.vencido, cuenta.a_favor)
            totales[poliza.moneda] = [a + b for a, b in zip(totales[poliza.moneda], cifras, strict=True)]
            cesadas += [poliza.numero] if cesada_el(poliza) else []
            con_sobrante += [poliza.numero] if cuenta.a_favor > 0 else []
        titulos = ("Pagos nuevos", "Facturado", "Por cobrar", "Vencido", "Saldo a favor")
        cuadro = Cuadro(
            "Cómo quedan las pólizas del archivo",
            [Columna("Moneda"), *(Columna(titulo, Unidad.DINERO) for titulo in titulos)],
            [[moneda, *cifras] for moneda, cifras in sorted(totales.items())],
        )
        listas = {"Quedan cesadas por falta de pago": cesadas, "Quedan con pagos de más": con_sobrante}
        return cuadro, [f"{titulo}: {algunos(numeros)}." for titulo, numeros in listas.items() if numeros]


@servicio
def importar_pagos(carga: Carga) -> Importado:
    exigir(carga.usuario, IMPORTAR_COBRANZA)
    mudanza, grupos = _Mudanza(carga), _grupos(carga)
    repetidos = trasladar(carga, "pago", COLUMNAS, grupos, mudanza.importar, _REMEDIO)
    nuevos, tardios = len(grupos) - repetidos, mudanza.rematar()
    cuadro, avisos = mudanza.balance()
    cifras = [conteo("Pagos nuevos", nuevos), conteo("Ya estaban cargados", repetidos)]
    cifras += [conteo("Recibos pagados tarde", tardios, "Se amplía su plazo")] if tardios else []
    return Importado(f"Pagos importados: {nuevos:,}.", reverse("polizas:mudanza"), cifras, [cuadro], avisos)
