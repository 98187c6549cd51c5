"""Reading a path in the forms that people type."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Set
from itertools import accumulate
from typing import Any

from sage_qkz.arguments import as_integer
from sage_qkz.combinatorics.family import Heights, PathFamily

_STEP_OF_LETTER = {"U": 1, "(": 1, "D": -1, ")": -1}
_FORMS = "write heights (01210 or 0,1,2,1,0), steps (UUDD) or parentheses"


class PathError(ValueError, KeyError):
    """An invalid or ambiguous path. It is a ``KeyError`` too, because paths are the keys of solutions."""

    __str__ = ValueError.__str__


def parse_path(boundary: PathFamily, N: int, path: Any) -> Heights:
    """
    Return the heights of a path of length `N`, or raise a :class:`PathError` that names its fault.

    EXAMPLES::

        sage: from sage_qkz.boundaries import TYPE_A
        sage: from sage_qkz.combinatorics.parsing import parse_path
        sage: {parse_path(TYPE_A, 4, p) for p in ['01210', '[0, 1, 2, 1, 0]', '(())', 'uudd', DyckWord('(())')]}
        {(0, 1, 2, 1, 0)}
        sage: parse_path(TYPE_A, 4, '01310')
        Traceback (most recent call last):
        ...
        PathError: '01310' is not a Dyck path of length 4: the height goes from 1 to 3 at step 2, not by 1
    """
    try:
        heights = _read(boundary, N, path)
        _validate(boundary, N, heights)
    except (TypeError, ValueError) as fault:
        shown = repr(path)
        shown = shown if len(shown) <= 120 else shown[:117] + "..."
        raise PathError(f"{shown} is not a {boundary.noun} of length {N}: {fault}") from None
    return heights


def _read(boundary: PathFamily, N: int, path: Any) -> Heights:
    if isinstance(path, str):
        return _read_text(boundary, path)
    if hasattr(path, "number_of_open_symbols"):
        return _read_dyck_word(list(path))
    if hasattr(path, "heights"):
        path = path.heights()
    if not isinstance(path, Iterable) or isinstance(path, Mapping | Set):
        raise TypeError(f"give it as a string or a list: {_FORMS}")
    numbers = tuple(as_integer(number, "each height") for number in path)
    if len(numbers) == N and set(numbers) <= {0, 1} and numbers[0] == 1:
        # Sage lists a Dyck word as its steps. Dyck heights start at 0, but Ballot heights may start at 1.
        if boundary.walls or boundary.has_puncture:
            raise ValueError(f"it is ambiguous, being {N} steps or too few heights; give {N + 1} heights, or U and D")
        return _read_dyck_word(numbers)
    return numbers


def _read_dyck_word(letters: Iterable[int]) -> Heights:
    letters = list(letters)
    if not set(letters) <= {0, 1}:
        raise ValueError("a Dyck word has only the letters 0 and 1")
    return tuple(accumulate((1 if letter else -1 for letter in letters), initial=0))


def _read_text(boundary: PathFamily, text: str) -> Heights:
    # Pasted text may carry invisible marks, such as a byte-order mark.
    text = "".join(letter for letter in text if unicodedata.category(letter) != "Cf")
    text = unicodedata.normalize("NFKC", text).strip().strip("'\"").upper()
    if re.search("[0-9]", text):
        return _read_heights(text)
    letters = re.sub(r"[\s,;]", "", text)
    if re.fullmatch(r"\[.*\]|\([UD]+\)", letters):
        letters = letters[1:-1]
    if not letters:
        raise ValueError("it is empty")
    for letter in letters:
        if letter not in _STEP_OF_LETTER:
            raise ValueError(f"{letter!r} is not a step; {_FORMS}")
    if set(letters) & set("UD") and set(letters) & set("()"):
        raise ValueError("it mixes U and D with parentheses")
    steps = [_STEP_OF_LETTER[letter] for letter in letters]
    return boundary.from_steps(steps)


def _read_heights(text: str) -> Heights:
    if text[0] + text[-1] in ("[]", "()", "{}"):
        text = text[1:-1]
    words = re.split(r"\s*[,;]\s*|\s+", text.strip().removesuffix(",").strip())
    for word in words:
        if not re.fullmatch("-?[0-9]+", word):
            raise ValueError(f"{word!r} is not a height; {_FORMS}" if word else "a height is missing between commas")
    if len(words) > 1 or words[0].startswith("-"):
        return tuple(map(int, words))
    return _split_digits(words[0])


def _split_digits(digits: str) -> Heights:
    """Split heights written with no separator. Steps of 1 leave at most one reading, even past height 9."""
    for width in (1, 2, 3):
        heights, position = [int(digits[:width])], width
        while position < len(digits):
            following = [h for h in (heights[-1] - 1, heights[-1] + 1) if digits.startswith(str(h), position)]
            if not following:
                break
            heights.append(following[0])
            position += len(str(following[0]))
        else:
            if len(heights) > 1 and (width == 1 or digits[0] != "0"):
                return tuple(heights)
    return tuple(map(int, digits))


def _validate(boundary: PathFamily, N: int, heights: Heights) -> None:
    for i in range(1, len(heights)):
        if abs(heights[i] - heights[i - 1]) != 1:
            raise ValueError(f"the height goes from {heights[i - 1]} to {heights[i]} at step {i}, not by 1")
    if len(heights) != N + 1:
        raise ValueError(f"it has {max(len(heights) - 1, 0)} steps ({len(heights)} heights)")
    for i, height in enumerate(heights):
        if height < 0:
            raise ValueError(f"it goes below height 0 at position {i}")
    if fault := boundary.fault_at_the_ends(heights):
        raise ValueError(fault)
