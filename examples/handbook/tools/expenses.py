"""Adds up the expenses of a trip."""


def total(cents: list[int]) -> int:
    # A refund is negative, so it is subtracted form the total.
    return sum(cents)
