"""Working out a movement. Nothing here writes.

The incisos touched are replayed with the new changes among the old, and the term is priced again. What the movement
posts is the difference between the lines that should stand and those that do.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from copy import copy
from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal

from nucleo import formato, reloj
from nucleo.dinero import CENTAVO, CERO, CIEN, IMPORTE_MAXIMO, redondear, repartir
from nucleo.errores import ErrorDeNegocio
from nucleo.memoria import Linea, memoria_a_json
from nucleo.models import Usuario, suma
from nucleo.services.meses import mes_contable
from polizas.calculo.explicacion import Cuenta, explicar
from polizas.calculo.historia import Accion, Devolucion, Estado, Peticion, en_orden, estado_en, partir
from polizas.calculo.prima import Nivel, Plazo, Renglon, renglones
from polizas.efecto import Efecto
from polizas.entradas import IncisosInvalidos
from polizas.models import CoberturaDeTramo, Inciso, Movimiento, Partida, Poliza, Tramo
from polizas.models.terminos import PARTES
from polizas.selectors.historia import con_amparos, linea_de, peticiones_de, por_inciso
from polizas.selectors.identificadores import ya_asegurados
from polizas.services.valuacion import Valuacion, Valuador, mensajes_de
from tarifas.contrato.tarifa import Prorrateo

Valuados = list[tuple[Estado, Valuacion | None]]
Posteado = dict[tuple[str, str, date, date], tuple[Decimal, Decimal]]
"""Cover, concept and dates → amount, and our share of it."""
_OTRAS = "*"  # the key of the agreed ratio for covers added later


def abrir(usuario: Usuario, poliza: Poliza, tipo: str, instante: datetime, motivo: str = "") -> Efecto:
    """An empty movement, on a copy of the policy so that a preview leaves the caller's alone."""
    poliza = copy(poliza)
    dia = poliza.dia(instante)
    if poliza.pk:
        # It may return premium that the last movement posted, so it cannot go in an earlier month than that one.
        dia = max(dia, poliza.movimientos.values_list("mes", flat=True).get(numero=poliza.ultimo))
        poliza.ultimo += 1
    movimiento = Movimiento(
        poliza=poliza,
        numero=poliza.ultimo,
        tipo=tipo,
        efecto=instante,
        registrado=reloj.ahora(),
        mes=mes_contable(dia),
        autor=usuario,
        motivo=motivo,
    )
    return Efecto(usuario, poliza, movimiento)


def plazo_de(poliza: Poliza) -> Plazo:
    tarifa = poliza.tarifa
    corto_plazo = sorted((fila["hasta_dias"], fila["retencion_pct"]) for fila in tarifa.tablas.get("corto_plazo", ()))
    return Plazo(
        poliza.dia(poliza.inicio), poliza.dia(poliza.fin), Prorrateo(tarifa.parametros["prorrateo"]), corto_plazo
    )


def cargar_incisos(efecto: Efecto, numeros: Collection[int] | None) -> None:
    """Load these incisos, or all, with the tramos that the movement will replace."""
    poliza = efecto.poliza
    incisos = poliza.incisos.all() if numeros is None else poliza.incisos.filter(numero__in=numeros)
    efecto.incisos = {inciso.numero: inciso for inciso in incisos.order_by("numero")}
    por_id = {inciso.pk: inciso for inciso in efecto.incisos.values()}
    tramos = poliza.tramos.all() if numeros is None else Tramo.objects.filter(inciso__in=por_id)
    efecto.tramos_anteriores = con_amparos(tramos.filter(sustituido=None).order_by("inciso", "desde"))
    for tramo in efecto.tramos_anteriores:
        tramo.inciso, tramo.poliza = por_id[tramo.inciso_id], poliza


def poner_al_dia(poliza: Poliza, generales: Sequence[Peticion]) -> list[Estado]:
    """Give the policy row the latest values of its own timeline, and return that timeline."""
    linea = linea_de(por_inciso(generales))
    poliza.fin, poliza.datos = linea[-1].hasta, dict(linea[-1].datos)
    poliza.modalidad = poliza.datos.get(poliza.ramo.campo_de_modalidad) or ""
    for parte in PARTES:
        setattr(poliza, f"{parte}_id", linea[-1].partes.get(parte))
    cortes = [una for una in en_orden(generales) if una.accion in (Accion.BAJA, Accion.REHABILITACION)]
    if cortes and cortes[-1].accion is Accion.BAJA:
        poliza.cancelada, poliza.causa = cortes[-1].efecto, cortes[-1].terminos["causa"]
    else:
        poliza.cancelada, poliza.causa = None, ""
    return linea


