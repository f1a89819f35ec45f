// Building elements. Text always goes in as text, never as markup.

export function el(etiqueta, atributos = {}, ...hijos) {
  const elemento = document.createElement(etiqueta);
  for (const [nombre, valor] of Object.entries(atributos)) {
    if (nombre.startsWith("on")) elemento.addEventListener(nombre.slice(2), valor);
    else if (valor !== false && valor != null) elemento.setAttribute(nombre, valor === true ? "" : valor);
  }
  return llenar(elemento, hijos);
}

export function llenar(elemento, ...hijos) {
  elemento.replaceChildren(...hijos.flat(Infinity).filter((hijo) => hijo instanceof Node || (hijo && typeof hijo === "string")));
  return elemento;
}

export const boton = (texto, alPulsar, clase = "") => el("button", { type: "button", class: clase, onclick: alPulsar }, texto);

export const aviso = (tono, ...contenido) => el("div", { class: `aviso ${tono}` }, contenido);

export const pares = (lista) => el("dl", {}, lista.map(([etiqueta, texto]) => [el("dt", {}, etiqueta), el("dd", {}, texto)]));

// crypto.randomUUID needs HTTPS; this does not.
export function nuevaClave() {
  const cifra = (mascara, fijo = 0) => ((crypto.getRandomValues(new Uint8Array(1))[0] & mascara) | fijo).toString(16);
  return "xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx".replace(/[xy]/g, (letra) => (letra === "x" ? cifra(15) : cifra(3, 8)));
}
