import importlib
import json
from pathlib import Path

import click

from proofbook.cli.options import FILE, json_option

_CALCULATIONS = {
    "pfd": "PFD or PFH, and SIL, of safety functions.",
    "error": "Measurement errors against their limit.",
    "rate": "A failure rate, updated by field data.",
    "pl": "PFH and performance level of machinery functions.",
}


@click.group()
def calc() -> None:
    """Calculate from a YAML or JSON file. A verdict of fail is a result, and exits with 0."""


def _add(name: str, summary: str) -> None:
    @calc.command(name, help=summary)
    @click.argument("file", type=FILE)
    @json_option
    def calculate(file: Path, as_json: bool) -> None:
        from rich.console import Console

        from proofbook.calc import read_cases

        module = importlib.import_module(f"proofbook.calc.{name}")
        results = [module.calculate(case) for case in read_cases(file, module.CaseSchema)]
        if as_json:
            click.echo(json.dumps(results, indent=2))
            return
        console = Console(highlight=False, markup=False)
        console.width = max(console.width, 100)
        for n, result in enumerate(results, 1):
            console.print(result["name"] or f"Case {n}", style="bold")
            console.print(*module.describe(result), "", sep="\n")


for _name, _summary in _CALCULATIONS.items():
    _add(_name, _summary)