def _tocados(poliza: Poliza, peticiones: Sequence[Peticion]) -> set[int] | None:
    """None for all. A change of holder or beneficiary touches none."""
    numeros = {peticion.inciso for peticion in peticiones if peticion.inciso is not None}
    a_todos = any(una.inciso is None and (una.accion is not Accion.MODIFICACION or una.datos) for una in peticiones)
    return None if a_todos or (numeros and poliza.ramo.interdependiente) else numeros


def _posteado(efecto: Efecto, todos: bool) -> dict[int, Posteado]:
    numeros = {inciso.pk: numero for numero, inciso in efecto.incisos.items()}
    posteado: dict[int, Posteado] = defaultdict(dict)
    if numeros:
        partidas = efecto.poliza.partidas.all() if todos else Partida.objects.filter(inciso__in=numeros)
        llaves = partidas.filter(concepto__in=Partida.DE_TARIFA).values_list(
            "inciso", "cobertura", "concepto", "desde", "hasta"
        )
        for inciso, cobertura, concepto, desde, hasta, importe, propio in llaves.annotate(
            total=suma("importe"), nuestro=suma("propio")
        ):
            posteado[numeros[inciso]][cobertura, concepto, desde, hasta] = importe, propio
    return posteado


class _Calculo:
    def __init__(self, efecto: Efecto) -> None:
        self.efecto, self.poliza = efecto, efecto.poliza
        self.coberturas = self.poliza.tarifa.coberturas
        self.grupos = por_inciso([*efecto.anteriores, *efecto.peticiones])
        fin_anterior = self.poliza.fin
        general = poner_al_dia(self.poliza, self.grupos[None])
        self.plazo = plazo_de(self.poliza)
        self.plazo_fijo = replace(self.plazo, prorrateo=Prorrateo.NINGUNO)
        self.escala = self.poliza.a_nuestro_cargo_pct / CIEN * (1 - self.poliza.comision_cedida_pct / CIEN)
        self.lineas = {numero: linea_de(self.grupos, numero) for numero in efecto.incisos}
        if self.poliza.ramo.interdependiente:
            cortes = sorted({estado.desde for linea in self.lineas.values() for estado in linea})
            self.lineas = {numero: partir(linea, cortes) for numero, linea in self.lineas.items()}
        self.valuador = Valuador(efecto, general, self.lineas)
        self.cuentas: list[Cuenta] = []
        # A state that was rated before keeps that rating, whatever has happened to dated series since.
        self.guardados: dict[int, list[tuple[Tramo, Mapping[str, object]]]] = defaultdict(list)
        if efecto.anteriores and not self.poliza.ramo.interdependiente and self.poliza.fin == fin_anterior:
            antes = linea_de(por_inciso(una for una in efecto.anteriores if una.inciso is None))
            for tramo in efecto.tramos_anteriores:
                if not tramo.solo_obligatorias and (estado := estado_en(antes, tramo.desde)):
                    self.guardados[tramo.inciso.numero].append((tramo, estado.datos))

    def valuar(self, numero: int) -> Valuados:
        valuados: Valuados = []
        ultimo: tuple[Estado, Valuacion] | None = None
        for estado in self.lineas[numero]:
            if estado.ceses:
                # Compulsory covers outlive the rest on the terms they had.
                valuados.append((estado, ultimo[1] if ultimo and not estado.cese_de(obligatoria=True) else None))
                continue
            iguales = (uno for uno, de in self.guardados[numero] if uno.datos == estado.datos and de == estado.poliza)
            guardado = next(iguales, None)
            ultimo = estado, Valuacion.guardada(guardado) if guardado else self.valuador.valuar(numero, estado)
            valuados.append(ultimo)
        return valuados

    def factores(self, numero: int, valuados: Valuados) -> dict[str, Decimal]:
        """An agreed premium's ratio to the tariff, by cover. It is fixed once, on the alta."""
        alta = next((una for una in self.grupos[numero] if una.accion is Accion.ALTA), None)
        if alta is None or "pactada" not in alta.terminos:
            return {}
        estado, valuacion = valuados[0] if valuados else (None, None)
        if "factores" not in alta.terminos and estado and valuacion and isinstance(alta.terminos, dict):
            resto, pactada = self.plazo.resto(self.poliza.dia(estado.desde)), Decimal(alta.terminos["pactada"])
            tarifa = {
                una.cobertura: una.prima * (1 if una.fija else resto) * self.escala
                for una in valuacion.coberturas
                if una.prima
            }
            if not tarifa:
                raise ErrorDeNegocio("No se puede pactar una prima cuando la de tarifa es cero.")
            partes = dict(
                zip(tarifa, repartir(pactada, [max(redondear(una), CENTAVO) for una in tarifa.values()]), strict=True)
            )
            razones = {clave: partes[clave] / tarifa[clave] for clave in tarifa}
            razones[_OTRAS] = pactada / sum(tarifa.values())
            alta.terminos["factores"] = {clave: str(razon) for clave, razon in razones.items()}
            self.efecto.descuento_pct = max(self.efecto.descuento_pct, redondear((1 - razones[_OTRAS]) * CIEN))
        return {clave: Decimal(razon) for clave, razon in alta.terminos.get("factores", {}).items()}

    def trazar(self, numero: int, valuados: Valuados, factores: Mapping[str, Decimal]) -> None:
        anterior: tuple[object, Tramo] | None = None
        for estado, valuacion in valuados:
            vigentes = [
                una
                for una in (valuacion.coberturas if valuacion else ())
                if not estado.cese_de(self.coberturas[una.cobertura].obligatoria)
            ]
            if valuacion is None or not vigentes:
                anterior = None
                continue
            contenido = (valuacion, estado.partes, bool(estado.ceses))
            if anterior and anterior[0] == contenido:
                anterior[1].hasta = estado.hasta
                continue
            tramo = Tramo(
                inciso=self.efecto.incisos[numero],
                poliza=self.poliza,
                movimiento=self.efecto.movimiento,
                desde=estado.desde,
                hasta=estado.hasta,
                solo_obligatorias=bool(estado.ceses),
                asegurado_id=estado.partes.get("asegurado"),
                beneficiario_id=estado.partes.get("beneficiario"),
                **valuacion.columnas,
            )
            tramo.amparos = [
                CoberturaDeTramo(
                    tramo=tramo,
                    cobertura=una.cobertura,
                    suma_asegurada=una.suma_asegurada,
                    pml=una.pml,
                    tamano=una.tamano,
                    prima=redondear(una.prima * _factor(factores, una.cobertura)),
                    prima_de_tarifa=una.prima,
                    fija=una.fija,
                    condiciones=una.condiciones,
                )
                for una in vigentes
            ]
            self.efecto.tramos.append(tramo)
            anterior = contenido, tramo

    def renglones(self, valuados: Valuados, factores: Mapping[str, Decimal]) -> dict[str, list[Renglon]]:
        dias = [self.poliza.dia(estado.desde) for estado, _ in valuados]
        primas = [{una.cobertura: una.prima for una in suya.coberturas} if suya else {} for _, suya in valuados]
        fijas = {una.cobertura: una.fija for _, suya in valuados if suya for una in suya.coberturas}
        resultado = {}
        for clave, fija in fijas.items():
            factor, niveles = _factor(factores, clave) * self.escala, []
            for dia, suyas, (estado, _) in zip(dias, primas, valuados, strict=True):
                cese = estado.cese_de(self.coberturas[clave].obligatoria)
                if fija and cese and cese.devolucion is not Devolucion.TOTAL:
                    cese = replace(cese, devolucion=Devolucion.NINGUNA)
                niveles.append(Nivel(dia, suyas.get(clave, CERO) * factor, cese))
            resultado[clave] = renglones(self.plazo_fijo if fija else self.plazo, clave, niveles)
        return resultado

    def postear(self, numero: int, deseados: Mapping[str, list[Renglon]], posteado: Posteado) -> None:
        importes: dict[tuple[str, str, date, date], Decimal] = dict.fromkeys(posteado, CERO)
        for clave, suyos in deseados.items():
            for renglon in suyos:
                concepto = Partida.Concepto.RETENCION if renglon.retencion else Partida.Concepto.PRIMA
                llave = clave, concepto.value, renglon.desde, renglon.hasta
                importes[llave] = importes.get(llave, CERO) + renglon.importe
        movidas = {}
        for llave, importe in importes.items():
            antes, propio_antes = posteado.get(llave, (CERO, CERO))
            if importe != antes:
                self.efecto.postear(numero, *llave, importe - antes, self.efecto.parte_propia(importe) - propio_antes)
                movidas[llave[0]] = True
        for clave in movidas:
            antes = sum((importe for llave, (importe, _) in posteado.items() if llave[0] == clave), CERO)
            self.cuentas.append(Cuenta(numero, self.coberturas[clave].nombre, antes, deseados.get(clave, ())))


