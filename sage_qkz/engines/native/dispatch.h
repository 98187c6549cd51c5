/* Compiles a kernel's loops for each instruction set, and says at run time which of them the processor has.
 *
 * The including file defines the type Routines, and LOOPS, the name of the file that defines NAME(routines).
 */

#include <float.h>
#include <stddef.h>
#include <stdint.h>

#if defined(__FAST_MATH__) || FLT_EVAL_METHOD == 2
#error "The kernel's arithmetic is exact only with IEEE doubles: build it without -ffast-math or x87 arithmetic."
#endif

#define LANES 8
/* Adding and subtracting 1.5 * 2^52 rounds a double to an integer. */
#define ROUNDER 6755399441055744.0

#define NAME(name) name##_portable
#define TARGET
#define VEC double
#define WIDTH 1
#define LOAD(at) (*(at))
#define STORE(at, value) (*(at) = (value))
#define SPLAT(value) (value)
#if defined(__FP_FAST_FMA) || defined(__aarch64__)
#define FMA __builtin_fma
#endif
#include "instance.h"

#ifdef __x86_64__
#include <immintrin.h>

#define NAME(name) name##_avx2
#define TARGET __attribute__((target("avx2,fma")))
#define VEC __m256d
#define WIDTH 4
#define LOAD _mm256_loadu_pd
#define STORE _mm256_storeu_pd
#define SPLAT _mm256_set1_pd
#define FMA _mm256_fmadd_pd
#include "instance.h"

#define NAME(name) name##_avx512
#define TARGET __attribute__((target("avx512f")))
#define VEC __m512d
#define WIDTH 8
#define LOAD _mm512_loadu_pd
#define STORE _mm512_storeu_pd
#define SPLAT _mm512_set1_pd
#define FMA _mm512_fmadd_pd
#include "instance.h"
#endif

/* Return the routines of level 0 (portable), 1 (AVX2) or 2 (AVX-512), or NULL if they cannot run here. */
static const Routines *routines_of_level(int level) {
#ifdef __x86_64__
    __builtin_cpu_init();
    if (level == 2 && __builtin_cpu_supports("avx512f")) return &routines_avx512;
    if (level == 1 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return &routines_avx2;
#endif
    return level == 0 ? &routines_portable : NULL;
}
