"""The sources' results, from Python."""

import io
import json
import pickle

import infoset
import pytest
from matplotlib import pyplot
from support import NEWS_DATA, ROOT

FIGURES = ROOT / "figures"


def test_the_list_is_the_gallerys():
    assert set(infoset.reproductions().index) == {
        path.parent.name for path in FIGURES.glob("*/claims.json")
    }


@pytest.mark.parametrize("id", infoset.reproductions().index)
def test_every_result_holds_and_is_drawn(id):
    result = infoset.reproduce(id)
    committed = json.loads((FIGURES / id / "claims.json").read_text(encoding="utf-8"))
    assert list(result.claims.index) == [claim["name"] for claim in committed["claims"]]
    assert result.holds
    assert {*result.tables, *result.figures} == {
        path.stem for path in (FIGURES / id).glob("*.csv")
    }
    if result.figures:
        result.plot().savefig(io.BytesIO(), format="svg")
    pyplot.close("all")


def test_other_parameters_are_used_saved_and_cited(tmp_path):
    result = infoset.reproduce("bgw-gain-limit", {"lambda": 1.1})
    usual = infoset.reproduce("bgw-gain-limit")
    assert result.holds
    assert not result.claims["computed"].equals(usual.claims["computed"])
    assert (
        infoset.reproduction_parameters("bgw-gain-limit").loc["lambda", "default"]
        == usual.document["parameters"]["lambda"]
    )
    assert result.cite() == infoset.cite("bgw-gain-limit", {"lambda": 1.1})
    assert "lambda=1.1" in result.cite()
    assert infoset.__version__ in result.cite()
    saved = json.loads(
        (result.save(tmp_path) / "claims.json").read_text(encoding="utf-8")
    )
    assert saved == result.document == pickle.loads(pickle.dumps(result)).document
    assert "<table" in result._repr_html_()


def test_another_data_file(tmp_path):
    shorter = tmp_path / "shorter.csv"
    shorter.write_text("".join(NEWS_DATA.read_text().splitlines(keepends=True)[:120]))
    id = "bll-maximum-likelihood"
    assert infoset.reproductions().loc[id, "takes_data"]
    assert "shorter.csv" in infoset.reproduce(id, data=shorter).cite()
    with pytest.raises(infoset.DataError, match="absent.csv"):
        infoset.reproduce(id, data=tmp_path / "absent.csv")
