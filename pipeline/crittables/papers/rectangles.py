"""Eicker's Lemma 1.1, which turns upper bounds on order statistics into lower ones."""

from crittables.independent.rectangles import mirrored

__all__ = ["mirrored"]
