"""The yardstick for polling: FastAPI and SQLAlchemy reading one row, and nothing else."""

import os

from fastapi import FastAPI
from sqlalchemy import create_engine, text

app = FastAPI()
engine = create_engine(os.environ["DATABASE"], pool_size=20)


@app.get("/v1/jobs/{job_id}")
def get_job(job_id: str) -> dict[str, str]:
    with engine.connect() as connection:
        return connection.execute(text("SELECT id, status FROM jobs WHERE id = :id"), {"id": job_id}).one()._asdict()
