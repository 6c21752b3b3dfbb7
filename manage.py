#!/usr/bin/env python
from fmea_project.cli import main

if __name__ == "__main__":
    main()
