"""The one error type that users are meant to see."""


class StratVizError(ValueError):
    """Bad input or impossible work. The message is one line that names the cause and the remedy."""


def quoted(text: object, width: int = 60) -> str:
    """Quote a user's text for a message: on one line, and cut short if long."""
    plain = str(text)
    return repr(plain if len(plain) <= width else plain[: width - 1] + "…")
