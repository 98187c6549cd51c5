"""Long integers as rows of 32-bit limbs, the lowest first, in two's complement."""

from collections.abc import Sequence

import numpy as np

from sage_qkz.aliases import Array

LIMB_BITS = 32


def limb_count(bits: float) -> int:
    """Return how many limbs hold a number of this many bits, and its sign."""
    return int(bits) // LIMB_BITS + 1


def to_limbs(numbers: Sequence[int]) -> Array:
    """Return one row for each integer."""
    width = limb_count(max(number.bit_length() for number in numbers))
    content = b"".join(number.to_bytes(4 * width, "little", signed=True) for number in numbers)
    return np.frombuffer(content, "<u4").astype(np.uint32).reshape(len(numbers), width)


def from_limbs(rows: Array) -> list[int]:
    """Return the integer in each row."""
    content, size = rows.astype("<u4", copy=False).tobytes(), 4 * rows.shape[1]
    starts = range(0, len(content), size)
    return [int.from_bytes(content[start : start + size], "little", signed=True) for start in starts]


def carried(sums: Array) -> Array:
    """Return Python integers for sums of limbs, which may exceed a limb. The last axis runs over the limbs."""
    places = np.array([1 << (LIMB_BITS * k) for k in range(sums.shape[-1])], object)
    return sums.astype(object) @ places
