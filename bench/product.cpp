// The product of two polynomials.
#include "peer.h"

int main() {
    NTL::GF2X a = read_polynomial(), b = read_polynomial(), product;
    print_seconds([&] { mul(product, a, b); });
    print_polynomial(product);
}
