"""Options that several commands take."""

from pathlib import Path

import click

FILE = click.Path(dir_okay=False, path_type=Path)
FOLDER = click.Path(file_okay=False, path_type=Path)
PORT = click.IntRange(1, 65535)

data_option = click.option(
    "--data",
    type=FOLDER,
    envvar="PROOFBOOK_DATA",
    required=True,
    show_envvar=True,
    help="The plant's data folder.",
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
