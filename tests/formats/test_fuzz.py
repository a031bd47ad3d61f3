"""Whatever a file holds, reading it ends in cargo that the model takes, or in a clear refusal.

VOYAGESIM_FUZZ_FILES sets how many files each test makes.
"""

import logging
import os
import re
from pathlib import Path
from random import Random
from typing import get_args

import pytest

from tests.formats.lists import CSV, EDI, read
from tests.formats.test_baplie import READ, plan
from tests.formats.test_columns import FAULTS, SPECIAL
from voyagesim import InputError
from voyagesim.formats.cargo.lines import Meaning
from voyagesim.formats.cargo.summary import summary
from voyagesim.model.cargo.box import Booking

FILES = int(os.environ.get("VOYAGESIM_FUZZ_FILES", "600"))
CASES = Path(__file__).parents[1] / "cases" / "files"
ODD = [
    *(
        "",
        "0",
        "-1",
        "1e99",
        "9" * 400,
        "nan",
        "inf",
        "１２",
        "²",
        "٣",
        "0.0001",
        ".",
        ",",
        "1,200",
    ),
    *(
        "#N/A",
        "?",
        "'",
        '"',
        ":",
        "+",
        "\n",
        "\t",
        "\u200b",
        "ß",
        "合计",
        "Total",
        "2x40HC",
        "0x20",
    ),
    *("UNH", "UNT", "UNA:+.? '", "LOC+147", "EQD+CN", "DGS", "TMP+2", "DIM+9", "RNG", "9999"),
]


def _with_cargo(rows):
    header, *cells = rows.split(" | ")
    usual = {"POD": "Wuhu", "Type": "20GP", "Weight": "14000"}
    usual = {name: cell for name, cell in usual.items() if name not in header}
    return "\n".join([",".join([header, *usual]), *(",".join([c, *usual.values()]) for c in cells)])


def _cases(pattern):
    return [path.read_text("utf-8") for path in sorted(CASES.glob(pattern))]


ORIGINALS = {
    "lists": [
        CSV,
        ",Wuhu,Anqing\nWuhan,1,2\n",
        *_cases("*.csv"),
        *map(_with_cargo, SPECIAL | FAULTS),
    ],
    "bay plans": [EDI, *_cases("*.edi"), *map(plan, READ)],
}


def tokens(text):
    return re.split(r"([,+:'\n])", text)


def mutated(dice, originals, words):
    """Values are swapped for other files' and for odd ones; stretches are dropped or doubled."""
    parts = tokens(dice.choice(originals))
    for _ in range(dice.choice((1, 1, 1, 2, 4))):
        at, length = dice.randrange(0, len(parts) or 1, 2), dice.randint(1, 12)
        new = [dice.choice(words)], [dice.choice(ODD)], [], 2 * parts[at : at + length]
        (change,) = dice.choices(range(4), (5, 3, 1, 1))
        parts[at : at + (1 if change < 2 else length)] = new[change]
    return "".join(parts)


@pytest.mark.parametrize("form", ORIGINALS)
def test_a_damaged_file_is_read_or_refused(tmp_path, caplog, form):
    caplog.set_level(logging.ERROR, "voyagesim")
    words = sorted({word for text in ORIGINALS[form] for word in tokens(text)[::2]})
    was_read = 0
    for seed in range(FILES):
        dice = Random(seed)
        text = mutated(dice, ORIGINALS[form], words)
        columns = (
            {dice.choice(get_args(Meaning)): dice.choice(["", *"ABC"])} if seed % 5 == 0 else {}
        )
        try:
            cargo = read(tmp_path, text, columns=columns)
        except InputError as refusal:
            head, *faults = str(refusal).split("\n")
            assert head.startswith(str(tmp_path)), seed
            assert all("; " in fault for fault in faults or [head]), seed  # the remedy
            assert len(set(faults)) == len(faults), seed
            continue
        was_read += bool(summary(cargo)["boxes"])
        for line in cargo.lines:
            trip = {"from": line.origin or "first", "to": line.destination}
            Booking(**trip, **line.kind._asdict(), count=line.count, freight=line.freight)
    assert (
        FILES / 10 < was_read < FILES
    )  # else the damage is too great, or too slight, to test much
