"""Runs the migrations on the connection that proofbook.storage.migrate hands over."""

from alembic import context

from proofbook.storage.database import Model

context.configure(
    connection=context.config.attributes["connection"],
    target_metadata=Model.metadata,
    render_as_batch=True,
    render_item=context.config.attributes.get("render_item"),
)
with context.begin_transaction():
    context.run_migrations()
