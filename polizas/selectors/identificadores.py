"""Plates and serial numbers that are already insured."""

from polizas.efecto import Efecto
from polizas.models import Identificador, Tramo

MOSTRADOS = 10
LOTE = 5000


def ya_asegurados(efecto: Efecto) -> list[str]:
    """A notice for each identifier that the movement brings and that another inciso has for part of the same time."""
    conocidos = {texto for tramo in efecto.tramos_anteriores for texto in tramo.identificadores}
    nuevos: dict[str, tuple[str, Tramo]] = {}
    avisos: dict[str, None] = {}
    for tramo in efecto.tramos:
        for texto in tramo.identificadores:
            if texto not in conocidos:
                _, primero = nuevos.setdefault(Identificador.normalizar(texto), (texto, tramo))
                if primero.inciso is not tramo.inciso:
                    avisos[f"«{texto}» se repite en los incisos {primero.inciso.numero} y {tramo.inciso.numero}."] = (
                        None
                    )
    # An agent reads these notices, and must not learn of other agents' policies.
    con_numero = efecto.usuario.es_personal and efecto.poliza.agente_id is None
    valores = list(nuevos)
    for inicio in range(0, len(valores), LOTE):
        incisos = Identificador.objects.filter(valor__in=valores[inicio : inicio + LOTE]).values("inciso")
        otros = Tramo.objects.filter(inciso__in=incisos).actuales()
        columnas = ("identificadores", "desde", "hasta", "poliza", "poliza__numero", "inciso__numero")
        for textos, desde, hasta, poliza, numero, inciso in otros.values_list(*columnas):
            for valor in nuevos.keys() & map(Identificador.normalizar, textos):
                texto, tramo = nuevos[valor]
                if desde < tramo.hasta and tramo.desde < hasta:
                    propia = poliza == efecto.poliza.pk
                    donde = f"la póliza {numero}, inciso {inciso}" if con_numero or propia else "otra póliza en vigor"
                    avisos[f"«{texto}» ya está asegurado en {donde}."] = None
    resto = len(avisos) - MOSTRADOS
    return [*list(avisos)[:MOSTRADOS], *([f"Hay {resto:,} identificadores repetidos más."] if resto > 0 else [])]
