"""The chance that the first r of n exponential lives keep to a band, given their total time on test S = r.

Bounds are given on the scale u = 1 − exp(−x). docs/error-bound-fitted.md derives both methods.
"""
