import pytest

from tests.rafts.raft_references import ROWS


@pytest.mark.parametrize(
    ("published", "tolerance", "ours"), [pytest.param(*row[2:], id=f"{row[0]}: {row[1]}") for row in ROWS]
)
def test_published_value(published, tolerance, ours):
    assert ours() == pytest.approx(published, rel=tolerance)
