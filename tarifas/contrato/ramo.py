"""A line of business. The rest of the system reaches it only through this class."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping, Sequence
from datetime import date
from decimal import Decimal

from nucleo.campos import Datos, Esquema
from nucleo.informe import Bloque
from tarifas.contrato.estudio import Metodo
from tarifas.contrato.liquidacion import Caso, IncisoAsegurado, Liquidacion, Termino, TipoDeActa
from tarifas.contrato.tarifa import DefinicionDeTabla, Muestra, Tarifa
from tarifas.contrato.tarificacion import Contrato, Tarificacion


class Ramo(ABC):
    """Methods are pure. They refuse with DatosInvalidos, keyed by the field at fault, or with ErrorDeNegocio."""

    clave: str
    nombre: str
    inciso: str = "inciso"  # what users call one
    incisos: str = "incisos"
    interdependiente: bool = False  # an inciso's price or limit depends on the others, so a change rates them all
    un_inciso_por_siniestro: bool = False
    campo_de_modalidad: str = ""  # a policy field that its pages filter by; Poliza.modalidad keeps it, indexed
    concurrencia_propia: bool = False  # its settlement shares the loss with other insurance, so the claim must not

    # The product

    parametros: Esquema = ()
    tablas: Sequence[DefinicionDeTabla] = ()

    @abstractmethod
    def muestras(self) -> Sequence[Muestra]:
        """Sample products. A new product starts as a copy of one."""

    def estudios(self) -> Sequence[Metodo]:
        return ()

    def revisar_tarifa(self, tarifa: Tarifa) -> Sequence[str]:
        """Faults that span rows or tables. Any of them blocks approval."""
        return ()

    # The risk

    def campos_poliza(self, tarifa: Tarifa) -> Esquema:
        return ()

    @abstractmethod
    def campos_inciso(self, tarifa: Tarifa, poliza: Datos) -> Esquema:
        """``poliza`` may be incomplete while a person is typing. The inciso's own insured is common and not listed."""

    def fin_de_vigencia(self, tarifa: Tarifa, inicio: date, poliza: Datos) -> date | None:
        """The end to propose for a term, exclusive; None for a year."""
        return None

    def completar(self, contrato: Contrato, incisos: Sequence[Datos]) -> Datos:
        """Check the incisos together and give the policy's data with its calculated fields, such as a fleet's size.

        It runs for a quote, an issue and a renewal. Endosos keep what it fixed.
        """
        return contrato.datos

    @abstractmethod
    def tarificar(self, contrato: Contrato, inciso: Datos) -> Tarificacion: ...

    def alternativas(self, contrato: Contrato, inciso: Datos) -> Mapping[str, Datos]:
        """Named changes to an inciso that a quote prices side by side."""
        return {}

    def anexos(self, contrato: Contrato, incisos: Sequence[Datos]) -> Sequence[Bloque]:
        """Tables that the solicitud and the póliza show."""
        return ()

    def anexos_del_certificado(self, contrato: Contrato, inciso: Datos) -> Sequence[Bloque]:
        return self.anexos(contrato, [inciso])

    def admite_corto_plazo(self, contrato: Contrato, incisos: Sequence[Datos]) -> bool:
        """False for a policy that always cancels pro rata, whatever the product's short-rate table says."""
        return True

    def renovar(self, contrato: Contrato, inciso: Datos, siniestros: int) -> Datos:
        """An inciso's data for the next term, given that term and the inciso's claims in the last one."""
        return inciso

    def renovar_poliza(self, contrato: Contrato) -> Datos:
        """The policy's data for the next term; ``contrato`` has the new term and tariff, old data and incisos."""
        return contrato.datos

    # The claim

    ayuda_de_ocurrencia: str = ""  # shown beside the date of loss, where it is not obvious which day that is

    @abstractmethod
    def causas(self, tarifa: Tarifa) -> Mapping[str, str]:
        """Causes of loss: key → label."""

    @abstractmethod
    def coberturas_de(self, contrato: Contrato, inciso: IncisoAsegurado, causa: str) -> Sequence[str]:
        """The inciso's covers that answer for a cause, the main one first; none if the peril is not insured."""

    def motivos_de_rechazo(self, tarifa: Tarifa, momento: str) -> Mapping[str, str]:
        """Reasons to refuse a "solicitud" or a "siniestro", besides the common ones."""
        return {}

    def actas(self, tarifa: Tarifa) -> Sequence[TipoDeActa]:
        return ()

    def revisar_acta(self, contrato: Contrato, incisos: Sequence[Datos], tipo: str, datos: Datos) -> Sequence[Bloque]:
        """Check an acta against the risk and give what follows from it, such as subtotals by lot.

        Each inciso also carries its ``numero``; a column named ``inciso`` in an acta holds one of those numbers.
        """
        return ()

    def terminos(self, tarifa: Tarifa, causa: str) -> Sequence[Termino]:
        """The product's clocks. For the notice of loss, the law's term applies where it is longer."""
        return ()

    @abstractmethod
    def campos_ajuste(self, caso: Caso) -> Esquema:
        """What the adjuster enters to settle, besides the actas."""

    def proponer_ajuste(self, caso: Caso) -> Datos:
        """Starting values for those fields, so that nothing in an acta is typed twice."""
        return {}

    @abstractmethod
    def liquidar(self, caso: Caso, ajuste: Datos) -> Liquidacion: ...

    def remanentes(self, caso: Caso, pagos: Mapping[tuple[int, str], Decimal]) -> Mapping[tuple[int, str], Decimal]:
        """By inciso and cover, what these payments would leave of any limit that several covers or incisos share."""
        return {}

    def suma_tarificada(self, de_la_cobertura: Decimal, del_inciso: Decimal) -> Decimal:
        """The sum that a cover's premium pays for, which prices a reinstatement. A shared limit is paid in parts."""
        return de_la_cobertura

    def comparten_suma(self, cobertura: str, otra: str) -> bool:
        """Whether two covers of an inciso wear down one sum, so that reinstating it restores, and charges, both."""
        return cobertura == otra

    def reinstalacion_automatica(
        self, caso: Caso, pagos: Mapping[tuple[int, str], Decimal]
    ) -> Collection[tuple[int, str]]:
        """Which of a claim's payments, by inciso and cover, the policy restores with no need of anyone's consent."""
        return ()

    def estimar(self, caso: Caso, perdida: Decimal) -> Liquidacion | None:
        """A proposed case reserve for an estimated loss; None to reserve the loss itself, up to the limit."""
        return None
