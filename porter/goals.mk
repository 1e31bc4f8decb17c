# The goals that need the whole source. GNUmakefile includes this.

# The command needs a newer Rust than the library, and that is the one to ask for from the start.
$(PARTS)/all-done: export PGRP_MANIFEST = porter/cli/Cargo.toml
$(PARTS)/all-done: $(PARTS)/library-built $(call sources,crates docs/man porter/scripts/build-tools.sh $(dir $(wildcard porter/*/src)))
	sh porter/scripts/build-tools.sh $(PARTS)
	rm -rf $(OUT)/$(FLAVOUR)
	DESTDIR= PREFIX="$(abspath $(OUT)/$(FLAVOUR))" LIBDIR= sh packaging/scripts/install.sh --movable $(PARTS)
	@touch $@

test: all lib
	$(CARGO) test --locked --workspace --no-fail-fast -- --include-ignored

test-current: all
	sh porter/scripts/current.sh

demo: all
	@sh porter/scripts/demo.sh $(OUT)/$(FLAVOUR)/bin/pgrp $(OUT)/demo

cross:
	sh packaging/scripts/cross.sh

bench: all
	$(CARGO) bench --locked --features std --bench ratios
	$(CARGO) bench --locked -p pgrp-porter --bench ratios

dist deb: all
	sh packaging/scripts/package.sh $@ $(PARTS)

# Rewrites each file that is made from another: see tests/suite/generated.
generate:
	PGRP_TEST_REWRITE=1 $(CARGO) test --locked --test suite generated
