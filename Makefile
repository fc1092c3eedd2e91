# Go is all that the build and the tests need. `make help` lists the targets.

VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo dev)
GO_BUILD_FLAGS := -ldflags '-s -w -X farebench/internal/version.stamped=$(VERSION)'
LINT_VERSION := 2.15.0
SEEDS ?= 8
# `make vet` and `make lint` do the vetting.
TEST_FLAGS := -vet=off -timeout 30m
RACE_PACKAGES ?= $(shell .ci/concurrent)
# Tests have memory to spare, and collecting it less often saves time.
test race: export GOGC := 300
# With the same settings everywhere, the build, the tests and the checks share their compiled packages, in any clone.
export CGO_ENABLED := 0
export GOFLAGS := $(shell go env GOFLAGS) -trimpath

.PHONY: build install dist sample picture test race vet lint api bench help

build: ## build bin/workbench
	go build $(GO_BUILD_FLAGS) -o bin/ ./cmd/workbench

install: ## install workbench in GOBIN, by default ~/go/bin
	go install $(GO_BUILD_FLAGS) ./cmd/workbench

dist: ## build the release archives and their checksums in dist/
	go run ./cmd/internal/dist '$(VERSION)' $(GO_BUILD_FLAGS)

sample: ## simulate and fit the embedded sample again
	go run ./samples/internal/generate

picture: ## draw the README's picture from the real program, which needs rsvg-convert
	go run ./tui/internal/picture -size 140x40 -keys "$$(cat tui/internal/picture/readme.keys)" -o docs/workbench.png

test: ## run the tests
	go test $(TEST_FLAGS) ./...

# internal/longtest says what -short leaves out. Without the setting, each process would sleep a second as it ends.
race: ## run the tests of concurrent code under the race detector, which needs a C compiler; RACE_PACKAGES=./... takes all
	CGO_ENABLED=1 GORACE=atexit_sleep_ms=0 go test -race -short $(TEST_FLAGS) $(RACE_PACKAGES)

vet: ## run go vet, and check that the code builds for macOS and Windows
	go vet ./...
	GOOS=darwin go build ./...
	GOOS=windows go build ./...

# `go run` with a version keeps the linter out of go.mod. An installed copy of that version saves building it.
lint: ## run golangci-lint on all code and tests
	@if [ "$$(golangci-lint version --short 2>/dev/null)" = $(LINT_VERSION) ]; then lint=golangci-lint; \
	else lint="go run github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v$(LINT_VERSION)"; fi; \
	set -x; $$lint run --allow-parallel-runners ./...

api: ## check that every exported Go name of the release still works
	.ci/api

bench: build ## measure against mgcv and the targets; PARTS="speed scale" picks parts; also SEEDS=2, MGCV=no, ESTIMATES=FILE
	go run ./cmd/internal/bench -seeds $(SEEDS) -estimates '$(ESTIMATES)' $(if $(filter no,$(MGCV)),-alone) bin/workbench $(PARTS)

help: ## list the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "make %-9s %s\n", $$1, $$2 }' $(MAKEFILE_LIST)
