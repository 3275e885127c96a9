"""Times one piece of a Python peer's work, and prints the milliseconds.

    peer.py PEERS spectral|lmdfm FILE SERIES WINDOW LAGS FACTORS    FILE holds rows of big-endian doubles
    peer.py PEERS em FILE white|ar1                                 FILE is a monthly CSV file
"""
import statistics
import sys
import timeit
import warnings


def fit_seconds(name: str, file: str, series: int, window: int, lags: int, factors: int) -> float:
    import numpy
    import spectral_numpy

    panel = numpy.fromfile(file, dtype=">f8").astype(float).reshape(-1, series)
    timer = timeit.Timer(lambda: getattr(spectral_numpy, name)(panel, window, lags, factors))
    repeats = max(3, min(101, int(3 / timer.timeit(1))))
    return statistics.median(timer.repeat(repeats, 1))


def iteration_seconds(file: str, noise: str) -> float:
    import em_statsmodels
    import pandas

    panel = pandas.read_csv(file, index_col=0)
    panel.index = pandas.PeriodIndex(panel.index, freq="M")
    warnings.simplefilter("ignore")
    return em_statsmodels.seconds_per_iteration(panel, noise == "ar1", iterations=3)


if __name__ == "__main__":
    peers, work, data, *settings = sys.argv[1:]
    sys.path.insert(0, peers)
    print(1e3 * (iteration_seconds(data, *settings) if work == "em" else fit_seconds(work, data, *map(int, settings))))
