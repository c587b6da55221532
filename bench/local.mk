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

if HAVE_MPI
EXTRA_PROGRAMS += bench/latency
bench_latency_SOURCES = bench/latency.c bench/timing.c
bench_latency_CPPFLAGS = $(example_cppflags) $(mpi_cppflags)
bench_latency_LDADD = $(bench_libs) libimex_mpi.la $(MPI_LIBS)

bench-latency: bench/latency$(EXEEXT)
	$(srcdir)/build-aux/mpirun-here 2 bench/latency
else
bench-latency:
	@echo "bench/latency is left out: there is no MPI"
endif

EXTRA_DIST += bench/checker.sh bench/families.sh

.PHONY: bench bench-latency
bench: imexgen$(EXEEXT) imextab$(EXEEXT) bench/threads$(EXEEXT) bench/scale$(EXEEXT)
	bench/threads
	bench/scale
	$(srcdir)/bench/families.sh ./imexgen $(srcdir)
	$(srcdir)/bench/checker.sh ./imextab $(srcdir)/tests/tables/files
	$(MAKE) bench-latency
