import numba.core.caching
from crittables.common.caching import cached


def twice(x):
    return 2 * x


def test_a_kernel_runs_where_no_folder_can_hold_a_cache(monkeypatch):
    def refuse(_):
        raise PermissionError("read-only")

    monkeypatch.setattr(numba.core.caching._CacheLocator, "ensure_cache_path", refuse)
    kernel = cached(twice)
    assert (kernel(21), kernel.stats.cache_path) == (42, None)
