"""This module estimates a request's cost: the number of bytes of data that its work will go through.

The size of the body says little about the cost. A body of a hundred bytes may name a stored line of megabytes, and a
small workbook may unpack to a thousand times its size. The cost only decides whether `admission` treats the work as
heavy, which it does above `HEAVY_BYTES`. So an estimate may stop once it is past that threshold, and input that cannot
be read here is left for the work itself to refuse.
"""

import io
import json
import zipfile
from contextlib import suppress

from anyio import to_thread
from sqlalchemy import Table

from app.api.admission import HEAVY_BYTES
from app.api.bodies import Upload
from app.api.reposted_bodies import unwrap_fetched_request
from app.store import Workspace, sizes
from app.store.lookup import Listing
from app.store.requests import View

# Checking and storing one variant of a study takes as long as reading this many bytes of a line.
_BYTES_PER_VARIANT = 2000


async def cost_of_body(body: bytes, workspace: Workspace) -> int:
    """Estimate the cost of posting a job, a study or a balance, including its variants and any stored line it names."""
    cost = len(body)
    if cost > HEAVY_BYTES:
        return cost
    try:
        fields = json.loads(body)
    except (ValueError, RecursionError):
        return cost
    if not isinstance(fields, dict):
        return cost
    fields = unwrap_fetched_request(fields)
    if isinstance(fields.get("variants"), list):
        cost += len(fields["variants"]) * _BYTES_PER_VARIANT
    if isinstance(fields.get("line_id"), str):
        cost += await cost_of_line(workspace, fields["line_id"])
    return cost


async def cost_of_line(workspace: Workspace, line_id: str) -> int:
    """Return the cost of reading a stored line, or 0 if there is no such line."""
    return await to_thread.run_sync(sizes.line_size, workspace, line_id)


async def cost_of_study(workspace: Workspace, study_id: str, view: View) -> int:
    """Return the cost of reading a study and its jobs in the full or the summary view."""
    return await to_thread.run_sync(sizes.study_size, workspace, study_id, view)


async def cost_of_balances(workspace: Workspace, *balance_ids: str, with_lines: bool = False) -> int:
    """Return the cost of reading stored balances and, if `with_lines` is set, the lines that they belong to."""
    return await to_thread.run_sync(sizes.balances_size, workspace, balance_ids, with_lines)


async def cost_of_page(workspace: Workspace, table: Table, listing: Listing, view: View = "full") -> int:
    """Return the cost of reading one page of a list of jobs, studies or balances."""
    return await to_thread.run_sync(sizes.page_size, workspace, table, listing, view)


def cost_of_upload(upload: Upload) -> int:
    """Estimate the cost of reading uploaded files: their size, plus the unpacked size of each zipped workbook."""
    cost = sum(len(file.content) for file in upload.files)
    if cost > HEAVY_BYTES:
        return cost
    for file in upload.files:
        with suppress(zipfile.BadZipFile, NotImplementedError, ValueError, OSError):
            archive = zipfile.ZipFile(io.BytesIO(file.content))
            cost += sum(entry.file_size for entry in archive.infolist())
    return cost
