bench_libs = libimex_methods.la libimex.la

EXTRA_PROGRAMS += bench/threads
bench_threads_SOURCES = bench/threads.c bench/heat.c bench/heat.h bench/timing.c bench/timing.h
bench_threads_CPPFLAGS = $(example_cppflags)
bench_threads_LDADD = $(bench_libs)

.PHONY: bench
bench: bench/threads$(EXEEXT)
	bench/threads
