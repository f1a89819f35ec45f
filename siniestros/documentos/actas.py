"""An acta as people read it, on its page and in its PDF."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from nucleo import formato
from nucleo.campos import Campo, Datos, Esquema, Tipo, describir, mostrar
from nucleo.impresion import url_de_archivo
from nucleo.models import Usuario
from nucleo.permisos import puede
from nucleo.services.documentos import TipoDeDocumento, registrar_documento
from siniestros.models import Acta, Inspeccion
from siniestros.models.inspecciones import terminos_de
from siniestros.permisos import VER_INSPECCIONES
from siniestros.selectors.inspecciones import actas_visibles, riesgo_de

BIENES_NOMBRADOS = 5


@dataclass(frozen=True)
class Apartado:
    titulo: str
    pares: list[tuple[str, str]]
    series: list[tuple[str, str]]  # tallies, which need the whole width


def es_conteo(campo: Campo) -> bool:
    return (
        campo.tipo is Tipo.FILAS
        and len(campo.columnas) == 1
        and campo.columnas[0].tipo in (Tipo.ENTERO, Tipo.DECIMAL, Tipo.PORCENTAJE)
    )


def apartados(titulo: str, esquema: Esquema, datos: Datos, moneda: str) -> Iterator[Apartado]:
    """A group's rows first, one apartado each, and then the loose fields."""
    series = []
    for campo in esquema:
        if es_conteo(campo) and datos[campo.clave]:
            valores = (fila[campo.columnas[0].clave] for fila in datos[campo.clave])
            texto = " · ".join(formato.numero(valor, moneda=moneda) for valor in valores if valor is not None)
            series.append((f"{campo.etiqueta} ({len(datos[campo.clave])})", texto))
        elif campo.tipo is Tipo.FILAS:
            cuantas = len(datos[campo.clave])
            for numero, fila in enumerate(datos[campo.clave], 1):
                nombre = f"{campo.etiqueta}: {numero} de {cuantas}" if cuantas > 1 else campo.etiqueta
                yield from apartados(nombre, campo.columnas, fila, moneda)
    series += [
        (campo.etiqueta, mostrar(campo, datos[campo.clave]))
        for campo in esquema
        if campo.tipo is Tipo.TEXTO_LARGO and datos[campo.clave]
    ]
    pares = describir([campo for campo in esquema if campo.tipo not in (Tipo.FILAS, Tipo.TEXTO_LARGO)], datos, moneda)
    if pares or series:
        yield Apartado(titulo, pares, series)


def generales(inspeccion: Inspeccion) -> list[tuple[str, str]]:
    """Who and what is inspected."""
    terminos, siniestro = terminos_de(inspeccion.expediente), inspeccion.siniestro
    riesgo = riesgo_de(inspeccion, BIENES_NOMBRADOS + 1)
    bienes = "; ".join(f"{bien.numero}. {bien.descripcion}" for bien in riesgo.bienes[:BIENES_NOMBRADOS])
    nombre = terminos.ramo.inciso if len(riesgo.bienes) == 1 else terminos.ramo.incisos
    clase, _, folio = str(terminos).partition(" ")
    pares = [
        (clase, folio),
        ("Asegurado", riesgo.asegurado.nombre if riesgo.asegurado else ""),
        ("Domicilio", riesgo.asegurado.direccion if riesgo.asegurado else ""),
        ("Teléfono", riesgo.asegurado.telefono if riesgo.asegurado else ""),
        ("Beneficiario", terminos.beneficiario.nombre if terminos.beneficiario else ""),
        (nombre.capitalize(), bienes + ("; y más" if len(riesgo.bienes) > BIENES_NOMBRADOS else "")),
    ]
    if siniestro:
        pares += [
            ("Siniestro", siniestro.folio),
            ("Causa", siniestro.nombre_de_causa),
            ("Ocurrió", formato.fecha(siniestro.ocurrencia.astimezone(terminos.zona))),
            ("Aviso", formato.fecha(siniestro.avisado.astimezone(terminos.zona))),
            ("Lugar", siniestro.lugar),
            ("Contacto", siniestro.contacto),
        ]
    campos = terminos.ramo.campos_poliza(riesgo.contrato.tarifa)
    a_la_vista = [
        campo
        for campo in campos
        if campo.impreso and not campo.plegado and not campo.calculado and campo.tipo is not Tipo.FILAS
    ]
    return [par for par in pares if par[1]] + describir(a_la_vista, riesgo.contrato.datos, terminos.moneda)


def contexto_de(acta: Acta) -> dict[str, Any]:
    terminos, inspector = terminos_de(acta.inspeccion.expediente), acta.creado_por
    posicion = "No se registró"
    if acta.latitud is not None:
        posicion = f"{acta.latitud:.6f}, {acta.longitud:.6f}" + (f" (±{acta.precision} m)" if acta.precision else "")
    visita = [
        ("Visita", formato.fecha(acta.visita.astimezone(terminos.zona))),
        ("Inspector", f"{inspector.nombre}, registro {inspector.registro}" if inspector.registro else inspector.nombre),
        ("Posición", posicion),
    ]
    campos = [campo for campo in acta.definicion.campos if campo.clave not in acta.definicion.tabulados]
    return {
        "acta": acta,
        "terminos": terminos,
        "moneda": terminos.moneda,
        "generales": [*visita, *generales(acta.inspeccion)],
        "apartados": list(apartados("Lo que se encontró", campos, acta.tipados, terminos.moneda)),
        "fotografias": list(acta.fotografias.select_related("archivo")),
    }


def _contexto_impreso(acta: Acta) -> dict[str, Any]:
    contexto = contexto_de(acta)
    fotos = [(url_de_archivo(foto.archivo), foto.pie) for foto in contexto["fotografias"]]
    firma = url_de_archivo(acta.firma_del_asegurado) if acta.firma_del_asegurado else ""
    return contexto | {
        "filas_de_fotos": [fotos[i : i + 3] for i in range(0, len(fotos), 3)],
        "inspector": ("Por la aseguradora", acta.creado_por.nombre, url_de_archivo(acta.firma_del_inspector)),
        "asegurado": (
            "Por el asegurado" if firma else f"El asegurado no firmó: {acta.sin_firma}",
            acta.firmante,
            firma,
        ),
    }


def puede_ver_imagenes(usuario: Usuario, inspeccion: Inspeccion) -> bool:
    return puede(usuario, VER_INSPECCIONES) or actas_visibles(usuario).filter(inspeccion=inspeccion).exists()


ACTA = registrar_documento(
    TipoDeDocumento(
        "acta",
        "Acta",
        "INS-01",
        "siniestros/inspecciones/acta_pdf.html",
        _contexto_impreso,
        lambda acta: acta.folio,
        lambda usuario, acta: actas_visibles(usuario).filter(pk=acta.pk).exists(),
        lambda acta: not hasattr(acta, "correccion"),
    )
)
