"""What a PDF says."""

import io
import os
from pathlib import Path

from pypdf import PdfReader
from reportlab.pdfgen.canvas import Canvas

from proofbook.certificates.service import certificate_of


def words_of(content):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages).split())


def certificate_words(record, language="en"):
    return words_of(certificate_of(record, language=language))


def one_page(words):
    content = io.BytesIO()
    canvas = Canvas(content)
    canvas.drawString(100, 700, words)
    canvas.save()
    return content.getvalue()


def keep_for_looking(name, content):
    if folder := os.environ.get("PROOFBOOK_SCREENSHOTS"):
        Path(folder, f"{name}.pdf").write_bytes(content)
