"""The exceptions and the warning. Tracebacks show them under their public names."""


class Error(Exception):
    """The base of all of cubesim's exceptions."""
    __module__ = "cubesim"


class InputError(Error, ValueError):
    """A file, an array, a parameter or an option was refused."""
    __module__ = "cubesim"


class RunError(Error, RuntimeError):
    """The input was accepted, and the run failed: a deadlock, a failed check, a full disk."""
    __module__ = "cubesim"


class ProgramNotFoundError(Error, FileNotFoundError):
    """The package is here, and the program that it runs is not."""
    __module__ = "cubesim"


class CubesimWarning(UserWarning):
    """One of the program's warnings."""
    __module__ = "cubesim"
