"""The answer in words, for the terminal and the head of the report."""

from typing import Any

from reports.concerns import Concern, Warned, gravest_first
from reports.display import amount, counted, graded, listed, percent, shown, signed
from reports.outcome import Outcome

_LINE = 100
_NAMED, _REASONS = 10, 3


def answer(outcome: Outcome) -> list[str]:
    """The answer for the terminal, in a few short lines. The first makes sense by itself."""
    warnings = [f"Warning: {text}" for text in gravest_first(design_warnings(outcome.summary))]
    return [*findings(outcome), *warnings, _unchecked(outcome.summary["not_checked"])]


def design_warnings(summary: dict[str, Any]) -> list[Warned]:
    """What the reader must know before relying on the types; of a building, in each part."""
    if parts := summary.get("parts"):
        each = ((name, found) for name, own in parts.items() for found in design_warnings(own))
        return [(concern, f"{name}: {text}") for name, (concern, text) in each]
    found = [(Concern.SCOPE, text) for text in _outside_scope(summary)]
    if ids := summary.get("shorter_than_deep"):
        text = (
            f"{listed(ids, _NAMED)} {'is' if len(ids) == 1 else 'are'} shorter than deep. Is that "
            "a member, or a part of one? Check its length, or leave it out with `demand.where`."
        )
        found.append((Concern.READING, text))
    return found + [(Concern.MAKING, text) for text in _before_making(summary)]


def _before_making(summary: dict[str, Any]) -> list[str]:
    lines = []
    if types := summary.get("high_web_shear"):
        lines.append(
            f"Flexible supports could matter for {listed(list(types), _NAMED)}, with over 40 % of "
            "web shear resistance used. On beams, set `prestress.flexible_support`."
        )
    if bearings := summary.get("long_bearings"):
        lines.append(
            f"{listed(list(bearings), _NAMED)} {'needs' if len(bearings) == 1 else 'need'} a "
            f"bearing of up to {max(bearings.values()):.0f} mm, more than a support usually "
            "offers. State yours as `member.bearing`, and the bars are chosen to fit it."
        )
    if low := summary.get("low_frequency"):
        bound = " That is a safe estimate, as if the ends were hinged." * ("estimated" in low)
        lines.append(
            f"The natural frequency of {listed(low['members'], _NAMED, ' (see members.csv)')} "
            f"{'may be' if bound else 'is'} under {low['usual_Hz']:g} Hz, and as low as "
            f"{int(10 * low['least_Hz']) / 10} Hz.{bound} For a floor that people walk on, set "
            "`service.frequency`."
        )
    if ids := summary.get("mixed_profiles"):
        lines.append(
            f"The pieces of {listed(ids, _NAMED)} are cast in more than one profile. If they lie "
            "side by side, set `factory.beds.keep_profile: true`."
        )
    return lines


def _outside_scope(summary: dict[str, Any]) -> list[str]:
    """A warning for each limit of scope that members lie beyond, with their ids."""
    lines = []
    for found in summary.get("outside_scope", ()):
        ids = found["members"]
        who = f"{listed(ids, _NAMED, ' (see members.csv)')} {'is' if len(ids) == 1 else 'are'}"
        lines.append(f"{who} outside the scope of the checks made. {found['reason']}.")
    return lines


def opening(outcome: Outcome) -> list[str]:
    """The answer's first sentences, which need only the summary of the catalogue itself."""
    return [sentence for sentence in (_lead(outcome), _proof(outcome)) if sentence]


def findings(outcome: Outcome) -> list[str]:
    """The answer, without what was not checked."""
    if outcome.tables_only:
        return _unserved(outcome.summary) or _load_tables(outcome)
    if outcome.parts:
        return [sentence for sentence in _building(outcome) if sentence]
    sentences = [*opening(outcome), *_audit(outcome), _lengthened(outcome)]
    sentences += [
        _verdict(outcome),
        _production(outcome),
        _concrete(outcome),
        _one_step(outcome),
        _turned(outcome),
        _practice(outcome),
    ]
    sentences += [_best_number(outcome), _carbon(outcome), _spacing(outcome)]
    sentences += [_scenarios(outcome), _regret(outcome)]
    return [sentence for sentence in sentences if sentence]


