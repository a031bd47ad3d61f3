"""A warning is said once, and only if it is true."""

from tests.cli.running import voyagesim

TRANSHIPPED = """POL,POD,T/S port,Final destination,Origin,Type,Weight (t)
Wuhan,Shanghai,Singapore,Rotterdam,Chongqing,40GP,20
Wuhan,Taicang,Busan,Hamburg,Yichang,40GP,20
"""
BAPLIE = (
    "UNH+1+BAPLIE:D:95B:UN:SMDG22'LOC+147+{slot}::5'MEA+WT++KGM:9000'LOC+9+CNNHN'LOC+11+CNSHG'"
    "EQD+CN+CSQU3054383+22G1+++5'UNT+7+1'"
)


def test_a_transhipment_list_is_warned_of_once_though_it_is_read_twice(tmp_path):
    (path := tmp_path / "list.csv").write_text(TRANSHIPPED)
    err = voyagesim("validate", "wuhan-shanghai", "--forecast", path, "--actual", path).err
    (said,) = (line for line in err.splitlines() if "disagree" in line)
    assert "loads by column A 'POL' and discharges by column B 'POD'" in said
    assert 'columns.from="E" or columns.to="C"' in said


def test_slots_are_said_to_be_unused_only_if_the_file_has_them(tmp_path):
    for slot, is_said in ("0010202", True), ("", False):
        (path := tmp_path / "plan.edi").write_text(BAPLIE.format(slot=slot))
        done = voyagesim("validate", "wuhan-shanghai", "--forecast", path)
        assert (done.status, "slots are not used" in done.err) == (0, is_said)
