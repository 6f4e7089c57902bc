"""This module decodes a file's bytes, in whatever encoding a spreadsheet or an ERP system wrote them.

Unicode encodings can be recognised. A legacy code page can only be guessed, so its use comes with a warning.
"""

import codecs
import re
import unicodedata
from typing import NamedTuple

from charset_normalizer import from_bytes

from balancing.formats.cells.export_headers import CSV_EXPORT_START
from balancing.formats.cells.headers import classify_header
from balancing.formats.reading.options import unreadable_error

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_BYTE_ORDER_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_LATIN_CODE_PAGES = ["cp1252", "cp1254", "cp1250", "mac_roman", "cp850"]
_OTHER_CODE_PAGES = ["cp932", "gb18030", "cp949", "big5", "euc_jp", "cp1251", "cp1253"]
_SAMPLE_BYTES = 20_000
_HEADER_SAMPLE_CHARACTERS = 2000
_HEADER_SAMPLE_CELLS = 80

_QUOTED_CELL = re.compile('"[^"]*"')
# This matches the control characters below the tab, which plain text does not contain.
_CONTROL_CHARACTER = re.compile("[\0-\x08]")
# This matches the line ends of Windows and old Macs, and the CR CR LF that a double conversion leaves.
_FOREIGN_LINE_END = re.compile("\r+\n?")
# This matches a non-ASCII character after one small letter or before two, as in `café` and `école`.
_NON_ASCII_IN_WORD = re.compile(r"(?<=[a-z])[^\x00-\x7f]|[^\x00-\x7f](?=[a-z]{2})")
_NON_ASCII_AFTER_SMALL_LETTER = re.compile(r"(?<=[a-z])[^\x00-\x7f]")
# The Western code page turns the Turkish letters ı, ş, ğ, İ and Ş into these.
_MISREAD_TURKISH_LETTER = re.compile("[ýþðÝÞ]")
_SYMBOLS_ALLOWED_IN_WORDS = "’\xa0"  # These are the apostrophe and the no-break space.


class DecodedText(NamedTuple):
    """This is a file's text, the encoding that was used, and a warning if that encoding was a guess."""

    text: str
    encoding: str
    warnings: list[str]


def decode(content: bytes, encoding: str | None) -> DecodedText:
    """Decode a file in the given encoding, or in a detected one if that is None. Refuse a file that is not text.

    Line ends become line feeds, except in an export, whose cells must come back exactly as they were written.
    """
    warnings = []
    if not encoding:
        encoding = _detect_unicode_encoding(content)
    if not encoding:
        encoding = _guess_code_page(content)
        warnings.append(f"The file is not UTF-8 and was read as {encoding}. If names look wrong, give encoding.")
    try:
        text = content.decode(encoding)
        text.encode()  # This rejects the lone surrogates that some codecs let through.
    except (LookupError, ValueError) as error:
        cause = "is not a known encoding" if isinstance(error, LookupError) else "does not fit the file"
        detail = f"'{encoding}' {cause}; save the file as UTF-8, or give encoding"
        raise unreadable_error("unreadable_encoding", detail) from None

    # Remove the byte-order mark, any padding with NUL, and the Ctrl-Z with which DOS ended files.
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if _looks_binary(text):
        formats = "CSV, TSV, XLSX, XLS, ODS, .alb, .IN2 and JSON"
        raise unreadable_error("unknown_format", f"the file holds control characters, so it is none of {formats}")
    if not text.startswith(CSV_EXPORT_START):
        text = _FOREIGN_LINE_END.sub("\n", text)
    return DecodedText(text, encoding, warnings)


def _looks_binary(text: str) -> bool:
    """Return whether the text has a NUL, or another control character outside quotes. A quoted cell may hold those."""
    if not _CONTROL_CHARACTER.search(text):
        return False
    return "\0" in text or bool(_CONTROL_CHARACTER.search(_QUOTED_CELL.sub("", text)))


def _detect_unicode_encoding(content: bytes) -> str | None:
    """Return the Unicode encoding that the bytes evidently have, or None."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding

    # In UTF-16, one byte of each ASCII character is zero. So zeros are common, and mostly at offsets of one parity.
    # The test asks that a quarter of the characters be ASCII. It comes before that for UTF-8, in which zeros are valid.
    sample = content[:_SAMPLE_BYTES]
    even_zeros = sample[::2].count(0)
    odd_zeros = sample[1::2].count(0)
    fewer_zeros, more_zeros = sorted((even_zeros, odd_zeros))
    if more_zeros > len(sample) / 8 and fewer_zeros < more_zeros / 4:
        return "utf-16-be" if even_zeros > odd_zeros else "utf-16-le"
    return "utf-8" if _can_decode(content, "utf-8") else None


def _can_decode(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeError:
        return False
    return True


def _guess_code_page(content: bytes) -> str:
    """Return the code page under which the most headers are known words. Break ties by how natural the text looks."""
    sample = content
    if len(content) > _SAMPLE_BYTES:
        # The sample ends at a line end, so that no character of several bytes is cut in half.
        sample, _, _ = content[:_SAMPLE_BYTES].rpartition(b"\n")
    valid_pages = [page for page in _LATIN_CODE_PAGES + _OTHER_CODE_PAGES if _can_decode(content, page)]
    header_counts = {page: _count_known_headers(sample.decode(page, "replace")) for page in valid_pages}
    best_count = max(header_counts.values())
    candidates = [page for page in valid_pages if header_counts[page] == best_count]

    latin_candidates = [page for page in candidates if page in _LATIN_CODE_PAGES]
    if latin_candidates and (latin_candidates == candidates or _looks_like_latin_script(sample)):
        return min(latin_candidates, key=lambda page: _count_oddities(sample.decode(page, "replace")))
    best_match = from_bytes(sample, cp_isolation=candidates).best()
    return best_match.encoding if best_match else candidates[0]


def _looks_like_latin_script(sample: bytes) -> bool:
    """Return whether at most a third of the non-ASCII bytes stand in runs of three or more.

    Accented letters stand among plain ones, while the letters of other scripts come in runs.
    """
    run_lengths = [len(run) for run in re.findall(rb"[\x80-\xff]+", sample)]
    bytes_in_long_runs = sum(length for length in run_lengths if length >= 3)
    return bytes_in_long_runs * 3 <= sum(run_lengths)


def _count_known_headers(text: str) -> int:
    """Count the cells at the start of the text that are known headers, splitting at every usual delimiter."""
    cells = re.split(r'[,;\t|"\r\n]+', text[:_HEADER_SAMPLE_CHARACTERS])
    return sum(classify_header(cell).role is not None for cell in cells[:_HEADER_SAMPLE_CELLS])


def _count_oddities(text: str) -> int:
    """Count the signs of a wrong Latin code page: symbols and capitals within words, and misread Turkish letters."""
    symbols = sum(_is_odd_symbol(character) for character in _NON_ASCII_IN_WORD.findall(text))
    capitals = sum(map(str.isupper, _NON_ASCII_AFTER_SMALL_LETTER.findall(text)))
    turkish_letters = len(_MISREAD_TURKISH_LETTER.findall(text))
    return symbols + capitals + turkish_letters


def _is_odd_symbol(character: str) -> bool:
    """Return whether a character is out of place within a word."""
    is_letter = unicodedata.category(character).startswith("L")
    return not is_letter and character not in _SYMBOLS_ALLOWED_IN_WORDS