def _building(outcome: Outcome) -> list[str]:
    s, parts = outcome.summary, []
    for name, part in outcome.parts.items():
        own, tonnes = part.summary, (part.summary["carbon_kg"] or 0) / 1e3
        made = f"{counted(own['types'], 'type')} for {counted(own['pieces'], 'piece')}"
        cost = amount(own["total_cost"], outcome.currency)
        cost += f" and {amount(tonnes, 'tCO₂e')}" * bool(tonnes)
        grades = " and ".join(part.tables["catalogue"]["concrete"].unique())
        parts.append(f"{name}: {made} in {grades}, at {cost}.")
        parts += [f"{name}: {text}" for text in _unserved(own)[:1]]
    rest = _verdict(outcome), _carbon(outcome), _scenarios(outcome), _regret(outcome)
    apart = "Loads are not carried from one part to the next."
    return [*opening(outcome), *parts, f"Stock {' and '.join(s['stocked'])}.", *rest, apart]


def _unchecked(items: list[str]) -> str:
    """The checks that were not made: as many of them as fit on one line."""
    for count in range(len(items), 0, -1):
        more = f"; and {len(items) - count} more, in the report" if count < len(items) else ""
        line = f"Not checked: {'; '.join(items[:count])}{more}."
        if len(line) <= _LINE or count == 1:
            return line
    return "Not checked: nothing that the report lists."


def _lead(outcome: Outcome) -> str:
    s = outcome.summary
    members = counted(s["members"], "member")
    extra = (
        f"{percent(abs(s['penalty']))} {'more' if s['penalty'] >= 0 else 'less'} {outcome.direct}"
    )
    if s["objective"] == "carbon" and s["ideal_carbon_kg"]:
        extra = f"{percent(s['carbon_kg'] / s['ideal_carbon_kg'] - 1)} more carbon"
    own = s["own_types"]
    if s["form"] == "none" and abs(s["penalty"]) < 1e-12:
        cost = amount(s["catalogue_cost"], outcome.currency)
        what = outcome.direct_title.lower()
        types = f", make {counted(own, 'type')}" * (own < s["members"])
        each = ", each at its own" if s["members"] > 1 else " at its"
        return f"{members}{each} least {s['objective']}{types}: {cost} in {what}."
    if s["form"] in ("types", "grades", "parts") and s["types"] >= s["members"] > 1:
        paid = f"rounding and shared moulds add {extra}" if s["penalty"] > 1e-9 else ""
        each = f"Each of the {members} is its own type"
        return f"{each}; {paid.replace(' more ', ' to the ') or 'none shares one with another'}."
    noun = {"moulds": "mould", "none": "type" if "casts" in s else "concrete"}.get(
        s["form"], "type"
    )
    count = s[f"{noun}s"]
    verb = "replace" if s["form"] in ("types", "grades", "parts") else "serve"
    if s.get("unserved"):
        members = f"{s['rows'] - len(s['unserved']):,} of {counted(s['rows'], 'row')}"
    return f"{counted(count, noun)} {verb}{'s' * (count == 1)} {members} for {extra}."


def _proof(outcome: Outcome) -> str:
    s = outcome.summary
    total = f"Total cost {amount(s['total_cost'], outcome.currency)}"
    if s["form"] in ("none", "existing"):
        return f"{total}." if s["factory_cost"] or s["form"] == "existing" else ""
    carbon = s["objective"] == "carbon"
    if s["status"] == "optimal":
        return f"{total}; no catalogue within your limits {'emits' if carbon else 'costs'} less."
    gap = max(s["carbon_gap" if carbon else "gap"], 1e-4)
    late = " The time limit ended the search." if s["status"] == "time limit" else ""
    what = "; its carbon is" if carbon else ","
    return f"{total}{what} proven within {percent(gap)} of the best that your limits allow.{late}"


def _verdict(outcome: Outcome) -> str:
    s = outcome.summary
    own = f"The members' own best sections make {counted(s['own_types'], 'type')}"
    unshared = s["form"] == "none" and not s.get("upgraded")
    if unshared or (s["own_types"] == s["members"] == s["types"] and _adds_nothing(s)):
        return ""
    if s["types"] == s["own_types"] and _adds_nothing(s):
        return f"{own} already, so standardising adds nothing and saves nothing."
    a, b = (amount(s[key], outcome.currency) for key in ("extra_cost", "savings"))
    own = f"{own}. " * (s["own_types"] < s["members"])
    if not s["factory_cost"]:
        pays = f"Standardising pays if the factory saves more than {a}"
        return f"{own}{pays}; no factory cost is given."
    verdict = "pays" if s["worthwhile"] else "does not pay"
    adds = f"it adds {a} of {outcome.direct} and saves {b} in making"
    return f"{own}Standardising {verdict}: {adds}{', against a type for each member' * (not own)}."


