"""What is asked about a holding and each of its plots, and the checks that span them."""

from collections.abc import Iterable, Sequence
from datetime import timedelta
from math import asin, cos, radians, sin, sqrt
from typing import Any

from nucleo import formato
from nucleo.campos import Campo, Datos, Esquema, Tipo
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from nucleo.texto import como_clave, plegar
from ramos.agricola.calculo import programa
from ramos.agricola.campos.producto import BANANO, CICLOS, MODALIDADES, RIESGOS
from tarifas.contrato.tarifa import Tarifa
from tarifas.contrato.tarificacion import Contrato

RADIO_DE_LA_TIERRA_KM = 6371


def _lista(clave: str, etiqueta: str, tarifa: Tarifa, nombres: Datos | None = None) -> Campo:
    """The values of one of the programme's columns; a lone value needs no choosing."""
    valores = sorted({fila[clave] for fila in tarifa.tablas.get("programa", ())}, key=plegar)
    opciones = {valor: nombres[valor] if nombres else valor[:1].upper() + valor[1:] for valor in valores}
    defecto = valores[0] if len(valores) == 1 else None
    return Campo(clave, etiqueta, Tipo.OPCION, opciones=opciones, defecto=defecto, seccion="Cultivo")


def campos_poliza(tarifa: Tarifa) -> Esquema:
    opcionales = {fila["riesgo"]: RIESGOS[fila["riesgo"]] for fila in tarifa.filas("riesgos", opcional=True)}
    perenne = tarifa.parametros["esquema"] == BANANO
    campos = (
        _lista("zona", "Zona", tarifa),
        _lista("cultivo", "Cultivo", tarifa),
        _lista("modalidad", "Modalidad", tarifa, MODALIDADES),
        _lista("ciclo", "Ciclo", tarifa, CICLOS),
        Campo(
            "fecha_de_siembra",
            "Inicio del ciclo productivo" if perenne else "Fecha de siembra",
            Tipo.FECHA,
            seccion="Cultivo",
        ),
        Campo("fecha_de_cosecha", "Fecha probable de cosecha", Tipo.FECHA, requerido=False, seccion="Cultivo"),
        Campo("variedad", "Variedad", requerido=False, seccion="Cultivo"),
        Campo("fertilizado", "Con fertilizante", Tipo.BOOLEANO, defecto=True, seccion="Cultivo"),
        Campo("predio", "Ejido, finca o paraje", requerido=False, seccion="Ubicación"),
        Campo("municipio", "Municipio", requerido=False, seccion="Ubicación"),
        Campo(
            "riesgos_opcionales",
            "Riesgos opcionales",
            Tipo.OPCIONES,
            requerido=False,
            opciones=opcionales,
            seccion="Riesgos opcionales",
            plegado=True,
        ),
        Campo("credito_ha", "Crédito por hectárea", Tipo.DINERO, requerido=False, seccion="Crédito", plegado=True),
        Campo(
            "recursos_propios_ha",
            "Recursos propios por hectárea",
            Tipo.DINERO,
            requerido=False,
            seccion="Crédito",
            plegado=True,
        ),
        Campo("estado", "Estado" if tarifa.pais == "MX" else "Departamento", calculado=True),
        Campo("anio_del_ciclo", "Año del ciclo", Tipo.ENTERO, calculado=True),
    )
    return tuple(campo for campo in campos if campo.tipo is not Tipo.OPCIONES or campo.opciones)


