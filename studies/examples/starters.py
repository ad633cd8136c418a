"""A study over ranges for each product and code, with three concretes to compare."""

from dataclasses import dataclass
from typing import Any

Data = dict[str, Any]
ILLUSTRATIVE = "Illustrative round figures; put in your own"


@dataclass(frozen=True)
class Product:
    """What a factory makes: a kind of member, with bars or with strands."""

    title: str
    kind: str
    pretensioned: bool = False


PRODUCTS = {
    "beam": Product("Reinforced beams", "beam"),
    "slab": Product("Reinforced slabs", "slab"),
    "hollow-core": Product("Hollow-core", "slab", True),
    "double-tee": Product("Double tees", "slab", True),
    "pretensioned-beam": Product("Pretensioned beams", "beam", True),
    "column": Product("Columns", "column"),
    "pile": Product("Piles", "pile"),
}
CODE_TITLES = {
    "en1992": "EN 1992",
    "aci318": "ACI 318, in US units",
    "gb50010": "GB 50010",
    "antonov": "Antonov, 1957",
}
STRANDS = {"en1992": ("Y1860S7-12.5", "1.4"), "aci318": ("1/2 in", "1.1 /lb")}
# The currency, the steel, and the concretes: the first three for bars, the last three for strands.
_MATERIALS = {
    "en1992": (
        "EUR",
        ("B500B", "1.2"),
        {"C30/37": "115", "C40/50": "128", "C50/60": "142", "C60/75": "160"},
    ),
    "aci318": (
        "USD",
        ("Grade 60", "0.8 /lb"),
        {f"{k}000 psi": f"{100 + 13 * k} /yd3" for k in (4, 5, 6, 8)},
    ),
    "gb50010": ("CNY", ("HRB400", "4.8"), {"C30": "450", "C40": "500", "C50": "560"}),
}
_OF_1957 = {  # the library has their prices; the design strengths are assumed
    "currency": "RUB",
    "concrete": [
        {"name": f"M{mark}", "strength": f"{strength} kgf/cm2"}
        for mark, strength in ((200, 110), (300, 160), (400, 210))
    ],
    "steel": [{"name": "St5", "strength": "2400 kgf/cm2"}],
}


def _steps(first: float, last: float, step: float, unit: str) -> Data:
    return {"from": f"{first} {unit}", "to": f"{last} {unit}", "step": f"{step} {unit}"}


def _each(unit: str, *values: float) -> list[str]:
    return [f"{value} {unit}" for value in values]


_FLOOR = {"dead": "1.5 kN/m2", "live": _each("kN/m2", 2.5, 5)}
_US_FLOOR = {"dead": "15 psf", "live": _each("psf", 40, 80)}
_BEAM = {"dead": "10 kN/m", "live": _steps(10, 30, 10, "kN/m")}
_US_BEAM = {"dead": "0.7 kip/ft", "live": _steps(0.5, 1.5, 0.5, "kip/ft")}
_AXIAL = {"N": _steps(1000, 3000, 1000, "kN"), "Mx": "50 kN*m"}
_US_AXIAL = {"N": _steps(200, 600, 200, "kip"), "Mx": "40 kip*ft"}
_TEES = {"profiles": ["10DT24", "10DT32"]}
_GIRDERS = {"profiles": ["12RB24", "12RB32", "16RB40"]}
# Each product's sizes and demand: metric, then US.
_RANGES: dict[str, tuple[tuple[Data, Data], tuple[Data, Data]]] = {
    "beam": (
        (
            {"width": "300 mm", "depth": _steps(300, 1000, 50, "mm")},
            {"span": _steps(4, 8, 1, "m")} | _BEAM,
        ),
        (
            {"width": "12 in", "depth": _steps(12, 40, 2, "in")},
            {"span": _steps(12, 28, 4, "ft")} | _US_BEAM,
        ),
    ),
    "slab": (
        (
            {"width": "1200 mm", "depth": _steps(120, 360, 20, "mm")},
            {"span": _steps(3, 6, 1, "m")} | _FLOOR,
        ),
        (
            {"width": "4 ft", "depth": _steps(5, 14, 1, "in")},
            {"span": _steps(8, 20, 4, "ft")} | _US_FLOOR,
        ),
    ),
    "hollow-core": (
        ({"profiles": ["HC200", "HC265", "HC320"]}, {"span": _steps(6, 10, 1, "m")} | _FLOOR),
        ({"profiles": ["4HC8", "4HC10"]}, {"span": _steps(16, 28, 4, "ft")} | _US_FLOOR),
    ),
    "double-tee": (
        (_TEES, {"span": _steps(10, 14, 2, "m")} | _FLOOR),
        (_TEES, {"span": _steps(40, 60, 10, "ft")} | _US_FLOOR),
    ),
    "pretensioned-beam": (
        (_GIRDERS, {"span": _steps(6, 10, 2, "m")} | _BEAM),
        (_GIRDERS, {"span": _steps(20, 36, 8, "ft")} | _US_BEAM),
    ),
    "column": (
        ({"width": _each("mm", 300, 400, 500)}, {"length": _each("m", 3, 4)} | _AXIAL),
        ({"width": _each("in", 12, 16, 20)}, {"length": _each("ft", 10, 14)} | _US_AXIAL),
    ),
    "pile": (
        ({"diameter": _each("mm", 400, 500, 600)}, {"length": _each("m", 9, 12)} | _AXIAL),
        ({"diameter": _each("in", 16, 20, 24)}, {"length": _each("ft", 30, 40)} | _US_AXIAL),
    ),
}


def codes_for(product: str) -> list[str]:
    """Those under which it can be designed."""
    return [*(STRANDS if PRODUCTS[product].pretensioned else CODE_TITLES)]


def materials(code: str, pretensioned: bool) -> Data:
    """The keys that hold materials and their prices."""
    if code not in _MATERIALS:
        return dict(_OF_1957)
    currency, steel, concretes = _MATERIALS[code]
    grades = [{"name": name, "price": price} for name, price in concretes.items()]
    found: Data = {
        "currency": currency,
        "price_source": ILLUSTRATIVE,
        "concrete": grades[-3:] if pretensioned else grades[:3],
        "steel": [{"name": steel[0], "price": steel[1]}],
    }
    if pretensioned and code in STRANDS:
        found["prestress"] = {"strand": [{"name": STRANDS[code][0], "price": STRANDS[code][1]}]}
    return found


def starter(product: str, code: str, us: bool) -> Data:
    """A study that runs as it is. ``us`` is for sizes and loads in US units."""
    made, (sizes, demand) = PRODUCTS[product], _RANGES[product][us]
    if code == "antonov":  # it has one load
        demand = {k.replace("live", "load"): v for k, v in demand.items() if k != "dead"}
    return {
        "version": "2",
        "code": code,
        **({"units": "us"} if us else {}),
        "member": {"kind": made.kind} | sizes,
        **materials(code, made.pretensioned),
        "demand": demand | {"quantity": "10"},
        "catalogue": {"types": "3"},
    }
