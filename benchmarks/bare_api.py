"""This app is the baseline for polling a job: FastAPI and SQLAlchemy read one row, and do nothing else.

The suite `load` serves it on the product's own database, whose URL it passes in the environment variable DATABASE.
"""

import os

from fastapi import FastAPI
from sqlalchemy import create_engine, text

app = FastAPI()
engine = create_engine(os.environ["DATABASE"], pool_size=20)


@app.get("/v1/jobs/{job_id}")
def get_job(job_id: str) -> dict[str, str]:
    """Return the job's id and status."""
    with engine.connect() as connection:
        row = connection.execute(text("SELECT id, status FROM jobs WHERE id = :id"), {"id": job_id}).one()
        return row._asdict()
