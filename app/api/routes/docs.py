"""The OpenAPI document and its page. The page's addresses are relative, so it works under any sub-path."""

from fastapi import FastAPI, Request
from fastapi.openapi.docs import get_swagger_ui_html
from fastapi.responses import HTMLResponse, JSONResponse
from starlette.routing import Route

# What marks a write as coming from this site, as in the page's own api.js.
_AS_OUR_OWN = b'requestInterceptor: (call) => ({ ...call, headers: { ...call.headers, "X-Requested-With": "fetch" } }),'


def mount(app: FastAPI) -> None:
    async def get_document(request: Request) -> JSONResponse:
        server = request.scope["prefix"] or ("." if "relative" in request.query_params else None)
        return JSONResponse(app.openapi() | ({"servers": [{"url": server}]} if server else {}))

    async def get_docs(_: Request) -> HTMLResponse:
        page = get_swagger_ui_html(
            openapi_url="openapi.json?relative",
            title=f"{app.title} API",
            swagger_js_url="static/docs/swagger-ui-bundle.js",
            swagger_css_url="static/docs/swagger-ui.css",
            swagger_favicon_url="static/icon.svg",
            swagger_ui_parameters={"validatorUrl": None},
        )
        return HTMLResponse(bytes(page.body).replace(b"SwaggerUIBundle({", b"SwaggerUIBundle({" + _AS_OUR_OWN, 1))

    app.router.routes[:0] = [Route("/openapi.json", get_document), Route("/docs", get_docs)]  # ahead of FastAPI's own
