import asyncio
import threading
import time
from dataclasses import replace

import pytest

from app import main
from app.operations import KNAPSACK
from app.settings import Settings
from tests.app.client import PROBLEM, connect, post

pytestmark = pytest.mark.anyio


@pytest.fixture
def serve(compiled, monkeypatch):
    """A client of a service whose `/solve` calls `run` in place of the solver."""

    def serve(run, workers):
        monkeypatch.setattr(main, "OPERATIONS", [replace(KNAPSACK, run=run, is_tiny=lambda _: False)])
        return connect(main.create_app(Settings(workers=workers), warm_up=lambda: None))

    return serve


async def test_solves_run_side_by_side(serve):
    both_running = threading.Barrier(2, timeout=5)

    async with serve(lambda *_: {"arrival": both_running.wait()}, workers=2) as client:
        responses = await asyncio.gather(post(client, PROBLEM), post(client, PROBLEM))

    assert {response.json()["arrival"] for response in responses} == {0, 1}


async def test_waiting_for_a_worker_counts_against_the_time_limit(serve):
    def run(request, stop, settings):
        remaining = stop.remaining
        time.sleep(0.3)
        return {"remaining": remaining}

    async with serve(run, workers=1) as client:
        responses = await asyncio.gather(post(client, PROBLEM), post(client, PROBLEM))

    second, first = sorted(response.json()["remaining"] for response in responses)
    assert 9 < first <= 10
    assert second < first - 0.2


async def test_health_answers_during_a_solve_and_cancelling_the_call_stops_it(serve):
    running, release, stops = threading.Event(), threading.Event(), []

    def run(request, stop, settings):
        stops.append(stop)
        running.set()
        return {"released": release.wait(5)}

    async with serve(run, workers=1) as client:
        call = asyncio.create_task(post(client, PROBLEM))
        assert await asyncio.to_thread(running.wait, 5)
        assert (await client.get("/health")).status_code == 200
        assert not call.done()
        call.cancel()
        await asyncio.wait([call])
        release.set()

    assert stops[0].cancelled
