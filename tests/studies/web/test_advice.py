"""Whatever a message advises names its key, and that key's link leads to a field."""

import ast
import re

import pytest

from optim.model import InfeasibleError
from studies.inputs.building import read_inputs
from studies.running import solve
from studies.schema.study import Study
from studies.web import placing
from studies.web.keys import all_keys
from studies.web.pages import with_code
from studies.web.starting import from_ranges
from tests.studies.scenes import ROOT
from tests.studies.web.editing import Page, controls, opened

_NOT_IN_THE_WORKBENCH = r"studies/(cli|section|search|web|examples)/|/(section|search_page)\.py"
_KEY = rf"\b(?:{'|'.join(Study.model_fields)})\.(?!csv|json|html|xlsx)[a-zA-Z_][\w.]*\w"
_IN_WORDS = (
    r"(?i)(?:^|[;.,] |\bor )(?:allow|add|offer|try|use) (?:an? |more |fewer )?(?:\w+er )?"
    r"(?:depth|width|diameter|profile|concrete|steel|strand|type|mould|grade)s?\b"
)


_PIECES = ("demand.combinations.X", "allow more depth, up to X")  # their sentences quote the key


def messages():
    """Each sentence in the source that is no docstring, with X for what is filled in."""
    for path in (p for top in ("studies", "optim", "reports") for p in (ROOT / top).rglob("*.py")):
        if re.search(_NOT_IN_THE_WORKBENCH, path.relative_to(ROOT).as_posix()):
            continue
        nodes = [ast.parse(path.read_text("utf-8"))]
        while nodes:
            node = nodes.pop()
            if isinstance(node, ast.JoinedStr):
                yield "".join(p.value if isinstance(p, ast.Constant) else "X" for p in node.values)
            elif isinstance(node, ast.Constant):
                yield from [node.value] * (isinstance(node.value, str) and " " in node.value)
            elif not (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)):
                nodes += ast.iter_child_nodes(node)


def links(html):
    return re.findall(r'data-goto="([^"]*)"', html)


def test_every_message_quotes_its_keys_and_each_of_them_gets_a_field(tmp_path):
    names, said = set(), [*messages()]
    for text in said:
        if re.search(_IN_WORDS, text) or re.search(_KEY, " ".join(text.split("`")[::2])):
            assert "`" in text or text in _PIECES, text
        for code, name in placing.links(text):
            if re.match(_KEY, code) and not re.match(r"[\w.]*\.X", code):
                assert name, f"{code} is no key: {text}"
            names.add(name)
    names = {name for name in names if name and not name.endswith(".X")}
    assert len(names) > 80
    for page in (Page(tmp_path, from_ranges("beam", "en1992")), opened(tmp_path, "frame")):
        html = "".join(page.shown(asked=sorted(names))["html"].values())
        fields = [f"{name}." for name in re.findall(r'data-field="([^"]*)"', html)]
        for name in (f"{name}." for name in names):
            assert any(one.startswith(name) or name.startswith(one) for one in fields), name


def test_every_key_of_the_schema_gets_a_field_in_a_building_too(tmp_path):
    names = [".".join(key) for key in all_keys() if key != ("parts",)]
    html = Page(tmp_path, from_ranges("", "en1992")).shown("columns", names)["html"]
    fields = {one.get("data-field") for one in controls("".join(html.values()))}
    assert set(names) - fields == {"topping.concrete"} - fields


def refusal(page):
    """The links of a run's refusal, and its text; None if the study runs."""
    try:
        solve(read_inputs(page.folder.document("study.yaml", page.text)))
    except InfeasibleError as error:
        return links(with_code(str(error), ())), str(error)
    return None


@pytest.mark.parametrize(
    ("product", "code", "key", "text"),
    [
        ("beam", "antonov", "member.depth", "200"),
        ("slab", "gb50010", "member.depth", "120"),
        ("pile", "aci318", "member.diameter", "10"),
        ("hollow-core", "en1992", "member.profiles", "HC150"),
    ],
)
def test_the_size_that_the_drawing_advises_is_typed_where_its_link_leads(
    tmp_path, product, code, key, text
):
    page = Page(tmp_path, from_ranges(product, code)).follow(key, text)
    said = page.shown()["html"]["drawing"]
    assert key in links(said)
    size = re.search(r"(?:</a> of|up to|Add <code>) ?(\d+ \w+|HC\d+)", said)[1]
    assert "<svg" in page.follow(key, size).shown()["html"]["drawing"]


