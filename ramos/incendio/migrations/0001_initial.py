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
            name='Declaracion',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('creado', models.DateTimeField(default=nucleo.reloj.ahora, editable=False)),
                ('token', models.UUIDField(default=uuid.uuid4, unique=True)),
                ('folio', models.CharField(max_length=40, unique=True)),
                ('tipo', models.CharField(choices=[('valores', 'Declaración de valores'), ('existencias', 'Declaración de existencias')], max_length=11)),
                ('motivo', models.CharField(choices=[('peticion', 'A petición de la compañía'), ('aumento', 'Los valores subieron'), ('sobreseguro', 'Los valores bajaron'), ('periodica', 'Declaración periódica')], max_length=11)),
                ('pedida', models.DateField(null=True)),
                ('recibida', models.DateField(help_text='Cuándo recibió el asegurado la petición.', null=True)),
                ('respondida', models.DateField(null=True)),
                ('corte', models.DateField(help_text='El día al que se refieren los valores.', null=True)),
                ('valores', models.JSONField(default=list)),
                ('borrador', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='polizas.borrador')),
                ('creado_por', models.ForeignKey(db_index=False, editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('poliza', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='declaraciones_de_incendio', to='polizas.poliza')),
            ],
            options={
                'abstract': False,
            },
        ),
    ]
