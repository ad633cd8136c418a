"""Parts that share a file: it is read once, and each member is in one part or named."""

import hashlib
from collections import Counter
from pathlib import Path

import numpy as np
import openpyxl
import pytest
import yaml

import antonov
from studies import InputError
from studies.inputs.building import read_inputs
from studies.reading.cells import large_workbook, table, workbook
from tests.studies.reading.test_joining import CSI, CSI_UNITS
from tests.studies.reading.test_joining import Model as Frame

MEMBERS = {
    "beam": {"width": "300 mm", "depth": ["500 mm", "700 mm"]},
    "column": {"kind": "column", "width": "400 mm", "depth": "400 mm"},
    "slab": {"kind": "slab", "width": "1200 mm", "depth": "300 mm"},
}
SHARED = {
    "version": 2,
    "code": "en1992",
    "concrete": {"name": "C30/37", "price": 120},
    "steel": {"name": "B500B", "price": 1.2},
    "catalogue": {"types": 2},
}


def part(file, kind="beam", **demand):
    return {"member": dict(MEMBERS[kind]), "demand": {"file": file, **demand}}


def written(folder, **keys):
    (folder / "s.yaml").write_text(yaml.safe_dump(SHARED | keys, sort_keys=False))
    return folder / "s.yaml"


def left(folder, **parts):
    inputs = read_inputs(written(folder, parts=parts))
    assert sum("in no part" in w.message for w in inputs.warnings) == len(inputs.in_no_part)
    return [name for ids in inputs.in_no_part.values() for name in ids]


def book(folder, sheets):
    made = openpyxl.Workbook()
    made.remove(made.active)
    for name, rows in sheets.items():
        sheet = made.create_sheet(name)
        for row in rows:
            sheet.append(row)
    made.save(folder / "m.xlsx")
    return "m.xlsx"


def forces(kind, ids, cases=("ULS1", "ULS2")):
    """ETABS's, where each kind of member is numbered from 1."""
    values = [-500, 0, 0, 0, 0, 20] if kind == "Column" else [0, 40, 0, 0, 0, -60]
    header = [["Story", kind, "Output Case", "Station", *CSI], ["", "", "", "m", *CSI_UNITS]]
    return header + [["L1", n, c, x, *values] for n in ids for c in cases for x in (0, 2, 4)]


def frame():
    """A girder in two elements and a beam in one, on three columns."""
    model = Frame()
    model.line(np.array([0, 0, 3.0]), 0, [0, 2, 6])
    model.line(np.array([6, 0, 3.0]), np.pi / 2, [0, 5])
    for x, y in ((0, 0), (6, 0), (6, 5)):
        model.column(x, y)
    return model


def ifc_model(schema="IFC4"):
    from tests.studies.reading.test_ifc import Model

    model = Model(schema)
    model.add("IfcBeam", "B1", (6, 0.3, 0.5), at=(0, 0, 3), Own={"Zone": "A"})
    model.add("IfcBeam", "B2", (3, 0.3, 0.5), at=(0, 4, 3), Own={"Zone": "B"})
    main = model.add("IfcColumn", "K1", (0.4, 0.4, 3), at=(0, 0, 0))
    model.unit("REINFORCEMENT_UNIT", main, model.add("IfcBeam", "nib", (0.3,) * 3, at=(0.4, 0, 2)))
    model.add("IfcBeam", "plank", (4, 1.2, 0.2), at=(0, 8, 3))
    model.add("IfcPile", "P1", (0.3, 0.3, 9), at=(9, 9, -9))
    return model


@pytest.fixture
def counts(monkeypatch):
    found = Counter()

    def count(owner, name, key):
        real = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *a, **k: found.update([key(*a)]) or real(*a, **k))

    count(Path, "read_bytes", lambda path: path.name)
    count(hashlib, "sha256", lambda data=b"": bytes(data))
    count(table, "_csv_rows", lambda text, mark, path: f"split at {mark}")
    count(large_workbook.LargeWorkbook, "values", lambda _, name: f"values of {name}")
    count(workbook.Workbook, "rows", lambda _, name: f"rows of {name}")
    found.count = count
    return found


@pytest.mark.parametrize("kind", ["csv", "plain", "forces", "ifc"])
def test_a_file_is_opened_parsed_and_hashed_once(tmp_path, counts, kind):
    rows = [["id", "span", "live"], ["B1", 5, 10], ["B2", 6, 10]]
    heading, more, name = "id", {}, "m.csv"
    if kind == "csv":
        (tmp_path / name).write_text("\n".join(",".join(map(str, row)) for row in rows))
    elif kind == "plain":
        name = book(tmp_path, {"Beams": rows})
    elif kind == "forces":
        name = book(tmp_path, {"Beams": forces("Beam", ["B1", "B2"])})
        heading, more = "Beam", {"length": "4 m"}
    else:
        name, heading, more = ifc_model().save(tmp_path), "Name", {"live": 5}
        counts.count(pytest.importorskip("ifcopenshell").file, "from_string", lambda *_: "parsed")
    parts = {own: part(name, where={heading: own}, **more) for own in ("B1", "B2")}
    wider = {"parts": {own: {"member": {"width": "350 mm"}} for own in parts}}
    study, data = written(tmp_path, parts=parts, scenarios={"w": wider}), (tmp_path / name)
    content = data.read_bytes()
    counts.clear()
    inputs = read_inputs(study)
    parsed = {"csv": "split at ,", "plain": "rows of Beams", "forces": "values of Beams"}
    assert [counts[key] for key in (name, content, parsed.get(kind, "parsed"))] == [1, 1, 1]
    for problem in (inputs.problem, inputs.scenarios["w"].problem):
        assert [own.schedule.ids for own in problem.parts.values()] == [["B1"], ["B2"]]
    if kind == "csv":
        data.write_bytes(content.replace(b"B2,6", b"B2,7"))
        again = read_inputs(study)
        assert again.parts["B2"].problem.schedule.lengths == [7]
        assert again.fingerprint != inputs.fingerprint


