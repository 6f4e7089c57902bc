"""URLs as people write them."""

import re
from urllib.parse import quote

_WITH_PASSWORD = re.compile(r"([\w+]+://[^:/]*:)(.*)(@[^@]*)", re.DOTALL)
_HOST_AT_THE_END = re.compile(r"@[\w.:\[\]-]+(/|:\d+$)")


def with_quoted_password(url: str) -> str:
    """The password ends at the last @ before any query, whatever it holds. Escapes such as %40 stay as they are."""
    ending = re.search(r"\?\w+=[^?]*$", url)
    is_query = ending and "@" in url[: ending.start()] and not _HOST_AT_THE_END.search(ending[0])
    address, query = (url[: ending.start()], ending[0]) if ending and is_query else (url, "")
    parts = _WITH_PASSWORD.fullmatch(address)
    return f"{parts[1]}{quote(parts[2], safe='%')}{parts[3]}{query}" if parts else url
