"""No force goes unused in silence, and no sign is guessed."""

import json
import re

import numpy as np
import pytest

from studies import InputError
from studies.inputs.scenarios import read_study
from tests.studies.scenes import called, shared, write_study

BEAM, COLUMN = {"width": "300 mm"}, {"kind": "column", "width": None}
CANTILEVER = BEAM | {"support": "cantilever"}
ACTIONS = "id,span,sagging,shear,{}\nB,6,100,80,{}"
LOADS = "id,span,load,{}\nB,6,10,{}"
POST = "id,length,N,Mx,{}\nC,3,1000,60,{}"


def study_of(folder, text, member=BEAM, **demand):
    (folder / "s.csv").write_text(text, "utf-8")
    return write_study(
        folder,
        code="en1992",
        member=member | {"depth_ratio": None, "steel_factor": None},
        concrete={"name": "C30/37", "price": 120},
        steel={"name": "B500", "price": 1.4},
        factors=None,
        demand={"file": "s.csv", **demand},
    )


def read(folder, text, member=BEAM, **demand):
    return read_study(study_of(folder, text, member, **demand))


def kilo(inputs, *names):
    return [(getattr(inputs.problem.schedule.rows, name) / 1e3).round(2).tolist() for name in names]


def member_for(table):
    return COLUMN if table == POST else BEAM


@pytest.mark.parametrize(
    ("table", "heading", "cell"),
    [
        *((ACTIONS, h, -70) for h in ("Mu_sup_kNm", "Mend", "M2", "Mz [kN·m]", "Support moment")),
        (ACTIONS, "Stützwert (kNm)", 70),
        (ACTIONS, "Other", "70 kN·m"),
        (ACTIONS, "Other,Unit", "7,tf·m"),
        (ACTIONS, ",Note", "70 kNm,a"),
        (ACTIONS, "M2 (Mton-m)", 7),
        (ACTIONS, "M2", "#REF!"),
        (ACTIONS, "Vu_min", -120),
        (ACTIONS, "N (kN)", -400),
        (ACTIONS, "P", 400),
        (ACTIONS, "T", 30),
        (ACTIONS, "扭矩设计值", 30),
        (LOADS, "Snow", 2),
        (LOADS, "Partitions (kPa)", 1),
        (LOADS, "Wall weight (t/m)", 1),
        (LOADS, "Services allowance (kN/m)", 1),
        (LOADS, "Total load", 14),
        (LOADS, "P (kN)", 20),
        (LOADS, "Point load", 20),
        (POST, "M3", 90),
        (POST, "Moment-z", 90),
        (POST, "Nmin", 200),
        (POST, "Axial max (t)", 200),
        (POST, "Vz", 300),
    ],
)
def test_a_force_that_matters_is_refused_until_it_is_ignored(tmp_path, table, heading, cell):
    text = table.format(heading, cell)
    with pytest.raises(InputError, match="not used, and the member may be unsafe") as refused:
        read(tmp_path, text, member_for(table))
    name = re.search(r"demand.ignore: \[(.*)\]", str(refused.value))[1]
    inputs = read(tmp_path, text, member_for(table), ignore=[name])
    assert inputs.warnings == ()
    assert [name in line for line in inputs.problem.schedule.unchecked] == [True]


@pytest.mark.parametrize(
    ("table", "heading", "cell"),
    [
        (ACTIONS, "M2", 4),
        (ACTIONS, "V3", 60),
        (ACTIONS, "N", 5),
        (ACTIONS, "P (kN)", 0),
        (ACTIONS, "Moment", 100),
        (ACTIONS, "Service moment", 70),
        (ACTIONS, "Moment capacity (kNm)", 170),
        (LOADS, "Factored load", 15),
        (LOADS, "Weight (kN)", 27),
        (POST, "Vz", 40),
    ],
)
def test_a_lesser_one_is_warned_of(tmp_path, table, heading, cell):
    inputs = read(tmp_path, table.format(heading, cell), member_for(table))
    assert [heading in str(warning) for warning in inputs.warnings] == [True]
    assert len(inputs.problem.schedule.unchecked) == bool(cell)


