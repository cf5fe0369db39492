"""Keep the dangerous failures that tablets report from unsigned work"""

import sqlalchemy as sa
from alembic import op

revision = "0010"
down_revision = "0009"


def upgrade() -> None:
    with op.batch_alter_table("draft_reports") as batch:
        batch.add_column(sa.Column("failures", sa.JSON(none_as_null=True), nullable=True))
