"""Shared groups, effects outside the PFD, and a function's hazard and safe state"""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    op.create_table(
        "other_effects",
        sa.Column("id", sa.String(length=36), primary_key=True),
        sa.Column(
            "function_id",
            sa.String(length=36),
            sa.ForeignKey("safety_functions.id"),
            nullable=False,
            index=True,
        ),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("tag_id", sa.String(length=36), sa.ForeignKey("tags.id"), nullable=False, index=True),
    )
    with op.batch_alter_table("safety_functions") as batch:
        batch.add_column(sa.Column("hazard", sa.Text(), nullable=True))
        batch.add_column(sa.Column("safe_state", sa.Text(), nullable=True))
    with op.batch_alter_table("voted_groups") as batch:
        batch.add_column(sa.Column("is_shared", sa.Boolean(), server_default=sa.false(), nullable=False))
