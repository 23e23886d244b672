"""Compiled kernels. Each is written once, and runs in float64 or in double-double as its arguments are.

docs/error-bound.md derives their bounds and counts the roundings. Only +, −, ×, ÷, √ and the fused
multiply-add enter an enclosure, so no library's accuracy is assumed.
"""
