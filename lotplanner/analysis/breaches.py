"""What keeps the shop from making a plan, as arrays: an MRP rule can break tens of thousands."""

import numpy as np

from lotplanner.model import YIELDING_RULES, Breach, Result, Rule


class Breaches:
    """Every broken rule that is not a shortage, by period. The arrays have one entry a breach."""

    def __init__(self, result: Result) -> None:
        self._broken = {r: found for r, found in result.evaluation.broken.items() if r not in YIELDING_RULES}
        self._rules = list(self._broken)
        places = [
            np.insert(np.argwhere(found), 0, n, axis=1) for n, found in enumerate(self._broken.values())
        ]
        table = np.concatenate([np.empty((0, 3), dtype=np.int64), *places])
        self._rule, self._row, self._period = table[np.argsort(table[:, 2], kind="stable")].T

    def __len__(self) -> int:
        return len(self._rule)

    def __getitem__(self, index: int) -> Breach:
        rule, row, period = self._rules[self._rule[index]], int(self._row[index]), int(self._period[index])
        return Breach(rule, row, period, float(self._broken[rule][row, period]))

    def count(self, rule: Rule) -> int:
        return int(np.count_nonzero(self._broken.get(rule, 0)))

    def amounts(self) -> list[float]:
        amounts = np.zeros(len(self))
        for number, found in enumerate(self._broken.values()):
            of_rule = self._rule == number
            amounts[of_rule] = found[self._row[of_rule], self._period[of_rule]]
        return list(amounts)
