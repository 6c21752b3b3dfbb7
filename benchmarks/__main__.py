"""`python -m benchmarks [NAME ...]`: each benchmark in its own process, so that none inherits another's state."""

import argparse
import subprocess
import sys
from pathlib import Path

FOLDER = Path(__file__).parent
SUPPORT = {"__init__", "__main__", "ratios", "scratch"}


def main() -> int:
    available = sorted({path.stem for path in FOLDER.glob("*.py")} - SUPPORT)
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description="Exits with 1 if a target is missed.")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"{', '.join(available)}; all of them by default")
    names = parser.parse_args().names or available
    if unknown := [name for name in names if name not in available]:
        parser.error(f"there is no benchmark {', '.join(unknown)}. Choose from {', '.join(available)}.")
    failed = [name for name in names if _exit_status(name)]
    print(f"Missed a target, or did not finish: {', '.join(failed)}." if failed else "Every target holds.")
    return int(bool(failed))


def _exit_status(name: str) -> int:
    return subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], cwd=FOLDER.parent).returncode


if __name__ == "__main__":
    sys.exit(main())
