import re
from datetime import timedelta

from axes.models import AccessAttempt
from django.db.models import F
from django.test import Client

from experts.models import User
from experts.services.accounts import setup_path
from tests.support import PASSWORD

NEW = {"new_password1": "another fine password", "new_password2": "another fine password"}


def sign_in(username, password=PASSWORD, address="127.0.0.1"):
    return Client().post("/sign-in/", {"username": username, "password": password}, REMOTE_ADDR=address)


def set_password(link):
    client = Client()
    page = client.get(link, follow=True)
    return page.context["validlink"] and client.post(page.redirect_chain[-1][0], NEW).status_code == 302


def test_the_setup_link_creates_one_administrator(client, db):
    link = setup_path()
    form = {"username": "first", "password": PASSWORD, "password_again": PASSWORD}
    assert client.post("/setup/guess/", form).status_code == 404
    assert "too common" in client.post(link, form | {"password": "password", "password_again": "password"}).text
    assert client.post(link, form).url == "/"
    assert Client().post(link, form | {"username": "second"}).status_code == 404
    assert [(user.username, user.is_superuser) for user in User.objects.all()] == [("first", True)]
    assert setup_path() is None


def test_a_stranger_is_led_to_sign_in(client, db):
    assert client.get("/").url == "/sign-in/?next=/"
    assert client.get("/healthz").json() == {"status": "ok"}


def test_five_failures_lock_that_user_at_that_address_for_a_while(cast):
    assert [sign_in("owner", "wrong").status_code for _ in range(5)] == [200, 200, 200, 200, 429]
    assert sign_in("owner").status_code == 429
    assert sign_in("editor").status_code == 302
    assert sign_in("owner", address="127.0.0.2").status_code == 302
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=16))
    assert sign_in("owner").status_code == 302


def test_a_failed_sign_in_stores_no_password(cast):
    sign_in("owner", "nearly my password")
    assert "nearly" not in AccessAttempt.objects.get().post_data


def test_an_emailed_link_resets_the_password_once(cast, client, settings, mailoutbox):
    settings.EMAIL_ENABLED, settings.PUBLIC_URL = True, "https://fmea.example.com"
    User.objects.filter(username="owner").update(email="owner@example.com")
    for address in ("owner@example.com", "nobody@example.com"):
        assert client.post("/password-reset/", {"email": address}).url == "/sign-in/"
    (mail,) = mailoutbox
    link = re.search(r"https://fmea\.example\.com(/\S+)", mail.body)[1]
    assert set_password(link)
    assert not set_password(link)
    assert sign_in("owner", NEW["new_password1"]).status_code == 302


def test_without_email_the_reset_page_says_whom_to_ask(cast, client, mailoutbox):
    User.objects.filter(username="owner").update(email="owner@example.com")
    assert "Ask an administrator" in client.post("/password-reset/", {"email": "owner@example.com"}).text
    assert mailoutbox == []


def test_an_administrator_adds_a_user_who_chooses_a_password(cast, web):
    User.objects.filter(username="owner").update(is_superuser=True)
    link = web(cast.owner).post("/users/", {"username": "newcomer"}).context["link"]
    assert set_password(link)
    assert sign_in("newcomer", NEW["new_password1"]).status_code == 302


def test_changing_the_password_ends_other_sessions(cast, web):
    here, elsewhere = web(cast.owner), web(cast.owner)
    assert here.post("/account/password/", {"old_password": "wrong", **NEW}).status_code == 200
    assert here.post("/account/password/", {"old_password": PASSWORD, **NEW}).status_code == 302
    assert (here.get("/account/").status_code, elsewhere.get("/account/").status_code) == (200, 302)
