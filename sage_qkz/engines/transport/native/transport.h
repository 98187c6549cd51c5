/* The compiled loops of transport. */

#include <stddef.h>
#include <stdint.h>

#define MAX_SOURCES 19
#define COPIES (MAX_SOURCES + 1)
/* Blocks longer than this outgrow the second-level cache, and are prefetched LOOKAHEAD rows in advance. */
#define PREFETCH_ROWS 20000
#define LOOKAHEAD 96

typedef struct {
    void (*step)(double *, size_t, const uint32_t *, const double *, const double *, const double *);
    void (*weigh)(double *, const double *, size_t, const double *, const double *, int);
} Routines;

#define LOOPS "steps.h"
#include "dispatch.h"
