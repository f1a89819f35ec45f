// Controls for any ramo's fields. `forma` carries the assignment, the sampling plan, the errors and `cambio()`.
import { boton, el, llenar } from "./dom.js";
import { NUMEROS, aplica, convertir, iniciales, muestrasDe } from "./valores.js";

const SUFIJOS = { dinero: "$", porcentaje: "%", millar: "‰" };

export const idDe = (ruta) => `c-${ruta.replaceAll(".", "-")}`;

export function mensajeDeError(forma, ruta, conHijos = false) {
  const propios = Object.entries(forma.errores).filter(([clave]) => clave === ruta || (conHijos && clave.startsWith(`${ruta}.`)));
  return propios.length ? el("p", { class: "error", id: `${idDe(ruta)}-error` }, propios.map(([, texto]) => texto).join(" ")) : null;
}

function rotulo(campo, forma) {
  const unidad = campo.tipo === "dinero" ? forma.asignacion.moneda : campo.unidad || SUFIJOS[campo.tipo];
  return [campo.etiqueta + (unidad ? ` (${unidad})` : ""), !campo.requerido && el("span", { class: "tenue" }, " · opcional")];
}

function entrada(campo, valor, atributos, forma) {
  const bienes = campo.clave === "inciso" ? forma.asignacion.bienes : [];
  const opciones = bienes.length ? bienes.map((bien) => [String(bien.numero), `${bien.numero}. ${bien.nombre}`]) : campo.opciones;
  if (campo.tipo === "opcion" || bienes.length) {
    const todas = [["", "Elija…"], ...opciones];
    return el("select", atributos, todas.map(([clave, texto]) => el("option", { value: clave, selected: clave === valor }, texto)));
  }
  if (campo.tipo === "texto_largo") return el("textarea", { ...atributos, rows: 3, maxlength: 20000 }, valor);
  const teclado = NUMEROS.includes(campo.tipo) && campo.minimo !== null && Number(campo.minimo) >= 0;
  return el("input", {
    ...atributos,
    value: valor,
    type: { fecha: "date", instante: "datetime-local" }[campo.tipo] ?? "text",
    inputmode: teclado && (campo.tipo === "entero" ? "numeric" : "decimal"),
    maxlength: 250,
    autocomplete: "off",
  });
}

function casilla(texto, marcada, id, alCambiar) {
  const control = el("input", { type: "checkbox", id, checked: marcada, onchange: () => alCambiar(control.checked) });
  return el("label", { class: "casilla" }, control, texto);
}

// A run of numbers, typed one after another or several at once with spaces between them.
function conteo(campo, valores, ruta, forma) {
  const [columna, filas, id] = [campo.columnas[0], valores[campo.clave], idDe(ruta)];
  const [lista, cuenta, falla] = [el("ol", { class: "conteo" }), el("b", { "aria-live": "polite" }), el("p", { class: "error" })];
  const dibujar = () => {
    llenar(lista, filas.map((fila) => el("li", {}, String(fila[columna.clave]))));
    cuenta.textContent = `Anotados: ${filas.length}`;
  };
  const anotar = () => {
    const nuevas = control.value.split(/[\s;]+/).filter(Boolean).map((texto) => ({ [columna.clave]: texto }));
    const errores = {};
    for (const fila of nuevas) convertir(campo.columnas, fila, forma.asignacion.moneda, errores);
    falla.textContent = Object.values(errores)[0] ?? "";
    if (falla.textContent || !nuevas.length) return;
    filas.push(...nuevas);
    control.value = "";
    dibujar();
    forma.cambio({ corregido: ruta });
  };
  const control = entrada(columna, "", { id, enterkeyhint: "next", onchange: anotar }, forma);
  control.maxLength = 4000;
  control.addEventListener("keydown", (evento) => evento.key === "Enter" && (evento.preventDefault(), anotar()));
  dibujar();
  return el("div", { class: "campo" },
    el("label", { for: id }, rotulo({ ...campo, unidad: columna.unidad || SUFIJOS[columna.tipo] }, forma)),
    campo.ayuda && el("p", { class: "tenue" }, campo.ayuda),
    mensajeDeError(forma, ruta, true),
    el("div", { class: "par" }, control, boton("Anotar", () => (anotar(), control.focus()))),
    falla,
    el("div", { class: "par" }, cuenta, boton("Borrar el último", () => (filas.pop(), dibujar(), forma.cambio()), "discreto")),
    lista);
}

function guiaDeMuestreo(campo, fila, forma) {
  const [guia, muestreo] = [el("p", { class: "aviso info", "aria-live": "polite" }), forma.muestreo];
  forma.alCambiar.push(() => {
    const muestras = muestrasDe(muestreo, campo, fila, forma.asignacion.moneda);
    const texto = muestras === 0 ? "No se muestrea: cuente todo." : `Muestras que necesita: ${muestras} (${muestreo.nombre}).`;
    guia.hidden = muestras === null;
    llenar(guia, el("b", {}, texto), ` ${muestreo.instruccion}`);
  });
  return guia;
}

function grupo(campo, valores, ruta, forma) {
  const filas = valores[campo.clave];
  const muestreado = forma.muestreo && ruta === `datos.${forma.muestreo.grupo}`;
  const agregar = () => {
    const [unico, ...otros] = forma.asignacion.bienes;
    filas.push(iniciales(campo.columnas, forma.asignacion.moneda, unico && !otros.length ? { inciso: unico.numero } : {}));
    forma.cambio({ redibujar: true, enfocar: idDe(`${ruta}.${filas.length - 1}.${campo.columnas[0].clave}`) });
  };
  const quitar = (i) => {
    if (!confirm(`¿Quitar el renglón ${i + 1} de «${campo.etiqueta}», con lo que tiene escrito?`)) return;
    filas.splice(i, 1);
    for (const clave of Object.keys(forma.errores)) if (clave.startsWith(ruta)) delete forma.errores[clave];
    forma.cambio({ redibujar: true });
  };
  return el("div", { id: idDe(ruta), tabindex: -1 },
    campo.ayuda && el("p", { class: "tenue" }, campo.ayuda),
    mensajeDeError(forma, ruta),
    filas.map((fila, i) => {
      const despues = muestreado ? { [forma.muestreo.columna]: guiaDeMuestreo(campo, fila, forma) } : {};
      return el("fieldset", { class: "tarjeta" },
        el("legend", {}, `${campo.etiqueta}: ${i + 1} de ${filas.length}`),
        dibujarCampos(campo.columnas, fila, `${ruta}.${i}`, forma, despues),
        boton("Quitar este renglón", () => quitar(i), "discreto"));
    }),
    boton(`Agregar a «${campo.etiqueta}»`, agregar, "ancho"));
}

export function dibujarCampo(campo, valores, ruta, forma) {
  const [id, valor] = [idDe(ruta), valores[campo.clave]];
  const poner = (nuevo) => ((valores[campo.clave] = nuevo), forma.cambio({ corregido: ruta }));
  if (campo.tipo === "filas") return (campo.conteo ? conteo : grupo)(campo, valores, ruta, forma);
  const [ayuda, error] = [campo.ayuda && el("p", { class: "tenue" }, campo.ayuda), mensajeDeError(forma, ruta)];
  if (campo.tipo === "booleano") return el("div", { class: "campo" }, casilla(campo.etiqueta, Boolean(valor), id, poner), ayuda, error);
  if (campo.tipo === "opciones") {
    const marcar = (clave, si) => poner([...(valores[campo.clave] ?? []).filter((una) => una !== clave), ...(si ? [clave] : [])]);
    return el("fieldset", { class: "campo", id, tabindex: -1 }, el("legend", {}, rotulo(campo, forma)), ayuda, error,
      campo.opciones.map(([clave, texto]) => casilla(texto, Boolean(valor?.includes(clave)), null, (si) => marcar(clave, si))));
  }
  const atributos = { id, name: ruta, "aria-invalid": error && "true", "aria-describedby": error?.id, oninput: (evento) => poner(evento.target.value) };
  return el("div", { class: "campo" }, el("label", { for: id }, rotulo(campo, forma)), ayuda, error, entrada(campo, valor, atributos, forma));
}

export function dibujarCampos(campos, valores, ruta, forma, despues = {}) {
  const nodos = [];
  let seccion;
  for (const campo of campos) {
    const nodo = dibujarCampo(campo, valores, `${ruta}.${campo.clave}`, forma);
    if (campo.cuando) forma.alCambiar.push(() => (nodo.hidden = !aplica(campo, valores, campos)));
    if (!campo.seccion) seccion = undefined;
    else if (campo.seccion !== seccion?.nombre) {
      seccion = { nombre: campo.seccion, nodo: el("details", { class: "tarjeta", open: !campo.plegado }, el("summary", {}, campo.seccion)) };
      nodos.push(seccion.nodo);
    }
    const propios = [nodo, despues[campo.clave]].filter(Boolean);
    if (seccion) seccion.nodo.append(...propios);
    else nodos.push(...propios);
    if (seccion && nodo.querySelector(".error:not(:empty)")) seccion.nodo.open = true;
  }
  return nodos;
}
