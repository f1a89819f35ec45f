import django.db.models.deletion
import nucleo.models.base
import nucleo.reloj
import uuid
from django.conf import settings
from django.db import migrations, models

from nucleo.migraciones import MigracionInicial


class Migration(MigracionInicial):

    initial = True

    dependencies = [
        ('tarifas', '0001_initial'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name='CuentaContable',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('clave', models.CharField(max_length=30, unique=True)),
                ('numero', models.CharField(max_length=250)),
                ('nombre', models.CharField(max_length=250)),
            ],
        ),
        migrations.CreateModel(
            name='Apunte',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('creado', models.DateTimeField(default=nucleo.reloj.ahora, editable=False)),
                ('moneda', models.CharField(choices=[('MXN', 'Pesos mexicanos'), ('COP', 'Pesos colombianos'), ('USD', 'Dólares')], max_length=3)),
                ('ramo', models.CharField(blank=True, max_length=100)),
                ('mes', models.DateField()),
                ('concepto', models.CharField(max_length=30)),
                ('importe', nucleo.models.base.DineroField()),
                ('motivo', models.CharField(max_length=250)),
                ('creado_por', models.ForeignKey(db_index=False, editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('estudio', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='tarifas.estudio')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Conciliacion',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('creado', models.DateTimeField(default=nucleo.reloj.ahora, editable=False)),
                ('token', models.UUIDField(default=uuid.uuid4, unique=True)),
                ('fallas', models.JSONField(null=True)),
                ('creado_por', models.ForeignKey(db_index=False, editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Criterio',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('creado', models.DateTimeField(default=nucleo.reloj.ahora, editable=False)),
                ('moneda', models.CharField(choices=[('MXN', 'Pesos mexicanos'), ('COP', 'Pesos colombianos'), ('USD', 'Dólares')], max_length=3)),
                ('ramo', models.CharField(blank=True, max_length=100)),
                ('mes', models.DateField()),
                ('datos', models.JSONField()),
                ('creado_por', models.ForeignKey(db_index=False, editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Valuacion',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('creado', models.DateTimeField(default=nucleo.reloj.ahora, editable=False)),
                ('token', models.UUIDField(default=uuid.uuid4, unique=True)),
                ('corte', models.DateField()),
                ('mes', models.DateField(null=True)),
                ('estado', models.CharField(choices=[('en_proceso', 'En proceso'), ('calculada', 'Calculada'), ('aprobada', 'Aprobada'), ('sustituida', 'Sustituida'), ('repeticion', 'Repetición')], default='en_proceso', max_length=10)),
                ('huella', models.JSONField(default=list)),
                ('importes', models.JSONField(default=list)),
                ('memorias', models.JSONField(default=dict)),
                ('avisos', models.JSONField(default=list)),
                ('aprobada', models.DateTimeField(null=True)),
                ('anterior', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='reservas.valuacion')),
                ('aprobada_por', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('conciliacion', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='reservas.conciliacion')),
                ('creado_por', models.ForeignKey(db_index=False, editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'constraints': [models.UniqueConstraint(condition=models.Q(('estado', 'aprobada')), fields=('mes',), name='un_cierre_por_mes')],
            },
        ),
    ]
