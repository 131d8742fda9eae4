"""Numbers as people type them."""

import math
import numbers
import re

from omjax.errors import quoted

_PLAIN = re.compile(r"[+-]?(\d+(_\d+)*\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)


def parse_number(value: object) -> float:
    """A finite number from a number or its text. The `ValueError` says what to write instead."""
    if isinstance(value, str):
        text = value.strip().replace("\u2212", "-")
        if not _PLAIN.fullmatch(text):
            raise ValueError(_advice(text))
        number = float(text)
    else:
        if getattr(value, "shape", None) == () and hasattr(value, "item"):
            value = value.item()
        if isinstance(value, bool) or not isinstance(value, numbers.Real):
            kinds = {dict: "a section", list: "a list", type(None): "nothing"}
            raise ValueError(f"expected a number, but found {kinds.get(type(value), quoted(value))}.")
        number = math.inf if isinstance(value, int) and value.bit_length() > 1000 else float(value)
    if not math.isfinite(number):
        raise ValueError(f"{quoted(value)} is not a finite number.")
    return number


def format_number(value: float) -> str:
    """A number as it would be typed."""
    return f"{value:.12g}"


def _advice(text: str) -> str:
    if text.endswith("%") and _PLAIN.fullmatch(digits := text[:-1].strip().replace(",", ".")):
        return f"write a share, not a percentage: {format_number(float(digits) / 100)} for {text}."
    if re.fullmatch(r"[+-]?\d[\d.,' \u00a0\u202f]*", text):
        return f"{quoted(text)} is not a number. Write decimals with a point, and thousands as 200000 or 200_000."
    if (match := _PLAIN.match(text)) and re.fullmatch(r"\s*[^\W\d][\w/ ]*", text[match.end() :]):
        return f"{quoted(text)} is not a number. The unit is in the key: write the number alone, in that unit."
    return f"expected a number, but found {quoted(text) if text else 'nothing'}."
