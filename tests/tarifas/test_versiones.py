from datetime import date
from decimal import Decimal

import pytest
from django.db import IntegrityError, transaction

from nucleo.errores import Conflicto, DatosInvalidos, ErrorDeNegocio, FilasInvalidas, SinPermiso
from tarifas.contrato.ajuste import tarificar
from tarifas.contrato.composicion import tarifa_de_muestra
from tarifas.contrato.tarificacion import Contrato
from tarifas.demo.pasos import producto_de_muestra
from tarifas.models import Contenido, Producto, Version
from tarifas.selectors.versiones import clausulas_de, faltas_de, tarifa_de, version_vigente
from tarifas.services.edicion import editar_ficha, editar_parametros, reemplazar_tabla
from tarifas.services.versiones import aprobar_version, copiar_version, descartar_borrador, retirar_version
from tests.apoyo import a_la_vez
from tests.tarifas.constructores import actuario, borrador, version_aprobada

pytestmark = pytest.mark.django_db


def test_la_tarifa_guardada_es_la_de_la_muestra_y_no_cuesta_consultas(cristales, equipo, django_assert_num_queries):
    version = producto_de_muestra(cristales)
    assert tarifa_de(version.pk) == tarifa_de_muestra(cristales)
    with django_assert_num_queries(0):
        assert tarifa_de(version).coberturas["campo"].iva_pct is None
        assert clausulas_de(version)[0].titulo == "Objeto"


def test_colombia_cuenta_un_mes_desde_la_entrega_y_empieza_a_medianoche(cristales):
    parametros = tarifa_de_muestra(cristales, "cristales-co").parametros
    claves = ("gracia_primer_recibo", "gracia_primer_recibo_unidad", "gracia_primer_recibo_desde", "hora_inicio")
    assert [parametros[clave] for clave in claves] == [1, "meses", "entrega", 24]


def test_el_ajuste_general_mueve_la_prima_y_se_explica(cristales):
    tarifa = tarifa_de_muestra(cristales, ajuste_general_pct="-12.5")
    contrato = Contrato(tarifa, date(2027, 1, 1), date(2028, 1, 1), {}, None)
    resultado = tarificar(cristales, contrato, {"zona": "Norte", "suma": Decimal(10_000)})
    assert (resultado.prima, resultado.memoria[-1].factor) == (175, Decimal("0.875"))


def test_no_aprueba_quien_la_escribio_ni_quien_la_edito_ni_por_medio_de_una_copia():
    version = borrador("cristales")
    editar_parametros(actuario("editor"), version, {"prima_minima": 5})
    copia = copiar_version(actuario("copista"), version)
    for nombre, una in (("autora", version), ("editor", version), ("editor", copia)):
        with pytest.raises(ErrorDeNegocio, match="otra persona"):
            aprobar_version(actuario(nombre), una)
    assert aprobar_version(actuario("revisor"), version).estado == "aprobada"


def test_solo_el_actuario_edita_y_el_auditor_no_aprueba(equipo):
    version = borrador("cristales")
    with pytest.raises(SinPermiso):
        editar_parametros(equipo["suscriptor"], version, {"prima_minima": 5})
    with pytest.raises(SinPermiso):
        aprobar_version(equipo["auditor"], version)


@pytest.mark.parametrize(("muestra", "leyenda"), [("cristales-mx", "leyenda_une"), ("cristales-co", "leyenda_mora")])
def test_sin_sus_leyendas_no_se_aprueba(muestra, leyenda):
    with pytest.raises(ErrorDeNegocio, match="Falta «Leyenda"):
        version_aprobada("cristales", muestra, **{leyenda: ""})


