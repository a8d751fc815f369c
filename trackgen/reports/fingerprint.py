"""A short fingerprint of a document's numbers, by which two prints can be told apart."""

import hashlib
from collections.abc import Iterable

_DIGITS = 8


def fingerprint(contents: Iterable[bytes]) -> str:
    """Return eight hex digits that depend on some contents and their order, and on nothing else.

    >>> fingerprint([b"1", b"23"]) == fingerprint([b"12", b"3"])
    False
    """
    digest = hashlib.sha256()
    for content in contents:
        digest.update(hashlib.sha256(content).digest())
    return digest.hexdigest()[:_DIGITS]
