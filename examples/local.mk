# A callback ignores the arguments that it does not need.
example_cflags = $(AM_CFLAGS) -Wno-unused-parameter
example_cppflags = $(posix) -I$(srcdir)/runtime -I$(srcdir)/generated
example_libs = libimex_methods.la libimex.la

noinst_PROGRAMS += examples/van_der_pol
examples_van_der_pol_CFLAGS = $(example_cflags)
examples_van_der_pol_CPPFLAGS = $(example_cppflags)
examples_van_der_pol_LDFLAGS = -static
examples_van_der_pol_LDADD = $(example_libs)

noinst_PROGRAMS += examples/allen_cahn
examples_allen_cahn_CFLAGS = $(example_cflags)
examples_allen_cahn_CPPFLAGS = $(example_cppflags)
examples_allen_cahn_LDFLAGS = -static
examples_allen_cahn_LDADD = $(example_libs)

noinst_PROGRAMS += examples/cusp
examples_cusp_CFLAGS = $(example_cflags)
examples_cusp_CPPFLAGS = $(example_cppflags)
examples_cusp_LDFLAGS = -static
examples_cusp_LDADD = $(example_libs)

noinst_PROGRAMS += examples/advection_diffusion
examples_advection_diffusion_CFLAGS = $(example_cflags)
examples_advection_diffusion_CPPFLAGS = $(example_cppflags)
examples_advection_diffusion_LDFLAGS = -static
examples_advection_diffusion_LDADD = $(example_libs)

if HAVE_MPI
noinst_PROGRAMS += examples/advection_diffusion_mpi
examples_advection_diffusion_mpi_SOURCES = examples/advection_diffusion.c
examples_advection_diffusion_mpi_CFLAGS = $(example_cflags)
examples_advection_diffusion_mpi_CPPFLAGS = $(example_cppflags) $(mpi_cppflags) -DWITH_MPI
examples_advection_diffusion_mpi_LDFLAGS = -static
examples_advection_diffusion_mpi_LDADD = $(example_libs) libimex_mpi.la $(MPI_LIBS)
endif

if HAVE_PETSC
petsc_cppflags = -DHAVE_PETSC $(PETSC_CFLAGS)
noinst_PROGRAMS += examples/multigrid
examples_multigrid_CFLAGS = $(example_cflags)
examples_multigrid_CPPFLAGS = $(example_cppflags) $(petsc_cppflags) $(mpi_cppflags)
examples_multigrid_LDFLAGS = -static
examples_multigrid_LDADD = $(example_libs) libimex_mpi.la $(PETSC_LIBS) $(MPI_LIBS)
endif

example_files = \
	examples/advection_diffusion.c examples/allen_cahn.c examples/convergence.c examples/cusp.c \
	examples/halves.c examples/multigrid.c examples/quad.c examples/stepping.c examples/sweep.c \
	examples/van_der_pol.c \
	examples/allen_cahn.ode examples/arenstorf.ode examples/bouncing_ball.ode examples/burgers.ode \
	examples/cusp.ode examples/heat.ode examples/lorenz96.ode examples/pareschi_russo.ode \
	examples/brusselator.ode examples/power_law.ode examples/van_der_pol.ode \
	examples/figures/decay.ode examples/figures/prepared.ode \
	examples/languages/imex.f90 examples/languages/relaxation.cpp examples/languages/relaxation.f90 \
	examples/languages/imex.py examples/languages/relaxation.py \
	examples/project/CMakeLists.txt examples/project/Makefile examples/project/main.c \
	examples/project/model.ode

demo_method = hbpc6:derivatives=3,nodes=1/3:1

# These show their commands: they are what a user would type.
commands += demo demo/demo.c
demo/demo.c: imexgen$(EXEEXT)
	./imexgen emit $(demo_method) --name demo -o demo
demo: demo/demo.c libimex.la
	$(CC) -O2 -I$(srcdir)/runtime -Idemo $(srcdir)/examples/convergence.c demo/demo.c \
	    -o demo/convergence .libs/libimex.a $(LAPACK_LIBS) -lm -pthread
	demo/convergence
	cat $(srcdir)/examples/van_der_pol.ode
	./imexgen run $(srcdir)/examples/van_der_pol.ode --to 2 --samples 4
