"""A model that is solved under one information set."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any

from infoset import _arguments as check
from infoset import _data, _native
from infoset._arguments import MOST_PERIODS, Names
from infoset._data import Data, Sample, SampleOptions
from infoset._findings import Likelihood, Moments, Reveal, Rules
from infoset._listener import Listener
from infoset._paths import Filtered, Forecast, Responses, Simulation, Smoothed
from infoset._periods import Calendar
from infoset._pickles import FORMAT, require_format
from infoset._report import Report
from infoset._state_space import StateSpace

if TYPE_CHECKING:
    from typing_extensions import Unpack


def _restored(
    version: int,
    solve: Callable[[Listener], _native.Economy],
    known: list[str],
    estimated_on: Sample | None,
) -> Equilibrium:
    require_format(version)
    return Equilibrium(solve, known, estimated_on)


class Equilibrium:
    """A model in equilibrium under one information set. `Model.solve` makes one.

    Where agents see less than everything, results also give their estimates, and the same economy
    under full information. `variables=` shows only some variables. `data` is a pandas or polars frame
    or a path, with a column for each name in `varobs`; left out, it is the model file's `datafile`.
    `SampleOptions` lists the keywords that go with it.
    """

    def __init__(
        self,
        solve: Callable[[Listener], _native.Economy],
        known: list[str],
        estimated_on: Sample | None = None,
    ) -> None:
        with Listener(known, progress=True) as listener:
            self._native = solve(listener)
        self._solve = solve
        self._estimated_on = estimated_on
        self._warnings = listener.warnings

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (FORMAT, self._solve, self._warnings, self._estimated_on)

    def __repr__(self) -> str:
        return f"<Equilibrium of {len(self.variables)} variable(s): agents observe {self.information}>"

    def _repr_html_(self) -> str | None:
        return self.rules()._repr_html_()

    @property
    def variables(self) -> list[str]:
        """The variables' names."""
        return self._native.variables

    @property
    def shocks(self) -> list[str]:
        """The shocks' names, with any noises in what agents observe."""
        return self._native.shocks

    @property
    def information(self) -> str:
        """What agents observe, in words."""
        return self._native.information

    @property
    def warnings(self) -> list[str]:
        """The doubts about the model and about this equilibrium."""
        return list(self._warnings)

    def _report(
        self,
        work: Callable[..., _native.Results],
        *arguments: object,
        calendar: Calendar | None = None,
    ) -> Report:
        with Listener(self._warnings, progress=True) as listener:
            return Report(work(listener, *arguments), listener, calendar)

    def rules(self, *, variables: Names | None = None) -> Rules:
        """The steady state, roots, decision rules and gain, as `infoset solve` gives them."""
        return Rules(
            self._report(self._native.rules, check.names("variables", variables))
        )

    def irf(
        self,
        periods: int = 40,
        *,
        variables: Names | None = None,
        shocks: Names | None = None,
        orders: int = 0,
    ) -> Responses:
        """The responses to one standard deviation of each shock, from the impact on.

        `orders` adds the agents' average expectations of order 1 up to that number.
        """
        report = self._report(
            self._native.irf,
            check.names("variables", variables),
            check.names("shocks", shocks),
            check.count("periods", periods, 1, MOST_PERIODS),
            check.count("orders", orders, 0, 200),
        )
        return Responses(report)

    def moments(
        self,
        *,
        variables: Names | None = None,
        hp_filter: float | None = None,
        lags: int = 5,
        horizons: Iterable[int] = (),
    ) -> Moments:
        """Means, variances, correlations, so many autocorrelations, and variance decompositions.

        With `hp_filter` they are those of the Hodrick–Prescott cycles with that λ. Forecast-error
        variances are decomposed at `horizons`.
        """
        ahead = check.listed("horizons", horizons)
        report = self._report(
            self._native.moments,
            check.names("variables", variables),
            None if hp_filter is None else check.number("hp_filter", hp_filter),
            check.count("lags", lags, 0, 1000),
            [check.count("each horizon", one, 1, MOST_PERIODS) for one in ahead],
        )
        return Moments(report)

    def simulate(
        self,
        periods: int = 200,
        *,
        seed: int = 1,
        drop: int = 100,
        variables: Names | None = None,
    ) -> Simulation:
        """A random history, after `drop` periods that start from the steady state or `histval`."""
        report = self._report(
            self._native.simulate,
            check.names("variables", variables),
            check.count("periods", periods, 1, MOST_PERIODS),
            check.count("drop", drop, 0, MOST_PERIODS),
            check.seed(seed),
        )
        return Simulation(report)

    def reveal(self) -> Reveal:
        """Whether what agents see reveals the variables, and what else would help."""
        return Reveal(self._report(self._native.reveal))

    def filter(
        self,
        data: Data = None,
        *,
        variables: Names | None = None,
        **sample: Unpack[SampleOptions],
    ) -> Filtered:
        """The variables given the data up to each period."""
        given, names = (
            _data.sample(data, sample, self._estimated_on),
            check.names("variables", variables),
        )
        return Filtered(
            self._report(self._native.filter, names, given, calendar=given.calendar)
        )

    def smooth(
        self,
        data: Data = None,
        *,
        variables: Names | None = None,
        **sample: Unpack[SampleOptions],
    ) -> Smoothed:
        """The variables and shocks given all the data, and each shock's contribution."""
        given, names = (
            _data.sample(data, sample, self._estimated_on),
            check.names("variables", variables),
        )
        return Smoothed(
            self._report(self._native.smooth, names, given, calendar=given.calendar)
        )

    def forecast(
        self,
        data: Data = None,
        periods: int = 12,
        *,
        coverage: float = 0.9,
        variables: Names | None = None,
        **sample: Unpack[SampleOptions],
    ) -> Forecast:
        """Forecasts after the last period of the data, with bands of probability `coverage`."""
        given = _data.sample(data, sample, self._estimated_on)
        report = self._report(
            self._native.forecast,
            check.names("variables", variables),
            given,
            check.count("periods", periods, 1, 10_000),
            check.number("coverage", coverage),
            calendar=given.calendar,
        )
        return Forecast(report)

    def likelihood(
        self, data: Data = None, **sample: Unpack[SampleOptions]
    ) -> Likelihood:
        """The log-likelihood, each period's term in it, and the same under full information."""
        given = _data.sample(data, sample, self._estimated_on)
        return Likelihood(
            self._report(self._native.likelihood, given, calendar=given.calendar)
        )

    def log_likelihood(
        self, data: Data = None, **sample: Unpack[SampleOptions]
    ) -> float:
        """The Gaussian log-likelihood of the data."""
        return self.likelihood(data, **sample).log_likelihood

    def state_space(self) -> StateSpace:
        """The deviations of `variables` from the steady state, driven by the orthogonalised shocks."""
        return StateSpace._of(self._native.state_space(Listener()))
