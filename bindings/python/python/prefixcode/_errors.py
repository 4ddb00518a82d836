"""The package's exceptions. Each is also the built-in exception that a caller would expect."""


class Error(Exception):
    """The base of every exception that prefixcode defines."""

    def __init_subclass__(cls) -> None:
        # Tracebacks then show the public name, and not this private module.
        if cls.__module__ == __name__:
            cls.__module__ = "prefixcode"


class ArgumentError(Error, ValueError):
    """An argument has the right type but a wrong value."""


class OutOfRangeError(ArgumentError, OverflowError):
    """An id, a weight or a length is negative or too large."""


class SymbolError(Error, ValueError, LookupError):
    """A symbol has no codeword."""


class CorruptError(Error, ValueError):
    """Bits match no codeword, or stored data fails its checks."""


class TruncatedError(CorruptError, EOFError):
    """The input ends early."""


class NoCodeError(Error, ValueError):
    """No code of this family has these lengths, or fits the limit on lengths."""


class LimitError(Error, ValueError):
    """The input is past a documented limit, or past one that the caller set."""


class UnsupportedError(Error, ValueError):
    """Stored data has a newer format, or another tool's table cannot hold the code."""


class OutOfMemoryError(Error, MemoryError):
    """An allocation failed."""


class InternalError(Error, RuntimeError):
    """The library met a bug of its own."""
