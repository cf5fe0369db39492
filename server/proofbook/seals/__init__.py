"""Digital signatures in PDFs: making the plant's own, and checking those of others."""

import logging
import warnings

# Its findings reach the user in our words.
for _library in ("pyhanko", "pyhanko_certvalidator"):
    logging.getLogger(_library).setLevel(logging.CRITICAL)
warnings.filterwarnings("ignore", message="DSA is deprecated", module="pyhanko.*")
