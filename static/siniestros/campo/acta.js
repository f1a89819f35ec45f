// Filling in one acta. Every change goes to the phone's storage at once.
// States: "borrador" (being written), "lista" (signed, waiting for signal) and "rechazada" (the server asked for a fix).
import { dibujarCampo, dibujarCampos, idDe } from "./campos.js";
import { aviso, boton, el, llenar, nuevaClave } from "./dom.js";
import { firma, fotografias, posicion } from "./evidencia.js";
import { convertir, diferencias, iniciales } from "./valores.js";

const HEREDABLES = ["inciso", "lote"];

export const tipoDe = (acta) => acta.asignacion.tipos.find((tipo) => tipo.clave === acta.tipo);

// A group by inciso starts with the rows of the last acta, or else with one row for each inciso.
function filasDe(grupo, asignacion, muestreo) {
  const claves = [...HEREDABLES, muestreo?.columna, ...Object.keys(asignacion.bienes[0]?.datos ?? {})];
  const anteriores = asignacion.actas.findLast((una) => una.datos[grupo.clave]?.some((fila) => "inciso" in fila))?.datos[grupo.clave];
  const deBienes = asignacion.prellenar ? asignacion.bienes.map((bien) => ({ ...bien.datos, inciso: bien.numero })) : [];
  const filas = anteriores ?? (deBienes.length ? deBienes : [{}]);
  return filas.map((fila) => Object.fromEntries(Object.entries(fila).filter(([clave]) => claves.includes(clave))));
}

export function nuevaActa(usuario, asignacion, tipo) {
  const grupos = tipo.campos.filter((campo) => campo.tipo === "filas" && campo.requerido && !campo.conteo);
  const porInciso = (grupo) => grupo.columnas.some((columna) => columna.clave === "inciso");
  const filas = grupos.map((grupo) => [grupo.clave, porInciso(grupo) ? filasDe(grupo, asignacion, tipo.muestreo) : [{}]]);
  const ahora = new Date();
  return {
    id: nuevaClave(), usuario: usuario.id, asignacion, tipo: tipo.clave, estado: "borrador", errores: {}, subidas: [],
    valores: iniciales(tipo.campos, asignacion.moneda, asignacion.corrige ?? Object.fromEntries(filas)),
    visita: new Date(ahora - ahora.getTimezoneOffset() * 60000).toISOString().slice(0, 16),
    notas: "", fotos: [], firmante: asignacion.firmante, firma_del_inspector: "", firma_del_asegurado: "", sin_firma: "",
  };
}

// Checks the draft and gives what will be sent, byte for byte the same on every attempt.
function sellar(acta, errores) {
  const { campos } = tipoDe(acta);
  const visita = new Date(acta.visita);
  if (Number.isNaN(visita.getTime())) errores.visita = "Falta la fecha y la hora de la visita.";
  const datos = convertir(campos, acta.valores, acta.asignacion.moneda, errores);
  if (!acta.firma_del_inspector) errores.firma_del_inspector = "Falta su firma.";
  if (!acta.firma_del_asegurado && !acta.sin_firma.trim()) errores.firma_del_asegurado = "Falta la firma del asegurado, o el motivo por el que no firma.";
  if (acta.firma_del_asegurado && !acta.firmante.trim()) errores.firmante = "Falta el nombre de quien firma por el asegurado.";
  const { tipo, notas, latitud, longitud, precision, fotos, firma_del_inspector, firma_del_asegurado, firmante } = acta;
  const enmiendas = firma_del_asegurado ? diferencias(campos, acta.firmado, acta.valores).join("\n").slice(0, 19000) : "";
  return {
    tipo, notas, latitud, longitud, precision, fotos, firma_del_inspector, firma_del_asegurado, enmiendas, datos,
    firmante: firma_del_asegurado ? firmante : "",
    sin_firma: firma_del_asegurado ? "" : acta.sin_firma,
    visita: errores.visita ? "" : visita.toISOString(),
  };
}

