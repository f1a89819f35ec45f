"""From what someone proposes to a rated solicitud, and from a solicitud to its emisión. Nothing here writes."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal

from nucleo import formato, reloj
from nucleo.campos import Campo, Datos, Tipo, a_json, de_json, validar
from nucleo.dinero import CERO, CIEN
from nucleo.errores import DatosInvalidos, ErrorDeNegocio, SinPermiso
from nucleo.fechas import meses_cumplidos, sumar_meses
from nucleo.models import Usuario
from nucleo.permisos import exigir
from polizas import puntos
from polizas.calculo.historia import Accion, Peticion
from polizas.efecto import Efecto
from polizas.entradas import COASEGURO, INCISOS_MAXIMOS, IncisoPropuesto, IncisosInvalidos, Propuesta
from polizas.models import IncisoSolicitado, Movimiento, Partida, Poliza, Solicitud
from polizas.models.terminos import PARTES, Terminos
from polizas.permisos import PACTAR_PRIMA
from polizas.services import asiento, motor
from polizas.services.valuacion import COLUMNAS, mensajes_de
from tarifas.contrato.tarificacion import Contrato
from tarifas.models import Version
from tarifas.selectors.versiones import tarifa_de

ANIOS_MAXIMOS = 10
CONDICIONES = (
    Campo("derecho", "Derecho de póliza", Tipo.DINERO, requerido=False),
    Campo("comision_pct", "Comisión del agente", Tipo.PORCENTAJE, requerido=False, maximo=100),
    Campo(
        "comision_cedida_pct",
        "Comisión que el agente cede al cliente",
        Tipo.PORCENTAJE,
        requerido=False,
        maximo=99,
        ayuda="Puntos de su comisión. La prima baja en ese porcentaje.",
    ),
    Campo("subsidio_pct", "Parte de la prima subsidiada", Tipo.PORCENTAJE, requerido=False, maximo=100),
    Campo("subsidiante", "Quién paga el subsidio", requerido=False),
    COASEGURO,
)
PRIMA_PACTADA = Campo("prima_pactada", "Prima pactada", Tipo.DINERO, requerido=False)
_HEREDADOS = [
    campo.attname
    for campo in Terminos._meta.fields
    if campo.name not in ("token", "creado", "creado_por", "prima", "suma_asegurada")
]


@dataclass
class Cotizado:
    """A solicitud and its incisos, rated, with the emisión that they would make."""

    solicitud: Solicitud
    incisos: list[IncisoSolicitado]
    efecto: Efecto


def fin_del_producto(version: Version, inicio: date, datos: Datos) -> date:
    tarifa = tarifa_de(version)
    tipados = de_json(version.ramo.campos_poliza(tarifa), datos)
    return version.ramo.fin_de_vigencia(tarifa, inicio, tipados) or sumar_meses(inicio, 12)


def _fijar_vigencia(solicitud: Solicitud, propuesta: Propuesta) -> None:
    inicio = propuesta.inicio
    fin = propuesta.fin or fin_del_producto(solicitud.version, inicio, solicitud.datos)
    if fin <= inicio:
        raise DatosInvalidos(
            {"fin": f"La vigencia terminaría el {formato.fecha(fin)}, que no es posterior a su inicio."}
        )
    if fin > sumar_meses(inicio, 12 * ANIOS_MAXIMOS):
        raise DatosInvalidos({"fin": f"La vigencia no puede pasar de {ANIOS_MAXIMOS} años."})
    solicitud.fin = solicitud.instante(fin)


def _fijar_plan(solicitud: Solicitud, clave: str) -> None:
    planes = {plan["clave"]: plan for plan in solicitud.tarifa.tablas["planes_de_pago"]}
    if clave and clave not in planes:
        raise DatosInvalidos({"plan": f"El producto no tiene el plan de pago «{clave[:80]}»."})
    plan = planes[clave or next(iter(planes))]
    inicio, fin = solicitud.dia(solicitud.inicio), solicitud.dia(solicitud.fin)
    pagos = meses_cumplidos(inicio, fin) // plan["meses"] if plan["meses"] else 1
    if pagos < 2 and 0 < plan["meses"] < 12:
        raise DatosInvalidos({"plan": f"La vigencia es demasiado corta para el plan {plan['nombre'].lower()}."})
    solicitud.plan, solicitud.pagos, solicitud.recargo_pct = plan["clave"], max(pagos, 1), plan["recargo_pct"]


def _ceder_comision(solicitud: Solicitud, puntos_cedidos: Decimal) -> None:
    """The premium falls by what the agent gives up, so the insurer is left with the same."""
    if puntos_cedidos > solicitud.comision_pct:
        tope = f"su comisión, que es de {formato.porcentaje(solicitud.comision_pct)}"
        mensaje = (
            f"El agente no puede ceder más que {tope}." if solicitud.agente else "Sin agente no hay comisión que ceder."
        )
        raise DatosInvalidos({"comision_cedida_pct": mensaje})
    solicitud.comision_cedida_pct = puntos_cedidos
    solicitud.comision_pct = round((solicitud.comision_pct - puntos_cedidos) * CIEN / (CIEN - puntos_cedidos), 6)


def _fijar_condiciones(solicitud: Solicitud, propuesta: Propuesta) -> None:
    parametros = solicitud.tarifa.parametros
    dadas = validar(CONDICIONES, {campo.clave: getattr(propuesta, campo.clave) for campo in CONDICIONES})
    del_producto = {
        "derecho": parametros["derecho_poliza"],
        "comision_pct": parametros["comision_pct"],
        "subsidio_pct": parametros["subsidio_pct"],
    }
    for clave, valor in del_producto.items():
        setattr(
            solicitud, clave, round(valor if dadas[clave] is None else dadas[clave], 2 if clave == "derecho" else 6)
        )
    if solicitud.agente is None:
        solicitud.comision_pct = CERO
    _ceder_comision(solicitud, round(dadas["comision_cedida_pct"] or CERO, 6))
    solicitud.subsidiante = (dadas["subsidiante"] or parametros["subsidio_pagador"]) if solicitud.subsidio_pct else ""
    otras = dadas["coaseguro"]
    solicitud.coaseguro = a_json(otras)
    solicitud.participacion_pct = round(CIEN - sum(otra["participacion_pct"] for otra in otras), 6)
    if solicitud.participacion_pct <= 0:
        raise DatosInvalidos({"coaseguro": "Las otras aseguradoras suman 100 % o más; no queda participación propia."})
    if sum(otra["lider"] for otra in otras) > 1:
        raise DatosInvalidos({"coaseguro": "Solo una aseguradora puede ser la líder."})


def exigir_condiciones_propias(usuario: Usuario, propuesta: Propuesta, previa: Propuesta | None = None) -> None:
    """Special terms and agreed premiums are not for everyone to set. Anyone may keep those already set."""
    if not usuario.es_personal:
        for campo in CONDICIONES:
            dada, antes = getattr(propuesta, campo.clave), getattr(previa, campo.clave, None)
            if dada not in (None, "", (), [], antes):
                raise SinPermiso(f"Solo el personal de la aseguradora fija «{campo.etiqueta}».")
    pactadas = {(uno.numero, uno.prima_pactada) for uno in previa.incisos} if previa else set()
    if any(
        uno.prima_pactada is not None and (uno.numero, uno.prima_pactada) not in pactadas for uno in propuesta.incisos
    ):
        exigir(usuario, PACTAR_PRIMA)


def armar(usuario: Usuario, propuesta: Propuesta) -> Solicitud:
    """The solicitud's own terms, checked, without its incisos."""
    hoy = reloj.hoy()
    solicitud = Solicitud(
        creado_por=usuario,
        version=propuesta.version,
        oficina=usuario.oficina,
        prospecto=propuesta.prospecto[:250],
        contratante=propuesta.contratante,
        asegurado=propuesta.asegurado or propuesta.contratante,
        beneficiario=propuesta.beneficiario,
        agente=propuesta.agente if usuario.es_personal else usuario.persona,
        habilitador=propuesta.habilitador,
    )
    if solicitud.agente and not solicitud.agente.es_agente:
        raise DatosInvalidos({"agente": f"{solicitud.agente} no está registrado como agente."})
    tarifa = solicitud.tarifa
    solicitud.valida_hasta = hoy + timedelta(days=tarifa.parametros["vigencia_cotizacion_dias"])
    solicitud.datos = a_json(validar(solicitud.ramo.campos_poliza(tarifa), propuesta.datos))
    solicitud.inicio = solicitud.instante(propuesta.inicio)
    _fijar_vigencia(solicitud, propuesta)
    _fijar_plan(solicitud, propuesta.plan)
    _fijar_condiciones(solicitud, propuesta)
    return solicitud


