import json
import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError
from tqdm import tqdm

from analyses.sheets import Mapping, Sheet, SheetError, read_sheet
from analyses.sheets.limits import MAX_BYTES
from methods import engines
from methods.engines.simulation import SETTINGS
from methods.printing import FORMATS
from methods.sheet_snapshots import sheet_snapshot


class Command(BaseCommand):
    help = "Ranks a worksheet or a sheet of expert ratings, with no database."
    requires_system_checks = []
    suppressed_base_arguments = {
        "--verbosity",
        "--settings",
        "--pythonpath",
        "--no-color",
        "--force-color",
        "--version",
    }

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--method", default="rpn", metavar="KEY", help=", ".join(engines.METHODS))
        parser.add_argument("--params", default="{}", metavar="JSON", help="the method's parameters")
        parser.add_argument("--format", choices=FORMATS, default="table")
        reading = parser.add_argument_group("reading the file (each is recognised unless you give it)")
        reading.add_argument("--sheet", metavar="NAME")
        reading.add_argument("--scale", metavar="N", help="the highest rating, or a range such as 0-10")
        reading.add_argument("--header-row", type=int, metavar="N")
        reading.add_argument("--columns", default="{}", metavar="JSON", help='roles by letter or header: {"C": "S"}')
        reading.add_argument("--encoding", metavar="NAME")
        reading.add_argument("--reverse", action="append", metavar="FACTOR", help="a factor that is rated backwards")
        reading.add_argument("--date-order", choices=["dmy", "mdy"])
        simulating = parser.add_argument_group("simulation (any of these says how sure each rank is)")
        for setting in SETTINGS:
            kind = {"integer": int, "number": float}.get(setting.kind, str)
            choices = list(getattr(setting, "choices", ())) or None
            simulating.add_argument(
                f"--{setting.name.replace('_', '-')}", type=kind, choices=choices, help=setting.help
            )

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            sheet = _read(options)
            result = _rank(sheet_snapshot(sheet), options).to_json()
        except (SheetError, engines.MethodError) as error:
            raise CommandError(error, returncode=2) from error
        result["warnings"] = [*sheet.warnings, *result["warnings"]]
        # A redirected stream on Windows would otherwise refuse text outside its code page.
        for stream in (sys.stdout, sys.stderr):
            if hasattr(stream, "reconfigure"):
                stream.reconfigure(encoding="utf-8")
        for warning in result["warnings"]:
            self.stderr.write(f"Warning: {warning}", style_func=str)
        if simulated := result.get("simulation"):
            self.stderr.write(f"Simulated {simulated['draws']:,} draws with --seed {simulated['seed']}", style_func=str)
        self.stdout.write(FORMATS[options["format"]](result, sheet))


def _rank(snapshot: engines.Snapshot, options: dict[str, Any]) -> engines.Result:
    method, params = options["method"], _json(options, "params")
    settings = {setting.name: options[setting.name] for setting in SETTINGS if options[setting.name] is not None}
    if not settings:
        return engines.run(snapshot, method, params)
    simulation = engines.Simulation(snapshot, method, params, settings)
    # `disable=None` draws the bar only on a terminal.
    with tqdm(total=simulation.settings["draws"], unit=" draws", unit_scale=True, disable=None, leave=False) as bar:
        return simulation.run(lambda done: bar.update(round(done * bar.total) - bar.n))


def _read(options: dict[str, Any]) -> Sheet:
    names = ("sheet", "scale", "header_row", "encoding", "reverse", "date_order")
    mapping = Mapping.from_json({name: options[name] for name in names} | {"columns": _json(options, "columns")})
    try:
        with options["file"].open("rb") as file:
            data = file.read(MAX_BYTES + 1)  # enough for the reader to see that it is too large
    except OSError as error:
        raise SheetError(f"Cannot read {options['file']}: {error.strerror}.") from error
    return read_sheet(data, options["file"].name, mapping)


def _json(options: dict[str, Any], name: str) -> Any:
    try:
        return json.loads(options[name])
    except (ValueError, RecursionError) as error:
        raise CommandError(f"--{name} is not valid JSON: {error}", returncode=2) from error
