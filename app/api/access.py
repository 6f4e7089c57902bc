"""Who may call: those with a key or, where there are no keys, this machine's own programs and pages."""

import hashlib
import hmac
import ipaddress
import re

from starlette.datastructures import Headers, QueryParams
from starlette.responses import Response
from starlette.types import ASGIApp, Receive, Scope, Send

from app.api.problems import problem
from app.keys import Grant
from app.settings import Settings, is_loopback
from app.store import ReadOnly

_PUBLIC = re.compile(r"/(|healthz|readyz|docs|openapi\.json|favicon\.ico|static/.*)")
_READS = ("GET", "HEAD", "OPTIONS")
_POSTS_THAT_STORE_NOTHING = ("/v1/lines/check", "/v1/lines/preview", "/v1/lines/diagram")
_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([^:/@\s]+?)\.?)(?::\d*)?")


def _digest(key: str, encoding: str) -> bytes:
    return hashlib.sha256(key.encode(encoding)).digest()


class AccessGuard:
    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self._app = app
        self._keys = {_digest(key, "utf-8"): grant for key, grant in settings.grants.items()}
        self._hosts = {host.lower() for host in settings.allowed_hosts}
        self._is_reachable = settings.allow_open_access or bool(self._keys)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        refusal = self._refusal(scope, Headers(scope=scope)) if scope["type"] == "http" else None
        await (refusal or self._app)(scope, receive, send)

    def _refusal(self, scope: Scope, headers: Headers) -> Response | None:
        if (self._hosts or not self._keys) and not self._is_own_host(headers.get("host", "")):
            return problem(403, "foreign_host", "this Host is not the service's; see LINEBALANCE_ALLOWED_HOSTS")
        if not self._keys:
            if scope["method"] not in _READS and _is_cross_site(headers):
                return problem(403, "cross_site", "a page of another site may not write to this service")
            scope["grant"] = Grant()
        elif not _PUBLIC.fullmatch(scope["path"]):
            if (grant := self._grant(headers.get("authorization", ""))) is None:
                detail = "send a valid key as 'Authorization: Bearer KEY'"
                return problem(401, "unauthorized", detail, {"WWW-Authenticate": "Bearer"})
            if not (grant.may_write or scope["method"] in _READS or _is_mere_check(scope)):
                return problem(403, "read_only", str(ReadOnly()))
            scope["grant"] = grant
        return None

    def _grant(self, authorization: str) -> Grant | None:
        scheme, _, key = authorization.partition(" ")
        offered = _digest(key.strip(), "latin-1")  # the bytes as sent; digests hide the length too
        matches = [grant for known, grant in self._keys.items() if hmac.compare_digest(offered, known)]
        return matches[0] if matches and scheme.lower() == "bearer" else None

    def _is_own_host(self, header: str) -> bool:
        """A foreign name that resolves to this machine is how a web page would get in. An address is never that."""
        match = _HOST.fullmatch(header.lower())
        if not match:
            return False
        host = match[1] or match[2]
        return (
            is_loopback(host) or not self._hosts.isdisjoint((host, "*")) or (self._is_reachable and _is_address(host))
        )


def _is_mere_check(scope: Scope) -> bool:
    """Tell whether a POST stores nothing. Were this wrong, the store would still refuse a read key's write."""
    if scope["method"] != "POST":
        return False
    if scope["path"] in _POSTS_THAT_STORE_NOTHING:
        return True
    said = QueryParams(scope["query_string"]).get("store", "").lower()
    return scope["path"] == "/v1/balances" and said in ("false", "0", "no", "off", "f", "n")


def _is_address(host: str) -> bool:
    try:
        ipaddress.ip_address(host)
    except ValueError:
        return False
    return True


def _is_cross_site(headers: Headers) -> bool:
    """A proxy may replace `Host`, so `Origin` is compared with it only where nothing better tells."""
    if site := headers.get("sec-fetch-site"):  # the browser's own word, which it gives only over HTTPS and on loopback
        return site not in ("same-origin", "none")
    # Another site's page can add a header only after asking, and is never allowed to.
    if (origin := headers.get("origin")) is None or "x-requested-with" in headers:
        return False
    hosts = (headers.get(name, "").partition(",")[0].strip().lower() for name in ("host", "x-forwarded-host"))
    return origin.partition("://")[2].lower() not in filter(None, hosts)