def solicitados(
    terminos: Terminos, contrato: Contrato, propuestos: Sequence[IncisoPropuesto], ultimo: int = 0
) -> list[IncisoSolicitado]:
    """The proposed incisos, checked and numbered after ``ultimo``."""
    if ultimo + len(propuestos) > INCISOS_MAXIMOS:
        raise ErrorDeNegocio(f"Una póliza admite hasta {INCISOS_MAXIMOS:,} incisos.")
    esquema = terminos.ramo.campos_inciso(contrato.tarifa, contrato.datos)
    ultimo = max([ultimo, *(propuesto.numero or 0 for propuesto in propuestos)])
    incisos, errores = {}, {}
    for propuesto in propuestos:
        ultimo += not propuesto.numero
        numero = propuesto.numero or ultimo
        try:
            if numero in incisos or numero < 0:
                raise ErrorDeNegocio("Ese número de inciso está repetido o no es válido.")
            incisos[numero] = IncisoSolicitado(
                numero=numero,
                datos=a_json(validar(esquema, propuesto.datos)),
                asegurado=propuesto.asegurado,
                beneficiario=propuesto.beneficiario,
                **validar([PRIMA_PACTADA], {"prima_pactada": propuesto.prima_pactada}),
            )
        except ErrorDeNegocio as error:
            errores[numero] = mensajes_de(error)
    if errores:
        raise IncisosInvalidos(errores)
    return [incisos[numero] for numero in sorted(incisos)]


