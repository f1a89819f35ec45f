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
        ('polizas', '0001_initial'),
        ('siniestros', '0001_initial'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name='Cesion',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('cobertura', models.CharField(max_length=100)),
                ('desde', models.DateTimeField()),
                ('dia', models.DateField()),
                ('riesgo', models.CharField(max_length=250)),
                ('cuotas', models.JSONField()),
                ('sin_capacidad', nucleo.models.base.DineroField()),
                ('vigente', models.BooleanField(default=True)),
                ('inciso', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='polizas.inciso')),
                ('movimiento', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='polizas.movimiento')),
                ('poliza', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='polizas.poliza')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Contrato',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('creado', models.DateTimeField(default=nucleo.reloj.ahora, editable=False)),
                ('token', models.UUIDField(default=uuid.uuid4, unique=True)),
                ('nombre', models.CharField(max_length=250)),
                ('forma', models.CharField(choices=[('facultativo', 'Facultativo'), ('cuota_parte', 'Cuota parte'), ('excedente', 'Excedente'), ('xl_riesgo', 'Exceso de pérdida por riesgo'), ('xl_evento', 'Exceso de pérdida por evento'), ('stop_loss', 'Stop loss')], max_length=12)),
                ('estado', models.CharField(choices=[('borrador', 'Borrador'), ('vigente', 'En vigor'), ('anulado', 'Anulado')], default='borrador', max_length=10)),
                ('moneda', models.CharField(choices=[('MXN', 'Pesos mexicanos'), ('COP', 'Pesos colombianos'), ('USD', 'Dólares')], max_length=3)),
                ('desde', models.DateField()),
                ('hasta', models.DateField()),
                ('por_ocurrencia', models.BooleanField(default=False)),
                ('orden', models.PositiveSmallIntegerField()),
                ('ramos', models.JSONField(default=list)),
                ('coberturas', models.JSONField(default=list)),
                ('zonas', models.JSONField(default=list)),
                ('terminos', models.JSONField(default=dict)),
                ('ajustado', models.DateField(null=True)),
                ('riesgo', models.CharField(blank=True, max_length=250)),
                ('creado_por', models.ForeignKey(db_index=False, editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('poliza', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='polizas.poliza')),
                ('solicitud', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='polizas.solicitud')),
            ],
        ),
        migrations.CreateModel(
            name='CargoDeContrato',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('creado', models.DateTimeField(default=nucleo.reloj.ahora, editable=False)),
                ('concepto', models.CharField(choices=[('deposito', 'Prima de depósito'), ('ajuste', 'Ajuste de prima'), ('reinstalacion', 'Prima de reinstalación'), ('comision', 'Ajuste de comisión'), ('utilidad', 'Participación en utilidades')], max_length=15)),
                ('ramo_contable', models.CharField(max_length=100)),
                ('moneda', models.CharField(max_length=3)),
                ('importe', nucleo.models.base.DineroField()),
                ('mes', models.DateField()),
                ('creado_por', models.ForeignKey(db_index=False, editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('contrato', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='cargos', to='reaseguro.contrato')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='PrimaCedida',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('cobertura', models.CharField(max_length=100)),
                ('ramo_contable', models.CharField(max_length=100)),
                ('moneda', models.CharField(max_length=3)),
                ('desde', models.DateField()),
                ('hasta', models.DateField()),
                ('dia_desde', models.IntegerField()),
                ('dia_hasta', models.IntegerField()),
                ('importe', nucleo.models.base.DineroField()),
                ('comision', nucleo.models.base.DineroField()),
                ('mes', models.DateField()),
                ('contrato', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='primas', to='reaseguro.contrato')),
                ('inciso', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='polizas.inciso')),
                ('movimiento', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='polizas.movimiento')),
                ('poliza', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='polizas.poliza')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Reasegurador',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('creado', models.DateTimeField(default=nucleo.reloj.ahora, editable=False)),
                ('token', models.UUIDField(default=uuid.uuid4, unique=True)),
                ('nombre', models.CharField(max_length=250, unique=True)),
                ('registro', models.CharField(blank=True, max_length=250)),
                ('pais', models.CharField(blank=True, max_length=250)),
                ('correo', models.EmailField(blank=True, max_length=254)),
                ('creado_por', models.ForeignKey(db_index=False, editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Participacion',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('porcentaje', models.DecimalField(decimal_places=4, max_digits=7)),
                ('contrato', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='panel', to='reaseguro.contrato')),
                ('reasegurador', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='participaciones', to='reaseguro.reasegurador')),
            ],
            options={
                'ordering': ['id'],
            },
        ),
        migrations.CreateModel(
            name='EstadoDeCuenta',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('creado', models.DateTimeField(default=nucleo.reloj.ahora, editable=False)),
                ('token', models.UUIDField(default=uuid.uuid4, unique=True)),
                ('folio', models.CharField(max_length=30, unique=True)),
                ('moneda', models.CharField(choices=[('MXN', 'Pesos mexicanos'), ('COP', 'Pesos colombianos'), ('USD', 'Dólares')], max_length=3)),
                ('desde', models.DateField()),
                ('hasta', models.DateField()),
                ('saldo', nucleo.models.base.DineroField()),
                ('creado_por', models.ForeignKey(db_index=False, editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('reasegurador', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='estados', to='reaseguro.reasegurador')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Remesa',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('creado', models.DateTimeField(default=nucleo.reloj.ahora, editable=False)),
                ('coaseguradora', models.CharField(blank=True, max_length=250)),
                ('moneda', models.CharField(choices=[('MXN', 'Pesos mexicanos'), ('COP', 'Pesos colombianos'), ('USD', 'Dólares')], max_length=3)),
                ('fecha', models.DateField()),
                ('mes', models.DateField()),
                ('importe', nucleo.models.base.DineroField()),
                ('referencia', models.CharField(max_length=250)),
                ('creado_por', models.ForeignKey(db_index=False, editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('reasegurador', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='remesas', to='reaseguro.reasegurador')),
            ],
        ),
        migrations.CreateModel(
            name='SiniestroCedido',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('capa', models.PositiveSmallIntegerField(default=0)),
                ('unidad', models.CharField(blank=True, max_length=300)),
                ('cobertura', models.CharField(blank=True, max_length=100)),
                ('riesgo', models.CharField(blank=True, max_length=250)),
                ('zona', models.CharField(blank=True, max_length=250)),
                ('ramo_contable', models.CharField(max_length=100)),
                ('moneda', models.CharField(max_length=3)),
                ('pagado', nucleo.models.base.DineroField()),
                ('incurrido', nucleo.models.base.DineroField()),
                ('fecha', models.DateField()),
                ('mes', models.DateField()),
                ('contrato', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='siniestros', to='reaseguro.contrato')),
                ('siniestro', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='siniestros.siniestro')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.AddConstraint(
            model_name='contrato',
            constraint=models.CheckConstraint(condition=models.Q(('desde__lte', models.F('hasta'))), name='contrato_plazo'),
        ),
        migrations.AddConstraint(
            model_name='participacion',
            constraint=models.UniqueConstraint(fields=('contrato', 'reasegurador'), name='participacion_unica'),
        ),
        migrations.AddConstraint(
            model_name='remesa',
            constraint=models.CheckConstraint(condition=models.Q(models.Q(('coaseguradora', ''), ('reasegurador__isnull', False)), models.Q(('reasegurador__isnull', True), models.Q(('coaseguradora', ''), _negated=True)), _connector='OR'), name='remesa_con_una_contraparte'),
        ),
    ]
