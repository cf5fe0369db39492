"""Let a group state its trip direction, and whether a detected fault trips the plant"""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    with op.batch_alter_table("voted_groups") as batch:
        batch.add_column(sa.Column("detected_fault_trips", sa.Boolean(), nullable=True))
        batch.add_column(sa.Column("trip_direction", sa.Text(), nullable=True))
