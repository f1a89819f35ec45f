import django.db.models.deletion
import nucleo.reloj
import uuid
from django.conf import settings
from django.db import migrations, models

from nucleo.migraciones import MigracionInicial


class Migration(MigracionInicial):

    initial = True

    dependencies = [
        ('nucleo', '0001_initial'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name='AvisoDePrivacidad',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('creado', models.DateTimeField(default=nucleo.reloj.ahora, editable=False)),
                ('version', models.PositiveIntegerField(unique=True)),
                ('simplificado', models.TextField()),
                ('integral', models.TextField()),
                ('muestra', models.BooleanField(default=False)),
                ('creado_por', models.ForeignKey(db_index=False, editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Consentimiento',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('creado', models.DateTimeField(default=nucleo.reloj.ahora, editable=False)),
                ('financieros', models.BooleanField()),
                ('promocion', models.BooleanField()),
                ('sensibles', models.BooleanField()),
                ('en_papel', models.BooleanField()),
                ('aviso', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='portal.avisodeprivacidad')),
                ('creado_por', models.ForeignKey(db_index=False, editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('persona', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='nucleo.persona')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Escrito',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('creado', models.DateTimeField(default=nucleo.reloj.ahora, editable=False)),
                ('token', models.UUIDField(default=uuid.uuid4, unique=True)),
                ('folio', models.CharField(max_length=20, unique=True)),
                ('tipo', models.CharField(choices=[('queja', 'Queja o reclamación'), ('consulta', 'Consulta o aclaración'), ('acceso', 'Acceso a datos personales'), ('rectificacion', 'Rectificación de datos personales'), ('cancelacion', 'Cancelación de datos personales'), ('oposicion', 'Oposición al uso de datos personales')], max_length=14)),
                ('canal', models.CharField(choices=[('portal', 'Portal'), ('oficina', 'En la oficina'), ('telefono', 'Teléfono'), ('correo', 'Correo'), ('autoridad', 'Por medio de una autoridad')], max_length=10)),
                ('referencia', models.CharField(blank=True, max_length=250)),
                ('texto', models.TextField()),
                ('recibido', models.DateField(db_index=True)),
                ('estado', models.CharField(choices=[('recibido', 'Por responder'), ('por_cumplir', 'Por cumplir'), ('concluido', 'Concluido')], default='recibido', max_length=12)),
                ('vence', models.DateField()),
                ('favorable', models.BooleanField(null=True)),
                ('respuesta', models.TextField(blank=True)),
                ('respondido', models.DateField(null=True)),
                ('cumplido', models.DateField(null=True)),
                ('cumplimiento', models.TextField(blank=True)),
                ('conservar_hasta', models.DateField(null=True)),
                ('creado_por', models.ForeignKey(db_index=False, editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('persona', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='nucleo.persona')),
                ('respondido_por', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'abstract': False,
            },
        ),
    ]
