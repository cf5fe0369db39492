from pathlib import Path

import click

from proofbook.cli.options import FILE, data_option

# As in proofbook.exchange, which is slow to import.
KIND = click.Choice(["device-types", "instruments", "test-dates", "functions", "reference-instruments"])


@click.command("import")
@click.argument("kind", type=KIND)
@click.argument("file", type=FILE)
@data_option
@click.option("--dry-run", is_flag=True, help="Show what would change, and change nothing.")
def import_file(kind: str, file: Path, data: Path, dry_run: bool) -> None:
    """Import a CSV file or an .xlsx workbook: all of it, or nothing."""
    from proofbook.documents.sheets import LARGEST_SHEET_BYTES
    from proofbook.documents.text import read_bytes
    from proofbook.exchange import KINDS
    from proofbook.exchange.importing import import_table
    from proofbook.installation import working_on

    content = read_bytes(file, largest=LARGEST_SHEET_BYTES)
    with working_on(data):
        outcome = import_table(KINDS[kind](), content, name=str(file), is_preview=dry_run)
        for line in outcome.lines if dry_run else ():
            if line.status != "unchanged":
                click.echo("\n    ".join([f"{line.status:<8}{line.summary}", *line.changes]))
        for note in outcome.notes:
            click.echo(f"Note: {note}")
        click.echo(outcome.totals + (" This was a dry run: nothing was imported." if dry_run else ""))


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
