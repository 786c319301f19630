# Needs Go, make and pip. `make help` lists the targets.

VERSION ?= 1.0.0
GOLANGCI_LINT := github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0

.PHONY: help build setup run test race lint clean

help: ## list the targets
	@sed -n 's/^\([a-z-]*\):.*## /\1\t/p' Makefile | expand -t 14

build: ## build bin/f2rp, without cgo
	CGO_ENABLED=0 go build -o bin/f2rp ./cmd/f2rp

setup: build ## install the CP-SAT library, if it is not there yet
	bin/f2rp setup

run: setup ## solve an example with CP-SAT
	bin/f2rp solve configs/redevelopment.toml --engine cp

test: setup ## run the tests, with the real CP-SAT
	go test ./...

race: setup ## run the tests of concurrent code under the race detector
	go test -race -short . ./native ./native/internal/exact ./internal/incumbent ./cpmodel/internal/...

lint: ## run golangci-lint on all code
	go run $(GOLANGCI_LINT) run ./...

clean: ## remove what the other targets made here
	rm -rf bin dist out
