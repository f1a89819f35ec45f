"""The demonstration's fire book. Every person, building and loss in it is invented."""

from datetime import date, timedelta
from decimal import Decimal

from nucleo import reloj
from nucleo.demostracion import Escenario
from nucleo.fechas import sumar_meses
from polizas.services.solicitudes import cotizar, solicitar
from ramos.incendio.demo.pasos import FABRICA, asegurar, cliente, danos, poner_en_vigor, proponer, rubros, siniestrar
from ramos.incendio.selectors.existencias import cortes_de
from ramos.incendio.services.declaraciones import declarar_existencias, pedir_valores
from reaseguro.demo import colocar_facultativo
from siniestros.demo.actas import levantar
from siniestros.models import Estado
from tarifas.demo.pasos import producto_de_muestra
from tarifas.models import Version
from tarifas.services.estudios import calcular_estudio, preparar_con_el_ejemplo

ORDEN = -1  # before business interruption, which rests on these policies
M = 1_000_000
ANIOS_DE_HISTORIA = 3
_ZONAS = ("A", "B", "B1", "C", "D", "E", "G", "H1")
_HOJA_DE_PME = {
    "escenarios": [
        {
            "nombre": "Horno de fundición",
            "ubicacion": "Planta Toluca",
            "inicio": "Horno",
            "agravantes": "Radiación hacia el almacén de cajas",
            "atenuantes": "Hidrantes y brigada",
        },
        {"nombre": "Almacén", "ubicacion": "Planta Toluca", "inicio": "Cargador de montacargas", "base": "fml"},
    ],
    "areas": [
        {"escenario": escenario, "area": area, "rubro": rubro, "valor": valor * M, "dano_pct": dano}
        for escenario, area, rubro, valor, dano in (
            ("Horno de fundición", "Nave", "edificio", 12, 50),
            ("Horno de fundición", "Línea de placas", "maquinaria_equipo", 14, 70),
            ("Horno de fundición", "Producto en proceso", "existencias", 3, 80),
            ("Almacén", "Almacén", "edificio", 5, 60),
            ("Almacén", "Estantería", "existencias", 4, 100),
        )
    ],
}


