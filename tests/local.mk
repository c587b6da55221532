# Only the tests leave their flags and libraries to these defaults.
AM_CPPFLAGS = $(tables_cppflags) -I$(srcdir)/runtime -I$(srcdir)/tests \
	-DTEST_SOURCE='"$(abs_srcdir)/tests"'
AM_LDFLAGS = -static
LDADD = tests/libsupport.a libimex.la libchecks.a libtableau.a $(generator_libs) $(CMOCKA_LIBS) \
	$(DL_LIBS) $(LAPACK_LIBS)

tests/kernels.c: tests/support/methods.txt tests/support/emit-kernels imexgen$(EXEEXT) imextab$(EXEEXT) \
		$(dist_templates_DATA)
	$(AM_V_GEN)$(MKDIR_P) tests && \
	$(srcdir)/tests/support/emit-kernels $(srcdir)/tests/support/methods.txt tests/kernels >$@.new && \
	mv $@.new $@
CLEANFILES += tests/kernels.c

test_support_sources = \
	tests/support/allen_cahn.c tests/support/allen_cahn.h \
	tests/support/exact.h \
	tests/support/methods.c tests/support/methods.h \
	tests/support/problems.c tests/support/problems.h \
	tests/support/random_system.c tests/support/random_system.h \
	tests/support/ring.c tests/support/ring.h \
	tests/support/series.c tests/support/series.h \
	tests/support/tables.h \
	tests/support/testing.h

check_LIBRARIES += tests/libsupport.a
tests_libsupport_a_SOURCES = $(test_support_sources)
nodist_tests_libsupport_a_SOURCES = tests/kernels.c

test_programs = \
	tests/runtime/arenstorf \
	tests/runtime/general_linear \
	tests/runtime/known_answers \
	tests/runtime/linear \
	tests/runtime/memory \
	tests/runtime/newton \
	tests/runtime/orders \
	tests/runtime/output \
	tests/runtime/partitions \
	tests/runtime/pitfalls \
	tests/runtime/solver \
	tests/runtime/threads \
	tests/runtime/tolerance \
	tests/model/derivatives \
	tests/gen/collocation \
	tests/gen/numbers \
	tests/gen/parallel_glm \
	tests/tables/conditions \
	tests/tables/order \
	tests/tables/reader \
	tests/tables/stability \
	tests/tables/trees
check_PROGRAMS += $(test_programs)
if HAVE_MPI
check_PROGRAMS += tests/runtime/ranks
tests_runtime_ranks_CPPFLAGS = $(AM_CPPFLAGS) $(mpi_cppflags)
tests_runtime_ranks_LDADD = tests/libsupport.a libimex.la libimex_mpi.la $(CMOCKA_LIBS) $(MPI_LIBS)
endif
tests_model_derivatives_LDFLAGS = -Wl,--undefined=imex_taylor_power,--no-as-needed -export-dynamic
tests_runtime_memory_LDFLAGS = -static -Wl,--wrap=calloc,--wrap=free

test_scripts = \
	tests/runtime/ranks.sh \
	tests/runtime/races.sh \
	tests/model/known_answers.sh \
	tests/model/language.sh \
	tests/model/errors.sh \
	tests/model/events.sh \
	tests/model/inline_step.sh \
	tests/model/run.sh \
	tests/model/sweep.sh \
	tests/model/test_set.sh \
	tests/examples.sh \
	tests/gen/emit.sh \
	tests/gen/usage.sh \
	tests/tables/commands.sh \
	tests/tables/kernels.sh \
	tests/tables/two_step.sh

EXTRA_DIST += $(test_scripts) tests/run tests/support/emit-kernels tests/support/known-answers.tsv \
	tests/support/methods.txt tests/support/models.sh tests/support/tap.sh tests/model/test_set \
	tests/tables/files

# Name some, as in `make check ONLY=tests/runtime/newton`, to run just those.
ONLY = $(test_scripts:%=$(srcdir)/%) $(test_programs)

check-local: all-am $(check_PROGRAMS)
	@SOURCE='$(abs_srcdir)' BUILD='$(abs_builddir)' CC='$(CC)' \
	RUNTIME_SOURCES='$(runtime_sources)' RUNTIME_FLAGS='$(runtime_defines)' \
	RUNTIME_LIBS='$(libimex_la_LIBADD) $(LIBS)' $(srcdir)/tests/run $(ONLY)

