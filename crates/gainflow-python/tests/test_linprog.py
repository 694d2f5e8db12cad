import numpy as np
import pytest
import scipy.optimize
import scipy.sparse

import gainflow


def random_program(seed):
    """Two entries a column at most, then rows that repeat others or bound one column."""
    random = np.random.default_rng(seed)
    height, width = random.integers(2, 7), random.integers(2, 12)
    matrix = np.zeros((height, width))
    for column in matrix.T:
        rows = random.choice(height, random.integers(0, 3), replace=False)
        column[rows] = random.choice([-3, -1, -0.5, 0.25, 1, 2], len(rows))
    matrix = np.vstack([matrix, -2 * matrix[0], 3 * np.eye(width)[random.integers(width)]])
    point = random.integers(-2, 5, width)
    is_equation = random.random(len(matrix)) < 0.3
    sides = matrix @ point + np.where(is_equation, 0, random.integers(-1, 6, len(matrix)))
    reach = random.choice([0, 1, 4, np.inf], (2, width), p=[0.2, 0.3, 0.35, 0.15])
    return {
        "c": random.integers(-5, 6, width),
        "A_ub": matrix[~is_equation],
        "b_ub": sides[~is_equation],
        "A_eq": matrix[is_equation],
        "b_eq": sides[is_equation],
        "bounds": np.column_stack([point - reach[0], point + reach[1]]),
    }


def assert_marginals_prove(result, c, A_ub, b_ub, A_eq, b_eq, bounds):
    """Marginals need not be unique, but must be a dual optimum."""
    sides = [result.ineqlin, result.eqlin, result.lower, result.upper]
    rows, equations, lower, upper = (side.marginals for side in sides)
    assert A_ub.T @ rows + A_eq.T @ equations + lower + upper == pytest.approx(c, abs=1e-9)
    assert np.concatenate([-rows, lower, -upper]).min() >= -1e-9
    finite = np.nan_to_num(bounds, posinf=0, neginf=0)
    dual = b_ub @ rows + b_eq @ equations + finite[:, 0] @ lower + finite[:, 1] @ upper
    assert dual == pytest.approx(result.fun, abs=1e-9)


def test_random_networks_agree_with_highs():
    statuses = set()
    for seed in range(200):
        program = random_program(seed)
        ours = gainflow.linprog(**program)
        theirs = scipy.optimize.linprog(**program, options={"presolve": False})
        statuses.add(ours.status)
        assert (ours.status, ours.success) == (theirs.status, theirs.success), seed
        if ours.success:
            assert ours.fun == pytest.approx(theirs.fun, abs=1e-9), seed
            assert ours.slack == pytest.approx(program["b_ub"] - program["A_ub"] @ ours.x)
            assert ours.slack.min(initial=0) >= -1e-9
            assert ours.con == pytest.approx(0, abs=1e-9)
            assert_marginals_prove(ours, **program)
    assert statuses == {0, 2, 3}


@pytest.mark.parametrize("form", ["csr", "csc", "coo", "lil", "dok", "dia", "bsr"])
@pytest.mark.parametrize("kind", ["array", "matrix"])
def test_every_sparse_form_will_do(form, kind):
    matrix = getattr(scipy.sparse, f"{form}_{kind}")(np.array([[1, 1], [1, 3]], dtype=np.int8))
    result = gainflow.linprog([-1, -2], matrix, [4, 6])
    assert isinstance(result, scipy.optimize.OptimizeResult)
    assert result.x == pytest.approx([3, 1])
    assert result.ineqlin.marginals == pytest.approx([-0.5, -0.5])


def test_repeated_entries_add_up_and_stored_zeros_do_not_count():
    values, columns = [0.5, 1, 0.5, 1, 3, 0, 0], [0, 1, 0, 0, 1, 0, 1]
    matrix = scipy.sparse.csr_array((values, columns, [0, 3, 5, 7]), shape=(3, 2))
    assert gainflow.linprog([-1, -2], matrix, [4, 6, 1]).x == pytest.approx([3, 1])