def _emision(usuario: Usuario, solicitud: Solicitud, incisos: Sequence[IncisoSolicitado]) -> Efecto:
    poliza = Poliza(
        creado_por=usuario,
        emitida=reloj.ahora(),
        solicitud_id=solicitud.pk,
        anterior_id=solicitud.renueva_id,
        **{campo: getattr(solicitud, campo) for campo in _HEREDADOS},
    )
    poliza.version = solicitud.version
    general = Peticion(
        Accion.ALTA,
        poliza.inicio,
        datos=poliza.datos,
        partes={parte: getattr(solicitud, f"{parte}_id") for parte in PARTES},
        terminos={"fin": poliza.fin.isoformat()},
    )
    altas = [
        Peticion(
            Accion.ALTA,
            poliza.inicio,
            inciso.numero,
            inciso.datos,
            {"asegurado": inciso.asegurado_id, "beneficiario": inciso.beneficiario_id},
            {} if inciso.prima_pactada is None else {"pactada": str(inciso.prima_pactada)},
        )
        for inciso in incisos
    ]
    efecto = motor.abrir(usuario, poliza, Movimiento.Tipo.EMISION, poliza.inicio)
    efecto.solicitud = solicitud
    return asiento.totalizar(motor.calcular(efecto, [general, *altas]))


def tarificar(usuario: Usuario, solicitud: Solicitud, incisos: list[IncisoSolicitado]) -> Cotizado:
    """Rate the solicitud by working out its emisión, and note the result on it and on its incisos."""
    if not incisos:
        raise ErrorDeNegocio(f"Agregue al menos un {solicitud.ramo.inciso}.")
    for preparar in puntos.preparadores.registrados:
        preparar(solicitud, incisos)
    ramo, contrato = solicitud.ramo, solicitud.contrato()
    esquema = ramo.campos_inciso(contrato.tarifa, contrato.datos)
    tipados = [de_json(esquema, inciso.datos) for inciso in incisos]
    juntos = replace(contrato, incisos=tipados) if ramo.interdependiente else contrato
    solicitud.datos = a_json(ramo.completar(juntos, tipados))
    efecto = _emision(usuario, solicitud, incisos)
    primas: dict[int, dict[str, Decimal]] = defaultdict(lambda: defaultdict(Decimal))
    for partida in efecto.partidas:
        primas[partida.inciso.numero][partida.rubro] += partida.importe
    tramos = {tramo.inciso.numero: tramo for tramo in efecto.tramos}
    for inciso in incisos:
        if inciso.numero not in tramos:
            raise IncisosInvalidos({inciso.numero: {"": "No tiene ninguna cobertura."}})
        tramo, suyas = tramos[inciso.numero], primas[inciso.numero]
        for columna in COLUMNAS:
            setattr(inciso, columna, getattr(tramo, columna))
        inciso.prima = sum(suyas.values(), CERO)
        inciso.extras = a_json({rubro: importe for rubro, importe in suyas.items() if rubro in Partida.Concepto.labels})
        inciso.coberturas = a_json(
            [[una.cobertura, una.suma_asegurada, suyas[una.cobertura], una.condiciones] for una in tramo.amparos]
        )
    solicitud.prima, solicitud.suma_asegurada = efecto.prima, efecto.poliza.suma_asegurada
    solicitud.primas, solicitud.avisos = a_json(efecto.primas), [*efecto.avisos, *efecto.referencias][:50]
    return Cotizado(solicitud, incisos, efecto)


def calcular(usuario: Usuario, propuesta: Propuesta) -> Cotizado:
    solicitud = armar(usuario, propuesta)
    return tarificar(usuario, solicitud, solicitados(solicitud, solicitud.contrato(), propuesta.incisos))
