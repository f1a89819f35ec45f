"""What a new installation with very few people runs into."""

import pytest
from django.urls import reverse

from nucleo.inicio import pendientes_de
from nucleo.models import Aprobacion, Empresa, Usuario
from nucleo.permisos import Rol
from nucleo.services.transacciones import RequiereAprobacion
from polizas.services.emision import emitir
from tarifas.contrato.registro import ramo
from tarifas.selectors.versiones import faltas_de
from tarifas.services.versiones import crear_producto
from tests.polizas import fabricas


def test_un_fondo_no_necesita_registro_y_puede_partir_de_leyendas_de_muestra(equipo, client):
    version = crear_producto(equipo["actuario"], ramo("minimo"), leyendas_de_muestra=False)
    client.force_login(equipo["actuario"])
    url = reverse("tarifas:editar_leyendas", args=[version.producto.clave, 1])
    assert "?muestras=1" in client.get(url).text
    propuestas = client.get(url, {"muestras": 1}).context["formularios"][0].initial
    assert "Texto de muestra" in propuestas["leyenda_une"]
    client.post(url, {clave: valor for clave, valor in propuestas.items() if valor})
    version.refresh_from_db()
    assert len(faltas_de(version)) == 4
    Empresa.objects.update(es_fondo=True)
    assert faltas_de(version) == []


def test_el_administrador_se_entera_de_lo_que_nadie_puede_aprobar(equipo, client):
    def atoradas():
        return [uno for uno in pendientes_de(equipo["administrador"]) if uno.titulo.startswith("Nadie puede")]

    novato = Usuario.objects.create(email="novato@example.com", nombre="Noé Ejemplo", roles=[Rol.SUSCRIPTOR])
    with pytest.raises(RequiereAprobacion):
        emitir(novato, fabricas.solicitud())
    assert atoradas() == []
    for uno in Usuario.objects.con_rol(Rol.SUSCRIPTOR):
        uno.limites.all().delete()
    assert "función de suscriptor" in atoradas()[0].detalle
    client.force_login(novato)
    assert "nadie puede aprobarla" in client.get(Aprobacion.objects.get().get_absolute_url()).text
