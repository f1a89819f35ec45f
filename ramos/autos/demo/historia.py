"""Three past years of a fleet and some families, with claims reported late, paid slowly and partly recovered."""

import heapq
from collections.abc import Callable
from datetime import date, timedelta
from decimal import Decimal
from functools import partial
from itertools import count

from nucleo import reloj
from nucleo.campos import Datos
from nucleo.fechas import sumar_meses
from polizas.models import Poliza, Tramo
from polizas.services.renovacion import ofrecer_renovacion
from polizas.services.solicitudes import presentar
from ramos.autos.demo.pasos import Taller, valuacion
from ramos.autos.selectors import flotillas
from ramos.autos.services.flotillas import liquidar_plan
from siniestros.demo.pasos import continuar
from siniestros.models import Estado, Recuperacion, Siniestro
from siniestros.services.avisos import avisar
from siniestros.services.ordenes import anticipar
from siniestros.services.pagos import registrar_pago
from siniestros.services.recuperaciones import registrar_recuperacion
from tarifas.models import Version

UNIDADES = 40
SINIESTROS = 28
CLASES_DE_SINIESTRO = (
    "golpe",
    "choque",
    "golpe",
    "total",
    "golpe",
    "choque",
    "granizo",
    "lesiones",
    "golpe",
    "robo",
    "golpe",
)
FAMILIAS = ("Raúl Ejemplo", "Marta Ficticia", "Jorge Muestra", "Elena Ejemplo")


