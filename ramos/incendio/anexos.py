"""The schedules and endorsements that a fire solicitud, policy and certificate print. The wording is a sample."""

from collections.abc import Iterator, Sequence

from nucleo.campos import Datos
from nucleo.dinero import CIEN
from nucleo.formato import Unidad, dinero, numero
from nucleo.informe import Bloque, Columna, Cuadro
from ramos.incendio.calculo import catalogo as c
from ramos.incendio.calculo import inciso as bien
from ramos.incendio.calculo import pme, prima
from ramos.incendio.calculo.conjunto import Conjunto
from ramos.incendio.calculo.liquidacion import tolerancia
from ramos.incendio.parametros import PELIGROS
from tarifas.contrato.tarificacion import Contrato

# Braces name product parameters.
_TEXTOS = {
    "ajuste_automatico": "Valor y suma siguen el alza de precios, o la del dólar en bienes importados, desde el inicio hasta el siniestro y sin pasar del porcentaje contratado.",
    "proteccion_multiple": "Incluye el ajuste automático. Cubre compras de bienes similares hasta {proteccion_multiple_max} % de la suma de su ubicación, y de otros bienes hasta ese porcentaje de la suma total, sin pasar de {proteccion_multiple_tope} {indice}.",
    "incisos_contratados": "Cubre las compras que se guarden en los predios de la póliza. Deben avisarse en {cobertura_automatica_aviso} días.",
    "incisos_nuevos": "Cubre las compras en otros predios hasta {cobertura_automatica_max} % de la suma total, sin pasar de {cobertura_automatica_tope} {indice}. Deben avisarse en {cobertura_automatica_aviso} días.",
    "declaracion": "Se cobra un depósito de {deposito_pct} % de la prima. Al vencer se ajusta al promedio de las existencias declaradas, con un mínimo de {prima_minima_pct} %. Un período sin declaración cuenta por el valor máximo asegurado.",
    "flotante": "Una sola suma ampara los bienes en varios predios. La proporción se mide contra el valor que haya en todos.",
    "dificil_reposicion": "El avalúo que indica el inciso forma parte de la póliza.",
    "refrigeracion": "Cubre los bienes refrigerados o en incubadora que se pierdan porque un riesgo cubierto detuvo el equipo.",
    "prorrata": "Aumentos, disminuciones y cancelación se calculan siempre a prorrata.",
    "renuncia_inventarios": "No se exige inventario ni avalúo si la reclamación no pasa de {renuncia_inventarios_max} % de la suma de cada área de fuego afectada.",
    "errores_omisiones": "Un error involuntario al describir el riesgo se corrige, con su prima, sin perjudicar la reclamación. No añade sumas, coberturas ni ubicaciones.",
    "gravamenes": "Se paga a cada interesado, terceros incluidos, según el interés que demuestre.",
    "permiso": "No hace falta avisar de obras, cambios de horario, paros ni desocupación.",
    "honorarios": "Cubre honorarios profesionales y el material y la copia de los registros, dentro de la suma del inciso. No cubre preparar la reclamación.",
    "reponer": "Dado el aviso, el Asegurado puede reparar o reponer de inmediato, allí o en otro lugar. Se paga lo que costarían bienes iguales, dentro de la suma.",
    "salvamentos": "El salvamento no se vende con la marca del Asegurado sin su permiso.",
    "reinstalacion": "Una disminución de hasta {reinstalacion_automatica_max} % de la suma se reinstala, con prima, al repararse o reponerse los bienes. Una mayor pide solicitud y acuerdo.",
    "cincuenta_metros": "Los bienes que estén de paso en andenes o vehículos siguen cubiertos en el predio y hasta {distancia_fuera_predio} m de él.",
    "traduccion": "Si hay una traducción, prevalece el texto en español.",
    "relativo": "El límite es la proporción pactada del valor declarado. Si al siniestro los bienes valen más de lo declarado{margen_relativo}, se paga en la proporción del valor declarado al hallado; nunca en la del límite al valor.",
    "absoluto": "Se paga sin proporción, hasta el límite, mientras los bienes no valgan más de {tolerancia} % sobre lo declarado; después, en la proporción del valor {valor_reconocido} al hallado. El límite es para toda la vigencia y un sublímite no se completa con él. El Asegurado declarará sus valores al renovar, dentro de {plazo_declaracion} días de recibir la petición, y cuando suban {tolerancia} % o más.",
    "arte": "Sin convenio expreso se cubren hasta {arte_valor_max} {indice} por pieza o juego.",
}


