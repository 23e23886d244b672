"""The probability that n standard normal observations keep to a band, given Σx = 0 and Σx² = n − 1.

It is a Fourier inversion on a plane of nodes (s, t). docs/error-bound-fitted.md derives its bound.
"""
