import django.db.models.deletion
import nucleo.reloj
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
                ('periodo', models.DateField()),
                ('cantidad', models.DecimalField(decimal_places=2, max_digits=15)),
                ('creado_por', models.ForeignKey(db_index=False, editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('inciso', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='declaraciones_de_autos', to='polizas.inciso')),
            ],
            options={
                'abstract': False,
            },
        ),
    ]
