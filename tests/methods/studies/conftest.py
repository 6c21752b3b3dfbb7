import pytest


@pytest.fixture
def rest(api, cast):
    """`rest(project, "comparison", top=2)` is that route's answer to the owner."""
    client = api(cast.owner)

    def answer(project, route, status=200, **query):
        reply = client.get(f"/api/v1/projects/{project.pk}/{route}/", query)
        assert reply.status_code == status, reply.json()
        return reply.json()

    return answer


@pytest.fixture
def page(web, cast):
    """The same for a page."""
    client = web(cast.owner)

    def shown(project, route, **query):
        reply = client.get(f"/projects/{project.pk}/{route}/", query)
        assert reply.status_code == 200
        return reply

    return shown
