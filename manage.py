#!/usr/bin/env python
from amparo.cli import main

if __name__ == "__main__":
    main()
