"""This module builds the replies that are files, such as an exported workbook or a chart."""

import re
import unicodedata

from fastapi import Response

MEDIA_TYPES = {
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "svg": "image/svg+xml",
    "html": "text/html",
}
_SHOWN_IN_THE_BROWSER = ("svg", "html")
# Files hold callers' own text, so a browser that shows one may apply its styles, but must not run or load anything.
_CONTENT_SECURITY_POLICY = "default-src 'none'; style-src 'unsafe-inline'"
_MAX_STEM_LENGTH = 80


def file_reply(content: bytes, title: str, extension: str) -> Response:
    """Build a reply that a browser shows or saves as a file, under a name that is made from `title`."""
    disposition = "inline" if extension in _SHOWN_IN_THE_BROWSER else "attachment"
    headers = {
        "Content-Disposition": f'{disposition}; filename="{_file_stem(title)}.{extension}"',
        "Content-Security-Policy": _CONTENT_SECURITY_POLICY,
    }
    return Response(content, headers=headers, media_type=MEDIA_TYPES[extension])


def _file_stem(title: str) -> str:
    """Reduce a title to lower-case ASCII letters, digits and hyphens, which are safe in a header.

    A long title keeps its end, because the last word says what kind of file it is.
    """
    ascii_title = unicodedata.normalize("NFKD", title).encode("ascii", "ignore").decode()
    words = re.findall("[a-z0-9]+", ascii_title.lower())
    return "-".join(words)[-_MAX_STEM_LENGTH:]
