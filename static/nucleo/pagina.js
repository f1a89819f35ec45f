// The page shell: the phone menu, the search shortcut, tables on a phone, sending a form once, and failed background requests.
document.addEventListener("click", (evento) => {
  const boton = evento.target.closest(".abrir-menu");
  if (boton) boton.setAttribute("aria-expanded", document.getElementById("menu").classList.toggle("abierto"));
  evento.target.closest("[data-cerrar]")?.closest("dialog").close();
});

document.addEventListener("keydown", (evento) => {
  const caja = document.getElementById("busqueda");
  if (evento.key !== "/" || !caja || evento.target.closest("input, textarea, select")) return;
  evento.preventDefault();
  caja.focus();
});

// A form that answers with a download never leaves the page, so the mark wears off.
const ESPERA_ENTRE_ENVIOS_MS = 4000;
document.addEventListener("submit", (evento) => {
  const formulario = evento.target;
  if (evento.defaultPrevented || formulario.getAttribute("method") !== "post") return;
  if (formulario.hasAttribute("data-enviando")) return evento.preventDefault();
  formulario.setAttribute("data-enviando", "");
  setTimeout(() => formulario.removeAttribute("data-enviando"), ESPERA_ENTRE_ENVIOS_MS);
});

document.addEventListener("change", (evento) => {
  if (evento.target.matches("[data-enviar-al-cambiar]")) evento.target.form.requestSubmit();
});

const avisarDeFallo = (visible) => () => {
  document.getElementById("sin-conexion").hidden = !visible;
};
document.addEventListener("htmx:sendError", avisarDeFallo(true));
document.addEventListener("htmx:responseError", avisarDeFallo(true));
document.addEventListener("htmx:afterSwap", avisarDeFallo(false));

// The demonstration's login page lists its accounts.
document.addEventListener("click", ({ target }) => {
  if (!target.dataset.cuenta) return;
  const { form } = document.getElementById("id_login");
  form.login.value = target.dataset.cuenta;
  form.password.value = target.dataset.contrasena;
  form.requestSubmit();
});

// On a phone, a table too wide for the screen shows each row as a card, every value beside its heading.
const telefono = matchMedia("(max-width: 600px)");
const MAXIMO_DE_COLUMNAS = 9; // a wider one is a grid of figures, which reads better scrolled
function apilarTablas() {
  for (const marco of document.querySelectorAll(".desplazable")) {
    const tabla = marco.querySelector(".tabla");
    const titulos = [...(tabla?.tHead?.rows[0].cells ?? [])].map((celda) => celda.innerText.trim());
    if (!telefono.matches) tabla?.classList.remove("apilada");
    else if (titulos.length && titulos.length <= MAXIMO_DE_COLUMNAS && marco.scrollWidth > marco.clientWidth + 1) {
      for (const celda of tabla.querySelectorAll("td")) {
        const esNombre = celda.cellIndex === 0 && /\D/.test(celda.textContent); // a bare number needs its heading
        if (!esNombre) celda.dataset.titulo = titulos[celda.cellIndex] ?? "";
      }
      tabla.classList.add("apilada");
    }
  }
}
apilarTablas();
telefono.addEventListener("change", apilarTablas);
document.addEventListener("htmx:afterSettle", apilarTablas);
document.addEventListener("toggle", apilarTablas, true);

document.querySelector(".errores")?.focus();
