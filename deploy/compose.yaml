# The service, a worker and PostGIS. docs/install.md says how to start it and make the first token.
name: portrisk

x-portrisk: &portrisk
  build: { context: .., dockerfile: deploy/Dockerfile }
  environment:
    DATABASE_URL: postgres://portrisk@database/portrisk?sslmode=disable
    PGPASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
  depends_on:
    database: { condition: service_healthy }
  restart: unless-stopped
  stop_grace_period: 30s

services:
  database:
    image: postgis/postgis:15-3.3
    environment:
      POSTGRES_USER: portrisk
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
    volumes: [database:/var/lib/postgresql/data]
    shm_size: 256mb
    healthcheck:
      # Over TCP, since the server that sets the image up listens only on its socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=portrisk]
      interval: 5s
      retries: 24
    restart: unless-stopped

  server:
    <<: *portrisk
    ports: ["127.0.0.1:8080:8080"]
    healthcheck:
      test: [CMD, curl, --fail, --silent, http://127.0.0.1:8080/readyz]
      interval: 15s

  worker:
    <<: *portrisk
    command: [worker]

volumes:
  database:
