"""The Redis broker. It carries only job ids, and losing them loses nothing: the jobs table is the truth."""

import os
from importlib import import_module
from types import ModuleType
from typing import Any
from urllib.parse import parse_qsl, urlencode

import redis
from celery import Celery
from celery.loaders.app import AppLoader
from kombu.exceptions import KombuError

QUEUE = "linebalance"
TASK = "linebalance.run_job"
BROKER_ERRORS = (redis.RedisError, KombuError, OSError)

_TIMEOUTS = {"socket_timeout": 2, "socket_connect_timeout": 2}


def verified(url: str) -> str:
    """Kombu checks no certificate unless the URL asks for it, where redis-py does. With this, both read it alike."""
    if not url.startswith("rediss://"):
        return url
    address, _, query = url.partition("?")
    options = {"ssl_cert_reqs": "required"} | dict(parse_qsl(query))
    options["ssl_cert_reqs"] = options["ssl_cert_reqs"].lower().removeprefix("cert_")
    options.setdefault("ssl_check_hostname", str(options["ssl_cert_reqs"] != "none").lower())
    return f"{address}?{urlencode(options)}"


class _Loader(AppLoader):  # type: ignore[misc]
    """Imports our tasks as Python would. Celery's own loader looks in the working directory first."""

    def import_from_cwd(self, module: str, imp: Any = None, package: str | None = None) -> ModuleType:
        return import_module(module, package)


def make_celery(url: str) -> Celery:
    """Make the Celery application for this broker, ignoring any other program's Celery settings."""
    for name in [name for name in os.environ if name.startswith("CELERY_")]:
        del os.environ[name]  # they are another program's, and Celery would let them outrank the URL
    celery = Celery("linebalance", broker=verified(url), loader=_Loader, set_as_current=False)
    celery.conf.update(
        task_default_queue=QUEUE,
        task_acks_late=False,  # a late acknowledgement reruns long jobs; the lease recovers lost ones
        task_ignore_result=True,  # with a result backend, publishing blocks while Redis is down
        task_publish_retry=False,
        broker_transport_options=_TIMEOUTS,
        broker_connection_max_retries=None,
        broker_connection_retry_on_startup=True,
        broker_channel_error_retry=True,
        worker_disable_prefetch=True,  # or a short job waits behind a long one beside an idle worker
        worker_prefetch_multiplier=1,
        worker_pool_start_method="spawn",  # a child forked after a HiGHS solve hangs
        worker_proc_alive_timeout=120,  # a new child loads the solvers first
        worker_enable_remote_control=False,
        worker_cancel_long_running_tasks_on_connection_loss=False,
    )
    return celery


class Broker:
    """Every call fails within seconds, with one of `BROKER_ERRORS`, if Redis is down or frozen."""

    def __init__(self, url: str) -> None:
        self._celery = make_celery(url)
        self._celery.conf.broker_transport_options = _TIMEOUTS | {"max_retries": 0}
        self._redis = redis.Redis.from_url(verified(url), retry=None, **_TIMEOUTS)

    def publish(self, job_id: str) -> None:
        self._celery.send_task(TASK, args=[job_id])

    def backlog(self) -> int:
        return int(self._redis.llen(QUEUE))

    def close(self) -> None:
        self._redis.close()
        self._celery.close()
