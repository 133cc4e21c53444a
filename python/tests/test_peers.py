"""Against independent packages."""

import cellpylib
import galois
import numpy as np
import pytest

import linca


@pytest.mark.parametrize("rule", [30, 60, 90, 105, 110, 150, 165])
def test_the_evolution_is_that_of_cellpylib(rule):
    start = np.random.default_rng(rule).integers(0, 2, size=(1, 19))
    rows = cellpylib.evolve(
        start, timesteps=1300, apply_rule=lambda n, c, t: cellpylib.nks_rule(n, rule), memoize=True
    )
    system = linca.rule(rule, 19, "periodic")
    for steps in 1, 2, 40, 1299:
        assert list(system.step(start[0], steps)) == rows[steps].tolist()


@pytest.mark.parametrize("prime", [2, 3, 7])
def test_the_polynomials_are_those_of_galois(prime):
    field = galois.GF(prime, compile="python-calculate")
    for seed in range(4):
        matrix = field.Random((5, 5), seed=seed)
        analysis = linca.matrix(matrix).analyze()
        characteristic = matrix.characteristic_poly()
        assert analysis.characteristic_polynomial.to_galois() == characteristic
        assert linca.Polynomial(characteristic) == analysis.characteristic_polynomial
        factors = [(factor.polynomial.to_galois(), factor.multiplicity) for factor in analysis.factors]
        assert factors == list(zip(*characteristic.factors(), strict=True))
        assert linca.lfsr(characteristic).analyze().maximal == characteristic.is_primitive()


def test_an_extension_field_is_refused():
    with pytest.raises(linca.InputError, match="prime field"):
        linca.lfsr(galois.Poly([1, 2, 1], field=galois.GF(4, compile="python-calculate")))
