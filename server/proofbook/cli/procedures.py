import json
from pathlib import Path

import click

from proofbook.cli.options import FILE, json_option


@click.group()
def procedures() -> None:
    """The built-in test procedures, and your own files."""


@procedures.command("list")
@json_option
def list_built_in(as_json: bool) -> None:
    """List the built-in procedures."""
    from proofbook.procedures.files import built_in_procedures

    definitions = [file.definition for file in built_in_procedures()]
    if as_json:
        listed = [{key: value for key, value in each.items() if key != "steps"} for each in definitions]
        click.echo(json.dumps(listed, indent=2))
        return
    for each in definitions:
        click.echo(f"{each['id']:<26} v{each['version']}  {each['minutes']:>3} min  {each['title']['en']}")


@procedures.command()
@click.argument("file", type=FILE)
def check(file: Path) -> None:
    """Check a procedure file. Mistakes are given by line."""
    from proofbook.procedures.files import read_procedure

    checked = read_procedure(file)
    definition = checked.definition
    steps = len(definition["steps"])
    click.echo(
        f"{definition['id']} v{definition['version']} is valid: {steps} steps, SHA-256 {checked.sha256}"
    )


@procedures.command()
def schema() -> None:
    """Print the file format's JSON Schema."""
    from proofbook.procedures.json_schema import json_schema

    click.echo(json.dumps(json_schema(), indent=2, ensure_ascii=False))
