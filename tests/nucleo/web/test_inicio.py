from datetime import timedelta

from nucleo import reloj
from nucleo.models import Empresa
from nucleo.permisos import Rol
from nucleo.services.plazos import abrir_plazo
from nucleo.web.menu import menu_de


def test_el_inicio_pone_primero_lo_vencido_y_solo_lo_del_rol(client, equipo):
    for titulo, dias, rol in (("Lejano", 9, Rol.COBRANZA), ("Atrasado", -1, Rol.COBRANZA), ("Ajeno", 1, Rol.ACTUARIO)):
        abrir_plazo(Empresa.actual(), titulo, titulo, reloj.ahora() + timedelta(days=dias), rol, "/")
    client.force_login(equipo["cobranza"])
    for ruta in ("/", "/plazos/"):
        html = client.get(ruta).text
        assert html.index("Atrasado") < html.index("Lejano")
        assert "Ajeno" not in html


def test_un_menu_largo_abre_el_trabajo_del_rol_y_el_grupo_de_la_pagina(equipo):
    grupos, actual = menu_de(equipo["actuario"], "/trabajos/uno/")
    assert actual == "/trabajos/"
    assert [grupo.titulo for grupo in grupos if grupo.abierto] == ["Tarifas", "Reservas", "Administración"]
    assert "/usuarios/" not in [url for grupo in grupos for _, url in grupo.enlaces]
