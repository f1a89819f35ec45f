"""Sample wording. It is our own, and has been neither reviewed by a lawyer nor registered."""

from collections.abc import Sequence

from nucleo.campos import Datos
from tarifas.contrato.tarifa import Clausula

_GENERALES = {
    "Texto de muestra": (
        "Estas condiciones son una muestra y no están registradas ante ninguna autoridad. La aseguradora debe "
        "sustituirlas por las suyas. Solo rigen las coberturas que la póliza enumera para cada vehículo."
    ),
    "Daños materiales": (
        "Pagamos la reparación o la reposición del vehículo, sin importar de quién sea la culpa, por colisión, vuelco, "
        "rotura de cristales, incendio, rayo, explosión, inundación (incluido el daño que cause al motor), ciclón, "
        "huracán, granizo, huelgas y paros, o por un percance mientras se le transporta. En la forma de solo pérdida "
        "total no pagamos reparaciones."
    ),
    "Robo total": (
        "Pagamos el robo del vehículo completo y los daños que sufra por ese robo. Esta cobertura también responde "
        "por incendio, rayo, explosión, ciclón, huracán, granizo, inundación, huelgas y transportación. Si además se "
        "contrató daños materiales, esas pérdidas se pagan una sola vez, con esa cobertura."
    ),
    "Responsabilidad civil": (
        "Pagamos a los terceros lo que usted, o quien conduzca con su permiso, les deba por daños a sus bienes, "
        "lesiones o muerte, incluido el daño moral que la ley conceda, hasta el límite por evento. El tercero es el "
        "beneficiario. Se incluye el primer remolque de un tractocamión. La extensión, si se contrató, lo sigue a "
        "usted cuando conduce con permiso otro auto o un camión ligero."
    ),
    "Seguro obligatorio": (
        "Cuando la póliza señala la responsabilidad civil como seguro obligatorio, su prima se paga de contado y la "
        "cobertura no cesa por falta de pago, no se rescinde ni termina antes del fin de la vigencia. Si hubo "
        "omisiones o agravación del riesgo, pagamos al tercero y podemos cobrarlo al contratante."
    ),
    "Gastos médicos a ocupantes": (
        "Pagamos, hasta un solo límite por evento, hospital, medicinas, médicos, enfermeros, ambulancia, anteojos, "
        "prótesis y entierro de quienes viajen en la cabina, hasta el número de asientos registrado. Se incluyen las "
        "lesiones por el robo del vehículo con violencia."
    ),
    "Equipo especial, adaptaciones y coberturas adicionales": (
        "Los artículos declarados, con su factura y su pedimento si son importados, quedan amparados contra los "
        "riesgos de daños y de robo, con suma y deducible propios. El auto sustituto y la renta por robo corren desde "
        "72 horas después del aviso y duran hasta 27 días. Los demás servicios se reembolsan hasta su límite; la "
        "defensa legal debe pedirse dentro de las 24 horas siguientes al hecho."
    ),
    "Deducible y reinstalación": (
        "El deducible de daños y de robo es un porcentaje del valor con que se liquidaría el vehículo el día del "
        "siniestro, no del daño. En rotura de cristales es el 20 % de su costo. Tras una pérdida parcial las sumas se "
        "reinstalan solas, salvo las de equipo y adaptaciones, que requieren solicitud, aceptación y prima."
    ),
    "Territorio": (
        "Las coberturas rigen en México. Se extienden a Estados Unidos y Canadá, salvo las de responsabilidad civil."
    ),
    "Prima, cesación y rehabilitación": (
        "Cada recibo vence al inicio de su periodo. Si no se paga en 30 días naturales, la cobertura cesa a las 12:00 "
        "del último de ellos. Pagando en los 30 días siguientes se rehabilita desde el pago: el tiempo intermedio no "
        "queda cubierto, y la vigencia se alarga otro tanto o, si usted lo pide por escrito, se devuelve esa prima."
    ),
    "Seguro automático": (
        "Un vehículo recién adquirido queda amparado desde su entrega si nos lo avisa en 30 días. Si todos sus "
        "vehículos están asegurados con nosotros, vale para cualquier alta; si no, solo para el que sustituya a otro."
    ),
    "Qué hacer en caso de siniestro": (
        "1. Proteja a las personas y evite que el daño crezca; le reembolsamos los gastos razonables. 2. Avísenos "
        "dentro de los cinco días siguientes. 3. No acepte responsabilidad ni haga arreglos sin nosotros, y envíenos "
        "de inmediato cualquier demanda. 4. Si hubo robo u otro delito, denúncielo y avise al registro vehicular. 5. "
        "No repare antes de la valuación, salvo que pasen 72 horas del aviso, o de que la autoridad libere el "
        "vehículo, sin que la hagamos. 6. Entregue su identificación, la licencia, la tarjeta de circulación y, en "
        "pérdida total o robo, la factura y el acta. Pagamos dentro de los 30 días siguientes a recibir esos "
        "documentos. Valuar o asistir no es aceptar el siniestro."
    ),
    "Pérdida parcial y pérdida total": (
        "En pérdida parcial pagamos refacciones, mano de obra y sus impuestos, menos el deducible. La pérdida es total "
        "si reparar cuesta más del 75 % del valor comercial, o más del 50 % y usted lo pide; entonces pagamos el valor "
        "del vehículo menos el deducible, sin exceder la suma asegurada. Descontamos la prima pendiente de toda la "
        "vigencia y devolvemos la no devengada de las coberturas no afectadas. Pagamos el rescate y el traslado; a un "
        "destino que usted elija, hasta 30 días de UMA."
    ),
    "Salvamento y subrogación": (
        "Pagada una pérdida total, los restos y lo que se recupere son nuestros, salvo el equipo no asegurado. Del "
        "producto tomamos hasta lo que pagamos y el resto es de usted. Nos subrogamos contra los responsables; si un "
        "límite o el infraseguro dejó parte de la pérdida a su cargo, lo recuperado se reparte en proporción."
    ),
    "Terminación anticipada": (
        "Usted puede terminar el contrato en cualquier momento; retenemos la prima según la tarifa de corto plazo o, "
        "si no la hay, a prorrata. Nosotros podemos hacerlo con 15 días de aviso y devolviendo ese mismo día la prima "
        "no devengada; si no la devolvemos, el aviso no surte efecto. El contrato es nulo si al celebrarlo el vehículo "
        "no existía o el siniestro ya había ocurrido; quien lo supiera debe a la otra parte el doble de la prima "
        "anual."
    ),
    "Otros seguros, prescripción y controversias": (
        "Debe declararnos por escrito cualquier otro seguro sobre el vehículo. Las acciones prescriben en dos años. "
        "Puede reclamar ante nuestra unidad especializada, la CONDUSEF o los tribunales. Los gastos de un peritaje se "
        "pagan por mitades."
    ),
}


def clausulas(exclusiones: Sequence[Datos]) -> tuple[Clausula, ...]:
    """The exclusions printed are those that a refusal may cite."""
    por_alcance: dict[str, list[str]] = {}
    for fila in exclusiones:
        por_alcance.setdefault(fila["alcance"], []).append(f"{fila['descripcion']}.")
    return (
        *(Clausula(titulo, texto) for titulo, texto in _GENERALES.items()),
        *(
            Clausula(f"Exclusiones: {alcance.lower()}", " ".join(textos), exclusion=True)
            for alcance, textos in por_alcance.items()
        ),
    )
