// Photographs, position and signatures.
import { dibujarCampo, idDe, mensajeDeError } from "./campos.js";
import { boton, el, llenar, nuevaClave } from "./dom.js";

const LADO_DE_FOTO = 1600;
const FOTOS_MAXIMAS = 60;
const [ANCHO_DE_FIRMA, ALTO_DE_FIRMA] = [600, 260];

const comoBlob = (lienzo, tipo) => new Promise((resolver) => lienzo.toBlob(resolver, tipo, 0.85));

// Upright and small before it is stored, since it may travel over one bar of signal.
async function encoger(archivo) {
  const imagen = await createImageBitmap(archivo);
  const escala = Math.min(1, LADO_DE_FOTO / Math.max(imagen.width, imagen.height));
  const lienzo = el("canvas", { width: Math.ceil(imagen.width * escala), height: Math.ceil(imagen.height * escala) });
  const pincel = lienzo.getContext("2d");
  pincel.fillStyle = "#fff";
  pincel.fillRect(0, 0, lienzo.width, lienzo.height);
  pincel.drawImage(imagen, 0, 0, lienzo.width, lienzo.height);
  imagen.close();
  return comoBlob(lienzo, "image/jpeg");
}

function miniatura(clave, descripcion) {
  const imagen = el("img", { alt: descripcion, onload: () => URL.revokeObjectURL(imagen.src) });
  almacen.leer("imagenes", clave).then((contenido) => contenido && (imagen.src = URL.createObjectURL(contenido)));
  return imagen;
}

export function fotografias(acta, forma) {
  async function agregar(evento) {
    const fallas = [];
    for (const archivo of [...evento.target.files]) {
      const contenido = acta.fotos.length < FOTOS_MAXIMAS && (await encoger(archivo).catch(() => null));
      if (!contenido) {
        fallas.push(contenido === false ? `Un acta admite hasta ${FOTOS_MAXIMAS} fotografías.` : `«${archivo.name}» no es una imagen, o está dañada.`);
        continue;
      }
      acta.fotos.push({ imagen: nuevaClave(), pie: "" });
      if (!(await forma.cambio({ imagen: { clave: acta.fotos.at(-1).imagen, contenido } }))) acta.fotos.pop();
    }
    if (fallas.length) forma.errores.fotos = [...new Set(fallas)].join(" ");
    else delete forma.errores.fotos;
    forma.cambio({ redibujar: true });
  }
  const quitar = (i) => confirm("¿Quitar esta fotografía?") && forma.cambio({ sinImagen: acta.fotos.splice(i, 1)[0].imagen, redibujar: true });
  const selector = (texto, atributos) =>
    el("label", { class: "boton" }, texto, el("input", { type: "file", accept: "image/*", class: "oculto", onchange: agregar, ...atributos }));
  return el("section", { class: "tarjeta", id: idDe("fotos"), tabindex: -1 },
    el("h2", {}, `Fotografías (${acta.fotos.length})`),
    mensajeDeError(forma, "fotos"),
    acta.fotos.map((foto, i) => el("div", { class: "foto" },
      miniatura(foto.imagen, `Fotografía ${i + 1}`),
      el("div", {},
        dibujarCampo({ clave: "pie", etiqueta: "Descripción", tipo: "texto" }, foto, `fotos.${i}.pie`, forma),
        boton("Quitar la foto", () => quitar(i), "discreto")))),
    el("div", { class: "par" }, selector("Tomar foto", { capture: "environment" }), selector("De la galería", { multiple: true })));
}

export function posicion(acta, forma) {
  const texto = el("p", { "aria-live": "polite" });
  const mostrar = () => llenar(texto, acta.latitud ? `${acta.latitud}, ${acta.longitud} (±${acta.precision} m)` : "Sin registrar.");
  const recibir = ({ coords }) => {
    Object.assign(acta, { latitud: coords.latitude.toFixed(6), longitud: coords.longitude.toFixed(6), precision: Math.ceil(coords.accuracy) });
    forma.cambio().then(mostrar);
  };
  const fallar = (error) => llenar(texto, error.code === 1
    ? "El teléfono no dio permiso de usar la ubicación. Actívelo en los ajustes del navegador."
    : "No se pudo obtener la posición. Inténtelo a cielo abierto.");
  const pedir = () => {
    llenar(texto, "Buscando satélites…");
    navigator.geolocation.getCurrentPosition(recibir, fallar, { enableHighAccuracy: true, timeout: 60000 });
  };
  mostrar();
  return el("section", { class: "tarjeta", id: idDe("latitud"), tabindex: -1 },
    el("h2", {}, "Posición"), mensajeDeError(forma, "latitud"), texto, boton("Registrar mi posición", pedir, "ancho"));
}

// Each stroke is stored as it ends, under a new key: a key that the server has seen never changes its picture.
export function firma(acta, clave, titulo, forma, alFirmar = () => {}) {
  const lienzo = el("canvas", { width: ANCHO_DE_FIRMA, height: ALTO_DE_FIRMA, class: "firma", id: idDe(clave), tabindex: -1, role: "img", "aria-label": titulo });
  const pincel = Object.assign(lienzo.getContext("2d"), { lineWidth: 4, lineCap: "round", lineJoin: "round", strokeStyle: "#10205a" });
  if (acta[clave]) {
    almacen.leer("imagenes", acta[clave]).then(async (previa) => previa && pincel.drawImage(await createImageBitmap(previa), 0, 0));
  }
  let [trazando, dibujado] = [false, false];
  const punto = (evento) => {
    const caja = lienzo.getBoundingClientRect();
    return [((evento.clientX - caja.left) * ANCHO_DE_FIRMA) / caja.width, ((evento.clientY - caja.top) * ALTO_DE_FIRMA) / caja.height];
  };
  const guardar = (contenido) => {
    const sinImagen = acta[clave];
    acta[clave] = contenido ? nuevaClave() : "";
    alFirmar();
    return forma.cambio({ sinImagen, corregido: clave, imagen: contenido && { clave: acta[clave], contenido } });
  };
  const terminar = () => {
    if (trazando && dibujado) forma.esperar(comoBlob(lienzo, "image/png").then(guardar));
    trazando = false;
  };
  lienzo.addEventListener("pointerdown", (evento) => {
    lienzo.setPointerCapture(evento.pointerId);
    [trazando, dibujado] = [true, false];
    pincel.beginPath();
    pincel.moveTo(...punto(evento));
  });
  lienzo.addEventListener("pointermove", (evento) => {
    if (!trazando) return;
    pincel.lineTo(...punto(evento));
    pincel.stroke();
    dibujado = true;
  });
  lienzo.addEventListener("pointerup", terminar);
  lienzo.addEventListener("pointercancel", terminar);
  const borrar = () => (pincel.clearRect(0, 0, ANCHO_DE_FIRMA, ALTO_DE_FIRMA), guardar(null));
  return el("div", { class: "campo" }, el("b", {}, titulo), mensajeDeError(forma, clave), lienzo, boton("Borrar la firma", borrar, "discreto"));
}
