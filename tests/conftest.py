def pytest_make_parametrize_id(val, argname):
    """Packed bytes hold the time of their making, and every worker must give a test the same name."""
    return argname if isinstance(val, bytes) else None
