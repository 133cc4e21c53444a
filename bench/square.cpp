// A residue squared again and again modulo a prepared polynomial. The answer is its first square.
#include "peer.h"

int main() {
    const NTL::GF2X start = read_polynomial();
    const NTL::GF2XModulus modulus(read_polynomial());
    NTL::GF2X residue = start;
    print_seconds([&] { SqrMod(residue, residue, modulus); });
    print_polynomial(SqrMod(start, modulus));
}
