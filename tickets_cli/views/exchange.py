"""The hint that goes with a legal but worse answer."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from greedy import Step


def first_exchange(step: Step) -> str:
    return f"first improving exchange: {step.description}, for a total of {step.total}"
