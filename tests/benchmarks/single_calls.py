"""What a call with single numbers costs, in calls of scipy.special.fresnel."""

import time
import timeit
from functools import partial

import numpy as np
from scipy.special import fresnel

from pyscatter import special

ARGUMENTS, ROUNDS, CALLS = 20, 9, 500


def ratio(call, rival):
    """Of the best CPU times, taking turns."""
    rounds = [
        [timeit.timeit(one, timer=time.process_time, number=CALLS) for one in (call, rival)]
        for _ in range(ROUNDS)
    ]
    return np.divide(*np.min(rounds, axis=0))


def main():
    points = np.random.default_rng(0).uniform((0, -360), (10, 360), (ARGUMENTS, 2)).tolist()
    for name, count in (("frnels", 1), ("hankel", 1), ("ffct", 1), ("vb", 2)):
        function = getattr(special, name)
        ratios = [ratio(partial(function, *x[:count]), partial(fresnel, x[0])) for x in points]
        print(f"{name}: median {np.median(ratios):.1f}, worst {max(ratios):.1f}")


if __name__ == "__main__":
    main()
