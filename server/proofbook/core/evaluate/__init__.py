"""`evaluate(procedure, tag parameters, entries) -> results`: the authority on verdicts.

The field app holds a twin of this package, file for file, in pwa/evaluate/. Change both together.
"""

from proofbook.core.evaluate.record import evaluate

__all__ = ["evaluate"]
