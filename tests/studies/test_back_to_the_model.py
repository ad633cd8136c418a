"""The types go back into a copy of the IFC model, and the report shows the members in place."""

import pickle
import zipfile

import numpy as np
import pandas as pd
import pytest
from typer.testing import CliRunner

import antonov
from studies import InputError
from studies.cli import app
from studies.inputs.building import read_inputs
from studies.results.placed import placed
from tests.studies.scenes import shared
from tests.studies.test_parts_of_files import book, frame, ifc_model, part, written

ifcopenshell = pytest.importorskip("ifcopenshell", reason="the extra `ifc` is not installed")


def faults(file):
    from ifcopenshell import validate

    logger = validate.json_logger()
    validate.validate(file, logger)
    return sorted(str(fault["message"]) for fault in logger.statements)


def read_back(file):
    from ifcopenshell.util.element import get_pset

    sets = {each.GlobalId: get_pset(each, "Antonov") for each in file.by_type("IfcElement")}
    return {key: (own["Type"], own["Utilisation"]) for key, own in sets.items() if own}


def assert_faithful(original, copy, members):
    """The copy has each entity as it was, and four more for each member."""

    def exactly(entity):
        return repr(entity.get_info()), str(entity)

    before, after = ifcopenshell.open(original), ifcopenshell.open(copy)
    assert [exactly(after.by_id(each.id())) for each in before] == list(map(exactly, before))
    assert len(list(after)) == len(list(before)) + 4 * len(members)
    assert after.header.file_name.time_stamp == before.header.file_name.time_stamp
    assert after.schema == before.schema
    assert faults(after) == faults(before)
    rooted = [each.GlobalId for each in after.by_type("IfcRoot")]
    assert len(set(rooted)) == len(rooted)
    rows = members.set_index("GlobalId")
    assert read_back(after) == {
        key: (row["type"], pytest.approx(row["utilisation"], rel=1e-12))
        for key, row in rows.iterrows()
    }


def lines(figure):
    """By id: its trace's name, its middle, and its length before the gaps at its ends."""
    found = {}
    for trace in figure.data:
        points = np.array([trace.x, trace.y, trace.z], dtype=float).T.reshape(-1, 3, 3)
        assert np.isnan(points[:, 2]).all()
        for text, (a, b, _) in zip(trace.text[::3], points, strict=True):
            name, kind = text.split("<br>")
            assert (kind, name not in found) == (trace.name, True)
            found[name] = kind, (a + b) / 2, np.linalg.norm(b - a) / 0.94
    return found


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
def test_the_types_of_all_parts_are_written_back_and_drawn(tmp_path, schema):
    name = ifc_model(schema).save(tmp_path)
    parts = {"beams": part(name, live=30), "columns": part(name, "column", N=500)}
    result = antonov.run(written(tmp_path, parts=parts), tmp_path / "out", ifc=True)
    assert_faithful(tmp_path / name, tmp_path / "out/model.ifc", result.members)
    drawn, types = lines(result.figures["positions"]), result.members.set_index("id")["type"]
    assert {k: own[0] for k, own in drawn.items()} == {**types, "plank": "Not designed"}
    assert [drawn[k][2] for k in ("B1", "B2", "K1")] == pytest.approx([6, 3, 3], abs=2e-3)
    assert drawn["B2"][1] - drawn["K1"][1] == pytest.approx([1.3, 3.95, 1.75], abs=2e-3)
    assert not [name for name in result.figures if name.endswith("_positions")]


