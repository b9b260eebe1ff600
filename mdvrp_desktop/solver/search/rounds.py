"""Rounds of annealing."""

from time import monotonic

from mdvrp_desktop.solver.channel import SearchChannel
from mdvrp_desktop.solver.instance import Instance, Solution
from mdvrp_desktop.solver.search.engine import Engine


def search(
    instance: Instance, channel: SearchChannel, seed: int, iterations: int | None, start: Solution | None
) -> None:
    channel.report_phase("Searching for cheaper plans")
    engine, total = Engine(instance, seed), channel.seconds_left()
    engine.restart(start or Solution(), 10.0)
    done, reported, rank = 0, 0.0, None
    while (share := done / iterations if iterations else 1 - (channel.seconds_left() - 0.05) / total) < 1:
        engine.run(500, 0.01**share)
        done += 500
        if monotonic() > reported + 0.3 and rank != engine.best_rank and (best := engine.best()):
            reported, rank = monotonic(), engine.best_rank
            channel.report_solution(best)
    if best := engine.best():
        channel.report_solution(best)
