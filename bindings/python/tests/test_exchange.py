"""A code and an array go from Python to C, and others come back."""

import os
import subprocess
from pathlib import Path

import numpy as np
import pytest

import prefixcode
from prefixcode import Code

PROGRAM = os.environ.get("PREFIXCODE_EXCHANGE")


@pytest.mark.skipif(PROGRAM is None, reason="scripts/test-python builds the C program")
def test_c_reads_ours_and_we_read_its(tmp_path: Path) -> None:
    symbols, values = [7, 4_000_000_000, 7, 7, 300], [-32768, 0, 0, 5, 32767, 0]
    code = Code.from_data(symbols, "alphabetic-compact")
    grid = np.asfortranarray(np.array(values, dtype=">i2").reshape(2, 3))
    (tmp_path / "python.code").write_bytes(code.to_bytes())
    (tmp_path / "python.bits").write_bytes(code.encode(symbols))
    (tmp_path / "python.array").write_bytes(prefixcode.compress(grid, header=False))

    printed = subprocess.check_output([str(PROGRAM)], cwd=tmp_path)
    assert [int(word) for word in printed.split()] == symbols + values

    theirs = Code.from_bytes((tmp_path / "c.code").read_bytes())
    assert theirs == Code.build([9, 4, 2, 1], "matrix-compact")
    assert theirs.decode((tmp_path / "c.bits").read_bytes(), 5).tolist() == [3, 0, 0, 2, 1]
    array = prefixcode.decompress((tmp_path / "c.array").read_bytes())
    assert (array.dtype, array.tolist()) == (np.int64, [-(2**63), 0, 0, 7, 2**63 - 1])
