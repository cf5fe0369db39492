"""The plant's own certificate authority, and the server certificate that it issues.

A tablet that trusts the authority trusts it for this server's names only, so its key opens nothing else.
"""

import ipaddress
from collections.abc import Sequence
from datetime import timedelta
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID

from proofbook import clock
from proofbook.serving.names import as_address
from proofbook.serving.server import Tls
from proofbook.storage.folder import DataFolder, write_durably

AUTHORITY_LIFE = timedelta(days=20 * 365)
# Apple refuses server certificates that last over 825 days.
SERVER_LIFE = timedelta(days=390)
RENEW_WITH_LEFT = timedelta(days=90)
# For tablets whose clocks run behind.
BACKDATED = timedelta(days=2)

_PEM = serialization.Encoding.PEM


def _key_at(path: Path, *, replace: bool = False) -> ec.EllipticCurvePrivateKey:
    if replace or not path.exists():
        new = ec.generate_private_key(ec.SECP256R1())
        write_durably(
            path, new.private_bytes(_PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
        )
    key = serialization.load_pem_private_key(path.read_bytes(), password=None)
    assert isinstance(key, ec.EllipticCurvePrivateKey)
    return key


def _draft(
    subject: x509.Name, key: ec.EllipticCurvePrivateKey, life: timedelta, *, is_authority: bool
) -> x509.CertificateBuilder:
    usage = x509.KeyUsage(
        digital_signature=not is_authority,
        key_cert_sign=is_authority,
        crl_sign=is_authority,
        content_commitment=False,
        key_encipherment=False,
        data_encipherment=False,
        key_agreement=False,
        encipher_only=False,
        decipher_only=False,
    )
    return (
        x509.CertificateBuilder()
        .subject_name(subject)
        .public_key(key.public_key())
        .serial_number(x509.random_serial_number())
        .not_valid_before(clock.now() - BACKDATED)
        .not_valid_after(clock.now() + life)
        .add_extension(
            x509.BasicConstraints(ca=is_authority, path_length=0 if is_authority else None), critical=True
        )
        .add_extension(usage, critical=True)
        .add_extension(x509.ExtendedKeyUsage([ExtendedKeyUsageOID.SERVER_AUTH]), critical=False)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), critical=False)
    )


def _constraints(names: Sequence[str]) -> x509.NameConstraints:
    """A kind of name that is not mentioned would be unconstrained."""
    hosts: list[x509.GeneralName] = [x509.DNSName(name) for name in names if not as_address(name)]
    addresses: list[x509.GeneralName] = [
        x509.IPAddress(ipaddress.ip_network(name)) for name in names if as_address(name)
    ]
    every_address = [x509.IPAddress(ipaddress.ip_network(each)) for each in ("0.0.0.0/0", "::/0")]
    return x509.NameConstraints(
        permitted_subtrees=(hosts or [x509.DNSName("invalid")]) + addresses,
        excluded_subtrees=None if addresses else every_address,
    )


class Authority:
    def __init__(self, folder: DataFolder) -> None:
        self.path = folder.authority
        self._key_path = folder.keys / "authority.key"
        self.server = Tls(folder.keys / "server.crt", folder.keys / "server.key")

    @property
    def certificate(self) -> x509.Certificate:
        return x509.load_pem_x509_certificate(self.path.read_bytes())

    @property
    def names(self) -> list[str]:
        permitted = self.certificate.extensions.get_extension_for_class(
            x509.NameConstraints
        ).value.permitted_subtrees
        names = [str(getattr(each.value, "network_address", each.value)) for each in permitted or ()]
        return [name for name in names if name != "invalid"]

    def create(self, *, plant_name: str, names: Sequence[str]) -> None:
        self.path.unlink(missing_ok=True)
        key = _key_at(self._key_path, replace=True)
        common_name = f"Proofbook: {plant_name}".encode()[:64].decode(errors="ignore")
        subject = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, common_name)])
        draft = _draft(subject, key, AUTHORITY_LIFE, is_authority=True).issuer_name(subject)
        signed = draft.add_extension(_constraints(names), critical=True).sign(key, hashes.SHA256())
        self.server.certificate.unlink(missing_ok=True)
        write_durably(self.path, signed.public_bytes(_PEM))

    def _is_server_certificate_fresh(self) -> bool:
        if not (self.server.certificate.exists() and self.server.key.exists()):
            return False
        current = x509.load_pem_x509_certificate(self.server.certificate.read_bytes())
        return current.not_valid_before_utc <= clock.now() < current.not_valid_after_utc - RENEW_WITH_LEFT

    def renew_if_due(self) -> None:
        """The server's key stays, so that one file changes and no reader can see half a pair."""
        if self._is_server_certificate_fresh():
            return
        signer = _key_at(self._key_path)
        subject = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, "Proofbook server")])
        names = [
            x509.IPAddress(address) if (address := as_address(name)) else x509.DNSName(name)
            for name in self.names
        ]
        signed = (
            _draft(subject, _key_at(self.server.key), SERVER_LIFE, is_authority=False)
            .issuer_name(self.certificate.subject)
            .add_extension(x509.SubjectAlternativeName(names), critical=False)
            .add_extension(
                x509.AuthorityKeyIdentifier.from_issuer_public_key(signer.public_key()), critical=False
            )
            .sign(signer, hashes.SHA256())
        )
        write_durably(self.server.certificate, signed.public_bytes(_PEM))