def _factor(factores: Mapping[str, Decimal], cobertura: str) -> Decimal:
    return factores.get(cobertura, factores.get(_OTRAS, Decimal(1)))


def calcular(efecto: Efecto, peticiones: Sequence[Peticion]) -> Efecto:
    """Fill in an open movement with what these changes do."""
    poliza = efecto.poliza
    efecto.peticiones = [replace(una, movimiento=efecto.movimiento.numero) for una in peticiones]
    tocados = _tocados(poliza, peticiones)
    if poliza.pk:
        efecto.anteriores = peticiones_de(poliza, tocados)
        cargar_incisos(efecto, tocados)
    posteado = _posteado(efecto, todos=tocados is None)
    for peticion in peticiones:
        if peticion.accion is Accion.ALTA and peticion.inciso is not None:
            efecto.incisos[peticion.inciso] = Inciso(poliza=poliza, numero=peticion.inciso)
    fin_anterior = poliza.fin
    calculo = _Calculo(efecto)
    errores = {}
    for numero in efecto.incisos:
        try:
            valuados = calculo.valuar(numero)
            factores = calculo.factores(numero, valuados)
        except ErrorDeNegocio as error:
            errores[numero] = mensajes_de(error)
            continue
        calculo.trazar(numero, valuados, factores)
        calculo.postear(numero, calculo.renglones(valuados, factores), posteado[numero])
    if errores:
        raise IncisosInvalidos(errores)
    calculo.valuador.anotar_observaciones()
    efecto.avisos += ya_asegurados(efecto)
    memoria = explicar(calculo.cuentas, poliza.moneda)
    if memoria and poliza.comision_cedida_pct:
        cedida = formato.porcentaje(poliza.comision_cedida_pct)
        memoria = (Linea(f"Primas de tarifa menos {cedida}, de comisión cedida al cliente"), *memoria)
    return cerrar(efecto, fin_anterior, memoria)


