"""What is asked about a fire policy as a whole, the PME worksheet included."""

from dataclasses import replace

from nucleo.campos import Campo, Cuando, Esquema, Tipo, en_seccion, opcional, tanto
from nucleo.formato import numero
from ramos.incendio.calculo import catalogo as c
from ramos.incendio.calculo.cuota import DISPERSION
from ramos.incendio.campos.producto import PELIGROS
from tarifas.contrato.tarifa import Tarifa

_RETENCION = Cuando("retencion", ("deducible", "franquicia"))
_BASE_DE_PME = Campo("base", "Criterio", Tipo.OPCION, opciones=c.BASES_DE_PME, defecto="pme")

HOJA_DE_PME = (
    opcional(
        "escenarios",
        "Escenarios",
        Tipo.FILAS,
        ayuda="Empiece donde haya fuentes de ignición, combustibles o concentración de valor. Entre los agravantes, "
        "anote cómo se propagaría: conducción, convección, radiación o pavesas.",
        columnas=(
            Campo("nombre", "Escenario"),
            Campo("ubicacion", "Ubicación", defecto="Principal"),
            Campo("cobertura", "Riesgo", Tipo.OPCION, opciones=PELIGROS, defecto=c.BASICA),
            _BASE_DE_PME,
            Campo("inicio", "Área donde empieza"),
            opcional("agravantes", "Agravantes"),
            opcional("atenuantes", "Atenuantes"),
        ),
    ),
    opcional(
        "areas",
        "Áreas alcanzadas",
        Tipo.FILAS,
        ayuda="Tome enteras las líneas de producción y por lotes las existencias, a valores actualizados.",
        columnas=(
            Campo("escenario", "Escenario"),
            Campo("area", "Área"),
            Campo("rubro", "Rubro", Tipo.OPCION, opciones=c.RUBROS),
            Campo("valor", "Valor", Tipo.DINERO, positivo=True),
            tanto("dano_pct", "Daño"),
        ),
    ),
)


def _rango(tarifa: Tarifa, clave: str, etiqueta: str, parametro: str, cuando: Cuando) -> Campo:
    minimo, maximo = tarifa.parametros[f"{parametro}_min"], tarifa.parametros[f"{parametro}_max"]
    ayuda = f"De {numero(minimo)} a {numero(maximo)} %."
    return tanto(clave, etiqueta, minimo=minimo, maximo=maximo, cuando=cuando, ayuda=ayuda)


def de_poliza(tarifa: Tarifa) -> Esquema:
    dispersion = max((fila["maximo_pct"] for fila in tarifa.filas("descuentos", grupo=DISPERSION)), default=0)
    convenido = Cuando("deducible_convenido")
    tipos = {"riesgos_nombrados": "Riesgos nombrados", c.TODO_RIESGO: "Todo riesgo"}
    intereses = {
        "propietario": "Propietario",
        "arrendatario": "Arrendatario",
        "acreedor": "Acreedor",
        "depositario": "Depositario o responsable",
    }
    return (
        *en_seccion(
            "Póliza",
            Campo("tipo", "Tipo de póliza", Tipo.OPCION, opciones=tipos, defecto="riesgos_nombrados"),
            _rango(
                tarifa,
                "recargo_todo_riesgo_pct",
                "Recargo a todo riesgo",
                "todo_riesgo",
                Cuando("tipo", (c.TODO_RIESGO,)),
            ),
            opcional(
                "restricciones",
                "Exclusiones particulares",
                Tipo.TEXTO_LARGO,
                cuando=Cuando("tipo", (c.TODO_RIESGO,)),
                ayuda="Las que pidan la compañía o sus contratos de reaseguro.",
            ),
            Campo("interes", "Interés asegurable", Tipo.OPCION, opciones=intereses, defecto="propietario"),
            Campo("propietario", "Dueño de los bienes", cuando=Cuando("interes", tuple(intereses)[1:])),
        ),
        *en_seccion(
            "Deducibles y condiciones especiales",
            Campo("deducible_convenido", "Deducible convenido", Tipo.BOOLEANO),
            _rango(tarifa, "deducible_pct", "Deducible, sobre la suma asegurada", "deducible_convenido", convenido),
            _rango(tarifa, "descuento_deducible_pct", "Descuento por el deducible", "descuento_deducible", convenido),
            opcional(
                "retencion",
                "Deducible o franquicia general",
                Tipo.OPCION,
                opciones={"deducible": "Deducible", "franquicia": "Franquicia"},
                ayuda="Por siniestro, en los riesgos que no tienen deducible propio.",
            ),
            Campo(
                "retencion_base",
                "Se expresa como",
                Tipo.OPCION,
                opciones={
                    "importe": "Un importe",
                    "suma": "Porcentaje de la suma",
                    "perdida": "Porcentaje de la pérdida",
                },
                defecto="importe",
                cuando=_RETENCION,
            ),
            Campo(
                "retencion_importe",
                "Importe del deducible o franquicia",
                Tipo.DINERO,
                positivo=True,
                cuando=Cuando("retencion_base", ("importe",)),
            ),
            tanto(
                "retencion_pct",
                "Porcentaje del deducible o franquicia",
                positivo=True,
                cuando=Cuando("retencion_base", ("suma", "perdida")),
            ),
            opcional(
                "retencion_minimo", "Importe mínimo", Tipo.DINERO, cuando=Cuando("retencion_base", ("suma", "perdida"))
            ),
            opcional(
                "retencion_maximo",
                "Importe máximo",
                Tipo.DINERO,
                positivo=True,
                cuando=Cuando("retencion_base", ("suma", "perdida")),
            ),
            tanto(
                "tolerancia_pct",
                "Tolerancia del primer riesgo absoluto",
                requerido=False,
                ayuda=f"En blanco, la del producto: {numero(tarifa.parametros['tolerancia_absoluto'])} %.",
            ),
            tanto(
                "dispersion_pct",
                "Descuento por dispersión de riesgos",
                requerido=False,
                maximo=dispersion,
                ayuda=f"Hasta {numero(dispersion)} %, desde {tarifa.parametros['dispersion_ubicaciones_min']} "
                "ubicaciones de una empresa o grupo.",
            ),
            opcional("condiciones", "Condiciones especiales", Tipo.OPCIONES, opciones=c.CONDICIONES_ESPECIALES),
            plegado=True,
        ),
        *en_seccion(
            "Antecedentes del solicitante",
            opcional("anios_operando", "Años de operación", Tipo.ENTERO, maximo=500),
            opcional("siniestros_previos", "Siniestros anteriores", Tipo.TEXTO_LARGO),
            opcional("situacion_financiera", "Situación financiera", Tipo.TEXTO_LARGO),
            plegado=True,
        ),
        *en_seccion(
            "Hoja de pérdida máxima estimada", *(replace(campo, impreso=False) for campo in HOJA_DE_PME), plegado=True
        ),
    )
