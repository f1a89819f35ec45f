import os
import tempfile
from pathlib import Path

# Tests never touch a real installation's files, broker or mail.
os.environ["AMPARO_DATA_DIR"] = tempfile.mkdtemp(prefix="amparo-pruebas-")
for variable in ("REDIS_URL", "EMAIL_URL", "AMPARO_S3_BUCKET", "AMPARO_CERTIFICADO", "AMPARO_URL"):
    os.environ.pop(variable, None)
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "true"  # Playwright runs an event loop in the test's thread

from amparo.settings import *  # noqa: E402, F403
from amparo.settings import AMPARO_APPS, AMPARO_DATA_DIR, DATABASES, INSTALLED_APPS  # noqa: E402

if (Path(__file__).parent / "ramo_minimo" / "extensiones.py").exists():
    AMPARO_APPS.append("tests.ramo_minimo")
    INSTALLED_APPS.append("tests.ramo_minimo")
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # otherwise each test client scans every static file
DATABASES["default"]["CONN_MAX_AGE"] = 0
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, because browser tests reach it from several threads.
    DATABASES["default"]["TEST"] = {"NAME": str(AMPARO_DATA_DIR / "pruebas.sqlite3")}
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
