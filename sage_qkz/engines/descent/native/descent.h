/* The loops of descent's kernel, compiled for each instruction set. */

#include <stddef.h>
#include <stdint.h>

/* For each lane: the prime p, 1/p, and the anchor of multiply_add. */
typedef struct {
    const double *primes, *inverses, *anchors;
} Moduli;

/* The factor (1 + linear u epsilon + quadratic v epsilon^2)^(sign power). Each pointer is to a row of residues. */
typedef struct {
    const double *power, *linear, *quadratic;
    double sign, u, v;
} Quadratic;

/* So many recurrences run side by side, since each term of one must wait for the term before. */
#define CHAINS 4

typedef struct {
    void (*logarithm)(double *, int, const Quadratic *, int, const Moduli *);
    void (*exponentiate)(double *, int, const double *, const int32_t *, int, double *, const double *, const Moduli *);
    void (*remove_tile)(double *, int, const double *, size_t, const int32_t *, int, const double *, const double *,
                        double, const Moduli *);
} Routines;

#define LOOPS "series.h"
#include "dispatch.h"
