"""Thirty visitors on one server for ten minutes, on loopback and with NUMBA_THREADING_LAYER=workqueue.

Each clicks a node on Defend every two to six seconds. Every fifth visitor also retrains with new settings about
twice a minute. One more keeps hours of work running throughout, and then leaves without cancelling it.
STRATVIZ_CLASS_SECONDS shortens the lesson.
"""

import asyncio
import os
import random
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import psutil

from benchmarks.report import Row
from benchmarks.visitor import Visitor
from tests.browser_driver import serve

VISITORS = 30
PHIS = ("Uniform (the paper's)", "Degree (our addition)", "Learned (our addition)")
HOURS_OF_WORK = "graph=kronecker&max_attackers=20&test=2000&simulations=1000000"


@dataclass
class Record:
    clicks: list[float] = field(default_factory=list)
    trainings: list[float] = field(default_factory=list)
    megabytes: list[float] = field(default_factory=list)
    wrong: int = 0  # answers with an error, or with an attack that is not this visitor's own


async def _attend(address: str, number: int, until: float, record: Record) -> None:
    rng, attack = random.Random(number), {number}
    await asyncio.sleep(rng.uniform(0, 5))
    async with Visitor.arriving(address) as visitor:
        await visitor.rerun("Defend", query=f"attack={number}")
        while time.monotonic() < until:
            await asyncio.sleep(rng.uniform(2, 6))
            if number % 5 == 0 and rng.random() < 1 / 8:
                record.trainings.append(await visitor.train(rng.randrange(10**6), rng.choice(PHIS)))
                await visitor.rerun("Defend")
            node = rng.choice(sorted(attack)) if len(attack) > 7 else rng.randrange(130)
            attack ^= {node}
            record.clicks.append(await visitor.click(node))
            record.wrong += visitor.failed or visitor.attack != attack


async def _lesson(address: str, server: psutil.Process, seconds: float) -> Record:
    record, until = Record(), time.monotonic() + seconds
    async with Visitor.arriving(address) as greedy:
        long_work = asyncio.create_task(greedy.compute("Train", query=HOURS_OF_WORK))
        everyone = asyncio.gather(*(_attend(address, number, until, record) for number in range(VISITORS)))
        while not everyone.done():
            record.megabytes.append(server.memory_info().rss / 1e6)
            await asyncio.wait([everyone], timeout=1)
        await everyone
        if not long_work.cancel():
            raise RuntimeError("The long work ended before the lesson did.") from long_work.exception()
    return record


def _seconds_until_idle(server: psutil.Process) -> float:
    began = time.perf_counter()
    while server.cpu_percent(0.2) > 20 and time.perf_counter() - began < 60:
        pass
    return time.perf_counter() - began


async def _compare_together(address: str, count: int, seed: int) -> tuple[float, int]:
    """The longest wait when `count` visitors open one new comparison at the same moment, and how many fail."""

    async def compare() -> tuple[float, bool]:
        async with Visitor.arriving(address) as visitor:
            seconds = await visitor.compute("Compare", query=f"seed={seed}")
            scored = any("sv-bars" in each.html.body + each.markdown.body for each in visitor.elements)
            return seconds, visitor.failed or not scored

    waits, failures = zip(*await asyncio.gather(*(compare() for _ in range(count))), strict=True)
    return max(waits), sum(failures)


def run(data: Path) -> Iterator[Row]:
    seconds = float(os.environ.get("STRATVIZ_CLASS_SECONDS", 600))
    with serve(NUMBA_THREADING_LAYER="workqueue") as (address, process):
        server = psutil.Process(process.pid)
        record = asyncio.run(_lesson(address, server, seconds))
        stopping = _seconds_until_idle(server)
        (alone, _), (together, failures) = (asyncio.run(_compare_together(address, n, n)) for n in (1, VISITORS))
    median, slow = np.percentile(record.clicks, [50, 95])
    clicks = f"{slow:.2f} s; median {median:.2f} s, of {len(record.clicks):,} clicks"
    yield Row(f"{VISITORS} visitors: 95th percentile of a click", "2 s", clicks)
    trainings = f"median {np.median(record.trainings or [0]):.1f} s, of {len(record.trainings)}"
    yield Row("Meanwhile: new pairs and one or two trainings", "none", trainings)
    yield Row("Errors, or another visitor's attack shown", "0", str(record.wrong + failures))
    peaks = ", ".join(f"{part.max():.0f}" for part in np.array_split(np.array(record.megabytes), 5))
    yield Row(f"Server memory in each fifth of {seconds / 60:g} minutes", "under 2 GB, level", f"{peaks} MB")
    yield Row("From abandoning the long work to an idle server", "it stops", f"{stopping:.1f} s")
    yield Row("A new φ comparison: one visitor; all at once", "computed once", f"{alone:.1f} s; {together:.1f} s")
