"""Give sightings their own classes, and keep repairs and required tests"""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def _require(table: str, *columns: str) -> None:
    with op.batch_alter_table(table) as batch_op:
        for column in columns:
            batch_op.alter_column(column, nullable=False)


def _widen_failures() -> None:
    with op.batch_alter_table("failures") as batch_op:
        batch_op.add_column(sa.Column("state", sa.Text()))
        batch_op.add_column(sa.Column("cleared_at", sa.DateTime()))
        batch_op.add_column(sa.Column("upgrade_note", sa.Text()))
    op.execute(
        """
        UPDATE failures SET
            cleared_at = (SELECT finished_at FROM records WHERE records.id = failures.retest_id),
            state = CASE
                WHEN retest_id IS NOT NULL THEN 'closed'
                WHEN failure_class LIKE 'dangerous%' AND repaired_at IS NULL THEN 'needs-repair'
                WHEN failure_class LIKE 'dangerous%' THEN 'needs-retest'
                WHEN repaired_at IS NULL THEN 'not-repaired'
                ELSE 'closed'
            END
        """
    )
    _require("failures", "state")


def _widen_sightings() -> None:
    """Each starts as a copy of its failure."""
    with op.batch_alter_table("sightings") as batch_op:
        batch_op.add_column(sa.Column("last_seen_at", sa.DateTime(), nullable=True))
        batch_op.add_column(sa.Column("noted_at", sa.DateTime(), nullable=True))
        batch_op.add_column(sa.Column("tag_id", sa.String(length=36), nullable=True))
        batch_op.add_column(sa.Column("device_id", sa.String(length=36), nullable=True))
        batch_op.add_column(sa.Column("channel", sa.Integer(), nullable=True))
        batch_op.add_column(sa.Column("mode", sa.Text(), nullable=True))
        batch_op.add_column(sa.Column("found_by", sa.Text(), nullable=True))
        batch_op.add_column(sa.Column("description", sa.Text(), nullable=True))
        batch_op.add_column(sa.Column("reporter_id", sa.String(length=36), nullable=True))
        batch_op.add_column(sa.Column("suggested_class", sa.Text(), nullable=True))
        batch_op.add_column(sa.Column("failure_class", sa.Text(), nullable=True))
        batch_op.add_column(sa.Column("confirmer_id", sa.String(length=36), nullable=True))
        batch_op.add_column(sa.Column("confirmed_at", sa.DateTime(), nullable=True))
        batch_op.add_column(sa.Column("retests", sa.JSON(), nullable=True))
        batch_op.add_column(sa.Column("stands_apart", sa.Boolean(), nullable=True))
        batch_op.add_column(sa.Column("joined_to_id", sa.Text(), nullable=True))
    copied = ("tag_id", "device_id", "channel", "mode", "found_by", "suggested_class", "failure_class")
    copies = ", ".join(
        f"{name} = (SELECT {name} FROM failures WHERE failures.id = failure_id)" for name in copied
    )
    op.execute(
        f"UPDATE sightings SET {copies}, last_seen_at = seen_at, noted_at = seen_at, "
        "description = '', retests = '[]', stands_apart = false"
    )
    _require(
        "sightings",
        *(name for name in copied if name != "channel"),
        "last_seen_at",
        "noted_at",
        "description",
        "retests",
        "stands_apart",
    )
    with op.batch_alter_table("sightings") as batch_op:
        batch_op.create_index(batch_op.f("ix_sightings_tag_id"), ["tag_id"], unique=False)
        batch_op.create_foreign_key(
            batch_op.f("fk_sightings_confirmer_id"), "users", ["confirmer_id"], ["id"]
        )
        batch_op.create_foreign_key(batch_op.f("fk_sightings_reporter_id"), "users", ["reporter_id"], ["id"])
        batch_op.create_foreign_key(batch_op.f("fk_sightings_device_id"), "devices", ["device_id"], ["id"])
        batch_op.create_foreign_key(batch_op.f("fk_sightings_tag_id"), "tags", ["tag_id"], ["id"])


def upgrade() -> None:
    op.create_table(
        "recalls",
        sa.Column("id", sa.String(length=36), nullable=False),
        sa.Column("instrument_id", sa.String(length=36), nullable=False),
        sa.Column("last_good_on", sa.Date(), nullable=False),
        sa.Column("found_on", sa.Date(), nullable=False),
        sa.Column("description", sa.Text(), nullable=False),
        sa.Column("retired_at", sa.DateTime(), nullable=True),
        sa.ForeignKeyConstraint(
            ["instrument_id"], ["reference_instruments.id"], name=op.f("fk_recalls_instrument_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_recalls")),
    )
    op.create_table(
        "closures",
        sa.Column("id", sa.String(length=36), nullable=False),
        sa.Column("tag_id", sa.String(length=36), nullable=False),
        sa.Column("sighting_ids", sa.JSON(), nullable=False),
        sa.Column("document_id", sa.String(length=36), nullable=False),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("proposer_id", sa.String(length=36), nullable=False),
        sa.Column("proposer_name", sa.Text(), nullable=False),
        sa.Column("proposed_at", sa.DateTime(), nullable=False),
        sa.Column("decider_name", sa.Text(), nullable=False),
        sa.Column("approved_at", sa.DateTime(), nullable=True),
        sa.Column("retired_at", sa.DateTime(), nullable=True),
        sa.ForeignKeyConstraint(["document_id"], ["documents.id"], name=op.f("fk_closures_document_id")),
        sa.ForeignKeyConstraint(["proposer_id"], ["users.id"], name=op.f("fk_closures_proposer_id")),
        sa.ForeignKeyConstraint(["tag_id"], ["tags.id"], name=op.f("fk_closures_tag_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_closures")),
    )
    with op.batch_alter_table("closures") as batch_op:
        batch_op.create_index(batch_op.f("ix_closures_tag_id"), ["tag_id"], unique=False)

    op.create_table(
        "repairs",
        sa.Column("id", sa.String(length=36), nullable=False),
        sa.Column("tag_id", sa.String(length=36), nullable=False),
        sa.Column("device_id", sa.String(length=36), nullable=False),
        sa.Column("channel", sa.Integer(), nullable=True),
        sa.Column("family", sa.Text(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("done_at", sa.DateTime(), nullable=False),
        sa.Column("description", sa.Text(), nullable=False),
        sa.Column("user_name", sa.Text(), nullable=False),
        sa.Column("retired_at", sa.DateTime(), nullable=True),
        sa.ForeignKeyConstraint(["device_id"], ["devices.id"], name=op.f("fk_repairs_device_id")),
        sa.ForeignKeyConstraint(["tag_id"], ["tags.id"], name=op.f("fk_repairs_tag_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_repairs")),
    )
    with op.batch_alter_table("repairs") as batch_op:
        batch_op.create_index(batch_op.f("ix_repairs_tag_id"), ["tag_id"], unique=False)

    op.create_table(
        "required_tests",
        sa.Column("id", sa.String(length=36), nullable=False),
        sa.Column("tag_id", sa.String(length=36), nullable=False),
        sa.Column("cause", sa.Text(), nullable=False),
        sa.Column("since", sa.DateTime(), nullable=False),
        sa.Column("procedure_ids", sa.JSON(), nullable=False),
        sa.Column("is_partial", sa.Boolean(), nullable=False),
        sa.Column("conditions", sa.JSON(), nullable=False),
        sa.Column("sighting_id", sa.String(length=36), nullable=True),
        sa.Column("exposure", sa.Double(), nullable=True),
        sa.Column("moves_due_date", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(
            ["sighting_id"], ["sightings.id"], name=op.f("fk_required_tests_sighting_id")
        ),
        sa.ForeignKeyConstraint(["tag_id"], ["tags.id"], name=op.f("fk_required_tests_tag_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_required_tests")),
    )
    with op.batch_alter_table("required_tests") as batch_op:
        batch_op.create_index(batch_op.f("ix_required_tests_tag_id"), ["tag_id"], unique=False)

    with op.batch_alter_table("demands") as batch_op:
        batch_op.add_column(sa.Column("sighting_id", sa.String(length=36), nullable=True))
        batch_op.add_column(sa.Column("record_id", sa.String(length=36), nullable=True))
        batch_op.create_foreign_key(batch_op.f("fk_demands_record_id"), "records", ["record_id"], ["id"])
        batch_op.create_foreign_key(
            batch_op.f("fk_demands_sighting_id"), "sightings", ["sighting_id"], ["id"]
        )

    _widen_failures()
    _widen_sightings()

    with op.batch_alter_table("plans") as batch_op:
        batch_op.add_column(sa.Column("called_on", sa.Date(), nullable=True))

    with op.batch_alter_table("plant") as batch_op:
        batch_op.add_column(sa.Column("rules_version", sa.Integer()))
    # Opening the plant then weighs its history by the new rules.
    op.execute("UPDATE plant SET rules_version = 1")
    _require("plant", "rules_version")

    with op.batch_alter_table("records") as batch_op:
        batch_op.add_column(
            sa.Column("is_other_device", sa.Boolean(), server_default=sa.false(), nullable=False)
        )
        batch_op.add_column(sa.Column("is_blind", sa.Boolean(), server_default=sa.false(), nullable=False))
        batch_op.create_index(
            "ix_records_blind",
            ["tag_id"],
            unique=False,
            sqlite_where=sa.text("is_blind"),
            postgresql_where=sa.text("is_blind"),
        )

    with op.batch_alter_table("tags") as batch_op:
        batch_op.add_column(sa.Column("earlier_parameters", sa.JSON(), nullable=True))

    with op.batch_alter_table("work_items") as batch_op:
        batch_op.add_column(sa.Column("required_since", sa.DateTime(), nullable=True))
