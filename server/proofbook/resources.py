"""Where the files that come with the program are, in a wheel and in a checkout."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
_BUNDLED = PACKAGE / "bundled" if (PACKAGE / "bundled").is_dir() else PACKAGE.parent.parent

PROCEDURES = _BUNDLED / "procedures"
MIGRATIONS = _BUNDLED / "migrations"
FIELD_APP = PACKAGE / "built" / "app"
FONTS = PACKAGE / "built" / "fonts"
