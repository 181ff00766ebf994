"""Jobs in Redis, run by Celery workers, so that any replica can take, report on and cancel any job.

The records are the truth, and a Celery message only says "look for work". So a message that is lost or delivered twice
does no harm, and a lost worker is noticed by its lease in seconds, not by Celery's visibility timeout in an hour.
"""

from contextlib import suppress

from celery import Celery
from kombu.exceptions import OperationalError

from app.jobs.backend import Job, NewJob
from app.jobs.store import TIMEOUT_SECONDS, Store
from app.settings import Settings

TASK = "ukp.run_next_job"
QUEUE = "ukp:wake"


def celery_app(settings: Settings) -> Celery:
    assert settings.redis_url is not None
    app = Celery("ukp", broker=settings.redis_url.get_secret_value(), set_as_current=False)
    app.conf.update(
        task_default_queue=QUEUE,
        accept_content=["json"],
        task_ignore_result=True,
        task_publish_retry=False,
        # Together these keep a busy worker from holding a message that an idle one could use.
        task_acks_late=True,
        worker_prefetch_multiplier=1,
        worker_enable_remote_control=False,
        worker_cancel_long_running_tasks_on_connection_loss=False,
        worker_enable_prefetch_count_reduction=False,
        worker_hijack_root_logger=False,
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        broker_transport_options={"socket_connect_timeout": TIMEOUT_SECONDS, "socket_timeout": 5 * TIMEOUT_SECONDS},
    )
    return app


def wake_worker(app: Celery) -> None:
    """If this fails, a worker that finds the job waiting sends the message instead."""
    with suppress(OperationalError), app.connection_for_write(transport_options={"max_retries": 0}) as connection:
        app.send_task(TASK, connection=connection)


class DistributedBackend(Store):
    durable = True

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self._celery = celery_app(settings)

    def submit(self, new: NewJob) -> Job:
        job = super().submit(new)
        if job.id == new.id:
            wake_worker(self._celery)
        return job
