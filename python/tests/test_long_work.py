"""Progress, the GIL and Ctrl-C."""

import os
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import infoset
import pytest
from support import NEWS_DATA, with_warnings

pytestmark = with_warnings
ENDLESS = {"prefilter": True, "draws": 5_000_000, "chains": 2}


def interrupted(work, is_ready):
    """The seconds from a real SIGINT to the exception. It is sent by a thread that needs the GIL."""
    sent = []

    def press():
        deadline = time.monotonic() + 60
        while not is_ready() and time.monotonic() < deadline:
            time.sleep(0.01)
        sent.append(time.monotonic())
        os.kill(os.getpid(), signal.SIGINT)

    # A job in the background of a shell starts with the signal ignored.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        threading.Thread(target=press, daemon=True).start()
        with pytest.raises(KeyboardInterrupt):
            work()
    finally:
        signal.signal(signal.SIGINT, before)
    return time.monotonic() - sent[0]


def after(seconds):
    then = time.monotonic() + seconds
    return lambda: time.monotonic() > then


@pytest.mark.parametrize(
    "sampler, draws, has_executor",
    [
        ("metropolis", 100_000, False),
        ("metropolis", 100_000, True),
        ("smc", 3000, False),
    ],
)
def test_ctrl_c_leaves_a_checkpoint_that_resumes_to_the_same_draws(
    news, tmp_path, sampler, draws, has_executor
):
    settings = {"prefilter": True, "sampler": sampler, "draws": draws, "chains": 1}
    with ThreadPoolExecutor(1) as pool:
        saving = {
            "checkpoint": tmp_path,
            "checkpoint_every": 0.1,
            "executor": pool if has_executor else None,
        }
        work = lambda: news.estimate(NEWS_DATA, **settings, **saving)
        assert interrupted(work, (tmp_path / "chain-1.checkpoint").exists) < 1
    resumed = news.estimate(NEWS_DATA, **settings, checkpoint=tmp_path)
    (note,) = (note for note in resumed.notes if note.startswith("resuming"))
    assert "100% done" not in note
    assert resumed.draws.equals(news.estimate(NEWS_DATA, **settings).draws)


def test_work_that_cannot_be_cancelled_is_left_behind():
    work = lambda: infoset.reproduce("information-sets-compared")
    assert interrupted(work, after(0.05)) < 1


def test_a_bar_shows_unless_it_is_turned_off(news, capsys):
    interrupted(lambda: news.estimate(NEWS_DATA, **ENDLESS, progress=False), after(1.5))
    assert capsys.readouterr().err == ""
    shown = []

    def has_bar():
        shown.append(capsys.readouterr().err)
        return "sampling:" in shown[-1]

    interrupted(lambda: news.compare(NEWS_DATA, **ENDLESS), has_bar)
    assert "%|" in shown[-1]
