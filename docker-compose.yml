# docker compose up --build: runs the bundled day on separate services, and leaves its folder in ./runs.
# Settings come from the environment or a .env file; docs/deployment.md lists them.

x-service: &service
  image: market-sim
  pull_policy: never
  restart: unless-stopped
  environment:
    MARKET_SIM_RABBITMQ: amqp://market_sim@rabbitmq:5672
    MARKET_SIM_RABBITMQ_PASSWORD: ${MARKET_SIM_PASSWORD:-market-sim}
    MARKET_SIM_POSTGRES: Host=postgres;Database=market_sim;Username=market_sim
    PGPASSWORD: ${MARKET_SIM_PASSWORD:-market-sim}
    MARKET_SIM_TOKEN: ${MARKET_SIM_TOKEN:-}
    OTEL_EXPORTER_OTLP_ENDPOINT: http://dashboard:18889
  healthcheck:
    test: [CMD, test, -f, /tmp/ready]
    interval: 5s
    retries: 36
  depends_on:
    portal: {condition: service_started}

services:
  rabbitmq:
    image: rabbitmq:4-management
    hostname: rabbitmq  # Its data folder is named after the host.
    restart: unless-stopped
    environment:
      RABBITMQ_DEFAULT_USER: market_sim
      RABBITMQ_DEFAULT_PASS: ${MARKET_SIM_PASSWORD:-market-sim}
    ports: ["127.0.0.1:${MARKET_SIM_RABBITMQ_PORT:-15672}:15672"]
    volumes: [rabbitmq:/var/lib/rabbitmq]
    healthcheck:
      test: [CMD, bash, -c, "exec 3<>/dev/tcp/127.0.0.1/5672"]
      interval: 5s
      retries: 36

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: market_sim
      POSTGRES_PASSWORD: ${MARKET_SIM_PASSWORD:-market-sim}
      POSTGRES_DB: market_sim
    volumes: [postgres:/var/lib/postgresql/data]
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, market_sim]
      interval: 5s
      retries: 36

  dashboard:
    image: mcr.microsoft.com/dotnet/aspire-dashboard:13
    restart: unless-stopped
    environment:
      ASPIRE_DASHBOARD_UNSECURED_ALLOW_ANONYMOUS: "true"
    ports: ["127.0.0.1:${MARKET_SIM_DASHBOARD_PORT:-18888}:18888"]

  # The portal builds the image that every service uses.
  portal:
    <<: *service
    build: {context: ., dockerfile: infra/docker/Dockerfile}
    pull_policy: build
    command: [serve, portal, --ready-file, /tmp/ready, --urls, "http://0.0.0.0:8080", --allow-host, portal]
    ports: ["127.0.0.1:${MARKET_SIM_PORT:-8080}:8080"]
    depends_on:
      rabbitmq: {condition: service_healthy}
      postgres: {condition: service_healthy}
      dashboard: {condition: service_started}

  coordinator:
    <<: *service
    command: [serve, coordinator, --ready-file, /tmp/ready]
  mitigation:
    <<: *service
    command: [serve, mitigation, --ready-file, /tmp/ready]
  ifm:
    <<: *service
    command: [serve, ifm, --ready-file, /tmp/ready]
  ruc:
    <<: *service
    command: [serve, ruc, --ready-file, /tmp/ready]
  rtuc:
    <<: *service
    command: [serve, rtuc, --ready-file, /tmp/ready]
  rtd:
    <<: *service
    command: [serve, rtd, --ready-file, /tmp/ready]
  grid:
    <<: *service
    command: [serve, grid, --ready-file, /tmp/ready]
  settlement:
    <<: *service
    command: [serve, settlement, --ready-file, /tmp/ready]
  audit:
    <<: *service
    command: [serve, audit, --ready-file, /tmp/ready]

  # Submits the bundled day and exits. It is root only for the moment that it takes to become the owner of ./runs.
  day:
    image: market-sim
    pull_policy: never
    user: root
    working_dir: /project
    entrypoint: [as-owner]
    command: [run, --remote, "http://portal:8080"]
    environment:
      MARKET_SIM_TOKEN: ${MARKET_SIM_TOKEN:-}
    volumes: ["./runs:/project/runs:z"]
    depends_on:
      portal: {condition: service_healthy}

volumes:
  rabbitmq:
  postgres:
