"""What the solving methods can do."""

from fastapi import APIRouter

from app.api.openapi import errors
from app.api.schemas import MethodInfo, MethodPage
from app.api.service import ServiceDep
from balancing.planning.registry import METHODS

router = APIRouter(prefix="/v1/methods", tags=["Methods"])


@router.get("", responses=errors())
def list_methods(service: ServiceDep) -> MethodPage:
    """Each method with its objectives, its options, the restrictions it honours and its size limit."""
    items = [
        MethodInfo(
            name=method.name,
            summary=method.summary,
            objectives=list(method.objectives),
            restrictions=list(method.restrictions),
            kinds=list(method.kinds),
            max_tasks=min(method.max_tasks or service.limits.tasks, service.limits.tasks),
            options=method.options.model_json_schema(),
        )
        for method in METHODS.values()
    ]
    return MethodPage(items=items, next_cursor=None)
