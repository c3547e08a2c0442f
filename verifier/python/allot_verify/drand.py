"""drand: its signatures (§1), its clock and the chain that everybody trusts (§4)."""

from collections import namedtuple
from functools import lru_cache

from .bls.hash_to_curve import hash_to_g1
from .bls.pairing import pairings_are_equal
from .bls.points import G2_GENERATOR, decode
from .hashes import sha256

SCHEME = "bls-unchained-g1-rfc9380"
TAG = b"BLS_SIG_BLS12381G1_XMD:SHA-256_SSWU_RO_NUL_"

Chain = namedtuple("Chain", "public_key genesis_time period")

QUICKNET = Chain(
    "83cf0f2896adee7eb8b5f01fcad3912212c437e0073e911fb90022d3e760183c8c4b450b6a0a6c3ac6a5776a2d106451"
    "0d1fec758c921cc22b0e17e63aaf4bcb5ed66304de9cf809bd274ca73bab4af5a6e9c76a4bc09e76eae8991ef5ece45a",
    genesis_time=1692803367,
    period=3,
)


def chain_of(drand):
    """The chain that an announcement's `drand` field names."""
    return Chain(drand["publicKey"], drand["genesisTime"], drand["period"])


def round_time(drand):
    return drand["genesisTime"] + (drand["round"] - 1) * drand["period"]


@lru_cache(maxsize=1024)
def round_signature_holds(public_key, round_number, signature):
    """The key and the signature are in hex."""
    key_point, signature_point = decode(bytes.fromhex(public_key)), decode(bytes.fromhex(signature))
    if key_point is None or signature_point is None:
        return False
    message = hash_to_g1(sha256(round_number.to_bytes(8, "big")), TAG)
    return pairings_are_equal((signature_point, G2_GENERATOR), (message, key_point))
