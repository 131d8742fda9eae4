"""The kinds of number that several sections share."""

from typing import Annotated

from omjax.scenario.section import Range

Money = Annotated[float, Range()]
Hours = Annotated[float, Range(high=1e6)]
Period = Annotated[float, Range(0.01, 1e12)]
Share = Annotated[float, Range(high=1, share=True)]
Efficiency = Annotated[float, Range(0.01, 1, share=True)]
Count = Annotated[int, Range(high=100_000, whole=True)]
Units = Annotated[int, Range(high=5000, whole=True)]
Height = Annotated[float, Range(1, 1000)]
Life = Annotated[float, Range(0.01, 200)]
Shape = Annotated[float, Range(0.5, 10)]
Power = Annotated[float, Range(high=100_000)]
WaveHeight = Annotated[float, Range(0.01, 100)]
WindSpeed = Annotated[float, Range(0.1, 100)]