class Historia:
    """Events run in the order of their dates, and may schedule others. Those after today are left undone."""

    def __init__(self, taller: Taller) -> None:
        self.taller, self.equipo, self.azar = taller, taller.escenario, taller.azar
        self.agenda: list[tuple[date, int, Callable[[], object]]] = []
        self.turno = count()
        self.polizas: list[int] = []
        self.perdidos: set[str] = set()

    def programar(self, dia: date, evento: Callable[[], object]) -> None:
        if dia < self.equipo.hoy:
            heapq.heappush(self.agenda, (dia, next(self.turno), evento))

    def dentro_de(self, minimo: int, maximo: int, evento: Callable[[], object]) -> None:
        self.programar(reloj.hoy() + timedelta(days=self.azar.randint(minimo, maximo)), evento)

    def correr(self) -> None:
        while self.agenda:
            dia, _, evento = heapq.heappop(self.agenda)
            with reloj.situado_en(dia):
                evento()

    def seguir(self, poliza: Poliza) -> None:
        self.polizas.append(poliza.pk)
        self.programar(poliza.dia(poliza.fin), partial(self.renovar, poliza))
        if poliza.datos["plan"]:
            self.programar(sumar_meses(poliza.dia(poliza.fin), 8), partial(self.liquidar, poliza))

    def renovar(self, poliza: Poliza) -> None:
        poliza.refresh_from_db()
        if not poliza.cancelada:
            capturista = self.equipo["capturista"]
            self.seguir(self.taller.poner_en_vigor(presentar(capturista, ofrecer_renovacion(capturista, poliza))))

    def liquidar(self, poliza: Poliza) -> None:
        plan = flotillas.plan_de(poliza)
        if plan and not flotillas.impedimento(poliza, plan):
            liquidar_plan(self.equipo["suscriptor"], poliza)

    def flotilla(self, version: Version) -> None:
        auto = self.taller.auto
        unidades = [
            *(auto(subgrupo="trabajo") for _ in range(UNIDADES - 18)),
            *(auto(vehiculo="C01", uso="carga", subgrupo="otros") for _ in range(8)),
            *(auto(vehiculo="63", subgrupo="ejecutivos") for _ in range(10)),
        ]
        datos = {"modalidad": "flotilla", "descuento_flotilla_pct": 10, "todas_las_unidades": True}
        datos |= {"plan": "dividendo", "dividendo_pct": 30}
        empresa = self.taller.persona("Mensajería Ejemplo, S.A. de C.V.", tipo="moral", correo="flotilla@example.com")
        self.seguir(
            self.taller.vender(self.taller.propuesta(version, reloj.hoy(), unidades, datos=datos, contratante=empresa))
        )

    def familia(self, version: Version, nombre: str) -> None:
        autos = [
            self.taller.auto(
                nacimiento=date(reloj.hoy().year - self.azar.randint(19, 66), self.azar.randint(1, 12), 15),
                garaje_casa=self.azar.random() < 0.5,
                anios_sin_siniestro=self.azar.randint(0, 4),
            )
            for _ in range(3)
        ]
        propuesta = self.taller.propuesta(version, reloj.hoy(), autos, contratante=self.taller.persona(nombre))
        self.seguir(self.taller.vender(propuesta))

    def _perdida(self, clase: str, valor: Decimal, dia: date) -> tuple[str, int, Datos]:
        """The cause, the cost and the ajuste. Repairs grow dearer each year."""
        alza = 100 - 7 * (self.equipo.hoy - dia).days // 365
        costo = min(self.taller.alrededor(420 * alza), int(valor) * 4 // 10)
        if clase == "robo":
            return (
                "robo_total",
                int(valor),
                {"denuncia": "CI-EJEMPLO-1", "fecha_de_denuncia": dia, "aviso_al_registro": True},
            )
        if clase == "total":
            return "vuelco", int(valor) * 6 // 10, {"valuacion": valuacion(self.azar, int(valor) * 9 // 10)}
        ajuste: dict[str, object] = {"valuacion": valuacion(self.azar, costo)}
        if clase in ("choque", "lesiones"):
            ajuste["terceros"] = [{"nombre": "Teresa Ficticia", "importe": self.taller.alrededor(110 * alza)}]
        if clase == "lesiones":
            ajuste["ocupantes"] = [{"nombre": "Pablo Ejemplo", "importe": self.taller.alrededor(4_000)}]
        return "granizo" if clase == "granizo" else "colision", costo, ajuste

    def ocurrir(self, clase: str, de_familia: bool) -> None:
        instante = reloj.ahora()
        tramos = (
            Tramo.objects.actuales().en(instante).filter(poliza__in=self.polizas).exclude(descripcion__in=self.perdidos)
        )
        perdida_total = clase in ("robo", "total")
        if perdida_total:  # settled before the renewal, which would otherwise carry the wreck on
            tramos = tramos.filter(hasta__gt=instante + timedelta(days=75))
        elegidos = tramos.filter(poliza__datos__modalidad="individual" if de_familia else "flotilla")
        if not (llaves := list(elegidos.order_by("pk").values_list("pk", flat=True))):
            return
        tramo = Tramo.objects.select_related("poliza", "inciso").get(pk=self.azar.choice(llaves))
        causa, costo, ajuste = self._perdida(clase, tramo.suma_asegurada, reloj.hoy())
        if perdida_total:
            self.perdidos.add(tramo.descripcion)

        def dar_aviso() -> None:
            siniestro = avisar(
                self.equipo["jefe_siniestros"],
                Poliza.objects.get(pk=tramo.poliza_id),
                [tramo.inciso.numero],
                instante,
                causa,
                "Siniestro inventado para la demostración.",
                conocido=reloj.ahora(),
                perdida_estimada=Decimal(self.taller.alrededor(costo * 9 // 10, 10)),
            )
            lento = clase in ("choque", "lesiones")
            if lento:
                self.dentro_de(10, 40, partial(self.anticipar, siniestro, costo // 3))
            self.dentro_de(*((100, 300) if lento else (15, 60)), partial(self.pagar, siniestro, ajuste, clase))

        self.dentro_de(*((30, 100) if clase == "granizo" else (1, 4)), dar_aviso)

    def anticipar(self, siniestro: Siniestro, importe: int) -> None:
        afectacion = continuar(self.equipo, siniestro, hasta=Estado.EN_AJUSTE).afectaciones.get(cobertura="dm")
        registrar_pago(self.equipo["cobranza"], anticipar(self.equipo["jefe_siniestros"], afectacion, Decimal(importe)))

    def pagar(self, siniestro: Siniestro, ajuste: Datos, clase: str) -> None:
        continuar(self.equipo, Siniestro.objects.get(pk=siniestro.pk), ajuste)
        if clase == "total":
            self.dentro_de(
                40, 120, partial(self.recuperar, siniestro, Recuperacion.Origen.SALVAMENTO, "Deshuesadero Ejemplo")
            )
        elif clase == "golpe" and self.azar.random() < 0.15:
            self.dentro_de(
                60, 150, partial(self.recuperar, siniestro, Recuperacion.Origen.SUBROGACION, "Seguros Ficticios")
            )

    def recuperar(self, siniestro: Siniestro, origen: str, pagador: str) -> None:
        afectacion = siniestro.afectaciones.get(cobertura="dm")
        if importe := self.taller.alrededor(afectacion.aprobado / 5):
            registrar_recuperacion(self.equipo["cobranza"], afectacion, origen, Decimal(importe), pagador)


def cargar(taller: Taller, version: Version, con_escala: Version) -> None:
    historia, dias = Historia(taller), 3 * 365 + 20
    historia.programar(taller.hace(dias), partial(historia.flotilla, version))
    for n, nombre in enumerate(FAMILIAS):
        historia.programar(
            taller.hace(dias - 20 - 45 * n), partial(historia.familia, version if n else con_escala, nombre)
        )
    for n in range(SINIESTROS):
        clase = CLASES_DE_SINIESTRO[n % len(CLASES_DE_SINIESTRO)]
        historia.programar(
            taller.hace(6 + (dias - 40) * n // (SINIESTROS - 1)), partial(historia.ocurrir, clase, n % 4 == 1)
        )
    historia.correr()
