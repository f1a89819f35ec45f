// The service worker. The server puts AJUSTES before this text.
importScripts(AJUSTES.almacen);

const PREFIJO = "amparo-campo-";
const CACHE = PREFIJO + AJUSTES.version;
const PROPIOS = [AJUSTES.inicio, ...AJUSTES.recursos];

self.addEventListener("install", (evento) => {
  const pedidos = PROPIOS.map((url) => new Request(url, { cache: "reload" }));
  evento.waitUntil(caches.open(CACHE).then((cache) => cache.addAll(pedidos)).then(() => self.skipWaiting()));
});

self.addEventListener("activate", (evento) => {
  const viejas = (nombres) => nombres.filter((nombre) => nombre.startsWith(PREFIJO) && nombre !== CACHE);
  evento.waitUntil(
    caches.keys().then((nombres) => Promise.all(viejas(nombres).map((nombre) => caches.delete(nombre))))
      .then(() => self.clients.claim()),
  );
});

// The app's own files come from the cache first: a weak signal is slower than none. Nothing else is cached.
self.addEventListener("fetch", (evento) => {
  const { pathname, origin } = new URL(evento.request.url);
  if (origin !== self.location.origin) return;
  if (evento.request.method === "POST" && pathname === AJUSTES.salida) {
    evento.waitUntil(almacen.olvidarDescargas());
  } else if (evento.request.method === "GET" && PROPIOS.includes(pathname)) {
    evento.respondWith(caches.match(pathname, { cacheName: CACHE }).then((copia) => copia ?? fetch(evento.request)));
  }
});
