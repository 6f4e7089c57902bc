"""Putting the routes, the middleware and the error handlers together."""

from importlib.metadata import version

from fastapi import FastAPI
from fastapi_offline import FastAPIOffline

from app.api import openapi, problems
from app.api.access import AccessGuard
from app.api.proxies import BehindProxy
from app.api.request_logging import Observer
from app.api.routes import balances, docs, jobs, lines, methods, operations, page, studies
from app.api.service import Service


def create_app(service: Service) -> FastAPI:
    app: FastAPI = FastAPIOffline(
        title="Linebalance",
        version=version("linebalance"),
        description=openapi.DESCRIPTION,
        docs_url=None,
        redoc_url=None,
        static_url="/static/docs",
        redirect_slashes=False,
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.service = service
    for resource in (jobs, studies, lines, balances, methods, operations):
        app.include_router(resource.router)
    docs.mount(app)
    page.mount(app)
    problems.install(app)
    openapi.install(app)
    app.add_middleware(AccessGuard, settings=service.settings)
    app.add_middleware(Observer, replies=service.replies)
    app.add_middleware(BehindProxy, root_path=service.settings.root_path)
    return app
