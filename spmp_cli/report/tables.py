"""A study's rows as an aligned table, JSON or CSV."""

import csv
import io
import json

from spmp_cli.methods import METHODS, PURSUITS
from spmp_cli.report.comparison import Row, Study, mean_gains
from spmp_cli.text import aligned, figure, printable, spreadsheet_safe

TITLES = {"basis": "basis"} | {name: METHODS[name].label for name in PURSUITS}


def as_text(rows: list[Row], study: Study) -> str:
    methods = [method for method in TITLES if method in ("basis", *study.methods)]
    gainers = [method for method in methods[2:] if "mp" in methods]
    with_kappa = any(METHODS[method].projects for method in study.methods)
    table = [
        ["clip", "dictionary", "basis", "block", "SNR dB", "redundancy"]
        + [f"SR {TITLES[method]}" for method in methods]
        + [f"G {TITLES[method]} %" for method in gainers]
        + (["kappa"] if with_kappa else [])
    ]
    table += [
        [printable(row.file), row.dictionary, row.basis, str(row.block_size)]
        + [f"{row.settings.snr_db:g}", str(row.settings.chosen_redundancy)]
        + [figure(row.sparsity_ratio(method)) for method in methods]
        + [figure(row.gain_percent(method)) for method in gainers]
        + ([figure(row.projection_steps, 0)] if with_kappa else [])
        for row in rows
    ]
    means = [
        f"G of {TITLES[gain['method']]} over MP, {gain['dictionary']}"
        + (f", block {gain['block_size']}" if gain["block_size"] else "")
        + (f", {gain['snr_db']:g} dB" if len(study.snrs_db) > 1 else "")
        + f": mean {gain['mean_percent']:.1f}%, standard deviation {figure(gain['std_percent'])}"
        for gain in mean_gains(rows, study)
    ]
    if study.settings.allocate == "global":
        means.append("The SNR is over each whole clip, and not in every block.")
    return "\n".join(aligned(table, left_columns=3) + ([""] if means else []) + means)


def as_json(rows: list[Row], study: Study) -> str:
    result = {
        "snr_db": study.snrs_db[-1],  # each row has its own
        "redundancy": study.settings.chosen_redundancy,
        "allocate": study.settings.chosen_allocation,
        "rows": [row.to_dict() for row in rows],
        "gains": list(mean_gains(rows, study)),
    }
    return json.dumps(result, allow_nan=False)


def as_csv(rows: list[Row], study: Study) -> str:
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0].to_dict()), lineterminator="\n")
    writer.writeheader()
    writer.writerows({**row.to_dict(), "file": spreadsheet_safe(row.file)} for row in rows)
    return text.getvalue().rstrip("\n")
