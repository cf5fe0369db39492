import os
from pathlib import Path
from typing import TYPE_CHECKING

import click

from proofbook.cli.options import FILE, data_option

if TYPE_CHECKING:
    from proofbook.accounts.models import User
    from proofbook.changes.models import ChangeRequest
    from proofbook.exchange.importing import Outcome

# As in proofbook.exchange, which is slow to import.
KIND = click.Choice(
    [
        "device-types",
        "instruments",
        "test-dates",
        "functions",
        "reference-instruments",
        "failures",
        "notifications",
    ]
)


def _proposer(username: str) -> "User":
    """With their password: else one person could name another here, and approve in the office."""
    from proofbook.accounts.sign_in import sign_in

    password = os.environ.get("PROOFBOOK_PASSWORD") or click.prompt(
        f"Password of {username}", hide_input=True, err=True
    )
    return sign_in(username, password)


def _tell_of(outcome: "Outcome", *, has_lines: bool) -> None:
    for line in outcome.lines if has_lines else ():
        if line.status != "unchanged":
            click.echo("\n    ".join([f"{line.status:<8}{line.summary}", *line.changes]))
    for note in outcome.notes:
        click.echo(f"Note: {note}")


def _tell_of_request(request: "ChangeRequest") -> None:
    click.echo(
        "Nothing was imported: this file makes the plant look better, so it is held as a change request."
    )
    who = (
        "A second person must approve it"
        if request.proposer_id
        else "One person must propose it and another approve it"
    )
    click.echo(f"{who} in the office, under Change requests: /changes/{request.id}")


@click.command("import")
@click.argument("kind", type=KIND)
@click.argument("file", type=FILE)
@data_option
@click.option("--dry-run", is_flag=True, help="Show what would change, and change nothing.")
@click.option("--reason", default="", help="Why, for an import that is held as a change request.")
@click.option(
    "--proposer",
    metavar="USERNAME",
    help="Import as this engineer or admin. Takes --reason, and their password: typed, or in PROOFBOOK_PASSWORD.",
)
def import_file(
    kind: str, file: Path, data: Path, dry_run: bool, reason: str = "", proposer: str | None = None
) -> None:
    """Import a CSV file or an .xlsx workbook: all of it, or nothing.

    A file that makes the plant look better is held for a second person's approval.
    """
    from proofbook.changes import gate
    from proofbook.documents.sheets import LARGEST_SHEET_BYTES
    from proofbook.documents.text import read_bytes
    from proofbook.exchange.acts import IMPORT
    from proofbook.installation import working_on

    if proposer and not (reason.strip() or dry_run):
        raise click.UsageError("--proposer takes a --reason.")
    content = read_bytes(file, largest=LARGEST_SHEET_BYTES)
    arguments = {"kind": kind, "name": str(file)}
    with working_on(data):
        if dry_run:
            trial = gate.rehearse(IMPORT, None, arguments, content=content)
            _tell_of(trial.result, has_lines=True)
            click.echo(f"{trial.result.totals} This was a dry run: nothing was imported.")
            if trial.effect:
                click.echo("This file makes the plant look better, so it would be held as a change request.")
            return
        actor = _proposer(proposer) if proposer else None
        passage = gate.submit(
            IMPORT, actor, arguments, subject=file.name, reason=reason.strip(), content=content
        )
        _tell_of(passage.result, has_lines=False)
        if passage.request:
            _tell_of_request(passage.request)
        else:
            click.echo(passage.result.totals)


@click.command()
@click.argument("kind", type=KIND)
@data_option
@click.option("--output", type=FILE, help="Write this .csv or .xlsx file in place of standard output.")
def export(kind: str, data: Path, output: Path | None) -> None:
    """Print CSV that import reads back."""
    from proofbook.documents.writing import as_xlsx, csv_lines
    from proofbook.exchange import KINDS
    from proofbook.installation import working_on

    with working_on(data):
        rows = list(KINDS[kind]().export())
    if output is None:
        click.echo("".join(csv_lines(rows)).encode(), nl=False)
    elif output.suffix.lower() == ".xlsx":
        output.write_bytes(as_xlsx(rows, title=kind))
    else:
        output.write_bytes("".join(csv_lines(rows)).encode("utf-8-sig"))
