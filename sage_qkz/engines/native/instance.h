/* One instruction set's copy of a kernel's loops. dispatch.h includes this once for each. */

#include "arithmetic.h"
#include LOOPS

#undef INLINE
#undef EACH_PART
#undef NAME
#undef TARGET
#undef VEC
#undef WIDTH
#undef LOAD
#undef STORE
#undef SPLAT
#undef FMA
