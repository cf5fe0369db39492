"""What a PDF's digital signatures show. Nothing is fetched, so revocation is not checked."""

import io
from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Any, TypedDict

from asn1crypto import x509
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.diff_analysis import DiffResult, ModificationLevel
from pyhanko.sign.fields import enumerate_sig_fields
from pyhanko.sign.validation import (
    EmbeddedPdfSignature,
    validate_pdf_signature,
    validate_pdf_timestamp,
)
from pyhanko.sign.validation.settings import KeyUsageConstraints
from pyhanko_certvalidator import ValidationContext

MOST_SIGNATURES = 20


class Signature(TypedDict):
    """`state` is one of the "signature" codes. `at` is the signer's own word."""

    state: str
    signer: str
    at: str | None


def _is_untouched(changes: object, signature_fields: set[str]) -> bool:
    """Only further signatures, and what is needed to check them, may follow a signature."""
    return (
        isinstance(changes, DiffResult)
        and changes.modification_level <= ModificationLevel.FORM_FILLING
        and changes.changed_form_fields <= signature_fields
    )


def _check(
    embedded: EmbeddedPdfSignature, context: ValidationContext, signature_fields: set[str]
) -> Signature:
    status: Any
    if embedded.sig_object_type == "/DocTimeStamp":
        status = validate_pdf_timestamp(embedded, context)
    else:
        usage = KeyUsageConstraints(
            key_usage={"non_repudiation", "digital_signature"}, match_all_key_usages=False
        )
        status = validate_pdf_signature(embedded, context, key_usage_settings=usage)
    is_whole = status.coverage.name == "ENTIRE_FILE" or _is_untouched(status.diff_result, signature_fields)
    at = embedded.self_reported_timestamp
    return {
        "state": "altered"
        if not (status.intact and status.valid and is_whole)
        else "trusted"
        if status.trusted
        else "unknown-signer",
        "signer": embedded.signer_cert.subject.human_friendly,
        "at": at.isoformat() if at and at.tzinfo else None,
    }


def _each(content: bytes, context: ValidationContext) -> Iterator[Signature]:
    reader = PdfFileReader(io.BytesIO(content), strict=False)
    fields = list(enumerate_sig_fields(reader, filled_status=True))
    for n, (name, _value, field) in enumerate(fields):
        try:
            if n >= MOST_SIGNATURES:
                raise ValueError("Too many signatures.")
            yield _check(EmbeddedPdfSignature(reader, field, name), context, {each[0] for each in fields})
        # A stranger's file can break the library in any way, and must then never show as sound.
        except Exception:
            yield {"state": "unchecked", "signer": "", "at": None}


def signatures_in(content: bytes, *, roots: Sequence[bytes], at: datetime) -> list[Signature]:
    """`roots` are DER certificates. A signer's certificate must have been valid `at` that time."""
    context = ValidationContext(
        trust_roots=list(map(x509.Certificate.load, roots)),
        moment=at,
        allow_fetching=False,
        revocation_mode="soft-fail",
    )
    try:
        return list(_each(content, context))
    except Exception:
        return [{"state": "unchecked", "signer": "", "at": None}]
