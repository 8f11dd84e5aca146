#!/usr/bin/env python3
"""Filters and classifies a generated block model with Micromine rules, a bench to a partition.

It starts a cluster on this machine's loopback address, unless it is given a scheduler, whose
workers need the dialex package.
"""

import argparse
import contextlib
import logging
from collections.abc import Iterator
from typing import Any

import dask.dataframe
import distributed
import numpy as np
import pandas  # type: ignore[import]

import dialex

ORE = dialex.compile("micromine", '[AU] + 1.4 * [CU] >= 0.8 & [ROCK] != "FILL" & 20 <= [X] < 980')
CLASS = dialex.compile(
    "micromine",
    '=?[CLASS] if [AU] > 2 then "HIGH" elseif [ROCK] = "OXIDE" then "LEACH" else "MILL" endif',
)
OUNCES = dialex.compile("micromine", "=?[OUNCES] CUTHIGHS([AU], 5) * [DENSITY] * 125 / 31.1035")

BLOCKS_A_SIDE = 200


def bench(level: int) -> pandas.DataFrame:
    """One level of 5 m blocks, the same wherever it is made. Some have no gold grade."""
    count = BLOCKS_A_SIDE**2
    draw = np.random.default_rng(level)
    y, x = np.divmod(np.arange(count), BLOCKS_A_SIDE)
    lode = np.exp(-(((x - 0.5 * y - 2 * level - 40) / 25) ** 2))
    rocks = draw.choice(3, count, p=[0.05, 0.25, 0.7])
    columns = {
        "X": 5.0 * x,
        "Y": 5.0 * y,
        "RL": 400.0 - 5 * level,
        "AU": np.where(draw.random(count) < 0.03, np.nan, lode * draw.lognormal(0, 0.8, count)),
        "CU": lode * draw.uniform(0, 0.4, count),
        "DENSITY": draw.normal(2.7, 0.1, count).astype(np.float32),
        "ROCK": pandas.Categorical.from_codes(rocks, ["FILL", "OXIDE", "FRESH"]),
    }
    return pandas.DataFrame(columns, pandas.RangeIndex(level * count, (level + 1) * count))


def classified_ore(blocks: pandas.DataFrame) -> pandas.DataFrame:
    ore = blocks[ORE.test(blocks)]
    return pandas.concat([ore, CLASS.evaluate(ore), OUNCES.evaluate(ore)], axis=1)


@contextlib.contextmanager
def loopback_cluster(workers: int, worker_class: type = distributed.Nanny) -> Iterator[str]:
    """Gives its scheduler's address. A LocalCluster would serve HTTP on every interface."""
    loopback: dict[str, object] = {
        "host": "127.0.0.1",
        "port": 0,
        "protocol": "tcp://",
        "dashboard": False,
        "dashboard_address": "127.0.0.1:0",
    }
    worker_options = loopback | {"nthreads": 1, "silence_logs": logging.WARNING}
    cluster_class: Any = distributed.SpecCluster
    with cluster_class(
        scheduler={"cls": distributed.Scheduler, "options": loopback},
        workers=dict.fromkeys(range(workers), {"cls": worker_class, "options": worker_options}),
        silence_logs=logging.WARNING,
    ) as cluster:
        yield cluster.scheduler_address


def on_cluster(scheduler: str, levels: int) -> pandas.DataFrame:
    frames: Any = dask.dataframe
    client_class: Any = distributed.Client
    no_blocks = bench(0).iloc[:0]
    model = frames.from_map(bench, range(levels), meta=no_blocks)
    # A rule gives the same dtypes for no rows as for any, so it can make Dask's `meta`.
    ore = model.map_partitions(classified_ore, meta=classified_ore(no_blocks))
    with client_class(scheduler) as client:
        return client.compute(ore, sync=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scheduler", metavar="ADDRESS", help="such as tcp://127.0.0.1:8786")
    parser.add_argument("--workers", type=int, default=2, help="for the cluster that it starts")
    parser.add_argument("--levels", type=int, default=25)
    parser.add_argument("--output", metavar="FILE", help="writes the ore blocks as CSV")
    given = parser.parse_args()

    with contextlib.ExitStack() as stack:
        scheduler = given.scheduler or stack.enter_context(loopback_cluster(given.workers))
        ore = on_cluster(scheduler, given.levels)
    print(f"{len(ore):,} of {given.levels * BLOCKS_A_SIDE**2:,} blocks are ore")
    print(ore.groupby("CLASS").agg(blocks=("AU", "size"), ounces=("OUNCES", "sum")).round())
    if given.output:
        ore.to_csv(given.output, index_label="BLOCK")


if __name__ == "__main__":
    main()
