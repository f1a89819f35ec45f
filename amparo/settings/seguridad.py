"""Who may reach the site, and how they sign in."""

from urllib.parse import urlsplit

from amparo.settings.base import AMPARO_URL, env

ALLOWED_HOSTS = [urlsplit(AMPARO_URL).hostname, "127.0.0.1", "localhost", *env.list("ALLOWED_HOSTS", default=[])]
CSRF_TRUSTED_ORIGINS = [AMPARO_URL]
LOGIN_URL = "/cuenta/login/"
