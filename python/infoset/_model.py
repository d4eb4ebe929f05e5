"""A model file, and what can be done with it."""

from __future__ import annotations

import functools
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Literal, TypeAlias

import pandas as pd

from infoset import _arguments as check
from infoset import _data, _display, _native, _requests
from infoset._arguments import MOST_PERIODS, Names, PathLike
from infoset._data import Data, SampleOptions
from infoset._density import LogPosterior
from infoset._equilibrium import Equilibrium
from infoset._errors import Error, RequestError
from infoset._findings import Identification
from infoset._listener import Listener
from infoset._loaded import Loaded
from infoset._odds import Odds, Watched
from infoset._posterior import Posterior
from infoset._report import Report
from infoset._requests import Problem, Sampling, Sets, Source
from infoset._steps import Step, ended
from infoset._workers import Dispatcher

if TYPE_CHECKING:
    from typing_extensions import Unpack

Selection: TypeAlias = Literal["minimal", "revealing"]
Sampler: TypeAlias = Literal["metropolis", "independence", "nuts", "smc"]
Values: TypeAlias = "Mapping[str, float] | pd.Series[float]"


def load(
    path: PathLike,
    *,
    parameters: Values | None = None,
    macros: Mapping[str, object] | None = None,
    calibration: PathLike | None = None,
    dynare: Literal[5, 6] | None = None,
) -> Model:
    """Read a Dynare `.mod` file as it stands at its first computing command, or matrices in `.toml`.

    `parameters` replace every assignment to those names, and what is computed from them follows.
    `macros` define macro variables; text is an expression, as after `-D name=`. `calibration` is the
    `NAME_results.mat` of a run of Dynare, in place of MATLAB code. `dynare` is the release that the
    file was written for.
    """
    return _read(
        check.path("path", path), None, parameters, macros, calibration, dynare
    )


def loads(
    text: str,
    *,
    name: str = "model.mod",
    parameters: Values | None = None,
    macros: Mapping[str, object] | None = None,
    calibration: PathLike | None = None,
    dynare: Literal[5, 6] | None = None,
) -> Model:
    """Read a model from a string, as `load` reads a file.

    `name` is what errors call it, and ends in `.toml` for matrices.
    """
    source = check.text("text", text)
    return _read(
        check.path("name", name), source, parameters, macros, calibration, dynare
    )


def _read(
    path: Path,
    text: str | None,
    parameters: object,
    macros: object,
    calibration: object,
    dynare: object,
) -> Model:
    source = Source(
        path,
        text,
        _requests.parameter_values(parameters),
        [
            (name, _requests.macro_text(value))
            for name, value in check.entries("macros", macros)
        ],
        check.optional_path("calibration", calibration),
        check.optional_count("dynare", dynare, 5, 6),
    )
    return Model(Loaded(source, Listener()))


def _solved(model: Model, sets: Sets, listener: Listener) -> _native.Economy:
    return model._compiled().solve(listener, sets)


