// The field app's screens: the day's list, one visit, one acta. They draw from the phone's storage, signal or not.
import { editarActa, nuevaActa, tipoDe } from "./acta.js";
import { aviso, boton, el, llenar, pares } from "./dom.js";
import { reabrir, salir, sincronizar } from "./envio.js";

const RUTAS = document.body.dataset;
const REINTENTO_MS = 20000;
const [vista, avisos, estado] = ["vista", "avisos", "estado"].map((id) => document.getElementById(id));
const ESTADOS = { borrador: ["Sin terminar", "atencion"], lista: ["Por enviar", "atencion"], rechazada: ["Por corregir", "error"] };
const ENLACES = { conectando: "Conectando…", en_linea: "En línea", sin_senal: "Sin señal", sin_sesion: "Sin sesión", sin_permiso: "Sin permiso", falla: "Servidor ocupado" };
let enlace = "conectando";
let editando = null;
let fallaDelAlmacen = false;

async function leerTodo() {
  const [sesion, descarga, recibos = []] = await Promise.all(["sesion", "asignaciones", "recibos"].map((clave) => almacen.leer("descargas", clave)));
  const todas = await almacen.actas();
  const actas = todas.filter((acta) => acta.usuario === sesion?.usuario.id);
  return { usuario: sesion?.usuario, descarga, recibos, actas, ajenas: todas.length - actas.length };
}

function dibujarEstado({ usuario, actas, ajenas }) {
  estado.textContent = `${ENLACES[enlace]} · ${actas.length + ajenas ? `${actas.length + ajenas} sin enviar` : "Todo enviado"}`;
  const entrar = el("a", { href: RUTAS.entrada }, "Inicie sesión");
  llenar(avisos,
    fallaDelAlmacen && aviso("error", "El teléfono no pudo guardar el último cambio. Libere espacio antes de seguir y no cierre esta página."),
    enlace === "sin_sesion" && aviso("atencion", usuario && "Su sesión caducó. Puede seguir trabajando; nada se pierde. ", entrar, " para enviar y descargar."),
    enlace === "sin_permiso" && aviso("error", "Esta cuenta no tiene permiso para levantar actas."),
    enlace === "falla" && aviso("atencion", "El servidor no respondió bien. Se intentará de nuevo; nada se pierde."),
    ajenas > 0 && aviso("atencion", `Actas sin enviar de otra sesión en este teléfono: ${ajenas}. Se conservan hasta que entre quien las levantó.`));
}

const tarjeta = (href, titulo, detalle, [texto, tono] = []) =>
  el("a", { class: "tarjeta", href }, texto && el("span", { class: `insignia ${tono}` }, texto), el("b", {}, titulo), el("span", {}, detalle));

const tarjetaDeActa = (acta) => tarjeta(`#acta/${acta.id}`, tipoDe(acta).nombre, acta.asignacion.asunto, ESTADOS[acta.estado]);

const seccion = (titulo, tarjetas) => tarjetas.length > 0 && el("section", {}, el("h2", {}, titulo), tarjetas);

async function cerrarSesion(sinEnviar) {
  if (sinEnviar && !confirm(`Actas sin enviar: ${sinEnviar}. Se quedarán en este teléfono hasta que usted vuelva a entrar. ¿Cerrar la sesión?`)) return;
  await salir();
  await dibujar();
  await conectar();
}

function inicio({ usuario, descarga, recibos, actas }) {
  if (!usuario) return [el("h1", {}, "Aplicación de campo"), el("p", {}, "Entre con señal para descargar sus visitas. Después podrá trabajar sin ella.")];
  const asignaciones = descarga?.lista ?? [];
  const pendientes = asignaciones.filter((una) => una.pendiente);
  const deVisita = (una) => tarjeta(`#${una.token}`, una.pendiente ? una.nombre : "Otra acta", una.asunto, una.pendiente && una.visita ? [una.visita, "info"] : []);
  const cuando = descarga && new Date(descarga.cuando).toLocaleString("es-MX", { dateStyle: "short", timeStyle: "short" });
  return [
    el("h1", {}, "Mis visitas"),
    el("p", { class: "tenue" }, `${usuario.nombre}. `, cuando ? `Descargadas el ${cuando}` : "Aún sin descargar."),
    !navigator.serviceWorker && aviso("atencion", "Esta dirección no usa HTTPS: la aplicación guarda su trabajo, pero no podrá abrirse sin señal."),
    seccion("Sin enviar", actas.map(tarjetaDeActa)),
    seccion("Por hacer", pendientes.map(deVisita)),
    descarga && !pendientes.length && el("p", {}, "No tiene visitas por hacer."),
    seccion("Siniestros en ajuste", asignaciones.filter((una) => !una.pendiente).map(deVisita)),
    seccion("Enviadas", recibos.map((uno) => tarjeta(uno.url, uno.folio, `${uno.asunto}. ${uno.incidencia}`, ["Enviada", "exito"]))),
    boton("Enviar y descargar ahora", () => conectar(true), "primario ancho"),
    el("div", { class: "par" }, el("a", { class: "boton", href: "/" }, "Ir a Amparo"), boton("Cerrar sesión", () => cerrarSesion(actas.length))),
  ];
}