def test_other_columns_are_not_taken_for_forces(tmp_path):
    others = {"fck (MPa)": 30, "f'c (psi)": 4000, "fy": 500, "Weight (kg)": 900, "Mass, t": 2}
    others |= {"Rebar (kg/m)": 12, "t (mm)": 80, "m3": 1.2, "Grid": "3N", "Load case": 101}
    others |= {"Shear links": "2 legs", "Moment of inertia": 4, "Load factor": 1.5, "Mk": "A"}
    text = LOADS.format(*(",".join(f'"{x}"' for x in row) for row in (others, others.values())))
    inputs = read(tmp_path, text)
    assert (inputs.warnings, inputs.problem.schedule.unchecked) == ((), ())


def test_a_unit_under_the_heading_shows_a_force_and_a_slip_in_ignore_is_named(tmp_path):
    with pytest.raises(InputError, match="70 kN-m is a moment"):
        read(tmp_path, "id,span,sagging,shear,X\n,m,kN-m,kN,kN-m\nB,6,100,80,70")
    (warning,) = read(tmp_path, ACTIONS.format("Note", "a"), ignore="Nte").warnings
    assert "did you mean 'Note'" in warning.message


def test_p_is_a_line_load_only_in_a_hand_calculation(tmp_path):
    assert kilo(read(tmp_path, "id,span,p\nB,6,7"), "load") == [[7]]
    frame = "Beam,Length,P,V2,M3\nG,6,3,150,260"
    with pytest.raises(InputError, match="'P' is an axial force"):
        read(tmp_path, frame)
    inputs = read(tmp_path, frame, columns={"sagging": "M3", "shear": "V2"})
    assert kilo(inputs, "load", "sagging", "shear") == [[0], [260], [150]]


def test_torsion_headed_mx(tmp_path):
    text = "id,length,N,Mx,My,Mz\nC,3,800,0.5,30,210"
    with pytest.raises(InputError, match=r"210 is a moment.*one is torsion"):
        read(tmp_path, text, COLUMN)
    inputs = read(tmp_path, text, COLUMN, columns={"Mx": "Mz"}, ignore=["Mx"])
    assert (kilo(inputs, "mx", "my"), inputs.warnings) == ([[210], [30]], ())


SIGNED = "id,span,shear,M3\nG,6,-95,-105\nG,6,0,64\nH,5,40,30"


def test_signed_moments_give_each_members_envelope(tmp_path):
    inputs = read(tmp_path, SIGNED, columns={"moment": "M3"})
    assert (inputs.problem.schedule.ids, inputs.problem.schedule.quantity.tolist()) == (
        ["G", "H"],
        [1, 1],
    )
    assert kilo(inputs, "sagging", "hogging", "shear") == [[64, 30], [105, 0], [95, 40]]
    assert inputs.warnings == ()
    (warning,) = read(tmp_path, SIGNED.replace("M3", "Mu")).warnings
    assert "hogging where negative" in warning.message


@pytest.mark.parametrize("seed", range(5))
def test_the_envelope_of_rows_in_any_order(tmp_path, seed):
    random = np.random.default_rng(seed)
    rows = [(f"G{random.integers(4)}", *random.integers(-99, 99, 2)) for _ in range(20)]
    text = "id,moment,shear,span\n" + "".join(f"{i},{m},{v},6\n" for i, m, v in rows)
    inputs = read(tmp_path, text)
    found = zip(
        inputs.problem.schedule.ids, *kilo(inputs, "sagging", "hogging", "shear"), strict=True
    )
    for mark, *actions in found:
        own = [(max(m, 0), max(-m, 0), abs(v)) for i, m, v in rows if i == mark]
        assert actions == np.max(own, axis=0).tolist()
    assert sorted(inputs.problem.schedule.ids) == sorted({row[0] for row in rows})


@pytest.mark.parametrize("key", ["sagging", "hogging"])
def test_signed_moments_named_as_of_one_sense_are_refused(tmp_path, key):
    with pytest.raises(InputError, match=r"demand.columns: \{moment: M3\}"):
        read(tmp_path, SIGNED, columns={key: "M3"})


@pytest.mark.parametrize("heading", ["Moment", "M", "Mu"])
def test_a_moment_of_no_stated_sense_follows_the_support(tmp_path, heading):
    text = f"id,span,shear,{heading}\nC,2,90,"
    assert kilo(read(tmp_path, text + "120"), "sagging", "hogging") == [[120], [0]]
    for value in ("120", "-120"):
        assert kilo(read(tmp_path, text + value, CANTILEVER), "sagging", "hogging") == [[0], [120]]
    both = text + "-120\nD,2,90,40"
    with pytest.raises(InputError, match="either could be hogging"):
        read(tmp_path, both, CANTILEVER)
    named = {"columns": {"moment": heading}}
    assert kilo(read(tmp_path, both, CANTILEVER, **named), "hogging") == [[120, 0]]
    with pytest.raises(InputError, match="unusual in a cantilever"):
        read(tmp_path, text + "120", CANTILEVER, **named)


