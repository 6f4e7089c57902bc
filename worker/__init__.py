"""This package holds the workers, which are the processes that solve queued jobs.

Both kinds of worker call `job_runner.run_job`. A Celery worker (`distributed`) is woken through a Redis broker. Without
a broker, the API starts a `pool` of `local` workers, which it wakes through pipes.
"""
