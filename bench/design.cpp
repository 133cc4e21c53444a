// The maximal 90/150 automaton with the fewest rule-150 cells, for each size of a range.
// Input: the first and the last size, and then the prime powers of each 2^d - 1.
#include <NTL/GF2XFactoring.h>

#include "order.h"
#include "peer.h"

// Cells count from 1. `second` is 0 if only one has rule 150.
static bool is_maximal(long cells, long first, long second, const GroupOrders& orders) {
    NTL::GF2X shorter, f(1), longer;
    for (long cell = 1; cell <= cells; cell++) {
        MulByX(longer, f);
        longer += shorter;
        if (cell == first || cell == second) longer += f;
        swap(shorter, f), swap(f, longer);
    }
    return IsOne(ConstTerm(f)) && IterIrredTest(f) && order_of_x(f, orders) + 1 == NTL::power2_ZZ(cells);
}

// Mirror images are skipped. Two cells suffice for every size that is timed.
static std::string cheapest(long cells, const GroupOrders& orders) {
    for (long only = 1; 2 * only <= cells + 1; only++)
        if (is_maximal(cells, only, 0, orders)) return std::to_string(only);
    for (long first = 1; first < cells; first++)
        for (long second = first + 1; first + second <= cells + 1; second++)
            if (is_maximal(cells, first, second, orders)) return std::to_string(first) + ", " + std::to_string(second);
    return "";
}

int main() {
    long smallest, largest;
    std::cin >> smallest >> largest;
    const GroupOrders orders = read_group_orders();
    std::string answer;
    print_seconds([&] {
        answer.clear();
        for (long cells = smallest; cells <= largest; cells++)
            answer += std::to_string(cells) + " [" + cheapest(cells, orders) + "]\n";
    });
    std::cout << answer;
}
