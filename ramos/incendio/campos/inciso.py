"""What is asked about each inciso.

An inciso is one rubro in one structure of one location, and carries the data of both. Incisos that give the same
names are in the same place, so a schedule is one flat table whether it is typed, uploaded or sent to the API.
"""

from collections.abc import Iterator
from decimal import Decimal

from nucleo.campos import Campo, Cuando, Esquema, Tipo, en_seccion, opcional, tanto
from nucleo.formato import numero
from ramos.incendio.calculo import catalogo as c
from ramos.incendio.calculo.comparacion import clave_de_proporcion
from ramos.incendio.calculo.cuota import grupos_de_descuento
from ramos.incendio.campos.producto import GRUPOS_DE_DESCUENTO, PELIGROS
from tarifas.contrato.tarifa import Tarifa

_EDIFICIO = Cuando("apartado", ("edificio",))
_NEGOCIO = Cuando("apartado", ("ordinario", "rci", "gran_riesgo"))
_ORDINARIO = Cuando("apartado", ("ordinario",))
_ABSOLUTO = Cuando("modalidad", ("absoluto",))


def proporciones_de(tarifa: Tarifa) -> dict[str, str]:
    partes = sorted((fila["primer_riesgo_pct"] for fila in tarifa.tablas["primer_riesgo_relativo"]), reverse=True)
    return {clave_de_proporcion(pct): f"{numero(pct)}/{numero(100 - pct)}" for pct in partes}


def _lugar(tarifa: Tarifa) -> Esquema:
    giros = {
        f["clave_rci"]: f"{f['giro']}: {f['actividad'][:1].lower()}{f['actividad'][1:]}" for f in tarifa.tablas["giros"]
    }
    usos = {
        "vivienda": "Vivienda",
        "oficinas": "Oficinas, escuela, hospital o consultorio",
        "desocupado": "Desocupado",
        "en_construccion": "En construcción",
    }
    zonas = {fila["zona"]: f"Zona {fila['zona']}" for fila in tarifa.tablas["zonas_sismicas"]}
    losas = c.LOSAS_MACIZAS | c.MATERIALES_LIGEROS
    return (
        *en_seccion(
            "Ubicación y giro",
            Campo(
                "ubicacion",
                "Ubicación",
                defecto="Principal",
                alias=("predio",),
                ayuda="Use el mismo nombre en todos los incisos del predio.",
            ),
            Campo("domicilio", "Domicilio", alias=("direccion",)),
            Campo("clase_municipal", "Protección municipal", Tipo.OPCION, opciones=c.CLASES_MUNICIPALES),
            opcional("zona_sismica", "Zona sísmica", Tipo.OPCION, opciones=zonas),
            Campo("apartado", "Apartado de la tarifa", Tipo.OPCION, opciones=c.APARTADOS, defecto="ordinario"),
            Campo(
                "giro",
                "Giro",
                Tipo.OPCION,
                opciones={**giros, c.OTRO_GIRO: "Otro, con cuota negociada"},
                cuando=_NEGOCIO,
            ),
            opcional(
                "cuota_negociada_millar",
                "Cuota negociada",
                Tipo.MILLAR,
                positivo=True,
                maximo=1000,
                cuando=Cuando("apartado", ("gran_riesgo",)),
                ayuda="En blanco, se usa la tarifa industrial.",
            ),
            Campo("uso", "Uso del edificio", Tipo.OPCION, opciones=usos, cuando=_EDIFICIO),
            Campo("km_costa", "Distancia a la costa", Tipo.DECIMAL, unidad="km", cuando=Cuando("uso", ("vivienda",))),
            tanto(
                "otros_usos_pct",
                "Superficie con otros usos",
                requerido=False,
                cuando=Cuando("uso", ("vivienda", "oficinas")),
            ),
            Campo(
                "usos_peligrosos",
                "Hay usos peligrosos",
                Tipo.BOOLEANO,
                cuando=_EDIFICIO,
                ayuda="Pirotecnia, gasolinera, químicos inflamables, tintorería con solventes, carpintería o "
                "bodega de pastura, papel o desperdicio.",
            ),
        ),
        *en_seccion(
            "Estructura",
            Campo("estructura", "Estructura", defecto="Edificio principal"),
            Campo("niveles", "Niveles", Tipo.ENTERO, defecto=1, positivo=True, maximo=200),
            Campo("muros", "Muros", Tipo.OPCION, opciones=c.MUROS_MACIZOS | c.MATERIALES_LIGEROS, defecto="tabique"),
            Campo("entrepisos", "Entrepisos", Tipo.OPCION, opciones=losas, defecto="concreto"),
            Campo("techo", "Techo", Tipo.OPCION, opciones=losas, defecto="concreto"),
        ),
    )


