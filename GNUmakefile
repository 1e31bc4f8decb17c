# A front door: the work is in packaging/scripts/. docs/install.md describes the variables.

TARGET =
override TARGET := $(if $(TARGET),$(shell packaging/scripts/spell-target.sh '$(TARGET)'))
PREFIX ?=
LIBDIR ?=
DESTDIR ?=
CARGO ?= cargo
export TARGET PREFIX LIBDIR DESTDIR CARGO PGRP_BACKEND

FLAVOUR = $(or $(TARGET),native)$(PGRP_BACKEND:%=-%)
PARTS = build/parts/$(FLAVOUR)
LIBRARY_SOURCES := GNUmakefile Cargo.toml Cargo.lock build.rs \
	$(shell find src crates/capi crates/old include packaging)
# A bundle has only the library.
TOOLS := $(wildcard crates/cli)

.PHONY: all lib install install-lib uninstall check test demo cross bench bundle dist deb generate clean

# Each of build/$(FLAVOUR) and build/$(FLAVOUR)-lib is a movable prefix. Once it is up to date,
# nothing needs cargo.
all: $(if $(TOOLS),$(PARTS)/all-done,lib)
lib: $(PARTS)/lib-done

$(PARTS)/library-built: $(LIBRARY_SOURCES)
	packaging/scripts/build-library.sh $(PARTS)
	@touch $@

$(PARTS)/lib-done: $(PARTS)/library-built $(wildcard docs/man/*)
	rm -rf build/$(FLAVOUR)-lib
	DESTDIR= PREFIX="$(CURDIR)/build/$(FLAVOUR)-lib" LIBDIR= packaging/scripts/install.sh --movable --library $(PARTS)
	@touch $@

$(PARTS)/all-done: $(PARTS)/library-built $(shell find crates docs/man)
	packaging/scripts/build-tools.sh $(PARTS)
	rm -rf build/$(FLAVOUR)
	DESTDIR= PREFIX="$(CURDIR)/build/$(FLAVOUR)" LIBDIR= packaging/scripts/install.sh --movable $(PARTS)
	@touch $@

install: all
	packaging/scripts/install.sh $(if $(TOOLS),,--library) $(PARTS)

install-lib: lib
	packaging/scripts/install.sh --library $(PARTS)

uninstall:
	packaging/scripts/uninstall.sh

check: lib
	@packaging/scripts/check.sh build/$(FLAVOUR)-lib build/$(FLAVOUR)-check

test: all
	$(CARGO) test --locked

demo: all
	@examples/demo/demo.sh build/$(FLAVOUR)/bin/pgrp build/demo

cross:
	packaging/scripts/cross.sh

bench: all
	$(CARGO) bench --locked --features std --bench ratios

bundle:
	packaging/scripts/bundle.sh

dist deb: all
	packaging/scripts/package.sh $@ $(PARTS)

# Rewrites each file that is made from another: see tests/suite/generated.
generate:
	PGRP_TEST_REWRITE=1 $(CARGO) test --locked --test suite generated

clean:
	rm -rf build target
