.PHONY: bench conformance demo mutants quick test lint z3

# Generates and runs the Next Date suite, showing each case's frame and inputs.
demo: z3
	cargo test -p cp-examples --test studies next_date:: -- --nocapture --test-threads=1

test: z3
	cargo test --workspace

# For the inner loop: the unit tests, the case studies and the record of released behaviour.
quick: z3
	cargo test --workspace --lib --test studies -- --skip sweep::
	cargo test --workspace --test cli compatibility -- --skip a_build

lint: z3
	cargo fmt --all --check
	cargo clippy --workspace --all-targets -- -D warnings
	cargo check --workspace

# See docs/performance.md for PARTS, REPEATS, MODELS, STUDIES, PICT and TCA.
bench: z3
	cargo build --release -p cargo-cp --target-dir target
	python3 -m scripts.bench $(PARTS) --cargo-cp target/release/cargo-cp $(if $(REPEATS),--repeats $(REPEATS)) \
		$(if $(MODELS),--models "$(MODELS)") $(if $(STUDIES),--studies "$(STUDIES)") \
		$(if $(PICT),--pict "$(PICT)") $(if $(TCA),--tca "$(TCA)")

# Checks the readers against a folder of other tools' models: see docs/other-tools.md.
conformance: z3
	$(if $(MODELS),,$(error name the folder, as in `make conformance MODELS=folder`))
	cargo build --release -p cargo-cp --target-dir target
	python3 scripts/conformance target/release/cargo-cp "$(MODELS)" --only '$(ONLY)'

# Counts the mutants that suites and drafts catch: see docs/choosing-a-criterion.md and docs/drafts.md for ONLY.
mutants: z3
	cargo build -p cargo-cp
	python3 scripts/mutants $(ONLY)

z3:
	@scripts/install-z3
