"""Force tables of analysis programs. Each layout is written here from one physical member."""

import zipfile

import numpy as np
import pandas as pd
import pytest
import xlsxwriter
import xlwt
import yaml
from odf import opendocument
from odf import table as odf_table
from odf import text as odf_text

import antonov
from benchmarks import frame_forces
from benchmarks.frame_forces import write_workbook
from studies import InputError
from studies.inputs.scenarios import read_study
from studies.results.input_summary import input_summary
from tests.studies import scenes
from tests.studies.scenes import ROOT, shared

EN = {
    "code": "en1992",
    "concrete": {"name": "C30/37", "price": 120},
    "steel": {"name": "B500B", "price": 1.2},
}
ULS = {"ULS": {"Dead": 1.35, "Live": 1.5}}
X = np.linspace(0, 6, 5)
# Compression, then shear and moment (sagging positive) about the strong and the weak axis.
BEAM = [(0, 70 - 20 * x, -100 + 70 * x - 10 * x**2, 0, 0) for x in X]
COLUMN = [(900, -20, 80 - 20 * x, -5, 10 - 5 * x) for x in X]


def study(folder, rows, kind="beam", name="forces.csv", separator=",", **demand):
    if isinstance(rows, dict):
        write_workbook(folder / (name := "model.xlsx"), rows)
    elif rows is not None:
        text = "\n".join(separator.join(map(str, row)) for row in rows)
        (folder / name).write_text(text.replace(".", ",") if separator == ";" else text, "utf-8")
    member = {"kind": kind, "width": 400, "depth": [400, 600]}
    data = EN | {"member": member, "demand": {"file": str(name)} | demand}
    (folder / "study.yaml").write_text(yaml.safe_dump(data, sort_keys=False), "utf-8")
    return folder / "study.yaml"


def read(*arguments, **options):
    return read_study(study(*arguments, **options)).problem.schedule


def envelope(schedule):
    rows = schedule.rows
    return (np.column_stack([rows.sagging, rows.hogging, rows.shear]) / 1e3).tolist()


def ends(schedule):
    rows = schedule.rows
    return (np.column_stack([rows.axial, rows.mx, rows.my, rows.mx2, rows.my2]) / 1e3).tolist()


def near(rows):
    return [pytest.approx(row, rel=1e-4, nan_ok=True) for row in rows]


def csi(forces, case="ULS", kind="Combination", step="", name=7):
    return [
        [name, case, kind, step, x, -n, -v, -w, 0, u, m]
        for x, (n, v, m, w, u) in zip(X, forces, strict=True)
    ]


def etabs(rows, label="Beam", units=("m", "kN", "kN-m")):
    header = ["Story", label, "Unique Name", "Output Case", "Case Type", "Step Type", "Station"]
    return [
        [f"TABLE:  Element Forces - {label}s"],
        [*header, "P", "V2", "V3", "T", "M2", "M3"],
        [""] * 6 + [units[0]] + [units[1]] * 3 + [units[2]] * 3,
        *(["L1", "M1", *row] for row in rows),
    ]


def layout(program, forces):
    points = list(zip(X, forces, strict=True))
    if program == "etabs":
        return etabs(csi(forces), "Column" if forces is COLUMN else "Beam")
    if program == "sap2000":
        header = [
            "Frame",
            "Station",
            "OutputCase",
            "CaseType",
            "StepType",
            "P",
            "V2",
            "V3",
            "T",
            "M2",
            "M3",
        ]
        units = ["Text", "m", "Text", "Text", "Text", "KN", "KN", "KN", "KN-m", "KN-m", "KN-m"]
        rows = [[r[0], r[4], *r[1:4], *r[5:]] for r in csi(forces)]
        return [["TABLE:  Element Forces - Frames"], header, units, *rows]
    if program == "midas":
        header = ["Elem", "Load", "Part", "Axial (kN)", "Shear-y (kN)", "Shear-z (kN)"]
        header += ["Torsion (kN*m)", "Moment-y (kN*m)", "Moment-z (kN*m)"]
        parts = zip(["I[3]", "1/4", "2/4", "3/4", "J[1]"], forces, strict=True)
        return [header, *([7, "cLCB1", p, -n, w, -v, 0, m, u] for p, (n, v, m, w, u) in parts)]
    if program == "robot":
        header = ["Bar/Point/Case", *(f"F{a} (kN)" for a in "XYZ"), *(f"M{a} (kNm)" for a in "XYZ")]
        rows = [
            [f"7/ {k + 1}/5/ 12 (C)", n, w, v, 0, m, u] for k, (n, v, m, w, u) in enumerate(forces)
        ]
        return [header, *rows]
    if program == "staad":
        header = ["Beam", "L/C", "Dist m", "Fx kN", "Fy kN", "Fz kN", "Mx kNm", "My kNm", "Mz kNm"]
        return [header] + [
            ["" if x else 7, "" if x else "101 ULS", x, n, v, w, 0, u, -m * (1 - 2 * bool(n))]
            for x, (n, v, m, w, u) in points
        ]
    above = ["Member", "Node", "Location", "Forces [kN]", "", "", "Moments [kNm]"]
    header = ["No.", "No.", "x [m]", "N", "Vy", "Vz", "MT", "My", "Mz"]
    rows = [["" if x else 7, "", x, -n, w, v, 0, m, u] for x, (n, v, m, w, u) in points]
    return [above, header, ["", "CO1 - ULS"], *rows]


