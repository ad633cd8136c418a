"""The equations here are written afresh from the papers, and share no code with the charts."""

import re
from math import pi, sin, sqrt

import numpy as np
import pytest

from studies.cli.chart_reading import run_nomogram
from studies.reading.errors import InputError
from tests.browsing import overflow
from tests.studies.nomogram.ruler import Sheet
from tests.studies.scenes import called


def cost(xi, w):
    return {"xi": xi, "W": w, "rho": xi * (w + 1) + 2 * sqrt(w + 0.5)}


def depth(xi, w):
    return {"xi": xi, "W": w, "r": xi + (w + 1) / sqrt(w + 0.5)}


def self_weight(span, load):
    return {"span": span, "load": load, "xi": 0.0123 * 2.4 * span * 1.2 / sqrt(load / 9.80665)}


def circle(k2, alpha):
    omega = (alpha - sin(2 * pi * alpha) / (2 * pi)) / (1.25 - 3 * alpha)
    arms = sin(pi * alpha) + sin(pi * (1.25 - 2 * alpha))
    k1 = 2 / 3 * sin(pi * alpha) ** 3 + k2 * omega * arms
    return {"K1": k1, "K2": k2, "alpha": alpha, "omega": omega}


def ring(k4, alpha):
    omega = alpha / (1 - 2.5 * alpha)
    k3 = pi / sin(pi * alpha) - k4 * omega * (1 + sin(1.5 * pi * alpha) / sin(pi * alpha))
    return {"K3": k3, "K4": k4, "alpha": alpha, "omega": omega}


def cubic(b, xi):
    return {"B": b, "C": 2.544 * xi**2 - xi**3 - b * xi, "xi": xi}


# An equation whose first two results are what a user knows, and the scales of its arguments.
EQUATIONS = {
    "cost": (cost, "xi", "W"),
    "depth": (depth, "xi", "W"),
    "self-weight": (self_weight, "span", "load"),
    "circle": (circle, "K2", "alpha"),
    "ring": (ring, "K4", "alpha"),
    "small-eccentricity": (cubic, "B", "xi"),
}
each_chart = pytest.mark.parametrize("name", EQUATIONS)


@pytest.fixture(scope="module")
def sheets(tmp_path_factory):
    folder = tmp_path_factory.mktemp("charts")
    for name in EQUATIONS:
        run_nomogram(name, folder / f"{name}.svg", ())
    return {name: Sheet(folder / f"{name}.svg") for name in EQUATIONS}


def cases(sheet, name, count):
    """Seeded solutions of the equation that lie on the sheet."""
    equation, *free = EQUATIONS[name]
    random, scales = np.random.default_rng(1957), sheet.scales
    while count:
        case = equation(*(random.uniform(*scales[x].values[[0, -1]]) for x in free))
        if all(scales[x].values[1] < value < scales[x].values[-2] for x, value in case.items()):
            count -= 1
            yield dict(list(case.items())[:2]), dict(list(case.items())[2:])


@each_chart
def test_a_ruler_reads_the_equations_answer(sheets, name):
    for known, wanted in cases(sheets[name], name, 200):
        read = {x: sheets[name].read(x, **known) for x in wanted}
        assert read == pytest.approx(wanted, rel=0.005), known


@each_chart
def test_the_line_and_the_printed_answer_are_the_equations(sheets, name, tmp_path):
    for known, wanted in cases(sheets[name], name, 2):
        at = [f"{x}={value}" for x, value in known.items()]
        answer = run_nomogram(name, tmp_path / "chart.svg", at)[0].split("give")[1]
        printed = [float(number) for number in re.findall(r"= (\d+\.?\d*)", answer)]
        assert printed == pytest.approx(list(wanted.values()), rel=1e-3)
        drawn = Sheet(tmp_path / "chart.svg")
        crossed = {x: scale.crossed(*drawn.line) for x, scale in drawn.scales.items()}
        assert crossed == pytest.approx(known | wanted, rel=0.005)