def campos_inciso(tarifa: Tarifa) -> Esquema:
    def extra(clave: str, etiqueta: str, tipo: Tipo, seccion: str = "Condiciones particulares", **mas: Any) -> Campo:
        return Campo(clave, etiqueta, tipo, requerido=False, seccion=seccion, plegado=True, **mas)

    parametros = tarifa.parametros
    campos = [
        Campo("parcela", "Parcela", requerido=False, alias=("lote", "predio")),
        Campo(
            "hectareas",
            "Superficie",
            Tipo.DECIMAL,
            positivo=True,
            maximo=100_000,
            unidad="ha",
            alias=("ha", "has", "hectáreas", "superficie (ha)"),
        ),
    ]
    if parametros["esquema"] == BANANO:
        campos.append(Campo("densidad", "Densidad", Tipo.ENTERO, positivo=True, maximo=20_000, unidad="plantas/ha"))
    campos += [
        extra("latitud", "Latitud", Tipo.DECIMAL, "Coordenadas", minimo=-90, maximo=90, impreso=False),
        extra("longitud", "Longitud", Tipo.DECIMAL, "Coordenadas", minimo=-180, maximo=180, impreso=False),
        extra(
            "siembra",
            "Siembra de esta parcela",
            Tipo.FECHA,
            ayuda="Solo si difiere de la del predio.",
            alias=("fecha de siembra",),
        ),
        extra(
            "rendimiento_t_ha",
            "Rendimiento esperado",
            Tipo.DECIMAL,
            positivo=True,
            maximo=1000,
            unidad="t/ha",
            ayuda="Vacío: el del programa.",
        ),
        extra(
            "salvamento",
            "Cobertura adicional para labores de salvamento",
            Tipo.DINERO,
            ayuda="Se agrega por endoso después de una pérdida parcial.",
        ),
    ]
    if recargos := tarifa.tablas.get("recargos"):
        opciones = {como_clave(fila["concepto"]): f"{fila['concepto']} ({fila['tipo']})" for fila in recargos}
        campos.append(extra("recargos", "Recargos y descuentos", Tipo.OPCIONES, opciones=opciones))
    if parametros["comite_tecnico"]:
        campos.append(extra("extraprima_pct", "Extraprima del comité técnico", Tipo.PORCENTAJE, maximo=300))
    return tuple(campos)


def distancia_km(una: Datos, otra: Datos) -> float:
    lat1, lon1, lat2, lon2 = (radians(punto[eje]) for punto in (una, otra) for eje in ("latitud", "longitud"))
    cuerda = sin((lat2 - lat1) / 2) ** 2 + cos(lat1) * cos(lat2) * sin((lon2 - lon1) / 2) ** 2
    return 2 * RADIO_DE_LA_TIERRA_KM * asin(sqrt(cuerda))


def parcelas_lejanas(incisos: Iterable[Datos], limite_km: float) -> list[Datos]:
    """Located plots that no chain of neighbours within the limit joins to the first one."""
    sueltas = [inciso for inciso in incisos if inciso["latitud"] is not None and inciso["longitud"] is not None]
    unidas, sueltas = sueltas[:1], sueltas[1:]
    while unidas and sueltas:
        una = unidas.pop()
        cercania = [(distancia_km(una, otra) <= limite_km, otra) for otra in sueltas]
        unidas += [otra for cerca, otra in cercania if cerca]
        sueltas = [otra for cerca, otra in cercania if not cerca]
    return sueltas


def completar(contrato: Contrato, incisos: Sequence[Datos]) -> Datos:
    """A new term must fit its season. A prórroga, being an endoso, may later go beyond it."""
    tarifa, datos = contrato.tarifa, contrato.datos
    temporada = programa.temporada_de(programa.condiciones(tarifa, datos), datos["fecha_de_siembra"])
    zona = tarifa.fila("zonas", zona=datos["zona"])
    municipios = [nombre.strip() for nombre in zona["municipios"].split(";") if nombre.strip()]
    if datos["municipio"] and municipios and plegar(datos["municipio"]) not in map(plegar, municipios):
        raise DatosInvalidos({"municipio": f"La zona {datos['zona']} comprende: {', '.join(municipios)}."})
    if temporada.admite(datos["fecha_de_siembra"]):
        limite = formato.fecha(temporada.cosecha_hasta)
        if (
            datos["fecha_de_cosecha"]
            and not datos["fecha_de_siembra"] < datos["fecha_de_cosecha"] <= temporada.cosecha_hasta
        ):
            raise DatosInvalidos({"fecha_de_cosecha": f"La cosecha debe caer entre la siembra y el {limite}."})
        if datos["fecha_de_siembra"] >= contrato.fin:
            raise DatosInvalidos({"fecha_de_siembra": "La siembra debe ser anterior al fin de la vigencia."})
        if contrato.fin > temporada.cosecha_hasta + timedelta(days=1):
            raise ErrorDeNegocio(f"La vigencia no puede pasar de la fecha límite de cosecha, el {limite}.")
    return {**datos, "estado": zona["estado"], "anio_del_ciclo": temporada.anio}
