"""What a study settles about its pretensioned members, before any is designed."""

from dataclasses import dataclass
from math import ceil

import numpy as np

from costdata.materials import Concrete
from optim.codes.bars import INCH, Bar
from optim.codes.exposure import Exposure
from optim.codes.fire import Fire
from optim.codes.precast_rules import PrecastRules
from optim.codes.prestress.rules import PrestressRules
from optim.codes.strands import Strand
from optim.codes.working import Working
from optim.members.pretensioned.legs import Legs
from optim.members.pretensioned.patterns import Room, rounded_up
from optim.members.pretensioned.profiles import Profile
from optim.model import Floats
from optim.model.loading import Combination, Lifting

RELEASE_SHARE = 0.7
"""Of the concrete's strength, where a study states none at release."""

_ONE_LEG = 0.15  # m: a narrower stem has a single leg of links


@dataclass(frozen=True)
class Topping:
    """Cast on the unpropped member."""

    thickness: float
    concrete: Concrete
    width: float | None = None  # None: that of the profile's top, with any joint
    rough: bool | None = None  # None: rough, but for hollow-core under EN 1992


@dataclass(frozen=True)
class Spec:
    """Lengths are in m and stresses in Pa."""

    rules: PrestressRules
    combinations: tuple[Combination, ...]
    slab: bool
    jacking: float  # over the tensile strength
    lifting: Lifting | None  # None: not checked. Its strength is not used; see ``release``
    erection_load: float  # over the bare member's width
    links: tuple[Bar, ...]
    bars: tuple[Bar, ...]
    link_step: float
    release: float | None = None
    topping: Topping | None = None
    bearing: float | None = None
    cover: float = 0.0  # clear, to the outermost steel, where the study asks for more than the code
    exposure: Exposure | None = None
    fire: Fire | None = None
    stability: PrecastRules | None = None  # of beams
    braced: bool = False
    steel_factor: float = 1.0  # on links and bars, for laps and waste
    practice: bool = False  # every leg of a link has a bar or a strand at both its ends
    known_strands: tuple[Strand, ...] = ()  # the library's, which a refusal may advise
    frequency: float | None = None  # Hz: the least natural frequency. None: not worked out
    sustained: float = 0.3  # the share of the live load that vibrates with the member
    flexible_support: float | None = None  # the share of hollow-core's web shear that is left
    debonding: bool = False  # the search may sleeve strands at the ends of beams and tees

    @property
    def us(self) -> bool:
        """Whether sizes are in inches."""
        return self.rules.units == "US"

    @property
    def composite(self) -> bool:
        """Whether there is a topping that may act with the member."""
        return bool(self.topping and self.topping.thickness >= self.rules.least_topping - 1e-9)

    @property
    def sleeve_lengths(self) -> list[float]:
        """Those that a search may use, in m."""
        return [k * (36 * INCH if self.us else 1.0) for k in (1, 2, 3, 4) if self.debonding]

    def working(self, record: bool = True) -> Working:
        """For the steps of one calculation."""
        return Working(self.rules.units, self.rules.symbols, record)

    def at_release(self, strength: Floats) -> Floats:
        """The strength at release of concretes of these final strengths."""
        return np.minimum(self.release, strength) if self.release else RELEASE_SHARE * strength

    def is_hollow(self, profile: Profile) -> bool:
        """Whether it is a hollow-core slab."""
        return profile.cored or (self.slab and len(profile.shape.loops) > 1)

    def is_linked(self, profile: Profile) -> bool:
        """All have links but hollow-core and flat slabs."""
        return not (self.is_hollow(profile) or (self.slab and profile.is_plank))

    def legs(self, profile: Profile) -> int:
        """Of one set of links, in all stems together."""
        stem = profile.properties["web"] / len(profile.webs)
        across = self.rules.leg_spacing(profile.depth)
        each = 1 + ceil((stem - 2 * self.covers(profile, 0.0)[2] - 0.008) / across)
        return (1 if stem < _ONE_LEG else each) * len(profile.webs)

    def held_legs(self, profile: Profile, count: int = 0) -> Legs | None:
        """The legs of links, if practice asks for a strand or a bar at the foot of each.

        ``count`` is their number; by default, that of ``legs``.
        """
        if not (self.practice and self.is_linked(profile)):
            return None
        return Legs.of(profile, count or self.legs(profile), self.covers(profile, 0.0)[2])

    @property
    def corner_bar(self) -> Bar:
        """The bar at the foot of a link's leg where there is no strand."""
        return min(self.bars, key=lambda bar: bar.area)

    def bearing_of(self, profile: Profile) -> float:
        """The study's; or 100 mm (4 in), and twice that for a member with links."""
        return self.bearing or (4 * INCH if self.us else 0.1) * (1 + self.is_linked(profile))

    def covers(self, profile: Profile, diameter: float) -> tuple[float, float, float]:
        """The least clear cover of a strand at a face and at a core, and that of links."""
        face, core, links = self.rules.covers(diameter)
        links = max(links, self.cover)
        if self.is_linked(profile):
            face = max(face, links + max(link.diameter for link in self.links))
        return max(face, self.cover), core, links

    def fire_distances(self, profile: Profile, diameter: float) -> tuple[float, float]:
        """What the rating asks from a strand's centre to the soffit, and to the sides."""
        if (fire := self.fire) is None:
            return 0.0, 0.0
        radius = 0.0 if fire.to_axis else diameter / 2
        if not self.is_linked(profile):
            return fire.slab_distance + radius, 0.0
        stem = profile.properties["web"] / len(profile.webs)
        distance = float(fire.beam_distance(stem)) + radius
        return distance, distance + float(fire.corner_allowance(stem))

    def room(self, profile: Profile, diameter: float) -> Room:
        """The distances that a strand of this diameter must keep in the profile.

        Except in hollow-core, strands lie on a grid of 50 mm (2 in).
        """
        face, core, _ = (cover + diameter / 2 for cover in self.covers(profile, diameter))
        soffit, side = (max(face, each) for each in self.fire_distances(profile, diameter))
        step, grid = (INCH / 8, 2 * INCH) if self.us else (0.005, 0.05)
        grid *= not self.is_hollow(profile)
        soffit = max(soffit, grid * self.is_linked(profile))
        pitch = rounded_up(max(self.rules.pitch(diameter), grid), step)
        return Room(diameter / 2, soffit, side, core, pitch, step)
