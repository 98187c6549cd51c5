/* The compiled loops of transport. */

#include <stddef.h>
#include <stdint.h>

#define MAX_SOURCES 29
/* The two kinds of run that are not a number of sources. */
#define ROUND_THE_PUNCTURE (MAX_SOURCES + 1)
#define COPIES (MAX_SOURCES + 2)
/* Blocks longer than this outgrow the second-level cache, and are prefetched LOOKAHEAD rows in advance. */
#define PREFETCH_ROWS 20000
#define LOOKAHEAD 96
#define ROTATION_LOOKAHEAD 48

enum { FIRST_NODE, MIDDLE_NODE, LAST_NODE };

/* The scalars of 1 + c e_i in each lane: for a peak itself, for its sources, and for one that closes a loop round the
 * puncture. */
typedef struct {
    const double *diagonal, *c, *puncture, *primes;
} Step;

typedef struct {
    void (*step)(double *, size_t, const uint32_t *, const Step *);
    void (*weigh)(double *, const double *, size_t, const double *, const double *, int);
    void (*weigh_and_rotate)(double *, double *, size_t, const uint32_t *, const double *, const double *, int);
} Routines;

#define LOOPS "steps.h"
#include "dispatch.h"
