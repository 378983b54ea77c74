"""Write docs/reference.md from the docstrings. `make reference` runs this."""

import inspect
import re
import textwrap
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any

import pyscatter as ps

PAGE = Path(__file__).with_name("reference.md")
INTRODUCTION = """\
# Reference

Every public name, after `import pyscatter as ps`. Units and signs are in the
[conventions](conventions.md). `make reference` writes this page from the docstrings.
"""
_ONLY_RETURNED = ("legacy.Check", "legacy.Run")
_LIST_SECTION = re.compile(r"(Args|Attributes|Raises):\n")
_OTHER_SECTION = re.compile(r"(Returns|Warns|Examples?):\n")


def public_names() -> dict[str, Any]:
    modules = {"": ps, "legacy.": ps.legacy, "plot.": ps.plot, "special.": ps.special}
    return {
        prefix + name: getattr(module, name)
        for prefix, module in modules.items()
        for name in sorted(module.__all__, key=str.lower)
        if not inspect.ismodule(getattr(module, name))
    }


def public_members(kind: type) -> dict[str, Any]:
    """Its methods and properties, but not those of Python's own classes."""
    own = [base for base in kind.__mro__ if base.__module__.startswith("pyscatter")]
    members = {name: member for base in reversed(own) for name, member in vars(base).items()}
    return {
        name: member
        for name, member in sorted(members.items())
        if name[0] != "_"
        and (inspect.isfunction(member) or isinstance(member, property | cached_property))
    }


def page() -> str:
    names = public_names()
    index = " ·\n".join(f"[{name}](#{_anchor(name)})" for name in names)
    described: dict[Any, str] = {}
    entries = (text for name, thing in names.items() for text in _entry(name, thing, described))
    return "\n".join([INTRODUCTION, f"{index}\n", *entries])


def _entry(name: str, thing: Any, described: dict[Any, str]) -> Iterator[str]:
    """``described`` holds the members that an earlier class shares with this one."""
    yield f"## {_title(name)}\n"
    if not callable(thing):
        yield f"`ps.{name}` is `{thing!r}`.\n"
        return
    if name not in _ONLY_RETURNED and not (inspect.isclass(thing) and issubclass(thing, Exception)):
        yield f"`ps.{name}{_signature(thing)}`\n"
    yield _markdown(thing)
    for member_name, member in public_members(thing).items() if inspect.isclass(thing) else ():
        full_name = f"{name}.{member_name}"
        yield f"### {full_name}\n"
        if described.setdefault(member, full_name) != full_name:
            yield f"As [{described[member]}](#{_anchor(described[member])}).\n"
            continue
        if inspect.isfunction(member):
            yield f"`.{member_name}{_signature(member)}`\n"
        yield _markdown(getattr(thing, member_name))


def _title(name: str) -> str:
    """Anchors ignore case, so `Check` must differ from `check` in more than that."""
    return f"{name} objects" if name in _ONLY_RETURNED else name


def _anchor(name: str) -> str:
    return _title(name).replace(".", "").replace(" ", "-").lower()


def _signature(function: Any) -> str:
    parameters = [
        parameter.replace(annotation=parameter.empty)
        for name, parameter in inspect.signature(function).parameters.items()
        if name != "self"
    ]
    return str(inspect.Signature(parameters))


def _markdown(thing: Any) -> str:
    text = (inspect.getdoc(thing) or "").replace("``", "`")
    paragraphs = re.split(r"\n\n(?! +- )", text)  # a list belongs to the argument above it
    return "\n\n".join(map(_paragraph, paragraphs)) + "\n"


def _paragraph(text: str) -> str:
    if section := _LIST_SECTION.match(text):
        items = re.sub(r"(?m)^([\w*, ]+):", r"- `\1`:", textwrap.dedent(text[section.end() :]))
        title = "Arguments" if section[1] == "Args" else section[1]
        return f"{title}:\n\n" + re.sub("(?m)^ {4}", "  ", items)
    if section := _OTHER_SECTION.match(text):
        text = textwrap.dedent(text[section.end() :])
        text = text if text.startswith(">>>") else f"{section[1]}: {text}"
    if text.lstrip().startswith(">>>"):
        return f"```text\n{textwrap.dedent(text)}\n```".replace(">>> import pyscatter as ps\n", "")
    return text


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
