"""The source papers' own formulas, and a recheck of table rows built on them.

Nothing here imports the rest of the package, so agreement with the engine is evidence.
"""
