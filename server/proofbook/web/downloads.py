"""Files that the office hands out."""

import io
from collections.abc import Iterable, Sequence

from flask import Response, send_file
from werkzeug.utils import secure_filename

from proofbook.documents.writing import Cell, as_xlsx, csv_lines
from proofbook.web.formats import decimal


def send_pdf(content: bytes, name: str) -> Response:
    response = send_file(
        io.BytesIO(content), mimetype="application/pdf", download_name=secure_filename(f"{name}.pdf")
    )
    # Browsers show a PDF as an object, which the usual policy forbids.
    response.headers["Content-Security-Policy"] = (
        "default-src 'none'; object-src 'self'; frame-ancestors 'none'"
    )
    return response


def send_table(rows: Iterable[Sequence[Cell]], name: str, extension: str) -> Response:
    if extension == "xlsx":
        content = as_xlsx(list(rows), title="Proofbook")
        media_type = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
    else:
        # Without the byte-order mark, Excel misreads ä and ö.
        content, media_type = (
            "".join(csv_lines(rows, decimal_mark=decimal("."))).encode("utf-8-sig"),
            "text/csv",
        )
    name = secure_filename(f"{name}.{extension}")
    return send_file(io.BytesIO(content), mimetype=media_type, as_attachment=True, download_name=name)
