import infoset
import matplotlib
import pytest
from matplotlib import pyplot
from support import EXAMPLES, NEWS_DATA, read

matplotlib.use("Agg")


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    pyplot.close("all")


@pytest.fixture(scope="session")
def news():
    return infoset.load(EXAMPLES / "news_and_noise.mod")


@pytest.fixture
def frame():
    return read(NEWS_DATA)


@pytest.fixture(scope="session")
def posterior(news):
    return news.estimate(read(NEWS_DATA), prefilter=True)
