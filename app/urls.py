"""URLs as people write them."""

import re
from urllib.parse import quote, urlsplit

_WITH_PASSWORD = re.compile(r"([\w+]+://[^:/]*:)(.*)(@[^@]*)", re.DOTALL)
_HOST_AT_THE_END = re.compile(r"@[\w.:\[\]-]+(/|:\d+$)")


def with_quoted_password(url: str) -> str:
    """The password ends at the last @ before any query, whatever it holds. Escapes such as %40 stay as they are."""
    ending = re.search(r"\?\w+=[^?]*$", url)
    is_query = ending and "@" in url[: ending.start()] and not _HOST_AT_THE_END.search(ending[0])
    address, query = (url[: ending.start()], ending[0]) if ending and is_query else (url, "")
    parts = _WITH_PASSWORD.fullmatch(address)
    return f"{parts[1]}{quote(parts[2], safe='%')}{parts[3]}{query}" if parts else url


def origin_of(url: str) -> str:
    """Its scheme, host and port, spelt one way. Raises `ValueError` for whatever two parsers might read apart."""
    try:
        parts = urlsplit(url)
        port = {"http": 80, "https": 443}[parts.scheme] if parts.port is None else parts.port
    except (KeyError, ValueError):
        raise ValueError("must be a URL that begins with http:// or https://") from None
    if parts.scheme not in ("http", "https") or not parts.hostname:
        raise ValueError("must be a URL that begins with http:// or https://")
    if "@" in parts.netloc or not re.fullmatch(r"[!-\[\]-~]+", url):
        raise ValueError("must be in ASCII, with no space, backslash, user or password")
    return f"{parts.scheme}://{f'[{parts.hostname}]' if ':' in parts.hostname else parts.hostname}:{port}"
