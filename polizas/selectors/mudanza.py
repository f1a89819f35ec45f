"""Where a move stands, and whom its files name."""

from collections import defaultdict

from django.db.models import Exists, OuterRef, QuerySet

from nucleo.errores import DatosInvalidos
from nucleo.identificadores import RFC_GENERICOS
from nucleo.models import Persona
from nucleo.services.directorio import limpiar_identificacion
from nucleo.texto import plegar
from polizas.models import Movimiento, Poliza, Recibo
from polizas.models.mudanza import ClaveAnterior
from tarifas.models import Version


def como_llave(texto: str) -> str:
    """An old number or code is the same in any case, and after a spreadsheet has dropped its leading zeros."""
    return (texto.lstrip("0") or "0") if texto.isdigit() else plegar(texto)[:250]


def polizas_importadas() -> QuerySet[Poliza]:
    return Poliza.objects.filter(importada=True)


def poliza_importada(numero: str) -> Poliza:
    poliza = Poliza.objects.select_related("version__producto").filter(numero=numero).first()
    if poliza is None:
        raise DatosInvalidos({"poliza": f"No existe la póliza «{numero}». Importe antes las pólizas."})
    if not poliza.importada:
        raise DatosInvalidos({"poliza": f"La póliza {numero} se emitió aquí; no viene de otro sistema."})
    return poliza


def emisiones_sin_recibos() -> QuerySet[Movimiento]:
    """Those of imported policies whose recibos have yet to come."""
    emisiones = Movimiento.objects.filter(numero=0, poliza__in=polizas_importadas()).exclude(prima=0)
    return emisiones.filter(~Exists(Recibo.objects.filter(movimiento=OuterRef("pk"))))


def versiones_para_mudar() -> QuerySet[Version]:
    """Those no longer on sale too: an old policy belongs to the version it was sold under."""
    aprobadas = Version.objects.exclude(estado=Version.Estado.BORRADOR)
    return aprobadas.select_related("producto").order_by("producto__nombre", "-numero")


class Directorio:
    """Everyone on record, by each thing that a file may call them. Two queries."""

    def __init__(self) -> None:
        self.claves: dict[str, int] = dict(ClaveAnterior.objects.values_list("clave", "persona"))
        self.identificados: dict[str, set[int]] = defaultdict(set)
        self.nombres: dict[str, set[int]] = defaultdict(set)
        self._leidas: dict[int, Persona] = {}
        for fila in Persona.objects.values_list("pk", "nombre", "identificacion", "curp").iterator(5000):
            self.anotar(*fila)

    def anotar(self, id_: int, nombre: str, *identificadores: str) -> None:
        self.nombres[plegar(nombre)].add(id_)
        for texto in set(identificadores) - RFC_GENERICOS - {""}:
            self.identificados[texto].add(id_)

    def persona(self, texto: str, campo: str) -> Persona | None:
        """By old code, else by RFC, NIT or CURP, else by name. A doubt is an error on ``campo``."""
        if not texto:
            return None
        if (clave := como_llave(texto)) in self.claves:
            candidatas = {self.claves[clave]}
        else:
            candidatas = (
                self.identificados.get(limpiar_identificacion(texto)) or self.nombres.get(plegar(texto)) or set()
            )
        if not candidatas:
            raise DatosInvalidos({campo: f"«{texto}» no está entre las personas registradas. Impórtela antes."})
        if len(candidatas) > 1:
            raise DatosInvalidos({campo: f"«{texto}» corresponde a {len(candidatas)} personas. Escriba su clave."})
        [id_] = candidatas
        if id_ not in self._leidas:
            self._leidas[id_] = Persona.objects.get(pk=id_)
        return self._leidas[id_]
