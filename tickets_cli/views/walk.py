"""A walk of exchanges from the user's allocation."""

from greedy import Walk
from tickets import Instance, upper_bound
from tickets.display import table
from tickets_cli.json_keys import public_fields
from tickets_cli.views.working import bound_line


def as_json(instance: Instance, walk: Walk, optimum: int) -> dict[str, object]:
    bound = None if walk.certificate is None else upper_bound(instance, walk.certificate)
    finished = walk.certificate is not None
    return {**public_fields(walk), "finished": finished, "bound": bound, "optimum": optimum}


def as_lines(instance: Instance, walk: Walk, optimum: int) -> list[str]:
    rows: list[list[object]] = [["step", "total", "exchange"], [0, walk.start, "the answer given"]]
    rows += [[at, step.total, step.description] for at, step in enumerate(walk.steps, start=1)]
    if walk.certificate is None:
        ending = [
            f"stopped after {len(walk.steps)} steps, at {walk.total}: {optimum - walk.total} short "
            f"of the optimum {optimum}; raise --steps to go on"
        ]
    else:
        ending = [
            f"no exchange is left, and {walk.total} is optimal",
            bound_line(walk.certificate, upper_bound(instance, walk.certificate)),
        ]
    return [*table(rows, ">><"), "", *ending]