function visita(asignacion, { usuario, actas }) {
  const propias = actas.filter((acta) => acta.asignacion.token === asignacion.token);
  const empezar = async (tipo) => {
    const empezada = (await almacen.actas()).find((una) =>
      una.usuario === usuario.id && una.asignacion.token === asignacion.token && una.tipo === tipo.clave && una.estado !== "lista");
    const anteriores = propias.filter((una) => una.estado === "lista").map((una) => ({ datos: una.envio.datos }));
    const acta = empezada ?? nuevaActa(usuario, { ...asignacion, actas: [...asignacion.actas, ...anteriores] }, tipo);
    await almacen.guardarActa(acta);
    navigator.storage?.persist?.();
    location.hash = `acta/${acta.id}`;
  };
  const principal = (tipo) => asignacion.pendiente && tipo.clave === asignacion.tipo && !propias.length;
  return [
    el("a", { href: "#" }, "‹ Mis visitas"),
    el("h1", {}, asignacion.asunto),
    asignacion.instrucciones && aviso("info", asignacion.instrucciones),
    seccion("Sin enviar", propias.map(tarjetaDeActa)),
    seccion("Levantar", asignacion.tipos.map((tipo) => boton(tipo.nombre, () => empezar(tipo), principal(tipo) ? "primario ancho" : "ancho"))),
    el("section", { class: "tarjeta" }, pares([...asignacion.generales, ...asignacion.actas.filter((acta) => acta.folio).map((acta) => [acta.folio, acta.nombre])])),
    asignacion.bienes.filter((bien) => bien.detalle.length).map((bien) =>
      el("details", { class: "tarjeta" }, el("summary", {}, `${bien.numero}. ${bien.nombre}`), pares(bien.detalle))),
    el("a", { class: "boton ancho", href: asignacion.url }, "Abrir el expediente (con señal)"),
  ];
}

const porEnviar = (acta) => [
  el("a", { href: "#" }, "‹ Mis visitas"),
  el("h1", {}, tipoDe(acta).nombre),
  el("p", { class: "tenue" }, acta.asignacion.asunto),
  aviso("info", `Firmada y guardada en este teléfono. Se enviará sola cuando haya señal. Imágenes enviadas: ${acta.subidas.length} de ${almacen.imagenesDe(acta).length}.`),
  boton("Enviar ahora", () => conectar(), "primario ancho"),
  boton("Volver a abrirla", () => reabrir(acta.id).then(dibujar), "ancho"),
];

async function dibujar() {
  const todo = await leerTodo();
  const destino = location.hash.slice(1);
  const acta = todo.actas.find((una) => destino === `acta/${una.id}`);
  dibujarEstado(todo);
  if (acta && acta.estado !== "lista") {
    if (editando === acta.id) return;
    editando = acta.id;
    return editarActa(vista, acta, {
      alTerminar: () => ((location.hash = ""), conectar()),
      alFallar: () => ((fallaDelAlmacen = true), dibujarEstado(todo), scrollTo(0, 0)),
    });
  }
  editando = null;
  const conocidas = [...(todo.descarga?.lista ?? []), ...todo.actas.map((una) => una.asignacion)];
  const asignacion = conocidas.find((una) => una.token === destino);
  llenar(vista, acta ? porEnviar(acta) : asignacion ? visita(asignacion, todo) : inicio(todo));
}

async function conectar(descargar = false) {
  enlace = await sincronizar(descargar);
  await dibujar();
}

async function reintentar() {
  const { actas } = await leerTodo();
  if (actas.some((acta) => acta.estado === "lista") || ["sin_senal", "falla"].includes(enlace)) await conectar(true);
  setTimeout(reintentar, REINTENTO_MS);
}

addEventListener("hashchange", () => dibujar().then(() => scrollTo(0, 0)));
addEventListener("online", () => conectar(true));
addEventListener("offline", () => ((enlace = "sin_senal"), dibujar()));
addEventListener("pageshow", (evento) => evento.persisted && dibujar().then(() => conectar(true)));
document.addEventListener("visibilitychange", () => !document.hidden && !editando && dibujar().then(() => conectar(true)));
navigator.serviceWorker?.register(RUTAS.trabajador, { scope: "/" }).catch(() => {});

try {
  await dibujar();
  conectar(true);
  setTimeout(reintentar, REINTENTO_MS);
} catch {
  llenar(avisos, aviso("error", "Este navegador no permite guardar datos. Salga del modo privado o libere espacio."));
}
