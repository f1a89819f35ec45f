// Choosing by typing. Options come from a <datalist> (data-opciones) or from the server (data-fuente).
// With data-destino, the chosen record's key goes in that hidden input.
(() => {
  const MAXIMO = 30;
  const plegar = (texto) => texto.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const esBuscador = (nodo) => nodo.matches?.("input[role=combobox]");
  const listaDe = (caja) => document.getElementById(caja.getAttribute("aria-controls"));
  let consulta = 0;

  // The exact label first, then whole words, then words that start with what was typed.
  function afinidad(etiqueta, palabras) {
    const plegada = plegar(etiqueta);
    if (plegada === palabras.join(" ")) return 1000;
    const suyas = plegada.split(/[\s,()/-]+/);
    const puntos = (palabra) => suyas.includes(palabra) + suyas.some((suya) => suya.startsWith(palabra));
    return palabras.reduce((total, palabra) => total + puntos(palabra), 0);
  }

  async function opcionesPara(caja, texto) {
    if (caja.dataset.fuente) {
      const direccion = new URL(caja.dataset.fuente, location.href);
      direccion.searchParams.set("q", texto);
      const respuesta = await fetch(direccion);
      return (await respuesta.json()).opciones;
    }
    const palabras = plegar(texto).split(/\s+/);
    return [...document.getElementById(caja.dataset.opciones).options]
      .filter((opcion) => palabras.every((palabra) => plegar(opcion.value).includes(palabra)))
      .map((opcion) => ({ texto: opcion.value, afinidad: texto ? afinidad(opcion.value, palabras) : 0 }))
      .sort((una, otra) => otra.afinidad - una.afinidad);
  }

  function renglon(texto, atributos) {
    const nodo = document.createElement("li");
    nodo.textContent = texto;
    for (const [nombre, valor] of Object.entries({ role: "option", ...atributos })) nodo.setAttribute(nombre, valor);
    return nodo;
  }

  async function abrir(caja, texto) {
    const esta = ++consulta;
    if (caja.dataset.fuente) await new Promise((seguir) => setTimeout(seguir, 120));
    if (esta !== consulta) return;
    const opciones = await opcionesPara(caja, texto).catch(() => null);
    if (esta !== consulta || document.activeElement !== caja) return;
    const libre = caja.hasAttribute("data-libre");
    if (!opciones?.length && (libre || !texto)) return cerrar(caja);
    const lista = listaDe(caja);
    const nota = (mensaje) => lista.append(renglon(mensaje, { "aria-disabled": true }));
    lista.replaceChildren(...(opciones ?? []).slice(0, MAXIMO).map((opcion, n) =>
      renglon(opcion.texto, { id: `${lista.id}-${n}`, "data-valor": opcion.valor ?? "" })));
    if (!opciones) nota("No se pudo buscar. Revise su conexión.");
    else if (!opciones.length) nota("Sin coincidencias");
    else if (opciones.length > MAXIMO) nota("Siga escribiendo para ver más");
    lista.hidden = false;
    caja.setAttribute("aria-expanded", true);
    marcar(caja, texto && !libre ? lista.querySelector("[data-valor]") : null);
  }

  function cerrar(caja) {
    consulta++;
    listaDe(caja).hidden = true;
    caja.setAttribute("aria-expanded", false);
    marcar(caja, null);
  }

  function marcar(caja, opcion) {
    listaDe(caja).querySelector("[aria-selected]")?.removeAttribute("aria-selected");
    if (!opcion) return caja.removeAttribute("aria-activedescendant");
    opcion.setAttribute("aria-selected", true);
    caja.setAttribute("aria-activedescendant", opcion.id);
    opcion.scrollIntoView({ block: "nearest" });
  }

  function elegir(caja, texto, valor) {
    caja.value = caja.hasAttribute("data-libre") ? valor : texto;
    if (caja.dataset.destino) document.getElementById(caja.dataset.destino).value = valor;
    cerrar(caja);
    caja.dispatchEvent(new Event("change", { bubbles: true }));
  }

  document.addEventListener("input", ({ target: caja }) => {
    if (!esBuscador(caja)) return;
    if (caja.dataset.destino) document.getElementById(caja.dataset.destino).value = "";
    abrir(caja, caja.value.trim());
  });

  document.addEventListener("keydown", (evento) => {
    const caja = evento.target;
    if (!esBuscador(caja)) return;
    const lista = listaDe(caja);
    const opciones = [...lista.querySelectorAll("[data-valor]")];
    const actual = lista.querySelector("[aria-selected]");
    const paso = { ArrowDown: 1, ArrowUp: -1 }[evento.key];
    if (paso) {
      evento.preventDefault();
      if (lista.hidden) abrir(caja, caja.dataset.fuente ? caja.value : "");
      else marcar(caja, opciones.at((opciones.indexOf(actual) + paso) % opciones.length));
    } else if (actual && (evento.key === "Enter" || evento.key === "Tab")) {
      if (evento.key === "Enter") evento.preventDefault();
      elegir(caja, actual.textContent, actual.dataset.valor);
    } else if (evento.key === "Escape" && !lista.hidden) {
      evento.preventDefault();
      cerrar(caja);
    }
  });

  // Pressing on the list must not take the focus from the box, which would close it before the click lands.
  document.addEventListener("mousedown", (evento) => evento.target.closest(".sugerencias") && evento.preventDefault());
  document.addEventListener("click", ({ target }) => {
    if (esBuscador(target) && target.dataset.opciones) abrir(target, "");
    if (!target.matches(".sugerencias [data-valor]")) return;
    elegir(target.closest(".control").querySelector("[role=combobox]"), target.textContent, target.dataset.valor);
  });
  document.addEventListener("focusout", ({ target }) => esBuscador(target) && cerrar(target));

  // Creating the record in a dialog, without leaving the form. The server answers with the event "creado".
  const dialogo = document.getElementById("dialogo");
  let cajaQueCrea;
  document.addEventListener("click", async ({ target }) => {
    if (!target.dataset.crear) return;
    cajaQueCrea = target.closest(".control").querySelector("[role=combobox]");
    await htmx.ajax("GET", target.dataset.crear, { target: dialogo, swap: "innerHTML" });
    const yaElegido = document.getElementById(cajaQueCrea.dataset.destino).value;
    if (!yaElegido) dialogo.querySelector("input[type=text]").value = cajaQueCrea.value; // the name that was not found
    dialogo.showModal();
  });
  document.addEventListener("creado", ({ detail }) => {
    dialogo.close();
    dialogo.replaceChildren();
    elegir(cajaQueCrea, detail.texto, detail.valor);
    cajaQueCrea.focus();
  });
})();
