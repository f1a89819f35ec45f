"""The Celery app: ``celery -A amparo.celery worker`` and ``celery -A amparo.celery beat``."""

import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "amparo.settings")
app = Celery("amparo")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.set_default()
