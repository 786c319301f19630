"""Schedules jobs that pass through two machines and share a pool of resource.

Each function runs the program f2rp, which this package carries. docs/python.md in the project has the manual.
"""

from ._api import explain, solve, tradeoff, validate
from ._program import EngineError, InputError, Problem, Progress
from ._results import Conflict, Curve, Explanation, Fault, Point, Result, ScheduledJob, Verdict, Wait, WhatIf

__all__ = [
    "Conflict",
    "Curve",
    "EngineError",
    "Explanation",
    "Fault",
    "InputError",
    "Point",
    "Problem",
    "Progress",
    "Result",
    "ScheduledJob",
    "Verdict",
    "Wait",
    "WhatIf",
    "explain",
    "solve",
    "tradeoff",
    "validate",
]
