"""Runs on Windows: starts a program with exactly the command line and the variables given.

Wine's own loader quotes arguments anew, and overrules variables such as PATH, TEMP and APPDATA.
"""

import json
import os
import subprocess
import sys

if __name__ == "__main__":
    command, variables = json.loads(sys.argv[1])
    os.environ.update(variables)
    sys.exit(subprocess.call(command))
