"""Tell the notifications that stand for a failed test"""

import sqlalchemy as sa
from alembic import op

revision = "0011"
down_revision = "0010"


def upgrade() -> None:
    with op.batch_alter_table("notifications") as batch:
        batch.add_column(sa.Column("is_failed_test", sa.Boolean(), nullable=False, server_default=sa.false()))
