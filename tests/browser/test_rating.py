import numpy as np
import pytest
from playwright.sync_api import expect

from analyses.scales import Scale
from analyses.services.failure_modes import create_failure_modes, delete_failure_mode
from experts.models import Rating
from experts.services.ratings import save_ratings
from experts.services.rounds import close_round, open_round
from tests.panels import add_experts
from tests.support import PASSWORD, invented_rows

SAVING = "**/api/v1/rounds/**"


@pytest.fixture
def three(transactional_db, project, cast):
    return create_failure_modes(project, cast.owner, [row | {"ratings": {}} for row in invented_rows(3)])


@pytest.fixture
def round(project, cast, three):
    return open_round(project, cast.owner)


@pytest.fixture
def page(visit, cast, round):
    return ready(visit(cast.expert, f"/rounds/{round.pk}/rate/"))


def ready(page):
    expect(page.locator("#count")).to_contain_text("of")
    return page


def saved(page):
    expect(page.locator("#saving")).to_have_text("All saved")


def stored():
    ordered = Rating.objects.order_by("failure_mode_id", "factor_id")
    return [(one.failure_mode.code, one.factor.key, one.value, one.reason) for one in ordered]


def test_three_experts_rate_a_round_and_the_ranking_follows(visit, project, cast, three):
    on_phone, on_train = add_experts(project, cast.owner, "on-phone", "on-train")
    owner = visit(cast.owner, f"/projects/{project.pk}/panel/")
    owner.get_by_label("Weight of on-phone").fill("2")
    owner.keyboard.press("Enter")
    expect(owner.get_by_text("with the weight 2")).to_be_visible()
    owner.get_by_role("link", name="Rating rounds").click()
    owner.get_by_role("link", name="Open a round").click()
    owner.get_by_role("button", name="Open the round").click()
    expect(owner.get_by_text("3 of 3 have not finished")).to_be_visible()

    def start(user, **options):
        page = visit(user, "/my-ratings/", **options)
        page.get_by_role("link", name="Start rating").click()
        return ready(page)

    keyboard = start(cast.expert)
    keyboard.keyboard.type("743" + "025" + "36x")
    saved(keyboard)

    phone = start(on_phone, phone=True)
    phone.get_by_label("In words").check()
    for word in ("High", "Medium", "Medium low", "Very high", "Low", "Medium high", "Medium low", "Medium", "High"):
        phone.get_by_role("group", name="Keypad").get_by_role("button", name=word, exact=True).tap()
    saved(phone)
    expect(phone.locator("#finished")).to_be_visible()

    train = start(on_train)
    train.keyboard.type("854")
    saved(train)
    train.context.set_offline(True)
    train.keyboard.type("918")
    expect(train.locator("#saving")).to_have_text("No connection. 3 ratings wait in this browser.")
    train.route(SAVING, lambda route: route.abort())
    train.context.set_offline(False)
    train.reload()
    expect(train.locator("#count")).to_have_text("6 of 9")
    train.keyboard.type("279")
    expect(train.locator("#saving")).to_contain_text("6 ratings wait")
    train.unroute(SAVING)
    saved(train)

    expect(owner.get_by_text("Everyone has finished")).to_be_visible()
    owner.on("dialog", lambda dialog: dialog.accept())
    owner.get_by_role("button", name="Close the round").click()
    expect(owner.get_by_text("Kendall's W")).to_be_visible()

    high, medium, medium_low, very_high, low, medium_high = 26 / 3, 5, 3, 29 / 3, 4 / 3, 7
    opinions = np.ma.masked_invalid(
        [
            [[7, 4, 3], [10, 2, 5], [3, 6, np.nan]],
            [[high, medium, medium_low], [very_high, low, medium_high], [medium_low, medium, high]],
            [[8, 5, 4], [9, 1, 8], [2, 7, 9]],
        ]
    )
    rpns = np.ma.average(opinions, axis=0, weights=[1, 2, 1]).prod(axis=1)
    owner.goto(f"/projects/{project.pk}/ranking/?method=rpn")
    lines = owner.locator("table", has_text="Rank").first.locator("tbody tr")
    for line, row in zip(lines.all(), np.argsort(-rpns), strict=True):
        expect(line).to_contain_text(f"FM{row + 1}")
        expect(line).to_contain_text(f"{rpns[row]:.4f}".rstrip("0")[:-1])


def test_one_save_keeps_every_weight_typed(visit, project, cast, three):
    add_experts(project, cast.owner, "design")
    owner = visit(cast.owner, f"/projects/{project.pk}/panel/")
    owner.get_by_role("button", name="Give a seat").click()
    expect(owner.get_by_role("button", name="Leave the panel")).to_be_visible()
    owner.get_by_label("Weight of expert").fill("2")
    owner.get_by_label("Weight of design").fill("0.5")
    owner.keyboard.press("Enter")
    expect(owner.get_by_text("Saved:")).to_be_visible()
    assert sorted(project.experts.filter(retired=False).values_list("weight", flat=True)) == [0.5, 1, 2]
    owner.get_by_role("button", name="Leave the panel").click()
    expect(owner.get_by_text("has left the panel")).to_be_visible()


