"""``antonov init --from FILE --kind all``."""

import shutil

import yaml

from studies.examples import write_example
from studies.examples.from_file import write_study_for
from studies.inputs.building import part_documents, read_inputs
from studies.reading.yaml_file import read_yaml
from tests.studies.reading.test_force_tables import write_workbook
from tests.studies.scenes import ROOT


def written(file, kind):
    (folder := file.parent / str(kind)).mkdir()
    return write_study_for(file, kind, folder), folder / f"{file.stem}.yaml"


def members(path, **answers):
    text = path.read_text()
    for key, value in ({"price": 2} | answers).items():
        text = text.replace(f" {key}: ???", f" {key}: {value}")
    path.write_text(text)
    return {name: len(part.problem.schedule.ids) for name, part in read_inputs(path).parts.items()}


def test_each_part_is_the_study_of_its_kind(tmp_path):
    shutil.copy(ROOT / "studies/examples/frame.xlsx", file := tmp_path / "frame.xlsx")
    assert "--kind all" in written(file, None)[0][-1]
    path = written(file, "all")[1]
    text = path.read_text()
    path.write_text(text.replace("???", "1"))
    for name, part in part_documents(read_yaml(path)).items():
        alone = written(file, name[:-1])[1]
        assert all(line.strip() in text for line in alone.read_text().splitlines())
        alone.write_text(alone.read_text().replace("???", "1"))
        assert part.data == read_yaml(alone).data
    path.write_text(text)
    assert members(path, Dead=1.35, Live=1.5, ignore="[P]") == {"beams": 36, "columns": 45}


def test_a_model_has_a_part_for_each_kind(tmp_path):
    from tests.studies.reading.test_ifc import BEAM, Model

    model = Model()
    sizes = {"Beam": BEAM, "Column": (0.3, 0.3, 3), "Slab": (6, 1.2, 0.2), "Pile": (0.4, 0.4, 9)}
    for count, (kind, size) in enumerate(sizes.items(), 1):
        for number in range(count):
            model.add(f"Ifc{kind}", f"{kind} {number}", size, material="C30/37")
    path = written(tmp_path / model.save(tmp_path), "all")[1]
    found = members(path, live=5, dead=2, N=500)
    assert found == {"floors": 3, "beams": 1, "columns": 2, "piles": 4}


def test_a_piece_that_could_be_of_two_kinds_is_in_one_part(tmp_path):
    from tests.studies.reading.test_ifc import BEAM, Model

    model = Model()
    for name, size in (("A", BEAM), ("B", BEAM), ("Coping", (2, 0.35, 0.075)), ("P", (6, 2, 0.2))):
        model.add("IfcBeam", name, size, material="C30/37")
    path = written(tmp_path / model.save(tmp_path), "all")[1]
    assert members(path, live=5, dead=2) == {"floors": 1, "beams": 3}


def test_a_workbook_with_a_sheet_for_each_kind(tmp_path):
    beams = [["id", "span", "load"], ["B1", 5, 10], ["B2", 6, 12]]
    sheets = {"Posts": [["id", "length", "N"], ["C1", 3, 900]], "Girders": beams}
    write_workbook(file := tmp_path / "two.xlsx", sheets)
    assert members(written(file, "all")[1]) == {"beams": 2, "columns": 1}


def test_rows_that_read_as_either_kind_are_in_one_part(tmp_path):
    (file := tmp_path / "rows.csv").write_text("id,length,load,N\nA,4,10,500\nB,5,10,600\n")
    said, path = written(file, "all")
    assert len(yaml.safe_load(path.read_text().replace("???", "1"))["parts"]) == 1
    assert "`demand.where`" in said[-1]


def test_the_example_comes_with_the_file_that_its_parts_name(tmp_path):
    said = write_example("building", tmp_path)[0]
    assert said.startswith("Wrote building.yaml, frame.xlsx. Next: antonov run building.yaml")