function resumenDeErrores(acta) {
  const errores = Object.entries(acta.errores);
  const ir = (ruta) => {
    const partes = ruta.split(".");
    const nodo = partes.map((_, i) => document.getElementById(idDe(partes.slice(0, partes.length - i).join(".")))).find(Boolean);
    nodo?.focus();
    nodo?.scrollIntoView({ block: "center" });
  };
  return errores.length > 0 && el("div", { class: "aviso error", id: "errores", role: "alert", tabindex: -1 },
    el("b", {}, acta.estado === "rechazada" ? "El servidor pide corregir esto. Nada se ha perdido." : "Revise esto antes de terminar:"),
    el("ul", {}, errores.map(([ruta, texto]) => el("li", {}, boton(texto, () => ir(ruta), "discreto")))));
}

export function editarActa(vista, acta, { alTerminar, alFallar }) {
  const tipo = tipoDe(acta);
  let enCurso = Promise.resolve();
  const forma = {
    asignacion: acta.asignacion,
    muestreo: tipo.muestreo,
    errores: acta.errores,
    alCambiar: [],
    esperar: (promesa) => (enCurso = Promise.all([enCurso, promesa])),
    async cambio({ redibujar, enfocar, corregido, ...archivos } = {}) {
      if (corregido && acta.errores[corregido]) {
        delete acta.errores[corregido];
        const mensaje = document.getElementById(`${idDe(corregido)}-error`);
        // Hidden rather than removed, so that nothing moves under a finger that is signing.
        mensaje?.classList.add("resuelto");
        document.getElementById(idDe(corregido))?.removeAttribute("aria-invalid");
      }
      const guardada = almacen.guardarActa(acta, archivos).then(() => true, (error) => (alFallar(error), false));
      for (const actualizar of forma.alCambiar) actualizar();
      if (redibujar) dibujar();
      if (enfocar) document.getElementById(enfocar)?.focus();
      return guardada;
    },
  };
  const comun = (clave, etiqueta, clase = "texto", requerido = false) => dibujarCampo({ clave, etiqueta, tipo: clase, requerido }, acta, clave, forma);

  async function terminar() {
    await enCurso;
    forma.errores = acta.errores = {};
    const envio = sellar(acta, acta.errores);
    if (Object.keys(acta.errores).length) {
      acta.estado = "borrador";
      return forma.cambio({ redibujar: true, enfocar: "errores" });
    }
    Object.assign(acta, { envio: structuredClone(envio), estado: "lista" });
    if (await forma.cambio()) return alTerminar();
    acta.estado = "borrador";
  }

  async function descartar() {
    if (!confirm("Esta acta no se ha enviado. Si la descarta, se pierde con sus fotografías y firmas. ¿Descartarla?")) return;
    await almacen.quitarActa(acta);
    alTerminar();
  }

  function dibujar() {
    const altura = scrollY;
    forma.alCambiar = [];
    llenar(vista,
      el("a", { href: `#${acta.asignacion.token}` }, "‹ Datos de la visita"),
      el("h1", {}, tipo.nombre),
      el("p", { class: "tenue" }, acta.asignacion.asunto),
      resumenDeErrores(acta),
      comun("visita", "Fecha y hora de la visita", "instante", true),
      dibujarCampos(tipo.campos, acta.valores, "datos", forma),
      comun("notas", "Notas", "texto_largo"),
      fotografias(acta, forma),
      posicion(acta, forma),
      el("section", { class: "tarjeta" },
        el("h2", {}, "Firmas"),
        firma(acta, "firma_del_inspector", "Su firma", forma),
        comun("firmante", "Quién firma por el asegurado", "texto", true),
        firma(acta, "firma_del_asegurado", "Firma del asegurado", forma, () => (acta.firmado = structuredClone(acta.valores))),
        comun("sin_firma", "Si no firma, por qué")),
      aviso("info", "Todo se guarda en este teléfono mientras escribe. Lo que cambie después de la firma del asegurado quedará anotado en el acta."),
      boton("Terminar y enviar", terminar, "primario ancho"),
      boton("Descartar esta acta", descartar, "discreto"));
    for (const actualizar of forma.alCambiar) actualizar();
    scrollTo(0, altura);
  }

  dibujar();
}
