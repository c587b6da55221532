include_HEADERS = runtime/imex.h runtime/imex_kernel.h

runtime_sources = \
	runtime/arena.c runtime/arena.h \
	runtime/describe.c \
	runtime/evaluate.c runtime/evaluate.h \
	runtime/grid.c runtime/grid.h \
	runtime/real.h \
	runtime/solver.c \
	runtime/validate.c runtime/validate.h \
	runtime/vector.h \
	runtime/worker.c runtime/worker.h \
	runtime/linear/backend.h \
	runtime/linear/direct.c \
	runtime/linear/jacobian.c \
	runtime/linear/linear.c runtime/linear/linear.h \
	runtime/linear/lu.c runtime/linear/lu.h \
	runtime/newton/iterate.c runtime/newton/iterate.h \
	runtime/newton/newton.c runtime/newton/newton.h \
	runtime/newton/secant.c runtime/newton/secant.h \
	runtime/parallel/pipeline.c runtime/parallel/pipeline.h \
	runtime/parallel/pool.c runtime/parallel/pool.h

runtime_defines = $(posix)
runtime_cppflags = $(runtime_defines) -I$(srcdir)/runtime

lib_LTLIBRARIES += libimex.la
libimex_la_CPPFLAGS = $(runtime_cppflags)
libimex_la_SOURCES = $(runtime_sources)
libimex_la_LIBADD = $(LAPACK_LIBS)
