"""The form: which of a study's keys are in view.

Only the keys are named here. Their help, choices and defaults come from the schema.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from costdata.library import library
from costdata.units import KINDS
from optim.members.pretensioned.library import NAMES
from studies.examples.starters import CODE_TITLES, PRODUCTS, codes_for
from studies.inputs.national import shipped
from studies.reading.force_tables.programs import PROGRAMS
from studies.reading.schedules.headings import FIELDS
from studies.reading.validation import OPEN
from studies.reading.yaml_file import Key
from studies.schema.kinds import KINDS as MEMBERS
from studies.schema.member import SUPPORTS
from studies.web.checking import Checked
from studies.web.keys import (
    PROFILES,
    as_list,
    as_mapping,
    described,
    name_of,
    scope_of,
    shown,
    value_at,
)
from studies.web.suiting import CODE, MATERIALS, PRODUCT, code_of, product_of
from studies.web.units import unit_for

# Each key's condition, in the words of ``_traits``. A key that the study has is always in view.
_GROUPS = {
    "Study": {
        "title": "",
        "code": "",
        "national.annex": "en1992",
        "currency": "",
        "objective": "",
        "units": "",
    },
    "Member": {
        "member.kind": "",
        "member.profiles": "pretensioned",
        "member.shape": "reinforced code",
        "member.width": "reinforced square",
        "member.depth": "reinforced square",
        "member.diameter": "round",
        "member.wall_thickness": "ring",
        "member.web_width": "flanged",
        "member.flange_thickness": "flanged",
        "member.support": "reinforced lying",
        "member.spacing": "lying",
        "member.exposure": "code",
        "member.fire": "code",
    },
    "Prestress": {
        "prestress.jacking": "pretensioned",
        "prestress.release_strength": "pretensioned",
    },
    "Topping": {
        f"topping.{key}": "pretensioned" for key in ("thickness", "concrete.name", "concrete.price")
    },
    "Rates": {"rates.formwork": "", "rates.transport": ""},
    "Factory": {f"factory.{key}": "" for key in ("per_type", "per_mould", "labour", "learning")},
    "Beds": {
        f"factory.beds.{key}": "pretensioned"
        for key in (
            "length",
            "per_cast",
            "changeover",
            "end_waste",
            "kerf",
            "tails",
            "keep_profile",
        )
    },
    "Moulds": {
        f"factory.moulds.{key}": "reinforced" for key in ("price", "life", "casts_per_day", "days")
    },
    "Catalogue": {
        "catalogue.types": "",
        "catalogue.moulds": "",
        "catalogue.grades.span.step": "loaded",
        "catalogue.grades.load.step": "loaded",
        "catalogue.lengths": "",
    },
}
_SHARED = ("Study", "Concrete", "Steel", "Rates", "Factory")
_DEMAND = {
    "demand.span": "ranges lying",
    "demand.length": "ranges upright",
    "demand.load": "ranges lying antonov",
    "demand.live": "ranges lying code",
    "demand.dead": "ranges lying code",
    "demand.side_load": "never",
    **{f"demand.{key}": "ranges upright" for key in ("N", "Mx", "My")},
    "demand.quantity": "ranges",
    "demand.sheet": "workbook",
    "demand.source": "table",
    "demand.compression": "table upright",
    "demand.encoding": "never",
    "demand.columns.lot": "model beds",
}
_OF_A_SHAPE = {
    "hollow_core": "cores core_width core_depth",
    "double_tee": "flange_thickness web_width web_top_width web_spacing",
    "inverted_tee": "web_width bottom_thickness",
    "i_beam": "web_width flange_thickness bottom_width bottom_thickness",
    "polygon": "points holes",
}
_OTHER_COLUMNS = {"station": ("span",), "force": ("force",), "length": ("span",)}
_MORE_UNITS = {"span": ("mm", "cm", "in"), "force": ("N", "lbf"), "line_load": ("N/m", "plf")}
_WORDS = {
    "grades": "",
    "columns": "",
    "beds": "bed",
    "moulds": "mould",
}  # in a label, before another word
_CODES = {code: title.removesuffix(", in US units") for code, title in CODE_TITLES.items()}
_SYNONYMS = {"demand.span": "length", "demand.length": "span", "demand.live": "load"}


@dataclass
class Field:
    """One labelled control. ``action`` and ``key`` say what it edits, as in ``edits``."""

    key: Key
    label: str
    value: str = ""
    help: str = ""
    choices: Sequence[str] = ()  # the only values that it takes
    suggestions: Sequence[str] = ()
    default: str = ""
    action: str = "set"
    is_open: bool = False
    unit: str = ""  # that a bare number gets
    titles: dict[str, str] = field(default_factory=dict)  # of its choices
    barred: dict[str, str] = field(default_factory=dict)  # choices that are not open, and why
    problems: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def name(self) -> str:
        """Its key, as errors write it."""
        return name_of(self.key)


@dataclass
class Group:
    """Rows of fields under a title. A list, whose key is ``material``, has a row for each item."""

    title: str
    rows: list[list[Field]]
    help: str = ""
    material: Key = ()
    adding: str = ""  # the button that adds a row


def field_for(checked: Checked, key: Key, label: str = "") -> Field:
    """The field of a key, as the schema describes it."""
    schema, value = described(key), value_at(checked.data, key)
    words = (
        " ".join([*(_WORDS.get(p, p) for p in key[1:-1] if isinstance(p, str)), str(key[-1])])
        .replace("_", " ")
        .strip()
    )
    made = Field(key, label or words[0].upper() + words[1:], shown(key, value))
    made.help, made.choices = schema.get("description", ""), schema.get("enum", ())
    made.choices = ("true", "false") if schema.get("type") == "boolean" else made.choices
    made.is_open, made.unit = value == OPEN, unit_for(checked.data, key)
    if key[0] == "topping" and not label:
        made.label = f"Topping {words}"
    if key == CODE:
        made.action, made.value, made.titles = "switch", made.value or "antonov", _CODES
        products = {product_of(own.data) for own in checked.parts.values() or [checked]}
        made.barred = {
            k: "not pretensioned" for k in _CODES for p in products if k not in codes_for(p)
        }
    if key == PRODUCT:
        made.action, made.label, made.value = "switch", "Product", product_of(checked.data)
        made.choices, made.titles = [*PRODUCTS], {k: one.title for k, one in PRODUCTS.items()}
        barred = (k for k in PRODUCTS if code_of(checked.data) not in codes_for(k))
        made.barred = dict.fromkeys(barred, "EN 1992 or ACI 318")
    if key[:-1] == ("demand", "columns"):
        made.suggestions = checked.reading.sample.header
    if value is None and scope_of(key) and key[-1] in as_mapping(value_at(checked.data, key[:-1])):
        made.value = "null"  # with which a scenario removes a key
    if key == PROFILES:
        made.value = shown(
            key, [one for one in as_list(value) if not isinstance(one, dict)] or None
        )
    in_force: Any = checked.inputs.study if checked.inputs else checked.reading.study
    for part in key:
        in_force = getattr(in_force, str(part), None)
    known = checked.inputs or key != ("catalogue", "lengths")  # that default rests on other keys
    if value is None and known and isinstance(in_force, str):
        made.default = in_force
    return made


def member_groups(checked: Checked) -> list[Group]:
    """The groups of the form, with the materials after the member."""
    traits = _traits(checked)
    one_form = f"{_summary(('catalogue',))} Fill in one form, and it replaces the others."
    groups = [
        Group(title, [fields], one_form * (title == "Catalogue"))
        for title, keys in _GROUPS.items()
        if (fields := list(_in_view(checked, keys, traits)))
    ]
    strands = "pretensioned" in traits
    lists = [_own_profiles(checked)] * strands
    lists += [_material(checked, key) for key in MATERIALS[: 2 + strands]]
    return [*groups[:2], *lists, *groups[2:]]


def load_groups(checked: Checked) -> list[Group]:
    """The point loads and the partial line loads that every member carries."""
    groups, applies = [], {"code", "lying", "loaded"} <= _traits(checked)
    for name, places in (("point load", ["at"]), ("line load", ["from", "to"])):
        key = ("demand", f"{name.replace(' ', '_')}s")
        items = as_list(value_at(checked.data, key))
        rows = [_row(checked, key, k, name, [*places, "dead", "live"]) for k in range(len(items))]
        groups += [Group(f"{name.capitalize()}s", rows, "", key, f"Add a {name}")] * bool(
            rows or applies
        )
    return groups


def _own_profiles(checked: Checked) -> Group:
    rows = []
    for index, item in enumerate(as_list(value_at(checked.data, PROFILES))):
        if isinstance(item, dict):
            sizes = _OF_A_SHAPE.get(str(item.get("shape")), "").split()
            keys = ["name", "shape", "width", "depth", *sizes]
            rows.append(_row(checked, PROFILES, index, "profile", keys))
    return Group("Own profiles", rows, "", PROFILES, "Add a profile of your own")


def _row(checked: Checked, key: Key, index: int, noun: str, keys: list[str]) -> list[Field]:
    """The fields of one item of a list: these keys, and any other that it has."""
    items = as_list(value_at(checked.data, key))
    stated = items[index] if items and isinstance(items[index], dict) else {}
    name = noun.capitalize() + f" {index + 1}" * (len(items) > 1)
    return [
        field_for(checked, (*key, index, own), f"{name} {own.replace('_', ' ')}")
        for own in dict.fromkeys([*keys, *stated])
    ]


def shared_groups(building: Checked) -> list[Group]:
    """The groups whose keys hold in every part."""
    groups = [group for group in member_groups(building) if group.title in _SHARED]
    limit = field_for(building, ("catalogue", "concretes"), "Most concretes")
    limit.help = "The most grades of concrete in all parts together."
    groups[0].rows[0].append(limit)
    return groups


def part_groups(part: Checked, stated: dict[str, Any]) -> list[Group]:
    """A part's groups. Of the shared keys it shows only those that it has ``stated`` itself."""
    groups = member_groups(part)
    for group in (group for group in groups if group.title in _SHARED):
        whole = group.material or ("rates",) * (group.title == "Rates")
        rows = ([f for f in row if value_at(stated, whole or f.key)] for row in group.rows)
        group.rows = [row for row in rows if row]
    return [group for group in groups if group.rows or group.title not in _SHARED]


