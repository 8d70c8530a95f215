# From the project's root: docker build -f deploy/Dockerfile -t portrisk .
FROM golang:1.26-bookworm AS build
WORKDIR /src
COPY deploy/setup.sh deploy/
RUN sh deploy/setup.sh
COPY . .
RUN make install PREFIX=/out

# The image has no database server, so it needs DATABASE_URL.
FROM debian:bookworm-slim
RUN apt-get update \
 && apt-get install -y --no-install-recommends ca-certificates curl gdal-bin libgeos-c1v5 \
 && rm -rf /var/lib/apt/lists/* \
 && useradd --system --create-home --home-dir /var/lib/portrisk portrisk
COPY --from=build /out /usr/local
USER portrisk
WORKDIR /var/lib/portrisk
EXPOSE 8080
ENTRYPOINT ["portrisk"]
CMD ["serve", "--listen", "0.0.0.0:8080"]
