"""The expression languages of Advantage, Micromine and MVBasic, over data frames.

    rule = dialex.compile("micromine", "[AU] > 0.5 & [ROCK] = \\"OX\\"")
    ore = frame[rule.test(frame)]
"""

from ._errors import DialexWarning, Error
from ._rule import Rule, compile

__all__ = ["DialexWarning", "Error", "Rule", "compile"]

# Pickles and tracebacks must name no private module.
for _public in (DialexWarning, Error, Rule, compile):
    _public.__module__ = __name__
