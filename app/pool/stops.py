"""The stop object of a solve that shares the cores with others."""

from collections.abc import Callable

from solver import Progress, Stop


class SharingStop(Stop):
    """Each time the solver asks whether to stop, `pause` may first keep it waiting."""

    def __init__(
        self,
        time_limit: float,
        cancelled: Callable[[], bool],
        pause: Callable[[Stop], None],
        on_progress: Callable[[Progress], object] | None = None,
    ) -> None:
        super().__init__(time_limit, on_progress=on_progress)
        self._is_cancelled, self._pause = cancelled, pause

    @property
    def cancelled(self) -> bool:
        return self._is_cancelled()

    @property
    def due(self) -> bool:
        self._pause(self)
        return self.cancelled or super().due
