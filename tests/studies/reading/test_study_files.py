import json

import jsonschema
import pytest
import yaml

from studies import InputError
from studies.examples import examples
from studies.inputs.scenarios import read_study
from studies.results.input_summary import input_summary
from studies.schema.json_schema import json_schema
from tests.studies.scenes import ROOT, write_study

STUDY = """\
title: Beams
currency: RUB
member:
  width: 200 mm
  depth: {from: 100, to: 1000, step: 10}
concrete:
  - {name: M200, strength: 100 kgf/cm2, price: 325}
steel:
  - {name: St5, strength: 2400 kgf/cm2, price: 1.5}
demand:
  span: [3, 4.5]
  load: 5 kN/m2
"""


def read(folder, *swaps, text=STUDY, encoding="utf-8"):
    for old, new in zip(swaps[::2], swaps[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    (folder / "s.yaml").write_bytes(text.encode(encoding))
    return read_study(folder / "s.yaml")


@pytest.mark.parametrize(
    "swaps",
    [
        ("to: 1000", "to: 1e3"),
        ("step: 10", "step: 010"),
        ("price: 1.5", "price: 1,5"),
        ("price: 1.5", "price: 1500 RUB/t"),
        ("kN/m2", "kN/m²"),
        ("100 kgf/cm2", "100 кгс/см2"),
        ("  ", "\t"),
        (" ", "\u00a0"),
        ("width: 200 mm", "width：２００\u3000ｍｍ"),
        ("[3, 4.5]", "［3，4.5］"),
        ("[3, 4.5]", "{from: 3 m, to: 4.5 m, step: 1500 mm}"),
        ("\n", "\r\n"),
        ("{name: M200, strength: 100 kgf/cm2, price: 325}", "{<<: {price: 325}, name: M200}"),
    ],
)
def test_same_as_the_clean_file(tmp_path, swaps):
    assert input_summary(read(tmp_path, *swaps)) == input_summary(read(tmp_path))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_encodings(tmp_path, encoding):
    inputs = read(tmp_path, "Beams", "Балки перекрытия", encoding=encoding)
    assert inputs.title == "Балки перекрытия"
    assert any("WINDOWS-1251" in str(w) for w in inputs.warnings) == (encoding == "cp1251")


def test_a_stray_byte_does_not_turn_utf_8_into_a_code_page(tmp_path):
    (tmp_path / "a.yaml").write_bytes("title: Балки\n".encode() + b"# caf\xe9\n")
    with pytest.raises(InputError, match="line 2: is UTF-8 but for a stray byte"):
        read_study(tmp_path / "a.yaml")


def test_names_stay_as_typed(tmp_path):
    inputs = read(tmp_path, "M200", "No", "St5", "010")
    assert (
        inputs.problem.designer.choices.concretes[0].name,
        inputs.problem.designer.choices.steels[0].name,
    ) == (
        "No",
        "010",
    )


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("width", "widht", "line 4, member.widht: unknown key; did you mean 'width'"),
        ("200 mm", "200 kN", "line 4, member.width: 'kN' is not a unit of a length"),
        ("200 mm", "0.3", "line 4, member.width: .*write '0.3 m'"),
        ("[3, 4.5]", "6000", "line 11, demand.span: .*write '6000 mm'"),
        ("[3, 4.5]", "[3, -4]", r"demand.span\[2\]: '-4' is negative"),
        ("[3, 4.5]", "0", "is zero"),
        ("[3, 4.5]", ".nan", "NaN"),
        ("[3, 4.5]", ".inf", "infinite"),
        ("[3, 4.5]", "[]", "should list from 1"),
        ("[3, 4.5]", "[3,5, 4,5]", "one number or two"),
        ("[3, 4.5]", "[3, 15 ft]", "unit on every value"),
        ("[3, 4.5]", "{from: 9, to: 3, step: 1}", "reversed"),
        ("[3, 4.5]", "{from: 3, to: 9}", "needs `step`"),
        ("[3, 4.5]", "{from: 3, to: 9, step: 300}", "check its unit"),
        ("[3, 4.5]", "{from: 3, to: 9, step: 1e-9}", "limit of 10,000"),
        ("  span: [3, 4.5]\n", "", "names no members"),
        ("2400 kgf/cm2", "2400", "write '2400 kgf/cm²'"),
        ("price: 325", "price: 325, unit_weight: 2400", "write '2400 kg/m³'"),
        (
            "price: 325",
            "price: 325 EUR",
            r"line 7, concrete\[1\].price: is priced in EUR.*exchange",
        ),
        (
            "name: St5, strength: 2400 kgf/cm2, price: 1.5",
            "name: Own, strength: 240",
            "has no `price`",
        ),
        ("{name: M200, strength: 100 kgf/cm2, price: 325}", "M300", "'M300' has no `strength`"),
        (
            "{name: M200, strength: 100 kgf/cm2, price: 325}",
            "M2000",
            "did you mean the library's 'M200'",
        ),
        ("title: Beams", "title: A\ntitle: B", "line 2, title: is given twice, here and on line 1"),
        ("title: Beams", "title:", "has no value"),
        ("title: Beams", "code: en1922", "did you mean 'en1992'"),
        ("title: Beams", "version: 3", "upgrade"),
        ("title: Beams", "catalogue: {types: 3, moulds: 2}", "keep one form"),
        ("title: Beams", "catalogue: {types: 2.5}", "whole number"),
        ("title: Beams", "catalogue: {grades: {span: {count: 2, step: 1}}}", "exactly one"),
        ("title: Beams", "factory: {learning: 0.9}", "labour"),
        ("  width", "\twidth", "line 4: is indented with a tab"),
        ("4.5]", "4.5", "line 11: is not valid YAML"),
        ("title: Beams", "title: " + "[" * 5000, "nested deeper"),
        ("title: Beams", "title: &a [*a]", "expands past"),
        ("200 mm", "!!python/object/apply:len [[]]", "should be one value"),
    ],
)
def test_one_clear_error(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message) as refused:
        read(tmp_path, old, new)
    assert len(refused.value.problems) == 1
    assert "s.yaml" in str(refused.value)


