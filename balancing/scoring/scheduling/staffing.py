"""Choosing each station's operators, and their agendas, where the caller has not."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator

from balancing.model.faults import listing
from balancing.model.graphs import topological_order
from balancing.model.line import SIDES, Side
from balancing.scoring.case import Agenda, Case
from balancing.scoring.scheduling.draft_timing import follow, with_given_ends
from balancing.scoring.scheduling.drafts import DraftOperator, Drafts
from balancing.scoring.scheduling.schedule_search import Found, schedule
from balancing.scoring.scheduling.timetable import Seats, Team, Ticks, Work, agendas_of


def choose_agendas(case: Case, drafts: Drafts, steps: int) -> dict[int, list[Agenda]]:
    """The fewest operators who keep to the cycle time or, with none, to the shortest that the line can have."""
    line, cycle_time = case.line, case.terms.cycle_time
    held = case.by_station(line.tasks[place].id for place in topological_order(line.successors))
    stations = {number: _Station(case, held.get(number, []), drafts.get(number, [])) for number in {*held, *drafts}}
    agendas = {number: stations.pop(number).as_drafted() for number in sorted(stations) if stations[number].is_given}
    effort = steps // max(1, len(stations))
    if cycle_time is None:
        ways = {number: list(station.ways(None, effort)) for number, station in stations.items()}
        target = _shortest_cycle(case, agendas, list(ways.values()))
    else:
        target = cycle_time // line.exact.tick
        ways = {number: list(station.ways(target, effort)) for number, station in stations.items()}
    chosen = {number: _fewest(ways[number], target) for number in sorted(stations)}
    agendas |= {number: stations[number].agendas(found) for number, found in chosen.items()}
    if doubted := [number for number, found in chosen.items() if cycle_time and not found.is_settled]:
        case.warnings.append(
            f"A short search found no schedule that fits station {listing(doubted)}, but did not rule one out."
        )
    if reordered := [number for number in chosen if not stations[number].is_in_order(agendas[number])]:
        case.warnings.append(
            f"At station {listing(reordered)} the tasks were put in another order than listed, which works better. "
            "To keep an order, give the starts."
        )
    if idle := [number for number, team in sorted(agendas.items()) if not all(agenda.steps for agenda in team)]:
        case.warnings.append(f"An operator counts even with no tasks, as one has at station {listing(idle)}.")
    return agendas


def _fewest(ways: list[Found], target: Ticks) -> Found:
    return min(ways, key=lambda found: (not found.keeps_peak, max(found.end, target), len(found.team)))


def _shortest_cycle(case: Case, given: dict[int, list[Agenda]], stations: list[list[Found]]) -> Ticks:
    """That of the slowest station at its quickest, or a longer one if there are too few people for that."""
    ends = [step.end / case.line.exact.tick for team in given.values() for agenda in team for step in agenda.steps]
    least: Ticks = max([*ends, *(_fewest(ways, 0).end for ways in stations)], default=0)
    targets = sorted({least, *(found.end for ways in stations for found in ways if found.end > least)})

    def has_the_people(target: Ticks) -> bool:
        people = sum(map(len, given.values())) + sum(len(_fewest(ways, target).team) for ways in stations)
        return people <= (case.terms.operators or people)

    return targets[min(len(targets) - 1, bisect_left(targets, True, key=has_the_people))]


class _Station:
    def __init__(self, case: Case, ids: list[str], draft: list[DraftOperator]) -> None:
        fixed: dict[str, Seats] = defaultdict(tuple)
        for seat, operator in enumerate(draft):
            for task in operator.tasks:
                fixed[task.id] += (seat,)
        self.work, self.draft, self.terms = Work(case, ids, fixed), draft, case.terms
        self.is_given = not ids or any(task.start is not None for operator in draft for task in operator.tasks)
        self.is_all_listed = len(fixed) == len(ids)

    def as_drafted(self) -> list[Agenda]:
        return with_given_ends(self.work, self._teams()[0], self.draft)

    def ways(self, target: int | None, effort: int) -> Iterator[Found]:
        """With ever more operators, until more would not help."""
        work, teams = self.work, self._teams()
        if self.is_all_listed:
            placed = follow(work, teams[0], self.draft)
            yield (
                listed := Found(teams[0], placed, max(one.start + work.time[one.task] for one in placed), True, True)
            )
            if target is None or listed.end <= target:
                return
        if target is not None:
            teams = [team for team in teams if work.total <= target * len(team)] or teams[-1:]
        for team in teams:
            found = schedule(work, team, target or 0, effort // len(teams))
            yield found._replace(keeps_peak=True) if self.is_all_listed else found
            if found.keeps_peak and found.end <= max(target or 0, *work.tail):
                return

    def _teams(self) -> list[Team]:
        """The caller's operators, and as many more as unlisted tasks may call for. The last may break a rule."""
        team, most = self._drafted_team(), self.terms.max_operators
        if self.is_all_listed:
            return [team]
        if self.terms.layout == "two_sided":
            spare = [side for side in SIDES if side not in team]
            larger = [[*team, *more] for more in ([], *([side] for side in spare), spare)]
        else:
            larger = [[*team, *[None] * more] for more in range(max(1, most - len(team) + 1))]
        able = [one for one in dict.fromkeys(map(tuple, larger)) if one and self.work.suits(one)]
        return [one for one in able if len(one) <= max(most, len(team))] or [*able[:1]] or [larger[-1]]

    def _drafted_team(self) -> list[Side | None]:
        """An operator without a side takes the free one, or that which more of their tasks name."""
        team = [operator.side for operator in self.draft]

        def leaning(seat: int) -> int:
            sides = [self.work.tasks[self.work.number[task.id]].side for task in self.draft[seat].tasks]
            return sides.count("right") - sides.count("left")

        unplaced = [seat for seat, side in enumerate(team) if side is None and self.terms.layout == "two_sided"]
        for seat in sorted(unplaced, key=lambda seat: -abs(leaning(seat))):
            liked = SIDES[::-1] if leaning(seat) > 0 else SIDES
            team[seat] = next((side for side in liked if side not in team), liked[0])
        return team

    def agendas(self, found: Found) -> list[Agenda]:
        agendas = agendas_of(self.work, found.team, found.placed)
        return [agenda for seat, agenda in enumerate(agendas) if agenda.steps or seat < len(self.draft)]

    def is_in_order(self, agendas: list[Agenda]) -> bool:
        work = self.work
        return all(
            [task.id for task in operator.tasks if work.time[work.number[task.id]]]
            == [step.task for step in agenda.steps if step.end > step.start and work.number[step.task] in work.fixed]
            for operator, agenda in zip(self.draft, agendas, strict=False)
        )
