"""What becomes of a schedule's openings, cantilevers, fire ratings and the like.

No design takes them from a row. Unless the study asks as much of every member, such a row is
warned of and marked, until ``demand.ignore`` names the column. It is always listed as not checked.
"""

from contextlib import suppress
from functools import cache, partial

from costdata.units import read
from studies.inputs.narrow_planks import SAME_WIDTH
from studies.reading.schedule_table import ScheduleTable
from studies.reading.schedules.features import Feature
from studies.reading.schedules.headings import in_study, plain, split_heading
from studies.schema.duty import exposure_classes, fire_minutes
from studies.schema.kinds import KINDS
from studies.schema.study import Study

_IN_THE_STUDY = {
    "a fire rating": "member.fire",
    "an exposure": "member.exposure",
    "a topping": "topping",
    "a support": "member.support",
}

_SIMPLE = ("simple", "simply supported", "pinned", "ss")


def account_for_features(schedule: ScheduleTable, study: Study) -> None:
    """Warn of them, list them, and mark their members."""
    for feature in schedule.features:
        covered = cache(partial(_covered, study, feature))
        if not (cells := [cell for cell in feature.cells if not covered(cell[2])]):
            continue
        what, heading = feature.noun.partition(" ")[2], feature.heading
        schedule.unchecked.append(f"the schedule's {what} {heading!r}")
        if heading in schedule.ignored:
            continue
        ids, (first, line, text) = dict.fromkeys(cell[0] for cell in cells), cells[0]
        who = f"this member and {len(ids) - 1:,} more are" if len(ids) > 1 else "the member is"
        remedy = "design such members apart"
        if key := _IN_THE_STUDY.get(feature.noun):
            remedy = f"ask for it with `{key}`"
        elif what == "width":
            remedy = "give the study that `member.width`"
        message = (
            f"{text[:40]!r} is {feature.noun} that is not used, so {who} not designed for it; "
            f"{remedy}, or accept that with `demand.ignore: [{in_study(heading)}]`"
        )
        schedule.warnings.append(schedule.problem_at(first, line, heading, message).unused())
        if what != "width" or KINDS[study.member.kind].slab:  # a beam's is what the study chooses
            mark = f"{what.capitalize()} (the schedule's {heading!r}): no check allows for it"
            for member in ids:
                schedule.marks.setdefault(member, []).append(mark.replace(" | ", " / "))


def _covered(study: Study, feature: Feature, text: str) -> bool:
    """Whether every member is designed for what this cell says."""
    member, unit = study.member, split_heading(feature.heading)[1]
    with suppress(ValueError):
        match feature.noun:
            case "a fire rating":
                minutes = fire_minutes(f"{text} {unit or 'min'}" if _is_number(text) else text)
                return minutes <= (member.fire or 0) and (minutes >= 15 or bool(unit))
            case "an exposure":
                asked = {name.casefold() for name in member.exposure or ()}
                return {name.casefold() for name in exposure_classes(text)} <= asked
            case "a cantilever":
                return member.support == "cantilever"
            case "a support":
                own = _SIMPLE if member.support == "simple" else (plain(str(member.support)),)
                return plain(text) in own
            case "a topping":
                return bool(study.topping and _is_size(text, unit, study.topping.thickness))
            case "a width":
                widths = study.widths
                offered = [_is_size(text, unit, width) for width in widths]
                return all(offered) if KINDS[member.kind].slab else any(offered) or not widths
    return False


def _is_number(text: str) -> bool:
    return text.replace(",", ".").replace(".", "", 1).isdigit()


def _is_size(text: str, unit: str, size: float) -> bool:
    """A bare number is a match in millimetres or in metres, as no other size is a thousandth."""
    written = [f"{text} {own}" for own in ([unit] if unit else ["mm", "m"])]
    sizes = (read(one, "size").value for one in (written if _is_number(text) else [text]))
    return any(abs(value - size) <= SAME_WIDTH for value in sizes)
