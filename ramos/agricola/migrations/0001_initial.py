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
        ('nucleo', '0001_initial'),
        ('polizas', '0001_initial'),
        ('siniestros', '0001_initial'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name='AvisoDeCultivo',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('creado', models.DateTimeField(default=nucleo.reloj.ahora, editable=False)),
                ('token', models.UUIDField(default=uuid.uuid4, unique=True)),
                ('folio', models.CharField(max_length=40, unique=True)),
                ('tipo', models.CharField(choices=[('agravacion', 'Circunstancias que agravan el riesgo'), ('recoleccion', 'Recolección: voy a cosechar'), ('suspension', 'Suspensión de la cosecha'), ('retiro_del_agua', 'El agua de la inundación se retiró')], max_length=15)),
                ('cuando', models.DateTimeField()),
                ('avisado', models.DateTimeField()),
                ('limite', models.DateTimeField(null=True)),
                ('detalle', models.TextField(blank=True)),
                ('atendido', models.DateTimeField(null=True)),
                ('creado_por', models.ForeignKey(db_index=False, editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('inciso', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='avisos_de_cultivo', to='polizas.inciso')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='CierreDeCiclo',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('creado', models.DateTimeField(default=nucleo.reloj.ahora, editable=False)),
                ('token', models.UUIDField(default=uuid.uuid4, unique=True)),
                ('folio', models.CharField(max_length=40, unique=True)),
                ('cultivo', models.CharField(max_length=250)),
                ('estado', models.CharField(max_length=250)),
                ('ciclo', models.CharField(choices=[('primavera_verano', 'Primavera-verano'), ('otono_invierno', 'Otoño-invierno'), ('perenne', 'Perenne')], max_length=20)),
                ('anio', models.PositiveSmallIntegerField()),
                ('moneda', models.CharField(choices=[('MXN', 'Pesos mexicanos'), ('COP', 'Pesos colombianos'), ('USD', 'Dólares')], max_length=3)),
                ('ramo_contable', models.CharField(max_length=100)),
                ('mes', models.DateField()),
                ('prima', nucleo.models.base.DineroField()),
                ('indemnizacion', nucleo.models.base.DineroField()),
                ('gastos', nucleo.models.base.DineroField()),
                ('prevision', nucleo.models.base.DineroField()),
                ('bonificacion', nucleo.models.base.DineroField()),
                ('creado_por', models.ForeignKey(db_index=False, editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='EscenarioDePerdida',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('creado', models.DateTimeField(default=nucleo.reloj.ahora, editable=False)),
                ('token', models.UUIDField(default=uuid.uuid4, unique=True)),
                ('nombre', models.CharField(max_length=250)),
                ('moneda', models.CharField(choices=[('MXN', 'Pesos mexicanos'), ('COP', 'Pesos colombianos'), ('USD', 'Dólares')], max_length=3)),
                ('zonas', models.JSONField(default=list)),
                ('riesgo', models.CharField(blank=True, choices=[('sequia', 'Sequía'), ('exceso_de_humedad', 'Exceso de humedad'), ('helada', 'Helada'), ('bajas_temperaturas', 'Bajas temperaturas'), ('plagas', 'Plagas y depredadores'), ('enfermedades', 'Enfermedades'), ('vientos', 'Vientos fuertes o huracanados'), ('inundacion', 'Inundación'), ('granizo', 'Granizo'), ('onda_calida', 'Onda cálida'), ('incendio', 'Incendio'), ('deslizamiento', 'Deslizamiento'), ('no_nacencia', 'No nacencia'), ('baja_poblacion', 'Baja población'), ('imposibilidad_de_sembrar', 'Imposibilidad de sembrar'), ('exceso_de_cobertura', 'Exceso de cobertura en zona marginal'), ('otras_causas', 'Otras causas no imputables al productor')], max_length=40)),
                ('periodo_de_retorno', models.PositiveSmallIntegerField(null=True)),
                ('danos', models.JSONField()),
                ('creado_por', models.ForeignKey(db_index=False, editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='LimiteDeCumulo',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('creado', models.DateTimeField(default=nucleo.reloj.ahora, editable=False)),
                ('token', models.UUIDField(default=uuid.uuid4, unique=True)),
                ('nombre', models.CharField(max_length=250)),
                ('moneda', models.CharField(choices=[('MXN', 'Pesos mexicanos'), ('COP', 'Pesos colombianos'), ('USD', 'Dólares')], max_length=3)),
                ('zonas', models.JSONField(default=list)),
                ('riesgo', models.CharField(blank=True, choices=[('sequia', 'Sequía'), ('exceso_de_humedad', 'Exceso de humedad'), ('helada', 'Helada'), ('bajas_temperaturas', 'Bajas temperaturas'), ('plagas', 'Plagas y depredadores'), ('enfermedades', 'Enfermedades'), ('vientos', 'Vientos fuertes o huracanados'), ('inundacion', 'Inundación'), ('granizo', 'Granizo'), ('onda_calida', 'Onda cálida'), ('incendio', 'Incendio'), ('deslizamiento', 'Deslizamiento'), ('no_nacencia', 'No nacencia'), ('baja_poblacion', 'Baja población'), ('imposibilidad_de_sembrar', 'Imposibilidad de sembrar'), ('exceso_de_cobertura', 'Exceso de cobertura en zona marginal'), ('otras_causas', 'Otras causas no imputables al productor')], max_length=40)),
                ('cultivo', models.CharField(blank=True, max_length=250)),
                ('importe', nucleo.models.base.DineroField()),
                ('creado_por', models.ForeignKey(db_index=False, editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='MiembroDelComite',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('creado', models.DateTimeField(default=nucleo.reloj.ahora, editable=False)),
                ('creado_por', models.ForeignKey(db_index=False, editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('usuario', models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='PerdidaRegional',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('creado', models.DateTimeField(default=nucleo.reloj.ahora, editable=False)),
                ('token', models.UUIDField(default=uuid.uuid4, unique=True)),
                ('causa', models.CharField(max_length=60)),
                ('ocurrencia', models.DateTimeField()),
                ('area', models.TextField()),
                ('dano_pct', models.DecimalField(decimal_places=4, max_digits=7, null=True)),
                ('ajustador', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('creado_por', models.ForeignKey(db_index=False, editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('evento', models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='siniestros.evento')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Sobrante',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('token', models.UUIDField(default=uuid.uuid4, unique=True)),
                ('prima', nucleo.models.base.DineroField()),
                ('indemnizacion', nucleo.models.base.DineroField()),
                ('gastos', nucleo.models.base.DineroField()),
                ('prevision', nucleo.models.base.DineroField()),
                ('bonificacion', nucleo.models.base.DineroField()),
                ('caduca', models.DateField()),
                ('cierre', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='sobrantes', to='agricola.cierredeciclo')),
                ('inciso', models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name='sobrante', to='polizas.inciso')),
                ('productor', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='nucleo.persona')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='UsoDeBonificacion',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('importe', nucleo.models.base.DineroField()),
                ('inciso', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='bonificaciones', to='polizas.inciso')),
                ('movimiento', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='polizas.movimiento')),
                ('sobrante', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='usos', to='agricola.sobrante')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='VisitaDeControl',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('creado', models.DateTimeField(default=nucleo.reloj.ahora, editable=False)),
                ('token', models.UUIDField(default=uuid.uuid4, unique=True)),
                ('decision', models.CharField(blank=True, choices=[('conserva', 'Se conservan las condiciones'), ('cambia', 'Se cobra una extraprima'), ('revoca', 'Se revoca el seguro')], max_length=10)),
                ('motivo', models.TextField(blank=True)),
                ('creado_por', models.ForeignKey(db_index=False, editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('inspeccion', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='siniestros.inspeccion')),
                ('movimiento', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='polizas.movimiento')),
                ('perito', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('poliza', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='visitas_de_control', to='polizas.poliza')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Voto',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('creado', models.DateTimeField(default=nucleo.reloj.ahora, editable=False)),
                ('revision', models.PositiveIntegerField()),
                ('favorable', models.BooleanField()),
                ('ficha', models.JSONField()),
                ('acta', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='siniestros.acta')),
                ('creado_por', models.ForeignKey(db_index=False, editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('solicitud', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='votos', to='polizas.solicitud')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='EndosoDeSobrante',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('cierre', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='endosos', to='agricola.cierredeciclo')),
                ('movimiento', models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='polizas.movimiento')),
                ('poliza', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='polizas.poliza')),
            ],
            options={
                'constraints': [models.UniqueConstraint(fields=('cierre', 'poliza'), name='endoso_de_sobrante_unico')],
            },
        ),
        migrations.CreateModel(
            name='FincaAfectada',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('hectareas', models.DecimalField(decimal_places=4, max_digits=12)),
                ('en_la_muestra', models.BooleanField()),
                ('nota', models.CharField(blank=True, max_length=250)),
                ('inciso', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='polizas.inciso')),
                ('siniestro', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='siniestros.siniestro')),
                ('perdida', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='fincas', to='agricola.perdidaregional')),
            ],
            options={
                'constraints': [models.UniqueConstraint(fields=('perdida', 'inciso'), name='finca_afectada_unica')],
            },
        ),
        migrations.CreateModel(
            name='Suspension',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('creado', models.DateTimeField(default=nucleo.reloj.ahora, editable=False)),
                ('token', models.UUIDField(default=uuid.uuid4, unique=True)),
                ('zona', models.CharField(max_length=250)),
                ('cultivo', models.CharField(blank=True, max_length=250)),
                ('motivo', models.CharField(max_length=250)),
                ('reabierta', models.DateTimeField(null=True)),
                ('creado_por', models.ForeignKey(db_index=False, editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'constraints': [models.UniqueConstraint(condition=models.Q(('reabierta', None)), fields=('zona', 'cultivo'), name='una_suspension_abierta')],
            },
        ),
    ]
