// What the phone keeps. A classic script, because the page and the service worker share it.
//   descargas: the session and the assignments as last downloaded, and receipts of sent actas. All of it is on the server too.
//   actas, imagenes: work that the server has not confirmed. Only a confirmation, or its author, removes it.
self.almacen = (() => {
  let abierta;

  function abrir() {
    abierta ??= new Promise((resolver, fallar) => {
      const pedido = indexedDB.open("amparo-campo", 1);
      pedido.onupgradeneeded = () => {
        for (const nombre of ["descargas", "actas", "imagenes"]) pedido.result.createObjectStore(nombre);
      };
      pedido.onsuccess = () => {
        pedido.result.onclose = () => (abierta = undefined);
        resolver(pedido.result);
      };
      pedido.onerror = () => {
        abierta = undefined;
        fallar(pedido.error);
      };
    });
    return abierta;
  }

  // Resolves once the transaction is on disk, with the result of the request that `hacer` returns.
  async function operar(modo, hacer) {
    const transaccion = (await abrir()).transaction(["descargas", "actas", "imagenes"], modo, { durability: "strict" });
    const pedido = hacer((nombre) => transaccion.objectStore(nombre));
    transaccion.commit?.(); // without waiting for a page that may be closing
    return new Promise((resolver, fallar) => {
      transaccion.oncomplete = () => resolver(pedido?.result);
      transaccion.onabort = () => fallar(transaccion.error);
    });
  }

  const imagenesDe = (acta) =>
    [...acta.fotos.map((foto) => foto.imagen), acta.firma_del_inspector, acta.firma_del_asegurado].filter(Boolean);

  return {
    imagenesDe,
    leer: (tabla, clave) => operar("readonly", (de) => de(tabla).get(clave)),
    actas: () => operar("readonly", (de) => de("actas").getAll()),
    poner: (tabla, clave, valor) => operar("readwrite", (de) => de(tabla).put(valor, clave)),
    guardarActa: (acta, { imagen, sinImagen, antes } = {}) =>
      operar("readwrite", (de) => {
        if (imagen) de("imagenes").put(imagen.contenido, imagen.clave);
        if (sinImagen) de("imagenes").delete(sinImagen);
        if (antes) de("actas").delete(antes);
        de("actas").put(acta, acta.id);
      }),
    quitarActa: (acta) =>
      operar("readwrite", (de) => {
        for (const clave of imagenesDe(acta)) de("imagenes").delete(clave);
        de("actas").delete(acta.id);
      }),
    olvidarDescargas: () => operar("readwrite", (de) => de("descargas").clear()),
  };
})();
