"""The life of a version: draft, approved, withdrawn."""

from dataclasses import asdict
from datetime import date
from uuid import UUID

from django.db.models import Max, Q
from django.utils.text import slugify

from nucleo import formato, reloj
from nucleo.campos import Datos, a_json
from nucleo.errores import Conflicto, DatosInvalidos, ErrorDeNegocio
from nucleo.models import Usuario
from nucleo.permisos import exigir
from nucleo.services.bitacora import anotar
from nucleo.services.transacciones import bloquear, servicio
from tarifas.calculo.contenido import CLAUSULAS, COBERTURAS, fila_de_cobertura
from tarifas.contrato.composicion import tarifa_de_muestra
from tarifas.contrato.comunes import CLAVES_DE_LEYENDA
from tarifas.contrato.muestras import buscar_muestra
from tarifas.contrato.ramo import Ramo
from tarifas.contrato.tarifa import Muestra
from tarifas.models import Contenido, Producto, Version
from tarifas.permisos import APROBAR_VERSIONES, EDITAR_PRODUCTOS
from tarifas.selectors.versiones import faltas_de


def _clave_libre(propuesta: str) -> str:
    base = slugify(propuesta)[:70] or "producto"
    usadas = {"nuevo", *Producto.objects.filter(clave__startswith=base).values_list("clave", flat=True)}
    candidatas = (f"{base}-{numero}" if numero > 1 else base for numero in range(1, len(usadas) + 2))
    return next(clave for clave in candidatas if clave not in usadas)


@servicio
def crear_producto(
    usuario: Usuario,
    ramo: Ramo,
    muestra: Muestra | str | None = None,
    *,
    nombre: str = "",
    moneda: str = "",
    vigente_desde: date | None = None,
    parametros: Datos | None = None,
    leyendas_de_muestra: bool = True,
) -> Version:
    """A product and its first draft, copied from one of the ramo's samples."""
    exigir(usuario, EDITAR_PRODUCTOS)
    muestra = buscar_muestra(ramo, muestra)
    sin_leyendas = {} if leyendas_de_muestra else dict.fromkeys(CLAVES_DE_LEYENDA)
    tarifa = tarifa_de_muestra(ramo, muestra, **{**sin_leyendas, **(parametros or {})})
    producto = Producto.objects.create(
        creado_por=usuario,
        clave=_clave_libre(nombre or muestra.clave),
        nombre=nombre or muestra.nombre,
        ramo=ramo.clave,
        pais=muestra.pais,
        moneda=moneda or muestra.moneda,
    )
    version = Version.objects.create(
        creado_por=usuario,
        producto=producto,
        numero=1,
        vigente_desde=vigente_desde or reloj.hoy(),
        procedencia=muestra.procedencia.value,
        fuente=muestra.fuente,
        autores=[usuario.pk],
    )
    tablas = {
        **tarifa.tablas,
        COBERTURAS.clave: [fila_de_cobertura(cobertura) for cobertura in muestra.coberturas],
        CLAUSULAS.clave: [asdict(clausula) for clausula in muestra.clausulas],
    }
    Contenido.objects.create(version=version, parametros=a_json(tarifa.parametros), tablas=a_json(tablas))
    anotar(usuario, version, "Creó el producto", f"A partir de la muestra «{muestra.nombre}».")
    return version


@servicio
def copiar_version(usuario: Usuario, base: Version, motivo: str = "", vigente_desde: date | None = None) -> Version:
    exigir(usuario, EDITAR_PRODUCTOS)
    producto = bloquear(base.producto)
    contenido = Contenido.objects.select_related("version").get(version=base)
    base = contenido.version
    version = Version.objects.create(
        creado_por=usuario,
        producto=producto,
        numero=producto.versiones.aggregate(ultimo=Max("numero"))["ultimo"] + 1,
        vigente_desde=vigente_desde or max(reloj.hoy(), base.vigente_desde),
        procedencia=base.procedencia,
        fuente=base.fuente,
        motivo=motivo,
        # Copying a draft must not let its authors approve their own figures, nor hide them from the comparison.
        base=base.base if base.es_borrador else base,
        autores=sorted({usuario.pk, *(base.autores if base.es_borrador else ())}),
    )
    Contenido.objects.create(version=version, parametros=contenido.parametros, tablas=contenido.tablas)
    anotar(usuario, version, f"Copió la versión {base.numero}", motivo)
    return version


def bloquear_borrador(version: Version, sello: UUID | str | None = None) -> None:
    """``sello`` is the one that the person saw; without it, the latest content is taken."""
    try:
        bloquear(version)
    except Version.DoesNotExist:
        raise Conflicto("Otra persona descartó este borrador.") from None
    if not version.es_borrador:
        raise Conflicto("Esta versión ya se aprobó y no puede cambiar. Cópiela para hacer otra.")
    if sello is not None and str(sello) != str(version.sello):
        raise Conflicto("El borrador cambió mientras usted lo veía. Vuelva a abrirlo para ver lo que tiene ahora.")


@servicio
def aprobar_version(usuario: Usuario, version: Version, sello: UUID | str | None = None) -> Version:
    """Freeze the draft. From its first day on it replaces the product's other versions."""
    exigir(usuario, APROBAR_VERSIONES)
    bloquear(version.producto)
    bloquear_borrador(version, sello)
    if usuario.pk in version.autores:
        raise ErrorDeNegocio("Usted elaboró o modificó esta versión: debe aprobarla otra persona.")
    if faltas := faltas_de(version):
        raise ErrorDeNegocio(f"La versión no puede aprobarse. {' '.join(faltas)}")
    abierta = Q(vigente_hasta=None) | Q(vigente_hasta__gt=version.vigente_desde)
    for anterior in version.producto.versiones.filter(abierta, estado=Version.Estado.APROBADA):
        anterior.vigente_hasta = max(version.vigente_desde, anterior.vigente_desde)
        anterior.save(update_fields=["vigente_hasta"])
        anotar(usuario, anterior, f"La sustituyó por la versión {version.numero}")
    version.estado, version.aprobada, version.aprobada_por = Version.Estado.APROBADA, reloj.ahora(), usuario
    version.save()
    anotar(usuario, version, "Aprobó la versión", f"En venta desde el {formato.fecha(version.vigente_desde)}.")
    return version


@servicio
def retirar_version(usuario: Usuario, version: Version, motivo: str) -> None:
    """Stop selling it. Its policies keep it."""
    exigir(usuario, APROBAR_VERSIONES)
    if bloquear(version).estado != Version.Estado.APROBADA:
        raise Conflicto("Solo se retira una versión aprobada.")
    if not motivo.strip():
        raise DatosInvalidos({"motivo": "Diga por qué se retira."})
    version.estado = Version.Estado.RETIRADA
    version.vigente_hasta = max(version.vigente_desde, min(version.vigente_hasta or date.max, reloj.hoy()))
    version.save(update_fields=["estado", "vigente_hasta"])
    anotar(usuario, version, "Retiró la versión", motivo)


@servicio
def descartar_borrador(usuario: Usuario, version: Version) -> None:
    """A product left with no version goes too."""
    exigir(usuario, EDITAR_PRODUCTOS)
    producto = bloquear(version.producto)
    bloquear_borrador(version)
    anotar(usuario, producto, f"Descartó el borrador de la versión {version.numero}")
    version.delete()
    if not producto.versiones.exists():
        producto.delete()
