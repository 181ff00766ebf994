"""Job records in Redis, for the service and for its workers. `scripts.py` has the format."""

import json
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple, cast

import redis
from redis.backoff import NoBackoff
from redis.retry import Retry

from app.errors import Unavailable
from app.jobs import scripts
from app.jobs.backend import Job, NewJob, State, key_reused, queue_full
from app.jobs.run import Ending
from app.jobs.submission import Submission
from app.settings import Settings

TIMEOUT_SECONDS = 1.0
MOST_ATTEMPTS = 3
_GAVE_UP = f"The job's worker was lost {MOST_ATTEMPTS} times, perhaps because the job needs more memory than it has"
_LARGE_BYTES = 2**20


class Claim(NamedTuple):
    """The right to run a job. Its token is void once the lease has run out and another worker has taken over."""

    id: str
    token: str


class Store:
    """Every method raises `Unavailable` if Redis does not serve it promptly."""

    def __init__(self, settings: Settings) -> None:
        assert settings.redis_url is not None
        self._settings, self._lease = settings, int(1000 * settings.job_lease)
        url = settings.redis_url.get_secret_value()
        self._redis = _connect(url, TIMEOUT_SECONDS)
        self._patient = _connect(url, 30 * TIMEOUT_SECONDS)  # for writing a large value, which Redis syncs to disk

    def submit(self, new: NewJob) -> Job:
        route, body, options = new.submission
        fields = {"route": route, "body": body, "options": json.dumps(options)}
        fields |= {"result": new.first_result, "progress": new.progress}
        head = new.id, new.key or "", new.submission.fingerprint(), self._settings.max_open_jobs
        outcome, job_id = self._call(scripts.SUBMIT, *head, *_flat(fields))
        if outcome == b"full":
            raise queue_full()
        if outcome == b"reused":
            raise key_reused()
        earlier = self.get(job_id.decode()) if outcome == b"repeated" else None
        return earlier or Job(job_id.decode(), route, "queued", new.progress, None, None)

    def get(self, job_id: str) -> Job | None:
        if (fields := self._read(job_id, "route", "state", "progress", "error")) is None:
            return None
        route, state, progress, error = fields
        ended = self._read(job_id, "result") if state in (b"done", b"cancelled") else [None]
        if ended is None:
            return None
        return Job(job_id, route.decode(), cast(State, state.decode()), progress, ended[0], error and error.decode())

    def submission(self, job_id: str) -> Submission | None:
        if (fields := self._read(job_id, "route", "body", "options")) is None:
            return None
        options = json.loads(fields[2])
        return Submission(fields[0].decode(), fields[1], options and [(name, value) for name, value in options])

    def cancel(self, job_id: str) -> Job | None:
        self._call(scripts.CANCEL, job_id)
        return self.get(job_id)

    def close(self) -> None:
        self._redis.close()
        self._patient.close()

    def needs_waking(self, queue: str) -> bool:
        """Whether a job waits while no message in `queue` will bring a worker to it."""
        with _reporting():
            return not self._redis.llen(queue) and bool(self._call(scripts.ANY_IDLE))

    def claim(self) -> Claim | None:
        """Take the oldest job that is queued, or whose worker is lost."""
        token = secrets.token_hex(8)
        job_id = self._call(scripts.CLAIM, token, self._lease, MOST_ATTEMPTS, _GAVE_UP)
        return Claim(job_id.decode(), token) if job_id else None

    def renew(self, claim: Claim, progress: bytes | None) -> bool:
        """Extend the lease. False if the job is cancelled or has passed to another worker."""
        return bool(self._call(scripts.RENEW, *claim, self._lease, progress or b""))

    def end(self, claim: Claim, ending: Ending, progress: bytes | None) -> None:
        fields = {"result": ending.result, "error": ending.error, "progress": progress}
        self._call(scripts.END, *claim, ending.state, *_flat(fields))

    def _read(self, job_id: str, *names: str) -> list[Any] | None:
        with _reporting():
            version, *values = self._redis.hmget(scripts.JOB_PREFIX + job_id, ["version", *names])
        if version is not None and int(version) > scripts.FORMAT_VERSION:
            raise Unavailable("A newer release of the service stored this job", "newer_format")
        return None if version is None else values

    def _call(self, script: str, *arguments: str | bytes | int) -> Any:
        large = any(isinstance(argument, bytes) and len(argument) > _LARGE_BYTES for argument in arguments)
        with _reporting():
            if large:
                self._redis.ping()
            client = self._patient if large else self._redis
            return client.register_script(script)(args=[self._settings.job_ttl, *arguments])


def _connect(url: str, timeout: float) -> Any:
    # The one retry replaces a connection that a restart has closed.
    retry = Retry(NoBackoff(), 1, (redis.ConnectionError,))
    return redis.Redis.from_url(url, socket_timeout=timeout, socket_connect_timeout=TIMEOUT_SECONDS, retry=retry)


def _flat(fields: dict[str, Any]) -> list[str | bytes]:
    return [part for name, value in fields.items() if value is not None for part in (name, value)]


@contextmanager
def _reporting() -> Iterator[None]:
    try:
        yield
    except redis.OutOfMemoryError as error:
        raise Unavailable("The storage for jobs is full until results expire", "storage_full") from error
    except redis.RedisError as error:
        raise Unavailable(f"The store of jobs is not available ({type(error).__name__})", "store_down") from error