def test_rows_of_a_schedule_are_told_apart_by_their_lines(tmp_path):
    (tmp_path / "m.csv").write_text("id,Block,span,live\nB1,A,5,9\nB1,B,6,9\nB2,C,6,9\nB3,C,4,9\n")
    a, b = (part("m.csv", where={"Block": block}) for block in "AB")
    assert left(tmp_path, a=a, b=b) == ["B2", "B3"]
    assert left(tmp_path, a=a, b=b, c=part("m.csv", where={"Block": "C"})) == []
    (tmp_path / "sub").mkdir()
    with pytest.raises(InputError, match=r"parts a and b both take 'B1' of m.csv.*demand\.where"):
        left(tmp_path, a=a, b=part("sub/../m.csv"))
    swapped = {"s": {"parts": {"b": {"demand": {"where": {"Block": "A"}}}}}}
    with pytest.raises(InputError, match=r"scenarios\.s.*both take 'B1'"):
        read_inputs(written(tmp_path, parts={"a": a, "b": b}, scenarios=swapped))
    summary = antonov.run(written(tmp_path, parts={"a": a, "b": b})).summary
    assert summary["in_no_part"] == {"m.csv": ["B2", "B3"]}


def test_sheets_that_other_parts_read_are_not_called_unused(tmp_path):
    header = ["id", "span (m)", "live (kN/m)"]
    name = book(tmp_path, {s: [header, [f"{s}1", 5, 9]] for s in "ABC"} | {"Notes": [["a", "b"]]})
    inputs = read_inputs(written(tmp_path, parts={s: part(name, sheet=s) for s in "AB"}))
    assert inputs.in_no_part == {tmp_path / name: ["C1"]}
    assert inputs.parts["A"].problem.schedule.unchecked == ("the forces in sheet 'C'",)
    sheets = {s: forces("Beam", [f"{s}1"]) for s in "AB"}
    parts = {s: part(book(tmp_path, sheets), sheet=s, length="4 m") for s in "AB"}
    assert "are not used" not in str(read_inputs(written(tmp_path, parts=parts)).warnings)


def test_a_member_of_a_force_table_is_one_whatever_its_cases_and_its_name(tmp_path):
    kinds = {"Beam": [1, 2], "Column": [1, 2, 3], "Brace": [1]}
    name = book(tmp_path, {kind: forces(kind, ids) for kind, ids in kinds.items()})

    def own(kind="beam", **demand):
        return part(name, kind, length="4 m", **demand)

    assert left(tmp_path, a=own(), b=own("column")) == ["1"]  # the brace
    assert left(tmp_path, a=own(where={"Beam": "1"})) == ["2", "1", "2", "3", "1"]
    first, second = (own(where={"Output Case": case}) for case in ("ULS1", "ULS2"))
    for other in (second, own(columns={"id": ["Story", "Beam"]})):
        with pytest.raises(InputError, match=r"parts a and b both take '(L1/)?1', '(L1/)?2'"):
            left(tmp_path, a=first, b=other)
    book(tmp_path, {case: forces("Beam", [1], [case]) for case in ("ULS1", "ULS2")})
    with pytest.raises(InputError, match="both take '1'"):
        left(tmp_path, a=own(sheet="ULS1"), b=own(sheet="ULS2"))


def test_members_that_only_the_summary_lists_are_in_no_part(tmp_path):
    header = [["Story", "Label", "UniqueName", "Length"], ["", "", "", "m"]]
    summary = [*header, ["L1", "B1", 7, 4], ["L1", "C1", 8, 3]]
    name = book(tmp_path, {"Beams": forces("Beam", ["B1"]), "Frame Assigns - Summary": summary})
    assert left(tmp_path, beams=part(name, columns={"id": ["Story", "Beam"]})) == ["8"]


@pytest.mark.parametrize("layout", ["etabs", "sap2000", "saf"])
def test_joined_elements_are_taken_and_those_without_forces_are_not(tmp_path, layout):
    name = book(tmp_path, getattr(frame(), layout)())
    assert sorted(left(tmp_path, beams=part(name))) == ["c0", "c1", "c2"]
    heading = {"etabs": "Unique Name", "sap2000": "Frame", "saf": "Member"}[layout]
    with pytest.raises(InputError, match="both take 'e2'"):
        left(tmp_path, a=part(name), b=part(name, where={heading: "e2"}, join=False))


def test_elements_of_a_model_are_in_one_part_or_named(tmp_path):
    name = ifc_model().save(tmp_path)
    beams, columns = part(name, live=5), part(name, "column", N=500)
    assert left(tmp_path, beams=beams) == ["nib", "plank", "K1", "P1"]
    assert "as wide as the member" in str(read_inputs(tmp_path / "s.yaml").warnings)
    floors = part(name, "slab", live=3, classes=["IfcBeam"])
    assert left(tmp_path, beams=beams, columns=columns, floors=floors) == ["P1"]
    assert len(read_inputs(tmp_path / "s.yaml").warnings) == 1
    with pytest.raises(InputError, match="parts beams and more both take 'B2' of"):
        left(tmp_path, beams=beams, more=part(name, live=9, where={"Own.Zone": "B"}))
