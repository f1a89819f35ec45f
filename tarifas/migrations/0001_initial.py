import django.db.models.deletion
import nucleo.reloj
import uuid
from django.conf import settings
from django.db import migrations, models

from nucleo.migraciones import MigracionInicial


class Migration(MigracionInicial):

    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name='Version',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('creado', models.DateTimeField(default=nucleo.reloj.ahora, editable=False)),
                ('numero', models.PositiveIntegerField()),
                ('estado', models.CharField(choices=[('borrador', 'Borrador'), ('aprobada', 'Aprobada'), ('retirada', 'Retirada')], default='borrador', max_length=10)),
                ('vigente_desde', models.DateField()),
                ('vigente_hasta', models.DateField(blank=True, null=True)),
                ('procedencia', models.CharField(choices=[('propia', 'Cifras propias'), ('historica', 'Tarifa histórica'), ('inventada', 'Cifras inventadas')], default='propia', max_length=10)),
                ('fuente', models.TextField(blank=True)),
                ('motivo', models.TextField(blank=True)),
                ('sello', models.UUIDField(default=uuid.uuid4)),
                ('autores', models.JSONField(default=list)),
                ('aprobada', models.DateTimeField(null=True)),
                ('aprobada_por', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('base', models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to='tarifas.version')),
                ('creado_por', models.ForeignKey(db_index=False, editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
        ),
        migrations.CreateModel(
            name='Estudio',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('creado', models.DateTimeField(default=nucleo.reloj.ahora, editable=False)),
                ('token', models.UUIDField(default=uuid.uuid4, unique=True)),
                ('metodo', models.CharField(max_length=60)),
                ('titulo', models.CharField(max_length=250)),
                ('origen', models.TextField()),
                ('de_muestra', models.BooleanField(default=False)),
                ('filas', models.JSONField()),
                ('opciones', models.JSONField(default=dict)),
                ('calculado', models.BooleanField(default=False)),
                ('creado_por', models.ForeignKey(db_index=False, editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Producto',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('creado', models.DateTimeField(default=nucleo.reloj.ahora, editable=False)),
                ('clave', models.SlugField(max_length=80, unique=True)),
                ('nombre', models.CharField(max_length=250)),
                ('ramo', models.CharField(db_index=True, max_length=40)),
                ('pais', models.CharField(choices=[('MX', 'México'), ('CO', 'Colombia')], max_length=2, verbose_name='país')),
                ('moneda', models.CharField(choices=[('MXN', 'Pesos mexicanos'), ('COP', 'Pesos colombianos'), ('USD', 'Dólares')], max_length=3)),
                ('creado_por', models.ForeignKey(db_index=False, editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'ordering': ['nombre'],
            },
        ),
        migrations.CreateModel(
            name='Contenido',
            fields=[
                ('version', models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, primary_key=True, related_name='contenido', serialize=False, to='tarifas.version')),
                ('parametros', models.JSONField()),
                ('tablas', models.JSONField()),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.AddField(
            model_name='version',
            name='estudio',
            field=models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='versiones', to='tarifas.estudio'),
        ),
        migrations.AddField(
            model_name='version',
            name='producto',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='versiones', to='tarifas.producto'),
        ),
        migrations.AddConstraint(
            model_name='version',
            constraint=models.UniqueConstraint(fields=('producto', 'numero'), name='version_unica'),
        ),
        migrations.AddConstraint(
            model_name='version',
            constraint=models.CheckConstraint(condition=models.Q(models.Q(('aprobada__isnull', True), ('estado', 'borrador')), models.Q(('aprobada__isnull', False), ('estado__in', ['aprobada', 'retirada'])), _connector='OR'), name='version_no_vuelve_a_borrador'),
        ),
        migrations.AddConstraint(
            model_name='version',
            constraint=models.CheckConstraint(condition=models.Q(('aprobada_por', models.F('creado_por')), _negated=True), name='version_la_aprueba_otro'),
        ),
    ]
