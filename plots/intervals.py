"""Computes the 95% confidence intervals that decide the verdicts on timing claims."""

import math
from statistics import median, stdev

from .results import Measurement

# These are the 97.5th percentiles of Student's t distribution for 1 to 10 degrees of freedom.
STUDENT_T = (12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262, 2.228)


def interval(times: list[float]) -> Measurement:
    """Returns a 95% interval around the median, from the scatter of the times' logarithms. The
    interval of a single time is unbounded."""
    value, freedom = median(times), len(times) - 1
    if freedom == 0:
        return Measurement(value, 0, math.inf)
    quantile = STUDENT_T[freedom - 1] if freedom <= len(STUDENT_T) else 1.96 + 2.7 / freedom
    reach = math.exp(quantile * stdev(map(math.log, times)) / math.sqrt(len(times)))
    return Measurement(value, value / reach, value * reach)


def ratio(slow: Measurement, fast: Measurement) -> Measurement:
    """Returns slow / fast. The errors are independent, so their logarithms add in quadrature."""

    def below(one: Measurement) -> float:
        return math.log(one.value / one.low) if one.low else math.inf

    def above(one: Measurement) -> float:
        return math.log(one.high / one.value)

    value = slow.value / fast.value
    return Measurement(
        value,
        value / math.exp(math.hypot(below(slow), above(fast))),
        value * math.exp(math.hypot(above(slow), below(fast))),
    )
