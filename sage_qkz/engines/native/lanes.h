/* The compiled loops of lanes.pyx. */

#include <stddef.h>

typedef struct {
    void (*weigh)(double *, const double *, size_t, const double *, const double *, int);
    void (*stream)(double *, size_t);
    void (*multiply_rows)(double *, const double *, size_t, double);
    void (*interpolate)(double *, size_t, int, const double *, const double *, size_t, double);
    void (*garner)(double *, const double *, size_t, double, double);
} Routines;

#define LOOPS "block_loops.h"
#include "dispatch.h"
