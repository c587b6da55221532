include_HEADERS = runtime/imex.h runtime/imex_kernel.h runtime/imex_taylor.h

runtime_sources = \
	runtime/advance.c \
	runtime/arena.c runtime/arena.h \
	runtime/describe.c \
	runtime/evaluate.c \
	runtime/grid.c runtime/grid.h \
	runtime/model.c \
	runtime/real.h \
	runtime/solver.c runtime/solver.h \
	runtime/validate.c runtime/validate.h \
	runtime/vector.h \
	runtime/worker.c runtime/worker.h \
	runtime/control/controller.c runtime/control/controller.h \
	runtime/control/stepper.c runtime/control/stepper.h \
	runtime/control/tolerance.c runtime/control/tolerance.h \
	runtime/output/dense.c runtime/output/dense.h \
	runtime/output/events.c runtime/output/events.h \
	runtime/output/hermite.c runtime/output/hermite.h \
	runtime/output/output.c runtime/output/output.h \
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
	runtime/linear/substitute.c \
	runtime/linear/verify.c \
	runtime/newton/controlled.c \
	runtime/newton/iterate.c runtime/newton/iterate.h \
	runtime/newton/newton.c runtime/newton/newton.h \
	runtime/newton/secant.c runtime/newton/secant.h \
	runtime/newton/stages.c \
	runtime/parallel/loops.c runtime/parallel/loops.h \
	runtime/parallel/pipeline.c runtime/parallel/pipeline.h \
	runtime/parallel/pool.c runtime/parallel/pool.h \
	runtime/start/collocation.c runtime/start/collocation.h \
	runtime/start/path.c runtime/start/path.h \
	runtime/start/radau.c runtime/start/radau.h \
	runtime/start/start.c runtime/start/start.h

runtime_defines = $(posix) $(KLU_CPPFLAGS)
runtime_cppflags = $(runtime_defines) -I$(srcdir)/runtime

lib_LTLIBRARIES += libimex.la
libimex_la_CPPFLAGS = $(runtime_cppflags)
libimex_la_SOURCES = $(runtime_sources)
libimex_la_LIBADD = $(KLU_LIBS) $(LAPACK_LIBS)
