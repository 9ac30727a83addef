"""Four algorithms in PL/CS, and in C with the same checks: subscripts, overflow, unset values."""

C_CHECKS = """
#include <stdio.h>
#include <stdlib.h>
#include <math.h>
#define UNSET 0x7FFFFFFFFFFFDEADL
static inline long in(long v, long low, long high) { if (v < low || v > high) abort(); return v; }
static inline long fit(long v) { return in(v, -2147483648L, 2147483647L); }
static inline long set(long v) { if (v == UNSET) abort(); return v; }
static inline double real(double v) { if (!isfinite(v)) abort(); return v; }
"""

# For each: the body of the PL/CS program, and the C program. Both print one number.
ALGORITHMS = {
    "sieve": (
        """
DECLARE flags(2:1000000) FIXED BINARY(31), (i, j, round, found) FIXED BINARY(31);
DO round = 1 TO 100;
  flags = 1; found = 0;
  DO i = 2 TO 1000000;
    IF flags(i) = 1 THEN DO;
      found = found + 1;
      DO j = i + i TO 1000000 BY i; flags(j) = 0; END;
    END;
  END;
END;
PUT LIST (found);""",
        """
long flags[1000001];
int main(void) {
  long found = 0;
  for (long round = 1; round <= 100; round++) {
    for (long i = 2; i <= 1000000; i++) flags[i] = 1;
    found = 0;
    for (long i = 2; i <= 1000000; i = fit(i + 1))
      if (set(flags[in(i, 2, 1000000)]) == 1) {
        found = fit(found + 1);
        for (long j = fit(i + i); j <= 1000000; j = fit(j + i)) flags[in(j, 2, 1000000)] = 0;
      }
  }
  printf("%ld", found);
}""",
    ),
    "Fibonacci": (
        """
fib: PROCEDURE (n) RETURNS (FIXED BINARY(31)) RECURSIVE;
  DECLARE n FIXED BINARY(31);
  IF n < 2 THEN RETURN (n);
  RETURN (fib(n - 1) + fib(n - 2));
END;
PUT LIST (fib(40));""",
        """
long depth;
long fib(long n) {
  in(++depth, 0, 100000);
  long value = set(n) < 2 ? n : fit(fib(fit(n - 1)) + fib(fit(n - 2)));
  depth--;
  return value;
}
int main(void) { printf("%ld", fib(40)); }""",
    ),
    "sort": (
        """
DECLARE a(60000) FIXED BINARY(31), (i, j, item) FIXED BINARY(31);
item = 1;
DO i = 1 TO 60000; item = MOD(item * 75 + 74, 65537); a(i) = item; END;
DO i = 2 TO 60000;
  item = a(i); j = i - 1;
  DO WHILE (j > 0);
    IF a(j) <= item THEN LEAVE;
    a(j + 1) = a(j); j = j - 1;
  END;
  a(j + 1) = item;
END;
PUT LIST (a(1000));""",
        """
long a[60001];
#define A(i) a[in(i, 1, 60000)]
int main(void) {
  long item = 1;
  for (long i = 1; i <= 60000; i++) A(i) = item = fit(fit(item * 75 + 74) % 65537);
  for (long i = 2; i <= 60000; i = fit(i + 1)) {
    long j = fit(i - 1);
    for (item = set(A(i)); j > 0 && set(A(j)) > item; j = fit(j - 1)) A(j + 1) = set(A(j));
    A(j + 1) = item;
  }
  printf("%ld", A(1000));
}""",
    ),
    "matrix product": (
        """
DECLARE (a(300, 300), b(300, 300), c(300, 300), sum) FLOAT(15), (i, j, k, round) FIXED BINARY(31);
DO i = 1 TO 300; DO j = 1 TO 300; a(i, j) = i + j; b(i, j) = i - j; END; END;
DO round = 1 TO 15;
  DO i = 1 TO 300; DO j = 1 TO 300;
    sum = round;
    DO k = 1 TO 300; sum = sum + a(i, k) * b(k, j); END;
    c(i, j) = sum;
  END; END;
END;
PUT EDIT (c(7, 9)) (F(12));""",
        """
double a[301][301], b[301][301], c[301][301];
#define AT(m, i, j) m[in(i, 1, 300)][in(j, 1, 300)]
#define EACH(i) for (long i = 1; i <= 300; i = fit(i + 1))
int main(void) {
  EACH(i) EACH(j) { AT(a, i, j) = i + j; AT(b, i, j) = i - j; }
  for (long round = 1; round <= 15; round++)
    EACH(i) EACH(j) {
      double sum = round;
      EACH(k) sum = real(sum + real(real(AT(a, i, k)) * real(AT(b, k, j))));
      AT(c, i, j) = sum;
    }
  printf("%.0f", c[7][9]);
}""",
    ),
}
