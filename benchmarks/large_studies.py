"""Generated studies to today's codes, as large as a producer's."""

from pathlib import Path

import numpy as np

BEAMS = """\
version: 2
code: en1992
currency: EUR
member:
  kind: beam
  width: [250 mm, 300 mm, 400 mm]
  depth: {{from: 300 mm, to: 1000 mm, step: 50 mm}}
concrete:
  - {{name: C30/37, price: 115}}
  - {{name: C40/50, price: 128}}
steel: {{name: B500B, price: 1.3}}
rates: {{formwork: 12}}
demand: {{file: {name}.csv}}
catalogue: {{types: 15, lengths: {lengths}}}
factory: {{per_type: 1200, per_mould: 3000}}
"""
COLUMNS = """\
version: 2
code: en1992
currency: EUR
member:
  kind: column
  width: {from: 300 mm, to: 500 mm, step: 50 mm}
  depth: {from: 300 mm, to: 800 mm, step: 50 mm}
concrete:
  - {name: C30/37, price: 115}
  - {name: C40/50, price: 128}
  - {name: C50/60, price: 142}
steel: {name: B500B, price: 1.3}
rates: {formwork: 12}
demand: {file: columns-300.csv}
catalogue: {types: 10}
"""
ANALYSED = """\
version: 2
code: en1992
member: {member}
concrete: [{{name: C35/45, price: 120}}, {{name: C50/60, price: 145}}]
steel: {{name: B500B, price: 1.2}}
demand: {{file: {name}.csv}}
catalogue: {catalogue}
"""


def beams(folder, rows, lengths, seed=0):
    """Spans of 3 to 10 m in steps of 50 mm, five dead loads, and live loads to 0.5 kN/m."""
    random, name = np.random.default_rng(seed), f"beams-{rows}-{lengths}-{seed}"
    span, dead = random.integers(60, 201, rows) / 20, random.choice([4, 6, 8, 10, 12], rows)
    columns = span, dead, random.integers(8, 61, rows) / 2, random.integers(1, 21, rows)
    lines = [f"B{k},{','.join(map(str, row))}" for k, row in enumerate(zip(*columns, strict=True))]
    header = "id,span (m),dead (kN/m),live (kN/m),quantity"
    return _written(folder, name, BEAMS.format(name=name, lengths=lengths), [header, *lines])


def columns(folder):
    """300 columns of four lengths, each with three load cases."""
    random, lines = np.random.default_rng(0), ["id,length (m),N (kN),Mx (kN*m),My (kN*m),quantity"]
    for k in range(300):
        length, axial = random.choice([3, 3.3, 3.6, 4.2]), random.uniform(400, 4500)
        quantity = random.integers(1, 13)
        for share in (1, 0.8, 0.45):
            mx, my = random.uniform(10, 220), random.uniform(5, 90)
            lines.append(f"C{k},{length},{axial * share:.0f},{mx:.0f},{my:.0f},{quantity}")
    return _written(folder, "columns-300", COLUMNS, lines)


def stated_beams(folder, rows, types, seed=0):
    """Spans of 4 to 9 m, whose sagging, hogging and shear vary apart. Nothing is rounded."""
    random = np.random.default_rng(seed)
    span, load = random.uniform(4, 9, rows), random.uniform(20, 70, rows)
    sagging, hogging = (load * span**2 / random.uniform(9, most, rows) for most in (20, 24))
    shear = load * span * random.uniform(0.45, 0.62, rows)
    member = "{width: [300, 400], depth: {from: 400, to: 900, step: 50}}"
    header = "id,span (m),sagging (kNm),hogging (kNm),shear (kN)"
    table = np.arange(rows), span, sagging, hogging, shear
    return _analysed(folder, f"stated-{rows}-{seed}", member, f"{{types: {types}}}", header, table)


def two_case_columns(folder, rows, seed=0):
    """Columns of three lengths, each with two cases of biaxial bending."""
    random = np.random.default_rng(seed)
    length, axial = random.choice([3.2, 3.6, 4.5], rows), random.uniform(200, 3600, rows)
    cases = np.repeat(np.arange(rows), 2)
    axial = axial[cases] * random.uniform(0.7, 1.25, cases.size)
    mx, my = (random.exponential(mean, cases.size).clip(0, 6 * mean) for mean in (50, 35))
    member = "{kind: column, width: [300, 400, 500, 600], depth: [300, 400, 500, 600]}"
    header, table = "id,length (m),N (kN),Mx (kNm),My (kNm)", (cases, length[cases], axial, mx, my)
    return _analysed(folder, f"columns-{rows}-{seed}", member, "{types: 12}", header, table)


def pretensioned_beams(folder, rows, seed=0):
    """Spans of 3 to 10 m to the centimetre, made in fixed lengths, under unrounded loads."""
    random, name = np.random.default_rng(seed), f"pretensioned-{rows}-{seed}"
    span, dead, live = (random.uniform(*ends, rows) for ends in ((3, 10), (2, 8), (8, 28)))
    member = "{profiles: [12RB20, 12RB28, 12RB36]}\n"
    member += "prestress: {strand: {name: Y1860S7-12.5, price: 1.35}}"
    header, table = "id,span (m),dead (kN/m),live (kN/m)", (range(rows), span.round(2), dead, live)
    return _analysed(folder, name, member, "{types: 8, lengths: fixed}", header, table)


def _analysed(folder, name, member, catalogue, header, table):
    lines = [f"M{k},{','.join(f'{v:.8g}' for v in row)}" for k, *row in zip(*table, strict=True)]
    study = ANALYSED.format(name=name, member=member, catalogue=catalogue)
    return _written(folder, name, study, [header, *lines])


def _written(folder, name, study, lines):
    Path(folder, f"{name}.csv").write_text("\n".join(lines) + "\n", "utf-8")
    Path(folder, f"{name}.yaml").write_text(study, "utf-8")
    return f"{name}.yaml"
