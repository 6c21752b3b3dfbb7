"""A queue that keeps its messages until a test works them off, so that a test can stop between any two steps."""

from methods.jobs.work import work_on

messages = []


def send(run_id):
    messages.append(run_id)


def step():
    work_on(messages.pop(0))


def drain():
    while messages:
        step()
