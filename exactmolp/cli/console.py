"""Standard error and exit statuses."""

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from exactmolp.model.errors import InputWarning, TimeLimitError, VerificationError

PROVED, REJECTED, BAD_INPUT, TIMED_OUT = 0, 1, 2, 3
INTERRUPTED, PIPE_CLOSED = 130, 141

CLEAR_LINE = "\r\x1b[K"


def say(message: str) -> None:
    # A terminal may be showing a line of progress.
    print(CLEAR_LINE * sys.stderr.isatty() + message, file=sys.stderr, flush=True)


def error_text(error: Exception) -> str:
    return "error: out of memory" if isinstance(error, MemoryError) else f"error: {error}"


def exit_status(error: Exception) -> int:
    if isinstance(error, TimeLimitError):
        return TIMED_OUT
    return REJECTED if isinstance(error, VerificationError) else BAD_INPUT


@contextmanager
def warnings_shown(show: Callable[[str], None] = say) -> Iterator[None]:
    with warnings.catch_warnings():
        warnings.simplefilter("always", InputWarning)
        warnings.showwarning = lambda message, *_, **__: show(f"warning: {message}")
        yield
