import django.db.models.deletion
import nucleo.reloj
import uuid
from django.conf import settings
from django.db import migrations, models

from nucleo.migraciones import MigracionInicial


class Migration(MigracionInicial):

    initial = True

    dependencies = [
        ('polizas', '0001_initial'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name='Causal',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('creado', models.DateTimeField(default=nucleo.reloj.ahora, editable=False)),
                ('token', models.UUIDField(default=uuid.uuid4, unique=True)),
                ('clave', models.CharField(max_length=20)),
                ('nombre', models.CharField(max_length=250)),
                ('detalle', models.TextField()),
                ('desde', models.DateField()),
                ('estado', models.CharField(choices=[('abierta', 'Por decidir'), ('subsanada', 'Subsanada'), ('descartada', 'No se rescinde'), ('rescindida', 'Póliza cancelada')], db_index=True, default='abierta', max_length=10)),
                ('resuelta', models.DateTimeField(null=True)),
                ('resolucion', models.TextField(blank=True)),
                ('creado_por', models.ForeignKey(db_index=False, editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('poliza', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='causales', to='polizas.poliza')),
                ('resuelta_por', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Inventario',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('creado', models.DateTimeField(default=nucleo.reloj.ahora, editable=False)),
                ('fecha', models.DateField()),
                ('creado_por', models.ForeignKey(db_index=False, editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('poliza', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='inventarios', to='polizas.poliza')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Vinculo',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('poliza', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='soportes', to='polizas.poliza')),
                ('soporte', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='dependientes', to='polizas.poliza')),
            ],
            options={
                'constraints': [models.UniqueConstraint(fields=('poliza', 'soporte'), name='vinculo_unico')],
            },
        ),
    ]
