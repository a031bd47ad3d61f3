"""Phrases that several answers share."""

from voyagesim.formats.data.words import ENGLISH, Words


def policy_name(policy: str, say: Words = ENGLISH) -> str:
    """Name a policy in a word. Planners take "rolling" for rolled cargo."""
    names = {
        "rolling": say("re-planning"),
        "static": say("static"),
        "greedy": say("greedy"),
        "hindsight": say("hindsight"),
    }
    return names.get(policy, policy)


def policy_in_words(policy: str, say: Words = ENGLISH) -> str:
    phrases = {
        "rolling": say("re-planning at every call"),
        "static": say("keeping to the first plan (static)"),
        "greedy": say("loading with no forecast (greedy)"),
        "hindsight": say("knowing all cargo in advance (hindsight)"),
    }
    return phrases.get(policy, policy)


def count_of_boxes(n: int, say: Words = ENGLISH) -> str:
    return say("1 box") if n == 1 else say("{n:,} boxes", n=n)


def count_of_violations(n: int, say: Words = ENGLISH) -> str:
    return say("1 violation") if n == 1 else say("{n:,} violations", n=n)


def count_of_runs(n: int, say: Words = ENGLISH) -> str:
    return say("1 run") if n == 1 else say("{n:,} runs", n=n)


def duration(hours: float, say: Words = ENGLISH) -> str:
    return say("{n:,.1f} h", n=hours) if hours < 48 else say("{n:,.1f} days", n=hours / 24)


def with_prices(amount: str, prices: str, say: Words = ENGLISH) -> str:
    """Follow an amount of money with its currency, and with whether its prices are assumed."""
    return say("{what} ({note})", what=amount, note=say.sentence(prices)) if prices else amount


def earnings(profit: float, prices: str, say: Words = ENGLISH) -> str:
    """End a sentence on what was earned or lost."""
    amount = with_prices(f"{abs(profit):,.0f}", prices, say)
    if profit < 0:
        return say(", for a loss of {amount}", amount=amount)
    return say(", for a profit of {amount}", amount=amount)