def test_all_errors_at_once_in_the_files_order(tmp_path):
    with pytest.raises(InputError) as refused:
        read(tmp_path, "5 kN/m2", "5 m", "title", "titel", "price: 325", "price: free")
    assert [problem.line for problem in refused.value.problems] == [1, 7, 12]


def test_an_alias_bomb_and_a_vast_grid_are_refused(tmp_path):
    levels = [f"k{n}: &k{n} [{', '.join([f'*k{n - 1}'] * 9)}]" for n in range(1, 12)]
    with pytest.raises(InputError, match="expands past"):
        read(tmp_path, text="\n".join(["k0: &k0 [1]", *levels]))
    fine = "{from: 1, to: 9, step: 0.001}"
    with pytest.raises(InputError, match="over the limit of 1,000,000"):
        read(tmp_path, "[3, 4.5]", fine, "5 kN/m2", fine)


def test_likely_slips_are_warned_of(tmp_path):
    warnings = read(tmp_path, "price: 1.5", "price: 1500", "5 kN/m2", "800").warnings
    assert [warning.line for warning in warnings] == [12, 9]
    assert "800 kgf/m" in warnings[0].message
    assert "per tonne" in warnings[1].message


def test_library_price_list_and_exchange(tmp_path):
    (tmp_path / "p.yaml").write_text(
        "currency: USD\ndate: 2020\nconcrete: [{name: M200, price: 90}]\n"
    )
    swaps = (
        "{name: M200, strength: 100 kgf/cm2, price: 325}",
        "М200",
        "width: 200 mm",
        "width: 200\n  steel_factor: T beam",
    )
    library = read(tmp_path, *swaps)
    assert library.problem.designer.choices.concretes[0].price == 325
    assert library.problem.designer.member.steel_factor == 1.95
    with pytest.raises(InputError, match="priced in RUB, but the study is in EUR"):
        read(tmp_path, *swaps, "currency: RUB", "currency: EUR")
    listed = read(
        tmp_path, *swaps, "title: Beams", "prices: p.yaml\nexchange: {USD: 4}\nprice_date: 1957"
    )
    assert listed.problem.designer.choices.concretes[0].price == 360
    assert "different dates" in listed.warnings[0].message


def test_a_price_lists_doubts_are_warned_of(tmp_path):
    (tmp_path / "list.yaml").write_text("concrete: [{name: Own, strength: 150, price: 300}]")
    inputs = read_study(write_study(tmp_path, prices="list.yaml", concrete=["Own"]))
    assert [(w.file.name, "unusually large" in w.message) for w in inputs.warnings] == [
        ("list.yaml", True)
    ]
    assert inputs.pricing.sources == ["list.yaml"]


def test_the_published_json_schema_is_current_and_takes_the_examples():
    schema = json_schema()
    assert json.loads((ROOT / "docs" / "study.schema.json").read_text("utf-8")) == schema
    validator = jsonschema.validators.validator_for(schema)(schema)
    for text in examples().values():
        if "\ndemand:" in text or "\nparts:" in text:
            validator.validate(json.loads(json.dumps(yaml.safe_load(text), default=str)))
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(yaml.safe_load(STUDY.replace("width", "widht")), schema)
