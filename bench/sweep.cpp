// Period and transient of rule 90 or 150 with a null boundary, for 1 to N cells, by factoring.
// Input: the rule, N, and then the prime powers of each 2^d - 1.
#include <NTL/GF2XFactoring.h>

#include <sstream>

#include "order.h"
#include "peer.h"

int main() {
    long rule, largest;
    std::cin >> rule >> largest;
    const GroupOrders orders = read_group_orders();
    std::string answer;
    print_seconds([&] {
        std::ostringstream rows;
        NTL::GF2X before, current(1), next;
        for (long cells = 1; cells <= largest; cells++) {
            MulByX(next, current);
            next += before;
            if (rule == 150) next += current;
            swap(before, current), swap(current, next);
            NTL::ZZ period(1);
            long transient = 0, repeats = 1;
            for (const auto& factor : CanZass(current)) {
                if (IsX(factor.a)) {
                    transient = factor.b;
                    continue;
                }
                const NTL::ZZ order = order_of_x(factor.a, orders);
                period *= order / GCD(period, order);
                repeats = std::max(repeats, factor.b);
            }
            rows << cells << ' ' << (period << NTL::NextPowerOfTwo(repeats)) << ' ' << transient << '\n';
        }
        answer = rows.str();
    });
    std::cout << answer;
}
