"""Balances: those that jobs found, and callers' own."""

from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from app.api.bodies import json_object, read_body
from app.api.downloads import MEDIA_TYPES, download
from app.api.intake import take_in
from app.api.openapi import errors, files, json_body
from app.api.queries import BalanceQuery, BalancesQuery, ExportQuery
from app.api.reposted_bodies import as_proposal, pointing_at_stations
from app.api.request_costs import weight_of_balances, weight_of_page, weight_of_question
from app.api.requests import BalanceRequest
from app.api.schemas import BalancePage
from app.api.service import Service, ServiceDep, WorkspaceDep
from app.store import Workspace, balances, lines, tables
from balancing import Balance, Comparison, InvalidInput, compare, evaluate, export

router = APIRouter(prefix="/v1/balances", tags=["Balances"])


@router.post(
    "",
    status_code=201,
    responses={200: {"model": Balance, "description": "Checked, and not stored"}, **errors(404, 413, 415, 422)},
    openapi_extra=json_body(BalanceRequest),
)
async def create_balance(
    request: Request,
    response: Response,
    query: Annotated[BalanceQuery, Query()],
    service: ServiceDep,
    workspace: WorkspaceDep,
) -> Balance:
    """Score and store your own assignment, or the tasks' `current_station`. Broken rules are listed, not refused."""
    body = await read_body(request, service.settings.max_body_bytes)
    weight = await weight_of_question(body, workspace)
    balance = await service.work_on(workspace, lambda: _create(service, workspace, body, query.store), weight)
    if query.store:
        response.headers["Location"] = f"/v1/balances/{balance.id}"
    else:
        response.status_code = 200
    return balance


def _create(service: Service, workspace: Workspace, body: bytes, is_kept: bool) -> Balance:
    data = json_object(body)
    intake = take_in(BalanceRequest, as_proposal(data), workspace, service.limits)
    if intake.line is None or intake.line_faults:
        raise InvalidInput(intake.faults)
    try:
        balance = evaluate(intake.line, intake.question, service.limits)
    except InvalidInput as error:
        intake.add(pointing_at_stations(error.faults, data))
        raise InvalidInput(intake.faults) from None
    if is_kept:
        return balances.add(workspace, balance, intake.line_to_store())
    if intake.faults:
        raise InvalidInput(intake.faults)
    return balance.model_copy(update={"line_id": intake.question.line_id})


@router.get("", responses=errors(422))
async def list_balances(
    query: Annotated[BalancesQuery, Query()], service: ServiceDep, workspace: WorkspaceDep
) -> BalancePage:
    """Newest first, without the stations."""
    weight = await weight_of_page(workspace, tables.balances, query.listing)
    items, cursor = await service.work_on(workspace, lambda: balances.listed(workspace, query.listing), weight)
    return BalancePage(items=items, next_cursor=cursor)


@router.get("/{balance_id}", responses=errors(404))
async def get_balance(balance_id: str, service: ServiceDep, workspace: WorkspaceDep) -> Balance:
    """The stations, the metrics and any broken rules."""
    weight = await weight_of_balances(workspace, balance_id)
    return await service.work_on(workspace, lambda: balances.get(workspace, balance_id), weight)


@router.get("/{balance_id}/export", response_class=Response, responses=files(*MEDIA_TYPES.values()) | errors(404, 422))
async def export_balance(
    balance_id: str, query: Annotated[ExportQuery, Query()], service: ServiceDep, workspace: WorkspaceDep
) -> Response:
    """The balance as a file. CSV and XLSX import again, with the stations as `current_station`."""

    def write() -> Response:
        balance = balances.get(workspace, balance_id)
        line, _ = lines.get(workspace, str(balance.line_id))
        content = export(line, balance, query.format, in_words=query.headers == "words")
        kind, extension = ("precedence", "svg") if query.format == "diagram" else ("balance", query.format)
        return download(content, f"{line.name or ''} {kind}", extension)

    return await service.work_on(workspace, write, await weight_of_balances(workspace, balance_id, with_lines=True))


@router.get("/{balance_id}/compare/{other_id}", responses=errors(404))
async def compare_balances(balance_id: str, other_id: str, service: ServiceDep, workspace: WorkspaceDep) -> Comparison:
    """What changes from the first balance to the other. Tasks are matched by id, so the lines may differ."""

    def compare_both() -> Comparison:
        return compare(balances.get(workspace, balance_id), balances.get(workspace, other_id))

    return await service.work_on(workspace, compare_both, await weight_of_balances(workspace, balance_id, other_id))
