"""Limit laws of the scaled statistics: approximations, in floats, with no certificate."""

from crittables.limits.catalogue import bridge_law, range_law, wiener_law
from crittables.limits.law import LimitLaw

__all__ = ["LimitLaw", "bridge_law", "range_law", "wiener_law"]
