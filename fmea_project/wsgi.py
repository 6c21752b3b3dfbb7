"""The web application. Loading it also starts the sweeper, so load it after any fork: not with gunicorn's --preload."""

import os

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "fmea_project.settings")

application = get_wsgi_application()

from methods.jobs.sweeper import start_sweeping  # noqa: E402 (models can be imported only now)

start_sweeping()
