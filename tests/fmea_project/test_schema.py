"""Generated requests against the OpenAPI schema. FMEA_TEST_EXAMPLES sets how many for each operation."""

import os

import pytest
import schemathesis
from django.core.handlers.wsgi import WSGIHandler
from django.core.management import call_command
from django.core.signals import request_finished, request_started
from django.db import close_old_connections, transaction
from drf_spectacular.generators import SchemaGenerator
from hypothesis import HealthCheck, Phase, given, settings
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from experts.services.tokens import issue_token

EXAMPLES = int(os.environ.get("FMEA_TEST_EXAMPLES", 4))
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]


@pytest.fixture
def application(world, settings):
    """The real handler, kept on the test's own transaction."""
    world.open_everything_to_the_owner()
    settings.USER_RATE_LIMIT = 10**9
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield WSGIHandler()
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


def test_the_schema_is_valid_and_complete(tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yaml")
    assert "/api/v1/rounds/{round_id}/ratings/" in (tmp_path / "schema.yaml").read_text(encoding="utf-8")


@pytest.mark.parametrize("mode", schemathesis.GenerationMode)
def test_no_request_causes_a_fault_or_a_reply_that_departs_from_the_schema(world, application, mode):
    headers = {"Authorization": f"Bearer {issue_token(world.cast.owner, 'Generated requests')[1]}"}
    schema = schemathesis.openapi.from_dict(SchemaGenerator().get_schema(public=True))
    faults, answered = {}, set()

    def exercise(operation):
        name = operation.path.strip("/").rpartition("/")[2]
        ids = {one.name: world.id_for(name, one.name) for one in operation.path_parameters}

        @settings(max_examples=EXAMPLES, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
        @given(operation.as_strategy(generation_mode=mode))
        def one_request(case):
            case.path_parameters = ids  # made-up ids would only ever get 404
            with transaction.atomic():
                reply = case.call(app=application, headers=headers)
                transaction.set_rollback(True)
            answered.add((operation.label, reply.status_code))
            try:
                case.validate_response(reply, checks=CHECKS)
            except BaseExceptionGroup as failures:
                faults[operation.label] = f"{case.query!r:.200} {case.body!r:.300}: {failures.exceptions[0]!s:.600}"

        one_request()

    operations = [found.ok() for found in schema.get_all_operations()]
    for operation in operations:
        if mode.is_positive or operation.body or operation.query:
            exercise(operation)
    assert not faults, "\n\n".join(map(" ".join, faults.items()))
    wanted = range(200, 300) if mode.is_positive else [400]
    assert len({label for label, status in answered if status in wanted}) > len(operations) / 4