class Model:
    """A model that can be solved and estimated under any information. `load` or `loads` makes one.

    It never changes, and can be pickled. Its methods share these keywords, which are the command's
    flags. With none of the first three, agents know what the file says.

    - `agents_observe`: what the default agent sees, such as `["y(-1)", "d + noise(0.7)"]`.
    - `agents`: declarations such as `"bank observes y, pi chooses r in taylor"`.
    - `full_information`: agents see everything.
    - `equilibrium`: "minimal" or "revealing", if there are two.
    - `tolerance`: the error allowed in the equilibrium of several agents, or else 1e-6.
    - `data`: a pandas or polars frame, or a path. Left out, it is the file's `datafile`.
      `SampleOptions` lists the keywords that go with it.
    - `sampler`, `draws`, `warmup`, `checkpoint`: with none of these, a sampler is picked, and runs until
      it converges. `draws` are those kept in each of `chains`. `checkpoint` is a folder in which the
      chains are saved, every `checkpoint_every` seconds and on Ctrl-C, and from which they resume.
    - `starts`: those of the search for the mode.
    - `seed`: one seed gives one result, on any `threads` and any `executor`.
    - `executor`: a `concurrent.futures.Executor` that advances the chains and screens the sets.
    - `progress`: whether long work shows a bar.
    """

    def __init__(self, loaded: Loaded) -> None:
        self._loaded = loaded

    def _compiled(self) -> _native.Model:
        return self._loaded.compiled

    def __repr__(self) -> str:
        return f"<Model {self._loaded.name}: {len(self.variables)} variable(s), {len(self.shocks)} shock(s)>"

    def _repr_html_(self) -> str:
        facts = {
            "variables": ", ".join(self.variables),
            "shocks": ", ".join(self.shocks),
            "agents observe": self.information,
            "the data have": ", ".join(self.observables)
            or "nothing (there is no varobs)",
        }
        tables = [
            (self._loaded.name, pd.DataFrame({"": facts})),
            ("Parameters", self.parameters.to_frame()),
        ]
        return _display.page(tables, self.warnings)

    @property
    def variables(self) -> list[str]:
        """The variables' names."""
        return self._compiled().variables

    @property
    def shocks(self) -> list[str]:
        """The shocks' names."""
        return self._compiled().shocks

    @property
    def observables(self) -> list[str]:
        """What the econometrician sees: `varobs`."""
        return self._compiled().observables

    @property
    def parameters(self) -> pd.Series[float]:
        """A copy of the parameters' values. NaN where there is none."""
        values = dict(self._compiled().parameters)
        return pd.Series(values, dtype=float, name="value").rename_axis("parameter")

    @property
    def information(self) -> str:
        """What the file says that agents observe, in words."""
        return self._compiled().information

    @property
    def digest(self) -> str:
        """A SHA-256 digest of the equations, values, priors and declarations."""
        return self._compiled().digest

    @property
    def warnings(self) -> list[str]:
        """The doubts that reading the file raised."""
        return list(self._loaded.warnings)

    def with_parameters(
        self, parameters: Values | None = None, /, **values: float
    ) -> Model:
        """The model with other values for some parameters. What is computed from them follows."""
        source = self._loaded.unchanged_source()
        changes = _requests.parameter_values(parameters) + _requests.parameter_values(
            values
        )
        changed = replace(
            source, parameters=list(dict(source.parameters + changes).items())
        )
        return Model(Loaded(changed, Listener(self.warnings)))

    def solve(
        self,
        *,
        agents_observe: Names | None = None,
        agents: Names | None = None,
        full_information: bool = False,
        equilibrium: Selection | None = None,
        tolerance: float | None = None,
    ) -> Equilibrium:
        """The equilibrium when agents have this information."""
        sets = _requests.one_set(
            agents_observe, agents, full_information, equilibrium, tolerance
        )
        return Equilibrium(functools.partial(_solved, self, sets), self.warnings)

    def identify(
        self,
        data: Data = None,
        *,
        at: Literal["start", "calibration", "prior-mean", "prior-mode"] = "start",
        periods: int | None = None,
        agents_observe: Names | None = None,
        agents: Names | None = None,
        full_information: bool = False,
        equilibrium: Selection | None = None,
        tolerance: float | None = None,
        progress: bool = True,
        **sample: Unpack[SampleOptions],
    ) -> Identification:
        """Which parameters the observables determine, at some values of them.

        The sample has the length and the gaps of `data`, or so many `periods`, or else 300.
        """
        sets = _requests.one_set(
            agents_observe, agents, full_information, equilibrium, tolerance
        )
        where = check.choice(
            "at", at, "start", "calibration", "prior-mean", "prior-mode"
        )
        length = check.optional_count("periods", periods, 1, MOST_PERIODS)
        given = _data.sample(data, sample)
        if data is not None and length is not None:
            raise RequestError("periods cannot be used with data")
        if data is None and (unused := sample.keys() - {"prefilter"}):
            raise RequestError(
                f"{', '.join(sorted(unused))} can be used only with data"
            )
        with Listener(self.warnings, progress=progress) as listener:
            used = None if data is None else given
            found = self._compiled().identify(
                listener, sets, where, length, used, given.prefilter
            )
            return Identification(Report(found, listener))

    def log_posterior(
        self,
        data: Data = None,
        *,
        agents_observe: Names | None = None,
        agents: Names | None = None,
        full_information: bool = False,
        equilibrium: Selection | None = None,
        tolerance: float | None = None,
        **sample: Unpack[SampleOptions],
    ) -> LogPosterior:
        """The log posterior of the `estimated_params` and its gradient, for other samplers."""
        sets = _requests.one_set(
            agents_observe, agents, full_information, equilibrium, tolerance
        )
        return LogPosterior(
            self, Problem("estimate", _data.sample(data, sample), sets), Listener()
        )

    def _finish(
        self,
        problem: Problem,
        sampling: Sampling,
        executor: Executor | None,
        progress: bool,
        threads: int | None,
        merge: object = None,
        maximum_likelihood: bool = False,
    ) -> tuple[_native.Job, Report]:
        folders = [check.path("merge", path) for path in check.listed("merge", merge)]
        listener = (
            Listener(progress=progress, threads=threads)
            if executor is None
            else Dispatcher(executor, self, problem, progress, threads)
        )
        with listener:
            job, results = _native.Job.finish(
                listener,
                self._compiled(),
                problem,
                sampling,
                maximum_likelihood,
                folders,
            )
        return job, Report(results, listener)

    def estimate(
        self,
        data: Data = None,
        *,
        agents_observe: Names | None = None,
        agents: Names | None = None,
        full_information: bool = False,
        equilibrium: Selection | None = None,
        tolerance: float | None = None,
        sampler: Sampler | None = None,
        draws: int | None = None,
        chains: int | None = None,
        warmup: int | None = None,
        starts: int | None = None,
        seed: int = 1,
        checkpoint: PathLike | None = None,
        checkpoint_every: float = 30,
        maximum_likelihood: bool = False,
        merge: PathLike | Iterable[PathLike] | None = None,
        executor: Executor | None = None,
        threads: int | None = None,
        progress: bool = True,
        **sample: Unpack[SampleOptions],
    ) -> Posterior:
        """The posterior of the file's `estimated_params`. With `draws=0`, only its mode.

        `maximum_likelihood` uses the priors only for their bounds, and a file without priors implies
        it. `merge` draws nothing, and reports on the finished chains in those checkpoints or folders.
        """
        sets = _requests.one_set(
            agents_observe, agents, full_information, equilibrium, tolerance
        )
        sampling = _requests.sampling(
            sampler,
            draws,
            chains,
            warmup,
            starts,
            seed,
            checkpoint,
            checkpoint_every,
            executor,
        )
        is_maximum = check.truth("maximum_likelihood", maximum_likelihood)
        if merge is not None:
            sampling.refuse("merge", "sampler", "draws", "warmup", "checkpoint")
            merge = check.listed("merge", merge)
            if is_maximum or not merge:
                raise RequestError(
                    "merge needs a checkpoint, and cannot be used with maximum_likelihood"
                )
        if is_maximum:
            sampling.refuse(
                "maximum_likelihood",
                "sampler",
                "draws",
                "chains",
                "warmup",
                "checkpoint",
            )
        problem = Problem("estimate", _data.sample(data, sample), sets)
        job, report = self._finish(
            problem, sampling, executor, progress, threads, merge, is_maximum
        )
        return Posterior(report, (self, problem.absolute()), job)

    def compare(
        self,
        data: Data = None,
        *,
        agents_observe: Iterable[Names] | None = None,
        agents: Names | None = None,
        full_information: bool = False,
        equilibrium: Selection | None = None,
        tolerance: float | None = None,
        sampler: Sampler | None = None,
        draws: int | None = None,
        chains: int | None = None,
        warmup: int | None = None,
        starts: int | None = None,
        seed: int = 1,
        checkpoint: PathLike | None = None,
        checkpoint_every: float = 30,
        executor: Executor | None = None,
        threads: int | None = None,
        progress: bool = True,
        **sample: Unpack[SampleOptions],
    ) -> Odds:
        """The marginal likelihoods and posterior odds of several information sets.

        `agents_observe` has a list for each set, as in `[["a", "s"], ["a"]]`, and `full_information`
        adds one. Several of `agents` that say what one agent observes are alternatives. With fewer
        than two sets, the file's own and then full information are added.
        """
        lists = check.listed("agents_observe", agents_observe)
        if len(lists) > 1 and all(
            isinstance(one, str) and "," not in one for one in lists
        ):
            raise RequestError(
                f"agents_observe needs a list for each set: write {[lists]} for one set, "
                f"or {[[one] for one in lists]} for {len(lists)}"
            )
        sets = _requests.several_sets(
            lists, agents, full_information, equilibrium, tolerance
        )
        sampling = _requests.sampling(
            sampler,
            draws,
            chains,
            warmup,
            starts,
            seed,
            checkpoint,
            checkpoint_every,
            executor,
        )
        if sampling.draws == 0:
            raise RequestError(
                "odds need draws, for their numerical errors; "
                "estimate(draws=0) gives Laplace's approximation for one set"
            )
        problem = Problem("compare", _data.sample(data, sample), sets)
        return Odds(self._finish(problem, sampling, executor, progress, threads)[1])

    def search(
        self,
        data: Data = None,
        candidates: Names = (),
        *,
        agent: str | None = None,
        leaders: int = 10,
        agents_observe: Names | None = None,
        agents: Names | None = None,
        equilibrium: Selection | None = None,
        tolerance: float | None = None,
        sampler: Sampler | None = None,
        draws: int | None = None,
        chains: int | None = None,
        warmup: int | None = None,
        starts: int | None = None,
        seed: int = 1,
        checkpoint: PathLike | None = None,
        checkpoint_every: float = 30,
        merge: PathLike | None = None,
        executor: Executor | None = None,
        threads: int | None = None,
        progress: bool = True,
        **sample: Unpack[SampleOptions],
    ) -> Watched:
        """The odds of every subset of up to 12 things that agents may have watched.

        `agent` names the watcher, if there are several. What `agents_observe` lists is in every set.
        At most `leaders` economies are sampled, and the rest have Laplace's approximation. `merge`
        reports on the folder of the command's finished jobs.
        """
        sampling = _requests.sampling(
            sampler,
            draws,
            chains,
            warmup,
            starts,
            seed,
            checkpoint,
            checkpoint_every,
            executor,
        )
        if merge is not None:
            sampling.refuse("merge", "checkpoint")
        problem = Problem(
            "search",
            _data.sample(data, sample),
            _requests.one_set(agents_observe, agents, False, equilibrium, tolerance),
            check.texts("candidates", candidates),
            None if agent is None else check.text("agent", agent),
            check.count("leaders", leaders),
            sampling.starts,
        )
        if not problem.candidates:
            raise RequestError(
                'a search needs candidates, such as ["y", "pi + noise(0.5)"]'
            )
        folder = check.optional_path("merge", merge)
        return Watched(
            self._finish(problem, sampling, executor, progress, threads, folder)[1]
        )

    def run(
        self,
        data: Data = None,
        *,
        variables: Names | None = None,
        agents_observe: Names | None = None,
        agents: Names | None = None,
        full_information: bool = False,
        equilibrium: Selection | None = None,
        tolerance: float | None = None,
        sampler: Sampler | None = None,
        draws: int | None = None,
        chains: int | None = None,
        warmup: int | None = None,
        starts: int | None = None,
        seed: int = 1,
        checkpoint: PathLike | None = None,
        checkpoint_every: float = 30,
        threads: int | None = None,
        progress: bool = True,
    ) -> list[Step]:
        """Carry out the file's own commands, in order. `data` replace every `datafile`.

        No file is written. If a command fails, the error's `steps` has those before it.
        """
        sets = _requests.one_set(
            agents_observe, agents, full_information, equilibrium, tolerance
        )
        sampling = _requests.sampling(
            sampler,
            draws,
            chains,
            warmup,
            starts,
            seed,
            checkpoint,
            checkpoint_every,
            None,
        )
        given, names = _data.sample(data, {}), check.names("variables", variables)
        source, used = self._loaded.unchanged_source(), None if data is None else given
        listener, work = (
            Listener(self.warnings, progress=progress, threads=threads),
            _native.Steps(),
        )
        try:
            with listener:
                work.run(listener, source, sets, used, sampling, names)
        except Error as error:
            error.steps = ended(work, listener, given.calendar)
            raise
        return ended(work, listener, given.calendar)