def test_a_model_far_from_a_network_is_refused_with_its_names():
    dense = np.random.default_rng(1).uniform(1, 2, (210, 210))
    with pytest.raises(gainflow.NotANetworkError, match=r'\d+ like "(x|A_ub)\[\d+\]"'):
        gainflow.linprog(-np.ones(210), dense, np.ones(210))


def test_a_model_with_side_rows_has_scipys_optimum_and_marginals():
    random = np.random.default_rng(1)
    arguments = -random.uniform(1, 2, 9), random.uniform(0, 2, (5, 9)), random.uniform(3, 4, 5)
    ours, theirs = gainflow.linprog(*arguments), scipy.optimize.linprog(*arguments)
    assert ours.x == pytest.approx(theirs.x, abs=1e-9)
    assert ours.ineqlin.marginals == pytest.approx(theirs.ineqlin.marginals, abs=1e-9)
    assert ours.lower.marginals == pytest.approx(theirs.lower.marginals, abs=1e-9)


def test_integrality_is_met_or_refused():
    assert gainflow.linprog([-1, -2], [[1, 1], [1, 3]], [4, 6], integrality=1).fun == -5
    with pytest.raises(ValueError, match=r"x\[0\] is 2.5 .* does not branch"):
        gainflow.linprog([-1, -2], [[1, 1], [1, 3]], [4, 7], integrality=1)


def test_a_limit_is_status_one():
    result = gainflow.linprog([-1, -2], [[1, 1], [1, 3]], [4, 6], options={"maxiter": 0})
    assert (result.status, result.success, result.x) == (1, False, None)


def test_a_bad_number_is_located():
    with pytest.raises(ValueError, match=r"A_ub\[1, 0\]: nan is not a finite number"):
        gainflow.linprog([1, 1], [[1, 1], [np.nan, 3]], [4, 6])
    with pytest.raises(ValueError, match="integrality must be one number or 2"):
        gainflow.linprog([1, 1], integrality=[1, 0, 1])


def test_an_optimum_has_every_field_of_scipys():
    arguments = [-1, -2], [[1, 1], [1, 3]], [4, 6]
    assert gainflow.linprog(*arguments).keys() >= scipy.optimize.linprog(*arguments).keys()


def transport(seed):
    """With margins that each sum to 1 in single precision."""
    random = np.random.default_rng(seed)
    height, width = random.integers(3, 30, 2)
    margins = [random.random(size, dtype=np.float32) for size in (height, width)]
    rows = [np.repeat(np.eye(height), width, axis=1), np.tile(np.eye(width), height)]
    sides = np.concatenate([it / it.sum() for it in margins])
    return {"c": random.random(height * width), "A_eq": np.vstack(rows), "b_eq": sides}


def test_margins_in_single_precision_are_feasible_as_in_scipy():
    for seed in range(30):
        ours, theirs = (
            gainflow.linprog(**transport(seed)),
            scipy.optimize.linprog(**transport(seed)),
        )
        if theirs.success:
            assert ours.fun == pytest.approx(theirs.fun, abs=1e-7), seed
            assert np.abs(ours.con).max() <= 1e-7
            assert ours.x.min() >= 0


@pytest.mark.parametrize("matrix", [[[1, 0], [1, 1], [0, 1]], [[1, 1], [2, 2], [1, 1]]])
@pytest.mark.parametrize(
    ("size", "miss", "tolerance", "status"),
    [
        (0.1, 2e-8, None, 0),
        (0.1, 1e-6, None, 2),
        (0.1, 2e-8, 1e-9, 2),
        (0.1, 1e-5, 1e-4, 0),
        (0.1, -1e-3, 1e-4, 2),
        (1e6, 1e-4, 1e-6, 2),
        (1e3, 1e-4, 1e-3, 0),
    ],
)
def test_the_feasibility_tolerance_is_absolute(matrix, size, miss, tolerance, status):
    arguments = {"A_eq": matrix, "b_eq": np.array(matrix) @ [size, 2 * size] + [0, miss, 0]}
    options = {"primal_feasibility_tolerance": tolerance}
    ours = gainflow.linprog([1, 1], **arguments, options=options)
    assert ours.status == status
    assert ours.status == scipy.optimize.linprog([1, 1], **arguments, options=options).status
    if ours.success:
        assert ours.fun == pytest.approx(3 * size, abs=2 * abs(miss))