def demand_fields(checked: Checked) -> list[Field]:
    """Its ranges, or what the study says of its file. A key that would mend a fault is added."""
    traits = _traits(checked)
    wanted = {f"demand.{key}" for problem in checked.problems for key in problem.wants}
    wanted |= {"demand.encoding" for w in checked.warnings if "`demand.encoding" in w.message}
    wanted |= {"demand.live"} if "demand.load" in wanted and "code" in traits else set()
    wanted -= {"demand.load"} if "demand.live" in wanted else set()
    keys = {key: "" if key in wanted else condition for key, condition in _DEMAND.items()}
    fields = list(_in_view(checked, keys, traits))
    for own in fields:
        own.choices = checked.reading.sheets if own.key[-1] == "sheet" else own.choices
        if table := checked.reading.table:
            found = {"sheet": table.sheet, "source": table.program or "none: a plain schedule"}
            signs = [p.compression for p in PROGRAMS.values() if p.title == table.program]
            if signs:
                found["compression"] = "positive" if signs[0] > 0 else "negative"
            own.default = found.get(str(own.key[-1]), own.default)
    units = value_at(checked.data, ("demand", "units"))
    named = [*(units if isinstance(units, dict) else ())]
    named += [key for problem in checked.problems for key in problem.wants.get("units", ())]
    for key in dict.fromkeys(named):
        fields.append(field_for(checked, ("demand", "units", key), f"Unit of {key}"))
        fields[-1].choices = usual_units(key)
    for own in fields:
        if own.key[-1] in ("load", "live", "dead") and "slab" in traits:
            _doubt_bare(own, "kN/m", "For a load per area", "kN/m2")
    return fields