@pytest.mark.parametrize("form", [",", ";", "xlsx"])
@pytest.mark.parametrize("program", ["etabs", "sap2000", "midas", "robot", "staad", "rfem"])
def test_every_program_gives_the_same_beam_and_column(tmp_path, program, form):
    def as_read(forces, kind):
        rows = layout(program, forces)
        if form == ";":
            rows = [[c.replace("No.", "No") if isinstance(c, str) else c for c in r] for r in rows]
        return read(
            tmp_path, {"Forces": rows} if form == "xlsx" else rows, kind, separator=form, length=6
        )

    beam, column = as_read(BEAM, "beam"), as_read(COLUMN, "column")
    assert (beam.ids, beam.program.lower()) == (["7"], program)
    assert envelope(beam) == near([[20, 100, 70]])
    assert ends(column) == near([[900, 80, 10, -40, -20]])
    assert not [w for w in beam.warnings if "factored" in w.message]


def end_forces(n, v1, m1, v2, m2):
    """As STAAD prints them: the forces that the joints put on the member."""
    header = ["Beam", "L/C", "Node", "Fx kN", "Fy kN", "Fz kN", "Mx kNm", "My kNm", "Mz kNm"]
    return [header, [7, "101 ULS", 9, n, v1, 0, 0, 0, -m1], ["", "", 2, -n, -v2, 0, 0, 0, m2]]


def test_staads_signs_turn_at_the_second_node(tmp_path):
    column = read(tmp_path, end_forces(900, -20, 80, -20, -40), "column", length=6)
    assert ends(column) == near([[900, -80, 0, 40, 0]])
    with pytest.raises(InputError, match="needs both its nodes"):
        read(tmp_path, end_forces(900, -20, 80, -20, -40)[:2], "column", length=6)


def test_end_forces_need_a_load_and_then_give_the_span_moment(tmp_path):
    rows = end_forces(0, 70, -100, -50, -40)
    with pytest.raises(InputError, match="hide the midspan moment"):
        read(tmp_path, rows, length=6)
    assert envelope(read(tmp_path, rows, length=6, live=5)) == near([[22.5, 100, 70]])
    x = np.linspace(0, 6, 6001)  # 1.35 × 10 + 1.5 × 11 = 30 kN/m is more than the shears carry
    moment = (-100 + 10 * x + 15 * x * (6 - x)).max()
    assert envelope(read(tmp_path, rows, length=6, dead=10, live=11)) == near([[moment, 100, 100]])
    with pytest.raises(InputError, match=r"demand\.live: cannot stand beside"):
        read(tmp_path, layout("etabs", BEAM), length=6, live=5, source="etabs")


def test_a_program_is_never_guessed(tmp_path):
    header = ["Frame_Name", "Element_Type", "Load_Case_Combo", "Distance_Station"]
    header += ["Axial_Force_P", "Shear_V2", "Moment_M3"]
    rows = [
        header,
        *(["G1", "Beam", "ULS", x, 0, v, m] for x, (_, v, m, *_) in zip(X, BEAM, strict=True)),
    ]
    rows += [["K1", "Column", "ULS", 0, -900, 1, 500]]
    with pytest.raises(InputError, match=r"'Frame_Name'.*`demand\.source`"):
        read(tmp_path, rows)
    with pytest.raises(InputError, match=r"has no unit.*demand\.units"):
        read(tmp_path, rows, source="sap2000")
    units = {"station": "m", "force": "tonf", "moment": "tonf-m"}
    schedule = read(tmp_path, rows, source="sap2000", units=units, length="stations")
    assert envelope(schedule) == near([np.array([20, 100, 70]) * 9.80665])
    assert (schedule.rows.span.tolist(), schedule.system) == ([6], "kgf")
    with pytest.raises(InputError, match="laid out as Robot's, not STAAD's"):
        read(tmp_path, layout("robot", BEAM), source="staad", length=6)


@pytest.mark.parametrize(
    ("units", "force", "moment"),
    [
        (("m", "daN", "daNm"), 0.01, 0.01),
        (("m", "Mton", "Mton-m"), 9.80665, 9.80665),
        (("m", "kG", "kGm"), 0.00980665, 0.00980665),
        (("cm", "kgf", "kgf-cm"), 0.00980665, 0.0000980665),
        (("ft", "kip", "kip-ft"), 4.448222, 1.355818),
    ],
)
def test_units_as_programs_spell_them(tmp_path, units, force, moment):
    schedule = read(tmp_path, etabs(csi(BEAM), units=units), length=6)
    assert envelope(schedule) == near([[20 * moment, 100 * moment, 70 * force]])


@pytest.mark.parametrize("seed", range(5))
def test_combinations_against_plain_loops(tmp_path, seed):
    random, rows, expected = np.random.default_rng(seed), [], []
    stated = {"A": {"Dead": 1.35, "Live": 1.5}, "B": {"Dead": 0.9, "Wind": -1.5, "Spec": 1}}
    for member in range(4):
        names = ("Dead", "Live", "Wind", "Spec", "Modal", "ULS")
        own = {case: random.normal(0, 50, (5, 5)) * [0, 1, 1, 0, 0] for case in names}
        own["Modal"] *= 100
        kinds = {"Spec": "LinRespSpec", "Modal": "LinModEigen", "ULS": "Combination"}
        for case in names:
            rows += csi(own[case], case, kinds.get(case, "LinStatic"), name=member)
        every = [own["ULS"], 1.35 * own["Dead"] + 1.5 * own["Live"]]
        every += [0.9 * own["Dead"] - 1.5 * own["Wind"] + s * own["Spec"] for s in (1, -1)]
        _, shear, moment, *_ = np.vstack(every).T
        expected.append([moment.max(), -moment.min(), np.abs(shear).max()])
    order = random.permutation(len(rows))
    schedule = read(tmp_path, etabs([rows[k] for k in order]), length=6, combinations=stated)
    assert [envelope(schedule)[schedule.ids.index(str(k))] for k in range(4)] == near(expected)


def test_cases_are_never_dropped_in_silence(tmp_path):
    rows = [row for case in ("Dead", "Live", "Snow") for row in csi(BEAM, case, "LinStatic")]
    with pytest.raises(InputError, match=r"unfactored cases.*demand\.combinations"):
        read(tmp_path, etabs(rows), length=6)
    schedule = read(tmp_path, etabs(rows), length=6, combinations=ULS)
    assert "no combination holds 'Snow'" in schedule.warnings[0].message
    assert "the load cases 'Snow'" in schedule.unchecked
    for stated, message in (({"Ded": 1}, "did you mean 'Dead'"), ({"Modal": 1}, "a mode shape")):
        modes = csi(BEAM, "Modal", "LinModEigen")
        with pytest.raises(InputError, match=message):
            read(tmp_path, etabs(rows + modes), length=6, combinations={"U": stated})
    with pytest.raises(InputError, match="has no 'Dead' at this station"):
        read(tmp_path, etabs(rows[1:]), length=6, combinations=ULS)
    unknown = read(tmp_path, etabs(csi(BEAM, "Case 3", "")), length=6)
    assert "taken as factored design values" in unknown.warnings[0].message


def test_torsion_in_a_beam_is_taken_unless_it_is_ignored(tmp_path):
    rows = etabs(csi(BEAM))
    rows[5][10] = -30
    assert read(tmp_path, rows, length=6).rows.torsion.tolist() == [30e3]
    assert read(tmp_path, rows, length=6, ignore=["T"]).unchecked == ("the schedule's torsion 'T'",)


def test_a_columns_envelope_and_a_load_along_it(tmp_path):
    low = [(-50, 0, -m / 2, 0, 3 * u) for _, _, m, _, u in COLUMN]
    rows = csi([(n, 0, m, 0, u) for n, _, m, _, u in COLUMN], step="Max") + csi(low, step="Min")
    schedule = read(tmp_path, etabs(rows, "Column"), "column", length=6)
    assert [row[:3] for row in ends(schedule)] == near([[900, 80, 60], [-50, 80, 60]])
    assert np.isnan(schedule.rows.mx2).all()
    assert "do not act together" in schedule.warnings[0].message
    bowed = [(900, 0, 10 * x * (6 - x), 0, 0) for x in X]
    schedule = read(tmp_path, etabs(csi(bowed), "Column"), "column", length=6)
    assert (schedule.rows.mx.max(), np.isnan(schedule.rows.mx2).all()) == (90e3, True)


def test_lengths_kinds_and_filters_come_from_the_table_of_members(tmp_path):
    forces = layout("sap2000", BEAM)
    forces += [[name, *row[1:]] for name in (8, 9) for row in forces[3:8]]
    members = [["TABLE:  Connectivity - Frame"], ["Frame", "Design Type", "Section", "Length"]]
    members += [["Text", "Text", "Text", "mm"], [9, "Beam", "B", 6300], [7, "Beam", "A", 6000]]
    book = {"Forces": forces, "Connectivity - Frame": [*members, [8, "Brace", "A", 7000]]}
    schedule = read(tmp_path, book)
    assert (schedule.ids, schedule.rows.span.tolist()) == (["7", "9"], [6, 6.3])
    assert "Left out, since 'Design Type' is 'Brace': '8'." in schedule.notes
    assert read(tmp_path, book, where={"Section": "b"}).ids == ["9"]
    with pytest.raises(
        InputError, match=r"has no 'C' for `demand\.where`; its values are 'A', 'B'"
    ):
        read(tmp_path, book, where={"Section": "C"})
    with pytest.raises(InputError, match="member 8, column span: has no length"):
        read(tmp_path, book | {"Connectivity - Frame": members})
    with pytest.raises(InputError, match="stations beyond its length"):
        read(tmp_path, forces, length=3)
    with pytest.raises(InputError, match=r"has no lengths.*`stations`"):
        read(tmp_path, forces)


def test_plain_schedules_are_filtered_and_gathered_too(tmp_path):
    header = ["Story", "Label", "Case", "Span (m)", "Moment (kNm)", "Shear (kN)"]
    rows = [header, ["L1", "G1", "ULS1", 6, 50, 40], ["L1", "G1", "ULS2", 6, 70, 30]]
    rows += [["L1", "G1", "SLS", 6, 99, 99], ["L2", "G1", "ULS1", 6, 20, 10]]
    schedule = read(tmp_path, rows, where={"Case": "uls*"})
    assert (schedule.ids, envelope(schedule)) == (
        ["L1/G1", "L2/G1"],
        near([[70, 0, 40], [20, 0, 10]]),
    )
    assert (schedule.labels["sagging_case"][0], schedule.labels["shear_case"][0]) == (
        "ULS2",
        "ULS1",
    )
    loads = [["Zone", "Mark", "Span", "Load"], ["A", "G1", 6, 9], ["B", "G1", 5, "?"]]
    assert read(tmp_path, loads, where={"Zone": "A"}, columns={"id": ["Zone", "Mark"]}).ids == [
        "A/G1"
    ]


def test_a_greatest_and_a_least_moment_may_have_either_sense(tmp_path):
    rows = [["Label", "Span_m", "Mu_max_kNm", "Mu_min_kNm", "Vu_max_kN"]]
    rows += [["G1", 2, -5, -61, 40], ["G2", 5, 88, 7, 60]]
    assert envelope(read(tmp_path, rows)) == near([[0, 61, 40], [88, 0, 60]])


@pytest.mark.parametrize(
    ("case", "more", "ids", "values"),
    [
        ("blank-id-continuation", {}, ["12"], {"axial": [900, 880, 700, 685]}),
        ("cases-not-combinations", {"combinations": ULS}, ["K1"], {"axial": [3375]}),
        ("columns-taken-as-beams", {}, ["101", "102"], {"load": [15, 15]}),
        ("envelope-headings", {}, ["G1"], {"sagging": [88], "hogging": [61], "shear": [97]}),
        ("hogging-column-dropped", {}, ["G1"], {"sagging": [90], "hogging": [210]}),
        ("length-only-sheet", {}, ["101", "102"], {"load": [15, 15]}),
        ("one-length-for-all", {}, ["K1"], {"span": [0.0032]}),
        ("stations-as-members", {}, ["17"], {"sagging": [135], "shear": [90]}),
        ("storeys-merged", {}, ["31", "21", "11"], {"axial": [400, 850, 1300]}),
        ("unit-tonf", {}, ["K1"], {"axial": [980.665], "mx": [98.0665]}),
    ],
)
def test_the_shared_tables(tmp_path, case, more, ids, values):
    folder = shared("cases", "tables", case)
    data = yaml.safe_load((folder / "study.yaml").read_text("utf-8"))
    demand = {k: v for k, v in (data["demand"] | more).items() if k != "file"}
    schedule = read(
        tmp_path, None, data["member"].get("kind", "beam"), folder / "schedule.csv", **demand
    )
    assert schedule.ids == ids
    assert {key: list(getattr(schedule.rows, key) / 1e3) for key in values} == {
        key: pytest.approx(own) for key, own in values.items()
    }


def test_the_shared_frame_model(tmp_path):
    file = shared("cases", "workbooks", "frame-model.xlsx")
    result = antonov.run(study(tmp_path, None, name=file, combinations=ULS), tmp_path / "out")
    table = result.members[["id", "span_m", "sagging_kNm", "hogging_kNm", "shear_kN"]]
    assert table.astype(float).to_numpy().tolist() == near(
        [
            [21, 6, 49.95, 99.9, 99.9],
            [22, 7.2, 71.93, 143.86, 119.88],
            [11, 6, 82.35, 164.7, 164.7],
            [12, 7.2, 118.58, 237.17, 197.64],
        ]
    )
    assert sorted(result.catalogue["governing_member"]) == ["11", "12", "21", "22"]
    assert set(result.catalogue["governing_case"]) == {"ULS"}
    inputs = read_study(study(tmp_path, None, "column", file, combinations=ULS))
    assert ends(inputs.problem.schedule) == near(
        [[540, 32.4, 8.1, -32.4, -8.1], [1467, 88.02, 22.005, -88.02, -22.005]]
    )
    shown = " ".join(value for _, value in input_summary(inputs))
    for said in (
        "ETABS",
        "compression is negative",
        "strong axis",
        "Mode shapes left out: 'Modal'",
    ):
        assert said in shown


def test_the_real_envelopes(tmp_path):
    file = shared("real", "beam-envelopes.csv")
    schedule, table = read(tmp_path, None, name=file), pd.read_csv(file)
    assert schedule.ids == table["UniqueName"].astype(str).tolist()
    assert envelope(schedule) == near(table.iloc[:, -3:].abs().to_numpy())


def test_the_example_is_its_generators_output_and_is_in_equilibrium(tmp_path):
    keys = {"combinations": {"L": {"Live": 1}}, "where": {"Story": "L1"}, "ignore": "V2"}
    stored = read(tmp_path, None, "column", ROOT / "studies/examples/frame.xlsx", **keys)
    assert ends(stored) == ends(read(tmp_path, frame_forces.tables(), "column", **keys))
    area = sum(frame_forces.BAYS) * sum(frame_forces.WIDTHS)
    load = area * sum(frame_forces.PRESSURES["Live"])
    assert stored.rows.axial.sum() / 1e3 == pytest.approx(load, rel=1e-5)


def test_a_column_is_checked_at_both_its_ends():
    column = EN | {"member": {"kind": "column", "width": [300, 400, 500]}}
    table = antonov.design(column, length=3, N=900, Mx=[20, 250], Mx2=[250, 20])
    assert (
        table["cost"][0]
        == table["cost"][1]
        > antonov.design(column, length=3, N=900, Mx=20)["cost"][0]
    )


def test_formats_formulas_and_far_cells_in_a_force_table(tmp_path):
    def with_last_cell(write):
        with xlsxwriter.Workbook(tmp_path / "m.xlsx") as book:
            sheet = book.add_worksheet()
            for line, row in enumerate(etabs(csi(BEAM))):
                sheet.write_row(line, 0, row)
            write(book, sheet)
        return read(tmp_path, None, name="m.xlsx", length=6)

    unit = {"num_format": '0.0" tf*m"'}
    schedule = with_last_cell(lambda book, sheet: sheet.write(7, 12, -20, book.add_format(unit)))
    assert envelope(schedule) == near([[20, 196.133, 70]])
    with pytest.raises(InputError, match="line 8, M3"):
        with_last_cell(lambda _, sheet: sheet.write_formula(7, 12, "=M7*9"))
    with pytest.raises(InputError, match="past the limit"):
        with_last_cell(lambda _, sheet: sheet.write(1_000_500, 16_000, 1))


