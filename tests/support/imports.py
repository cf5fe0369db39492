"""Importing a CSV text as the pages and the command do."""

from proofbook.documents.tables import read_table
from proofbook.exchange import KINDS, service


def _read(text, kind, by, keeps):
    exchange = KINDS[kind](by)
    return exchange, read_table(text.encode(), exchange.columns, name="f.csv", keeps=keeps or exchange.keeps)


def preview(text, kind="instruments", *, by=None, keeps=None):
    return service.preview(*_read(text, kind, by, keeps))


def carry_out(text, kind="instruments", *, by=None, keeps=None, **options):
    return service.carry_out(*_read(text, kind, by, keeps), **options)
