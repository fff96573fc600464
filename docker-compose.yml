# PostgreSQL, the scheduler, and workers. See docs/containers.md.
x-gridcarbon: &gridcarbon
  build: .
  environment:
    GRIDCARBON_DB: postgresql://gridcarbon@postgres/gridcarbon
    PGPASSWORD: ${GRIDCARBON_PASSWORD:?set it in .env}
  depends_on:
    postgres:
      condition: service_healthy
  restart: unless-stopped
  stop_grace_period: 1m
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  postgres:
    image: postgres:17
    user: postgres
    environment:
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
      GRIDCARBON_PASSWORD: ${GRIDCARBON_PASSWORD:?set it in .env}
    command: [postgres, -c, shared_buffers=256MB, -c, max_locks_per_transaction=256]
    shm_size: 256mb
    volumes:
      - ledger:/var/lib/postgresql/data
      - ./docker/create-ledger.sql:/docker-entrypoint-initdb.d/create-ledger.sql:ro
    ports:
      - "127.0.0.1:5432:5432"
    healthcheck:
      # Over TCP, since the server that runs the first-start script listens on its socket only.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, gridcarbon]
      interval: 5s
      timeout: 5s
      retries: 24
    restart: unless-stopped
    stop_grace_period: 1m

  scheduler:
    <<: *gridcarbon
    command: [schedule, --jobs, jobs, --remote, --metrics-host, 0.0.0.0, --metrics-port, "9464"]
    volumes:
      - ./jobs:/home/gridcarbon/jobs:ro
      - reports:/home/gridcarbon/reports
    ports:
      - "127.0.0.1:9464:9464"

  worker:
    <<: *gridcarbon
    command: [worker, --threads, "2"]

volumes:
  ledger:
  reports:
