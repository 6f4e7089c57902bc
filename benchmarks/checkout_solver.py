"""This script solves jobs with the code of the checkout that its argument names, for the suite `versus`.

Each line of standard input is a JSON object with a request's fields and its `line`. Each result is printed as one line
of JSON. The script uses only the library's public names, so that it works with checkouts of other versions.
"""

import json
import sys

sys.path.insert(0, sys.argv[1])

from balancing import Request, parse_line, solve

# A process may solve its first line without the compiled kernels, which would distort that line's time.
solve(parse_line({"tasks": [{"id": 1, "time": 1}]}), Request(stations=1))

for job_text in sys.stdin:
    job = json.loads(job_text)
    line = parse_line(job.pop("line"))
    result = solve(line, Request.model_validate(job))
    print(result.model_dump_json(), flush=True)