def _production(outcome: Outcome) -> str:
    """The casts or the moulds, and where B comes from."""
    if not (saved := (s := outcome.summary).get("savings_by_item")):
        return ""
    ranked = sorted(saved.items(), key=lambda item: -abs(item[1]))
    items = [
        f"{amount(v, outcome.currency)} on {name.replace('_', ' ')}"
        for name, v in ranked
        if abs(v) >= 0.005
    ]
    of = f" The saving is {', '.join(items)}." if len(items) > 1 else ""
    if "casts" not in s:
        needed = counted(s["moulds_needed"], "mould")
        return f"It needs {needed}, where own sections would need {s['own_moulds_needed']:,}.{of}"
    upgraded = f", with {counted(s['upgraded'], 'piece')} upgraded" * bool(s["upgraded"])
    return (
        f"It takes {counted(s['casts'], 'cast')}, {percent(s['bed_use'])} full{upgraded}; "
        f"own patterns would take {s['own_casts']:,}.{of}"
    )


def _concrete(outcome: Outcome) -> str:
    """Which concrete wins, where several were offered."""
    if (offered := outcome.tables.get("concretes")) is None:
        return ""
    pieces = outcome.tables["catalogue"].groupby("concrete")["quantity"].sum()
    shares = (pieces / pieces.sum()).sort_values(ascending=False, kind="stable")
    used = [f"{name} for {percent(share)}" for name, share in shares.items()]
    used = used if len(used) > 1 else [f"{shares.index[0]} for all"]
    return f"Of the {len(offered)} concretes offered, use {listed(used, 4)} of the pieces."


def _adds_nothing(summary: dict[str, Any]) -> bool:
    return bool(abs(summary["penalty"]) < 1e-12 and abs(summary["savings"]) < 1e-6)


def _one_step(outcome: Outcome) -> str:
    """What one type more, and one fewer, would change."""
    s = outcome.summary
    if "one_more" not in s or s["own_types"] == 1:
        return ""
    noun, carbon = "mould" if s["form"] == "moulds" else "type", s["objective"] == "carbon"

    def effect(change: dict[str, float]) -> str:
        value = change["carbon_kg" if carbon else "total_cost"]
        verb = "save" if value < 0 else "add" if carbon else "cost"
        return f"would {verb} {amount(abs(value), outcome.measure)}"

    more = effect(s["one_more"]) if s["one_more"] else "would find no use"
    fewer = f"; one fewer {effect(s['one_fewer'])}" if s["one_fewer"] else ""
    if not fewer and s[f"{noun}s"] > 1:
        fewer = "; with one fewer, no catalogue was found"
    counting = ", factory included" if s["factory_cost"] and not carbon else ""
    one = "With types free of the grid, one" if s["form"] == "grades" else "One"
    return f"{one} {noun} more {more}{fewer}{counting * bool(s['one_more'] or s['one_fewer'])}."


def _lengthened(outcome: Outcome) -> str:
    if not (found := outcome.summary.get("lengthened")):
        return ""
    mean, most = (outcome.units.show(found[key], "span") for key in ("mean_m", "greatest_m"))
    by = most if mean == most else f"{mean} on average and {most} at most"
    come = "comes" if found["pieces"] == 1 else "come"
    advice = " Cut lengths (lengths: cut) would make each to its span." * (
        outcome.summary["form"] != "existing"
    )
    pieces = f"{found['pieces']:,} of the {counted(outcome.summary['pieces'], 'piece')}"
    return f"{pieces} {come} out longer than scheduled, by {by}.{advice}"


def _load_tables(outcome: Outcome) -> list[str]:
    """The answer of a study that has existing types and no members."""
    table, span = outcome.tables["load_table"], shown(outcome, "span_m")
    ends = " to ".join(dict.fromkeys(span.text(table["span_m"].agg(end)) for end in ("min", "max")))
    lines = [f"Load tables for {counted(outcome.summary['types'], 'existing type')}, at {ends}."]
    if failing := outcome.summary["failing_types"]:
        lines.append(f"Failing a check, even at the load on its sheet: {listed(failing, _NAMED)}.")
    return lines


def _turned(outcome: Outcome) -> str:
    table = outcome.tables["members"]
    ids = list(table["id"][table["turned"]]) if "turned" in table else []
    verb = "stands" if len(ids) == 1 else "stand"
    return f"{listed(ids, 5, ', marked in members.csv')} {verb} turned by 90°." if ids else ""


def _practice(outcome: Outcome) -> str:
    s = outcome.summary
    if types := s.get("impractical_types"):
        reason = next(iter(types.values()))
        return (
            f"Version 2's `detailing.practice` would rule out {listed(list(types), 4)} ({reason})."
        )
    if not (found := s.get("practice")) or not found["members_changed"]:
        return "Keeping the bars to usual practice costs nothing." if found else ""
    extra = f"{amount(found['extra_cost'], outcome.currency)} ({percent(found['penalty'])})"
    if s["objective"] == "carbon":
        extra = amount(found["extra_carbon_kg"], "kgCO₂e")
    return f"Keeping the bars to usual practice adds {extra} to the members' own best sections."


