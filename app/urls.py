"""This module normalises the URLs that users write, for the database, the broker and webhooks."""

import re
from urllib.parse import quote, urlsplit

_URL_WITH_PASSWORD = re.compile(r"(?P<scheme_and_user>[\w+]+://[^:/]*:)(?P<password>.*)(?P<location>@[^@]*)", re.DOTALL)
_TRAILING_QUERY = re.compile(r"\?\w+=[^?]*$")
_AT_SIGN_AND_HOST = re.compile(r"@[\w.:\[\]-]+(/|:\d+$)")  # The host is followed by a path, or by a final port.
_VISIBLE_ASCII_WITHOUT_BACKSLASH = re.compile(r"[!-\[\]-~]+")
_DEFAULT_PORTS = {"http": 80, "https": 443}
_NOT_AN_HTTP_URL = "must be a URL that begins with http:// or https://"


def with_quoted_password(url: str) -> str:
    """Return the URL with its password percent-encoded, so that users may write a password with any character in it.

    The password ends at the last @ before any query. Escapes that are already there, such as %40, stay as they are.
    """
    address, query = _split_off_query(url)
    parts = _URL_WITH_PASSWORD.fullmatch(address)
    if parts is None:
        return url
    password = quote(parts["password"], safe="%")
    return f"{parts['scheme_and_user']}{password}{parts['location']}{query}"


def _split_off_query(url: str) -> tuple[str, str]:
    """Split a URL that may hold an unescaped password into the part before its query and the query, with its `?`.

    A password can itself contain text such as `?a=b`. Such text is taken as the query only if an @ comes before it,
    and no `@host` comes within it. Otherwise the query is returned empty.
    """
    match = _TRAILING_QUERY.search(url)
    if match is None:
        return url, ""
    address = url[: match.start()]
    query = match.group()
    if "@" not in address or _AT_SIGN_AND_HOST.search(query):
        return url, ""
    return address, query


def origin_of(url: str) -> str:
    """Return the origin of an HTTP or HTTPS URL as `scheme://host:port`, spelt so that origins can be compared.

    Origins decide where webhooks may be sent. So raise `ValueError` not only for an invalid URL, but also for one in
    which two parsers might find different hosts.
    """
    try:
        parts = urlsplit(url)
        port = parts.port
    except ValueError:
        raise ValueError(_NOT_AN_HTTP_URL) from None
    if parts.scheme not in _DEFAULT_PORTS or not parts.hostname:
        raise ValueError(_NOT_AN_HTTP_URL)
    if "@" in parts.netloc or not _VISIBLE_ASCII_WITHOUT_BACKSLASH.fullmatch(url):
        raise ValueError("must be in ASCII, with no space, backslash, user or password")

    if port is None:
        port = _DEFAULT_PORTS[parts.scheme]
    is_ipv6 = ":" in parts.hostname
    host = f"[{parts.hostname}]" if is_ipv6 else parts.hostname
    return f"{parts.scheme}://{host}:{port}"
