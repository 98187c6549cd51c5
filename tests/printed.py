"""The paper's printed values, read from tests/data."""

import csv
import re
from pathlib import Path

from sage.all import ZZ, LaurentPolynomialRing, PolynomialRing, sage_eval

DATA = Path(__file__).parent / "data"


def printed_rows(name):
    with (DATA / f"printed_{name}.tsv").open() as file:
        return list(csv.DictReader(file, delimiter="\t"))


def read_polynomial(type, text):
    if type == "B":
        ring = PolynomialRing(ZZ, "taup, a")
        return ring(sage_eval(text, {**ring.gens_dict(), "tau": 2 - ring.gen(0) ** 2}))

    def expand(shorthand):
        return "(" + "+".join(f"{c}*tau^{2 * k}" for k, c in enumerate(shorthand[1].split(","))) + ")"

    ring = LaurentPolynomialRing(ZZ, "tau")
    return ring(sage_eval(re.sub(r"\(([0-9]+(?:,[0-9]+)+)\)", expand, text), {"tau": ring.gen()}))