def test_a_copy_is_the_same_each_time_and_its_sets_are_replaced(tmp_path):
    model, out = tmp_path / ifc_model().save(tmp_path), tmp_path / "out"
    study = written(tmp_path, **part(model.name, live=30))
    ran = CliRunner().invoke(app, ["run", str(study), "--out", str(out), "--ifc", "-j", "1"])
    assert ran.exit_code == 0, ran.output
    first, result = (out / "model.ifc").read_bytes(), antonov.run(study)
    assert result._model.copy(result._outcome) == first
    before = read_back(ifcopenshell.open(out / "model.ifc"))

    model.write_bytes(first)
    summary = (out / "summary.json").read_bytes()
    with pytest.raises(InputError, match="has changed since"):
        pickle.loads(pickle.dumps(result)).write(out, ifc=True)
    assert (out / "summary.json").read_bytes() == summary

    lighter = part(model.name, live=3, where={"Name": "B1"})
    members = antonov.run(written(tmp_path, **lighter), out, ifc=True).members
    again, (key, name, used) = (
        ifcopenshell.open(out / "model.ifc"),
        members[["GlobalId", "type", "utilisation"]].iloc[0],
    )
    assert used != before[key][1]
    assert read_back(again) == before | {key: (name, pytest.approx(used))}
    assert len(list(again)) == len(list(ifcopenshell.open(model)))
    assert faults(again) == []


def test_without_one_model_it_is_refused_before_any_work(tmp_path):
    def refused(match, **keys):
        with pytest.raises(InputError, match=match):
            antonov.run(written(tmp_path, **keys), tmp_path / "out", None, pytest.fail, ifc=True)

    model = ifc_model()
    beams = part(model.save(tmp_path), live=5)
    model.file.write(str(tmp_path / "other.ifc"))
    refused("needs an IFC model", **beams | {"demand": {"span": 5, "live": 5}})
    refused("'m.ifc', 'other.ifc'", parts={"a": beams, "b": part("other.ifc", live=5)})
    first, second, *_ = model.file.by_type("IfcBeam")
    second.GlobalId = first.GlobalId
    refused("share a GlobalId", **part(model.save(tmp_path), live=5))
    with pytest.raises(InputError, match="give `out`"):
        antonov.run(tmp_path / "s.yaml", ifc=True)
    assert not (tmp_path / "out").exists()


def test_a_row_that_is_cast_in_two_types_has_both(tmp_path):
    inputs = read_inputs(written(tmp_path, **part(ifc_model().save(tmp_path), live=5)))
    key = inputs.problem.schedule.labels["GlobalId"][0]
    rows = {"id": "B1", "GlobalId": key, "type": ["T1", "T2"], "utilisation": [0.9, 0.6]}
    view = placed(inputs.elements, tmp_path, pd.DataFrame(rows))["elements"].dropna(subset="type")
    assert view[["id", "type", "utilisation"]].to_numpy().tolist() == [["B1", "T1, T2", 0.9]]


@pytest.mark.parametrize("layout", ["etabs", "saf"])
def test_joined_elements_are_drawn_as_one_member_at_one_scale(tmp_path, layout):
    result = antonov.run(written(tmp_path, **part(book(tmp_path, getattr(frame(), layout)()))))
    drawn = lines(figure := result.figures["positions"])
    assert drawn.keys() == {"e1", "e3", "c0", "c1", "c2"}
    assert [drawn[k][0] for k in ("e1", "e3", "c0")] == [*result.members["type"], "Not designed"]
    assert drawn["e1"][1] / drawn["e1"][2] == pytest.approx([0.5, 0, 0.5], abs=1e-3)
    scene = figure.layout.scene
    scales = [scene.aspectratio[k] / np.ptp(scene[f"{k}axis"].range) for k in "xyz"]
    assert scales == pytest.approx([scales[0]] * 3, rel=1e-5)


def test_a_real_floor_comes_back_as_it_was(tmp_path):
    floor = shared("real", "hollow-core-floor.ifczip")
    study = written(tmp_path, **part(str(floor), "slab", live="2 kN/m2"))
    members = antonov.run(study, tmp_path / "out", ifc=True).members
    with zipfile.ZipFile(floor) as archive:
        original = archive.extract(archive.namelist()[0], tmp_path)
    assert len(members) == 48
    assert_faithful(original, tmp_path / "out/model.ifc", members)
