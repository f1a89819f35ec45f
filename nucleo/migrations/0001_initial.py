import django.db.models.deletion
import django.utils.timezone
import nucleo.models.base
import nucleo.reloj
import uuid
from django.conf import settings
from django.db import migrations, models

from nucleo.migraciones import MigracionInicial


class Migration(MigracionInicial):

    initial = True

    dependencies = [
    ]

    operations = [
        migrations.CreateModel(
            name='Usuario',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('password', models.CharField(max_length=128, verbose_name='password')),
                ('last_login', models.DateTimeField(blank=True, null=True, verbose_name='last login')),
                ('token', models.UUIDField(default=uuid.uuid4, editable=False, unique=True)),
                ('email', models.EmailField(max_length=254, unique=True, verbose_name='correo electrónico')),
                ('nombre', models.CharField(max_length=250)),
                ('roles', models.JSONField(default=list)),
                ('registro', models.CharField(blank=True, max_length=40, verbose_name='registro como ajustador')),
                ('is_active', models.BooleanField(default=True, verbose_name='activo')),
                ('es_sistema', models.BooleanField(default=False, editable=False)),
                ('creado', models.DateTimeField(default=nucleo.reloj.ahora, editable=False)),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Contador',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('serie', models.CharField(max_length=60, unique=True)),
                ('ultimo', models.PositiveBigIntegerField(default=0)),
            ],
        ),
        migrations.CreateModel(
            name='Oficina',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('token', models.UUIDField(default=uuid.uuid4, editable=False, unique=True)),
                ('nombre', models.CharField(max_length=120, unique=True)),
                ('ciudad', models.CharField(max_length=120)),
                ('domicilio', models.CharField(blank=True, max_length=250)),
                ('telefono', models.CharField(blank=True, max_length=40, verbose_name='teléfono')),
                ('activa', models.BooleanField(default=True)),
            ],
        ),
        migrations.CreateModel(
            name='Aprobacion',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('creado', models.DateTimeField(default=nucleo.reloj.ahora, editable=False)),
                ('token', models.UUIDField(default=uuid.uuid4, unique=True)),
                ('objeto', models.CharField(db_index=True, max_length=100)),
                ('permiso', models.CharField(max_length=100)),
                ('huella', models.CharField(max_length=64)),
                ('titulo', models.CharField(max_length=250)),
                ('url', models.CharField(max_length=250)),
                ('motivos', models.JSONField(default=list)),
                ('importes', models.JSONField(default=dict)),
                ('moneda', models.CharField(max_length=3)),
                ('estado', models.CharField(choices=[('pendiente', 'Pendiente'), ('aprobada', 'Aprobada'), ('rechazada', 'Rechazada'), ('anulada', 'Anulada por un cambio')], db_index=True, default='pendiente', max_length=10)),
                ('resuelta', models.DateTimeField(null=True)),
                ('comentario', models.TextField(blank=True)),
                ('creado_por', models.ForeignKey(db_index=False, editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('resuelta_por', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Archivo',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('creado', models.DateTimeField(default=nucleo.reloj.ahora, editable=False)),
                ('token', models.UUIDField(default=uuid.uuid4, unique=True)),
                ('nombre', models.CharField(max_length=250)),
                ('tipo', models.CharField(max_length=100)),
                ('tamano', models.PositiveBigIntegerField()),
                ('sha256', models.CharField(max_length=64)),
                ('ruta', models.CharField(max_length=250)),
                ('objeto', models.CharField(db_index=True, max_length=100)),
                ('acceso', models.CharField(max_length=100)),
                ('creado_por', models.ForeignKey(db_index=False, editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='ClaveDeApi',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('creado', models.DateTimeField(default=nucleo.reloj.ahora, editable=False)),
                ('token', models.UUIDField(default=uuid.uuid4, unique=True)),
                ('nombre', models.CharField(max_length=250)),
                ('huella', models.CharField(max_length=64, unique=True)),
                ('alcances', models.JSONField()),
                ('vence', models.DateField(null=True)),
                ('revocada', models.DateTimeField(null=True)),
                ('minuto', models.DateTimeField(null=True)),
                ('usos', models.PositiveIntegerField(default=0)),
                ('creado_por', models.ForeignKey(db_index=False, editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('usuario', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='claves', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Feriado',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('pais', models.CharField(choices=[('MX', 'México'), ('CO', 'Colombia')], max_length=2)),
                ('dia', models.DateField()),
                ('nombre', models.CharField(max_length=250)),
                ('habil', models.BooleanField(default=False)),
            ],
            options={
                'constraints': [models.UniqueConstraint(fields=('pais', 'dia'), name='feriado_unico')],
            },
        ),
        migrations.CreateModel(
            name='Invitacion',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('creado', models.DateTimeField(default=nucleo.reloj.ahora, editable=False)),
                ('huella', models.CharField(max_length=64, unique=True)),
                ('vence', models.DateTimeField()),
                ('usada', models.DateTimeField(null=True)),
                ('creado_por', models.ForeignKey(db_index=False, editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('usuario', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='invitaciones', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='MesCerrado',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('creado', models.DateTimeField(default=nucleo.reloj.ahora, editable=False)),
                ('mes', models.DateField(unique=True)),
                ('creado_por', models.ForeignKey(db_index=False, editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Municipio',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('pais', models.CharField(choices=[('MX', 'México'), ('CO', 'Colombia')], max_length=2)),
                ('clave', models.CharField(max_length=10)),
                ('nombre', models.CharField(max_length=250)),
                ('estado', models.CharField(max_length=250)),
                ('busqueda', models.CharField(max_length=520)),
            ],
            options={
                'ordering': ['pais', 'clave'],
                'constraints': [models.UniqueConstraint(fields=('pais', 'clave'), name='municipio_unico')],
            },
        ),
        migrations.AddField(
            model_name='usuario',
            name='oficina',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, to='nucleo.oficina'),
        ),
        migrations.CreateModel(
            name='Persona',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('creado', models.DateTimeField(default=nucleo.reloj.ahora, editable=False)),
                ('token', models.UUIDField(default=uuid.uuid4, editable=False, unique=True)),
                ('tipo', models.CharField(choices=[('fisica', 'Persona física'), ('moral', 'Persona moral')], default='fisica', max_length=6)),
                ('nombre', models.CharField(max_length=250, verbose_name='nombre o razón social')),
                ('pais', models.CharField(choices=[('MX', 'México'), ('CO', 'Colombia')], default='MX', max_length=2, verbose_name='país')),
                ('identificacion', models.CharField(blank=True, db_index=True, max_length=20, verbose_name='RFC o NIT')),
                ('curp', models.CharField(blank=True, max_length=18, verbose_name='CURP')),
                ('domicilio', models.CharField(blank=True, max_length=250)),
                ('municipio', models.CharField(blank=True, max_length=250)),
                ('estado', models.CharField(blank=True, max_length=250, verbose_name='estado o departamento')),
                ('codigo_postal', models.CharField(blank=True, max_length=10, verbose_name='código postal')),
                ('telefono', models.CharField(blank=True, max_length=40, verbose_name='teléfono')),
                ('correo', models.EmailField(blank=True, max_length=254, verbose_name='correo electrónico')),
                ('regimen_fiscal', models.CharField(blank=True, max_length=3, verbose_name='régimen fiscal')),
                ('uso_cfdi', models.CharField(blank=True, max_length=4, verbose_name='uso del CFDI')),
                ('cuenta_bancaria', models.CharField(blank=True, max_length=34, verbose_name='CLABE o cuenta bancaria')),
                ('es_socio', models.BooleanField(default=False, verbose_name='es socio del Fondo')),
                ('es_agente', models.BooleanField(default=False, verbose_name='es agente')),
                ('cedula', models.CharField(blank=True, max_length=40, verbose_name='cédula de agente')),
                ('suprimida', models.DateField(editable=False, null=True)),
                ('busqueda', models.TextField(db_index=True, editable=False)),
                ('creado_por', models.ForeignKey(db_index=False, editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
        ),
        migrations.CreateModel(
            name='Expediente',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('creado', models.DateTimeField(default=nucleo.reloj.ahora, editable=False)),
                ('reservado', models.BooleanField(default=False)),
                ('datos', models.JSONField()),
                ('creado_por', models.ForeignKey(db_index=False, editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('persona', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='nucleo.persona')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.AddField(
            model_name='usuario',
            name='persona',
            field=models.ForeignKey(blank=True, help_text='El agente o el asegurado que entra con esta cuenta.', null=True, on_delete=django.db.models.deletion.PROTECT, related_name='usuarios', to='nucleo.persona'),
        ),
        migrations.CreateModel(
            name='Plazo',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('objeto', models.CharField(max_length=100)),
                ('clave', models.CharField(max_length=120)),
                ('titulo', models.CharField(max_length=250)),
                ('detalle', models.CharField(blank=True, max_length=250)),
                ('url', models.CharField(max_length=250)),
                ('rol', models.CharField(choices=[('administrador', 'Administrador'), ('actuario', 'Actuario'), ('suscriptor', 'Suscriptor'), ('capturista', 'Capturista'), ('cobranza', 'Cobranza'), ('ajustador', 'Ajustador'), ('jefe_siniestros', 'Jefe de siniestros'), ('reaseguro', 'Reaseguro'), ('auditor', 'Auditor'), ('agente', 'Agente'), ('asegurado', 'Asegurado')], max_length=20)),
                ('vence', models.DateTimeField()),
                ('cumplido', models.DateTimeField(null=True)),
                ('persona', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='nucleo.persona')),
                ('usuario', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
        ),
        migrations.CreateModel(
            name='ReglaDeExpediente',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('creado', models.DateTimeField(default=nucleo.reloj.ahora, editable=False)),
                ('datos', models.JSONField()),
                ('creado_por', models.ForeignKey(db_index=False, editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Trabajo',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('token', models.UUIDField(default=uuid.uuid4, unique=True)),
                ('tarea', models.CharField(max_length=100)),
                ('argumentos', models.JSONField(default=dict)),
                ('clave', models.CharField(max_length=250, null=True, unique=True)),
                ('descripcion', models.CharField(max_length=250)),
                ('objeto', models.CharField(blank=True, db_index=True, max_length=100)),
                ('url', models.CharField(blank=True, max_length=250)),
                ('etapa', models.PositiveSmallIntegerField(default=0)),
                ('prioridad', models.SmallIntegerField(default=0)),
                ('estado', models.CharField(choices=[('pendiente', 'En cola'), ('en_curso', 'En curso'), ('esperando', 'En curso'), ('terminado', 'Terminado'), ('fallido', 'Falló')], default='pendiente', max_length=10)),
                ('intentos', models.PositiveSmallIntegerField(default=0)),
                ('libre_desde', models.DateTimeField(default=django.utils.timezone.now)),
                ('arriendo', models.UUIDField(null=True)),
                ('hecho', models.PositiveIntegerField(default=0)),
                ('total', models.PositiveIntegerField(default=0)),
                ('error', models.TextField(blank=True)),
                ('resultado', models.JSONField(null=True)),
                ('creado', models.DateTimeField(default=django.utils.timezone.now)),
                ('terminado', models.DateTimeField(null=True)),
                ('padre', models.ForeignKey(null=True, on_delete=django.db.models.deletion.CASCADE, related_name='hijos', to='nucleo.trabajo')),
                ('usuario', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
        ),
        migrations.CreateModel(
            name='Importacion',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('creado', models.DateTimeField(default=nucleo.reloj.ahora, editable=False)),
                ('token', models.UUIDField(default=uuid.uuid4, unique=True)),
                ('tipo', models.CharField(max_length=100)),
                ('nombre', models.CharField(max_length=250)),
                ('volver', models.CharField(blank=True, max_length=500)),
                ('destino', models.CharField(blank=True, max_length=250)),
                ('opciones', models.JSONField(default=dict)),
                ('indicaciones', models.JSONField(default=dict)),
                ('estado', models.CharField(choices=[('en_revision', 'En revisión'), ('columnas', 'Faltan columnas'), ('pregunta', 'Espera una respuesta'), ('rechazada', 'Con errores'), ('lista', 'Lista para importar'), ('confirmada', 'Importándose'), ('terminada', 'Importada')], default='en_revision', max_length=12)),
                ('revision', models.JSONField(default=dict)),
                ('archivo', models.OneToOneField(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='nucleo.archivo')),
                ('creado_por', models.ForeignKey(db_index=False, editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('trabajo', models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to='nucleo.trabajo')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Documento',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('creado', models.DateTimeField(default=nucleo.reloj.ahora, editable=False)),
                ('token', models.UUIDField(default=uuid.uuid4, unique=True)),
                ('tipo', models.CharField(max_length=100)),
                ('objeto', models.CharField(max_length=100)),
                ('clave', models.CharField(blank=True, max_length=100)),
                ('expediente', models.CharField(db_index=True, max_length=100)),
                ('titulo', models.CharField(max_length=250)),
                ('folio', models.CharField(max_length=100)),
                ('forma', models.CharField(max_length=40)),
                ('html', models.TextField(blank=True)),
                ('archivo', models.OneToOneField(null=True, on_delete=django.db.models.deletion.PROTECT, to='nucleo.archivo')),
                ('creado_por', models.ForeignKey(db_index=False, editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('trabajo', models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to='nucleo.trabajo')),
            ],
        ),
        migrations.CreateModel(
            name='ValorDeSerie',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('serie', models.CharField(max_length=30)),
                ('fecha', models.DateField()),
                ('valor', models.DecimalField(decimal_places=6, max_digits=15)),
                ('fuente', models.CharField(blank=True, max_length=250)),
            ],
            options={
                'constraints': [models.UniqueConstraint(fields=('serie', 'fecha'), name='valor_de_serie_unico')],
            },
        ),
        migrations.CreateModel(
            name='Anotacion',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('creado', models.DateTimeField(default=nucleo.reloj.ahora, editable=False)),
                ('objeto', models.CharField(db_index=True, max_length=100)),
                ('nombre', models.CharField(max_length=250)),
                ('accion', models.CharField(max_length=250)),
                ('detalle', models.TextField(blank=True)),
                ('creado_por', models.ForeignKey(db_index=False, editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'indexes': [models.Index(fields=['creado'], name='anotacion_por_fecha')],
            },
        ),
        migrations.CreateModel(
            name='Empresa',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('nombre', models.CharField(max_length=250, verbose_name='razón social')),
                ('es_fondo', models.BooleanField(default=False, verbose_name='es un Fondo de Aseguramiento')),
                ('municipios', models.TextField(blank=True, verbose_name='municipios de sus estatutos')),
                ('pais', models.CharField(choices=[('MX', 'México'), ('CO', 'Colombia')], default='MX', max_length=2, verbose_name='país')),
                ('identificacion', models.CharField(blank=True, max_length=20, verbose_name='RFC o NIT')),
                ('regimen_fiscal', models.CharField(blank=True, max_length=3, verbose_name='régimen fiscal')),
                ('domicilio', models.CharField(blank=True, max_length=250)),
                ('ciudad', models.CharField(blank=True, max_length=120)),
                ('codigo_postal', models.CharField(blank=True, max_length=10, verbose_name='código postal')),
                ('telefono', models.CharField(blank=True, max_length=40, verbose_name='teléfono')),
                ('correo', models.EmailField(blank=True, max_length=254, verbose_name='correo electrónico')),
                ('firmante', models.CharField(blank=True, max_length=120, verbose_name='quien firma los documentos')),
                ('cargo_del_firmante', models.CharField(blank=True, max_length=120, verbose_name='su cargo')),
                ('forma_de_pago', models.TextField(blank=True, verbose_name='lugar y forma de pago')),
                ('demostracion', models.BooleanField(default=False, editable=False)),
                ('logo', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='nucleo.archivo')),
            ],
            options={
                'constraints': [models.CheckConstraint(condition=models.Q(('id', 1)), name='empresa_unica')],
            },
        ),
        migrations.CreateModel(
            name='Idempotencia',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('creado', models.DateTimeField(default=nucleo.reloj.ahora, editable=False)),
                ('clave', models.CharField(max_length=250)),
                ('huella', models.CharField(blank=True, max_length=64)),
                ('respuesta', models.JSONField(null=True)),
                ('creado_por', models.ForeignKey(db_index=False, editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'constraints': [models.UniqueConstraint(fields=('creado_por', 'clave'), name='idempotencia_por_usuario')],
            },
        ),
        migrations.CreateModel(
            name='Limite',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('facultad', models.CharField(choices=[('suma_asegurada', 'Suma asegurada'), ('descuento', 'Descuento'), ('reserva', 'Reserva por siniestro'), ('pago', 'Pago por siniestro')], max_length=20)),
                ('moneda', models.CharField(blank=True, choices=[('MXN', 'Pesos mexicanos'), ('COP', 'Pesos colombianos'), ('USD', 'Dólares')], max_length=3)),
                ('importe', nucleo.models.base.DineroField()),
                ('usuario', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='limites', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'constraints': [models.UniqueConstraint(fields=('usuario', 'facultad', 'moneda'), name='limite_unico')],
            },
        ),
        migrations.AddIndex(
            model_name='persona',
            index=models.Index(condition=models.Q(('es_agente', True)), fields=['busqueda'], name='persona_agentes'),
        ),
        migrations.AddIndex(
            model_name='plazo',
            index=models.Index(condition=models.Q(('cumplido', None)), fields=['rol', 'vence'], name='plazos_abiertos'),
        ),
        migrations.AddIndex(
            model_name='plazo',
            index=models.Index(condition=models.Q(('cumplido', None)), fields=['usuario', 'vence'], name='plazos_de_usuario'),
        ),
        migrations.AddConstraint(
            model_name='plazo',
            constraint=models.UniqueConstraint(fields=('objeto', 'clave'), name='plazo_unico'),
        ),
        migrations.AddIndex(
            model_name='trabajo',
            index=models.Index(fields=['estado', '-prioridad', 'id'], name='cola_de_trabajos'),
        ),
        migrations.AddConstraint(
            model_name='documento',
            constraint=models.UniqueConstraint(fields=('objeto', 'tipo', 'clave'), name='documento_unico'),
        ),
    ]
