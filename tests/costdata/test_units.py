import pint
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from costdata.money import read_carbon, read_price
from costdata.numbers import QuantityError
from costdata.units import KINDS, Units, read

PEER = pint.UnitRegistry()


@pytest.mark.parametrize(
    ("text", "kind", "same"),
    [
        ("6", "span", "6 m"),
        ("1e3", "size", "1 m"),
        ("010", "size", "10 mm"),
        ("1,5 m", "span", "1.5 m"),
        ("1 200,5 mm", "span", "1200.5 mm"),
        ("1,200.5 MM", "span", "1200.5 mm"),
        ("６．５\u00a0ｍ", "span", "6.5 m"),
        ("20' - 6 1/2\"", "span", "246.5 inch"),
        ("20′-6½″", "span", "246.5 inch"),
        ("20 ft 6 in", "span", "246 inch"),
        ("3/4 in", "size", "0.75 inch"),
        ("5 kN/m²", "area_load", "5 kPa"),
        ("500 kg/m2", "area_load", "500 kgf/m**2"),
        ("100 psf", "area_load", "100 lbf/ft**2"),
        ("1.2 t/m", "line_load", "1200 kgf/m"),
        ("2 klf", "line_load", "2 kip/ft"),
        ("8 кН/пог.м", "line_load", "8 kN/m"),
        ("8千牛/米", "line_load", "8 kN/m"),
        ("100 кгс/см2", "stress", "100 kgf/cm**2"),
        ("30 mpa", "stress", "30 MPa"),
        ("30 N/mm^2", "stress", "30 MPa"),
        ("60 ksi", "stress", "60 ksi"),
        ("150 pcf", "unit_weight", "150 lbf/ft**3"),
        ("150 kN*m", "moment", "150 kN*m"),
        ("150 kNm", "moment", "150 kN*m"),
        ("−3 kip-ft", "moment", "-3 kip*ft"),
        ("1/24", "ratio", "1/24 dimensionless"),
        ("0.1 %", "ratio", "0.001 dimensionless"),
    ],
)
def test_reads_as_pints_own_registry_does(text, kind, same):
    assert read(text, kind).value == pytest.approx(PEER.Quantity(same).to_base_units().magnitude)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1,200", "could be 1.200 or 1200"),
        ("nan", "NaN"),
        (".inf", "infinite"),
        ("1e999", "too large"),
        ("6 kN", "not a unit of a length"),
        ("6 metr", "did you mean 'm'"),
        ("2*3 m", "not arithmetic"),
        ("9**9**9", "not arithmetic"),
        ("10³ mm", "not arithmetic"),
        ("6-7 m", "not arithmetic"),
        ("1.2.3", "separators"),
        ("6 ton", "ambiguous"),
        ("1 " + "m/m*" * 15 + "m", "at most 40"),
        ("1" * 200, "at most 80"),
    ],
)
def test_refuses(text, cause):
    with pytest.raises(QuantityError, match=cause):
        read(text, "span")


def test_prices_and_carbon():
    assert read_price("€1100/t", "mass") == read_price("1,1 eur/kg", "mass")
    assert read_price("76.4554858 USD/yd3", "volume").amount == pytest.approx(100)
    assert read_carbon("1.99 tCO2e/t", "mass").amount == pytest.approx(1.99)
    with pytest.raises(QuantityError, match="not a unit of a volume"):
        read_price("120 EUR/m2", "volume")


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.floats(1e-3, 1e7), st.sampled_from(sorted(KINDS)), st.sampled_from(["si", "kgf", "us"]))
def test_what_is_shown_reads_back(value, kind, system):
    assert read(Units(system).show(value, kind), kind).value == pytest.approx(value, rel=1e-3)


PIECES = [
    *"0129.,-+e/*^()'\" %²½٣",
    "kN",
    "m",
    "ft",
    "in",
    "кгс",
    "t",
    "€",
    "EUR",
    "inf",
    "\0",
    "**",
]


@settings(derandomize=True, max_examples=1500, deadline=None)
@given(st.lists(st.sampled_from(PIECES), max_size=10).map("".join) | st.text(max_size=12))
def test_any_text_gives_a_finite_value_or_our_error(text):
    for parse in (
        lambda: read(text, "span").value,
        lambda: read(text, "ratio").value,
        lambda: read_price(text, "mass").amount,
        lambda: read_carbon(text, "volume").amount,
    ):
        try:
            value = parse()
        except QuantityError:
            continue
        assert abs(value) < float("inf")


def test_inches_alone_keep_their_unit_so_that_advice_quotes_the_number_typed():
    assert [read(text, "size").unit for text in ("50 in", '50"', "4' 2\"")] == ["in", "in", "ft"]
