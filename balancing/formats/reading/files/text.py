"""From bytes to text, in whatever encoding a spreadsheet or an ERP wrote."""

import codecs
import re
import unicodedata

from charset_normalizer import from_bytes

from balancing.formats.cells.export_headers import START_OF_AN_EXPORT
from balancing.formats.cells.headers import classify
from balancing.formats.reading.options import unreadable

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_LATIN_PAGES = ["cp1252", "cp1254", "cp1250", "mac_roman", "cp850"]
_OTHER_PAGES = ["cp932", "gb18030", "cp949", "big5", "euc_jp", "cp1251", "cp1253"]
_SAMPLE = 20_000
_QUOTED = '"[^"]*"'  # a cell may hold any character


def decode(content: bytes, encoding: str | None) -> tuple[str, str, list[str]]:
    """The text with plain line ends, its encoding, and a warning if that was a guess."""
    known = encoding or _evident_encoding(content)
    encoding = known or _likeliest_code_page(content)
    try:
        text = content.decode(encoding)
        text.encode()
    except (LookupError, ValueError) as error:
        cause = "is not a known encoding" if isinstance(error, LookupError) else "does not fit the file"
        raise unreadable(
            "unreadable_encoding", f"'{encoding}' {cause}; save the file as UTF-8, or give encoding"
        ) from None
    text = text.lstrip("\ufeff").rstrip("\x1a\0")  # DOS ended files with Ctrl-Z
    if re.search("[\0-\x08]", text) and ("\0" in text or re.search("[\1-\x08]", re.sub(_QUOTED, "", text))):
        formats = "CSV, TSV, XLSX, XLS, ODS, .alb, .IN2 and JSON"
        raise unreadable("unknown_format", f"the file holds control characters, so it is none of {formats}")
    warnings = (
        [] if known else [f"The file is not UTF-8 and was read as {encoding}. If names look wrong, give encoding."]
    )
    return text if text.startswith(START_OF_AN_EXPORT) else re.sub("\r+\n?", "\n", text), encoding, warnings


def _evident_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    sample = content[:_SAMPLE]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 8 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8" if _decodes(content, "utf-8") else None


def _decodes(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeError:
        return False
    return True


def _likeliest_code_page(content: bytes) -> str:
    """The page under which the most headers are known words; failing that, the most natural text."""
    sample = content[:_SAMPLE].rpartition(b"\n")[0] if len(content) > _SAMPLE else content
    pages = [page for page in _LATIN_PAGES + _OTHER_PAGES if _decodes(content, page)]
    known = {page: _known_headers(sample.decode(page, "replace")) for page in pages}
    pages = [page for page in pages if known[page] == max(known.values())]
    latin = [page for page in pages if page in _LATIN_PAGES]
    # Accents stand among plain letters, while other scripts come in runs.
    runs = re.findall(rb"[\x80-\xff]+", sample)
    if latin and (len(latin) == len(pages) or sum(len(run) for run in runs if len(run) > 2) * 3 <= sum(map(len, runs))):
        return min(latin, key=lambda page: _oddities(sample.decode(page, "replace")))
    best = from_bytes(sample, cp_isolation=pages).best()
    return best.encoding if best else pages[0]


def _known_headers(text: str) -> int:
    cells = re.split(r'[,;\t|"\r\n]+', text[:2000])[:80]
    return sum(classify(cell).role is not None for cell in cells)


def _oddities(text: str) -> int:
    """Symbols and capitals within words, and the letters that Turkish turns into under the Western page."""
    inside = re.findall(r"(?<=[a-z])[^\x00-\x7f]|[^\x00-\x7f](?=[a-z]{2})", text)
    symbols = sum(unicodedata.category(character)[0] != "L" and character not in "’\xa0" for character in inside)
    return (
        symbols + sum(map(str.isupper, re.findall(r"(?<=[a-z])[^\x00-\x7f]", text))) + len(re.findall("[ýþðÝÞ]", text))
    )