def _bienes(tarifa: Tarifa) -> Esquema:
    adicionales = {
        fila["clave"]: PELIGROS.get(fila["clave"]) or fila["nombre"]
        for fila in tarifa.tablas["coberturas"]
        if fila["clave"] in tarifa.coberturas and (fila["cuota_millar"] is not None or fila["clave"] == c.TERREMOTO)
    }
    incluye = (
        "incendio, rayo y explosión, que no se cobra aparte"
        if tarifa.parametros["explosion_en_basica"]
        else "incendio y rayo"
    )
    alcances = {"inciso": "Solo este inciso", "ubicacion": "Los incisos de la ubicación", "poliza": "Toda la póliza"}
    sublimites = (
        Campo("cobertura", "Cobertura", Tipo.OPCION, opciones={c.BASICA: PELIGROS[c.BASICA], **adicionales}),
        Campo("importe", "Sublímite", Tipo.DINERO, positivo=True),
    )
    return (
        *en_seccion(
            "Bienes y modalidad",
            Campo("rubro", "Rubro", Tipo.OPCION, opciones=c.RUBROS, defecto="edificio"),
            opcional("descripcion", "Descripción de los bienes"),
            Campo(
                "valor",
                "Valor total asegurable",
                Tipo.DINERO,
                positivo=True,
                alias=("valor_bienes", "valor de los bienes"),
                ayuda="Sin terreno ni cimientos. Las existencias, a precio de mercado.",
            ),
            Campo("valuacion", "Base de valuación", Tipo.OPCION, opciones=c.VALUACIONES, defecto="real"),
            Campo("modalidad", "Modalidad", Tipo.OPCION, opciones=c.MODALIDADES, defecto="proporcional"),
            Campo(
                "primer_riesgo_pct",
                "Proporción a primer riesgo",
                Tipo.OPCION,
                opciones=proporciones_de(tarifa),
                cuando=Cuando("modalidad", ("relativo",)),
            ),
            Campo(
                "alcance_limite",
                "El límite ampara",
                Tipo.OPCION,
                opciones=alcances,
                defecto="ubicacion",
                cuando=_ABSOLUTO,
            ),
            opcional(
                "limite",
                "Límite a primer riesgo",
                Tipo.DINERO,
                positivo=True,
                cuando=_ABSOLUTO,
                ayuda="Si es compartido, basta indicarlo en uno de sus incisos.",
            ),
            opcional(
                "sublimite",
                "Sublímite de este rubro",
                Tipo.DINERO,
                positivo=True,
                cuando=Cuando("alcance_limite", ("ubicacion", "poliza")),
            ),
            opcional(
                "adicionales",
                "Riesgos adicionales",
                Tipo.OPCIONES,
                opciones=adicionales,
                ayuda=f"La cobertura básica ampara {incluye}. A todo riesgo, marque los más expuestos.",
            ),
        ),
        *en_seccion(
            "Pérdida máxima, depreciación y sublímites",
            opcional(
                "pme",
                "Pérdida máxima estimada por incendio",
                Tipo.DINERO,
                ayuda="De estos bienes. La hoja de PME, si existe, prevalece.",
            ),
            opcional("pme_base", "Criterio de la estimación", Tipo.OPCION, opciones=c.BASES_DE_PME),
            opcional(
                "depreciacion",
                "Depreciación por uso",
                Tipo.DINERO,
                cuando=Cuando("valuacion", ("real",)),
                ayuda="Sumada al valor real da el de reposición: adquisición más plusvalía.",
            ),
            opcional("sublimites", "Sublímites por cobertura", Tipo.FILAS, columnas=sublimites),
            plegado=True,
        ),
    )


def _niveles(tarifa: Tarifa, clave: str) -> dict[str, str]:
    unidades = {"millar": "‰", "pct": "%"}
    return {
        f["nivel"]: f"Nivel {f['nivel']}: {numero(f['valor'], minimo=2)} {unidades[f['unidad']]}"
        for f in tarifa.filas("recargos", clave=clave)
    }


