"""The agents' filter and the matrix equations, on arrays."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from infoset import _arguments as check
from infoset import _native
from infoset._arguments import Array
from infoset._findings import Verdict
from infoset._listener import Listener
from infoset._state_space import StateSpace


def lyapunov(a: ArrayLike, q: ArrayLike) -> Array:
    """The solution of X = A X A' + Q. All roots of A must lie inside the unit circle."""
    return _native.lyapunov(Listener(), check.array("a", a, 2), check.array("q", q, 2))


@dataclass(frozen=True, eq=False)
class Regulator:
    """The solution of a Riccati equation."""

    value: Array
    """P: the minimised loss is x'Px."""
    policy: Array
    """F in the optimal rule u = F x."""
    spectral_radius: float
    """That of √β (A + B F). It is below one, unless the loss is blind to a unit root."""


def riccati(
    a: ArrayLike,
    b: ArrayLike,
    q: ArrayLike,
    r: ArrayLike,
    cross: ArrayLike | None = None,
    *,
    discount: float = 1.0,
) -> Regulator:
    """The stabilising solution of P = Q + βA'PA − (βB'PA + N)' (R + βB'PB)⁻¹ (βB'PA + N).

    It minimises Σ βᵗ (x'Qx + u'Ru + 2u'Nx) subject to x⁺ = A x + B u. `cross` is N, with a row for
    each control. Any of A, Q and R may be singular. For a Kalman filter, give the transposed
    transition and observation matrices.
    """
    motion = check.array("a", a, 2)
    controls = check.column("b", b, len(motion))
    mixed = (
        np.zeros(controls.T.shape) if cross is None else check.array("cross", cross, 2)
    )
    matrices = [motion, controls, check.array("q", q, 2), check.array("r", r, 2), mixed]
    return Regulator(
        *_native.riccati(Listener(), matrices, check.number("discount", discount))
    )


@dataclass(frozen=True, eq=False)
class SaddlePath:
    """The stable solution of a forward-looking system, in predetermined k and free u."""

    transition: Array
    """E k[t+1] = transition · k[t]."""
    policy: Array
    """u[t] = policy · k[t]."""


def saddle_path(lead: ArrayLike, current: ArrayLike, predetermined: int) -> SaddlePath:
    """The unique stable solution of lead · E x[t+1] = current · x[t].

    So many of the first variables are predetermined. `lead` may be singular.
    """
    matrices = check.array("lead", lead, 2), check.array("current", current, 2)
    count = check.count("predetermined", predetermined)
    return SaddlePath(*_native.saddle_path(Listener(), *matrices, count))


@dataclass(frozen=True, eq=False)
class EndogenousFilter:
    """The agents' filter in its steady state (Baxter, Graham and Wright 2007, Proposition 1)."""

    gain: Array
    """β, the revision of the estimates for a surprise in the indicators (eq. 19)."""
    parallel_gain: Array
    """β̃, the gain of the same economy without feedback (eq. 16)."""
    prediction_covariance: Array
    """P, the covariance of the errors in forecasting the state one period ahead (eq. 13)."""
    error_covariance: Array
    """M, the covariance of the filtering error (eq. 12)."""
    error_transition: Array
    """(I − β̃H') F, the transition of the filtering error (eq. 22)."""
    verdict: Verdict
    """Whether the indicators reveal the state at once, in the limit, or never."""
    _economy: list[Array] = field(repr=False)

    def outcomes(self, on_states: ArrayLike, on_estimates: ArrayLike) -> StateSpace:
        """The process of the variables y = G¹ξ + G²ξ̂, given G¹ and G²."""
        rules = [
            check.array("on_states", on_states, 2),
            check.array("on_estimates", on_estimates, 2),
        ]
        return StateSpace._of(
            _native.endogenous_filter(Listener(), self._economy + rules)[2]
        )


class Economy:
    """An economy whose states and indicators depend on the agents' own estimates::

        ξ[t+1] = F ξ[t] + J ξ̂[t] + v[t+1]     Var v = Q
        i[t]   = H'ξ[t] + N ξ̂[t]              ξ̂[t] = E(ξ[t] | i[t], i[t−1], …)

    The arguments are F, Q, H' with a row for each indicator, and J and N, which are otherwise zero.
    Measurement errors are among the states. F may be explosive, and Q singular. For a model file, see
    `Model.solve`.
    """

    def __init__(
        self,
        transition: ArrayLike,
        shock_covariance: ArrayLike,
        indicators: ArrayLike,
        *,
        state_feedback: ArrayLike | None = None,
        indicator_feedback: ArrayLike | None = None,
    ) -> None:
        def feedback(name: str, value: ArrayLike | None, like: Array) -> Array:
            return np.zeros_like(like) if value is None else check.array(name, value, 2)

        f, h = (
            check.array("transition", transition, 2),
            check.array("indicators", indicators, 2),
        )
        self._matrices = [
            f,
            check.array("shock_covariance", shock_covariance, 2),
            h,
            feedback("state_feedback", state_feedback, f),
            feedback("indicator_feedback", indicator_feedback, h),
        ]
        _native.check_economy(Listener(), self._matrices)

    def __repr__(self) -> str:
        indicators, states = self._matrices[2].shape
        return f"<Economy of {states} state(s) and {indicators} indicator(s)>"

    def with_choices(
        self, on_states: ArrayLike, on_indicators: ArrayLike, rule: ArrayLike
    ) -> "Economy":
        """The economy in which choices c = rule · ξ̂ have these effects on the states and indicators.

        They give J and N, in place of any that it had.
        """
        f, q, h = self._matrices[:3]
        choices = [
            check.column("on_states", on_states, len(f)),
            check.column("on_indicators", on_indicators, len(h)),
            check.array("rule", rule, 2),
        ]
        j, n = _native.feedback_of_choices(Listener(), self._matrices, choices)
        return Economy(f, q, h, state_feedback=j, indicator_feedback=n)

    def filter(self) -> EndogenousFilter:
        """The agents' filter. It is an error if they cannot track an explosive state."""
        none = np.zeros((1, len(self._matrices[0])))
        found, verdict, _ = _native.endogenous_filter(
            Listener(), [*self._matrices, none, none]
        )
        gain, parallel, prediction, error, transition = found
        return EndogenousFilter(
            gain, parallel, prediction, error, transition, verdict, self._matrices
        )
