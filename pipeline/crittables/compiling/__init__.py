"""Turning Python into machine code with numba, and keeping it. It holds no arithmetic.

All that uses numba's internals is here, and pyproject.toml bounds numba's version for its sake.
"""
