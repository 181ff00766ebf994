"""The `auto` method: the scheme from coarse to fine, until a bound proves ε."""

from solver.knapsack.fptas.parameters import COARSEST, kappa_for, memory_needed
from solver.knapsack.fptas.scheme import run_pass
from solver.knapsack.greedy import topped_up
from solver.knapsack.incumbent import Incumbent, plain_parts
from solver.stop import Stop


def search(incumbent: Incumbent, stop: Stop, memory_limit: int) -> None:
    instance = incumbent.instance
    greedy = plain_parts([(instance.best, instance.capacity // instance.sizes.item(instance.best))])
    incumbent.offer(topped_up(instance, greedy), "greedy")
    last = kappa_for(incumbent.epsilon) if incumbent.epsilon else None
    kappa = COARSEST
    while not incumbent.proven and not stop.due and memory_needed(kappa) <= memory_limit:
        if found := run_pass(instance, kappa, stop, beat=(incumbent.value, incumbent.target)):
            incumbent.offer(topped_up(instance, found.parts), "fptas")
            incumbent.tighten(found.bound)
        kappa += 1 if kappa + 1 == last else 2
