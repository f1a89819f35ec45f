"""From a draft's content to the changes that it asks for, against the policy as it now stands. Nothing here writes."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta

from django.db.models import Max

from nucleo import calendario, formato, reloj
from nucleo.campos import de_json
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from nucleo.selectors.autoridad import plazos_de
from polizas.calculo.causas import CAUSAS, IMPAGO, MESES_TRAS_SINIESTRO, TRAS_SINIESTRO, devuelve_con_el_aviso
from polizas.calculo.historia import Accion, Devolucion, Peticion, estado_en
from polizas.entradas import IncisosInvalidos
from polizas.models import Borrador, CoberturaDeTramo, Movimiento, Poliza, Tramo
from polizas.selectors.cobranza import cesada_el, cuenta_de
from polizas.selectors.historia import linea_de, peticiones_de, por_inciso
from polizas.selectors.siniestralidad import prima_consumida, siniestros_de
from polizas.selectors.vigor import poliza_en


@dataclass
class Traduccion:
    peticiones: list[Peticion] = field(default_factory=list)
    avisos: list[str] = field(default_factory=list)
    vetos: list[str] = field(default_factory=list)


def exigir_dentro_de_la_vigencia(poliza: Poliza, instante: datetime) -> None:
    if not poliza.inicio <= instante < poliza.fin:
        raise DatosInvalidos({"efecto": f"La fecha debe caer dentro de la vigencia, {poliza.vigencia.lower()}."})


def exigir_en_vigor(poliza: Poliza, instante: datetime, numeros: set[int]) -> None:
    grupos = por_inciso(peticiones_de(poliza, numeros))
    general = estado_en(linea_de(grupos), instante)
    if general is None or general.ceses:
        raise DatosInvalidos({"efecto": f"La póliza no está en vigor el {poliza.momento(instante)}."})
    errores = {}
    for numero in sorted(numeros):
        estado = estado_en(linea_de(grupos, numero), instante)
        if estado is None or estado.ceses:
            razon = f"No está en vigor el {poliza.momento(instante)}." if grupos[numero] else "No existe en la póliza."
            errores[numero] = {"": razon}
    if errores:
        raise IncisosInvalidos(errores)


def _obligatorias(poliza: Poliza) -> list[str]:
    """The names of the compulsory covers that the policy has."""
    nombres = {clave: una.nombre for clave, una in poliza.tarifa.coberturas.items() if una.obligatoria}
    suyas = CoberturaDeTramo.objects.filter(tramo__poliza=poliza, tramo__sustituido=None)
    return [nombre for clave, nombre in nombres.items() if suyas.filter(cobertura=clave).exists()]


def _avisos_de_baja(poliza: Poliza, baja: Peticion) -> list[str]:
    avisos = []
    if baja.terminos["conserva_obligatorias"] and (nombres := _obligatorias(poliza)):
        avisos.append(f"Por ser obligatoria, sigue en vigor hasta el fin de la vigencia: {', '.join(nombres)}.")
    if baja.terminos["devolucion"] == Devolucion.CORTO_PLAZO and not poliza.tarifa.tablas.get("corto_plazo"):
        avisos.append("El producto no tiene tarifa de corto plazo, así que la devolución se calcula a prorrata.")
    if baja.terminos["consumido"]:
        avisos.append("No se devuelve la prima de la parte de la suma asegurada que ya se indemnizó.")
    return avisos


def _nuevo_fin(poliza: Poliza, instante: datetime, dia: date) -> Peticion:
    fin = poliza.instante(dia)
    if fin <= instante:
        raise DatosInvalidos({"fin": "El nuevo fin de la vigencia debe ser posterior a la fecha del endoso."})
    if fin < poliza.fin and (nombres := _obligatorias(poliza)):
        raise DatosInvalidos({"fin": f"La vigencia no puede acortarse, porque es obligatoria: {', '.join(nombres)}."})
    return Peticion(Accion.VIGENCIA, instante, terminos={"fin": fin.isoformat()})


def _endoso(poliza: Poliza, borrador: Borrador) -> Traduccion:
    contenido, instante, traduccion = borrador.contenido, borrador.efecto, Traduccion()
    cambios = {int(numero): cambio for numero, cambio in contenido.get("incisos", {}).items()}
    bajas = contenido.get("bajas", [])
    exigir_dentro_de_la_vigencia(poliza, instante)
    exigir_en_vigor(poliza, instante, {*cambios, *bajas})
    peticiones = traduccion.peticiones
    if contenido.get("datos") or contenido.get("partes"):
        peticiones.append(
            Peticion(Accion.MODIFICACION, instante, None, contenido.get("datos", {}), contenido.get("partes", {}))
        )
    if contenido.get("fin"):
        peticiones.append(_nuevo_fin(poliza, instante, date.fromisoformat(contenido["fin"])))
    peticiones += [Peticion(Accion.MODIFICACION, instante, numero, **cambio) for numero, cambio in cambios.items()]
    if altas := contenido.get("altas"):
        ultimo = poliza.incisos.aggregate(ultimo=Max("numero"))["ultimo"]
        peticiones += [
            Peticion(Accion.ALTA, instante, numero, alta["datos"], alta["partes"], dict(alta["terminos"]))
            for numero, alta in enumerate(altas, ultimo + 1)
        ]
    if bajas:
        consumido = prima_consumida(poliza, set(bajas))
        devolucion = _devolucion(poliza, instante, contenido["devolucion"])
        comunes = {"devolucion": devolucion, "conserva_obligatorias": not contenido["desaparecen"]}
        for numero in bajas:
            suyo = {str(numero): consumido[str(numero)]} if str(numero) in consumido else {}
            peticiones.append(Peticion(Accion.BAJA, instante, numero, terminos=comunes | {"consumido": suyo}))
        traduccion.avisos += _avisos_de_baja(
            poliza, Peticion(Accion.BAJA, instante, terminos=comunes | {"consumido": consumido})
        )
    if cese := cesada_el(poliza):
        traduccion.avisos.append(
            f"La póliza cesó por falta de pago el {poliza.momento(cese)}; el endoso no la rehabilita."
        )
    return traduccion


def _devolucion(poliza: Poliza, instante: datetime, pedida: str) -> str:
    """Some risks always return pro rata, whatever the short-rate table says."""
    if pedida != Devolucion.CORTO_PLAZO:
        return pedida
    contrato = poliza_en(poliza, instante).contrato
    esquema = poliza.ramo.campos_inciso(contrato.tarifa, contrato.datos)
    guardados = Tramo.objects.filter(poliza=poliza).actuales().en(instante).values_list("datos", flat=True)
    admite = poliza.ramo.admite_corto_plazo(contrato, [de_json(esquema, datos) for datos in guardados])
    return pedida if admite else Devolucion.PRORRATA.value


def _baja_general(poliza: Poliza, instante: datetime, causa: str, devolucion: str) -> Peticion:
    terminos = {
        "causa": causa,
        "devolucion": _devolucion(poliza, instante, devolucion),
        "conserva_obligatorias": CAUSAS[causa].conserva_obligatorias and instante > poliza.inicio,
        "consumido": prima_consumida(poliza),
    }
    return Peticion(Accion.BAJA, instante, terminos=terminos)


def primer_dia_para_cancelar(poliza: Poliza, causa: str = "") -> date:
    """For a cause that needs notice."""
    parametros = poliza.tarifa.parametros
    if causa == TRAS_SINIESTRO:
        return calendario.sumar(reloj.hoy(), parametros[MESES_TRAS_SINIESTRO], "meses", poliza.pais)
    aviso, unidad = parametros["preaviso_cancelacion"], parametros["preaviso_cancelacion_unidad"]
    return calendario.sumar(reloj.hoy(), aviso, unidad, poliza.pais)


def _cancelacion(poliza: Poliza, borrador: Borrador) -> Traduccion:
    causa, instante = borrador.contenido["causa"], borrador.efecto
    if poliza.causa:
        raise ErrorDeNegocio("La póliza ya está cancelada. Para cambiar la fecha o la causa, revierta la cancelación.")
    exigir_dentro_de_la_vigencia(poliza, instante)
    rehabilitaciones = poliza.movimientos.filter(tipo=Movimiento.Tipo.REHABILITACION, reversion=None)
    if posterior := rehabilitaciones.filter(efecto__gt=instante).first():
        raise DatosInvalidos(
            {"efecto": f"Esa fecha es anterior a la rehabilitación {posterior.folio}; reviértala antes."}
        )
    if causa == TRAS_SINIESTRO and not siniestros_de(poliza):
        raise DatosInvalidos({"causa": "La póliza no ha tenido siniestros."})
    if CAUSAS[causa].preaviso and poliza.dia(instante) < (primero := primer_dia_para_cancelar(poliza, causa)):
        raise DatosInvalidos({"efecto": f"Con el preaviso, lo más pronto es el {formato.fecha(primero)}."})
    baja = _baja_general(poliza, instante, causa, borrador.contenido["devolucion"])
    traduccion = Traduccion([baja], _avisos_de_baja(poliza, baja))
    if causa == IMPAGO and cesada_el(poliza) != instante:
        traduccion.vetos.append("La póliza ya no está cesada por falta de pago en esa fecha.")
    if CAUSAS[causa].tras_aviso and poliza.pais == "MX":
        plazo = plazos_de(poliza).filter(clave__startswith=f"{causa}.").last()
        if plazo is None:
            traduccion.avisos.append("No hay un aviso registrado: compruebe que aún corre el plazo para rescindir.")
        elif plazo.vence < reloj.ahora():
            traduccion.vetos.append(f"El plazo para rescindir por esa causa terminó el {poliza.momento(plazo.vence)}.")
    if devuelve_con_el_aviso(poliza.tarifa.parametros, causa):
        traduccion.avisos.append("Si queda saldo a favor, Cobranza debe devolverlo hoy o la cancelación se revertirá.")
    if poliza.beneficiario:
        traduccion.avisos.append(f"Debe avisarse al beneficiario preferente ({poliza.beneficiario}).")
    return traduccion


def inicio_del_hueco(poliza: Poliza) -> datetime | None:
    """When the policy went out of force, by lapse or cancellation, if it has."""
    cese = cesada_el(poliza)
    fechas = [fecha for fecha in (cese, poliza.cancelada if poliza.causa else None) if fecha and fecha < poliza.fin]
    return min(fechas, default=None)


def _rehabilitacion(poliza: Poliza, borrador: Borrador) -> Traduccion:
    instante, cese = borrador.efecto, inicio_del_hueco(poliza)
    dias = poliza.tarifa.parametros["rehabilitacion_dias"]
    if cese is None:
        raise ErrorDeNegocio("Solo se rehabilita una póliza cancelada o cesada por falta de pago.")
    if not dias:
        raise ErrorDeNegocio("El producto no admite rehabilitación.")
    exigir_dentro_de_la_vigencia(poliza, instante)
    ultimo_corte = max(cese, poliza.cancelada or cese) if poliza.causa else cese
    if instante < ultimo_corte:
        raise DatosInvalidos({"efecto": f"La fecha no puede ser anterior al {poliza.momento(ultimo_corte)}."})
    if poliza.dia(instante) > (limite := poliza.dia(cese) + timedelta(days=dias)):
        raise DatosInvalidos({"efecto": f"El plazo para rehabilitar terminó el {formato.fecha(limite)}."})
    traduccion = Traduccion()
    if not (poliza.causa and poliza.cancelada == cese):
        traduccion.peticiones.append(_baja_general(poliza, cese, IMPAGO, Devolucion.PRORRATA))
    traduccion.peticiones.append(Peticion(Accion.REHABILITACION, instante))
    if instante > cese:
        traduccion.avisos.append(f"Queda sin cobertura del {poliza.momento(cese)} al {poliza.momento(instante)}.")
    hueco = poliza.dia(instante) - poliza.dia(cese)
    if borrador.contenido["prorrogar"] and hueco:
        traduccion.peticiones.append(_nuevo_fin(poliza, instante, poliza.dia(poliza.fin) + hueco))
    if (vencido := cuenta_de(poliza).vencido) > 0 and (poliza.causa or IMPAGO) == IMPAGO:
        traduccion.vetos.append(f"Antes debe pagarse lo vencido: {formato.dinero(vencido, poliza.moneda)}.")
    return traduccion


TRADUCTORES: dict[str, Callable[[Poliza, Borrador], Traduccion]] = {
    Movimiento.Tipo.ENDOSO: _endoso,
    Movimiento.Tipo.CANCELACION: _cancelacion,
    Movimiento.Tipo.REHABILITACION: _rehabilitacion,
}
