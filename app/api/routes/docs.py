"""These routes serve the OpenAPI document, and the Swagger UI page that shows it.

A proxy may publish the service under a path prefix. The page uses only relative addresses, so it works under any
prefix, even one that the proxy does not announce.
"""

from fastapi import FastAPI, Request
from fastapi.openapi.docs import get_swagger_ui_html
from fastapi.responses import HTMLResponse, JSONResponse
from starlette.routing import Route

_SWAGGER_OPTIONS_START = b"SwaggerUIBundle({"
# This option adds the header by which the access guard knows that a write comes from this site, as `api.js` does for
# the web page. It is a JavaScript function, so it cannot be passed with the other options, which are JSON.
_SAME_SITE_OPTION = (
    b'requestInterceptor: (call) => ({ ...call, headers: { ...call.headers, "X-Requested-With": "fetch" } }),'
)


def mount(app: FastAPI) -> None:
    """Add the routes `/openapi.json` and `/docs` to the application."""

    async def get_document(request: Request) -> JSONResponse:
        """Return the OpenAPI document, with the base URL for calls if there is a prefix or the docs page asks."""
        document = app.openapi()
        if request.scope["prefix"]:
            document = document | {"servers": [{"url": request.scope["prefix"]}]}
        elif "relative" in request.query_params:
            document = document | {"servers": [{"url": "."}]}
        return JSONResponse(document)

    async def get_docs(_: Request) -> HTMLResponse:
        """Return the Swagger UI page, which loads its files from this service alone."""
        page = get_swagger_ui_html(
            openapi_url="openapi.json?relative",
            title=f"{app.title} API",
            swagger_js_url="static/docs/swagger-ui-bundle.js",
            swagger_css_url="static/docs/swagger-ui.css",
            swagger_favicon_url="static/icon.svg",
            swagger_ui_parameters={"validatorUrl": None},
        )
        html = bytes(page.body).replace(_SWAGGER_OPTIONS_START, _SWAGGER_OPTIONS_START + _SAME_SITE_OPTION, 1)
        return HTMLResponse(html)

    # The first route that matches wins, so these go ahead of FastAPI's own.
    app.router.routes[:0] = [Route("/openapi.json", get_document), Route("/docs", get_docs)]
