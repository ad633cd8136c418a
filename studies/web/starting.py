"""A new study, from the start page's two answers: what is made, and from a file or from ranges."""

from pathlib import Path

from studies.examples.from_file import PARTS, studies_for
from studies.examples.starters import PRODUCTS, codes_for, starter
from studies.reading.yaml_file import parse_yaml
from studies.web.folder import refused
from studies.web.rewriting import flow
from studies.web.suiting import PRODUCT
from studies.web.switching import switched


def from_ranges(product: str, code: str) -> str:
    """The text of a starter. Without a product it is a building of floors, beams and columns."""
    kinds = [product] if product else ["slab", "beam", "column"]
    if not all(kind in PRODUCTS and code in codes_for(kind) for kind in kinds):
        raise refused(product or "A building", f"cannot be designed to {code}; choose another code")
    each = {kind: starter(kind, code, code == "aci318") for kind in kinds}
    data: dict[str, object] = {
        "version": "2",
        "title": PRODUCTS[product].title if product else "A building",
    }
    data |= each[kinds[0]]
    if not product:
        own = ("member", "demand", "catalogue")
        parts = {PARTS[kind]: {key: one[key] for key in own} for kind, one in each.items()}
        data = {k: v for k, v in data.items() if k not in own} | {"parts": parts}
    return _block(data)


def from_file(file: Path, product: str) -> dict[str, str]:
    """The texts of studies beside the file, by what they hold; one, if the product is known."""
    if product not in PRODUCTS:
        return studies_for(file)
    ((title, text),) = studies_for(file, PRODUCTS[product].kind).items()
    text = switched(parse_yaml(text.encode(), file), PRODUCT, product)
    return {title: text.partition("# Set aside for")[0]}  # none of that was typed


def _block(data: dict[str, object], indent: str = "") -> str:
    text = ""
    for key, value in data.items():
        if isinstance(value, dict) and "from" not in value:
            text += f"{indent}{key}:\n{_block(value, indent + '  ')}"
        elif isinstance(value, list) and isinstance(value[0], dict):
            text += f"{indent}{key}:\n" + "".join(f"{indent}  - {flow(one)}\n" for one in value)
        else:
            text += f"{indent}{key}: {flow(value)}\n"
    return text
