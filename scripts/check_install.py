"""Installs Proofbook into a clean environment with no Node, and tries its demo from another folder.

By default from a wheel that it builds; with --git, from this repository's last commit.
"""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import urllib.request
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# Enough for pip to clone and for npm to run its scripts.
TOOLS = ("git", "sh", "env", "uname", "git-upload-pack")
PAGES = {
    "/healthz": b"ok",
    "/sign-in": b"Sample data",
    "/app/": b"Proofbook",
    "/static/office.css": b"theme.css",
}


def environment_without_node(folder: Path) -> dict[str, str]:
    tools = folder / "tools"
    tools.mkdir()
    for tool in TOOLS:
        if found := shutil.which(tool):
            (tools / tool).symlink_to(found)
    kept = {key: value for key, value in os.environ.items() if not key.startswith(("PROOFBOOK", "PYTHON"))}
    return {**kept, "PATH": f"{folder / 'venv' / 'bin'}{os.pathsep}{tools}"}


def copy_of_source(copy: Path) -> Path:
    """Without what has been built here, which would hide a fault in the build hook."""
    listing = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
    for name in subprocess.check_output(listing, cwd=ROOT, text=True).split("\0"):
        if (ROOT / name).is_file():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, copy / name)
    return copy


def try_demo(folder: Path, environment: dict[str, str]) -> None:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        port = listener.getsockname()[1]
    command = ["proofbook", "demo", "--data", "demo", "--port", str(port)]
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with subprocess.Popen(command, cwd=folder, env=environment, stdout=subprocess.PIPE) as demo:
        try:
            assert demo.stdout is not None
            if not any(b"Office" in line for line in demo.stdout):
                sys.exit("The installed demo did not start.")
            for path, words in PAGES.items():
                if words not in direct.open(f"http://localhost:{port}{path}", timeout=60).read():
                    sys.exit(f"The installed demo's {path} lacks {words!r}.")
            finnish = urllib.request.Request(
                f"http://localhost:{port}/sign-in", headers={"Accept-Language": "fi"}
            )
            if b"Kirjaudu" not in direct.open(finnish, timeout=60).read():
                sys.exit("The installed demo has no Finnish.")
        finally:
            demo.terminate()


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        venv.create(folder / "venv", with_pip=True)
        environment = environment_without_node(folder)

        def pip(command: str, *arguments: str | Path) -> None:
            quiet = ("--quiet", "--disable-pip-version-check")
            subprocess.run(["pip", command, *quiet, *arguments], cwd=folder, env=environment, check=True)

        if "--git" in sys.argv:
            pip("install", f"git+{ROOT.as_uri()}")
        else:
            pip("wheel", "--no-deps", "--wheel-dir", folder, copy_of_source(folder / "source"))
            pip("install", "--no-compile", *folder.glob("*.whl"))
        try_demo(folder, environment)
    print("The installed program works.")


if __name__ == "__main__":
    main()
