// A state of rule 90 with a null boundary after 10^100 steps: x^T modulo the characteristic polynomial, then a product.
// The state is given as the polynomial in the step that makes it from a single 1 in cell 1. Changing to and from that
// form is not timed, and neither is building the modulus.
#include "peer.h"

using NTL::GF2X;

// Cell i alone is D(i - 1) applied to cell 1, where D(n) = x D(n - 1) + D(n - 2).
GF2X from_cells(const GF2X& cells, long count, GF2X& characteristic) {
    GF2X sum, before, next;
    characteristic = 1;
    for (long i = 0; i < count; i++) {
        if (IsOne(coeff(cells, i))) sum += characteristic;
        MulByX(next, characteristic);
        next += before;
        swap(before, characteristic), swap(characteristic, next);
    }
    return sum;
}

// Horner's rule. Below the characteristic polynomial's degree, nothing reaches the far boundary.
GF2X to_cells(const GF2X& polynomial) {
    GF2X cells, left, right;
    for (long i = deg(polynomial); i >= 0; i--) {
        MulByX(left, cells);
        RightShift(right, cells, 1);
        add(cells, left, right);
        cells += coeff(polynomial, i);
    }
    return cells;
}

int main() {
    long count;
    std::cin >> count;
    GF2X characteristic, end;
    const GF2X start = from_cells(read_polynomial(), count, characteristic);
    const NTL::GF2XModulus modulus(characteristic);
    print_seconds([&] { MulMod(end, PowerXMod(NTL::power_ZZ(10, 100), modulus), start, modulus); });
    print_polynomial(to_cells(end));
}
