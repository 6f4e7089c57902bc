"""How much data a request's work goes through, in bytes. The size of its body says little about that.

A body of a hundred bytes may name a stored line of megabytes, and a small workbook may unpack to a thousand times its
size. A weight only picks a lane, so whatever cannot be read here is left for the work itself to refuse.
"""

import io
import json
import zipfile
from contextlib import suppress

from anyio import to_thread
from sqlalchemy import Table

from app.api.admission import HEAVY_BYTES
from app.api.bodies import Upload
from app.api.reposted_bodies import as_request
from app.store import Workspace, sizes
from app.store.lookup import Listing
from app.store.requests import View

_BYTES_FOR_A_VARIANT = 2000  # checking and storing one takes as long as reading so much of a line


async def weight_of_question(body: bytes, workspace: Workspace) -> int:
    """Weigh the body of a job, a study or a balance, with the stored line that it names."""
    if len(body) > HEAVY_BYTES:
        return len(body)
    try:
        fields = json.loads(body)
    except (ValueError, RecursionError):
        return len(body)
    if not isinstance(fields, dict):
        return len(body)
    fields = as_request(fields)
    weight = len(body)
    if isinstance(fields.get("variants"), list):
        weight += len(fields["variants"]) * _BYTES_FOR_A_VARIANT
    if isinstance(fields.get("line_id"), str):
        weight += await weight_of_line(workspace, fields["line_id"])
    return weight


async def weight_of_line(workspace: Workspace, line_id: str) -> int:
    return await to_thread.run_sync(sizes.of_line, workspace, line_id)


async def weight_of_study(workspace: Workspace, study_id: str, view: View) -> int:
    return await to_thread.run_sync(sizes.of_study, workspace, study_id, view)


async def weight_of_balances(workspace: Workspace, *balance_ids: str, with_lines: bool = False) -> int:
    return await to_thread.run_sync(sizes.of_balances, workspace, balance_ids, with_lines)


async def weight_of_page(workspace: Workspace, table: Table, listing: Listing, view: View = "full") -> int:
    return await to_thread.run_sync(sizes.of_page, workspace, table, listing, view)


def weight_of_upload(upload: Upload) -> int:
    """Weigh files, and each workbook as it is when unpacked."""
    weight = sum(len(content) for _, content in upload.files)
    if weight > HEAVY_BYTES:
        return weight
    for _, content in upload.files:
        with suppress(zipfile.BadZipFile, NotImplementedError, ValueError, OSError):
            weight += sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(content)).infolist())
    return weight
