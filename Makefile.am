ACLOCAL_AMFLAGS = -I build-aux/m4
posix = -D_XOPEN_SOURCE=700
AM_CFLAGS = -std=c11 -Wall -Wextra -pthread

bin_PROGRAMS =
lib_LTLIBRARIES =
noinst_LIBRARIES =
noinst_PROGRAMS =
check_PROGRAMS =
check_LIBRARIES =
EXTRA_PROGRAMS =
CLEANFILES = $(EXTRA_PROGRAMS)
EXTRA_DIST = bootstrap build-aux/lint README.md NEWS.md CONTRIBUTING.md docs

include runtime/local.mk
include generated/local.mk
include gen/local.mk
include tables/local.mk
include examples/local.mk
include bench/local.mk
include tests/local.mk

# An example that includes an emitted header needs it to be linted.
.PHONY: lint
lint: demo/demo.c
	@./imexgen emit --model $(srcdir)/examples/van_der_pol.ode --name oscillator -o demo
	@$(srcdir)/build-aux/lint $(srcdir) $(CC) $(DEFS) $(AM_CPPFLAGS) $(imexgen_defines) \
	    $(runtime_cppflags) $(example_cppflags) -Idemo -I$(srcdir)/bench -isystem /usr/include/suitesparse \
	    $(NLOPT_CPPFLAGS) $(mpi_cppflags)
