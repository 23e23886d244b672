"""Measurements that `python -m benchmarks` writes into docs/performance.md."""
