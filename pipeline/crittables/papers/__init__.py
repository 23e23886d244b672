"""The five source papers' own formulas, and their errata. They share no code with the engine."""
