"""Commands for the plant's administrator."""

from pathlib import Path

import click

from proofbook.cli.options import FILE, data_option

MOST_PROBLEMS_SHOWN = 200


@click.command()
@click.argument("file", type=FILE)
@data_option
def backup(file: Path, data: Path) -> None:
    """Write the database, the files and the keys into one file. The server may be running."""
    from proofbook.backup.archive import back_up
    from proofbook.installation import working_on
    from proofbook.storage.folder import current_folder

    with working_on(data):
        made = back_up(current_folder(), file)
        click.echo(f"Wrote {file}. It holds the plant's keys: keep it safe, on another computer.")
        click.echo(f"The audit chain ends at entry {made.head_number}, with the hash {made.head_hash}.")


@click.command()
@click.argument("file", type=FILE)
@data_option
def restore(file: Path, data: Path) -> None:
    """Make a plant from a backup, in an empty folder and an empty database."""
    from proofbook.installation import restore_plant

    taken_at = restore_plant(file, data)
    click.echo(f"Restored the plant into {data}, as it was at {taken_at}. Tablets send again what it lacks.")


@click.command()
@data_option
@click.option(
    "--against",
    type=FILE,
    multiple=True,
    help="A sealed PDF or a backup whose chain head must be in the plant's chain.",
)
def verify(data: Path, against: tuple[Path, ...]) -> None:
    """Check the audit chain, every record's signature and every stored file."""
    from proofbook import integrity
    from proofbook.audit import trail
    from proofbook.installation import working_on

    with working_on(data, is_read_only=True):
        count = 0
        for count, problem in enumerate(integrity.problems(against=against), 1):
            if count <= MOST_PROBLEMS_SHOWN:
                click.echo(problem)
        if count:
            raise click.ClickException(f"Problems found: {count}.")
        click.echo(
            f"Nothing is wrong. The audit chain ends at entry {trail.head().number}, with the hash {trail.head().hash}."
        )


@click.command("reset-password")
@click.argument("username")
@data_option
def reset_password(username: str, data: Path) -> None:
    """Give a user a new password, as when the only admin has lost theirs."""
    from proofbook.accounts.secrets import readable_code
    from proofbook.accounts.users import find_user, set_credentials
    from proofbook.installation import working_on

    with working_on(data):
        if (user := find_user(username)) is None:
            raise click.ClickException(f"There is no user {username}.")
        set_credentials(None, user, password=(password := readable_code(groups=4).lower()))
    click.echo(f"The password of {username} is now {password}")
