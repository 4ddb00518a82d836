"""What a call does with memory and with the GIL."""

import subprocess
import sys
import threading
import tracemalloc
from collections.abc import Callable

import numpy as np
import pytest

import prefixcode
from prefixcode import Code

IDS = np.resize(np.uint32([0, 0, 1, 0, 2, 3, 0, 1]), 1 << 18)
CODE = Code.from_data(IDS)


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc, and caps the address space")
def test_under_a_memory_cap_input_is_not_copied_and_failure_is_an_exception() -> None:
    script = """
import resource, numpy as np, prefixcode, pytest
code = prefixcode.Code.build([1, 1], "canonical-table")
ids, wide = np.zeros(1 << 22, np.uint32), np.zeros(1 << 22, np.uint64)
data = prefixcode.compress(ids)
in_use = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (in_use + ids.nbytes // 2, -1))
assert len(code.encode(ids)) == 1 << 19
pytest.raises(MemoryError, code.encode, wide)
pytest.raises(MemoryError, prefixcode.decompress, data)
"""
    subprocess.run([sys.executable, "-c", script], check=True)


def test_compress_copies_neither_c_nor_fortran_order() -> None:
    def peak(values: np.ndarray) -> float:
        tracemalloc.start()
        prefixcode.compress(values)
        _, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return most / values.nbytes

    # The room for the output is as large as the input.
    grid = IDS.reshape(512, 512)
    assert peak(grid) < 1.3 and peak(grid.T) < 1.3 and peak(grid[::-1]) > 2


@pytest.mark.parametrize(
    "call",
    [
        lambda: prefixcode.compress(IDS),
        lambda data=prefixcode.compress(IDS): prefixcode.decompress(data),  # noqa: B008
        lambda: CODE.encode(IDS),
        lambda data=CODE.encode(IDS): CODE.decode(data, IDS.size),  # noqa: B008
        lambda: Code.from_data(IDS),
        lambda: prefixcode.Sequence(IDS),
    ],
)
def test_another_thread_runs_during_a_call(call: Callable[[], object]) -> None:
    # With so long an interval, the other thread gets the GIL only if the call gives it up.
    call()
    interval, gate, has_run = sys.getswitchinterval(), threading.Lock(), threading.Event()
    other = threading.Thread(target=lambda: gate.acquire() and has_run.set())
    sys.setswitchinterval(1000)
    try:
        with gate:
            other.start()
        for _ in range(2000):
            if has_run.is_set():
                break
            call()
        assert has_run.is_set()
    finally:
        sys.setswitchinterval(interval)
        other.join()
