# Settings go in a file .env beside this one; docs/operations.md lists them.
name: linebalance

x-linebalance: &linebalance
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 30s

# A blank setting has its default.
x-environment: &environment
  LINEBALANCE_DATABASE_URL: ${LINEBALANCE_DATABASE_URL:-postgresql://linebalance@postgres:5432/linebalance}
  LINEBALANCE_BROKER_URL: ${LINEBALANCE_BROKER_URL:-redis://redis:6379/0}
  PGPASSWORD: ${POSTGRES_PASSWORD:-linebalance} # apart from the URL, so that it may hold any character
  LINEBALANCE_API_KEYS: ${LINEBALANCE_API_KEYS:-}
  LINEBALANCE_WORKSPACE_KEYS: ${LINEBALANCE_WORKSPACE_KEYS:-}
  LINEBALANCE_WEBHOOK_ORIGINS: ${LINEBALANCE_WEBHOOK_ORIGINS:-}
  LINEBALANCE_WEBHOOK_SECRET: ${LINEBALANCE_WEBHOOK_SECRET:-}
  LINEBALANCE_WORKSPACE_WEBHOOK_SECRETS: ${LINEBALANCE_WORKSPACE_WEBHOOK_SECRETS:-}
  LINEBALANCE_WEBHOOK_CA: ${LINEBALANCE_WEBHOOK_CA:-} # the certificate's own text, so that nothing need be mounted
  LINEBALANCE_ALLOWED_HOSTS: ${LINEBALANCE_ALLOWED_HOSTS:-}
  LINEBALANCE_ROOT_PATH: ${LINEBALANCE_ROOT_PATH:-}
  LINEBALANCE_LEASE_SECONDS: ${LINEBALANCE_LEASE_SECONDS:-}
  LINEBALANCE_RETENTION_DAYS: ${LINEBALANCE_RETENTION_DAYS:-}
  LINEBALANCE_LOG_LEVEL: ${LINEBALANCE_LOG_LEVEL:-}
  LINEBALANCE_LOG_FORMAT: ${LINEBALANCE_LOG_FORMAT:-}
  LINEBALANCE_MAX_TASKS: ${LINEBALANCE_MAX_TASKS:-}
  LINEBALANCE_MAX_ARCS: ${LINEBALANCE_MAX_ARCS:-}
  LINEBALANCE_MAX_STATIONS: ${LINEBALANCE_MAX_STATIONS:-}
  LINEBALANCE_MAX_MODELS: ${LINEBALANCE_MAX_MODELS:-}
  LINEBALANCE_MAX_PEOPLE: ${LINEBALANCE_MAX_PEOPLE:-}
  LINEBALANCE_MAX_TIME_LIMIT: ${LINEBALANCE_MAX_TIME_LIMIT:-}
  LINEBALANCE_MAX_WORKBOOK_BYTES: ${LINEBALANCE_MAX_WORKBOOK_BYTES:-}
  LINEBALANCE_MAX_BODY_BYTES: ${LINEBALANCE_MAX_BODY_BYTES:-}
  LINEBALANCE_MAX_QUEUED_JOBS: ${LINEBALANCE_MAX_QUEUED_JOBS:-}

services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: linebalance
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-linebalance}
      POSTGRES_DB: linebalance
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, linebalance]
      interval: 5s
      retries: 20

  redis:
    image: redis:7
    restart: unless-stopped
    volumes:
      - redis:/data
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s
      retries: 20

  api:
    <<: *linebalance
    command: [linebalance, serve]
    environment:
      <<: *environment
      LINEBALANCE_HOST: 0.0.0.0
      LINEBALANCE_PORT: "8000"
      # Safe only while the port below is on loopback. Set keys before you publish it further.
      LINEBALANCE_ALLOW_OPEN_ACCESS: "true"
    ports:
      - 127.0.0.1:8000:8000
    depends_on:
      postgres: { condition: service_healthy }
      redis: { condition: service_healthy }
    healthcheck:
      # It asks for the API alone, since the workers wait for this check. Unlike urllib, it heeds no http_proxy.
      test:
        - CMD
        - python
        - -c
        - |
          from http.client import HTTPConnection
          api = HTTPConnection("127.0.0.1", 8000, timeout=8)
          api.request("GET", "/readyz?scope=api")
          raise SystemExit(api.getresponse().status != 200)
      interval: 10s
      timeout: 10s
      start_period: 30s

  worker:
    <<: *linebalance
    command: [linebalance, worker]
    environment: *environment
    depends_on:
      api: { condition: service_healthy } # it has upgraded the schema by then
    healthcheck:
      test: [CMD, linebalance, check, --worker]
      interval: 60s
      timeout: 20s
      start_period: 30s

volumes:
  postgres:
  redis:
