EXTENSION = aho_corasick
EXTVERSION = $(shell sed -n "s/^default_version = '\(.*\)'/\1/p" $(EXTENSION).control)

MODULE_big = $(EXTENSION)
DATA = $(wildcard sql/$(EXTENSION)--*.sql)
CORE_OBJS = $(patsubst %.cpp,%.o,$(wildcard src/core/*/*.cpp src/core/*/*/*.cpp))
OBJS = $(CORE_OBJS) $(patsubst %.cpp,%.o,$(wildcard src/pg/*.cpp src/pg/*/*.cpp))

REGRESS = $(sort $(basename $(notdir $(wildcard expected/*.out))))
REGRESS_OPTS = --encoding=UTF8 --no-locale --load-extension=$(EXTENSION)

PKG_CONFIG ?= pkg-config
# Of Highway, only the headers are used.
LIBRARIES = icu-uc icu-i18n libcrypto
PG_CPPFLAGS = -Isrc -isystem $(includedir_server) $(shell $(PKG_CONFIG) --cflags $(LIBRARIES) libhwy)
# PGXS tracks no header dependencies, hence -MMD. EXTRA_CXXFLAGS is for the caller.
PG_CXXFLAGS = -std=c++20 -fno-semantic-interposition -MMD -MP $(EXTRA_CXXFLAGS)
SHLIB_LINK = $(shell $(PKG_CONFIG) --libs $(LIBRARIES)) -lstdc++ -lm \
             -Wl,--build-id -Wl,--version-script=src/pg/exports.map
EXTRA_CLEAN = $(OBJS:.o=.d) $(EXTENSION)-$(EXTVERSION).zip

# The JIT has nothing to gain from inlining these functions.
override with_llvm = no

PG_CONFIG ?= pg_config
PGXS := $(shell $(PG_CONFIG) --pgxs)
include $(PGXS)

$(CORE_OBJS): override CPPFLAGS += -DAC_CORE -Wextra -Wshadow
-include $(OBJS:.o=.d)

.PHONY: dist
dist:
	git archive --format=zip --prefix=$(EXTENSION)-$(EXTVERSION)/ --output=$(EXTENSION)-$(EXTVERSION).zip HEAD
