"""Runs jobs: one `run_job()`, called by a Celery task and by the local workers."""
