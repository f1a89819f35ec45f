"""An inspector's fingers, for browser tests of the field app."""

from io import BytesIO

from PIL import Image

TELEFONO = {"width": 360, "height": 740}


def foto(nombre="foto.jpg", color="green"):
    """Taken with the phone upright: stored on its side, with the tag that says so."""
    salida, exif = BytesIO(), Image.Exif()
    exif[0x0112] = 6
    Image.new("RGB", (2400, 1200), color).save(salida, "JPEG", exif=exif)
    return {"name": nombre, "mimeType": "image/jpeg", "buffer": salida.getvalue()}


def escribir(pagina, grupo="datos", **valores):
    for clave, valor in valores.items():
        pagina.fill(f'[name="{grupo}.{clave}"]', str(valor))


def firmar(pagina):
    for lienzo in pagina.locator("canvas.firma").all():
        lienzo.evaluate("lienzo => lienzo.scrollIntoView({block: 'center'})")
        caja = lienzo.bounding_box()
        pagina.mouse.move(caja["x"] + 30, caja["y"] + 90)
        pagina.mouse.down()
        for x, y in ((80, 30), (130, 100), (240, 40)):
            pagina.mouse.move(caja["x"] + x, caja["y"] + y)
        pagina.mouse.up()


def pulsar(pagina, nombre):
    pagina.get_by_role("button", name=nombre, exact=True).click()


def guardado(pagina):
    """Everything that the phone holds, as text."""
    return pagina.evaluate(
        """async () => {
            const esperar = (pedido) => new Promise((listo) => (pedido.onsuccess = () => listo(pedido.result)));
            const base = await esperar(indexedDB.open("amparo-campo"));
            const leer = (tabla) => esperar(base.transaction(tabla).objectStore(tabla).getAll());
            return JSON.stringify((await Promise.all([...base.objectStoreNames].map(leer))).flat());
        }"""
    )
