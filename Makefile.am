ACLOCAL_AMFLAGS = -I build-aux/m4
# Without the second, macOS hides parts of POSIX 2008, such as mkdtemp.
posix = -D_XOPEN_SOURCE=700 -D_DARWIN_C_SOURCE
AM_CFLAGS = -std=c11 -Wall -Wextra -pthread

bin_PROGRAMS =
lib_LTLIBRARIES =
noinst_LIBRARIES =
noinst_PROGRAMS =
check_PROGRAMS =
check_LIBRARIES =
EXTRA_PROGRAMS =
commands =
.PHONY: $(commands)
CLEANFILES = $(EXTRA_PROGRAMS) $(EXTRA_LIBRARIES)
EXTRA_DIST = bootstrap build-aux/check-includes build-aux/layers build-aux/lint build-aux/sanitize CONTRIBUTING.md

include runtime/local.mk
include generated/local.mk
include examples/local.mk
if HAVE_GENERATOR
include gen/local.mk
include tables/local.mk
include bench/local.mk
endif
include docs/local.mk
include build-aux/package/local.mk
include tests/local.mk

clean-local:
	rm -rf bench/models bench/peers/peers bench/results demo fuzz races sanitized test-logs test-stage \
	    tests/kernels

# Some examples include emitted headers, and need them to be linted.
commands += lint
lint: demo/demo.c
	@./imexgen emit --model $(srcdir)/examples/van_der_pol.ode --name oscillator -o demo
	@./imexgen emit obreshkov7 --model $(srcdir)/examples/van_der_pol.ode --name kernel -o demo
	@./imexgen emit hermite12 --model $(srcdir)/examples/power_law.ode --precision quad --name precise -o demo
	@$(srcdir)/build-aux/lint $(srcdir) '$(CC)' $(DEFS) $(AM_CPPFLAGS) $(imexgen_defines) \
	    $(runtime_cppflags) $(example_cppflags) -Idemo -I$(srcdir)/bench -isystem /usr/include/suitesparse \
	    $(NLOPT_CPPFLAGS) $(mpi_cppflags) $(petsc_cppflags)
