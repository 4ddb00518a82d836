"""The codecs, in real Zarr arrays and under Dask. Readers find them only by their entry points."""

import subprocess
import sys
from pathlib import Path
from typing import Any

import dask
import dask.array
import numcodecs
import numpy as np
import pytest
import zarr

import prefixcode
from prefixcode.zarr import PrefixCodeCodec

GRID = np.random.default_rng(5).geometric(0.5, (90, 70)) - 2


def create(path: Path, dtype: str, zarr_format: int, **options: Any) -> zarr.Array:
    if zarr_format == 2:
        options.update(compressors=numcodecs.get_codec({"id": "prefixcode"}))
    else:
        options.update(serializer=PrefixCodeCodec(), compressors=None)
    return zarr.create_array(
        path, shape=GRID.shape, chunks=(32, 32), dtype=dtype, zarr_format=zarr_format, **options
    )


@pytest.mark.parametrize("dtype", ["?", "i1", ">i2", "u8"])
@pytest.mark.parametrize(
    ("zarr_format", "options"),
    [(2, {}), (2, {"order": "F"}), (3, {}), (3, {"shards": (64, 64)})],
)
def test_round_trip(tmp_path: Path, dtype: str, zarr_format: int, options: Any) -> None:
    array, expected = create(tmp_path, dtype, zarr_format, **options), GRID.astype(dtype)
    array[:] = expected
    array[5:40, 3] = expected[5:40, 3] = 1
    assert np.array_equal(zarr.open_array(tmp_path)[:], expected)


def test_a_chunk_is_the_library_bytes(tmp_path: Path) -> None:
    array = create(tmp_path, "i4", 3)
    array[:] = GRID
    chunk = tmp_path / "c/0/0"
    assert chunk.read_bytes() == prefixcode.compress(GRID[:32, :32].astype("i4"), header=False)
    chunk.write_bytes(prefixcode.compress(GRID[:32, :32].astype("u4"), header=False))
    with pytest.raises(prefixcode.CorruptError):
        array[0, 0]


def test_floats_are_refused_when_the_array_is_made(tmp_path: Path) -> None:
    with pytest.raises(TypeError, match="quantise"):
        create(tmp_path, "f4", 3)


def test_numcodecs_decodes_into_a_buffer() -> None:
    codec, out = numcodecs.get_codec({"id": "prefixcode"}), np.empty_like(GRID)
    codec.decode(codec.encode(GRID), out=out)
    assert np.array_equal(out, GRID) and codec.get_config() == {"id": "prefixcode"}
    assert bytes(codec.decode(codec.encode(b"some bytes"))) == b"some bytes"


def test_a_reader_need_not_import_the_package(tmp_path: Path) -> None:
    for zarr_format in [2, 3]:
        create(tmp_path / str(zarr_format), "i2", zarr_format)[:] = GRID
    script = "import zarr; print(*(zarr.open_array(name)[:].sum() for name in '23'))"
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True)
    assert printed.split() == [str(GRID.sum())] * 2


def test_dask_writes_and_reads_in_several_processes(tmp_path: Path) -> None:
    arrays = [create(tmp_path / str(zarr_format), "i2", zarr_format) for zarr_format in [2, 3]]
    source = dask.array.from_array(GRID.astype("i2"), chunks=(32, 32))
    with dask.config.set(scheduler="processes", num_workers=2):
        dask.array.store([source, source], arrays, lock=False)
        read = dask.compute(*(dask.array.from_zarr(array) for array in arrays))
    assert all(np.array_equal(it, GRID) for it in read)