def usual_units(column: str) -> list[str]:
    """Those of a key of ``demand.units``."""
    kinds = FIELDS[column].kinds if column in FIELDS else _OTHER_COLUMNS.get(column, ())
    usual = ((KINDS[k].si, *_MORE_UNITS.get(k, ()), KINDS[k].kgf, KINDS[k].us) for k in kinds)
    return list(dict.fromkeys(unit for units in usual for unit in units))


def _doubt_bare(field: Field, taken: str, when: str, unit: str) -> None:
    """Where the user may well think in another unit, say how a bare number is read."""
    if re.fullmatch(r"[0-9.,]*[1-9][0-9.,]*", field.value):
        field.warnings.append(f"This is read as {taken}. {when}, write `{field.value} {unit}`.")


def _traits(checked: Checked) -> set[str]:
    data = checked.data
    kind, shape, file = (
        str(value_at(data, key) or "").lower()
        for key in (("member", "kind"), ("member", "shape"), ("demand", "file"))
    )
    known = MEMBERS.get(kind, MEMBERS["beam"])
    sized = any(value_at(data, ("member", key)) for key in ("width", "depth"))
    circular = shape in ("circle", "ring") or (known.pile and not (shape or sized))
    circular |= bool(value_at(data, ("member", "diameter")))
    table = checked.reading.table
    has_forces = table and (table.program or "shear" in table.columns)
    traits = {
        "antonov" if str(data.get("code", "antonov")).lower() == "antonov" else "code": True,
        "upright" if known.axial else "lying": True,
        "pretensioned" if "prestress" in data else "reinforced": True,
        "round" if circular else "square": True,
        "en1992": str(data.get("code")).lower() == "en1992",
        "slab": known.slab,
        "ring": shape == "ring",
        "flanged": shape in ("tee", "ribbed", "voided"),
        "ranges": not file,
        "table": bool(file) and not checked.is_of_model,
        "model": checked.is_of_model,
        "beds": bool(value_at(data, ("factory", "beds"))),
        "workbook": len(checked.reading.sheets) > 1,
        "loaded": not (known.axial or has_forces),
    }
    return {trait for trait, holds in traits.items() if holds}


