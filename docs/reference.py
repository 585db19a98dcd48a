"""Rewrites the lists of names and the reference in api.md, from the docstrings: python docs/reference.py"""

import ast
import dataclasses
import importlib
import inspect
import re
import textwrap
from pathlib import Path

PAGE = Path(__file__).with_name("api.md")
HEADING = "## Reference\n"
ROW = re.compile(r"^\| `(stabcas[\w.]*)` \| .*? \|", re.MULTILINE)
WIDTH = 110
STARTING_POINTS = """
    boundaries certify check defects draw export load sweep find_distance
    FiniteCode FiniteCode.css FiniteCode.subsystem
    LatticeCode LatticeCode.bicycle LatticeCode.css LatticeCode.subsystem
    balanced_product concatenated_code foliated_code group_lifted_product homological_product
    hypergraph_product koszul_code lifted_product tensor_product two_block_code
    cokernel hermite howell image kernel smith solve
""".split()  # noqa: SIM905
"""These are shown with their whole docstring, which names each argument and has an example."""
INTRODUCTION = """
This part is written from the docstrings by `python docs/reference.py`. `help` gives each one whole. The
examples take the names of their own module, of `stabcas.cas` and of `stabcas.codes` as imported.
"""


def entries():
    """The module, the name and the value of each public name and static constructor, once each."""
    seen = set()
    for module in map(importlib.import_module, ROW.findall(PAGE.read_text(encoding="utf-8"))):
        for name in sorted(module.__all__):
            if (public := getattr(module, name)) in seen:
                continue
            seen.add(public)
            yield module.__name__, name, public
            for member, value in vars(public).items() if inspect.isclass(public) else ():
                if isinstance(value, staticmethod) and not member.startswith("_"):
                    yield module.__name__, f"{name}.{member}", getattr(public, member)


def signature(public):
    """As the source writes it, since an alias such as `Periods` reads better than what it stands for."""
    function = public.__init__ if inspect.isclass(public) else public
    if inspect.isclass(public) and issubclass(public, BaseException):
        return f"({public.__base__.__name__})"
    if dataclasses.is_dataclass(public) and public.__dataclass_params__.init:
        bare = [p.replace(annotation=p.empty) for p in inspect.signature(public).parameters.values()]
        return str(inspect.Signature(bare))
    node = definition(getattr(function, "__wrapped__", function))
    if inspect.isclass(public):
        return f"({ast.unparse(node.args).removeprefix('self').removeprefix(', ')})"
    if "st.composite" in map(ast.unparse, node.decorator_list):
        # Hypothesis supplies the first argument, and returns a strategy for the result.
        del node.args.args[0]
        return f"({ast.unparse(node.args)}) -> SearchStrategy[{ast.unparse(node.returns)}]"
    return f"({ast.unparse(node.args)}) -> {ast.unparse(node.returns)}"


def definition(function):
    """A function's last `def` in the source of its module, which follows any overloads."""
    node = ast.parse(inspect.getsource(inspect.getmodule(function)))
    for name in function.__qualname__.rpartition("<locals>.")[2].split("."):
        node = [inner for inner in node.body if getattr(inner, "name", None) == name][-1]
    return node


def members(public):
    """The public attributes and methods of a class, but for its static constructors."""
    own = [base for base in public.__mro__ if base.__module__.startswith("stabcas")]
    names = {name for base in own for name in (*vars(base), *inspect.get_annotations(base))}
    return sorted(
        name
        for name in names
        if not (name.startswith("_") or isinstance(inspect.getattr_static(public, name, None), staticmethod))
    )


def entry(module, name, public):
    paragraphs = (inspect.getdoc(public) or "").split("\n\n")
    if name not in STARTING_POINTS or module == "stabcas.proofs":
        paragraphs = paragraphs[:1]
    texts = [f"```python\n{text}\n```" if text.startswith(">>>") else text for text in paragraphs if text]
    if inspect.isclass(public) and (names := members(public)):
        texts.append(textwrap.fill("Members include " + ", ".join(f"`{each}`" for each in names), WIDTH))
    head = f"- **`{name}`** `{signature(public).replace('=', ' = ')}`"
    body = "\n\n".join(texts)
    return textwrap.indent(f"{head}<br>\n{body}" if body else head, "  ")[2:]


def page():
    def row(found):
        names = sorted(importlib.import_module(found[1]).__all__)
        return f"| `{found[1]}` | {', '.join(f'`{name}`' for name in names)} |"

    written = PAGE.read_text(encoding="utf-8").partition(HEADING)[0]
    parts, last = [ROW.sub(row, written).rstrip(), HEADING + INTRODUCTION.rstrip()], None
    for module, name, public in entries():
        if module != last:
            parts.append(f"### `{module}`")
        parts.append(entry(module, name, public))
        last = module
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