def _historia(escenario: Escenario, version: Version) -> None:
    """A chain of shops, year after year, with a few losses that take months to settle."""
    azar, cadena = escenario.azar, cliente(escenario, "Abarrotes La Muestra, S.A.")
    tiendas = [
        {
            "ubicacion": f"Sucursal {n}",
            "domicilio": f"Calle Ficticia {10 * n}",
            "clase_municipal": "BCD"[n % 3],
            "zona_sismica": zona,
            "giro": "10.1",
            "rubro": "existencias",
            "valor": (14 + 3 * n) * M,
            "adicionales": ["extension_cubierta", "terremoto"],
        }
        for n, zona in enumerate(_ZONAS, 1)
    ]
    for atras in range(ANIOS_DE_HISTORIA, -1, -1):
        inicio = date(escenario.hoy.year - atras, 1, 1)
        poliza = asegurar(
            escenario, proponer(version, inicio, tiendas, contratante=cadena, datos={"dispersion_pct": 15})
        )
        for mes in (1, 5, 9):
            dia, demora = sumar_meses(inicio, mes) + timedelta(azar.randrange(25)), azar.choice((25, 70, 150, 260))
            if dia < escenario.hoy:
                numero, perdida = azar.randrange(len(tiendas)), azar.randrange(60, 420) * 1000
                siniestrar(
                    escenario,
                    poliza,
                    dia,
                    danos((tiendas[numero]["valor"], perdida), primero=numero + 1),  # type: ignore[arg-type]
                    demora=demora if dia + timedelta(demora) < escenario.hoy else 0,
                    hasta=Estado.CERRADO if dia + timedelta(demora) < escenario.hoy else Estado.EN_AJUSTE,
                    descripcion="Corto circuito en la trastienda.",
                    perdida_estimada=Decimal(perdida * 7 // 10),
                )


def _grupo_industrial(escenario: Escenario, version: Version) -> None:
    """Plants at first loss that never burn: the premium that pays for those that do."""
    grupo = cliente(escenario, "Grupo Aceitero Ficticio, S.A.")
    comun = {
        **FABRICA,
        "giro": "20.4",
        "descuento_protecciones": "extinguidores_vigilancia",
        "modalidad": "relativo",
        "primer_riesgo_pct": "70",
        "rubro": "maquinaria_equipo",
    }
    plantas = [
        {
            **comun,
            "ubicacion": f"Molino {n}",
            "domicilio": f"Carretera Ficticia, km {7 * n}",
            "zona_sismica": zona,
            "valor": (60 + 4 * n) * M,
            "pme": 30 * M,
        }
        for n, zona in enumerate(_ZONAS[:5], 1)
    ]
    for atras in range(ANIOS_DE_HISTORIA, -1, -1):
        asegurar(escenario, proponer(version, date(escenario.hoy.year - atras, 1, 1), plantas, contratante=grupo))


def _fabrica(escenario: Escenario, version: Version) -> None:
    comun = {
        **FABRICA,
        "valuacion": "reposicion",
        "modalidad": "absoluto",
        "limite": 36 * M,
        "adicionales": ["extension_cubierta", "terremoto", "remocion_escombros"],
    }
    propuesta = proponer(
        version,
        escenario.hoy - timedelta(250),
        rubros(comun, edificio=17 * M, maquinaria_equipo=20 * M, existencias=8 * M),
        contratante=cliente(escenario, "Acumuladores Ejemplo, S.A."),
        agente=escenario["agente"].persona,
        datos={"condiciones": ["honorarios", "reinstalacion", "renuncia_inventarios"], **_HOJA_DE_PME},
    )
    poliza, dia = asegurar(escenario, propuesta), escenario.hoy - timedelta(140)
    escenario.dar_acceso("fabrica", poliza.contratante)
    ajuste = danos((18 * M, 900_000), (24 * M, 2_100_000), (11 * M, 550_000))
    ajuste["danos"][0]["escombros"] = 85_000
    siniestrar(
        escenario,
        poliza,
        dia,
        ajuste,
        demora=45,
        descripcion="Incendio en el horno de fundición.",
        perdida_estimada=Decimal(3 * M),
    )
    with reloj.situado_en(escenario.hoy - timedelta(12)):
        pedir_valores(escenario["suscriptor"], poliza, reloj.hoy(), reloj.hoy() + timedelta(2))
    escenario.compartido["fabrica"] = poliza, dia


def _gran_riesgo(escenario: Escenario, version: Version) -> None:
    comun = {
        **FABRICA,
        "ubicacion": "Refinería de aceites",
        "domicilio": "Puerto Ficticio, Ver.",
        "zona_sismica": "B",
        "apartado": "gran_riesgo",
        "giro": "20.6",
        "cuota_negociada_millar": "1.85",
        "modalidad": "absoluto",
        "limite": 640 * M,
    }
    incisos = [{**uno, "pme": uno["valor"] // 2} for uno in rubros(comun, edificio=250 * M, maquinaria_equipo=550 * M)]
    inicio = escenario.hoy - timedelta(100)
    with reloj.situado_en(inicio):
        solicitud = solicitar(
            escenario["capturista"],
            proponer(version, inicio, incisos, contratante=cliente(escenario, "Aceites del Golfo Ficticio, S.A.")),
        )
        colocar_facultativo(escenario, solicitud)
        poner_en_vigor(escenario, solicitud)


def _bodega(escenario: Escenario, version: Version) -> None:
    """Stock under declaration, and a small fire that an adjuster has inspected and has yet to settle."""
    comun = {
        "ubicacion": "Bodega central",
        "domicilio": "Central de Abasto Ficticia 4",
        "clase_municipal": "C",
        "zona_sismica": "D",
        "giro": "40.1",
    }
    incisos = [
        *rubros(
            {**comun, "modalidad": "relativo", "primer_riesgo_pct": "80", "valuacion": "reposicion", "pme": 3 * M},
            edificio=5 * M,
        ),
        *rubros({**comun, "formas": ["declaracion"]}, existencias=9 * M),
    ]
    poliza = asegurar(
        escenario,
        proponer(
            version,
            escenario.hoy - timedelta(130),
            incisos,
            contratante=cliente(escenario, "Vinos y Licores Muestra, S.A."),
        ),
    )
    for corte, valor in zip(cortes_de(poliza), (5_200_000, 6_900_000, 8_400_000), strict=False):
        with reloj.situado_en(corte + timedelta(3)):
            declarar_existencias(escenario["capturista"], poliza, corte, {2: Decimal(valor)})
    ajuste = danos((6 * M, 240_000), (8 * M, 410_000))
    siniestro = siniestrar(
        escenario,
        poliza,
        escenario.hoy - timedelta(4),
        ajuste,
        hasta=Estado.EN_AJUSTE,
        descripcion="Cayó un rayo en la techumbre.",
        perdida_estimada=Decimal(600_000),
    )
    levantar(
        escenario["ajustador"],
        siniestro,
        "inspeccion_de_danos",
        {"origen": "Un rayo encendió las tarimas junto al andén.", **ajuste},
    )
    escenario.compartido["bodega"] = poliza


def cargar(escenario: Escenario) -> None:
    version = producto_de_muestra("incendio")
    for caso in (_historia, _grupo_industrial, _fabrica, _gran_riesgo, _bodega):
        caso(escenario, version)
    embotelladora = {
        **FABRICA,
        "ubicacion": "Embotelladora",
        "domicilio": "Camino al Manantial Ficticio 3",
        "giro": "60.2",
    }
    incisos = [
        {**uno, "pme": uno["valor"] // 2}
        for uno in rubros(embotelladora, edificio=6 * M, maquinaria_equipo=11 * M, existencias=3 * M)
    ]
    cotizar(
        escenario["capturista"],
        proponer(version, escenario.hoy + timedelta(7), incisos, prospecto="Aguas Ficticias, S.A."),
    )
    estudio = preparar_con_el_ejemplo(escenario["actuario"], "primer-riesgo")
    calcular_estudio(escenario["actuario"], estudio, {"valor_cartera": 355 * M, "nombre_tabla": "Cartera de ejemplo"})
