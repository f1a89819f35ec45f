"""Every app's ``urls`` is mounted at the root under the app's label; its ``raiz`` routes take no namespace."""

from django.urls import URLPattern, URLResolver, include, path

from amparo.salud import salud
from nucleo.descubrimiento import apps_propias, modulos

urlpatterns: list[URLPattern | URLResolver] = [
    path("salud", salud, name="salud"),
    path("api/v1/", include("amparo.api")),
]
for app in apps_propias():
    if app.name != "amparo":
        encontrados = modulos(app, "urls")
        rutas = [ruta for modulo in encontrados for ruta in getattr(modulo, "urlpatterns", ())]
        urlpatterns += [ruta for modulo in encontrados for ruta in getattr(modulo, "raiz", ())]
        urlpatterns.append(path("", include((rutas, app.label))))
