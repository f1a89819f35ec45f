"""Settling a fire claim inciso by inciso. Excess cover on one never offsets a shortfall on another."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from nucleo.campos import Datos
from nucleo.dinero import CERO, CIEN, redondear
from nucleo.errores import DatosInvalidos
from nucleo.formato import dinero, fecha
from ramos.incendio.calculo import catalogo as c
from ramos.incendio.calculo import inciso as bien
from ramos.incendio.calculo import prima
from ramos.incendio.calculo.conjunto import Conjunto, clave_de_limite
from ramos.incendio.calculo.indemnizacion import Partida, Retencion, acotar, deducir, proporcion
from tarifas.contrato.liquidacion import Caso, IncisoAsegurado
from tarifas.contrato.tarificacion import Contrato


def cobertura_para(contrato: Contrato, inciso: IncisoAsegurado, causa: str) -> str | None:
    parametros = contrato.tarifa.parametros
    candidatas = [causa]
    if causa == c.EXPLOSION and parametros["explosion_en_basica"]:
        candidatas.append(c.BASICA)
    if causa in c.DENTRO_DE_EXTENSION:
        candidatas.append(c.EXTENSION)
    if causa not in parametros["fuera_de_todo_riesgo"]:
        candidatas.append(c.TODO_RIESGO)
    return next((clave for clave in candidatas if clave in inciso.coberturas), None)


def tolerancia(contrato: Contrato, modalidad: str) -> Decimal:
    if modalidad == "proporcional":
        return Decimal(0)
    pactada = contrato.datos["tolerancia_pct"] if modalidad == "absoluto" else None
    return Decimal(contrato.tarifa.parametros[f"tolerancia_{modalidad}"] if pactada is None else pactada)


def consumido(inciso: IncisoAsegurado, coberturas: Iterable[str] | None = None) -> Decimal:
    """What other claims have taken from the inciso, under any peril, net of reinstatements."""
    claves = [clave for clave in inciso.coberturas if clave != c.ADQUISICIONES] if coberturas is None else coberturas
    return sum((inciso.coberturas[k].suma_asegurada - inciso.coberturas[k].disponible for k in claves), CERO)


@dataclass(frozen=True)
class Dano:
    """A damaged inciso, valued. Its sums have grown by the ajuste automático; erosion does not touch them."""

    inciso: IncisoAsegurado
    fila: Datos
    modalidad: str
    crecimiento: Decimal
    declarado: Decimal
    hallado: Decimal
    suma: Decimal
    partida: Partida

    @property
    def datos(self) -> Datos:
        return self.inciso.datos


def _agrupar(danos: Iterable[Dano], clave: Callable[[Datos], Hashable]) -> dict[Hashable, list[Dano]]:
    grupos = defaultdict(list)
    for dano in danos:
        grupos[clave(dano.datos)].append(dano)
    return grupos


class Ajuste:
    """Values each loss, and sets its deductible and its limits. ``partidas`` holds the outcome."""

    def __init__(self, caso: Caso, datos: Datos) -> None:
        self.caso, self.contrato, self.tarifa = caso, caso.contrato, caso.contrato.tarifa
        self.todos = [*caso.incisos, *caso.otros_incisos]
        self.conjunto = Conjunto(caso.contrato, [inciso.datos for inciso in self.todos])
        self.avisos: list[str] = []
        self.partidas: list[Partida] = []
        self.deducibles: dict[int, str] = {}  # how each inciso's was reached, in words
        self.danos = [self._valuar(inciso, fila) for inciso, fila in self._renglones(datos["danos"])]
        self._crecimientos = {id(dano.datos): dano.crecimiento for dano in self.danos}
        self._deducir()
        self._limitar()
        self._adquisiciones(datos.get("adquisiciones") or ())

    def _renglones(self, filas: Sequence[Datos]) -> Iterator[tuple[IncisoAsegurado, Datos]]:
        pendientes = {str(inciso.numero): inciso for inciso in self.caso.incisos}
        for indice, fila in enumerate(filas):
            inciso = pendientes.pop(fila["inciso"], None)
            if inciso is None:
                raise DatosInvalidos({f"danos.{indice}.inciso": "Cada inciso del aviso va en un solo renglón."})
            especial = fila.get("bien_especial")
            if cobertura_para(self.contrato, inciso, self.caso.causa) is None:
                self.avisos.append(f"El inciso {inciso.numero} no tiene cobertura para esta causa: no se indemniza.")
            elif especial and especial not in inciso.datos["convenios"]:
                mensaje = f"El inciso no cubre por convenio expreso: {c.CONVENIOS[especial].lower()}. Quite su importe."
                raise DatosInvalidos({f"danos.{indice}.bien_especial": mensaje})
            else:
                yield inciso, fila

    def _valuar(self, inciso: IncisoAsegurado, fila: Datos) -> Dano:
        datos, cobertura = inciso.datos, str(cobertura_para(self.contrato, inciso, self.caso.causa))
        modalidad = bien.modalidad(self.tarifa, datos, cobertura)
        crecimiento = bien.crecimiento(datos, fila.get("crecimiento_pct"))
        declarado = redondear(datos["valor"] * crecimiento)
        hallado = fila["valor_al_siniestro"] + (fila.get("valor_otros_predios") or CERO)
        if datos["valuacion"] == "estimativo":
            hallado = declarado
        perdida = min(fila["perdida"], fila["valor_al_siniestro"], fila.get("valor_de_venta") or fila["perdida"])
        if perdida < fila["perdida"]:
            self.avisos.append(
                f"Inciso {inciso.numero}: la pérdida se limita al valor de los bienes, {dinero(perdida)}."
            )
        conserva = self.tarifa.parametros["conserva_tolerancia"]
        parte = proporcion(declarado, hallado, tolerancia(self.contrato, modalidad), conserva)
        if (
            parte < 1
            and modalidad == "proporcional"
            and self.caso.cubierto_entre_todos(inciso, cobertura, declarado, hallado)
        ):
            parte = Decimal(1)
            self.avisos.append(
                f"Inciso {inciso.numero}: con los otros seguros las sumas rebasan el valor, y no se aplica proporción."
            )
        partida = Partida(
            inciso.numero,
            cobertura,
            perdida + (fila.get("honorarios") or CERO),
            parte,
            bien.condiciones(self.tarifa, datos, self.caso.causa)["participacion_pct"],
            concepto=c.RUBROS[datos["rubro"]],
        )
        suma = redondear(prima.tope_del_inciso(self.tarifa, self.conjunto, datos, cobertura) * crecimiento)
        return Dano(inciso, fila, modalidad, crecimiento, declarado, hallado, suma, partida)

    def _limitar(self) -> None:
        por_limite: dict[Hashable, list[Partida]] = defaultdict(list)
        for dano in self.danos:
            partidas = [dano.partida, *self._escombros(dano)]
            for partida in partidas:
                suma = prima.suma_de(self.tarifa, self.conjunto, dano.datos, partida.cobertura) * dano.crecimiento
                acotar([partida], suma - consumido(dano.inciso, [partida.cobertura]))
            acotar(partidas, dano.suma - consumido(dano.inciso))
            por_limite[clave_de_limite(dano.datos)] += partidas
            self.partidas += partidas
        for clave, danos in _agrupar(self.danos, clave_de_limite).items():
            if clave:
                acotar(por_limite[clave], self.limite_disponible(danos[0]))

    @cached_property
    def _usado_por_limite(self) -> dict[Hashable, Decimal]:
        usado: dict[Hashable, Decimal] = defaultdict(Decimal)
        for inciso in self.todos:
            usado[clave_de_limite(inciso.datos)] += consumido(inciso)
        return usado

    def limite_disponible(self, dano: Dano) -> Decimal:
        """A shared limit is an aggregate for the term: claims on any inciso under it wear it down."""
        usado = self._usado_por_limite[clave_de_limite(dano.datos)]
        return redondear(self.conjunto.limite(dano.datos).importe * dano.crecimiento) - usado

    def _escombros(self, dano: Dano) -> Iterator[Partida]:
        if not (gasto := dano.fila.get("escombros")):
            return
        if c.ESCOMBROS in dano.inciso.coberturas and dano.partida.cerrar().importe:
            numero = dano.inciso.numero
            yield Partida(numero, c.ESCOMBROS, gasto, dano.partida.proporcion, concepto="Remoción de escombros")
        else:
            self.avisos.append(f"Inciso {dano.inciso.numero}: los escombros piden su cobertura y un daño indemnizable.")

    def _suma_conjunta(self, incisos: Iterable[Datos]) -> Decimal:
        """The sum of several incisos, counting a shared limit once and never above their value."""
        valores: dict[Hashable, Decimal] = defaultdict(Decimal)
        limites = {}
        for datos in incisos:
            clave, crecimiento = clave_de_limite(datos) or id(datos), self._crecimientos.get(id(datos), Decimal(1))
            valores[clave] += datos["valor"] * crecimiento
            limites[clave] = self.conjunto.limite(datos).importe * crecimiento
        return sum((min(valor, limites[clave]) for clave, valor in valores.items()), CERO)

    def _fijar(self, danos: Sequence[Dano], importe: Decimal, explicacion: str) -> None:
        deducir([dano.partida for dano in danos], importe)
        reparto = f"; {dinero(importe)} repartidos según la pérdida" if len(danos) > 1 else ""
        self.deducibles |= {dano.inciso.numero: explicacion + reparto for dano in danos}

    def _deducir(self) -> None:
        poliza, peligro = self.contrato.datos, self.tarifa.fila("coberturas", clave=self.caso.causa)
        if not self.danos:
            return
        if peligro["base_deducible"]:
            por_estructura = peligro["base_deducible"] == "suma_estructura"
            for danos in _agrupar(self.danos, bien.estructura if por_estructura else id).values():
                self._deducible_del_peligro(danos)
        elif poliza["deducible_convenido"] and self.caso.causa in (c.BASICA, c.EXPLOSION):
            for danos in _agrupar(self.danos, lambda datos: clave_de_limite(datos) or id(datos)).values():
                base, pct = self._suma_conjunta(dano.datos for dano in danos), poliza["deducible_pct"]
                self._fijar(danos, base * pct / CIEN, f"Convenido: {pct.normalize():f} % de {dinero(base)}")
        elif poliza["retencion"]:
            retencion = Retencion(
                poliza["retencion"] == "franquicia",
                *(poliza[f"retencion_{parte}"] for parte in ("importe", "pct", "minimo", "maximo")),
            )
            perdida = sum((dano.partida.perdida for dano in self.danos), CERO)
            suma = self._suma_conjunta(dano.datos for dano in self.danos)
            importe = retencion.sobre(perdida, perdida if poliza["retencion_base"] == "perdida" else suma)
            self._fijar(self.danos, importe, f"{poliza['retencion'].capitalize()} general de la póliza")

    def _deducible_del_peligro(self, danos: Sequence[Dano]) -> None:
        dano = danos[0]
        peligro = bien.condiciones(self.tarifa, dano.datos, self.caso.causa)
        if peligro["base_deducible"] == "suma_estructura":
            vecinos = (
                i
                for i in self.conjunto.por_ubicacion[bien.ubicacion(dano.datos)]
                if bien.estructura(i) == bien.estructura(dano.datos)
            )
            base = self._suma_conjunta(vecinos) + max(d.fila.get("suma_otras_polizas") or CERO for d in danos)
        elif peligro["base_deducible"] == "suma_cobertura":
            base = bien.suma_de_cobertura(dano.declarado, peligro["participacion_pct"])
            if dano.modalidad != "proporcional":
                base = min(base, self.conjunto.limite(dano.datos).importe * dano.crecimiento)
        else:
            base = dano.fila["valor_al_siniestro"]
        importe = base * peligro["deducible_pct"] / CIEN
        explicacion = f"{peligro['deducible_pct'].normalize():f} % de {dinero(base)}"
        if peligro["tope_dias_salario"]:
            tope = self._en_dinero(peligro["tope_dias_salario"])
            importe, explicacion = min(importe, tope), f"{explicacion}, hasta {dinero(tope)}"
        self._fijar(danos, importe, explicacion)

    def _en_dinero(self, dias: Decimal) -> Decimal:
        return dias * self.contrato.serie(self.tarifa.parametros["indice"], self.caso.fecha)

    def _adquisiciones(self, compras: Sequence[Datos]) -> None:
        """Purchases made since inception, each under the automatic cover that its place and kind call for."""
        p, incisos = self.tarifa.parametros, {str(inciso.numero): inciso for inciso in self.caso.incisos}
        por_forma: dict[tuple[str, str], list[Partida]] = defaultdict(list)
        por_inciso = defaultdict(list)
        for indice, compra in enumerate(compras):
            inciso = incisos[compra["inciso"]]
            formas = _formas_de_compra(inciso.datos, compra)
            if not formas or cobertura_para(self.contrato, inciso, self.caso.causa) is None:
                raise DatosInvalidos({f"adquisiciones.{indice}.lugar": "El inciso no cubre esta adquisición."})
            if not self.contrato.inicio <= compra["fecha"] <= self.caso.fecha:
                mensaje = "La compra debe ser posterior al inicio de la póliza y anterior al siniestro."
                raise DatosInvalidos({f"adquisiciones.{indice}.fecha": mensaje})
            tardia = (
                not compra["avisada"] and (self.caso.fecha - compra["fecha"]).days > p["cobertura_automatica_aviso"]
            )
            forma = formas[-1] if tardia else formas[0]  # protección múltiple asks for no notice
            if tardia and forma != "proteccion_multiple":
                self.avisos.append(f"La compra del {fecha(compra['fecha'])} no se avisó a tiempo: no se indemniza.")
                continue
            participacion = bien.condiciones(self.tarifa, inciso.datos, self.caso.causa)["participacion_pct"]
            partida = Partida(inciso.numero, c.ADQUISICIONES, compra["perdida"], participacion_pct=participacion)
            por_forma[forma, bien.ubicacion(inciso.datos) if compra["lugar"] == "similar" else ""].append(partida)
            por_inciso[compra["inciso"]].append(partida)
        for (forma, lugar), partidas in por_forma.items():
            if forma == "proteccion_multiple" and lugar:
                acotar(partidas, self.conjunto.sumas[lugar] * p["proteccion_multiple_max"] / CIEN)
            elif forma != "incisos_contratados":
                clave = "cobertura_automatica" if forma == "incisos_nuevos" else forma
                acotar(
                    partidas,
                    min(self.conjunto.suma_total * p[f"{clave}_max"] / CIEN, self._en_dinero(p[f"{clave}_tope"])),
                )
        for numero, partidas in por_inciso.items():
            acotar(partidas, incisos[numero].coberturas[c.ADQUISICIONES].disponible)
            perdida = sum((partida.perdida for partida in partidas), CERO)
            tope = sum((partida.amparada for partida in partidas), CERO)
            participacion = partidas[0].participacion_pct
            self.partidas.append(
                Partida(int(numero), c.ADQUISICIONES, perdida, Decimal(1), participacion, CERO, tope, "Adquisiciones")
            )


def _formas_de_compra(inciso: Datos, compra: Datos) -> list[str]:
    posibles = ["incisos_nuevos" if compra["lugar"] == "no_descrito" else "incisos_contratados", "proteccion_multiple"]
    return [forma for forma in posibles if forma in inciso["formas"]]
