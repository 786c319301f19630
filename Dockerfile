# The files are those of `make dist`, so the image holds what CI has tried.
FROM golang:1.26-bookworm AS build
# Debian keeps only the latest version of pip, so a pinned one would go stale.
# hadolint ignore=DL3008
RUN apt-get update \
    && apt-get install --yes --no-install-recommends python3-pip \
    && rm -rf /var/lib/apt/lists/*
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
RUN make stage

FROM debian:bookworm-slim
COPY --from=build /src/dist/stage /usr/local
USER 65532:65532
WORKDIR /data
ENTRYPOINT ["f2rp"]
CMD ["--help"]
