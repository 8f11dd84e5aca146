"""The encodings that expressions run in."""

import codecs
import functools
import re
from collections.abc import Callable, Iterable

from . import _core
from ._objects import simplify

_MARK = re.compile(rb"([\xfb-\xff])")
# No later character has a case.
_LAST_CASED = 0x1FFFF


def _single_byte_letters(codec: str) -> list[str]:
    letters = [codecs.getincrementaldecoder(codec)("replace").decode(b"%c" % i) for i in range(256)]
    if letters[:128] != list(map(chr, range(128))) or "" in letters:
        raise ValueError(f"the encoding must be UTF-8 or extend ASCII by single bytes, not {codec}")
    # As on Windows, a byte from 128 to 159 that has no letter is that control character.
    return [chr(i) if i < 160 and each == "\ufffd" else each for i, each in enumerate(letters)]


class Unwritable(ValueError):
    def __init__(self, message: str, position: int) -> None:
        super().__init__(message)
        self.position = position


class Charset:
    """UTF-8, or an encoding of one byte a letter. With marks, bytes 251 to 255 are MVBasic's."""

    def __init__(self, codec: str, has_marks: bool) -> None:
        self.codec = codec
        self.is_utf8 = codec == "utf-8"
        self._has_marks = has_marks
        letters = [] if self.is_utf8 else _single_byte_letters(codec)
        self._letters = {i: ord(each) for i, each in enumerate(letters) if each != "\ufffd"}
        self._bytes = {letter: i for i, letter in self._letters.items()}
        every: Iterable[str] = letters[128:] or map(chr, range(128, _LAST_CASED))
        cased = [letter for letter in every if letter.swapcase() != letter or letter.istitle()]
        self.letters = _core.Letters(
            self.is_utf8, self._case_map(cased, str.upper), self._case_map(cased, str.lower)
        )
        self.converter = _core.Converter(codec, False, self.simplify, self.decode_marked)

    def encode(self, text: str) -> bytes:
        try:
            if self.is_utf8:
                return text.encode()
            return codecs.charmap_encode(text, "strict", self._bytes)[0]
        except UnicodeEncodeError as cause:
            why = f"the character U+{ord(text[cause.start]):04X} does not exist in {self.codec}"
            advice = "" if self.is_utf8 else '; choose another, such as encoding="utf-8"'
            raise Unwritable(why + advice, cause.start) from None

    def count(self, text: bytes) -> int:
        """Its whole characters."""
        return len(text.decode("utf-8", "ignore") if self.is_utf8 else text)

    def encode_name(self, name: str) -> bytes:
        """A name that cannot be written gets one that no expression has."""
        return name.encode(self.codec, "backslashreplace").replace(b"\0", b"\\0")

    def show(self, text: bytes) -> str:
        return text.decode(self.codec, "backslashreplace")

    def _case_map(self, letters: Iterable[str], change: Callable[[str], str]) -> dict[bytes, bytes]:
        pairs = {}
        for letter in letters:
            other = change(letter)
            before, after = letter.encode(self.codec), other.encode(self.codec, "ignore")
            if len(other) == 1 and after and not (self._has_marks and _MARK.search(before + after)):
                pairs[before] = after
        return pairs

    def simplify(self, cell: object) -> object:
        return self.encode(cell) if isinstance(cell, str) else simplify(cell)

    def decode_marked(self, text: bytes) -> str:
        """A mark with no character of its own is its Latin-1 letter."""
        parts = _MARK.split(text) if self._has_marks else [text]
        try:
            return "".join(
                part.decode("latin-1") if i % 2 else self._decode(part)
                for i, part in enumerate(parts)
            )
        except UnicodeDecodeError:
            raise ValueError(f"the result {text[:40]!r} is not text in {self.codec}") from None

    def _decode(self, text: bytes) -> str:
        if self.is_utf8:
            return text.decode()
        return codecs.charmap_decode(text, "strict", self._letters)[0]


_cached = functools.cache(Charset)


def charset_named(encoding: str, has_marks: bool) -> Charset:
    try:
        "".encode(encoding)
    except LookupError:
        raise ValueError(f"there is no text encoding {encoding!r}") from None
    return _cached(codecs.lookup(encoding).name, has_marks)
