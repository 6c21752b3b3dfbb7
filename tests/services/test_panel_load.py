import pytest

from tests.crowd import EXPERTS, Crowd, value_of
from tests.installation import Installation


@pytest.fixture
def crowd(tmp_path, database_url):
    with Installation(tmp_path, DATABASE_URL=database_url) as installation:
        yield Crowd(installation, rows=5)


def stored(crowd):
    listed = crowd.owner.get(f"{crowd.round}ratings/?page_size=1000").json()["results"]
    return {(one["expert"], one["failure_mode"], one["factor"]): one["value"] for one in listed}


def expected(replies, crowd):
    return {
        (f"expert-{n}", cell["failure_mode"], cell["factor"]): value_of(n, cell)
        for n, own in enumerate(replies)
        for cell, reply in zip(crowd.cells, own, strict=True)
        if reply.ok
    }


def test_thirty_experts_saving_at_once_lose_nothing_and_see_no_error(crowd):
    replies = crowd.at_once(lambda n: [crowd.save(n, cell) for cell in crowd.cells])
    assert [reply.status_code for own in replies for reply in own] == [200] * EXPERTS * 15
    crowd.owner.post(f"{crowd.round}close/")
    assert stored(crowd) == expected(replies, crowd)


def test_closing_in_the_midst_keeps_exactly_the_ratings_that_were_acknowledged(crowd):
    at_closing = {}

    def rate(n):
        replies = [crowd.save(n, cell) for cell in crowd.cells[:3]]
        if n == 0:
            crowd.owner.post(f"{crowd.round}close/").raise_for_status()
            at_closing.update(stored(crowd))
        return replies + [crowd.save(n, cell) for cell in crowd.cells[3:]]

    replies = crowd.at_once(rate)
    assert {reply.status_code for own in replies for reply in own} == {200, 400}
    assert stored(crowd) == at_closing == expected(replies, crowd)
