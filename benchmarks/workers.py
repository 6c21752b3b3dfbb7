"""Two worker processes against one, from the request to the result, on a real server and Redis."""

import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path

from benchmarks.ratios import Ratio, best_times, report
from tests.installation import Installation
from tests.job_servers import RedisServer, Simulations

ROWS, DRAWS = 1_000, 1_000_000


def ratios() -> Iterator[Ratio]:
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        redis = stack.enter_context(RedisServer(folder))

        def served_by(workers: int) -> Simulations:
            installation = stack.enter_context(Installation(folder / str(workers), REDIS_URL=redis.url))
            installation.serve()
            for _ in range(workers):
                installation.start("worker", "--concurrency", 1)
            simulations = Simulations(installation.add_user("owner"), ROWS)
            simulations.result(simulations.start(DRAWS // 5))  # lets every process finish starting
            return simulations

        def simulate(simulations: Simulations) -> None:
            run = simulations.start(DRAWS)
            # Asking more often would take a core from the workers.
            while (now := simulations.read(run))["status"] in ("queued", "running"):
                time.sleep(0.25)
            assert now["status"] == "done", now["error"]

        one, two = served_by(1), served_by(2)
        alone, paired = best_times(lambda: simulate(one), lambda: simulate(two), repeats=3, clock=time.perf_counter)
        yield Ratio(f"one worker / two, PRISM, {ROWS:,} rows × {DRAWS:,} draws", alone, paired, at_least=1.6)


if __name__ == "__main__":
    sys.exit(report("Workers", ratios()))
