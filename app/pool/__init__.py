"""The threads on which solves run. The kernels release the GIL, so threads use all the cores.

An admitted request starts at once, on a thread of its own. Once it has used a few milliseconds, it pauses inside its
stop object until a worker's seat is free. So a small request never waits behind long solves, and one that waits has a
solution and a bound to answer with when its time is up.
"""

from app.pool.pool import WorkerPool
from app.pool.ticket import Ticket, Worker

__all__ = ["Ticket", "Worker", "WorkerPool"]
