// Talking to the server. An acta leaves the phone's storage only when the server answers with its folio.
import { nuevaClave } from "./dom.js";

const RUTAS = document.body.dataset;
const ESPERA_MS = 120000;
const RECIBOS_MAXIMOS = 30;

// Its message is the link's state: "sin_senal", "sin_sesion", "sin_permiso" or "falla".
class Interrupcion extends Error {}

async function pedir(url, opciones = {}) {
  let respuesta, cuerpo;
  try {
    respuesta = await fetch(url, { ...opciones, redirect: "manual", cache: "no-store", signal: AbortSignal.timeout(ESPERA_MS) });
    // A hotel's or a carrier's page also answers 200; only our JSON counts.
    if (respuesta.headers.get("Content-Type") === "application/json") cuerpo = await respuesta.json();
  } catch {
    throw new Interrupcion("sin_senal");
  }
  if (respuesta.type === "opaqueredirect") throw new Interrupcion("sin_sesion");
  if (respuesta.status === 403 && !opciones.method) throw new Interrupcion("sin_permiso");
  if (!cuerpo || ![200, 409, 422].includes(respuesta.status)) throw new Interrupcion("falla");
  return { estado: respuesta.status, ...cuerpo };
}

function rechazar(acta, errores) {
  return almacen.guardarActa({ ...acta, estado: "rechazada", errores, subidas: [] });
}

async function enviarActa(acta, csrf) {
  const base = `${RUTAS.asignaciones}${acta.asignacion.token}`;
  const enviar = (ruta, body) => pedir(`${base}/${ruta}/`, { method: "POST", body, headers: { "X-CSRFToken": csrf } });
  for (const clave of almacen.imagenesDe(acta).filter((una) => !acta.subidas.includes(una))) {
    const [cuerpo, foto] = [new FormData(), acta.fotos.findIndex((una) => una.imagen === clave)];
    const contenido = await almacen.leer("imagenes", clave);
    if (contenido) cuerpo.append("imagen", contenido, "imagen");
    if (foto < 0) cuerpo.append("firma", "1");
    const { errores } = await enviar(`imagenes/${clave}`, cuerpo);
    if (errores) {
      const donde = foto >= 0 ? `fotos.${foto}.pie` : clave === acta.firma_del_inspector ? "firma_del_inspector" : "firma_del_asegurado";
      return rechazar(acta, { [donde]: Object.values(errores).join(" ") });
    }
    acta.subidas.push(clave);
    await almacen.guardarActa(acta);
  }
  const respuesta = await enviar(`actas/${acta.id}`, new Blob([JSON.stringify({ ...acta.envio, corrige: acta.corrige })], { type: "application/json" }));
  if (respuesta.estado === 409) {
    // Another tab sent an earlier version of it: this one becomes its correction.
    const correccion = { ...acta, id: nuevaClave(), corrige: acta.id };
    await almacen.guardarActa(correccion, { antes: acta.id });
    return enviarActa(correccion, csrf);
  }
  if (respuesta.errores) return rechazar(acta, respuesta.errores);
  if (await almacen.leer("descargas", "sesion")) {
    const recibos = ((await almacen.leer("descargas", "recibos")) ?? []).filter((uno) => uno.folio !== respuesta.folio);
    await almacen.poner("descargas", "recibos", [{ ...respuesta, asunto: acta.asignacion.asunto }, ...recibos].slice(0, RECIBOS_MAXIMOS));
  }
  return almacen.quitarActa(acta);
}

async function cerrarEnElServidor(csrf) {
  await fetch(RUTAS.salida, { method: "POST", headers: { "X-CSRFToken": csrf }, redirect: "manual" }).catch(() => {
    throw new Interrupcion("sin_senal");
  });
}

async function ronda(descargar) {
  const { usuario, sesion, csrf } = await pedir(`${RUTAS.asignaciones}?solo_sesion`);
  if (localStorage.getItem("amparo-campo-salida") === sesion) {
    await cerrarEnElServidor(csrf);
    throw new Interrupcion("sin_sesion");
  }
  if ((await almacen.leer("descargas", "sesion"))?.usuario.id !== usuario.id) await almacen.olvidarDescargas();
  await almacen.poner("descargas", "sesion", { usuario, sesion });
  const listas = (await almacen.actas()).filter((acta) => acta.estado === "lista" && acta.usuario === usuario.id);
  let interrupcion;
  for (const acta of listas) {
    // One acta that the server cannot take must not hold back the others.
    await enviarActa(acta, csrf).catch((error) => {
      if (error.message !== "falla") throw error;
      interrupcion = error;
    });
  }
  if (descargar || listas.length) {
    const { asignaciones, sesion: actual } = await pedir(RUTAS.asignaciones);
    if ((await almacen.leer("descargas", "sesion"))?.sesion === actual) {
      await almacen.poner("descargas", "asignaciones", { lista: asignaciones, cuando: Date.now() });
    }
  }
  if (interrupcion) throw interrupcion;
}

let turno = Promise.resolve();

// One round at a time, across tabs too. Resolves with "en_linea" or with why it stopped.
function enTurno(hacer) {
  const exclusivo = () => (navigator.locks ? navigator.locks.request("amparo-campo", hacer) : hacer());
  turno = turno.then(exclusivo).then(() => "en_linea", (error) => (error instanceof Interrupcion ? error.message : "falla"));
  return turno;
}

export const sincronizar = (descargar) => enTurno(() => ronda(descargar));

// Waits for any sending under way. If the server did get the acta, a changed one will arrive as its correction.
export const reabrir = (id) =>
  enTurno(async () => {
    const acta = await almacen.leer("actas", id);
    if (acta) await almacen.guardarActa({ ...acta, estado: "borrador" });
  });

// With no signal the server's session is closed at the next contact; the phone forgets at once.
export async function salir() {
  localStorage.setItem("amparo-campo-salida", (await almacen.leer("descargas", "sesion"))?.sesion ?? "");
  await almacen.olvidarDescargas();
}
