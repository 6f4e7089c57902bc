"""This module holds a working example of a call to every route, by operation id.

The OpenAPI document shows each example as a curl command, and a test runs them all. Shell variables such as `$JOB`
stand for ids from earlier replies.
"""

import json
import shlex
from dataclasses import dataclass
from typing import Any

EXAMPLE_LINE = {
    "tasks": [
        {"id": "OP10", "time": 18},
        {"id": "OP20", "time": 24.5, "predecessors": ["OP10"]},
        {"id": "OP30", "time": 21, "predecessors": ["OP10"]},
        {"id": "OP40", "time": 15, "predecessors": ["OP20", "OP30"]},
    ]
}
TASK_TABLE_CSV = "id,time (s),predecessors\nOP10,18,\nOP20,24.5,OP10\nOP30,21,OP10\nOP40,15,OP20;OP30\n"


@dataclass(frozen=True)
class Example:
    """One call to the API. A dictionary as its body is sent as JSON, and a string as a raw file."""

    path: str
    body: dict[str, Any] | str | None = None
    curl_options: str = ""

    def as_curl(self, method: str, url: str = "$URL") -> str:
        """Return the call as a shell command, given its HTTP method in lower case and the service's base URL."""
        words = ["curl"]
        if self.body is None and method != "get":  # With a body, curl sends a POST by itself.
            words.append(f"-X {method.upper()}")
        if self.curl_options:
            words.append(self.curl_options)
        words.append(f'"{url}{self.path}"')
        if isinstance(self.body, dict):
            words += ["-H 'Content-Type: application/json' -d", shlex.quote(json.dumps(self.body))]
        elif self.body is not None:
            words += ["--data-binary", shlex.quote(self.body)]
        return " ".join(words)


EXAMPLES = {
    "create_line": Example("/v1/lines", {"name": "Pump", "time_unit": "s"} | EXAMPLE_LINE),
    "import_line": Example("/v1/lines/import?name=Pump", TASK_TABLE_CSV),
    "preview_line": Example("/v1/lines/preview", TASK_TABLE_CSV),
    "check_line": Example("/v1/lines/check", EXAMPLE_LINE),
    "draw_line": Example("/v1/lines/diagram", EXAMPLE_LINE, "-o precedence.svg"),
    "get_template": Example("/v1/lines/template?format=xlsx", curl_options="-o template.xlsx"),
    "list_lines": Example("/v1/lines?limit=10"),
    "get_line": Example("/v1/lines/$LINE"),
    "submit_job": Example("/v1/jobs", {"cycle_time": 45, "line": EXAMPLE_LINE}, "-H 'Prefer: wait=55'"),
    "get_job": Example("/v1/jobs/$JOB", curl_options="-H 'Prefer: wait=55'"),
    "list_jobs": Example("/v1/jobs?status=completed"),
    "stop_job": Example("/v1/jobs/$JOB/stop"),
    "submit_study": Example(
        "/v1/studies", {"variants": [{"stations": 2}, {"stations": 3}], "line": EXAMPLE_LINE}, "-H 'Prefer: wait=55'"
    ),
    "get_study": Example("/v1/studies/$STUDY", curl_options="-H 'Prefer: wait=55'"),
    "list_studies": Example("/v1/studies?status=completed"),
    "stop_study": Example("/v1/studies/$STUDY/stop"),
    "list_balances": Example("/v1/balances?line_id=$LINE"),
    "create_balance": Example(
        "/v1/balances",
        {"cycle_time": 45, "assignment": {"OP10": 1, "OP20": 1, "OP30": 2, "OP40": 2}, "line": EXAMPLE_LINE},
    ),
    "get_balance": Example("/v1/balances/$BALANCE"),
    "export_balance": Example("/v1/balances/$BALANCE/export?format=xlsx", curl_options="-o balance.xlsx"),
    "compare_balances": Example("/v1/balances/$BALANCE/compare/$OTHER_BALANCE"),
    "list_methods": Example("/v1/methods"),
    "is_alive": Example("/healthz"),
    "is_ready": Example("/readyz"),
    "get_metrics": Example("/metrics"),
    "delete_study": Example("/v1/studies/$STUDY"),
    "delete_job": Example("/v1/jobs/$JOB"),
    "delete_line": Example("/v1/lines/$LINE"),
}
