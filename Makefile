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
SOURCES := Makefile Cargo.toml Cargo.lock build.rs \
	$(shell find src crates include docs/man packaging)

.PHONY: all install uninstall test demo cross bench dist deb generate clean

# build/$(FLAVOUR) is a complete, movable prefix. Once it is up to date, nothing needs cargo.
all: $(PARTS)/done
$(PARTS)/done: $(SOURCES)
	packaging/scripts/build.sh $(PARTS)
	rm -rf build/$(FLAVOUR)
	DESTDIR= PREFIX="$(CURDIR)/build/$(FLAVOUR)" LIBDIR= packaging/scripts/install.sh --movable $(PARTS)
	@touch $@

install: all
	packaging/scripts/install.sh $(PARTS)

uninstall:
	packaging/scripts/uninstall.sh

test: all
	$(CARGO) test --locked

demo: all
	@examples/demo/demo.sh build/$(FLAVOUR)/bin/pgrp build/demo

cross:
	packaging/scripts/cross.sh

bench: all
	$(CARGO) bench --locked --bench ratios

dist deb: all
	packaging/scripts/package.sh $@ $(PARTS)

# Rewrites each file that is made from another: see tests/suite/generated.
generate:
	PGRP_TEST_REWRITE=1 $(CARGO) test --locked --test suite generated

clean:
	rm -rf build target
