# From the project's root: docker build -f docker/Dockerfile -t bayespell .
ARG BUILD_IMAGE=rust:1.95-slim-bookworm
ARG BASE_IMAGE=debian:bookworm-slim

FROM ${BUILD_IMAGE} AS build
WORKDIR /src
COPY . .
RUN scripts/build-deb && cp target/debian/bayespell_*.deb /bayespell.deb

FROM ${BASE_IMAGE}
COPY --from=build /bayespell.deb /tmp/
RUN apt-get update \
    && apt-get install -y --no-install-recommends /tmp/bayespell.deb \
    && rm -rf /tmp/bayespell.deb /var/lib/apt/lists/* \
    && useradd --system --uid 999 --create-home --home-dir /var/lib/bayespell bayespell
USER bayespell
WORKDIR /var/lib/bayespell
VOLUME /var/lib/bayespell
ENTRYPOINT ["bayespell", "--config", "/etc/bayespell/bayespell.toml"]
CMD ["start"]
