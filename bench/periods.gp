\\ Period and transient for each size, from the factors of the minimal polynomial.
\\ Input: p, sizes, minimal(n), and orders, whose entry d is the factorisation of p^d - 1.
row(n) = {
  my(factors = factormod(lift(minimal(n)), p), period = 1, transient = 0, power = 1);
  for (i = 1, #factors~,
    my(f = factors[i, 1], e = factors[i, 2], d = poldegree(f));
    if (polcoef(f, 0) == 0, transient = e; next);
    period = lcm(period, fforder(ffgen(f), [p^d - 1, orders[d]]));
    while (power < e, power *= p));
  Str(n, " ", period * power, " ", transient);
}
start = getwalltime();
rows = apply(row, sizes);
print((getwalltime() - start) / 1000.);
foreach (rows, line, print(line));
