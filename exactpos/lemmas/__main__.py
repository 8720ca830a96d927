"""Finds the proofs of the lemmas, has the kernel check them, and stores them for the search.

python -m exactpos.lemmas          # those that are new or changed
python -m exactpos.lemmas --all
"""

import sys

from .building import rebuild

sys.exit(rebuild(reuse="--all" not in sys.argv))