def test_a_runs_refusal_leads_into_its_part(tmp_path):
    page = Page(tmp_path, from_ranges("", "antonov")).do("set", ["parts", "floors"])
    page.do("set", ["parts", "beams", "catalogue"]).follow(
        "catalogue.grades.span.values", "5", part="beams"
    )
    (link, *_), text = refusal(page)
    assert (link, "add a higher grade" in text) == (
        "parts.beams.catalogue.grades.span.values",
        True,
    )
    assert page.follow(link, "5, 8").checked.parts[
        "beams"
    ].inputs.study.catalogue.grades.span.values.values == (5, 8)


def test_a_rate_of_exchange_is_shared_and_a_second_can_be_added(tmp_path):
    page = Page(tmp_path, from_ranges("", "en1992")).follow("steel.price", "1 USD/kg")
    assert links(page.shown()["html"]["form"]) == ["exchange"]
    page.follow("exchange", "{USD: 0.9}", part="floors").follow("concrete.price", "99 GBP/m3")
    page.follow("exchange", "{USD: 0.9, GBP: 1.2}", part="floors")
    assert (page.shown()["problems"], page.hidden()) == (0, [])


def test_a_scenario_is_mended_in_its_own_fields(tmp_path):
    page = Page(tmp_path, from_ranges("beam", "en1992")).follow("member.exposure", "XC3")
    grades = "concrete: {name: C30, price: 400}, steel: {name: HRB400, price: 4}"
    page.text += f"scenarios: {{GB. 2015: {{code: gb50010, {grades}}}}}\n"
    assert 'data-field="scenarios.GB. 2015.member.exposure"' in page.shown()["html"]["form"]
    page.follow("scenarios.GB. 2015.member.exposure", "null")
    page.follow("scenarios.GB. 2015.member.width", "250, 300")
    assert (page.shown()["problems"], page.hidden()) == (0, [])
    assert page.checked.data["scenarios"]["GB. 2015"]["member"] == {
        "exposure": None,
        "width": ["250", "300"],
    }


def test_an_existing_type_is_advised_to_change_its_own_size(tmp_path):
    page = Page(tmp_path, from_ranges("beam", "antonov"))
    page.follow("catalogue.existing", "[{span: 4, load: 9}, {span: 8, load: 30, depth: 200}]")
    said = page.shown()["html"]["form"]
    assert links(said) == ["catalogue.existing[2].depth"]
    page.follow(*links(said), re.search(r"up to (\d+)", said)[1])
    assert len(page.checked.inputs.study.catalogue.existing) == 2


def test_a_column_is_named_where_the_list_above_it_cannot_do_that(tmp_path):
    page = Page.of_schedule(tmp_path, "Floor,id,span,load\n1,B1,4,12\n2,B1,6,9\n")
    text = "add to `demand.columns: {id: […]}`, or as `lot`; clear `max_depth`"
    assert links(with_code(text, ())) == [
        "demand.columns.id",
        "demand.columns.lot",
        "demand.columns.max_depth",
    ]
    assert links(with_code("clear the row's `max_depth`", ())) == ["demand.file"]
    assert len(set(page.follow("demand.columns.id", "Floor, id").checked.reading.schedule.ids)) == 2


def test_a_mended_copy_of_the_file_keeps_what_was_said_of_it(tmp_path):
    page = opened(tmp_path, "frame")
    before = page.checked.data["demand"]
    for name, kept in (("frame-2.xlsx", before), ("other.xlsx", {})):
        assert page.do("file", ["demand", "file"], name).checked.data["demand"] == kept | {
            "file": name
        }


def test_a_key_beside_the_message_comes_first_and_other_text_stays_text():
    assert links(with_code("add `unit_weight`", ("concrete", 1, "name"))) == [
        "concrete[2].unit_weight"
    ]
    assert links(with_code("write `end_span`", ("member", "support"))) == []
    assert "<b>" not in with_code("add <b> a `concrete` `<b>`", ())
