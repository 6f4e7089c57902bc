"""This module assembles the routes, the middleware and the error handlers into one FastAPI application."""

from importlib.metadata import version

from fastapi import FastAPI
from fastapi_offline import FastAPIOffline

from app.api import openapi, problems
from app.api.access import AccessGuard
from app.api.proxies import ProxyAdapter
from app.api.request_logging import RequestLogger
from app.api.routes import balances, docs, jobs, lines, methods, operations, page, studies
from app.api.service import Service


def create_app(service: Service) -> FastAPI:
    """Build the application that serves the API, its documentation and the web page."""
    app: FastAPI = FastAPIOffline(
        title="Linebalance",
        version=version("linebalance"),
        description=openapi.DESCRIPTION,
        docs_url=None,
        redoc_url=None,
        static_url="/static/docs",
        redirect_slashes=False,
        generate_unique_id_function=lambda route: route.name,  # A route function's name is its public operation id.
    )
    app.state.service = service
    for resource in (jobs, studies, lines, balances, methods, operations):
        app.include_router(resource.router)
    docs.mount(app)
    page.mount(app)
    problems.install_error_handlers(app)
    openapi.install_document(app)
    # The middleware that is added last sees a request first. So the guard sees the path without a proxy's prefix,
    # and its refusals are logged.
    app.add_middleware(AccessGuard, settings=service.settings)
    app.add_middleware(RequestLogger, reply_counter=service.reply_counter)
    app.add_middleware(ProxyAdapter, root_path=service.settings.root_path)
    return app
