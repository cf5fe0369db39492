"""Signers from outside the plant, and what two independent checkers say of a PDF."""

import io
import os
import shutil
import subprocess
from datetime import timedelta

import pytest
from asn1crypto import keys
from asn1crypto import x509 as asn1
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from reportlab.pdfgen.canvas import Canvas

import proofbook.seals  # noqa: F401  It quiets pyHanko.
from proofbook import clock

DER, PEM = serialization.Encoding.DER, serialization.Encoding.PEM


class Party:
    """With no issuer, a certificate authority."""

    def __init__(self, name, issuer=None, key=None):
        self.key, self.name = (
            key or ec.generate_private_key(ec.SECP256R1()),
            x509.Name.from_rfc4514_string(f"CN={name}"),
        )
        usage = x509.KeyUsage(True, False, False, False, False, issuer is None, False, False, False)
        span = (clock.now() + timedelta(days=days) for days in (-1, 365))
        self.certificate = (
            x509.CertificateBuilder(
                (issuer or self).name, self.name, self.key.public_key(), x509.random_serial_number(), *span
            )
            .add_extension(x509.BasicConstraints(ca=issuer is None, path_length=None), critical=True)
            .add_extension(usage, critical=True)
            .sign((issuer or self).key, hashes.SHA256())
        )

    def sign(self, pdf, field="Signature"):
        from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
        from pyhanko.sign import signers

        private = self.key.private_bytes(DER, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
        signer = signers.SimpleSigner(
            asn1.Certificate.load(self.certificate.public_bytes(DER)), keys.PrivateKeyInfo.load(private), None
        )
        writer = IncrementalPdfFileWriter(io.BytesIO(pdf))
        return signers.sign_pdf(writer, signers.PdfSignatureMetadata(field_name=field), signer).getvalue()


def plain_pdf(words="Valve passed", **options):
    canvas = Canvas(output := io.BytesIO(), pageCompression=0, **options)
    canvas.drawString(100, 700, words)
    canvas.save()
    return output.getvalue()


def pyhanko_accepts(pdf, root):
    from pyhanko.pdf_utils.reader import PdfFileReader
    from pyhanko.sign.validation import KeyUsageConstraints, validate_pdf_signature
    from pyhanko_certvalidator import ValidationContext

    [signature] = PdfFileReader(io.BytesIO(pdf)).embedded_signatures
    context = ValidationContext(trust_roots=[asn1.Certificate.load(root.public_bytes(DER))])
    status = validate_pdf_signature(
        signature, context, key_usage_settings=KeyUsageConstraints(key_usage={"digital_signature"})
    )
    return status.bottom_line and signature.sig_object["/SubFilter"] == "/ETSI.CAdES.detached"


def pdfsig_accepts(pdf, folder):
    if not shutil.which("pdfsig"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("This needs pdfsig (poppler-utils).")
    (folder / "checked.pdf").write_bytes(pdf)
    # It exits with 0 whatever it finds.
    said = subprocess.run(
        ["pdfsig", "-nocert", folder / "checked.pdf"], capture_output=True, text=True
    ).stdout
    assert "Signature Validation:" in said
    return "Signature is Valid." in said and "- Total document signed" in said