@each_chart
def test_ticks_can_be_told_apart(sheets, name):
    for scale in sheets[name].scales.values():
        gaps = abs(np.diff(scale.points))
        assert 0.98 < gaps.min() <= gaps.max() < 5


def test_antonovs_printed_readings(sheets):
    assert sheets["cost"].read("rho", xi=0.4, W=5) == pytest.approx(7.1, rel=0.002)
    assert sheets["cost"].read("rho", xi=1, W=2) == pytest.approx(6.162278, rel=0.002)
    assert sheets["depth"].read("r", xi=0.32, W=4.5) == pytest.approx(2.78, rel=0.002)


@pytest.mark.parametrize(
    ("xi", "w", "rho", "r"),
    [(0.4, 5, 7.274423, 3.058776), (0.32, 4.5, 6.345194, 2.841856), (0.2, 1, 2.873863, 1.849242)],
)
def test_the_sheets_recipe_gives_the_exact_values(sheets, xi, w, rho, r):
    k = sqrt(1 + xi**2 / 2)
    assert k * sheets["cost"].read("rho", xi=xi / k, W=w) == pytest.approx(rho, rel=0.002)
    assert k * sheets["depth"].read("r", xi=xi / k, W=w) == pytest.approx(r, rel=0.002)


def test_liu_and_xias_round_sections(sheets):
    known = {"K1": 150e6 / (16.5 * 200**3), "K2": 175 / 200}
    assert sheets["circle"].read("alpha", **known) == pytest.approx(0.30923, rel=0.002)
    steel = sheets["circle"].read("omega", **known) * pi * 200**2 * 16.5 / 310
    assert steel == pytest.approx(3340.4, rel=0.002)
    area = pi * (200**2 - 140**2)
    known = dict.fromkeys(("K3", "K4"), 16.5 * area * 170 / 60e6)
    assert sheets["ring"].read("alpha", **known) == pytest.approx(0.19006, rel=0.002)
    assert sheets["ring"].read("omega", **known) * area * 16.5 / 310 == pytest.approx(
        1235.3, rel=0.002
    )


@pytest.mark.parametrize(
    ("b", "h0", "cover", "f_c", "f_y", "axial", "e", "xi", "steel"),
    [
        (400, 565, 35, 11, 310, 2500e3, 331, 0.8726, 831.5),
        (300, 465, 35, 13.5, 310, 1250e3, 450.9, 0.6059, 1453.7),
        (400, 560, 40, 19.1, 300, 3200e3, 395.96, 0.6995, 1136.4),
        (300, 460, 40, 11.9, 360, 1280e3, 385.2, 0.6687, 1037.1),
        (300, 510, 40, 14.3, 300, 1230e3, 533, 0.5541, 1479.3),
    ],
)
def test_liu_and_xias_columns(sheets, b, h0, cover, f_c, f_y, axial, e, xi, steel):
    beta, gamma = axial / (f_c * b * h0), 1 - cover / h0
    alpha = beta * e / h0
    known = {"B": 2 * alpha + 0.512 * gamma + 1.088, "C": -0.512 * gamma * beta - 1.088 * alpha}
    read = sheets["small-eccentricity"].read("xi", **known)
    assert read == pytest.approx(xi, rel=0.002)
    assert (alpha - read * (1 - read / 2)) * f_c * b * h0 / (gamma * f_y) == pytest.approx(
        steel, rel=0.002
    )


# In mm: each text's box, and the points along every line but the reading line.
MEASURE = """() => {
  const boxes = [...document.querySelectorAll("svg text")].map(text => {
    const {x, y, width, height} = text.getBBox();
    return {text: text.textContent, box: [x, y, x + width, y + height]};
  });
  const lines = document.querySelectorAll("svg :is(polyline, path, line:not(.reading))");
  const points = [...lines].flatMap(line => Array.from(
    {length: Math.ceil(line.getTotalLength() / 0.8) + 1},
    (_, k) => { const p = line.getPointAtLength(k * 0.8); return [p.x, p.y]; }));
  return {boxes, points};
}"""