def test_the_unit_given_for_sagging_holds_for_a_column_headed_moment(tmp_path):
    inputs = read(tmp_path, "id,span,shear,Moment\nB,6,90,10", units={"sagging": "tonf-m"})
    assert kilo(inputs, "sagging") == [[98.07]]


def test_the_sign_of_compression(tmp_path):
    text = "id,length,N,Mx\nA,3,-800,20\nB,3,50,20"
    with pytest.raises(InputError, match=r"mostly negative.*demand.compression: negative"):
        read(tmp_path, text, COLUMN)
    assert kilo(read(tmp_path, text, COLUMN, compression="negative"), "axial") == [[800, -50]]
    assert kilo(read(tmp_path, text, COLUMN, compression="positive"), "axial") == [[-800, 50]]
    (warning,) = read(tmp_path, text.replace("50", "850"), COLUMN).warnings
    assert "designed as tension" in warning.message


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("id,Case,length,N\nA,Dead,3,700", "unfactored"),
        ("id,Case Type,length,N\nA,LinModEigen,3,1", "only mode shapes"),
        ("Zone,Station,length,N\n1,0,3,300\n1,3,3,310", "each row counts as a piece"),
        ("id,Design Type,length,N\nA,Column,3,300\nB,Brace,3,70", "line 3.*'Brace'"),
        ("Name,Kind,Force\nA,Column,300", "among 'Name', 'Kind', 'Force'"),
    ],
)
def test_an_analysis_programs_rows_are_not_taken_in_silence(tmp_path, text, cause):
    try:
        said = "\n".join(map(str, read(tmp_path, text, COLUMN).warnings))
    except InputError as error:
        said = str(error)
    assert re.search(cause, said)


def test_a_station_is_no_span(tmp_path):
    with pytest.raises(InputError, match="not its span"):
        read(tmp_path, "id,Station (m),load\nB,3,10", columns={"span": "Station"})


def test_the_command_refuses_then_lists_the_force_as_not_checked(tmp_path):
    text = ACTIONS.format("N (kN)", -400)
    refused = called("run", study_of(tmp_path, text), cwd=tmp_path)
    assert (refused.returncode, "-400 kN is an axial force" in refused.stderr) == (2, True)
    done = called("run", study_of(tmp_path, text, ignore=["N"]), cwd=tmp_path)
    assert (done.returncode, "axial force" in done.stderr) == (0, False)
    line = "the schedule's axial force 'N (kN)'"
    assert f"Not checked: {line}" in done.stdout
    assert line in json.loads((tmp_path / "results/summary.json").read_bytes())["not_checked"]


@pytest.mark.parametrize("key", ["load", "dead"])
def test_a_negative_load_in_the_study_is_taken_for_uplift(tmp_path, key):
    study = write_study(tmp_path, demand={"span": 6, "load": 5} | {key: "-3 kN/m"})
    with pytest.raises(InputError, match=rf"demand.{key}: '-3 kN/m' is negative.*For uplift"):
        read_study(study)


@pytest.mark.parametrize("cell", ["(60.5)", "60.5-"])
def test_an_accountants_negative_is_told_to_keep_its_sign(tmp_path, cell):
    with pytest.raises(InputError, match=r"if it is negative, write -60\.5"):
        read(tmp_path, f"id,span,moment,shear\nB,6,{cell},80")


READ_AS_THEY_STAND = (
    *("blank-id-continuation", "envelope-headings", "hogging-column-dropped", "length-only-sheet"),
    *("one-length-for-all", "stations-as-members", "storeys-merged", "unit-tonf"),
)


def test_no_shared_table_is_misread_in_silence():
    for study in shared("cases", "tables").glob("*/study.yaml"):
        try:
            said = read_study(study).warnings
        except InputError as error:
            said = error.problems
        assert said or study.parent.name in READ_AS_THEY_STAND, study
        assert "without a sign" not in str(said)
