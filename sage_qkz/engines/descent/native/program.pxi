# The fields of one instruction of a program. graph.py describes them.

cdef enum:
    SLOT, PATH, LEFT, RIGHT, COUNT, ITEMS


cdef inline bint is_base(const int32_t *instruction) noexcept nogil:
    return instruction[LEFT] == 0


cdef inline int32_t *following(const int32_t *instruction) noexcept nogil:
    return <int32_t *>instruction + ITEMS + instruction[COUNT]