def test_among_words_the_last_round_is_in_words_and_the_keypad_asks_the_question(visit, project, cast, three):
    experts = [cast.expert, *add_experts(project, cast.owner, "design", "process")]
    first = open_round(project, cast.owner)
    for expert, value in zip(experts, ("F", "G", 6), strict=True):
        save_ratings(
            first, project.experts.get(user=expert), [{"failure_mode": three[0].pk, "factor": "S", "value": value}]
        )
    close_round(first, cast.owner)
    second = open_round(project, cast.owner, shows_previous=True)
    phone = ready(visit(cast.expert, f"/rounds/{second.pk}/rate/", phone=True))
    expect(phone.get_by_text("Last round: 5, 6, 8.7")).to_be_visible()
    phone.get_by_label("In words").check()
    expect(phone.get_by_text("Last round: Medium, 6 of 10, High")).to_be_visible()
    keypad = phone.get_by_role("group", name="Keypad")
    expect(keypad).to_contain_text("How bad is the effect?")
    keypad.get_by_role("button", name="Reason").tap()
    expect(phone.get_by_label("Reason for Severity")).to_be_focused()


def test_keys_go_back_give_a_reason_and_work_in_the_table(page):
    page.keyboard.type("75")
    page.keyboard.press("Backspace")
    page.keyboard.type("rSeen 2 times")
    page.keyboard.press("Enter")
    page.keyboard.type("6")
    page.get_by_role("link", name="Table").click()
    expect(page.get_by_label("Detection of FM1")).to_be_focused()
    page.keyboard.type("30")
    page.get_by_label("Detection of FM3").select_option(label="Can't judge")
    expect(page.get_by_label("Severity of FM2")).to_have_value("10")
    saved(page)
    assert stored() == [
        ("FM1", "S", 7, ""),
        ("FM1", "O", 6, "Seen 2 times"),
        ("FM1", "D", 3, ""),
        ("FM2", "S", 10, ""),
        ("FM3", "D", None, ""),
    ]


def test_ratings_outlast_the_session_and_are_not_sent_for_someone_else(page, project, cast):
    def sign_in(name):
        page.get_by_label("Username").fill(name)
        page.get_by_label("Password").fill(PASSWORD)
        page.keyboard.press("Enter")
        ready(page)

    add_experts(project, cast.owner, "colleague")
    page.context.clear_cookies(name="sessionid")
    page.keyboard.type("74")
    page.get_by_role("link", name="Sign in to send them").click()
    sign_in("colleague")
    expect(page.locator("#count")).to_have_text("0 of 9")
    page.context.clear_cookies(name="sessionid")
    page.reload()
    sign_in("expert")
    saved(page)
    assert [(one.expert.name, one.value) for one in Rating.objects.order_by("factor_id")] == [
        ("expert", 7),
        ("expert", 4),
    ]


def test_any_page_says_which_ratings_came_too_late(page, round, cast):
    # The first rating arrives, but its reply is lost.
    page.route(SAVING, lambda route: (route.fetch(), route.abort()), times=1)
    page.context.route(SAVING, lambda route: route.abort())
    page.keyboard.type("7")
    expect(page.locator("#saving")).to_contain_text("1 rating waits")
    page.keyboard.type("43")
    close_round(round, cast.owner)
    page.goto("/my-ratings/")
    page.context.unroute(SAVING)
    notice = page.locator("#not-taken")
    expect(notice).to_contain_text("Round 1 is closed")
    expect(notice.locator("li")).to_have_text(["Round 1, FM1, Detection: 3", "Round 1, FM1, Occurrence: 4"])
    assert stored() == [("FM1", "S", 7, "")]
    page.reload()
    notice.get_by_role("button", name="Dismiss").click()
    expect(notice).to_be_hidden()


def test_a_deleted_failure_mode_does_not_hold_up_the_others(page, three, cast):
    page.context.set_offline(True)
    page.keyboard.type("1234")
    expect(page.locator("#saving")).to_contain_text("4 ratings wait")
    delete_failure_mode(three[0], cast.owner)
    page.context.set_offline(False)
    expect(page.locator("#not-taken")).to_contain_text("3 ratings were not taken")
    expect(page.locator("#saving")).to_have_text("Some ratings were not taken")
    assert stored() == [("FM2", "S", 4, "")]


def test_a_long_scale_is_typed_and_checked(visit, project, cast, round):
    project.factors.filter(key="S").update(scale_definition=Scale("custom", 1, 100).to_json())
    page = ready(visit(cast.expert, f"/rounds/{round.pk}/rate/"))
    page.keyboard.type("750\n")
    expect(page.get_by_label("Severity of FM1")).to_be_focused()
    page.keyboard.press("Backspace")
    page.keyboard.type("\n43" + "x\n")
    saved(page)
    assert [one[2] for one in stored()] == [75, 4, 3, None]


def test_a_round_opens_on_the_rows_that_a_filter_shows(visit, project, cast, three):
    page = visit(cast.editor, f"/projects/{project.pk}/rounds/new/")
    page.get_by_role("button", name="None").click()
    expect(page.get_by_role("button", name="Open the round")).to_be_disabled()
    page.get_by_label("Filter the failure modes").fill("mode 2")
    page.get_by_role("button", name="Only those shown").click()
    page.get_by_role("button", name="Open the round").click()
    expect(page.get_by_text("1 failure mode.")).to_be_visible()
    assert list(project.rounds.get().failure_modes.all()) == [three[1]]
