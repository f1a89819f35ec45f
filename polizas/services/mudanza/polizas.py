"""Policies from another system, one row for each inciso, under their own numbers and at the premium really charged."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from django.urls import reverse

from nucleo import formato, reloj
from nucleo.campos import Campo, Datos, Esquema, Tipo, de_json, mostrar
from nucleo.dinero import CERO
from nucleo.errores import DatosInvalidos, ErrorDeFila, FilasInvalidas
from nucleo.formato import Unidad, algunos
from nucleo.importaciones import Carga, Importado
from nucleo.informe import Cifra, Columna, Cuadro
from nucleo.permisos import exigir
from nucleo.services.transacciones import servicio
from polizas.calculo.historia import Accion, Devolucion, Peticion
from polizas.entradas import IncisoPropuesto, IncisosInvalidos, Propuesta
from polizas.models import Movimiento, Poliza
from polizas.permisos import IMPORTAR_CARTERA
from polizas.selectors.mudanza import Directorio, como_llave
from polizas.services import asiento, emision, motor
from polizas.services.mudanza.columnas import POLIZA, TERMINO, columnas_de
from polizas.services.mudanza.lotes import Grupo, agrupar, conteo, errores_de, trasladar
from polizas.services.propuestas import CONDICIONES
from tarifas.models import Version
from tarifas.selectors.versiones import tarifa_de

_SIEMPRE = (
    Campo(
        "recibos",
        "Recibos de estas pólizas",
        Tipo.OPCION,
        opciones={"archivo": "Los cargaré de otro archivo", "plan": "Calcularlos con el plan de pago de cada póliza"},
        ayuda="Cárguelos si quiere conservar sus números, importes y vencimientos. Los calculados ya no se sustituyen.",
    ),
)
_ULTIMO_DIA = Campo(
    "ultimo_dia",
    "El fin de vigencia del archivo es el último día con cobertura",
    Tipo.BOOLEANO,
    defecto=True,
    ayuda="Este producto empieza a las 00:00. Si lo desmarca, cada póliza termina al empezar ese día.",
)
_PARTES = ("contratante", "asegurado", "beneficiario", "agente", "habilitador")
_REMEDIO = "Quite esta póliza del archivo; si cambió, hágale un endoso."
_MOTIVO = "Consta así en el sistema anterior. La prima importada ya descuenta lo devuelto."
_EN_BLANCO = (None, "", ())


def opciones_de(version: Version) -> Esquema:
    return [*_SIEMPRE, _ULTIMO_DIA] if tarifa_de(version).parametros["hora_inicio"] == 0 else _SIEMPRE


def _con_prefijo(datos: Datos, prefijo: str) -> dict[str, Any]:
    return {clave.removeprefix(prefijo): valor for clave, valor in datos.items() if clave.startswith(prefijo)}


class _Mudanza:
    def __init__(self, carga: Carga) -> None:
        self.carga, self.version, self.directorio = carga, carga.destino, Directorio()
        self.columnas = columnas_de(self.version)
        self.vacia = de_json(self.columnas.todas, {})
        self.etiquetas = {campo.clave: campo.etiqueta for campo in self.columnas.todas}
        self.totales: dict[tuple[int, str], tuple[int, int, Decimal, Decimal]] = {}
        self.ignoradas: dict[str, list[str]] = {}

    def _comunes(self, grupo: Grupo) -> dict[str, Any]:
        comunes, errores = {}, []
        for campo in self.columnas.comunes:
            blanco = self.vacia[campo.clave]
            llenas = [(numero, fila[campo.clave]) for numero, fila in grupo.renglones() if fila[campo.clave] != blanco]
            primera, comunes[campo.clave] = llenas[0] if llenas else (0, blanco)
            for numero, valor in llenas:
                if valor != comunes[campo.clave]:
                    mensaje = f"La fila {primera}, de la misma póliza, dice «{mostrar(campo, comunes[campo.clave])}»."
                    errores.append(ErrorDeFila(numero, campo.etiqueta, mensaje))
        if errores:
            raise FilasInvalidas(errores)
        return comunes

    def _aplicables(self, grupo: Grupo, esquema: Esquema, dados: Datos, prefijo: str = "") -> dict[str, Any]:
        """The values that this policy's schema takes. One that it has no use for is noted, never dropped in silence."""
        llenos = {
            clave: valor
            for clave, valor in dados.items()
            if valor not in _EN_BLANCO and valor != self.vacia[prefijo + clave]
        }
        aplicados: dict[str, Any] = {}
        for campo in esquema:
            if not campo.cuando or campo.cuando.se_cumple(aplicados):
                aplicados[campo.clave] = llenos.get(campo.clave, campo.defecto)
                if campo.tipo is Tipo.BOOLEANO:
                    aplicados[campo.clave] = bool(aplicados[campo.clave])
        for clave in llenos.keys() - aplicados.keys():
            self.ignoradas.setdefault(self.etiquetas[prefijo + clave], []).append(grupo.filas[0][f"{TERMINO}numero"])
        return {clave: valor for clave, valor in llenos.items() if clave in aplicados}

    @contextmanager
    def _en_su_columna(self, numero: int, *prefijos: str) -> Iterator[None]:
        """Services name a field without the prefix that its column has."""
        try:
            yield
        except IncisosInvalidos:
            raise
        except DatosInvalidos as error:
            raise FilasInvalidas(self._ubicar(numero, error.errores, prefijos)) from error

    def _ubicar(self, numero: int, mensajes: Datos, prefijos: tuple[str, ...]) -> list[ErrorDeFila]:
        def columna(clave: str) -> str:
            raiz = clave.partition(".")[0]
            return next((uno + raiz for uno in prefijos if uno + raiz in self.etiquetas), "")

        return [
            error
            for clave, texto in mensajes.items()
            for error in errores_de(DatosInvalidos({columna(clave): texto}), numero, self.columnas.todas)
        ]

    def _incisos(self, grupo: Grupo) -> dict[int, tuple[int, Datos]]:
        """By inciso number, its row's number and its row."""
        incisos: dict[int, tuple[int, Datos]] = {}
        ultimo = max(fila[f"{TERMINO}inciso"] or 0 for fila in grupo.filas)
        for renglon, fila in grupo.renglones():
            ultimo += not fila[f"{TERMINO}inciso"]
            if (numero := fila[f"{TERMINO}inciso"] or ultimo) in incisos:
                mensaje = f"Repite el inciso {numero} de la fila {incisos[numero][0]}."
                raise FilasInvalidas([ErrorDeFila(renglon, self.etiquetas[f"{TERMINO}inciso"], mensaje)])
            incisos[numero] = renglon, fila
        return incisos

    def _propuesta(self, grupo: Grupo, comunes: Datos, incisos: dict[int, tuple[int, Datos]]) -> Propuesta:
        ramo, tarifa, terminos = self.version.ramo, tarifa_de(self.version), _con_prefijo(comunes, TERMINO)
        de_poliza = ramo.campos_poliza(tarifa)
        datos = self._aplicables(grupo, de_poliza, _con_prefijo(comunes, POLIZA), POLIZA)
        esquema, propuestos = ramo.campos_inciso(tarifa, de_json(de_poliza, datos)), []
        for numero, (renglon, fila) in incisos.items():
            riesgo = {campo.clave: fila[campo.clave] for campo in self.columnas.del_riesgo}
            with self._en_su_columna(renglon, TERMINO):
                partes = [self.directorio.persona(fila[TERMINO + parte], parte) for parte in ("titular", "acreedor")]
            aplicables, prima = self._aplicables(grupo, esquema, riesgo), fila[f"{TERMINO}prima_pactada"]
            propuestos.append(IncisoPropuesto(aplicables, partes[0], partes[1], prima, numero))
        resto = {campo.clave: terminos[campo.clave] for campo in CONDICIONES}
        resto |= {parte: self.directorio.persona(terminos[parte], parte) for parte in _PARTES}
        return Propuesta(
            self.version, terminos["inicio"], propuestos, datos, terminos["fin"], plan=terminos["plan"] or "", **resto
        )

    def _anterior(self, terminos: Datos) -> Poliza | None:
        if not (numero := terminos["anterior"]):
            return None
        anterior = Poliza.objects.filter(numero=numero).first()
        if anterior is None:
            raise DatosInvalidos(
                {"anterior": f"La póliza «{numero}» no está cargada ni pudo cargarse de este archivo."}
            )
        if anterior.ramo is not self.version.ramo or anterior.dia(anterior.inicio) >= terminos["inicio"]:
            raise DatosInvalidos({"anterior": f"La póliza {numero} es de otro ramo o no empieza antes que esta."})
        return anterior

    def _cotejar(self, poliza: Poliza, incisos: dict[int, tuple[int, Datos]]) -> None:
        """What the product made of the rows must be what the other system had."""
        errores = []
        for numero, suma in poliza.tramos.values_list("inciso__numero", "suma_asegurada"):
            renglon, fila = incisos[numero]
            if fila[f"{TERMINO}suma"] not in (None, suma):
                mensaje = f"Con los datos de la fila, el producto asegura {formato.dinero(suma, poliza.moneda)}."
                errores.append(ErrorDeFila(renglon, self.etiquetas[f"{TERMINO}suma"], mensaje))
        if errores:
            raise FilasInvalidas(errores)
        if poliza.prima != sum(fila[f"{TERMINO}prima_pactada"] for _, fila in incisos.values()):
            resultante = formato.dinero(poliza.prima, poliza.moneda)
            raise DatosInvalidos({"prima_pactada": f"La póliza quedaría con otra prima neta, {resultante}."})

    def _terminar(self, poliza: Poliza, tipo: str, bajas: list[Peticion]) -> None:
        efecto = motor.abrir(self.carga.usuario, poliza, tipo, min(una.efecto for una in bajas), _MOTIVO)
        efecto.facturar = False
        asiento.asentar(asiento.totalizar(motor.calcular(efecto, bajas)))
        poliza.refresh_from_db()

    def _dar_de_baja(self, poliza: Poliza, terminos: Datos, incisos: dict[int, tuple[int, Datos]]) -> None:
        """No money moves, since the premium loaded is what was kept."""

        def baja(dia: date, campo: str, numero: int | None, **resto: str) -> Peticion:
            if not terminos["inicio"] < dia < terminos["fin"]:
                raise DatosInvalidos({campo: "Debe quedar después del inicio y antes del fin de la vigencia."})
            condiciones = {"devolucion": Devolucion.NINGUNA.value, "conserva_obligatorias": False, **resto}
            return Peticion(Accion.BAJA, poliza.instante(dia), numero, terminos=condiciones)

        bajas = []
        for numero, (renglon, fila) in incisos.items():
            if dia := fila[f"{TERMINO}baja"]:
                with self._en_su_columna(renglon, TERMINO):
                    bajas.append(baja(dia, "baja", numero))
        if bajas:
            self._terminar(poliza, Movimiento.Tipo.ENDOSO, bajas)
        if bool(terminos["cancelada"]) != bool(terminos["causa"]):
            raise DatosInvalidos({"causa": "Una cancelación lleva su fecha y su causa."})
        if terminos["cancelada"]:
            general = baja(terminos["cancelada"], "cancelada", None, causa=terminos["causa"])
            self._terminar(poliza, Movimiento.Tipo.CANCELACION, [general])

    def importar(self, grupo: Grupo) -> None:
        comunes, incisos = self._comunes(grupo), self._incisos(grupo)
        if self.carga.opciones.get("ultimo_dia"):
            comunes[f"{TERMINO}fin"] += timedelta(days=1)
        terminos = _con_prefijo(comunes, TERMINO)
        try:
            with self._en_su_columna(grupo.numeros[0], TERMINO, POLIZA, ""):
                poliza = emision.importar(
                    self.carga.usuario,
                    self._propuesta(grupo, comunes, incisos),
                    terminos["numero"],
                    anterior=self._anterior(terminos),
                    facturar=self.carga.opciones["recibos"] == "plan",
                )
                self._cotejar(poliza, incisos)
                suma = poliza.suma_asegurada
                self._dar_de_baja(poliza, terminos, incisos)
        except IncisosInvalidos as error:
            raise FilasInvalidas(
                [
                    uno
                    for numero, mensajes in error.por_inciso.items()
                    for uno in self._ubicar(incisos[numero][0], mensajes, ("", POLIZA, TERMINO))
                ]
            ) from error
        situacion = "Canceladas" if poliza.cancelada else "Vencidas" if poliza.fin <= reloj.ahora() else "En vigor"
        llave = terminos["inicio"].year, situacion
        antes = self.totales.get(llave, (0, 0, CERO, CERO))
        self.totales[llave] = antes[0] + 1, antes[1] + len(incisos), antes[2] + suma, antes[3] + poliza.prima


