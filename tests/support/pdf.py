"""What a PDF says."""

import io

from pypdf import PdfReader

from proofbook.certificates.service import certificate_of


def words_of(content):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages).split())


def certificate_words(record, language="en"):
    return words_of(certificate_of(record, language=language))