def _best_number(outcome: Outcome) -> str:
    s = outcome.summary
    applies = s["objective"] == "cost" and s["form"] not in ("none", "moulds")
    if not (applies and s["own_types"] > 1 and s["factory_cost"] and "best_types" in s):
        return ""
    low, high = s["near_best_types"]
    best = counted(s["best_types"], "type") + " free of the grid" * (s["form"] == "grades")
    most = outcome.tables["curve"]["types"].max()
    if s["best_types"] == most < s["own_types"] and s.get("best_types_gap", 1) > 0.002:
        return f"The total is still falling at {best}, the most that were tried."
    if s["best_types"] >= s["own_types"]:
        return "At these factory costs, the total is least with every member at its own best."
    if s.get("best_types_gap", 0) > 0.01:
        return (
            f"The least total found is with {best}; "
            f"{f'{low} to {high:,}' if high > low else low} may do about as well, or better."
        )
    near = f"; {low} to {high} are within 1 % of that" if high > low else ""
    return f"The least total found is with {best}{near}."


def _scenarios(outcome: Outcome) -> str:
    table = outcome.tables.get("scenarios")
    if table is None:
        return ""
    table = table[table["part"] == table["part"].iloc[0]] if outcome.parts else table
    changes = table["change"][1:].dropna()
    ends = dict.fromkeys(signed(change) for change in sorted(changes)[:1] + sorted(changes)[-1:])
    parts = [f"the total changes by {' to '.join(ends)}"] if ends else []
    if failed := len(table) - 1 - len(changes):
        parts.append(f"{failed} {'is' if failed == 1 else 'are'} infeasible")
    return f"{counted(len(table) - 1, 'scenario')}: {'; '.join(parts)}."


def _regret(outcome: Outcome) -> str:
    found = outcome.summary.get("sensitivity")
    if not found:
        return ""
    if not found["samples"]:
        return "The time limit left no time to sample futures; raise `solver.time_limit`."
    mean, most = (percent(found["regret"][key]) for key in ("mean", "max"))
    return (
        f"In {counted(found['samples'], 'sampled future')}, keeping this catalogue loses {mean} on "
        f"average, and {most} at most."
    )


def _carbon(outcome: Outcome) -> str:
    s = outcome.summary
    if s["carbon_kg"] is None:
        return ""
    made, ideal = (amount(s[key] / 1e3, "tCO₂e") for key in ("carbon_kg", "ideal_carbon_kg"))
    return f"Carbon: {made}, against {ideal} with every member in its own best section."


def _spacing(outcome: Outcome) -> str:
    if outcome.summary["members"] == 1 or "widest_spacing" not in outcome.summary:
        return ""
    widest = outcome.summary["widest_spacing"][1]
    spans, varied = f"{shown(outcome, 'span_m').noun}s", graded(outcome).values()
    steps = [
        f"{name} in steps of {shown(outcome, key).text(widest[key])}"
        for name, key in ((spans, "span_step_m"), ("loads", "load_step_kN_m"))
        if widest[key] and key in varied
    ]
    limit = f"{widest['penalty'] * 100:g} %"
    return (
        f"Designing for {', or '.join(steps)}{',' * (len(steps) > 1)} adds at most {limit}."
        if steps
        else ""
    )


def _unserved(summary: dict[str, Any]) -> list[str]:
    if not summary.get("unserved"):
        return []
    rest = "; the totals leave them out" * ("total_cost" in summary)
    first = f"No existing type can carry {listed(summary['unserved'], _NAMED)}{rest}."
    return [first, *summary["audit"]["reasons"][:_REASONS]]


def _audit(outcome: Outcome) -> list[str]:
    audit = outcome.summary.get("audit")
    if not audit:
        return []
    unit, lines = outcome.measure, _unserved(outcome.summary)
    size = counted(audit["existing_types"], "type")
    lines.append(f"The best catalogue found of {size} would save {amount(audit['saving'], unit)}.")
    for key, verb in (("add", "adding"), ("drop", "dropping")):
        if move := audit[key]:
            effect = (
                f"{'saves' if move['saving'] >= 0 else 'costs'} {amount(abs(move['saving']), unit)}"
            )
            rescued = move.get("unserved_carried")
            also = (
                f"carries {rescued:,} of the unserved members, and for the rest " if rescued else ""
            )
            lines.append(f"Most worth {verb}: {move['type']}; that {also}{effect}.")
    return lines
