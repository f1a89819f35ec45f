"""The Celery side of jobs: a message is only a job's id."""

from celery import shared_task

from nucleo.services import ejecucion

ejecutar = shared_task(name="nucleo.ejecutar")(ejecucion.ejecutar)
barrer = shared_task(name="nucleo.barrer")(ejecucion.barrer)
