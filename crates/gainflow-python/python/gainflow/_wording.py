"""The library's hints name the command line's flags; here they become Python's keywords."""

import re
import shlex

_ARGUMENT = r"((?:'[^']*'|\\')+|[\w=:./%-]+)"


def _columns(flags: re.Match[str]) -> str:
    """A run of `--column` flags as one keyword."""
    headings: dict[str, list[str]] = {}
    for choice in shlex.split(flags[0])[1::2]:
        role, _, heading = choice.partition("=")
        headings.setdefault(role, []).append(heading)
    return f"columns={ {role: it[0] if len(it) == 1 else it for role, it in headings.items()}!r}"


def _run_of(flag: str) -> str:
    return rf"{flag} {_ARGUMENT}(?: {flag} {_ARGUMENT})*"


def in_keywords(text: str) -> str:
    """The text with each flag replaced by what a Python user would type."""
    text = re.sub(_run_of("--column"), _columns, text)
    text = re.sub(_run_of("--sheet"), lambda it: f"sheets={shlex.split(it[0])[1::2]}", text)
    text = re.sub(rf"--ignore-column {_ARGUMENT}", lambda it: f"ignore={shlex.split(it[1])}", text)
    text = re.sub(r"--(problem|tolerance) (?=\d)", r"\1=", text)
    # The library counts arcs from 1, and the row already says which it is.
    text = re.sub(r"(?m)^(arcs(?:\[\d+])?: row \d+): arc \d+:", r"\1:", text)
    for flag, keyword in [
        ("give --maximize", "give maximize=True"),
        ("--maximize would", "maximize=True would"),
        ("(--nodes)", "(nodes=...)"),
        ("(--arcs)", "(arcs=...)"),
        ("since --nodes", "since nodes=..."),
        ("with --arcs", "with arcs=..."),
        ("with --sheet", "with sheets=..."),
        ("--elastic finds", "gainflow.elastic finds"),
        ("--json lists", "`violations` lists"),
    ]:
        text = text.replace(flag, keyword)
    return text
