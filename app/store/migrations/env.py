"""Alembic runs this script to apply the migrations, on the connection that `Database.migrate` has opened."""

from alembic import context

from app.store.tables import metadata

context.configure(context.config.attributes["connection"], target_metadata=metadata, render_as_batch=True)
with context.begin_transaction():
    context.run_migrations()
