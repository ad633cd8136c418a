"""The designer of pretensioned members."""

from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field, replace

import numpy as np

from costdata.materials import GRAVITY, STEEL_DENSITY
from costdata.units import Units
from optim.codes import vibration
from optim.members.pretensioned import (
    cage,
    checks,
    describing,
    notes,
    obstacles,
    sawn,
    search,
    stated,
)
from optim.members.pretensioned.cage import Cage
from optim.members.pretensioned.checks import Sections
from optim.members.pretensioned.groups import Group
from optim.members.pretensioned.loaded import Loaded, loaded
from optim.members.pretensioned.table import PatternTable
from optim.model import (
    Bools,
    Check,
    Choices,
    Demand,
    Designer,
    Designs,
    Drawing,
    ExistingSection,
    Floats,
    Ints,
    Quantities,
)
from optim.model.checks import passing, worst_of
from optim.model.diagrams import Diagram


@dataclass(frozen=True)
class PretensionedDesigner(Designer):
    """``choices`` names profiles and strands of the table, in any order."""

    table: PatternTable
    choices: Choices
    strength_alone: bool = False  # for bounds: see ``relaxed``
    _sound: dict[tuple[float, float], Bools] = field(default_factory=dict, repr=False)

    @property
    def unchecked(self) -> Sequence[str]:
        return notes.unchecked(self.table)

    @property
    def assumptions(self) -> Sequence[str]:
        return notes.assumptions(self.table)

    @property
    def monotone(self) -> bool:
        return self.strength_alone

    @property
    def speed(self) -> int:
        return 3_500 if self.table.columns["linked"].any() else 7_000

    @property
    def factors(self) -> Mapping[str, float]:
        return {"load": self.table.spec.combinations[0].live}

    def relaxed(self) -> Designer:
        """For lower bounds: it checks only the section itself, and bending without any loss."""
        return replace(self, strength_alone=True)

    def with_frequency(self) -> Designer:
        table = copy(self.table)
        table.spec = replace(table.spec, frequency=table.spec.frequency or vibration.ANY)
        return replace(self, table=table)

    def design(self, demand: Demand) -> Designs:
        c = self._candidates(demand)
        if not c.least.size:
            nothing = np.zeros(len(demand), dtype=int)
            return self._void(Sections(self.table, nothing, nothing, nothing))
        price, chosen, needed = search.best(
            c, self.choices, demand, [np.arange(c.least.size)], self.strength_alone
        )
        return self._caged(c.sections.take(chosen[0]), needed[:, 0], np.isfinite(price[0]))

    def _caged(self, sections: Sections, needed: Floats, found: Bools) -> Designs:
        """With the cheapest cage for ``search.needs``; priced inf unless ``found``."""
        links, closest, top = needed
        widest = np.where(closest < 0, -closest, sections.widest)
        made = self.priced(sections, cage.cheapest(sections, self.choices, links, widest, top)[0])
        return replace(
            made, price=np.where(found, made.price, np.inf), cost=np.where(found, made.cost, np.inf)
        )

    def prices(self, demand: Demand) -> Floats:
        c, choices = self._candidates(demand), self.choices
        shape = len(choices.concretes), len(choices.profiles)
        profile = self._places("profile", choices.profiles)[c.sections.pattern]
        family = c.sections.concrete * shape[1] + profile
        groups = [np.flatnonzero(family == k) for k in range(shape[0] * shape[1])]
        if not c.least.size:
            return np.full((len(demand), *shape), np.inf)
        return search.best(c, choices, demand, groups, self.strength_alone)[0].T.reshape(-1, *shape)

    def section_prices(self, demand: Demand, most: int) -> tuple[Floats, Ints] | None:
        c = self._candidates(demand)
        prices = search.each(c, self.choices, demand, most)
        return None if prices is None else (prices, c.sections["profile"].astype(int))

    def patterns(self, demand: Demand, most: int) -> tuple[Designs, Floats] | None:
        c = self._candidates(demand)
        prices, none = search.each(c, self.choices, demand, most), np.zeros(c.least.size)
        if prices is None:
            return None
        return self.priced(c.sections, dict.fromkeys(cage.NAMES, none)), prices

    def completed(self, patterns: Designs, demand: Demand) -> Designs:
        s = self._sections(patterns)
        needed = demand.worst(search.needs(s.take(demand.member), self.choices, demand).T).T
        return self._caged(s, np.where(np.isfinite(needed), needed, 0), np.isfinite(needed[0]))

    def checks(self, designs: Designs, demand: Demand) -> Sequence[Check]:
        ways = sawn.ways(self.table, designs.detail["pattern"].astype(int)[demand.member], demand)
        if ways is None:
            return self._checks(designs, demand)
        return [worst_of(c, ways) for c in self._checks(designs.take(demand.member), ways)]

    def _checks(self, designs: Designs, demand: Demand) -> list[Check]:
        _refuse_actions(demand)
        own, w = designs.take(demand.member), self.table.spec.working()
        s = self._sections(own)
        m = whole = s.member(self.choices, demand)
        if demand.width.any():
            whole = s.member(self.choices, replace(demand, width=0 * demand.width))
        whole.note(w)
        with np.errstate(all="ignore"):  # of rules that do not apply
            made = loaded(s, m, own.detail).checks + checks.of_section(w, s, whole)
        w.given("h_max", demand.max_depth, "size", "the member's limit, on the precast depth")
        limited = np.where(np.isfinite(demand.max_depth), m.depth / demand.max_depth, np.nan)
        ratio = "{h} / {h_max}"
        return [*made, w.check("Depth", "max_depth", limited, ratio, True, id="size.depth")]

    def diagram(self, designs: Designs, demand: Demand) -> Diagram:
        loading = self._sections(designs.take(demand.member)).member(self.choices, demand).loading
        return loading.under(loading.ultimate(self.table.spec.combinations))

    def quantities(self, designs: Designs) -> Quantities:
        """A topping is priced but not transported. The formwork of hollow-core is its soffit."""
        return self._quantities(self._sections(designs), designs.detail)

    def drawing(self, designs: Designs, index: int) -> Drawing:
        one = designs.take(np.array([index]))
        return describing.drawing(self._sections(one), one.detail)

    def section_name(self, designs: Designs, index: int, units: Units) -> str:
        s = self._sections(designs.take(np.array([index])))
        profile = self.table.profiles[int(s["profile"][0])]
        name = f"{profile.name}{' (generic)' * profile.generic}, {s['count'][0]:.0f} strands"
        return name + f", {s['sleeved'][0]:.0f} debonded" * bool(s["sleeved"][0])

    def table_fields(self, designs: Designs) -> Mapping[str, Sequence[object]]:
        return describing.fields(
            self._sections(designs), designs.detail, self.choices, self.quantities(designs)
        )

    def served_fields(self, designs: Designs, demand: Demand) -> Mapping[str, Sequence[object]]:
        """The greatest loss at midspan, as a share of the jacking stress."""
        loss = self._loaded(designs.take(demand.member), demand).loss
        return {"prestress_loss": list(demand.worst(loss))}

    def load_table_fields(self, designs: Designs, cases: Demand) -> Mapping[str, Sequence[object]]:
        """The camber: at erection under self-weight, and finally under all dead load."""
        service = self._loaded(designs, cases)
        cambers = {"camber_mm": service.at_erection, "final_camber_mm": service.final}
        return {name: list(np.round(1e3 * camber, 2)) for name, camber in cambers.items()}

    def existing(self, given: ExistingSection) -> Designs:
        """A stated type. Links and top bars that are not stated are the least that it needs."""
        if not given.strands:
            raise ValueError("a pretensioned type states its `profile` and `strands`")
        p = [profile.name for profile in self.table.profiles].index(given.profile)
        names = [strand.name for strand in self.table.strands]
        strand = names.index(self.choices.strands[given.strand].name)
        kinds = given.kinds or [(given.strand, 0.0)] * len(given.strands)
        groups = tuple(
            Group(*group, names.index(self.choices.strands[own].name), debonded)
            for group, (own, debonded) in zip(given.strands, kinds, strict=True)
        )
        pattern = self.table.stated(p, strand, groups)
        self._sound.clear()
        s = Sections(self.table, *(np.array([k]) for k in (pattern, given.concrete, given.steel)))
        with np.errstate(all="ignore"):
            return self.priced(s, stated.cage_of(s, self.choices, given))

    def obstacles(self, demand: Demand) -> Sequence[str]:
        return obstacles.reasons(self, demand)

    def beyond_the_rules(self) -> list[str]:
        """A sentence for each profile that lies outside the scope of a rule."""
        kept, first = np.unique(self.table.columns["profile"].astype(int), return_index=True)
        s = Sections(self.table, first, 0 * first, 0 * first)
        return [
            f"{self.table.profiles[p].name} is outside {check.clause}: {check.reason}"
            for check in self._of_section(s)
            if check.outside is not None
            for p in kept[check.outside]
        ]

    def _of_section(self, s: Sections) -> list[Check]:
        m = s.member(self.choices, Demand.of(np.ones(s.pattern.size)))
        return checks.of_section(self.table.spec.working(record=False), s, m)

    def _loaded(self, designs: Designs, cases: Demand) -> Loaded:
        s = self._sections(designs)
        return loaded(s, s.member(self.choices, cases), designs.detail)

    def _places(self, column: str, names: Sequence[str]) -> Ints:
        """For each pattern, its profile's or strand's place among these names, or -1."""
        listed = self.table.profiles if column == "profile" else self.table.strands
        places = np.array([names.index(own.name) if own.name in names else -1 for own in listed])
        return np.asarray(places[self.table.columns[column].astype(int)])

    def _strand_places(self) -> Ints:
        return self._places("strand", [strand.name for strand in self.choices.strands])

    def _sections(self, designs: Designs) -> Sections:
        return Sections(
            self.table, designs.detail["pattern"].astype(int), designs.concrete, designs.steel
        )

    def every_section(self) -> Sections:
        """Each pattern on offer, in each concrete and steel."""
        choices, columns = self.choices, self.table.columns
        chosen = (self._places("profile", choices.profiles) >= 0) & (self._strand_places() >= 0)
        patterns = np.flatnonzero(chosen & (columns["offered"] > 0))
        place, concrete, steel = np.indices(
            (patterns.size, len(choices.concretes), len(choices.steels) or 1)
        ).reshape(3, -1)
        every = Sections(self.table, patterns[place], concrete, steel)
        return every.take(np.flatnonzero((steel == 0) | (every["linked"] > 0)))

    def _candidates(self, demand: Demand) -> search.Candidates:
        _refuse_actions(demand)
        choices, table, s = self.choices, self.table, self.every_section()
        sound = np.array([self._is_sound(k) for k in range(len(choices.concretes))])
        s = s.take(np.flatnonzero(sound[s.concrete, s.pattern]))
        none = np.zeros(s.pattern.size)
        bare = self.priced(s, dict.fromkeys(cage.NAMES, none)).price
        least = bare + cage.cheapest(s, choices, none, s.widest, none)[1]
        moments = np.array([table.most_moment(c.strength) for c in choices.concretes])
        moment = moments[s.concrete, s.pattern]
        sleeves = s["sleeve_length"].sum(axis=0), s["sleeved"]
        order = np.lexsort((*sleeves, -moment, s["top_count"], s["sleeved"] > 0, least))
        s = s.take(order)
        m = s.member(choices, Demand.of(none))
        weights = m.area * m.unit_weight, m.loading.cast.uniform
        return search.Candidates(s, bare[order], least[order], moment[order], *weights, m.depth)

    def _is_sound(self, concrete: int) -> Bools:
        """Which patterns pass the checks that no span or load changes."""
        grade = self.choices.concretes[concrete]
        if (key := (grade.strength, grade.unit_weight)) not in self._sound:
            every = np.arange(len(self.table))
            s = Sections(self.table, every, np.full(every.size, concrete), 0 * every)
            self._sound[key] = passing(self._of_section(s))
        return self._sound[key]

    def _quantities(self, s: Sections, own: Cage) -> Quantities:
        steel, bars, links = cage.amounts(s, own)
        weight = np.array([c.unit_weight for c in self.choices.concretes])[s.concrete]
        formed = np.where(s["hollow"] > 0, s["width"], s["perimeter"] - s["top_width"])
        strand, mass = STEEL_DENSITY * s["strand_area"], s["area"] * weight / GRAVITY
        bars = bars + s["count"]
        made = Quantities(s["area"], steel, formed, mass, strand, bars=bars, links=links)
        if len(strands := self.table.strands) > 1:  # what other strands than its own cost more
            priced = {own.name: own for own in (*strands, *self.choices.strands)}
            rates = np.array([(priced[own.name].price, priced[own.name].carbon) for own in strands])
            more = rates[:, None] - rates[s["strand"].astype(int)]
            cost, carbon = STEEL_DENSITY * np.einsum("sc,sck->kc", s["strand_areas"], more)
            made = replace(made, other_cost=cost, other_carbon=carbon)
        if (topping := self.table.spec.topping) is None:
            return made
        volume = topping.thickness * (topping.width or s["covered_width"])
        cost, carbon = volume * topping.concrete.price, volume * topping.concrete.carbon
        return replace(
            made, other_cost=made.other_cost + cost, other_carbon=made.other_carbon + carbon
        )

    def priced(self, s: Sections, own: Cage) -> Designs:
        """Those sections with that cage."""
        strand = np.maximum(self._strand_places()[s.pattern], 0)
        rates = self._quantities(s, own).priced(self.choices, s.concrete, s.steel, strand)
        names = np.take([own.name for own in self.table.profiles], s["profile"].astype(int))
        sizes = s["width"], s["depth"], s["depth"] - s["height"], s["bottom_area"]
        detail = {"pattern": s.pattern * 1.0, **own}
        return Designs(*sizes, s.concrete, s.steel, *rates, detail, names, strand)

    def _void(self, s: Sections) -> Designs:
        made = self.priced(s, dict.fromkeys(cage.NAMES, 0.0 * s.pattern))
        return replace(made, price=np.full(len(made), np.inf), cost=np.full(len(made), np.inf))


def _refuse_actions(demand: Demand) -> None:
    """A load that no check would see must not pass unseen."""
    if demand.side_load.any() or demand.axial.any() or not np.isnan(demand.sagging).all():
        raise ValueError("a pretensioned member takes only dead and live loads")
