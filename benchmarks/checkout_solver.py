"""Run as a script: solves the jobs on standard input with the checkout that it is given, by the public names alone."""

import json
import sys

sys.path.insert(0, sys.argv[1])

from balancing import Request, parse_line, solve

for text in sys.stdin:
    job = json.loads(text)
    print(solve(parse_line(job.pop("line")), Request.model_validate(job)).model_dump_json(), flush=True)
