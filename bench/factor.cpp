// The irreducible factors of a polynomial, each with its multiplicity, in no order.
#include <NTL/GF2XFactoring.h>

#include "peer.h"

int main() {
    const NTL::GF2X f = read_polynomial();
    NTL::vec_pair_GF2X_long factors;
    print_seconds([&] { CanZass(factors, f); });
    for (const auto& factor : factors) {
        std::cout << factor.b << ' ';
        print_polynomial(factor.a);
    }
}
