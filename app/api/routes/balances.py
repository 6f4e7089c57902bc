"""These routes serve balances: those that jobs have found, and those that callers post to have them scored.

A balance is an assignment of a line's tasks to stations that has been checked and measured. Each route does its work on
a thread in the turn of the caller's workspace, with a cost that estimates how many bytes the work goes through.
"""

from functools import partial
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from app.api.bodies import parse_json_object, read_body
from app.api.downloads import MEDIA_TYPES, file_reply
from app.api.intake import parse_body
from app.api.openapi import error_responses, file_responses, json_body
from app.api.queries import BalanceListQuery, BalanceQuery, ExportQuery
from app.api.reposted_bodies import proposal_from_fetched_balance, redirect_faults_to_stations
from app.api.request_costs import cost_of_balances, cost_of_body, cost_of_page
from app.api.requests import BalanceRequest
from app.api.schemas import BalancePage
from app.api.service import Service, ServiceDep, WorkspaceDep
from app.store import Workspace, balances, lines, tables
from balancing import Balance, Comparison, InvalidInput, compare, evaluate, export

router = APIRouter(prefix="/v1/balances", tags=["Balances"])


@router.post(
    "",
    status_code=201,
    responses={
        200: {"model": Balance, "description": "The balance was checked, and not stored."},
        **error_responses(404, 413, 415, 422),
    },
    openapi_extra=json_body(BalanceRequest),
)
async def create_balance(
    request: Request,
    response: Response,
    query: Annotated[BalanceQuery, Query()],
    service: ServiceDep,
    workspace: WorkspaceDep,
) -> Balance:
    """Score and store your own assignment of tasks to stations, or else the tasks' `current_station`.

    An assignment that breaks rules is not refused. The balance lists the broken rules.
    """
    body = await read_body(request, service.settings.max_body_bytes)
    cost = await cost_of_body(body, workspace)
    score = partial(_score_balance, service, workspace, body, should_store=query.store)
    balance = await service.run_in_turn(workspace, score, cost)
    if query.store:
        response.headers["Location"] = f"/v1/balances/{balance.id}"
    else:
        response.status_code = 200
    return balance


def _score_balance(service: Service, workspace: Workspace, raw_body: bytes, should_store: bool) -> Balance:
    """Score the assignment in a posted body, and store the balance if asked. Raise `InvalidInput` for a faulty body."""
    data = parse_json_object(raw_body)
    body = parse_body(BalanceRequest, proposal_from_fetched_balance(data), workspace, service.limits)
    if body.line is None or body.line_faults:
        raise InvalidInput(body.faults)
    # A request with malformed fields is still evaluated without them, so that one reply can list its other faults too.
    try:
        balance = evaluate(body.line, body.request, service.limits)
    except InvalidInput as error:
        body.add_request_faults(redirect_faults_to_stations(error.faults, data))
        raise InvalidInput(body.faults) from None
    if body.faults:
        raise InvalidInput(body.faults)
    if should_store:
        return balances.add(workspace, balance, body.line_to_store())
    return balance.model_copy(update={"line_id": body.request.line_id})


@router.get("", responses=error_responses(422))
async def list_balances(
    query: Annotated[BalanceListQuery, Query()], service: ServiceDep, workspace: WorkspaceDep
) -> BalancePage:
    """List the stored balances, newest first, without their stations."""
    cost = await cost_of_page(workspace, tables.balances, query.listing)
    items, next_cursor = await service.run_in_turn(
        workspace, lambda: balances.list_page(workspace, query.listing), cost
    )
    return BalancePage(items=items, next_cursor=next_cursor)


@router.get("/{balance_id}", responses=error_responses(404))
async def get_balance(balance_id: str, service: ServiceDep, workspace: WorkspaceDep) -> Balance:
    """Return a balance with its stations, its metrics and any rules that it breaks."""
    cost = await cost_of_balances(workspace, balance_id)
    return await service.run_in_turn(workspace, lambda: balances.get(workspace, balance_id), cost)


@router.get(
    "/{balance_id}/export",
    response_class=Response,
    responses=file_responses(*MEDIA_TYPES.values()) | error_responses(404, 422),
)
async def export_balance(
    balance_id: str, query: Annotated[ExportQuery, Query()], service: ServiceDep, workspace: WorkspaceDep
) -> Response:
    """Return a balance as a file.

    A CSV or XLSX file can be imported again as a line, in which each task has its station as `current_station`.
    """

    def write_file() -> Response:
        """Export the balance, as a file that is named after its line."""
        balance = balances.get(workspace, balance_id)
        line, _ = lines.get(workspace, str(balance.line_id))
        content = export(line, balance, query.format, in_words=query.headers == "words")
        line_name = line.name or ""
        if query.format == "diagram":
            return file_reply(content, f"{line_name} precedence", "svg")
        return file_reply(content, f"{line_name} balance", query.format)

    cost = await cost_of_balances(workspace, balance_id, with_lines=True)
    return await service.run_in_turn(workspace, write_file, cost)


@router.get("/{balance_id}/compare/{other_id}", responses=error_responses(404))
async def compare_balances(balance_id: str, other_id: str, service: ServiceDep, workspace: WorkspaceDep) -> Comparison:
    """Show what changes from the first balance to the other. Tasks are matched by id, so the lines may differ."""

    def load_and_compare() -> Comparison:
        return compare(balances.get(workspace, balance_id), balances.get(workspace, other_id))

    cost = await cost_of_balances(workspace, balance_id, other_id)
    return await service.run_in_turn(workspace, load_and_compare, cost)
