GO ?= go
PYTHON ?= python3
GOLANGCI_LINT ?= golangci-lint
PYTHON_FILES = $(shell git ls-files '*.py')
PREFIX ?= $(HOME)/.local
VERSION ?= 0.1.0
REVISION := $(shell git describe --always --dirty --abbrev=12 --exclude '*' 2>/dev/null)
# A pattern of benchmark names: make bench BENCH=Louvain
BENCH ?= Peer|Scale|SweepCores|Start
# The packages in which -short leaves something out.
SLOW_PACKAGES = $(sort $(dir $(shell grep -rl --include '*_test.go' testing.Short .)))

# Every target compiles as a release is compiled, so that each finds the others' work in Go's cache.
export GOFLAGS := $(sort $(shell $(GO) env GOFLAGS) -trimpath)
export CGO_ENABLED := 0

.PHONY: run build test test-all lint compat record bench docs pictures install dist clean

run: build
	bin/theseus example listing1 --out out

build:
	GOGC=400 $(GO) build -ldflags '-X main.release=$(VERSION) -X main.revision=$(REVISION)' -o bin/theseus ./cmd/theseus

# Vetting would analyse every dependency, and `make lint` does it.
test:
	$(GO) test -vet=off -short ./...

test-all: test
	$(GO) test -vet=off -timeout 30m $(SLOW_PACKAGES)

lint:
	@unformatted=$$(gofmt -l .); [ -z "$$unformatted" ] || { echo "run gofmt -w on:" $$unformatted; exit 1; }
	$(GO) vet ./...
	$(GOLANGCI_LINT) run
	$(PYTHON) -m flake8 $(PYTHON_FILES)
	$(PYTHON) -m mypy $(PYTHON_FILES)

# The Go API against every release. `make test` checks the rest of what a release promises.
compat:
	GO='$(GO)' .ci/compat

# Makes a release's fixtures with its own binary: make record COMMIT=b6e3100
record:
	GO='$(GO)' .ci/record '$(COMMIT)'

# One package at a time, so that the two sides of a ratio have the machine alone.
bench:
	@$(GO) test -p 1 -v -run '^$$' -bench '$(BENCH)' -benchtime 1x -timeout 1h ./... | awk '/^Benchmark.*\t|SKIP|FAIL|^panic|_test.go:/ { print; fflush() } /FAIL/ { failed = 1 } END { exit failed }'

docs: build
	bin/theseus doc --markdown > docs/reference.md
	$(GO) run ./cmd/internal/notebook docs/tutorial.md docs/tutorial.ipynb

# The pages' scripts draw their own pictures.
pictures: build
	awk '/^```$$/ { copy = 0 } copy; /^```python/ { copy = 1 }' README.md | bin/theseus run - --out docs/pictures
	awk '/^```$$/ { copy = 0 } copy; /^```python/ { copy = 1 }' docs/benchmarks.md | bin/theseus run - --out docs/pictures
	for page in own-detector scores sweeps statistics tutorial scenarios tnetwork figures; do \
		awk '/^```$$/ { exit } copy; /^```python/ { copy = 1 }' docs/$$page.md | bin/theseus run - --out docs/pictures || exit; \
	done
	bin/theseus example cazabet_quality --out out
	cp out/cazabet-figure7.png docs/pictures
	bin/theseus example leaderboard --seed 3 --out out
	cp out/leaderboard_heatmap_tuned.png docs/pictures/leaderboard-heatmap.png
	cp out/leaderboard_ranks_tuned.png docs/pictures/leaderboard-ranks.png
	bin/theseus run docs/examples/limit.star --allow-exec --out docs/pictures
	for page in reading time describe tracking online; do \
		awk '/^```$$/ && copy { exit } copy; /^```python/ { copy = 1 }' docs/$$page.md | (cd out && ../bin/theseus run -) || exit; \
	done
	cd out && cp reading-calls.png time-days.png describe-map.png tracking-flows.png online-map.png ../docs/pictures
	cd out && ../bin/theseus example office && ../bin/theseus analyze office-contacts.csv nodes=office-people.csv
	cp out/analyze.png docs/pictures/analyse-office.png

install: build
	install -d '$(DESTDIR)$(PREFIX)/bin'
	install -m 755 bin/theseus '$(DESTDIR)$(PREFIX)/bin/theseus'

dist:
	$(GO) run ./cmd/internal/dist -version '$(VERSION)' -out dist

clean:
	rm -rf bin dist out
