"""The one place that opens users' files and decodes their text."""

import codecs
import re
from pathlib import Path

from voyagesim.formats.faults import warn
from voyagesim.model.errors import InputError

_MARKS = (  # UTF-32 first: its little-endian mark begins with UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SAMPLE = 1 << 16
_FAMILIAR = re.compile(
    "箱号|箱型|[装卸]货港|目的港|起运港|重量|毛重|上海|南京|武汉|重庆|太仓|九江|宜昌"
)


def read_text(path: Path, max_bytes: int) -> str:
    """Read a file's text, with `\\n` for every line end."""
    return decode(read_bytes(path, max_bytes), str(path))


def read_bytes(path: Path, max_bytes: int) -> bytes:
    try:
        if path.is_dir():
            raise InputError(f"{path}: is a folder; name a file")
        # A pipe has no size, so the read is capped too.
        too_large = path.stat().st_size > max_bytes
        with path.open("rb") as file:
            data = b"" if too_large else file.read(max_bytes + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: no such file; check the name and the folder") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}); check the file") from None
    except ValueError:
        raise InputError(f"{str(path)!r}: cannot be a file name; type it again") from None
    if too_large or len(data) > max_bytes:
        raise InputError(
            f"{path}: is larger than the limit of {max_bytes / 1e6:.3g} MB; "
            "check that it is the right file, or split it"
        )
    return data


def decode(data: bytes, where: str, encoding: str | None = None) -> str:
    """Decode UTF-8, UTF-16, GB18030 or Windows-1252. Any other `encoding` has to be named."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    encoding = marked or encoding or _guessed(data, where)
    try:
        text = data.decode(encoding)
    except LookupError:
        raise InputError(f"{where}: {encoding!r} is no encoding; try big5 or cp1252") from None
    except ValueError as error:
        raise InputError(
            f"{where}: is not valid {encoding} at byte {getattr(error, 'start', 0)}; "
            "it may be cut off, so save it again as UTF-8"
        ) from None
    text = text.lstrip("\ufeff").rstrip("\x1a\0")  # old Windows programs end a file with Ctrl-Z
    if "\0" in text:
        raise InputError(f"{where}: is not a text file; check that it is the right one")
    return re.sub("\r\r\n|\r\n?", "\n", text) if "\r" in text else text


def _guessed(data: bytes, where: str) -> str:
    # Digits and separators leave every other byte of UTF-16 zero.
    head = data[:_SAMPLE].rstrip(b"\0")
    even, odd = head[::2].count(0), head[1::2].count(0)
    if abs(even - odd) > len(head) / 10:
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        data.decode()
    except UnicodeDecodeError as error:
        return _code_page(data, error.start, where)
    return "utf-8"


def _code_page(data: bytes, first_fault: int, where: str) -> str:
    line = data.count(b"\n", 0, first_fault) + 1
    sample = data[data.rfind(b"\n", 0, first_fault) + 1 :][:_SAMPLE]
    if _is_chinese(text := sample.decode("gb18030", "replace")):
        # Big5, Korean and even two accents in a row can pass for Chinese, but not for these words.
        if not _FAMILIAR.search(text):
            word = re.findall(r"[^\0-\x7f]+", text)[0][:12]
            warn(
                f"{where}, line {line}: not UTF-8, so read as GB18030, which gives {word!r}; "
                "if that looks wrong, save it as UTF-8"
            )
        return "gb18030"
    # Western text has an accent here and there; other scripts run on.
    if not re.search(rb"[\x80-\xff]{3}|[\0\x81\x8d\x8f\x90\x9d]", data):
        warn(
            f"{where}, line {line}: not UTF-8, so read as Windows-1252; "
            "if accents look wrong, save it as UTF-8"
        )
        return "cp1252"
    raise InputError(
        f"{where}, line {line}: the encoding is not UTF-8, UTF-16 or GB18030; save it as UTF-8"
    )


def _is_chinese(text: str) -> bool:
    """Say whether text is mostly common Chinese characters. Almost any bytes decode as GB18030."""
    if "\ufffd" in text[:-1]:  # the sample may end inside a character
        return False
    wide = "".join(re.findall(r"[^\0-\x7f]", text))
    common = len(wide.encode("gb2312", "ignore")) // 2
    return common >= 0.75 * len(wide) and bool(re.search(r"[^\0-\x7f\ufffd]{2}", text))
