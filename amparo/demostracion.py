"""The demonstration insurer. Each app adds its own cases, through its services, from its ``demo`` module."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from pathlib import Path
from types import ModuleType

from django.apps import AppConfig
from django.contrib.auth.hashers import make_password
from django.contrib.staticfiles import finders
from django.db import transaction

from nucleo import reloj
from nucleo.demostracion import CONTRASENA, DOMINIO, Escenario
from nucleo.descubrimiento import apps_propias, modulos
from nucleo.models import Empresa, Facultad, Limite, Moneda, Oficina, Persona, Trabajo, Usuario
from nucleo.permisos import Rol
from nucleo.services.fichas import ficha_de, version_de
from nucleo.services.organizacion import DATOS_DE_EMPRESA, editar_empresa

NOMBRES = {
    Rol.ADMINISTRADOR: "Adela Ejemplo",
    Rol.ACTUARIO: "Arturo Muestra",
    Rol.SUSCRIPTOR: "Susana Ejemplo",
    Rol.CAPTURISTA: "Carlos Ficticio",
    Rol.COBRANZA: "Concha Muestra",
    Rol.AJUSTADOR: "Justo Ejemplo",
    Rol.JEFE_SINIESTROS: "Josefa Ficticia",
    Rol.REASEGURO: "Rebeca Muestra",
    Rol.AUDITOR: "Aurelio Ficticio",
    Rol.AGENTE: "Agustina Ejemplo",
}
DIRECCION = [Rol.ACTUARIO, Rol.SUSCRIPTOR, Rol.JEFE_SINIESTROS, Rol.REASEGURO, Rol.COBRANZA]
POR_PESO_MEXICANO = {Moneda.MXN: Decimal(1), Moneda.COP: Decimal(200), Moneda.USD: Decimal("0.05")}
LIMITES: dict[str, dict[Facultad, int]] = {
    Rol.SUSCRIPTOR: {Facultad.SUMA_ASEGURADA: 100_000_000, Facultad.DESCUENTO: 30},
    Rol.AJUSTADOR: {Facultad.RESERVA: 2_000_000},
    Rol.JEFE_SINIESTROS: {Facultad.RESERVA: 20_000_000, Facultad.PAGO: 20_000_000},
    Rol.COBRANZA: {Facultad.PAGO: 20_000_000},
    "direccion": dict.fromkeys(Facultad, 10_000_000_000) | {Facultad.DESCUENTO: 100},
}


def _dar_limites(usuario: Usuario, limites: dict[Facultad, int]) -> None:
    for facultad, importe in limites.items():
        factores = {"": Decimal(1)} if facultad == Facultad.DESCUENTO else POR_PESO_MEXICANO
        for moneda, factor in factores.items():
            Limite.objects.create(usuario=usuario, facultad=facultad, moneda=moneda, importe=importe * factor)


def crear_escenario() -> Escenario:
    """The company and one user for each role."""
    Empresa.objects.create(
        id=1,
        nombre="Aseguradora Ejemplo, S.A.",
        identificacion="AEJ010101AA3",
        regimen_fiscal="601",
        domicilio="Avenida Ficticia 100, Colonia Muestra",
        ciudad="San Luis Potosí, S.L.P.",
        codigo_postal="78000",
        telefono="444 000 0000",
        correo=f"contacto@{DOMINIO}",
        firmante="Diana Ejemplo",
        cargo_del_firmante="Directora general",
        forma_de_pago="En nuestras oficinas o por transferencia, con la referencia del recibo.",
        demostracion=True,
    )
    oficina = Oficina.objects.create(nombre="Oficina matriz", ciudad="San Luis Potosí, S.L.P.")
    escenario = Escenario(reloj.hoy(), {}, make_password(CONTRASENA))
    cuentas = [(str(rol), nombre, [rol]) for rol, nombre in NOMBRES.items()]
    for cuenta, nombre, roles in [*cuentas, ("direccion", "Diana Ejemplo", DIRECCION)]:
        escenario.usuarios[cuenta] = usuario = Usuario.objects.create(
            email=f"{cuenta}@{DOMINIO}",
            nombre=nombre,
            roles=roles,
            oficina=oficina,
            password=escenario.clave_cifrada,
            registro="MUESTRA-001" if cuenta == Rol.AJUSTADOR else "",
        )
        _dar_limites(usuario, LIMITES.get(cuenta, {}))
    agente = escenario[Rol.AGENTE]
    agente.persona = Persona.objects.create(
        creado_por=escenario[Rol.ADMINISTRADOR], nombre=agente.nombre, correo=agente.email, es_agente=True
    )
    agente.save()
    return escenario


def _poner_logotipo(administrador: Usuario) -> None:
    archivo, empresa = Path(str(finders.find("nucleo/logotipo-de-muestra.png"))), Empresa.actual()
    datos, version = ficha_de(DATOS_DE_EMPRESA, empresa), version_de(DATOS_DE_EMPRESA, empresa)
    editar_empresa(administrador, datos, version, (archivo.name, archivo.read_bytes()))


def _demo_de(app: AppConfig) -> ModuleType | None:
    """``demo.py``, or ``demo/carga.py`` where the demonstration takes several files."""
    por_nombre = {modulo.__name__: modulo for modulo in modulos(app, "demo")}
    return por_nombre.get(f"{app.name}.demo.carga") or por_nombre.get(f"{app.name}.demo")


@transaction.atomic
def cargar(ramos: Sequence[str] | None = None, informar: Callable[[str], object] = str) -> Escenario:
    """Every app's ``preparar`` runs first, then the ramos' ``cargar``, then the other apps' ``cargar``."""
    escenario = crear_escenario()
    _poner_logotipo(escenario[Rol.ADMINISTRADOR])
    de_ramos = [app for app in apps_propias() if app.name.startswith("ramos.")]
    generales = [app for app in apps_propias() if app not in de_ramos]
    elegidas = [app for app in de_ramos if ramos is None or app.label in ramos] + generales
    demos = {app: _demo_de(app) for app in elegidas}
    elegidas.sort(key=lambda app: getattr(demos[app], "ORDEN", 0))
    for paso in ("preparar", "cargar"):
        for app in elegidas:
            if hasattr(demos[app], paso):
                informar(f"  {app.label}")
                getattr(demos[app], paso)(escenario)
    # Its backlog of PDFs must not hold up what a visitor asks for.
    Trabajo.objects.filter(estado=Trabajo.Estado.PENDIENTE).update(prioridad=-10)
    return escenario
