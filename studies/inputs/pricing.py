"""A study's materials and money, completed from its price list and the library."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

from costdata.library import library, name_key
from costdata.materials import GRAVITY, STEEL_DENSITY, Concrete, Rates, Steel
from costdata.money import Price
from optim.codes.strands import Strand
from studies.reading.errors import Problem, nearest
from studies.reading.validation import ValidationNotes, validate
from studies.reading.yaml_file import Document, Key
from studies.schema.materials import ConcreteEntry, PriceList, SteelEntry, StrandEntry
from studies.schema.study import Study

Entry = TypeVar("Entry", ConcreteEntry, SteelEntry, StrandEntry)

STEEL_TO_CONCRETE = (2, 3000)
"""The usual price of a volume of steel over that of concrete lies well inside this range."""


@cache
def code_library(code: str) -> PriceList:
    """The materials that ship for a code."""
    return validate(PriceList, Document(Path(f"{code} library"), library(code)))


@dataclass
class Pricing:
    """Turns entries into materials and prices into the study's currency, noting what is wrong."""

    study: Study
    document: Document
    problems: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    files: list[Path] = field(default_factory=list)
    carbon_known: bool = True

    def __post_init__(self) -> None:
        study = self.study
        self.currency = study.currency
        self._own = PriceList.model_construct(
            source=study.price_source, date=study.price_date, rates=study.rates
        )
        self._lists = [code_library(study.code)]
        if study.prices:
            self.files.append(self.document.named_file(("prices",), study.prices))
            file, notes = self.document.named_yaml(self.files[0]), ValidationNotes()
            listed = validate(PriceList, file, notes)
            self.warnings += notes.warnings(file)
            source = listed.source or self.files[0].name
            self._lists.insert(0, listed.model_copy(update={"source": source}))
        self._used: dict[tuple[str, str], None] = {}
        self.levy = self.money(study.carbon_price, ("carbon_price",))

    @property
    def sources(self) -> list[str]:
        """Where and when the prices in use come from."""
        named = ((s or "The study's own") + (d and f", as of {d}") for s, d in self._used if s or d)
        return list(named)

    @property
    def dates(self) -> list[str]:
        """The dates of the prices in use."""
        return sorted({date for _, date in self._used if date})

    def money(self, price: Price | None, key: Key, origin: PriceList | None = None) -> float:
        """A price in the study's currency; 0 for none."""
        if price is None:
            return 0.0
        origin = origin or self._own
        self._used[origin.source, origin.date] = None
        currency = price.currency or origin.currency or self.currency
        self.currency = self.currency or currency
        if currency == self.currency:
            return price.amount
        if currency not in self.study.exchange:
            self._refuse(
                key,
                f"is priced in {currency}, but the study is in {self.currency}; price it in "
                f"{self.currency}, or add `exchange: {{{currency}: what one {currency} costs}}`",
            )
        return price.amount * self.study.exchange.get(currency, 1.0)

    def concretes(self) -> tuple[Concrete, ...]:
        """The study's concrete grades."""
        return self._concretes(self.study.concrete, lambda k: ("concrete", k))

    def topping(self) -> Concrete | None:
        """The topping's concrete, if there is one."""
        entries = [self.study.topping.concrete] if self.study.topping else []
        return next(iter(self._concretes(entries, lambda _: ("topping", "concrete"))), None)

    def _concretes(
        self, entries: Sequence[ConcreteEntry], key: Callable[[int], Key]
    ) -> tuple[Concrete, ...]:
        found = []
        usual = 2400 * GRAVITY if self.study.code == "antonov" else 25e3
        for name, given, price in self._complete("concrete", entries, key):
            weight = given.get("unit_weight", usual)
            carbon = given["carbon"].amount
            carbon *= weight / GRAVITY if given["carbon"].per == "mass" else 1
            price += self.levy * carbon
            found.append(Concrete(name, given["strength"], weight, price, carbon))
        return tuple(found)

    def steels(self, concretes: Sequence[Concrete]) -> tuple[Steel, ...]:
        """The study's steels."""
        found = self._by_mass("steel", self.study.steel, lambda index: ("steel", index), concretes)
        return tuple(Steel(*steel) for steel, _ in found)

    def strands(self, concretes: Sequence[Concrete]) -> tuple[Strand, ...]:
        """The study's strands."""
        entries = self.study.prestress.strand if self.study.prestress else ()
        found = self._by_mass("strand", entries, lambda k: ("prestress", "strand", k), concretes)
        return tuple(Strand(*steel, given["diameter"], given["area"]) for steel, given in found)

    def _by_mass(
        self,
        kind: str,
        entries: Sequence[Entry],
        key: Callable[[int], Key],
        concretes: Sequence[Concrete],
    ) -> Iterator[tuple[tuple[str, float, float, float], dict[str, Any]]]:
        """With a warning where a price seems to be per the wrong unit."""
        for index, (name, given, price) in enumerate(self._complete(kind, entries, key)):
            at: Key = key(index)
            price /= STEEL_DENSITY if given["price"].per == "volume" else 1
            times = price * STEEL_DENSITY / concretes[0].price if concretes else 100
            if not STEEL_TO_CONCRETE[0] < times < STEEL_TO_CONCRETE[1]:
                hint = f"if it is per tonne, write '{price:g} /t'" if times > 1e3 else "check both"
                message = f"makes {kind} cost {times:,.3g} times as much as concrete by volume"
                self.warnings.append(self.document.problem((*at, "price"), f"{message}; {hint}"))
            carbon = given["carbon"].amount
            yield (name, given["strength"], price + self.levy * carbon, carbon), given

    def rates(self) -> Rates:
        """Formwork, transport, and the labour of tying."""
        rates = {}
        for name in ("formwork", "transport"):
            carbon, _ = self._rate(f"{name}_carbon")
            price, origin = self._rate(name)
            rates[f"{name}_carbon"] = emitted = carbon.amount if carbon else 0.0
            rates[name] = self.money(price, ("rates", name), origin) + self.levy * emitted
        for name in ("per_bar", "per_link"):
            price, origin = self._rate(name)
            rates[name] = self.money(price, ("rates", name), origin)
        return Rates(**rates)

    def _rate(self, name: str) -> tuple[Price | None, PriceList | None]:
        given = ((getattr(p.rates, name), p) for p in (self._own, *self._lists))
        return next((pair for pair in given if pair[0]), (None, None))

    def _complete(
        self, kind: str, entries: Sequence[Entry], at: Callable[[int], Key]
    ) -> list[tuple[str, dict[str, Any], float]]:
        """Each entry's name, keys and price: its own, else the price list's, else the library's."""
        done: list[tuple[str, dict[str, Any], float]] = []
        listed = [(e, p) for p in self._lists for e in getattr(p, kind)]
        for index, entry in enumerate(entries):
            key: Key = at(index)
            layers = [(entry, self._own)]
            layers += [(e, p) for e, p in listed if name_key(e.name) == name_key(entry.name)]
            given = {k: v for e, _ in reversed(layers) for k, v in e if v is not None}
            name = entry.name or f"{kind} {index + 1}"
            needs_carbon = self.study.objective == "carbon" or self.study.carbon_price
            needed = ["strength", "price"] + ["carbon"] * bool(needs_carbon)
            needed += ["diameter", "area"] * (kind == "strand")
            if missing := [own for own in needed if own not in given]:
                near = nearest(name, (e.name for e, _ in listed)) if len(layers) == 1 else None
                hint = f", or did you mean the library's {near!r}?" if near else ""
                keys = " and ".join(f"`{own}`" for own in missing)
                self._refuse(key, f"{name!r} has no {keys}; add what is missing{hint}")
            elif any(name == other for other, _, _ in done):
                self._refuse((*key, "name"), f"{name!r} is listed twice; rename one")
            else:
                self.carbon_known &= "carbon" in given
                origin = next(p for e, p in layers if e.price)
                price = self.money(given["price"], (*key, "price"), origin)
                done.append((name, {"carbon": Price(0.0), **given}, price))
        return done

    def _refuse(self, key: Key, message: str) -> None:
        self.problems.append(self.document.problem(key, message))
