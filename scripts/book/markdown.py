"""Changes to a page's links and equations, which leave its code alone."""

import re
from collections.abc import Callable

from latex2mathml.converter import convert

FENCE = (
    r"^(?P<indent> *)(?P<fence>`{3,})(?P<language>[^`\n]*)\n"
    r"(?P<body>(?s:.*?))^ *(?P=fence) *$"
)
# The first that matches at a place wins, so code hides the links and dollars in it.
PARTS = [
    FENCE,
    r"\\.",
    r"(?P<ticks>`+)(?s:.+?)(?P=ticks)",
    r"\]\((?P<target>[^\s()]+)\)",
    r"^\$\$(?P<display>[^$]+)\$\$$",
    r"(?<![\w$])\$(?P<inline>[^\s$`](?:[^$`\n]*[^\s$`])?)\$(?![\w$])",
]
PART = re.compile("|".join(PARTS), re.MULTILINE)


def mathml(latex: str, display: str) -> str:
    """Browsers draw MathML themselves, so the book needs no script and no network."""
    # The converter knows this environment only under its other name.
    markup: str = convert(latex.replace("{aligned}", "{align*}"), display=display)
    # It passes on a command that it does not know as if that were a variable.
    if unknown := re.search(r"\\[A-Za-z]+", markup):
        raise ValueError(f"cannot draw {unknown[0]} in `{latex.strip()}`")
    if display == "block":
        return f'<div class="equation">{markup}</div>\n'
    # Within a line, Markdown still reads what stands between the tags.
    return re.sub(r"[*_`|\[\]]", lambda sign: f"&#{ord(sign[0])};", markup)


def rewrite(text: str, relink: Callable[[str], str]) -> str:
    """The page with its equations as MathML, and `relink` applied to each link."""

    def replace(part: re.Match[str]) -> str:
        if part["language"] == "math":
            return part["indent"] + mathml(part["body"], "block")
        if part["display"]:
            return mathml(part["display"], "block")
        if part["inline"]:
            return mathml(part["inline"], "inline")
        if part["target"]:
            return f"]({relink(part['target'])})"
        return part[0]

    return PART.sub(replace, text)


def without_blocks(text: str) -> str:
    return re.sub(FENCE, "", text, flags=re.MULTILINE)
