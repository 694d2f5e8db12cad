import pickle

import numpy as np
import pytest

import gainflow
from conftest import TESTDATA


@pytest.fixture
def island():
    return gainflow.read(TESTDATA / "island.lp")


def test_a_planning_model_is_read_and_solved_in_its_own_names(island):
    seen = []
    result = gainflow.solve(island, gap=1e-8, progress=seen.append)
    assert (result.status, result.objective) == ("optimal", pytest.approx(1188.672277))
    assert result.bound == pytest.approx(result.objective, rel=1e-8)
    assert {island.arc_names[it] for it in result.side_columns} == {"wind", "sun", "battery"}
    assert result.arcs["cost"].sum() == pytest.approx(result.objective)
    assert result.nodes["potential"] @ island.supply == pytest.approx(result.bound)
    assert "battery" in result.explain()
    assert (seen[-1].phase, seen[-1].bound) == ("decomposition", pytest.approx(result.bound))


def test_a_model_and_its_result_can_be_pickled(island):
    result = pickle.loads(pickle.dumps(gainflow.solve(island)))
    again = gainflow.solve(result.network)
    assert np.array_equal(again.flows, result.flows)
    assert again.explain().splitlines()[5:] == result.explain().splitlines()[5:]


def test_what_needs_a_network_is_refused_in_a_sentence(island, tmp_path):
    result = gainflow.solve(island)
    assert result.basis is None
    for attempt in [
        lambda: island.tail,
        lambda: island.gain,
        lambda: island.write(tmp_path / "island.mps"),
        lambda: gainflow.Solver(island),
        lambda: gainflow.elastic(island),
        island.to_svg,
        result.ranges,
    ]:
        with pytest.raises(gainflow.NotANetworkError, match="needs a network"):
            attempt()
    with pytest.raises(ValueError, match="gap"):
        gainflow.solve(island, gap=0)
