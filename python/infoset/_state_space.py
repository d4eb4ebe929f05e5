"""A linear Gaussian state-space model, on arrays."""

from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from infoset import _arguments as check
from infoset import _native
from infoset._arguments import Array
from infoset._listener import Listener
from infoset._pickles import FORMAT, require_format

Initial: TypeAlias = tuple[ArrayLike, ArrayLike] | None


@dataclass(frozen=True, eq=False)
class Gaussians:
    """A normal distribution for each period. A variance that the data leave open is infinite."""

    mean: Array
    """With a row for each period."""
    covariance: Array
    """With a matrix for each period."""


@dataclass(frozen=True, eq=False)
class SamplePath:
    """A random history, with a row for each period."""

    states: Array
    """s."""
    observations: Array
    """y."""
    shocks: Array
    """ε."""


def _initial(initial: object) -> tuple[list[float], Array] | None:
    if initial is None:
        return None
    if not isinstance(initial, tuple | list) or len(initial) != 2:
        raise check.wrong("initial", "a mean and a covariance", initial)
    mean = check.array("the initial mean", initial[0], 1)
    return mean.tolist(), check.array("the initial covariance", initial[1], 2)


def _restored(
    version: int, t: Array, r: Array, z: Array, d: Array, state: Array, observed: Array
) -> "StateSpace":
    require_format(version)
    return StateSpace(
        t,
        r,
        z,
        noise_loading=d,
        state_intercept=state[:, 0],
        observation_intercept=observed[:, 0],
    )


class StateSpace:
    """A state-space model with constant matrices::

        s[t] = c + T s[t−1] + R ε[t]
        y[t] = d + Z s[t]   + D ε[t]        ε[t] ~ N(0, I), independent over time

    Shocks have unit variance, and any covariance may be singular. `measurement_covariance` adds
    independent errors to y, as further shocks.

    `data` have a row for each period, with NaN for a gap. `initial` is the mean and the covariance of
    the state in the period before the first. Left out, it is the stationary distribution, and exactly
    diffuse along unit roots.
    """

    def __init__(
        self,
        transition: ArrayLike,
        shock_loading: ArrayLike,
        observation: ArrayLike,
        *,
        noise_loading: ArrayLike | None = None,
        measurement_covariance: ArrayLike | None = None,
        state_intercept: ArrayLike | None = None,
        observation_intercept: ArrayLike | None = None,
    ) -> None:
        def given(name: str, value: ArrayLike | None, *shape: int) -> Array:
            return (
                np.zeros(shape)
                if value is None
                else check.array(name, value, len(shape))
            )

        t = check.array("transition", transition, 2)
        r = check.column("shock_loading", shock_loading, len(t))
        z = check.array("observation", observation, 2)
        errors = measurement_covariance
        self._native = _native.StateSpace(
            Listener(),
            [t, r, z, given("noise_loading", noise_loading, len(z), r.shape[1])],
            [
                given("state_intercept", state_intercept, len(t)).tolist(),
                given("observation_intercept", observation_intercept, len(z)).tolist(),
            ],
            None
            if errors is None
            else check.array("measurement_covariance", errors, 2),
        )

    @classmethod
    def _of(cls, native: _native.StateSpace) -> "StateSpace":
        model = cls.__new__(cls)
        model._native = native
        return model

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (FORMAT, *self._native.matrices())

    def __repr__(self) -> str:
        (states, shocks), observables = self.shock_loading.shape, len(self.observation)
        return f"<StateSpace of {states} state(s), {shocks} shock(s) and {observables} observable(s)>"

    @property
    def transition(self) -> Array:
        """T."""
        return self._native.matrices()[0]

    @property
    def shock_loading(self) -> Array:
        """R."""
        return self._native.matrices()[1]

    @property
    def observation(self) -> Array:
        """Z."""
        return self._native.matrices()[2]

    @property
    def noise_loading(self) -> Array:
        """D."""
        return self._native.matrices()[3]

    def _data(self, data: ArrayLike) -> Array:
        found = check.array("data", data, 2)
        return found.T if np.ndim(data) == 1 and len(self.observation) == 1 else found

    def irf(self, periods: int = 40) -> Array:
        """The responses to one standard deviation, by period, observable and shock."""
        return self._native.irf(Listener(), check.count("periods", periods, 1))

    def autocovariances(self, lags: int = 0) -> Array:
        """Cov(y[t], y[t − lag]) for each lag from 0 to `lags`. Every observable must be stationary."""
        return self._native.autocovariances(Listener(), check.count("lags", lags))

    def simulate(
        self, periods: int = 200, *, seed: int = 1, initial: Initial = None
    ) -> SamplePath:
        """A random history. A diffuse part of the first state starts at its mean."""
        length = check.count("periods", periods, 1)
        return SamplePath(
            *self._native.simulate(
                Listener(), _initial(initial), length, check.seed(seed)
            )
        )

    def log_likelihood(self, data: ArrayLike, *, initial: Initial = None) -> float:
        """The Gaussian log-likelihood of the data."""
        return self._native.log_likelihood(
            Listener(), _initial(initial), self._data(data)
        )

    def filter(self, data: ArrayLike, *, initial: Initial = None) -> Gaussians:
        """The state given the data up to each period."""
        return Gaussians(
            *self._native.filter(Listener(), _initial(initial), self._data(data))
        )

    def smooth(self, data: ArrayLike, *, initial: Initial = None) -> Gaussians:
        """The state given all the data."""
        return Gaussians(
            *self._native.smooth(Listener(), _initial(initial), self._data(data))
        )

    def forecast(
        self, data: ArrayLike, periods: int = 12, *, initial: Initial = None
    ) -> Gaussians:
        """The observables in the periods after the data."""
        length = check.count("periods", periods, 1)
        return Gaussians(
            *self._native.forecast(
                Listener(), _initial(initial), self._data(data), length
            )
        )
