"""What depends on the incisos of a policy together: shared limits, totals by location and the PME."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from nucleo.campos import Datos
from nucleo.dinero import CERO, CIEN, redondear, repartir
from nucleo.errores import DatosInvalidos
from nucleo.formato import dinero
from ramos.incendio.calculo import catalogo as c
from ramos.incendio.calculo import inciso as bien
from ramos.incendio.calculo import pme
from ramos.incendio.calculo.cuota import recargada
from tarifas.contrato.tarificacion import Contrato

_TODA_LA_POLIZA = ("poliza",)


@dataclass(frozen=True)
class Limite:
    """The most that is paid, and the full value that stands under it. ``compartido`` names a shared limit."""

    importe: Decimal
    valor: Decimal
    compartido: Hashable = None

    @property
    def primer_riesgo_pct(self) -> Decimal:
        return CIEN * self.importe / self.valor


def clave_de_limite(inciso: Datos) -> Hashable:
    if inciso["modalidad"] != "absoluto" or inciso["alcance_limite"] == "inciso":
        return None
    return ("ubicacion", bien.ubicacion(inciso)) if inciso["alcance_limite"] == "ubicacion" else _TODA_LA_POLIZA


class Conjunto:
    def __init__(self, contrato: Contrato, incisos: Sequence[Datos]) -> None:
        self.contrato = contrato
        self.incisos = incisos
        self.por_ubicacion: dict[str, list[Datos]] = defaultdict(list)
        self.por_limite: dict[Hashable, list[Datos]] = defaultdict(list)
        for inciso in incisos:
            self.por_ubicacion[bien.ubicacion(inciso)].append(inciso)
            if clave := clave_de_limite(inciso):
                self.por_limite[clave].append(inciso)
        self._limites: dict[Hashable, Limite] = {}
        self._partes: dict[int, Decimal] = {}  # by identity, since two incisos may say the same
        self._pme_compartida: dict[Hashable, Decimal] = {}

    @classmethod
    def de(cls, contrato: Contrato, inciso: Datos) -> "Conjunto":
        """Built once for all the incisos of one rating, so that a large policy is not rated in quadratic time."""
        conjunto: Conjunto | None = contrato.tarifa.derivados.get(cls)
        if conjunto is None or conjunto.contrato is not contrato:
            conjunto = contrato.tarifa.derivados[cls] = cls(contrato, contrato.incisos)
        clave = clave_de_limite(inciso)
        if bien.ubicacion(inciso) not in conjunto.por_ubicacion or (clave and clave not in conjunto.por_limite):
            return cls(contrato, [*contrato.incisos, inciso])
        return conjunto

    def limite(self, inciso: Datos) -> Limite:
        valor = inciso["valor"]
        if inciso["modalidad"] == "proporcional":
            return Limite(valor, valor)
        if inciso["modalidad"] == "relativo":
            return Limite(redondear(valor * Decimal(inciso["primer_riesgo_pct"]) / CIEN), valor)
        clave = clave_de_limite(inciso)
        if clave is None:
            if inciso["limite"] is None:
                raise DatosInvalidos({"limite": "Indique el límite a primer riesgo."})
            return Limite(inciso["limite"], valor)
        if clave not in self._limites:
            self._limites[clave] = self._limite_compartido(clave)
        return self._limites[clave]

    def _limite_compartido(self, clave: Hashable) -> Limite:
        incisos = self.por_limite[clave]
        importes = sorted({inciso["limite"] for inciso in incisos if inciso["limite"] is not None})
        if not importes:
            raise DatosInvalidos({"limite": "Indique el límite compartido al menos en uno de sus incisos."})
        if len(importes) > 1:
            distintos = " y ".join(dinero(importe) for importe in importes[:3])
            raise DatosInvalidos({"limite": f"Los incisos que comparten un límite indican {distintos}. Deje uno solo."})
        valores = [inciso["valor"] for inciso in incisos]
        self._partes |= zip(map(id, incisos), repartir(importes[0], valores), strict=True)
        return Limite(importes[0], sum(valores, CERO), clave)

    def suma(self, inciso: Datos) -> Decimal:
        """The inciso's size: its own limit, or its part by value of a shared one."""
        limite = self.limite(inciso)
        return self._partes.get(id(inciso)) or redondear(limite.importe * inciso["valor"] / limite.valor)

    def _sumas(self, con_declaracion: bool) -> dict[str, Decimal]:
        return {
            lugar: sum((self.suma(i) for i in incisos if con_declaracion or "declaracion" not in i["formas"]), CERO)
            for lugar, incisos in self.por_ubicacion.items()
        }

    @cached_property
    def sumas(self) -> dict[str, Decimal]:
        """By location."""
        return self._sumas(con_declaracion=True)

    @cached_property
    def suma_total(self) -> Decimal:
        return sum(self.sumas.values(), CERO)

    @cached_property
    def nombres_de_riesgo(self) -> dict[tuple[str, str], str]:
        """A fire area is one risk to a reinsurer, named as its first inciso spells it.

        Areas under a shared limit are one risk together, because any of them can take the whole limit.
        """
        nombres = {
            bien.area_de_fuego(i): " / ".join(filter(None, (i["ubicacion"], i["area_fuego"])))
            for i in reversed(self.incisos)
        }
        for clave, incisos in sorted(self.por_limite.items(), key=lambda par: par[0] == _TODA_LA_POLIZA):
            unidos = {nombres[bien.area_de_fuego(i)] for i in incisos}
            if len(unidos) > 1:
                comun = "Límite compartido de la póliza" if clave == _TODA_LA_POLIZA else incisos[0]["ubicacion"]
                nombres = {area: comun if nombre in unidos else nombre for area, nombre in nombres.items()}
        return nombres

    @cached_property
    def discordancias(self) -> dict[str, str]:
        """By location, the field in which its incisos describe different places."""
        return {
            lugar: clave
            for lugar, incisos in self.por_ubicacion.items()
            for clave in ("zona_sismica", "clase_municipal")
            if len({inciso[clave] for inciso in incisos if inciso[clave]}) > 1
        }

    @cached_property
    def valor_total(self) -> Decimal:
        return sum((inciso["valor"] for inciso in self.incisos), CERO)

    @cached_property
    def con_dispersion(self) -> frozenset[str]:
        """The locations that earn the discount. Small ones count towards the thresholds; declared stock does not."""
        parametros = self.contrato.tarifa.parametros
        sumas = self._sumas(con_declaracion=False)
        if (
            len(sumas) < parametros["dispersion_ubicaciones_min"]
            or sum(sumas.values()) < parametros["dispersion_suma_total_min"]
        ):
            return frozenset()
        return frozenset(lugar for lugar, suma in sumas.items() if suma > parametros["dispersion_suma_ubicacion"])

    @cached_property
    def cuotas_comunicadas(self) -> dict[str, Decimal]:
        """By location, the highest surcharged rate among ordinary risks joined by openings with no fire doors."""
        cuotas: dict[str, Decimal] = defaultdict(Decimal)
        for inciso in self.incisos:
            if inciso["comunicacion"] == "abierta":
                lugar = bien.ubicacion(inciso)
                propia = recargada(self.contrato.tarifa, inciso).millar
                cuotas[lugar] = max(cuotas[lugar], propia, inciso["cuota_vecino_millar"] or CERO)
        return dict(cuotas)

    @cached_property
    def escenarios(self) -> dict[tuple[str, str], pme.Escenario]:
        return pme.peores(pme.escenarios(self.contrato.datos))

    @cached_property
    def valores_por_rubro(self) -> dict[tuple[str, str], Decimal]:
        valores: dict[tuple[str, str], Decimal] = defaultdict(Decimal)
        for inciso in self.incisos:
            valores[bien.ubicacion(inciso), inciso["rubro"]] += inciso["valor"]
        return dict(valores)

    def pme(self, inciso: Datos, cobertura: str) -> Decimal | None:
        """The inciso's part of the worst scenario, by value within its rubro; without one, the fire PME typed."""
        lugar = bien.ubicacion(inciso)
        escenario = self.escenarios.get((lugar, cobertura))
        if escenario is None:
            return inciso["pme"] if cobertura == c.BASICA else None
        del_rubro = self.valores_por_rubro.get((lugar, inciso["rubro"]), inciso["valor"])
        return redondear(escenario.por_rubro.get(inciso["rubro"], CERO) * inciso["valor"] / del_rubro)

    def pme_bajo_el_limite(self, inciso: Datos) -> Decimal:
        """The largest PME, over locations and first-loss covers, that the inciso's limit has to meet."""
        clave = clave_de_limite(inciso)
        if clave in self._pme_compartida:
            return self._pme_compartida[clave]
        tarifa = self.contrato.tarifa
        totales: dict[tuple[str, str], Decimal] = defaultdict(Decimal)
        for uno in self.por_limite[clave] if clave else [inciso]:
            for cobertura in bien.coberturas(tarifa, uno):
                if bien.modalidad(tarifa, uno, cobertura) != "proporcional":
                    totales[bien.ubicacion(uno), cobertura] += self.pme(uno, cobertura) or CERO
        mayor = max(totales.values(), default=CERO)
        if clave:
            self._pme_compartida[clave] = mayor
        return mayor
