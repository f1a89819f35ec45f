// An acta's values: their starting point, their checks, and the form in which the server takes them.
// Drafts hold what was typed, so that nothing changes under the inspector's fingers. The server checks everything again.

export const NUMEROS = ["entero", "decimal", "dinero", "porcentaje", "millar"];

const vacio = (valor) => valor == null || valor === "" || (Array.isArray(valor) && !valor.length);

export function aplica(campo, valores, campos) {
  if (!campo.cuando) return true;
  const previo = campos.find((uno) => uno.clave === campo.cuando.clave);
  const valor = previo && !aplica(previo, valores, campos) ? null : valores[campo.cuando.clave];
  return [valor].flat().some((uno) => campo.cuando.valores.includes(previo?.tipo === "booleano" ? Boolean(uno) : uno));
}

// "1234.5" for what a person typed, or null. Only "1,500" and "1.500" need the country to be understood.
export function leerNumero(texto, campo, moneda) {
  const limpio = String(texto).replace(/[\s$%‰]/g, "");
  const separadores = limpio.match(/[.,]/g) ?? [];
  let decimal = separadores.at(-1);
  if (separadores.length > 1 && new Set(separadores).size === 1) decimal = undefined;
  if (/^-?[1-9]\d{0,2}[.,]\d{3}$/.test(limpio)) {
    if (["dinero", "entero"].includes(campo.tipo)) decimal = undefined;
    else if (campo.tipo === "decimal" && decimal !== (moneda === "COP" ? "," : ".")) decimal = undefined;
  }
  const corte = decimal ? limpio.lastIndexOf(decimal) : limpio.length;
  const [entero, fraccion] = [limpio.slice(0, corte), limpio.slice(corte + 1)];
  if (!/^-?(\d*|\d{1,3}([.,]\d{3})+)$/.test(entero) || !/^\d*$/.test(fraccion) || !/\d/.test(limpio)) return null;
  return entero.replace(/[.,]/g, "") + (/\d/.test(entero) ? "" : "0") + (fraccion ? `.${fraccion}` : "");
}

// Stored values, or defaults, as a draft holds them.
export function iniciales(campos, moneda, guardados = {}) {
  const valores = {};
  for (const campo of campos) {
    const valor = guardados[campo.clave] ?? campo.defecto;
    if (campo.tipo === "filas") valores[campo.clave] = (valor ?? []).map((fila) => iniciales(campo.columnas, moneda, fila));
    else if (valor != null && NUMEROS.includes(campo.tipo)) valores[campo.clave] = String(valor).replace(".", moneda === "COP" ? "," : ".");
    else valores[campo.clave] = valor ?? null;
  }
  return valores;
}

function fallaDeNumero(campo, texto) {
  const numero = Number(texto);
  if (texto === null) return `«${campo.etiqueta}» debe ser un número.`;
  if (campo.tipo === "entero" && !Number.isInteger(numero)) return `«${campo.etiqueta}» debe ser un número entero.`;
  if (campo.positivo && numero <= 0) return `«${campo.etiqueta}» debe ser mayor que cero.`;
  if (campo.minimo != null && numero < Number(campo.minimo)) return `«${campo.etiqueta}» no puede ser menor que ${campo.minimo}.`;
  if (campo.maximo != null && numero > Number(campo.maximo)) return `«${campo.etiqueta}» no puede ser mayor que ${campo.maximo}.`;
  return null;
}

// The data to send. Faults go into `errores` under the keys that the server would use.
export function convertir(campos, valores, moneda, errores = {}, ruta = "datos") {
  const datos = {};
  for (const campo of campos.filter((uno) => aplica(uno, valores, campos))) {
    const [clave, escrito] = [`${ruta}.${campo.clave}`, valores[campo.clave]];
    const valor = typeof escrito === "string" ? escrito.trim() : escrito;
    if (campo.tipo === "booleano") {
      datos[campo.clave] = Boolean(valor);
    } else if (vacio(valor)) {
      if (campo.requerido && campo.defecto == null) errores[clave] = `Falta «${campo.etiqueta}».`;
    } else if (campo.tipo === "filas") {
      datos[campo.clave] = valor.map((fila, i) => convertir(campo.columnas, fila, moneda, errores, `${clave}.${i}`));
    } else if (NUMEROS.includes(campo.tipo)) {
      datos[campo.clave] = leerNumero(valor, campo, moneda);
      const falla = fallaDeNumero(campo, datos[campo.clave]);
      if (falla) errores[clave] = falla;
    } else {
      datos[campo.clave] = valor;
    }
  }
  return datos;
}

// Samples that a row needs: null until its size is known, 0 for "count everything".
export function muestrasDe(muestreo, grupo, fila, moneda) {
  const columna = grupo.columnas.find((una) => una.clave === muestreo.columna);
  const tamano = vacio(fila[columna.clave]) ? 0 : Number(leerNumero(fila[columna.clave], columna, moneda));
  if (!(tamano > 0)) return null;
  const cuota = Number((muestreo.tramos.find(([hasta]) => hasta === null || tamano <= Number(hasta)) ?? muestreo.tramos.at(-1))[1]);
  // In binary, 15 × 0.2 is a hair over 3, and would round up to 4.
  return cuota && Math.max(Math.ceil(Number((tamano * cuota).toFixed(8))), muestreo.minimo);
}

function* aplanar(campos, valores, prefijo = "") {
  for (const campo of campos.filter((uno) => aplica(uno, valores, campos))) {
    const [nombre, valor] = [prefijo + campo.etiqueta, valores[campo.clave]];
    if (campo.conteo) yield [nombre, valor.map((fila) => Object.values(fila)[0]).join(" ")];
    else if (campo.tipo === "filas") for (const [i, fila] of valor.entries()) yield* aplanar(campo.columnas, fila, `${nombre} ${i + 1}, `);
    else if (campo.tipo === "booleano") yield [nombre, valor ? "sí" : "no"];
    else yield [nombre, [valor ?? ""].flat().map((uno) => new Map(campo.opciones).get(uno) ?? uno).join(", ")];
  }
}

export function diferencias(campos, antes, despues) {
  const [viejos, nuevos] = [new Map(aplanar(campos, antes)), new Map(aplanar(campos, despues))];
  return [...new Set([...viejos.keys(), ...nuevos.keys()])]
    .filter((nombre) => (viejos.get(nombre) ?? "") !== (nuevos.get(nombre) ?? ""))
    .map((nombre) => `${nombre}: de «${viejos.get(nombre) ?? ""}» a «${nuevos.get(nombre) ?? ""}»`);
}
