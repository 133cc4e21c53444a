// Says which NTL this is.
#include <NTL/version.h>

#include <iostream>

int main() { std::cout << "NTL " << NTL_VERSION << '\n'; }