@servicio
def importar_polizas(carga: Carga) -> Importado:
    """The earliest first, so that a renewal finds the policy before it."""
    exigir(carga.usuario, IMPORTAR_CARTERA)
    mudanza = _Mudanza(carga)
    grupos = agrupar(carga, lambda fila: como_llave(fila[f"{TERMINO}numero"]))
    grupos.sort(key=lambda grupo: grupo.filas[0][f"{TERMINO}inicio"])
    repetidas = trasladar(carga, "poliza", mudanza.columnas.todas, grupos, mudanza.importar, _REMEDIO)
    totales = [sum(fila[lugar] for fila in mudanza.totales.values()) for lugar in range(4)]
    control = Cuadro(
        "Pólizas nuevas, por año de inicio",
        [
            Columna("Año"),
            Columna("Situación"),
            *(Columna(titulo, Unidad.ENTERO) for titulo in ("Pólizas", "Incisos")),
            *(Columna(titulo, Unidad.DINERO) for titulo in ("Suma asegurada", "Prima neta")),
        ],
        [[str(anio), situacion, *cifras] for (anio, situacion), cifras in sorted(mudanza.totales.items())],
        ["Total", "", *totales],
    )
    nuevas = len(grupos) - repetidas
    cifras = [
        conteo("Pólizas nuevas", nuevas),
        Cifra("Su prima neta", totales[3]),
        conteo("Ya estaban cargadas", repetidas),
    ]
    avisos = [
        f"«{columna}» no aplica, y no se usó, en las pólizas {algunos(list(dict.fromkeys(numeros)))}."
        for columna, numeros in mudanza.ignoradas.items()
    ]
    moneda = carga.destino.producto.moneda
    return Importado(f"Pólizas importadas: {nuevas:,}.", reverse("polizas:mudanza"), cifras, [control], avisos, moneda)
