// What the NTL side of every job shares. crates/linca-bench compiles and runs these programs.
// Each reads its operands from standard input, and prints its time in seconds and then its answer.
#pragma once

#include <NTL/GF2X.h>

#include <algorithm>
#include <chrono>
#include <iostream>
#include <string>

// A polynomial travels as its coefficients, from the constant one up: 1101 is 1 + x + x^3.
inline NTL::GF2X read_polynomial() {
    std::string coefficients;
    std::cin >> coefficients;
    NTL::GF2X f;
    for (long i = coefficients.size() - 1; i >= 0; i--)
        if (coefficients[i] == '1') SetCoeff(f, i);
    return f;
}

inline void print_polynomial(const NTL::GF2X& f) {
    std::string coefficients;
    for (long i = 0; i <= deg(f); i++) coefficients += IsOne(coeff(f, i)) ? '1' : '0';
    std::cout << coefficients << '\n';
}

// Prints the time of one call, by the method of crates/linca-bench/src/timing.rs.
template <class Work>
void print_seconds(Work work) {
    const double batch_seconds = 0.005, total_seconds = 0.05;
    double best = 1e300, total = 0;
    for (long calls = 1; total < total_seconds;) {
        auto start = std::chrono::steady_clock::now();
        for (long i = 0; i < calls; i++) work();
        double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
        total += seconds;
        if (seconds < batch_seconds) calls *= 2;
        else best = std::min(best, seconds / calls);
    }
    std::cout << best << '\n';
}
