"""A report in words, for the terminal and the page."""

from spmp_cli.report.statistics import Report
from spmp_cli.text import figure, printable


def described(report: Report) -> list[tuple[str, str]]:
    """Labelled lines, with the tags made printable."""
    scope = "in every block" if report.allocate == "block" else "over the file"
    floor = "" if report.floor_dbfs is None else f", floor {report.floor_dbfs:g} dBFS"
    lengths = f"of {report.block_size} frames" if report.block_size else "of varying size"
    snr = "exact or silent" if report.snr_db is None else f"{report.snr_db:.2f} dB"
    shape = f"{report.sample_rate} Hz, {report.channels} ch, {report.sample_format}"
    rate = f"{figure(report.bitrate_kbps)} kbit/s, {report.compression_ratio:.1f}:1"
    rows = [
        ("audio", f"{report.seconds:.3f} s, {shape}"),
        ("size", f"{report.bytes} bytes, {rate}"),
        ("holds", report.holds + ", unquantized" * report.unquantized),
        ("blocks", f"{len(report.blocks)} {lengths}"),
        ("atoms", str(report.atoms)),
        ("SR", figure(report.sparsity_ratio, 2)),
        ("SNR", f"{snr}, {'measured' if report.measured else 'as stored'}"),
        ("worst block", f"{figure(report.min_block_snr_db, 2)} dB"),
        ("target", f"{report.target_snr_db:g} dB {scope}{floor}"),
    ]
    if report.projection_steps is not None:
        rows.append(("kappa", f"{report.projection_steps:.1f} projection steps per atom"))
    if report.chunks:
        rows.append(("chunks", ", ".join(name.strip() for name in report.chunks)))
    return [(printable(label), printable(text)) for label, text in [*rows, *report.tags.items()]]
