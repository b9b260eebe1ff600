"""What a search finds by luck must never become advice. Here the search is scripted."""

from mdvrp_desktop.advice.ledger import Ledger
from mdvrp_desktop.advice.proposals import MoreStock, OneMoreTruck
from mdvrp_desktop.advice.scoring import Scored, score
from mdvrp_desktop.advice.trial import Finding, Outcome, Trial, run_trial
from tests.builders import make_plan, make_problem, trip
from tests.workbook.saving.helpers import BEST

PROBLEM = make_problem()
POOR = make_plan(trip("E", "AB"), trip("W", "CD"))
ON_THREE_TRUCKS = make_plan(trip("W", "A"), trip("W", "B"), trip("E", "DC"))


def tried(*plans):
    """One more truck, from a poor base. The searches give these plans in turn."""
    calls, ledger, proposal = [], Ledger(score(PROBLEM, POOR), 0.01), OneMoreTruck("Truck")

    def search(problem, start, seconds, seed):
        calls.append((problem.vehicles[0].count, start, seconds))
        return plans[len(calls) - 1]

    ledger.record(proposal, run_trial(PROBLEM, Trial(proposal, POOR, ledger.base, 2.0, 0), search))
    return ledger, calls


def test_a_plan_that_does_not_use_the_change_is_a_better_base():
    ledger, calls = tried(BEST)
    assert (ledger.worthwhile(), ledger.base.total, len(calls)) == ([], 80, 1)


def test_the_base_gets_as_long_and_starts_from_the_trials_plan():
    ledger, calls = tried(ON_THREE_TRUCKS, BEST)
    assert calls == [(3, POOR, 2.0), (2, ON_THREE_TRUCKS, 2.0)]
    assert (ledger.worthwhile(), ledger.base.total) == ([], 80)


def test_a_saving_that_the_base_cannot_match_stands():
    ledger, _ = tried(ON_THREE_TRUCKS, POOR)
    assert [finding.found.total for finding in ledger.worthwhile()] == [100]


def test_a_plan_that_breaks_a_limit_or_ships_less_is_neither_advice_nor_a_base():
    for plan in (make_plan(trip("W", "ABCD")), make_plan(trip("W", "A"), trip("W", "B"), trip("E", "D"))):
        ledger, _ = tried(plan)
        assert (ledger.worthwhile(), ledger.base.plan) == ([], POOR)


def test_a_small_saving_is_dropped_and_so_is_a_change_that_asks_more_for_no_more():
    ledger = Ledger(Scored(POOR, 1000, {}), 5)
    for products, total in (("a", 900), ("ab", 897), ("ac", 800), ("d", 996)):
        proposal = MoreStock("W", dict.fromkeys(products, 1))
        ledger.record(proposal, Outcome(Finding(proposal, Scored(BEST, total, {})), ()))
    assert ["".join(finding.proposal.extra) for finding in ledger.worthwhile()] == ["ac", "a"]


def test_while_the_base_still_improves_only_a_larger_or_an_unsearched_saving_is_told():
    ledger = Ledger(Scored(POOR, 1100, {}), 1)
    ledger.record(None, Outcome(None, (Scored(POOR, 1000, {}),)))
    for name, total in (("lucky", 950), ("large", 850)):
        ledger.record(truck := OneMoreTruck(name), Outcome(Finding(truck, Scored(BEST, total, {})), ()))
    ledger.record_unsearched(Finding(OneMoreTruck("certain"), Scored(POOR, 990, {})))
    assert [finding.proposal.vehicle for finding in ledger.worthwhile()] == ["large", "certain"]
