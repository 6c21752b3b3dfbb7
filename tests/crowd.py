"""Thirty experts on a real server. The benchmarks use them too."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

from tests.support import invented_rows

EXPERTS = 30
_SIGN_UP = f"""
from experts.services.accounts import create_user
from experts.services.tokens import issue_token
for n in range({EXPERTS}):
    print(issue_token(create_user(f"expert-{{n}}"), "Crowd")[1])
"""


class Crowd:
    """An open round, and a REST client for its owner and for each expert."""

    def __init__(self, installation, rows):
        self.owner = installation.add_user("owner")
        self.experts = list(map(installation.client, installation.run("shell", "-v0", "-c", _SIGN_UP).stdout.split()))
        installation.serve()
        project = f"projects/{self.owner.post('projects/', json={'name': 'Invented'}).json()['id']}/"
        for n in range(EXPERTS):
            self.owner.post(f"{project}members/", json={"username": f"expert-{n}", "role": "expert"}).raise_for_status()
        ids = [self.owner.post(f"{project}failure-modes/", json=row).json()["id"] for row in invented_rows(rows)]
        self.cells = [{"failure_mode": pk, "factor": key} for pk in ids for key in "SOD"]
        self.round = f"rounds/{self.owner.post(f'{project}rounds/', json={}).json()['id']}/"

    def save(self, n, cell):
        """Expert `n` rates one cell, with a value that tells both apart."""
        return self.experts[n].put(f"{self.round}ratings/", json=[cell | {"value": value_of(n, cell)}])

    def at_once(self, work):
        """What `work(n)` returns for each expert."""
        start = Barrier(EXPERTS)

        def started(n):
            start.wait()
            return work(n)

        with ThreadPoolExecutor(EXPERTS) as pool:
            return list(pool.map(started, range(EXPERTS)))


def value_of(n, cell):
    return (n + cell["failure_mode"] + ord(cell["factor"])) % 10 + 1
