"""The exceptions, and the warning."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from infoset._steps import Step


class Error(Exception):
    """Any refusal. Its text is the command's message.

    `file`, `line` and `column` give the place that the message names, counting from one, or are None.
    In a data frame `line` is the row. From `Model.run`, `steps` has the steps that had ended.
    """

    def __init__(
        self,
        message: str,
        file: str | None = None,
        line: int | None = None,
        column: int | None = None,
    ) -> None:
        super().__init__(message)
        self.file = file
        self.line = line
        self.column = column
        self.steps: list[Step] = []


class ModelError(Error):
    """The model file cannot be read, or lacks what was asked of it."""


class DataError(Error):
    """The data cannot be read, or lack a series or a period."""


class RequestError(Error, ValueError):
    """An argument is wrong: an unknown name, a shape, or a number out of range."""


class SolutionError(Error):
    """There is no solution, likelihood or posterior at these values and under this information."""


class FileError(Error):
    """A checkpoint or a folder cannot be read, written or used."""


class TooLargeError(Error):
    """The request needs more memory, or more threads, than there are."""


class WorkerError(Error):
    """An executor did not carry out a task. The reason is the exception's `__cause__`."""


class InternalError(Error):
    """A defect in infoset itself. Please report it."""


class InfosetWarning(UserWarning):
    """A doubt about the input, or a reason not to trust a result."""


# Tracebacks then give the names that users write.
for _class in (Error, *Error.__subclasses__(), InfosetWarning):
    _class.__module__ = "infoset"
