"""The portfolio of each kind of line: the search strategies that `auto` runs on it."""

from balancing.core.problem import KindName, Problem
from balancing.engine.portfolios.base import Portfolio
from balancing.engine.portfolios.multi_manned import MultiMannedPortfolio
from balancing.engine.portfolios.single import SingleMannedPortfolio
from balancing.engine.portfolios.staffed import RosterPortfolio, StaffedPortfolio

__all__ = ["Portfolio", "portfolio_for"]

_PORTFOLIOS: dict[KindName, type[Portfolio]] = {
    "single": SingleMannedPortfolio,
    "parallel": StaffedPortfolio,
    "roster": RosterPortfolio,
    "multi_manned": MultiMannedPortfolio,
}


def portfolio_for(problem: Problem) -> Portfolio:
    """Return the strategies for this problem's line. They serve any objective and any caps on the same line."""
    return _PORTFOLIOS[problem.kind_name](problem)
