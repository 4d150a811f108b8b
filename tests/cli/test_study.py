"""What the commands say and do for a study of the pursuits."""

import csv
import json

from tests.signals import spmp


def test_a_long_spmp_job_names_omp_once(tmp_path):
    for name in ("a.wav", "b.wav"):
        (tmp_path / name).write_bytes(bytes(3_000_000))
    lines = spmp("encode", ".", "--method", "spmp", code=1).lines
    assert sum("--method omp" in line for line in lines) == 1


def test_compare_takes_several_snrs_and_a_global_one(song):
    flags = "compare", song, "--block-size", 300, "--method", "omp", "--snr", 10, "--snr", 20
    rows = list(csv.DictReader(spmp(*flags, "--csv").stdout.decode().splitlines()))
    assert [(row["snr_db"], row["redundancy"]) for row in rows] == [("10.0", "4"), ("20.0", "4")]
    shared = json.loads(spmp(*flags, "--allocate", "global", "--json").stdout)["rows"]
    assert shared[0]["atoms_omp"] < shared[1]["atoms_omp"] < int(rows[1]["atoms_omp"])
    assert shared[0]["allocate"] == "global"
