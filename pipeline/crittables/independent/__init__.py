"""Each statistic defined a second time, on the papers' formulas.

Nothing here imports the engine, so agreement with it is evidence.
"""
