bench_libs = libimex_methods.la libimex.la

EXTRA_PROGRAMS += bench/threads
bench_threads_SOURCES = bench/threads.c bench/heat.c bench/heat.h bench/timing.c bench/timing.h \
	tests/support/allen_cahn.c
bench_threads_CPPFLAGS = $(example_cppflags) -I$(srcdir)/tests
bench_threads_LDADD = $(bench_libs)

EXTRA_PROGRAMS += bench/scale
bench_scale_SOURCES = bench/scale.c bench/timing.c
bench_scale_CPPFLAGS = $(example_cppflags)
bench_scale_LDADD = $(bench_libs)

EXTRA_DIST += bench/checker.sh bench/families.sh

.PHONY: bench
bench: imexgen$(EXEEXT) imextab$(EXEEXT) bench/threads$(EXEEXT) bench/scale$(EXEEXT)
	bench/threads
	bench/scale
	$(srcdir)/bench/families.sh ./imexgen $(srcdir)
	$(srcdir)/bench/checker.sh ./imextab $(srcdir)/tests/tables/files
