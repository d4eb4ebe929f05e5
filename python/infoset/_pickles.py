"""The version of everything that the package pickles."""

from infoset._errors import FileError

FORMAT = 1


def require_format(found: object) -> None:
    """Refuse what a later release stored."""
    if found != FORMAT:
        raise FileError(
            f"the pickle has format {found}, and this version reads {FORMAT}"
        )
