FROM python:3.11-slim AS build
COPY . /source
RUN python -m venv /opt/fmea && /opt/fmea/bin/pip install --no-cache-dir '/source[postgres,container]'

FROM python:3.11-slim
# The fonts let PDF reports show Chinese, Japanese and Korean.
RUN apt-get update \
    && apt-get install -y --no-install-recommends fonts-noto-cjk \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --create-home fmea \
    && install -d -o fmea -g fmea -m 700 /data
COPY --from=build /opt/fmea /opt/fmea
ENV PATH="/opt/fmea/bin:$PATH" FMEA_DATA_DIR=/data PYTHONUNBUFFERED=1 WEB_CONCURRENCY=2
USER 10001
WORKDIR /data
EXPOSE 8000
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s \
    CMD ["python", "-c", "import http.client, sys; web = http.client.HTTPConnection('127.0.0.1:8000'); web.request('GET', '/healthz'); sys.exit(web.getresponse().status != 200)"]
CMD ["sh", "-c", "fmea migrate --no-input && exec gunicorn fmea_project.wsgi --bind 0.0.0.0:8000 --threads 8 --timeout 120"]
