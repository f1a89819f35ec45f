// Fields that apply only sometimes, repeating groups, file buttons and the phone's own date picker.
(() => {
  function valoresDe(formulario, nombre) {
    const controles = [...formulario.querySelectorAll(`[name="${CSS.escape(nombre)}"]`)];
    return controles.flatMap((control) => {
      const aplica = !control.closest("[data-cuando][hidden]");
      if (control.type === "checkbox" && !control.hasAttribute("value")) return [String(aplica && control.checked)];
      if (!aplica) return [];
      if (control.type === "checkbox" || control.type === "radio") return control.checked ? [control.value] : [];
      const opciones = document.getElementById(control.dataset.opciones)?.options ?? [];
      return [[...opciones].find((opcion) => opcion.value === control.value)?.dataset.clave ?? control.value];
    });
  }

  function mostrarLoQueAplica(formulario) {
    for (const campo of formulario.querySelectorAll("[data-cuando]")) {
      const esperados = JSON.parse(campo.dataset.valores);
      campo.hidden = !valoresDe(formulario, campo.dataset.cuando).some((valor) => esperados.includes(valor));
    }
    for (const seccion of formulario.querySelectorAll(".seccion")) {
      seccion.hidden = !seccion.querySelector(":scope > .campo:not([hidden])");
    }
  }

  function usarCalendarioDelTelefono() {
    if (!matchMedia("(pointer: coarse)").matches) return;
    for (const control of document.querySelectorAll("input[type=text]:is([data-fecha], [data-instante])")) {
      const escrito = control.value;
      control.type = control.hasAttribute("data-fecha") ? "date" : "datetime-local";
      control.value = escrito.replace(/^(\d\d)\/(\d\d)\/(\d{4})/, "$3-$2-$1").replace(" ", "T");
      if (escrito && !control.value) Object.assign(control, { type: "text", value: escrito }); // keep a mistake in view
    }
  }

  // The browser's own file button speaks the browser's language; this label lies under it.
  function rotularArchivos() {
    for (const control of document.querySelectorAll(".control > input[type=file]")) {
      if (!control.nextElementSibling) control.insertAdjacentHTML("afterend", '<span class="archivo" aria-hidden="true"></span>');
      const nombres = [...control.files].map((archivo) => archivo.name).join(", ");
      control.nextElementSibling.textContent = nombres || (control.multiple ? "Elegir archivos…" : "Elegir un archivo…");
    }
  }

  function preparar() {
    for (const formulario of document.forms) mostrarLoQueAplica(formulario);
    usarCalendarioDelTelefono();
    rotularArchivos();
  }

  function agregarFila(grupo) {
    const filas = grupo.querySelector(":scope > .filas");
    const numero = Number(grupo.dataset.siguiente);
    grupo.dataset.siguiente = numero + 1;
    const molde = grupo.querySelector(":scope > template").innerHTML;
    filas.insertAdjacentHTML("beforeend", molde.replaceAll(grupo.dataset.comodin, numero));
    window.htmx?.process(filas.lastElementChild);
    preparar();
    filas.lastElementChild.querySelector("input:not([type=hidden]), select, textarea")?.focus();
  }

  function quitarFila(fila) {
    const grupo = fila.closest("[data-comodin]");
    fila.remove();
    grupo.querySelector(":scope > [data-agregar-fila]").focus();
    grupo.dispatchEvent(new Event("change", { bubbles: true }));
  }

  document.addEventListener("click", ({ target }) => {
    if (target.matches("[data-agregar-fila]")) agregarFila(target.closest("[data-comodin]"));
    if (target.matches("[data-quitar-fila]")) quitarFila(target.closest(".fila"));
  });
  document.addEventListener("change", preparar);
  document.addEventListener("htmx:afterSwap", preparar);
  preparar();
})();
