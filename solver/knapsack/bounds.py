"""Upper bounds on the optimum that take one pass over the items or less."""

from solver.knapsack.instance import Instance


def linear_bound(instance: Instance) -> int:
    """The whole capacity at the best efficiency (r·c)."""
    if instance.rivalled:
        return instance.as_bound(instance.rate * instance.capacity)
    return int(instance.profit(instance.best) * instance.capacity // instance.sizes.item(instance.best))
