"""Let a tag come without dates, and with the mill's own fields"""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    with op.batch_alter_table("tags") as batch:
        batch.add_column(sa.Column("undated_on", sa.Date(), nullable=True))
        batch.add_column(sa.Column("own_fields", sa.JSON(none_as_null=True), nullable=True))
