"""This middleware decides who may call the service.

If API keys are configured, every route but a few public ones needs a key. Each key has a grant, which names its
workspace and says whether it may write. Without keys the service is meant for this machine's own programs and pages,
so it must keep out other web sites that the user's browser visits. It then refuses foreign host names and cross-site
writes.
"""

import hashlib
import hmac
import ipaddress
import re

from starlette.datastructures import Headers, QueryParams
from starlette.responses import Response
from starlette.types import ASGIApp, Receive, Scope, Send

from app.api.problems import problem_response
from app.keys import Grant
from app.settings import Settings, is_loopback
from app.store import ReadOnly

_PUBLIC_PATH = re.compile(r"/(|healthz|readyz|docs|openapi\.json|favicon\.ico|static/.*)")
_READ_METHODS = ("GET", "HEAD", "OPTIONS")
_POSTS_THAT_STORE_NOTHING = ("/v1/lines/check", "/v1/lines/preview", "/v1/lines/diagram")
_SPELLINGS_OF_FALSE = ("false", "0", "no", "off", "f", "n")  # as Pydantic reads a query parameter
# A `Host` header is an IPv6 address in brackets, or a name or IPv4 address that may end in a dot. A port may follow.
_HOST_HEADER = re.compile(r"(?:\[(?P<ipv6>[0-9a-f:.]+)\]|(?P<name>[^:/@\s]+?)\.?)(?::\d*)?")


class AccessGuard:
    """ASGI middleware that refuses a request which is not allowed, and otherwise puts its grant in `scope["grant"]`."""

    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self._app = app
        self._grants_by_digest = {_digest(key, "utf-8"): grant for key, grant in settings.grants.items()}
        self._has_keys = bool(self._grants_by_digest)
        self._allowed_hosts = {host.lower() for host in settings.allowed_hosts}
        self._serves_other_machines = settings.allow_open_access or self._has_keys

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        """Answer a request that is not allowed with a 401 or a 403, and pass on any other."""
        refusal = self._check_access(scope) if scope["type"] == "http" else None
        if refusal is None:
            await self._app(scope, receive, send)
        else:
            await refusal(scope, receive, send)

    def _check_access(self, scope: Scope) -> Response | None:
        """Return the reply that refuses a request, or None if the request may go ahead."""
        headers = Headers(scope=scope)
        # Keys already keep other sites out, so with keys the host is checked only if allowed hosts are configured.
        must_check_host = bool(self._allowed_hosts) or not self._has_keys
        if must_check_host and not self._is_own_host(headers.get("host", "")):
            detail = "this Host is not the service's; see LINEBALANCE_ALLOWED_HOSTS"
            return problem_response(403, "foreign_host", detail)
        if not self._has_keys:
            return _authorise_without_keys(scope, headers)
        if _PUBLIC_PATH.fullmatch(scope["path"]):
            return None
        return self._authorise_by_key(scope, headers)

    def _authorise_by_key(self, scope: Scope, headers: Headers) -> Response | None:
        """Put the grant of the request's key in `scope`, or return a refusal if the key does not allow the request."""
        grant = self._find_grant(headers.get("authorization", ""))
        if grant is None:
            detail = "send a valid key as 'Authorization: Bearer KEY'"
            return problem_response(401, "unauthorized", detail, {"WWW-Authenticate": "Bearer"})
        is_allowed = grant.may_write or scope["method"] in _READ_METHODS or _is_post_that_stores_nothing(scope)
        if not is_allowed:
            return problem_response(403, "read_only", str(ReadOnly()))
        scope["grant"] = grant
        return None

    def _find_grant(self, authorization: str) -> Grant | None:
        """Return the grant of the bearer key in an `Authorization` header, or None if it holds no known key.

        The key is compared with every known key in constant time, so that timing reveals nothing about them.
        Comparing digests hides their lengths too.
        """
        scheme, _, key = authorization.partition(" ")
        offered_digest = _digest(key.strip(), "latin-1")  # Headers are decoded as Latin-1, so this restores the bytes.
        matching_grants = [
            grant for digest, grant in self._grants_by_digest.items() if hmac.compare_digest(offered_digest, digest)
        ]
        if matching_grants and scheme.lower() == "bearer":
            return matching_grants[0]
        return None

    def _is_own_host(self, host_header: str) -> bool:
        """Tell whether a `Host` header names this service.

        A hostile web page could get in by making its own name resolve to this machine (DNS rebinding), so a name must
        be a loopback or an allowed one. An IP address cannot be used that way, so a service that is open to other
        machines accepts any.
        """
        match = _HOST_HEADER.fullmatch(host_header.lower())
        if not match:
            return False
        host = match["ipv6"] or match["name"]
        if is_loopback(host) or host in self._allowed_hosts or "*" in self._allowed_hosts:
            return True
        return self._serves_other_machines and _is_ip_address(host)


def _authorise_without_keys(scope: Scope, headers: Headers) -> Response | None:
    """Put the default grant in `scope`, or return a refusal if the request is a write from another site's page."""
    if scope["method"] not in _READ_METHODS and _is_cross_site(headers):
        return problem_response(403, "cross_site", "a page of another site may not write to this service")
    scope["grant"] = Grant()
    return None


def _digest(key: str, encoding: str) -> bytes:
    return hashlib.sha256(key.encode(encoding)).digest()


def _is_post_that_stores_nothing(scope: Scope) -> bool:
    """Tell whether a request is a POST that only checks or draws its body, which a read-only key may send.

    If this were wrong, the store would still refuse to write for a read-only key.
    """
    if scope["method"] != "POST":
        return False
    if scope["path"] in _POSTS_THAT_STORE_NOTHING:
        return True
    store_parameter = QueryParams(scope["query_string"]).get("store", "").lower()
    return scope["path"] == "/v1/balances" and store_parameter in _SPELLINGS_OF_FALSE


def _is_ip_address(host: str) -> bool:
    try:
        ipaddress.ip_address(host)
    except ValueError:
        return False
    return True


def _is_cross_site(headers: Headers) -> bool:
    """Tell whether a browser sent the request on behalf of another site's page."""
    # The browser's own verdict is the best evidence, but browsers send it only over HTTPS and on loopback.
    fetch_site = headers.get("sec-fetch-site")
    if fetch_site:
        return fetch_site not in ("same-origin", "none")

    # A browser sends `Origin` with every cross-site write. Another site's page can add a header such as
    # `X-Requested-With` only after a CORS preflight, which this service never approves.
    origin = headers.get("origin")
    if origin is None or "x-requested-with" in headers:
        return False

    # Comparing `Origin` with the host is the last resort, because a proxy may have replaced `Host`.
    _, _, origin_host = origin.lower().partition("://")
    own_hosts = (_first_host(headers, "host"), _first_host(headers, "x-forwarded-host"))
    return not origin_host or origin_host not in own_hosts


def _first_host(headers: Headers, header_name: str) -> str:
    """Return the first of a header's comma-separated hosts in lower case, or an empty string if it is absent."""
    first_host, _, _ = headers.get(header_name, "").partition(",")
    return first_host.strip().lower()
