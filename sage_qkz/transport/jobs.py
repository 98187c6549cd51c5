"""The unit of work: the solution at eight points. A job needs nothing but its own description."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from sage_qkz.paths.heights import path_count
from sage_qkz.transport import kernel
from sage_qkz.transport.estimates import ESTIMATES
from sage_qkz.transport.index import Stop, levels
from sage_qkz.transport.sampling import Sample
from sage_qkz.transport.selections import Selection
from sage_qkz.transport.table import Array


@dataclass(frozen=True)
class Job:
    """Up to one sample for each lane of a block."""

    selection: Selection
    samples: tuple[Sample, ...]


def split_into_jobs(selection: Selection, samples: Iterable[Sample]) -> list[Job]:
    """Pack samples into as few jobs as possible. The lanes of a job may have different primes."""
    waiting, lanes = tuple(samples), kernel.LANE_COUNT
    return [Job(selection, waiting[at : at + lanes]) for at in range(0, len(waiting), lanes)]


def run_job(job: Job, stop: Stop) -> Array:
    """Return the block of the selected polynomials' residues at the job's samples, in the paper's normalisation."""
    kind, N = job.selection.kind, job.selection.N
    samples = job.samples + job.samples[-1:] * (kernel.LANE_COUNT - len(job.samples))
    points = [sample.point(kind, N) for sample in samples]
    tables = levels(kind, N, stop)

    total = kernel.new_block(path_count(kind, N))
    vector = kernel.new_block(max((level.rows for level in tables), default=0))
    total[0] = 1
    for level in tables:
        nodes = kind.node_count(level.N)
        kernel.grow(total, vector, level.seed_rows, level.wall, level.left, level.right, points, nodes, stop.flag)
        stop.raise_if_set()
    del vector

    x_exponent, a_exponent = ESTIMATES[kind].normalisation(N)
    factors = [
        pow(s.x(kind), x_exponent, s.p) * pow(s.a, a_exponent, s.p) * pow(int(maximal), -1, s.p) % s.p
        for s, maximal in zip(samples, total[-1], strict=True)
    ]
    primes = np.array([sample.p for sample in samples], np.int64)
    kernel.scale(total, np.array(factors, float), primes.astype(float))
    return job.selection.apply(total, primes)
