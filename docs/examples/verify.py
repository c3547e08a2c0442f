#!/usr/bin/env python3
"""Checks an Allot transcript: python3 verify.py TRANSCRIPT [options]. --help lists the options.

This starts the second verifier, which is in verifier/python. Exit status: 0 valid, 1 invalid, 2 cannot check.
"""

import os
import sys

FOLDER = os.path.normpath(os.path.join(os.path.realpath(__file__), "../../../verifier/python"))

if __name__ == "__main__":
    if sys.version_info < (3, 9):
        print("CANNOT CHECK: this script needs Python 3.9 or later")
        sys.exit(2)
    if not os.path.isdir(os.path.join(FOLDER, "allot_verify")):
        print("CANNOT CHECK: this script needs the folder verifier/python. Run it from its place in a copy of Allot")
        sys.exit(2)
    sys.dont_write_bytecode = True
    sys.path.insert(0, FOLDER)
    from allot_verify.command import main

    sys.exit(main(sys.argv[1:]))
