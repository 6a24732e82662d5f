import timeit


def yardstick_s() -> float:
    """The speed of a shared core varies from hour to hour, and every figure with it."""
    return timeit.timeit("sum(n * n for n in range(1_000_000))", number=20)
