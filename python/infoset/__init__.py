"""Linear rational-expectations economies whose agents see only part of the state.

Start with `load`, which reads a Dynare file::

    model = infoset.load("growth.mod")
    economy = model.solve(agents_observe=["r"])
    economy.irf(periods=20).plot()

`Economy`, `StateSpace`, `riccati` and `lyapunov` work on arrays. `reproduce` recomputes a published
result. Every refusal is an `Error`.
"""

import importlib as _importlib
import typing as _typing

from infoset._native import VERSION as _VERSION

__version__: str = _VERSION

__all__ = [
    "DataError",
    "Economy",
    "EndogenousFilter",
    "Equilibrium",
    "Error",
    "FileError",
    "Filtered",
    "Forecast",
    "Gaussians",
    "Identification",
    "InfosetWarning",
    "InternalError",
    "Likelihood",
    "LogPosterior",
    "Model",
    "ModelError",
    "Moments",
    "Odds",
    "Posterior",
    "Regulator",
    "Reproduction",
    "RequestError",
    "ResponseBands",
    "Responses",
    "Result",
    "Reveal",
    "Rules",
    "SaddlePath",
    "SampleOptions",
    "SamplePath",
    "Simulation",
    "Smoothed",
    "SolutionError",
    "StateSpace",
    "Step",
    "TooLargeError",
    "Watched",
    "WorkerError",
    "cite",
    "load",
    "loads",
    "lyapunov",
    "reproduce",
    "reproduction_parameters",
    "reproductions",
    "riccati",
    "saddle_path",
]

_MODULES = (
    "_errors",
    "_core",
    "_state_space",
    "_data",
    "_result",
    "_findings",
    "_paths",
    "_odds",
    "_equilibrium",
    "_posterior",
    "_density",
    "_steps",
    "_model",
    "_reproductions",
)

if _typing.TYPE_CHECKING:
    from infoset._core import (
        Economy,
        EndogenousFilter,
        Regulator,
        SaddlePath,
        lyapunov,
        riccati,
        saddle_path,
    )
    from infoset._data import SampleOptions
    from infoset._density import LogPosterior
    from infoset._equilibrium import Equilibrium
    from infoset._errors import (
        DataError,
        Error,
        FileError,
        InfosetWarning,
        InternalError,
        ModelError,
        RequestError,
        SolutionError,
        TooLargeError,
        WorkerError,
    )
    from infoset._findings import Identification, Likelihood, Moments, Reveal, Rules
    from infoset._model import Model, load, loads
    from infoset._odds import Odds, Watched
    from infoset._paths import (
        Filtered,
        Forecast,
        ResponseBands,
        Responses,
        Simulation,
        Smoothed,
    )
    from infoset._posterior import Posterior
    from infoset._reproductions import (
        Reproduction,
        cite,
        reproduce,
        reproduction_parameters,
        reproductions,
    )
    from infoset._result import Result
    from infoset._state_space import Gaussians, SamplePath, StateSpace
    from infoset._steps import Step
else:
    # The `infoset` command is in this package too, and should not wait for pandas to load.
    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'infoset' has no attribute {name!r}")
        for module in _MODULES:
            found = vars(_importlib.import_module(f"infoset.{module}")).get(name)
            if found is not None:
                return found
        raise AssertionError(f"no module has {name}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
