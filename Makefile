# A front door: the work is in scripts/. docs/install.md describes the variables.

TARGET =
PREFIX ?=
LIBDIR ?=
DESTDIR ?=
CARGO ?= cargo
export TARGET PREFIX LIBDIR DESTDIR CARGO PGRP_BACKEND

NAME = $(or $(TARGET),native)$(PGRP_BACKEND:%=-%)
PARTS = build/parts/$(NAME)
SOURCES := Makefile Cargo.toml Cargo.lock build.rs \
	$(shell find src capi cli preload relink include abi man packaging scripts)

.PHONY: all install uninstall test demo cross bench dist deb generate clean

# build/$(NAME) is a complete, movable prefix. Once it is up to date, nothing needs cargo.
all: $(PARTS)/done
$(PARTS)/done: $(SOURCES)
	scripts/build.sh $(PARTS)
	rm -rf build/$(NAME)
	DESTDIR= PREFIX="$(CURDIR)/build/$(NAME)" LIBDIR= scripts/install.sh --movable $(PARTS)
	@touch $@

install: all
	scripts/install.sh $(PARTS)

uninstall:
	scripts/uninstall.sh

test: all
	$(CARGO) test --locked

demo: all
	@demo/demo.sh build/$(NAME)/bin/pgrp build/demo

cross:
	scripts/cross.sh

bench: all
	$(CARGO) bench --locked --bench ratios

dist deb: all
	scripts/package.sh $@ $(PARTS)

# Rewrites include/pgrp.h and man/ from their sources.
generate:
	PGRP_TEST_REWRITE=1 $(CARGO) test --locked --test suite generated

clean:
	rm -rf build target
