"""The base of each app's first migration."""

from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.db.migrations import Migration
from django.db.migrations.state import ProjectState


class MigracionInicial(Migration):
    """Creates the app's tables from the state that its operations lead to, so they may only declare models.

    Django would rebuild every related model after each operation. Nearly all of ours are related through the user
    who made them, which makes that several times slower.
    """

    def apply(
        self, project_state: ProjectState, schema_editor: BaseDatabaseSchemaEditor, collect_sql: bool = False
    ) -> ProjectState:
        modelos = {llave: modelo.clone() for llave, modelo in project_state.models.items()}
        estado = self.mutate_state(ProjectState(modelos, project_state.real_apps), preserve=False)
        for modelo in estado.apps.get_app_config(self.app_label).get_models():
            schema_editor.create_model(modelo)
        return estado
