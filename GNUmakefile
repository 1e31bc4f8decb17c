# A front door: the work is in packaging/scripts/. docs/install.md describes the variables.

override OUT := $(or $(PGRP_BUILD_DIR),build)
ifneq ($(words $(OUT)),1)
$(error make cannot use PGRP_BUILD_DIR='$(OUT)', which has a blank)
endif
ifneq ($(PGRP_BUILD_DIR),)
export CARGO_TARGET_DIR ?= $(abspath $(OUT))/cargo
endif
TARGET =
override TARGET := $(if $(TARGET),$(shell sh packaging/scripts/spell-target.sh '$(TARGET)'))
ifneq ($(MAKELEVEL),0)
override TARGET := $(if $(TARGET),$(shell sh packaging/scripts/inherited-target.sh '$(TARGET)' $(OUT)/parts))
endif
PREFIX ?=
LIBDIR ?=
DESTDIR ?=
CARGO ?= cargo
export TARGET PREFIX LIBDIR DESTDIR CARGO PGRP_BACKEND PGRP_BUILD_DIR
unexport CDPATH

# A parent's variables of these names are not for us.
override FLAVOUR = $(or $(TARGET),native)$(PGRP_BACKEND:%=-%)
override PARTS = $(OUT)/parts/$(FLAVOUR)
override sources = $(shell sh packaging/scripts/list-sources.sh $(1))
override LIBRARY_SOURCES := GNUmakefile Cargo.toml Cargo.lock build.rs \
	$(call sources,src crates/capi crates/old include packaging)
# A bundle has only the library.
override PORTER := $(wildcard porter/goals.mk)

.PHONY: all lib install install-lib uninstall check test test-kernels test-current demo cross bench bundle dist deb generate clean

# Each of $(OUT)/$(FLAVOUR) and $(OUT)/$(FLAVOUR)-lib is a movable prefix. Once it is up to date,
# nothing needs cargo.
all: $(if $(PORTER),$(PARTS)/all-done,lib)
lib: $(PARTS)/lib-done

$(PARTS)/library-built: $(LIBRARY_SOURCES)
	sh packaging/scripts/build-library.sh $(PARTS)
	@touch $@

$(PARTS)/lib-done: $(PARTS)/library-built $(call sources,docs/man)
	rm -rf $(OUT)/$(FLAVOUR)-lib
	DESTDIR= PREFIX="$(abspath $(OUT)/$(FLAVOUR)-lib)" LIBDIR= sh packaging/scripts/install.sh --movable --library $(PARTS)
	@touch $@

install: all
	sh packaging/scripts/install.sh $(if $(PORTER),,--library) $(PARTS)

install-lib: lib
	sh packaging/scripts/install.sh --library $(PARTS)

uninstall:
	sh packaging/scripts/uninstall.sh

check: lib
	@sh packaging/scripts/check.sh $(OUT)/$(FLAVOUR)-lib $(OUT)/$(FLAVOUR)-check

test-kernels: lib
	@sh packaging/scripts/test-kernels.sh $(OUT)/$(FLAVOUR)-lib $(OUT)/$(FLAVOUR)-kernels

bundle:
	sh packaging/scripts/bundle.sh

ifeq ($(PORTER),)
test test-current demo cross bench dist deb generate:
	@echo "pgrp: 'make $@' needs the whole source, and this bundle has only the library;" \
		"its goals are lib, check, test-kernels, install, install-lib, uninstall, bundle and clean" >&2; exit 1
else
include $(PORTER)
endif

clean:
	$(if $(PGRP_BUILD_DIR),$(error remove $(OUT) yourself, because it may hold other files),rm -rf build target)