def _suma_al_final(tramos: Sequence[Tramo], fin: datetime) -> Decimal:
    return sum((uno.suma_asegurada for uno in tramos if uno.hasta == fin and not uno.solo_obligatorias), CERO)


def _fin_de_los_incisos(efecto: Efecto) -> datetime:
    """When the last inciso ends, counting those that the movement leaves alone."""
    poliza = efecto.poliza
    fin = max((tramo.hasta for tramo in efecto.tramos if not tramo.solo_obligatorias), default=poliza.inicio)
    if fin == poliza.fin or poliza.pk is None:
        return fin
    sustituidos = {tramo.pk for tramo in efecto.tramos_anteriores}
    ultimos = poliza.tramos.filter(sustituido=None, solo_obligatorias=False).order_by("-hasta")
    otros = ultimos.values_list("pk", "hasta")[: len(sustituidos) + 1]
    return max([fin, *(hasta for llave, hasta in otros if llave not in sustituidos)])


def cerrar(efecto: Efecto, fin_anterior: datetime, memoria: Sequence[Linea]) -> Efecto:
    poliza = efecto.poliza
    poliza.suma_asegurada += _suma_al_final(efecto.tramos, poliza.fin) - _suma_al_final(
        efecto.tramos_anteriores, fin_anterior
    )
    sumas = (una.suma_asegurada for tramo in efecto.tramos for una in tramo.amparos)
    if max(poliza.suma_asegurada, abs(efecto.prima), *sumas) > IMPORTE_MAXIMO:
        raise ErrorDeNegocio("La suma asegurada o la prima resultan demasiado grandes. Revise las cantidades.")
    if poliza.cancelada is None and (fin := _fin_de_los_incisos(efecto)) < poliza.fin:
        poliza.cancelada = fin
    efecto.movimiento.memoria = memoria_a_json(memoria)
    for tramo in efecto.tramos:
        if tramo.inciso.pk is None:
            copiar_a_su_inciso(tramo)
    return efecto


def copiar_a_su_inciso(tramo: Tramo) -> bool:
    """Whether the inciso's row changed."""
    inciso, nuevos = tramo.inciso, (tramo.descripcion, tramo.asegurado_id, tramo.beneficiario_id)
    cambia = nuevos != (inciso.descripcion, inciso.asegurado_id, inciso.beneficiario_id)
    inciso.descripcion, inciso.asegurado_id, inciso.beneficiario_id = nuevos
    return cambia
