"""Hatchling hook: a wheel carries the built field app, the built-in procedures and the migrations."""

import runpy
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class AssetsHook(BuildHookInterface):  # type: ignore[misc]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        # An editable install reads the checkout, and ./dev builds it.
        if version == "editable":
            return
        root = Path(self.root)
        runpy.run_path(str(root / "scripts" / "build_assets.py"))["build"]()
        for folder in ("procedures", "migrations"):
            build_data["force_include"][str(root / folder)] = f"proofbook/bundled/{folder}"
