"""Frames of every kind go in, and their periods come back."""

import pickle

import infoset
import numpy as np
import pandas as pd
import polars as pl
import pytest
from support import AR, NEWS, NEWS_DATA, with_warnings

VALUES = [1.0, -2.0, np.nan, 0.5, 3.0]


@pytest.fixture(scope="module")
def ar():
    return infoset.loads(AR).solve()


def test_every_form_of_the_same_data_gives_the_same(news, frame):
    economy = news.solve()
    expected = economy.smooth(NEWS_DATA, prefilter=True)
    assert expected.index.equals(frame.index)
    stamped = frame.to_timestamp()
    dates = pl.Series("date", [day.date() for day in stamped.index])
    for data in [
        str(NEWS_DATA),
        frame,
        frame[::-1],
        frame.reset_index(),
        frame.astype("Float64").assign(remark="text"),
        frame.astype(object),
        frame.set_axis(frame.index.astype(str)),
        frame.set_axis(
            pd.MultiIndex.from_arrays(
                [frame.index.year, frame.index.quarter], names=["year", "quarter"]
            )
        ),
        stamped,
        stamped.tz_localize("Asia/Tokyo"),
        frame.to_timestamp(how="end").reset_index(),
        pl.read_csv(NEWS_DATA),
        pl.scan_csv(NEWS_DATA).with_columns(dates),
    ]:
        found = economy.smooth(data, prefilter=True)
        pd.testing.assert_frame_equal(
            pd.DataFrame(found), pd.DataFrame(expected), check_exact=True
        )


@pytest.mark.parametrize("frequency", ["M", "Q", "Q-MAR", "Y", "Y-JUN", "2Q", "W", "D"])
def test_periods_come_back_as_they_went_in(ar, frequency):
    periods = pd.period_range("1999-08-09", periods=7, freq=frequency)
    data = pd.Series(VALUES, periods[:5], name="y")
    assert ar.filter(data).index.equals(periods[:5])
    assert ar.filter(data, first_obs=periods[1], nobs=2).index.equals(periods[1:3])
    assert ar.likelihood(data, presample=2).log_densities.index.equals(periods[2:5])
    forecast = ar.forecast(data, 2)
    assert forecast.index.equals(periods[5:])
    assert list(forecast["y"]) == pytest.approx([1.5, 0.75])
    with pytest.raises(infoset.DataError):
        ar.filter(data.drop(periods[2]))


@pytest.mark.parametrize("first", [0, 1, 1990])
def test_numbered_rows_line_up_with_the_frame(ar, first):
    data = pd.DataFrame({"y": VALUES}, range(first, first + 5))
    assert (ar.smooth(data)["y"] - data["y"]).abs().max() < 1e-12
    assert ar.forecast(data, 1).index[0] == first + 5


def test_dropped_rows_are_not_passed_over_in_silence(ar):
    with pytest.warns(infoset.InfosetWarning, match="goes from 1 to 3"):
        ar.log_likelihood(pd.DataFrame({"y": VALUES}).dropna())


def test_every_kind_of_gap_is_a_gap(ar):
    expected = ar.log_likelihood(pd.DataFrame({"y": VALUES}))
    gapped = [1.0, -2.0, None, 0.5, 3.0]
    for data in [
        pl.DataFrame({"y": gapped}),
        pd.DataFrame({"y": gapped}, dtype="Float64"),
        pd.DataFrame({"y": gapped}, dtype=object),
    ]:
        assert ar.log_likelihood(data) == expected


def test_a_simulation_can_be_used_as_data(ar):
    history = ar.simulate(20)
    assert (ar.filter(history) - history).abs().max().max() < 1e-12


@pytest.mark.parametrize(
    "data, words",
    [
        (pd.DataFrame({"x": VALUES}), 'no series "y"'),
        (pd.DataFrame({"y": [1, "one", 2]}), "row 2"),
        (pd.DataFrame({"y": [1, np.inf]}), "row 2"),
        (pd.DataFrame({"y": [1j, 2]}), "row 1"),
        (pd.DataFrame({"y": []}), "no rows"),
        (pd.DataFrame([[1, 2]], columns=["y", "y"]), "y"),
        (pl.DataFrame({"y": [[1], [2]]}), "row 1"),
        ("absent.csv", "absent.csv"),
        (None, "there are no data"),
    ],
)
def test_bad_data_are_refused_with_the_place(ar, data, words):
    with pytest.raises(infoset.DataError, match=words):
        ar.log_likelihood(data)


def test_a_remark_is_not_taken_for_dates(ar):
    with pytest.warns(infoset.InfosetWarning, match="goes from 4 to 3"):
        ar.log_likelihood(pd.DataFrame({"y": VALUES, "remark": "x"})[::-1])


def test_the_first_period_by_a_day_or_a_year(ar, news, frame):
    day = pd.Timestamp("1984-05-17")
    for data in (frame, frame.to_timestamp(), NEWS_DATA):
        assert str(news.solve().filter(data, first_obs=day).index[0]) == "1984Q2"
    fiscal = pd.Series(
        VALUES, pd.period_range("1984Q4", periods=5, freq="Q-MAR"), name="y"
    )
    assert ar.filter(fiscal, first_obs=day).index[0] == pd.Period(day, "Q-MAR")
    for index in (
        pd.period_range("1850", periods=5, freq="Y"),
        pd.RangeIndex(1850, 1855),
    ):
        assert ar.filter(
            pd.DataFrame({"y": VALUES}, index), first_obs="1852"
        ).index.equals(index[2:])


def test_weeks_and_numbers_are_kept_in_tables_and_figures(ar):
    weeks = pd.date_range("2020-07-05", periods=5, freq="W")
    filtered = ar.filter(pd.DataFrame({"y": VALUES}, weeks))
    assert filtered.index.equals(weeks.to_period())
    times = filtered.plot().axes[0].lines[0].get_xdata()
    np.testing.assert_allclose(times, 2020 + (180 + 7 * np.arange(5)) / 366, atol=1e-9)
    numbered = ar.smooth(pd.DataFrame({"y": VALUES}, range(1850, 1855)))
    assert list(numbered.plot().axes[0].lines[0].get_xdata()) == list(numbered.index)
    numbered.plot("decomposition")


@with_warnings
def test_the_economy_at_estimates_keeps_their_sample(frame):
    command = "estimation(datafile=absent, first_obs=20, mh_replic=0);"
    found = infoset.loads(NEWS.read_text() + command).estimate(
        frame, prefilter=True, draws=0
    )
    economy = pickle.loads(pickle.dumps(found.solve()))
    for value in (economy.log_likelihood(), economy.log_likelihood(frame)):
        assert value == pytest.approx(found.log_likelihood, abs=1e-7)
    assert economy.smooth(nobs=3).index.equals(frame.index[19:22])


def test_arrays_may_have_pandas_gaps():
    model = infoset.StateSpace(0.5, 1, 1)
    assert model.log_likelihood(
        pd.DataFrame({"y": VALUES}, dtype="Float64")
    ) == model.log_likelihood(VALUES)