def _valores(contrato: Contrato, conjunto: Conjunto, incisos: Sequence[Datos]) -> Cuadro:
    filas = []
    for inciso in incisos:
        limite, modalidad = conjunto.limite(inciso), c.MODALIDADES[inciso["modalidad"]]
        if inciso["modalidad"] != "proporcional":
            parte = round(limite.primer_riesgo_pct, 2)
            modalidad += f" {numero(parte)}/{numero(100 - parte)}"
        if limite.compartido:
            modalidad += f", límite compartido de {dinero(limite.importe)}"
        cuota = prima.cuotas_netas(contrato, conjunto, inciso)[c.BASICA].millar
        descuento = CIEN * prima.factor_de_descuento(contrato.tarifa, conjunto, inciso, c.BASICA)
        bienes = f"{bien.describir(inciso)} ({c.VALUACIONES[inciso['valuacion']].lower()})"
        filas.append([bienes, inciso["valor"], modalidad, conjunto.suma(inciso), cuota, round(descuento, 2)])
    columnas = [
        Columna("Bienes"),
        Columna("Valor total", Unidad.DINERO),
        Columna("Modalidad"),
        Columna("Suma asegurada", Unidad.DINERO),
        Columna("Cuota básica", Unidad.MILLAR),
        Columna("Factor", Unidad.PORCENTAJE),
    ]
    totales = ["Total", sum(fila[1] for fila in filas), None, sum(fila[3] for fila in filas), None, None]
    return Cuadro("Valores declarados y modalidad", columnas, filas, totales if len(filas) > 1 else ())


def cuadros_de_pme(datos: Datos) -> list[Cuadro]:
    todos = pme.escenarios(datos)
    peores = {id(escenario) for escenario in pme.peores(todos).values()}
    filas = [
        [
            e.datos["nombre"],
            e.datos["ubicacion"],
            PELIGROS[e.datos["cobertura"]],
            e.datos["base"].upper(),
            e.alcanzado,
            e.perdida,
            id(e) in peores,
        ]
        for e in todos
    ]
    columnas = [
        *map(Columna, ("Escenario", "Ubicación", "Riesgo", "Criterio")),
        Columna("Valor alcanzado", Unidad.DINERO),
        Columna("Pérdida", Unidad.DINERO),
        Columna("Es la PME"),
    ]
    nota = "La PME de cada ubicación y riesgo es su peor escenario."
    return [Cuadro("Pérdida máxima estimada", columnas, filas, nota=nota)] if filas else []


def _endosos(contrato: Contrato, incisos: Sequence[Datos]) -> Iterator[list[str]]:
    p = contrato.tarifa.parametros
    relativo = p["tolerancia_relativo"]
    valores = {
        clave: numero(valor) for clave, valor in p.items() if hasattr(valor, "real") and not isinstance(valor, bool)
    }
    valores |= {
        "indice": prima.INDICES[p["indice"]],
        "tolerancia": numero(tolerancia(contrato, "absoluto")),
        "margen_relativo": f" y su tolerancia de {numero(relativo)} %" if relativo else "",
        "valor_reconocido": "declarado más la tolerancia" if p["conserva_tolerancia"] else "declarado",
    }
    pactados = {*contrato.datos["condiciones"], *(k for i in incisos for k in (i["modalidad"], *i["formas"]))}
    if any(inciso["rubro"] == "contenidos" for inciso in incisos):
        pactados.add("arte")
    for clave, nombre in (c.MODALIDADES | c.FORMAS | c.CONDICIONES_ESPECIALES | {"arte": "Objetos de arte"}).items():
        if clave in pactados and clave in _TEXTOS:
            yield [nombre, _TEXTOS[clave].format_map(valores)]


def anexos(contrato: Contrato, incisos: Sequence[Datos]) -> list[Bloque]:
    conjunto = Conjunto(contrato, contrato.incisos or incisos)
    bloques: list[Bloque] = [_valores(contrato, conjunto, incisos), *cuadros_de_pme(contrato.datos)]
    if endosos := list(_endosos(contrato, incisos)):
        columnas = [Columna("Endoso"), Columna("Qué se pacta")]
        bloques.append(Cuadro("Endosos y condiciones particulares", columnas, endosos, nota="Redacción de muestra."))
    return bloques
