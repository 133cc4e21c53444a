"""The minimal polynomial of a binary matrix by FLINT: from rows of digits, the seconds and the answer."""

import sys
import time

import flint

flint.ctx.threads = 1
matrix = flint.nmod_mat([[int(digit) for digit in row] for row in sys.stdin.read().split()], 2)
start = time.perf_counter()
minimal = matrix.minpoly()
print(time.perf_counter() - start)
exponents = [exponent for exponent, value in enumerate(minimal.coeffs()) if int(value)]
print(" + ".join({0: "1", 1: "x"}.get(exponent, f"x^{exponent}") for exponent in reversed(exponents)))
