"""This route tells callers which solving methods there are, and what each can do."""

from fastapi import APIRouter

from app.api.openapi import error_responses
from app.api.schemas import MethodInfo, MethodPage
from app.api.service import ServiceDep
from balancing.planning.registry import METHODS

router = APIRouter(prefix="/v1/methods", tags=["Methods"])


@router.get("", responses=error_responses())
def list_methods(service: ServiceDep) -> MethodPage:
    """List each solving method with its objectives, its options, the restrictions it honours and its size limit."""
    items = []
    for method in METHODS.values():
        max_tasks = service.limits.tasks
        if method.max_tasks:
            max_tasks = min(max_tasks, method.max_tasks)
        method_info = MethodInfo(
            name=method.name,
            summary=method.summary,
            objectives=list(method.objectives),
            restrictions=list(method.restrictions),
            kinds=list(method.kinds),
            max_tasks=max_tasks,
            options=method.options.model_json_schema(),
        )
        items.append(method_info)
    return MethodPage(items=items, next_cursor=None)
