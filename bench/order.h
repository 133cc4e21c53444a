// The order of x modulo an irreducible polynomial, from the same primes that linca uses.
#pragma once

#include <NTL/GF2X.h>
#include <NTL/ZZ.h>

#include <iostream>
#include <map>
#include <vector>

struct PrimePower {
    NTL::ZZ prime, power;
};
using GroupOrders = std::map<long, std::vector<PrimePower>>;

// The rest of the input: for each d, a line with d, the number of primes in 2^d - 1, and each prime with its exponent.
inline GroupOrders read_group_orders() {
    GroupOrders orders;
    for (long degree, count; std::cin >> degree >> count;) {
        auto& powers = orders[degree];
        NTL::ZZ prime;
        for (long exponent; count-- > 0 && std::cin >> prime >> exponent;) powers.push_back({prime, power(prime, exponent)});
    }
    return orders;
}

// The order of g, which divides the product of the powers in [first, last), by a product tree.
inline NTL::ZZ order(const NTL::GF2X& g, const NTL::GF2XModulus& f, const PrimePower* first, const PrimePower* last) {
    NTL::ZZ result(1);
    if (IsOne(g)) return result;
    if (last - first == 1) {
        result = first->prime;
        for (NTL::GF2X h = g; result != first->power && !IsOne(h = PowerMod(h, first->prime, f));) result *= first->prime;
        return result;
    }
    const PrimePower* middle = first + (last - first) / 2;
    NTL::ZZ left(1), right(1);
    for (auto* part = first; part < last; part++) (part < middle ? left : right) *= part->power;
    return order(PowerMod(g, right, f), f, first, middle) * order(PowerMod(g, left, f), f, middle, last);
}

inline NTL::ZZ order_of_x(const NTL::GF2X& f, const GroupOrders& orders) {
    const auto& powers = orders.at(deg(f));
    return order(NTL::GF2X(NTL::INIT_MONO, 1) % f, NTL::GF2XModulus(f), powers.data(), powers.data() + powers.size());
}
