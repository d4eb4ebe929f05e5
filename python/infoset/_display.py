"""Sentences and tables as HTML, in which users' text stays text."""

import html
from collections.abc import Iterable

import pandas as pd


def _number(value: float) -> str:
    return f"{value:.7g}" if abs(value) >= 100 else f"{value:.4g}"


def _table(frame: pd.DataFrame) -> str:
    return frame.to_html(
        escape=True,
        border=0,
        na_rep="n/a",
        float_format=_number,
        max_rows=pd.get_option("display.max_rows"),
        max_cols=pd.get_option("display.max_columns"),
    )


def page(
    parts: Iterable[str | tuple[str, pd.DataFrame]], warnings: Iterable[str] = ()
) -> str:
    """Paragraphs and tables with titles. The classes keep MathJax from reading dollar signs."""
    lines = ['<div class="tex2jax_ignore mathjax_ignore">']
    for part in (*parts, *(f"Warning: {warning}" for warning in warnings)):
        if isinstance(part, str):
            lines.append(f'<p style="white-space: pre-wrap">{html.escape(part)}</p>')
        else:
            lines += [
                f"<p><strong>{html.escape(part[0])}</strong></p>",
                _table(part[1]),
            ]
    return "\n".join([*lines, "</div>"])


def as_text(parts: Iterable[str | tuple[str, pd.DataFrame]]) -> str:
    """The same for a terminal."""
    return "\n\n".join(
        one if isinstance(one, str) else f"{one[0]}\n{one[1]}" for one in parts
    )
