"""This module connects the service to its Redis broker, through which Celery workers learn that a job is waiting.

A message carries only a job's id. The jobs table in the database is the source of truth, so a lost message loses no
job: the housekeeper publishes it again. A worker holds each job under a lease in that table, and the job is queued
again if the lease runs out. That is why Celery's own means of redelivery are turned off.
"""

import os
from importlib import import_module
from types import ModuleType
from typing import Any
from urllib.parse import parse_qsl, urlencode

import redis
from celery import Celery
from celery.loaders.app import AppLoader
from kombu.exceptions import KombuError

QUEUE_NAME = "linebalance"
TASK_NAME = "linebalance.run_job"
BROKER_ERRORS = (redis.RedisError, KombuError, OSError)

_SOCKET_TIMEOUTS = {"socket_timeout": 2, "socket_connect_timeout": 2}  # in seconds


def _with_certificate_checks(url: str) -> str:
    """Return the URL with its TLS checks spelt out: the certificate and host name are verified unless it waives them.

    Two clients read the URL. Redis-py verifies by default, but Kombu, which is Celery's transport, verifies only if
    the URL asks for it. Explicit options make both behave alike. A URL without TLS is returned unchanged.
    """
    if not url.startswith("rediss://"):
        return url
    address, _, query = url.partition("?")
    options = {"ssl_cert_reqs": "required"} | dict(parse_qsl(query))
    requirement = options["ssl_cert_reqs"].lower().removeprefix("cert_")  # so that CERT_NONE means the same as none
    options["ssl_cert_reqs"] = requirement
    options.setdefault("ssl_check_hostname", "false" if requirement == "none" else "true")
    return f"{address}?{urlencode(options)}"


class _PlainImportLoader(AppLoader):  # type: ignore[misc]
    """A Celery loader that imports the modules of tasks as Python would.

    Celery's own loader looks in the working directory first, where a user's package `worker` would hide ours.
    """

    def import_from_cwd(self, module: str, imp: Any = None, package: str | None = None) -> ModuleType:
        """Import a module from the ordinary import path, without adding the working directory to it."""
        return import_module(module, package)


def make_celery(url: str) -> Celery:
    """Make the Celery application for the broker at `url`.

    This removes all `CELERY_*` variables from the process's environment. They are meant for another program, and
    Celery would let them override the URL.
    """
    foreign_variables = [name for name in os.environ if name.startswith("CELERY_")]
    for name in foreign_variables:
        del os.environ[name]

    celery = Celery(
        "linebalance", broker=_with_certificate_checks(url), loader=_PlainImportLoader, set_as_current=False
    )
    celery.conf.update(
        task_default_queue=QUEUE_NAME,
        # With late acknowledgement, a long job would be delivered a second time. The lease recovers lost jobs instead.
        task_acks_late=False,
        # With a result backend, publishing would block while Redis is down.
        task_ignore_result=True,
        task_publish_retry=False,
        broker_transport_options=_SOCKET_TIMEOUTS,
        broker_connection_max_retries=None,
        broker_connection_retry_on_startup=True,
        broker_channel_error_retry=True,
        # With prefetching, a short job could wait behind a long one while another worker is idle.
        worker_disable_prefetch=True,
        worker_prefetch_multiplier=1,
        # A child process hangs if it is forked after HiGHS has solved a model.
        worker_pool_start_method="spawn",
        # A new child process loads the solvers before it reports that it is alive.
        worker_proc_alive_timeout=120,
        worker_enable_remote_control=False,
        worker_cancel_long_running_tasks_on_connection_loss=False,
    )
    return celery


class Broker:
    """The publishing side of the broker.

    If Redis is down or frozen, every call fails within seconds, with one of `BROKER_ERRORS`.
    """

    def __init__(self, url: str) -> None:
        self._celery = make_celery(url)
        self._celery.conf.broker_transport_options = _SOCKET_TIMEOUTS | {"max_retries": 0}
        self._redis = redis.Redis.from_url(_with_certificate_checks(url), retry=None, **_SOCKET_TIMEOUTS)

    def publish(self, job_id: str) -> None:
        """Send a message that tells one worker that this job is queued."""
        self._celery.send_task(TASK_NAME, args=[job_id])

    def backlog(self) -> int:
        """Return the number of messages that no worker has taken yet."""
        return int(self._redis.llen(QUEUE_NAME))

    def close(self) -> None:
        """Close the connections to Redis."""
        self._redis.close()
        self._celery.close()
