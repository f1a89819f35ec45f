"""A real Celery worker on the tests' PostgreSQL database, whose clock reads what the test's does."""

import os
import subprocess
import sys
import time
from contextlib import contextmanager
from unittest.mock import patch
from urllib.parse import urlsplit

import time_machine
from django.conf import settings
from django.db import connection
from django.test import override_settings

from tests.servidores import Redis

ADELANTO = 1  # second; a worker that ran behind would find a new job not yet due


@contextmanager
def con_celery():
    base = urlsplit(os.environ["DATABASE_URL"])._replace(path=connection.settings_dict["NAME"]).geturl()
    desfase = time.time() - time_machine.escape_hatch.time.time() if time_machine.escape_hatch.is_travelling() else 0
    with Redis() as redis, override_settings(REDIS_URL=redis.url), patch.dict(os.environ, CELERY_BROKER_URL=redis.url):
        entorno = os.environ | {
            "DJANGO_SETTINGS_MODULE": "amparo.settings",
            "AMPARO_DATA_DIR": str(settings.AMPARO_DATA_DIR),
            "DATABASE_URL": base,
            "REDIS_URL": redis.url,
            "SECRET_KEY": settings.SECRET_KEY,
        }
        with subprocess.Popen([sys.executable, "-m", __name__, str(desfase + ADELANTO)], env=entorno) as trabajador:
            try:
                yield
            finally:
                trabajador.kill()


if __name__ == "__main__":
    from amparo.celery import app

    with time_machine.travel(time.time() + float(sys.argv[1])):
        time.time()  # the clock starts to tick when it is first read
        app.worker_main(["worker", "--pool=solo", "--without-mingle"])
