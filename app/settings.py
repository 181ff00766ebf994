"""What an operator can set, each through a `UKP_*` environment variable."""

import os

from pydantic import ByteSize, Field
from pydantic_settings import BaseSettings, SettingsConfigDict

from solver import DEFAULT_MEMORY_LIMIT

ENV_PREFIX = "UKP_"


def _usable_cpus() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Settings(BaseSettings):
    """Sizes are bytes, or text such as `512MiB`."""

    model_config = SettingsConfigDict(env_prefix=ENV_PREFIX, env_ignore_empty=True, frozen=True)

    workers: int = Field(default_factory=_usable_cpus, ge=1, description="Solves that run at the same time.")
    memory_limit: ByteSize = Field(
        default=ByteSize(DEFAULT_MEMORY_LIMIT), gt=0, description="Working memory of one solve."
    )
    max_body_size: ByteSize = Field(default=ByteSize(256 * 2**20), gt=0, description="The largest request body.")