def test_xls_keeps_units_merges_and_hidden_sheets(tmp_path):
    book = xlwt.Workbook()
    sheet, hidden = book.add_sheet("Beams"), book.add_sheet("Old")
    hidden.visibility = 1
    for line, row in enumerate([["Mark", "Span (m)", "Load", "Max depth"], ["A", 6], ["B", 5]]):
        for at, cell in enumerate(row):
            sheet.write(line, at, cell)
            hidden.write(line, at, cell)
    for line in (1, 2):
        sheet.write(line, 2, 2, xlwt.easyxf(num_format_str='0.0" t/m"'))
    sheet.write_merge(1, 2, 3, 3, 450)
    book.save(tmp_path / "s.xls")
    rows = read(tmp_path, None, name="s.xls").rows
    assert [*rows.load, *rows.max_depth] == pytest.approx([19613.3, 19613.3, 0.45, 0.45])


def test_ods_keeps_units_merges_and_repeats(tmp_path):
    def cell(shown, value=None, **more):
        typed = {"valuetype": "string"} if value is None else {"valuetype": "float", "value": value}
        made = odf_table.TableCell(**typed, **more)
        made.addElement(odf_text.P(text=shown))
        return made

    book, sheet = opendocument.OpenDocumentSpreadsheet(), odf_table.Table(name="Beams")
    for cells, times in (
        ([cell(name) for name in ("Mark", "Span (m)", "Load", "Max depth")], 1),
        (
            [
                cell("007", 7),
                cell("6", 6),
                cell("2,0 t/m", 2.04),
                cell("450", 450, numberrowsspanned=2),
            ],
            1,
        ),
        ([cell("B"), cell("5", 5), cell("9 kN/m"), odf_table.CoveredTableCell()], 1),
        ([odf_table.TableCell(numbercolumnsrepeated=16384)], 1048000),
    ):
        sheet.addElement(row := odf_table.TableRow(numberrowsrepeated=times))
        for each in cells:
            row.addElement(each)
    book.spreadsheet.addElement(sheet)
    book.save(str(tmp_path / "s.ods"))
    schedule = read(tmp_path, None, name="s.ods")
    assert schedule.ids == ["007", "B"]
    assert [*schedule.rows.load, *schedule.rows.max_depth] == pytest.approx(
        [20005.566, 9e3, 0.45, 0.45]
    )


def test_a_damaged_workbook_is_refused(tmp_path):
    (tmp_path / "s.xls").write_bytes(b"\xd0\xcf\x11\xe0" + bytes(900))
    with zipfile.ZipFile(tmp_path / "s.ods", "w") as archive:
        archive.writestr("content.xml", "<a>")
    for name in ("s.xls", "s.ods"):
        with pytest.raises(InputError, match="is not a readable workbook"):
            read(tmp_path, None, name=name)


def answered(path, **answers):
    lines = path.read_text("utf-8").split("\n")
    for k, line in enumerate(lines):
        lines[k] = line.replace("???", str(answers.get(line.split(":")[0].strip(), "???")))
    path.write_text("\n".join(lines), "utf-8")
    return path


def test_init_from_a_force_table_leaves_its_questions_marked(tmp_path):
    rows = etabs(
        csi(COLUMN, "Dead", "LinStatic") + csi(COLUMN, "Live: roof", "LinStatic"), "Column"
    )
    rows[4][10] = 50  # torsion is no question
    write_workbook(tmp_path / "my model.xlsx", {"Element Forces - Columns": rows})
    done = scenes.called("run", "my model.xlsx", cwd=tmp_path)
    assert (done.returncode, 'init --from "my model.xlsx"' in done.stderr) == (2, True)
    assert "1 columns" in scenes.called("init", "--from", "my model.xlsx", cwd=tmp_path).stdout
    path = tmp_path / "my model.yaml"
    with pytest.raises(InputError) as refused:
        read_study(path)
    keys = [problem.key.split(".")[-1] for problem in refused.value.problems]
    assert keys == ["price", "price", "Dead", "Live: roof", "length"]
    answers = {"price": 2, "Dead": 1, '"Live': 0.5, "length": "stations"}
    assert ends(read_study(answered(path, **answers)).problem.schedule)[0][:2] == [1350, 120]
    again = scenes.called("init", "--from", "my model.xlsx", cwd=tmp_path)
    assert (again.returncode, "is left alone" in again.stderr) == (2, True)
