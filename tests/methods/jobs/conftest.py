import pytest

from methods.models import Run
from methods.services.runs import start_run
from tests.methods.jobs import held_queue


@pytest.fixture
def queue(settings):
    settings.JOB_QUEUE = held_queue.__name__
    held_queue.messages.clear()
    return held_queue


@pytest.fixture
def start(queue, project, cast, django_capture_on_commit_callbacks):
    """Starts a run, a short simulation by default, and sends its message."""

    def started(method="prism", params=None, plain=False, **simulation):
        with django_capture_on_commit_callbacks(execute=True):
            wanted = None if plain else {"draws": 2000, "seed": 1} | simulation
            return start_run(project, cast.editor, method, params, wanted)

    return started


@pytest.fixture
def simulate(start, queue):
    """A simulation that has ended."""

    def simulated(*arguments, **simulation):
        run = start(*arguments, **simulation)
        queue.drain()
        return Run.objects.get(pk=run.pk)

    return simulated
