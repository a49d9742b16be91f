"""python -m tools.export"""

from .command import main

main()
