"""The `treadle` command."""

import gc


def main() -> int:
    # Modules and trees have no cycles to free. Searching them would double the time to open a file.
    gc.set_threshold(100_000, 20, 100)
    from treadle.cli import main as cli

    return cli.main()


if __name__ == "__main__":
    raise SystemExit(main())