@each_chart
def test_no_text_touches_another_or_a_line_and_the_page_prints_on_one_sheet(name, visit, tmp_path):
    at = ["xi=0.213456", "W=0.712345"] if name in ("cost", "depth") else []  # the most remarks
    run_nomogram(name, tmp_path / "chart.html", at)
    page = visit(tmp_path / "chart.html")
    found = page.evaluate(MEASURE)
    boxes, points = np.array([each["box"] for each in found["boxes"]]), np.array(found["points"])
    assert len(boxes) > 40
    assert (boxes[:, :2] > 10).all()
    assert (boxes[:, 2:] < (200, 290)).all()
    for each, box in zip(found["boxes"], boxes, strict=True):
        overlaps = (boxes[:, :2] < box[2:]).all(1) & (boxes[:, 2:] > box[:2]).all(1)
        assert overlaps.sum() == 1, each
        assert not ((points > box[:2]) & (points < box[2:])).all(1).any(), each
    assert len(re.findall(rb"/Type /Page\b", page.pdf(prefer_css_page_size=True))) == 1
    page.set_viewport_size({"width": 390, "height": 800})
    assert overflow(page) == 0


@pytest.mark.parametrize(
    ("name", "at", "words"),
    [
        ("rho", ["ρ=7.0904", "w=5"], "give ξ = 0.4."),
        ("cost", ["xi=0.2", "W=1"], "= 0.554 exceeds 0.55"),
        ("r", ["xi=0.32", "W=4.5"], "exact r is 2.842"),
        ("xi", ["span=6000 mm", "load=1 t/m2"], "give ξ = 0.2125"),
        ("circle", ["omega=0.49942", "K_2=0.875"], "α = 0.3092 and K_1 = 1.136"),
        ("cost", ["xi=0", "W=0.5"], "give ρ = 2."),
    ],
)
def test_any_two_values_in_any_units(name, at, words, tmp_path):
    assert words in " ".join(run_nomogram(name, tmp_path / "chart.svg", at))


@pytest.mark.parametrize(
    ("name", "out", "at", "words"),
    [
        (None, "a.svg", [], "small-eccentricity"),
        ("cirle", "a.svg", [], "did you mean 'circle'"),
        ("cost", "a.png", [], "should end in .svg"),
        ("cost", "a.svg", ["xi=0.4"], "--at xi=0.4 --at W=5"),
        ("cost", "a.svg", ["xi=0.4", "xi=0.5"], "two different scales"),
        ("cost", "a.svg", ["xi=0.4", "W=5", "rho=7"], "two different scales"),
        ("ring", "a.svg", ["alpha=0.2", "omega=0.4"], "two different scales"),
        ("cost", "a.svg", ["xi=0.4", "span=5"], "one of xi, W, rho"),
        ("cost", "a.svg", ["xi=nan", "W=5"], "not a number"),
        ("xi", "a.svg", ["span=6 kN", "load=5"], "not a unit of a length"),
        ("cost", "a.svg", ["xi=1.2", "W=5"], "off its scale, which runs from 0 to 1"),
        ("cost", "a.svg", ["xi=1", "W=12"], "misses the scale of rho"),
        ("small-eccentricity", "a.svg", ["B=3", "C=-0.9"], "misses the scale of xi"),
    ],
)
def test_bad_input_is_refused_and_writes_nothing(name, out, at, words, tmp_path):
    with pytest.raises(InputError, match=re.escape(words)):
        run_nomogram(name, tmp_path / out, at)
    assert not list(tmp_path.iterdir())


def test_the_command_replaces_its_own_chart_but_no_file_of_the_users(tmp_path):
    assert called("nomogram", "ring", cwd=tmp_path).returncode == 0
    done = called("nomogram", "ring", "--at", "K3=3", "--at", "K4=3", cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    assert "α = 0.1899" in done.stdout
    (tmp_path / "mine.svg").write_text("mine")
    refused = called("nomogram", "ring", "--out", "mine.svg", cwd=tmp_path)
    assert (refused.returncode, (tmp_path / "mine.svg").read_text()) == (2, "mine")
