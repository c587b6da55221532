include runtime/headers.mk

runtime_sources = \
	runtime/advance.c \
	runtime/arena.c runtime/arena.h \
	runtime/batch.c \
	runtime/describe.c \
	runtime/evaluate.c \
	runtime/grid.c runtime/grid.h \
	runtime/model.c \
	runtime/power.c \
	runtime/real.h \
	runtime/real_text.c \
	runtime/solver.c runtime/solver.h \
	runtime/validate.c runtime/validate.h \
	runtime/vector.h \
	runtime/worker.c runtime/worker.h \
	runtime/control/controller.c runtime/control/controller.h \
	runtime/control/inline_step.c runtime/control/inline_step.h \
	runtime/control/stepper.c runtime/control/stepper.h \
	runtime/control/tolerance.c runtime/control/tolerance.h \
	runtime/linear/backend.h \
	runtime/linear/custom.c runtime/linear/custom.h \
	runtime/linear/direct.c \
	runtime/linear/gmres.c \
	runtime/linear/growth.c \
	runtime/linear/jacobian.c \
	runtime/linear/linear.h \
	runtime/linear/lu.c runtime/linear/lu.h \
	runtime/linear/noted_pattern.c \
	runtime/linear/pattern.c runtime/linear/pattern.h \
	runtime/linear/refresh.c \
	runtime/linear/setup.c \
	runtime/linear/solve.c \
	runtime/linear/sparse.c \
	runtime/linear/sparse_lanes.c runtime/linear/sparse_lanes.h \
	runtime/linear/substitute.c \
	runtime/linear/verify.c \
	runtime/newton/controlled.c \
	runtime/newton/iterate.c runtime/newton/iterate.h \
	runtime/newton/newton.c runtime/newton/newton.h \
	runtime/newton/progress.h \
	runtime/newton/secant.c runtime/newton/secant.h \
	runtime/newton/stages.c \
	runtime/output/dense.c runtime/output/dense.h \
	runtime/output/events.c runtime/output/events.h \
	runtime/output/hermite.c runtime/output/hermite.h \
	runtime/output/output.c runtime/output/output.h \
	runtime/parallel/exchange.h \
	runtime/parallel/loops.c runtime/parallel/loops.h \
	runtime/parallel/mailbox.c runtime/parallel/mailbox.h \
	runtime/parallel/pipeline.c runtime/parallel/pipeline.h \
	runtime/parallel/pool.c runtime/parallel/pool.h \
	runtime/parallel/ranks.c runtime/parallel/ranks.h \
	runtime/parallel/relay.c runtime/parallel/relay.h \
	runtime/partition/blocks.c \
	runtime/partition/create.c \
	runtime/partition/links.c \
	runtime/partition/messages.c \
	runtime/partition/part.h \
	runtime/partition/partitions.h \
	runtime/partition/run.c \
	runtime/partition/whole.c \
	runtime/start/collocation.c runtime/start/collocation.h \
	runtime/start/path.c runtime/start/path.h \
	runtime/start/radau.c runtime/start/radau.h \
	runtime/start/start.c runtime/start/start.h

runtime_defines = $(posix) $(KLU_CPPFLAGS)
runtime_cppflags = $(runtime_defines) -I$(srcdir)/runtime

# libtool's current:revision:age. No interface is ever withdrawn, so current and age rise together.
library_version = -version-info 0:0:0 -no-undefined
library_cflags = $(AM_CFLAGS) -fvisibility=hidden

# A library holds the folder that it goes to, which configure may have changed.
$(lib_LTLIBRARIES): Makefile

lib_LTLIBRARIES += libimex.la
libimex_la_CPPFLAGS = $(runtime_cppflags)
libimex_la_CFLAGS = $(library_cflags)
libimex_la_LDFLAGS = $(library_version)
libimex_la_SOURCES = $(runtime_sources) runtime/linear/lu_lapack.c
libimex_la_LIBADD = $(KLU_LIBS) $(LAPACK_LIBS)

if HAVE_QUAD
lib_LTLIBRARIES += libimex_quad.la
libimex_quad_la_CPPFLAGS = $(posix) -I$(srcdir)/runtime -DIMEX_QUAD -include runtime/quad_names.h
libimex_quad_la_CFLAGS = $(library_cflags)
libimex_quad_la_LDFLAGS = $(library_version)
libimex_quad_la_SOURCES = $(runtime_sources) runtime/linear/lu_plain.c

# imex_real.h renames the public functions. The private ones would clash too, in a static link.
CLEANFILES += runtime/quad_names.h
$(libimex_quad_la_OBJECTS): runtime/quad_names.h
runtime/quad_names.h: $(runtime_sources)
	@$(MKDIR_P) runtime && (cd $(srcdir) && cat $(runtime_sources)) | \
	    sed -n 's/^[a-z][^(]*[ *]imex_\([a-z_]*\)(.*/#define imex_\1 imex_quad_\1/p' | sort -u >$@.new && \
	{ cmp -s $@.new $@ || cp $@.new $@; } && rm $@.new
endif

mpi_cppflags = -I$(srcdir)/runtime/mpi $(MPI_CFLAGS)
EXTRA_DIST += build-aux/mpirun-here

if HAVE_MPI
include_HEADERS += runtime/mpi/imex_mpi.h
lib_LTLIBRARIES += libimex_mpi.la
libimex_mpi_la_CPPFLAGS = $(runtime_cppflags) $(MPI_CFLAGS)
libimex_mpi_la_CFLAGS = $(library_cflags)
libimex_mpi_la_LDFLAGS = $(library_version)
libimex_mpi_la_SOURCES = runtime/mpi/ranks.c
libimex_mpi_la_LIBADD = $(MPI_LIBS)
endif