@pytest.mark.parametrize(
    ("tabla", "filas", "falta"),
    [
        ("cuotas", [], "está vacía"),
        ("cuotas", [{"zona": "Sur", "cuota_pct": 0}], "La cuota de Sur es cero"),
        ("planes_de_pago", [{"clave": "x", "nombre": "X", "meses": 5}], "periodos iguales"),
        ("corto_plazo", [{"hasta_dias": 60, "retencion_pct": 20}, {"hasta_dias": 30, "retencion_pct": 30}], "bajar"),
        ("devengamiento", [{"transcurrido_pct": 100, "devengado_pct": 90}], "100 %"),
    ],
)
def test_una_tabla_incoherente_impide_aprobar(tabla, filas, falta):
    version = borrador("cristales")
    reemplazar_tabla(actuario("autora"), version, tabla, filas)
    assert falta in " ".join(faltas_de(version))


def test_la_base_de_datos_congela_una_version_aprobada():
    version = version_aprobada("cristales")
    versiones, contenidos = Version.objects.filter(pk=version.pk), Contenido.objects.filter(version=version)
    for intento in (
        lambda: contenidos.update(tablas={}),
        contenidos.delete,
        lambda: versiones.update(vigente_desde=date(2000, 1, 1)),
        lambda: versiones.update(estado="borrador"),
        lambda: versiones.update(estado="borrador", aprobada=None),
    ):
        with pytest.raises(IntegrityError), transaction.atomic():
            intento()
    with pytest.raises(Conflicto):
        editar_parametros(actuario("autora"), version, {"prima_minima": 1})


def test_un_segundo_editor_no_borra_al_primero_ni_se_aprueba_lo_que_no_se_vio():
    version = borrador("cristales")
    visto = version.sello
    editar_parametros(actuario("autora"), version, {"prima_minima": 7}, visto)
    with pytest.raises(Conflicto):
        editar_parametros(actuario("editor"), version, {"prima_minima": 8}, visto)
    with pytest.raises(Conflicto):
        aprobar_version(actuario("revisor"), version, visto)
    assert tarifa_de(version).parametros["prima_minima"] == 7


def test_datos_invalidos_no_cambian_el_borrador():
    version = borrador("cristales")
    with pytest.raises(FilasInvalidas, match="Fila 2: Repite «Zona» de la fila 1"):
        reemplazar_tabla(actuario("autora"), version, "cuotas", [{"zona": z, "cuota_pct": 1} for z in ("Sur", "SUR")])
    with pytest.raises(DatosInvalidos):
        editar_ficha(actuario("autora"), version, {"vigente_hasta": version.vigente_desde})
    assert len(tarifa_de(version.pk).tablas["cuotas"]) == 2


def test_la_nueva_sustituye_a_la_anterior_desde_su_fecha_y_retirarla_no_revive_a_la_otra():
    primera = version_aprobada("cristales")
    segunda = aprobar_version(actuario("revisor"), copiar_version(actuario("autora"), primera, "", date(2020, 7, 1)))
    assert version_vigente(primera.producto, date(2020, 6, 30)) == primera
    assert version_vigente(primera.producto, date(2020, 7, 1)) == segunda
    retirar_version(actuario("revisor"), segunda, "Error en las cuotas")
    with pytest.raises(ErrorDeNegocio, match="01/07/2020"):
        version_vigente(primera.producto, date(2020, 7, 1))


def test_descartar_el_unico_borrador_quita_el_producto():
    descartar_borrador(actuario("autora"), borrador("cristales"))
    assert not Producto.objects.exists()


@pytest.mark.postgres
@pytest.mark.django_db(transaction=True)
def test_dos_copias_a_la_vez_toman_numeros_distintos():
    base, autora = version_aprobada("cristales"), actuario("autora")
    copias = a_la_vez(*[lambda: copiar_version(autora, Version.objects.get(pk=base.pk))] * 2)
    assert sorted(copia.numero for copia in copias) == [2, 3]


def test_el_producto_cambia_de_nombre_solo_antes_de_aprobarse():
    version = borrador("cristales")
    editar_ficha(actuario("autora"), version, {"nombre": "Vidrios"})
    assert tarifa_de(version).nombre == "Vidrios"
    copia = copiar_version(actuario("autora"), aprobar_version(actuario("revisor"), version))
    with pytest.raises(DatosInvalidos, match="conserva su nombre"):
        editar_ficha(actuario("autora"), copia, {"nombre": "Otro"})
