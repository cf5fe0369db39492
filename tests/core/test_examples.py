import doctest
import importlib
import pkgutil

from proofbook import core


def test_examples_in_docstrings_are_true():
    names = [module.name for module in pkgutil.walk_packages(core.__path__, "proofbook.core.")]
    results = [doctest.testmod(importlib.import_module(name)) for name in names]
    assert sum(result.attempted for result in results) > 5
    assert sum(result.failed for result in results) == 0
