"""How a lesson checks a sentence that is true of its own data, and need not be of a reader's."""

import numpy as np

DIFFERS = "With these data the result differs from the text, which says that"


def check_claim(holds: bool | np.bool_, claim: str) -> None:
    """Say so if a claim in a lesson's text does not hold. Unlike `assert`, this lets Run All go on.

    `claim` ends the sentence "... the text, which says that", as in "the error is below 0.01".
    """
    if not holds:
        print(f"{DIFFERS} {claim}.")
