"""The workbench's HTML. A study's page is a frame whose regions are rendered again at each edit."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import Any
from urllib.parse import urlencode

from jinja2 import ChoiceLoader, Environment, PackageLoader
from markupsafe import Markup

from reports.page import plain, templates
from studies.examples import examples, title_of
from studies.examples.from_file import PARTS
from studies.examples.starters import CODE_TITLES, PRODUCTS, codes_for
from studies.reading.errors import Problem
from studies.reading.yaml_file import Key
from studies.web import form, history, placing, preview
from studies.web.checking import Checked
from studies.web.edits import combinations
from studies.web.folder import STUDY_SUFFIXES, TABLE_SUFFIXES, Folder
from studies.web.keys import all_keys, key_of, name_of, value_at
from studies.web.parts import is_shared, stated_parts
from studies.web.rewriting import flow
from studies.web.switching import set_aside
from studies.web.units import in_unit


def with_code(text: str, beside: Key | None = None) -> Markup:
    """Text whose `quoted` keys are set as code; in a message ``beside`` a key, they are links."""
    pieces: list[str] = [*str(text).split("`")]
    for index, (code, name) in enumerate(placing.links(str(text), beside or ())):
        tag = Markup("<code>{}</code>").format(code)
        link = Markup('<a href="#" data-goto="{}">{}</a>').format(name, tag)
        pieces[2 * index + 1] = link if name and beside is not None else tag
    return Markup("").join(pieces)


def _element_id(key: Key) -> str:
    """An id of its own for any key, without white space."""
    return "-".join("".join(c if c.isalnum() else f"_{ord(c):x}_" for c in str(p)) for p in key)


@cache
def environment() -> Environment:
    """The workbench's templates, beside the report's own."""
    loaders = [PackageLoader("studies.web"), PackageLoader("reports")]
    made = templates().overlay(loader=ChoiceLoader(loaders))
    made.filters = made.filters | {
        "with_code": with_code,
        "id": _element_id,
        "in_unit": in_unit,
        "json": json.dumps,
        "key": key_of,
        "worded": placing.worded,
    }
    return made


def _placed(
    checked: Checked,
    groups: list[form.Group],
    more: list[form.Field],
    asked: Sequence[str],
    stated: Any = None,
    demand: list[form.Field] | None = None,
) -> tuple[list[form.Field], tuple[list[Problem], list[Problem]]]:
    """All fields, with their problems; and the problems and warnings that have no field.

    Further keys are added to the ``groups``, or to the fields of the ``demand``.
    """
    fields = [*(field for group in groups for row in group.rows for field in row), *more]
    titled: dict[str, list[form.Field]] = {} if demand is None else {"": demand}
    for field in placing.other_keys(checked, fields, asked, stated):
        title = "" if field.key[0] == "demand" and demand is not None else "Other keys"
        if len(field.key) > 2 and field.key[0] == "scenarios":
            title, field.label = f"Scenario: {field.key[1]}", name_of(field.key[2:])
        titled.setdefault(title, []).append(field)
        fields.append(field)
    hint = "Clear a field to remove its key."
    groups += [form.Group(k, [own], hint * (k == "Other keys")) for k, own in titled.items() if k]
    return fields, placing.place(checked, fields if checked.document else [])


def _aside(study: Checked) -> dict[str, str]:
    """What waits for each other code or product, in words."""
    found = set_aside(study.document.text if study.document else "")
    said = {
        name: "; ".join(f"{name_of(key)}: {flow(value)}" for key, value in kept if value)
        for name, kept in found.items()
    }
    titles = CODE_TITLES | {name: one.title.lower() for name, one in PRODUCTS.items()}
    return {titles.get(name, name): text for name, text in said.items() if text}


@dataclass(frozen=True)
class Pages:
    """Renders what the folder holds. Every link carries the token."""

    folder: Folder
    token: str

    def link(self, path: str, **query: object) -> str:
        """An address within the workbench."""
        return f"/{path}?{urlencode({'token': self.token, **query})}"

    def start(self, problem: str = "") -> str:
        """The ways to begin."""
        titles = {
            name: title_of(text)
            for name, text in examples().items()
            if "\ndemand:" in text or "\nparts:" in text
        }
        return self._render(
            "start.html",
            studies=self.folder.studies(),
            schedules=self.folder.names(TABLE_SUFFIXES),
            examples=titles,
            products={name: (one.title, codes_for(name)) for name, one in PRODUCTS.items()},
            codes=CODE_TITLES,
            accept=",".join((*TABLE_SUFFIXES, *STUDY_SUFFIXES)),
            problem=problem,
        )

    def study(self, name: str) -> str:
        """The frame of a study's page."""
        text, opened = self.folder.opened(name)
        accept = ",".join(TABLE_SUFFIXES)
        keys = [name_of(key) for key in all_keys() if key != ("parts",)]
        return self._render(
            "study.html", name=name, text=text, opened=opened, accept=accept, keys=keys
        )

    def parts(self, study: Checked, part: str = "", asked: Sequence[str] = ()) -> dict[str, Any]:
        """The HTML of each region that follows the study's text, by id; and the plot.

        Of a building it shows the shared keys and one ``part``: by default, the first.
        The keys that are ``asked`` for get a field, even if the study does not state them.
        """
        part = part if part in study.parts else next(iter(study.parts), "")
        checked, shared = study.parts.get(part, study), form.shared_groups(study) if part else []
        data, demand = checked.data, form.demand_fields(checked)
        stated = stated_parts(study.data).get(part, {})
        groups = form.part_groups(checked, stated) if part else form.member_groups(checked)
        columns, cases = preview.columns(checked), preview.cases(checked)
        in_table = {column.unit_field.key for column in columns if column.unit_field}
        demand = [field for field in demand if field.key not in in_table]
        ignore, ticked = preview.unused_forces(checked)
        file = form.field_for(checked, ("demand", "file"), "Schedule")
        file.action, file.choices = "file", self.folder.names(TABLE_SUFFIXES)
        file.default = "none: ranges of spans and loads"
        fields = [*demand, file, *(column.unit_field for column in columns if column.unit_field)]
        fields += [factor for case in cases for factor in case.factors]
        fields += [ignore] * bool(ignore.choices or ignore.is_open)
        loads = form.load_groups(checked)
        fields += [field for group in loads for row in group.rows for field in row]
        of_all = [name for name in asked if part and is_shared(name, study.data, part)]
        asked = [name for name in asked if name not in of_all]
        fields, left = _placed(checked, groups, fields, asked, stated if part else None, demand)
        counts = {name: len(own.problems) for name, own in study.parts.items()}
        counts[part] = sum(bool(field.problems) for field in fields) + len(left[0])
        common, unplaced = _placed(study, shared, [], of_all) if part else ([], ([], []))
        count = sum(counts.values()) + sum(bool(f.problems) for f in common) + len(unplaced[0])
        own = checked.document.path if checked.document else None
        named = own.parent / str(value_at(data, ("demand", "file"))) if own else None
        of_file = [[problem for problem in some if problem.file == named] for some in left]
        svg, caption = preview.drawing(checked.inputs) if checked.inputs else (None, "")
        if caption and not svg:
            sizes = (f for f in fields if f.key[-1] in ("depth", "profiles", "diameter"))
            next(sizes, fields[0]).warnings.append(caption)
        context = {
            "checked": checked,
            "reading": checked.reading,
            "groups": groups,
            "loads": loads,
            "aside": _aside(study),
            "stated": stated,
            "demand": [file, *demand],
            "columns": columns,
            "cases": cases,
            "case_heading": preview.case_heading(checked),
            "combinations": list(combinations(data)),
            "ignore": ignore,
            "ticked": ticked,
            "of_file": of_file,
            "others": [
                [*more, *(problem for problem in some if problem.file != named)]
                for more, some in zip(unplaced, left, strict=True)
            ],
            "shared": shared,
            "chosen": part,
            "counts": counts,
            "kinds": PARTS,
            "own": own,
            "svg": svg,
            "caption": caption,
        }
        names = ("messages", "parts", "reading", "cases", "notes", "form", "drawing")
        html = {
            name: self._render("parts.html", part=name, **context)
            for name in (names if checked.document else names[:1])
        }
        plot = plain(preview.plot(checked))
        return {"html": html, "plot": plot, "problems": count, "part": part}

    def results(self, name: str, shown: str, beside: str) -> str:
        """A run beside another. By default they are the newest and the one before it."""
        runs = history.past_runs(self.folder, name)
        if not runs:
            return self._render("results.html", runs=[])
        run = next((run for run in runs if str(run.number) == shown), runs[0])
        others = [other for other in runs if other is not run]
        earlier = next((other for other in others if other.number < run.number), None)
        other = next((other for other in others if str(other.number) == beside), earlier)
        return self._render(
            "results.html",
            name=name,
            runs=runs,
            run=run,
            other=other,
            steps=[history.changes(a, b) for b, a in pairwise(runs)] + [None],
            changes=history.changes(other, run) if other else [],
            comparison=history.comparison(other, run) if other else [],
            catalogues=[*filter(None, map(history.catalogue, (other, run)))] if other else [],
        )

    def _render(self, template: str, **context: Any) -> str:
        helpers = {"link": self.link, "short": self.folder.shortened, "root": self.folder.root}
        return environment().get_template(template).render(**helpers, **context)
