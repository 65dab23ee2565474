# A module for the benchmark alone: bench/run builds it into a throwaway server.
MODULE_big = aho_corasick_race
OBJS = race.o

PG_CPPFLAGS = -I$(srcdir)/../src -isystem $(includedir_server) $(shell pkg-config --cflags libhs)
PG_CXXFLAGS = -std=c++20
SHLIB_LINK = $(shell pkg-config --libs libhs) -lstdc++
override with_llvm = no

PG_CONFIG ?= pg_config
PGXS := $(shell $(PG_CONFIG) --pgxs)
include $(PGXS)
