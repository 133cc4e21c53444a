// The greatest common divisor of two polynomials.
#include "peer.h"

int main() {
    NTL::GF2X a = read_polynomial(), b = read_polynomial(), gcd;
    print_seconds([&] { GCD(gcd, a, b); });
    print_polynomial(gcd);
}