def _agravantes(tarifa: Tarifa) -> Esquema:
    p, extension = tarifa.parametros, Cuando("adicionales", (c.EXTENSION,))
    aberturas = {"protegida": "Con puertas contra incendio", "abierta": "Sin puertas contra incendio"}
    return en_seccion(
        "Procesos y recargos",
        opcional("procesos", "Procesos de manufactura", cuando=_NEGOCIO),
        opcional("instalacion_electrica", "Instalación eléctrica"),
        opcional(
            "riesgo_especial",
            "Riesgo especial",
            Tipo.OPCION,
            opciones={"petrolero": "Petrolero", "algodonero": "Algodonero"},
            cuando=_NEGOCIO,
        ),
        opcional("explosivos_kg", "Explosivos", Tipo.DECIMAL, unidad="kg"),
        tanto(
            "inflamables_pct",
            "Inflamables, sobre las existencias",
            requerido=False,
            ayuda=f"Lo que se inflama a menos de {numero(p['punto_inflamacion'])} °C y las sustancias que lista "
            "el producto.",
        ),
        opcional(
            "recargo_construccion_pct",
            "Recargo por construcción",
            Tipo.PORCENTAJE,
            maximo=p["recargo_construccion_max"],
        ),
        opcional(
            "recargo_pisos",
            "Recargo por pisos",
            Tipo.DECIMAL,
            minimo=p["recargo_pisos_min"],
            maximo=p["recargo_pisos_max"],
            unidad="‰" if p["unidad_recargo_pisos"] == "millar" else "%",
            ayuda=f"Con más de {p['niveles_sin_recargo']} niveles.",
        ),
        opcional("vidrio_m2", "Bloques de vidrio en los muros", Tipo.DECIMAL, unidad="m²"),
        opcional(
            "comunicacion",
            "Aberturas hacia otros riesgos",
            Tipo.OPCION,
            opciones=aberturas,
            cuando=_ORDINARIO,
            ayuda="Sin puertas, todos toman la cuota más alta.",
        ),
        opcional(
            "cuota_vecino_millar",
            "Cuota del vecino, si no está en la póliza",
            Tipo.MILLAR,
            cuando=Cuando("comunicacion", ("abierta",)),
        ),
        opcional(
            "nivel_huelgas",
            "Giro propenso a huelgas",
            Tipo.OPCION,
            opciones=_niveles(tarifa, "huelgas"),
            cuando=extension,
        ),
        opcional(
            "nivel_huracan",
            "Población expuesta a huracán",
            Tipo.OPCION,
            opciones=_niveles(tarifa, "huracan"),
            cuando=extension,
        ),
        opcional("area_fuego", "Área de fuego aparte", ayuda="Su nombre. En blanco, es la principal del predio."),
        opcional("separacion_m", "Distancia al área más cercana", Tipo.DECIMAL, unidad="m"),
        plegado=True,
    )


def _descuentos(tarifa: Tarifa) -> Iterator[Campo]:
    for grupo in grupos_de_descuento(tarifa):
        filas, clave = tarifa.filas("descuentos", grupo=grupo), f"descuento_{grupo}"
        elegido = Cuando(clave, tuple(fila["clave"] for fila in filas))
        apartados = {apartado for fila in filas for apartado in fila["apartados"]}
        donde = Cuando("apartado", (*apartados, "gran_riesgo") if "rci" in apartados else tuple(apartados))
        opciones = {fila["clave"]: f"{fila['nombre']} (hasta {numero(fila['maximo_pct'])} %)" for fila in filas}
        yield opcional(clave, GRUPOS_DE_DESCUENTO[grupo], Tipo.OPCION, opciones=opciones, cuando=donde)
        yield tanto(
            f"{clave}_pct",
            f"Descuento por {GRUPOS_DE_DESCUENTO[grupo].lower()}",
            requerido=False,
            cuando=elegido,
            ayuda="En blanco, el máximo.",
        )
        if grupo == "cuota_especifica":
            yield Campo("calificacion", "Calificación de la inspección", cuando=elegido)
            yield tanto(
                "valor_asegurado_pct", "Parte del valor real que se asegura", defecto=Decimal(100), cuando=elegido
            )
        elif grupo == "nucleo":
            yield Campo("viviendas", "Viviendas del núcleo", Tipo.ENTERO, cuando=elegido)
            yield Campo("valor_vivienda", "Valor de la vivienda más cara", Tipo.DINERO, positivo=True, cuando=elegido)


def _formas(tarifa: Tarifa) -> Esquema:
    ajusta = Cuando("formas", c.FORMAS_QUE_AJUSTAN)
    return en_seccion(
        "Formas de aseguramiento y convenios",
        opcional(
            "formas",
            "Formas de aseguramiento",
            Tipo.OPCIONES,
            opciones={f["clave"]: c.FORMAS[f["clave"]] for f in tarifa.tablas["formas"]},
        ),
        Campo("ajuste_pct", "Ajuste automático, hasta", Tipo.PORCENTAJE, positivo=True, maximo=500, cuando=ajusta),
        Campo(
            "origen",
            "Origen de los bienes",
            Tipo.OPCION,
            opciones={"nacional": "Nacional", "importado": "Importado"},
            defecto="nacional",
            cuando=ajusta,
        ),
        Campo(
            "tipo_de_cambio",
            "Tipo de cambio elegido",
            Tipo.DECIMAL,
            positivo=True,
            cuando=Cuando("origen", ("importado",)),
        ),
        Campo("predios_flotante", "Otros predios del seguro flotante", cuando=Cuando("formas", ("flotante",))),
        Campo("avaluo", "Avalúo anexo: perito, número y fecha", cuando=Cuando("formas", ("dificil_reposicion",))),
        opcional("convenios", "Cubiertos por convenio expreso", Tipo.OPCIONES, opciones=c.CONVENIOS),
        plegado=True,
    )


def de_inciso(tarifa: Tarifa) -> Esquema:
    descuentos = en_seccion("Protecciones y descuentos", *_descuentos(tarifa), plegado=True)
    return (*_lugar(tarifa), *_bienes(tarifa), *descuentos, *_agravantes(tarifa), *_formas(tarifa))
