"""y' = cos t - rate (y - sin t), whose solution is sin t, through the module in imex.py."""

from math import cos, sin

import imex

RATE: float = 1000

y, report = imex.solve(
    imex.stock_kernels(),
    "ensemble6",
    t0=0,
    t1=1,
    y0=[0],
    explicit=lambda t, y: [cos(t)],
    implicit=lambda t, y: [-RATE * (y[0] - sin(t))],
    steps=100,
)
print(f"y(1) = {y[0]:.10f} after {report.statistics.steps} steps")
