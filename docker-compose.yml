# docs/deployment.md explains this file. It does not start until .env holds the two passwords.

x-fmea: &fmea
  build: .
  init: true
  restart: unless-stopped
  environment:
    DATABASE_URL: postgres://fmea:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}@postgres:5432/fmea
    REDIS_URL: redis://:${REDIS_PASSWORD:?Set REDIS_PASSWORD in .env}@redis:6379/0
    FMEA_URL: ${FMEA_URL:-}
    FMEA_ALLOWED_HOSTS: ${FMEA_ALLOWED_HOSTS:-}
    FMEA_TIME_ZONE: ${FMEA_TIME_ZONE:-UTC}
    EMAIL_URL: ${EMAIL_URL:-}
    FMEA_FROM_EMAIL: ${FMEA_FROM_EMAIL:-fmea@localhost}

services:
  # Its command and health check are the image's own.
  web:
    <<: *fmea
    ports:
      - ${FMEA_LISTEN:-127.0.0.1:8000}:8000
    volumes:
      - web:/data
    depends_on:
      postgres:
        condition: service_healthy
      redis:
        condition: service_healthy

  worker:
    <<: *fmea
    command: ["fmea", "worker", "--concurrency", "${FMEA_WORKER_PROCESSES:-2}"]
    stop_grace_period: 30s
    healthcheck:
      test: ["CMD", "fmea", "worker", "--check"]
      interval: 60s
      timeout: 30s
      start_period: 60s
    depends_on:
      web:
        condition: service_healthy

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: fmea
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, because the first start briefly runs a server that listens on a socket only.
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "fmea"]
      interval: 5s
      timeout: 5s
      start_period: 60s

  redis:
    image: redis:7
    restart: unless-stopped
    command:
      - redis-server
      - --appendonly
      - "yes"
      - --maxmemory-policy
      - noeviction
      - --requirepass
      - ${REDIS_PASSWORD:?Set REDIS_PASSWORD in .env}
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?Set REDIS_PASSWORD in .env}
    volumes:
      - redis:/data
    healthcheck:
      test: ["CMD-SHELL", "redis-cli -p 6379 ping | grep -q PONG"]
      interval: 5s
      timeout: 5s
      start_period: 30s

volumes:
  web:
  postgres:
  redis:
