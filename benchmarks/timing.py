import os
import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

import prioritylib as pl

Result = TypeVar("Result")


def clocked(work: Callable[..., Result], *arguments: Any, **options: Any) -> tuple[float, Result]:
    """CPU seconds, with those of child processes, and the result."""
    began = _cpu_seconds()
    result = work(*arguments, **options)
    return _cpu_seconds() - began, result


def seconds_to_check(plan: pl.Solution) -> float:
    """Check the certificate afresh, just below the bound that rests on it."""
    assert plan.certificate is not None
    seconds, holds = clocked(replace(plan.certificate, alpha=plan.lower_bound * (1 - 1e-9)).check)
    if not holds:
        raise SystemExit(f"the bound is not certified:\n{plan}")
    return seconds


def _cpu_seconds() -> float:
    return time.process_time() + os.times().children_user + os.times().children_system
