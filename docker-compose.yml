# Settings go in a file .env beside this one; docs/operations.md lists them.
name: linebalance

x-linebalance: &linebalance
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 30s
  env_file:
    - path: .env
      required: false

x-environment: &environment
  LINEBALANCE_DATABASE_URL: postgresql://linebalance:${POSTGRES_PASSWORD:-linebalance}@postgres:5432/linebalance
  LINEBALANCE_BROKER_URL: redis://redis:6379/0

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
      LINEBALANCE_API_KEYS: ${LINEBALANCE_API_KEYS:-}
      # Safe only while the port below is on loopback. Set keys before you publish it further.
      LINEBALANCE_ALLOW_OPEN_ACCESS: "true"
    ports:
      - 127.0.0.1:8000:8000
    depends_on:
      postgres: { condition: service_healthy }
      redis: { condition: service_healthy }
    healthcheck:
      test: [CMD, python, -c, "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/readyz', timeout=8)"]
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
      test: [CMD, linebalance, check]
      interval: 60s
      timeout: 20s

volumes:
  postgres:
  redis:
