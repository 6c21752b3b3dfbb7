import pytest

from analyses.services.failure_modes import delete_failure_mode, update_failure_mode


@pytest.fixture
def editor(web, cast):
    return web(cast.editor)


def filled(reply, **typed):
    """What a browser would send for the form of this reply."""
    sent = {field.name: field.value() or "" for field in reply.context["form"]}
    return {name: text.replace("\r\n", "\n").replace("\n", "\r\n") for name, text in (sent | typed).items()}


def test_a_row_is_added_with_the_next_code(editor, project):
    url = f"/projects/{project.pk}/failure-modes/new/"
    reply = editor.post(url, filled(editor.get(url), name="Seal leaks", **{"ratings.S": "9"}))
    row = project.failure_modes.get()
    assert (row.code, row.ratings, reply.url) == ("FM1", {"S": 9}, f"/projects/{project.pk}/worksheet/?row={row.pk}")


def test_saving_an_untouched_form_changes_nothing(editor, cast, rows):
    values = {"cause": " a\r\nb\n", "ratings": {"S": 22 / 3, "O": "MG"}, "extra": {"Two\nlines": "x"}}
    row = update_failure_mode(rows["FM1"], cast.owner, values)
    url = f"/failure-modes/{row.pk}/edit/"
    assert editor.post(url, filled(editor.get(url))).status_code == 302
    row.refresh_from_db()
    assert row.version == 2


def test_two_people_collide_only_on_the_same_field_and_the_second_chooses(editor, cast, rows):
    row, url = rows["FM1"], f"/failure-modes/{rows['FM1'].pk}/edit/"
    opened = editor.get(url)
    update_failure_mode(row, cast.owner, {"cause": "Their cause", "effect": "Their effect"})
    stopped = editor.post(url, filled(opened, cause="My cause"))
    assert list(stopped.context["form"].errors) == ["cause"]
    assert "Their cause" in stopped.text and "My cause" in stopped.text
    editor.post(url, filled(stopped))
    row.refresh_from_db()
    assert (row.cause, row.effect) == ("My cause", "Their effect")


def test_what_was_typed_survives_a_refusal_and_a_deletion(editor, cast, rows):
    url = f"/failure-modes/{rows['FM1'].pk}/edit/"
    opened = editor.get(url)
    refused = editor.post(url, filled(opened, cause="Kept", code="FM2"))
    assert "Another failure mode has the code FM2" in refused.text and "Kept" in refused.text
    delete_failure_mode(rows["FM1"], cast.owner)
    late = editor.post(url, filled(opened, cause="Kept"))
    assert "has been deleted" in late.text and "Kept" in late.text


def test_only_editors_delete(web, editor, cast, project, rows):
    url = f"/failure-modes/{rows['FM1'].pk}/delete/"
    assert [client.post(url).status_code for client in (web(cast.viewer), web(cast.outsider), editor)] == [
        403,
        404,
        302,
    ]
    assert project.failure_modes.live().count() == 10