def _in_view(checked: Checked, keys: dict[str, str], traits: set[str]) -> Iterator[Field]:
    data = checked.data
    for name, condition in keys.items():
        key = tuple(name.split("."))
        synonym = name in _SYNONYMS and value_at(data, ("demand", _SYNONYMS[name]))
        at_fault = any(problem.key == name for problem in checked.problems)
        applies = traits >= set(condition.split()) and not synonym
        if applies or at_fault or value_at(data, key) is not None:
            made = field_for(checked, key)
            known = {"profiles": NAMES, "support": [*SUPPORTS], "annex": [*shipped()]}
            known["lot"] = ["Storey", "Type", "Assembly"]
            made.suggestions = known.get(key[-1], ())
            if name == "topping.concrete.name":
                made.suggestions = [one["name"] for one in library(code_of(data))["concrete"]]
            yield made


def _summary(key: Key) -> str:
    return str(described(key).get("description", "")).partition("\n")[0]


def _material(checked: Checked, key: Key) -> Group:
    data = checked.data
    items, kind = as_list(value_at(data, key)), str(key[-1])
    known = [entry["name"] for entry in library(code_of(data)).get(kind, ())]
    keys = ["name", "price", "carbon"]
    lacking = any(
        p.key.startswith(name_of(key)) and "`strength`" in p.message for p in checked.problems
    )
    if lacking or any(value_at(item, ("strength",)) for item in items):
        keys.insert(1, "strength")
    rows = []
    for index in range(len(items) or 1):
        row = _row(checked, key, index, kind, keys)
        row[0].suggestions = known
        if code_of(data) == "aci318" or data.get("units") == "us":
            own, other = ("m³", "/yd3") if kind == "concrete" else ("kg", "/lb")
            _doubt_bare(row[keys.index("price")], f"per {own}", "For US units", other)
        rows.append(row)
    return Group(kind.title(), rows, "", key, f"Add a {kind} to choose from")
