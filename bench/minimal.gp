\\ The minimal polynomial of a binary matrix, or nothing if that takes longer than `patience` seconds.
\\ Input: rows, each a string of digits, and patience.
m = matconcat(apply(row -> Vec(Vecsmall(row)) - vector(#row, i, 48), rows)~) * Mod(1, 2);
start = getwalltime();
f = alarm(patience, minpoly(m));
print((getwalltime() - start) / 1000.);
if (type(f) == "t_POL", print(lift(f)));
