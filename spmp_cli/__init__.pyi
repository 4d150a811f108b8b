from spmp_cli.api.decoding import decode_file as decode_file
from spmp_cli.api.decoding import verify_file as verify_file
from spmp_cli.api.decomposition import Decomposition as Decomposition
from spmp_cli.api.decomposition import decompose as decompose
from spmp_cli.api.encoding import encode_file as encode_file
from spmp_cli.api.in_memory import Audio as Audio
from spmp_cli.api.in_memory import decode as decode
from spmp_cli.api.in_memory import encode as encode
from spmp_cli.api.in_memory import write as write
from spmp_cli.api.loading import read as read
from spmp_cli.api.summary import Summary as Summary
from spmp_cli.errors import AudioError as AudioError
from spmp_cli.errors import FormatError as FormatError
from spmp_cli.errors import OutputError as OutputError
from spmp_cli.errors import SettingsError as SettingsError
from spmp_cli.errors import SpmpError as SpmpError
from spmp_cli.errors import SpmpWarning as SpmpWarning
from spmp_cli.report.information import Info as Info
from spmp_cli.report.information import info as info
from spmp_cli.report.statistics import BandReport as BandReport
from spmp_cli.report.statistics import BlockReport as BlockReport
from spmp_cli.report.statistics import Report as Report
from spmp_cli.report.statistics import report_file as report_file
from spmp_cli.settings import Settings as Settings
from spmp_cli.table.rows import atom_table as atom_table
from spmp_cli.table.synthesis import synthesize as synthesize

__version__: str
