import time


def wait_until(condition, seconds=120):
    """The limit only ends a test that has hung."""
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.01)
    return result
