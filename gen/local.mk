generator_cppflags = $(posix) -I$(srcdir)/gen
generator_libs = $(ARB_LIBS) $(FLINT_LIBS) $(MPFR_LIBS) $(GMP_LIBS) $(JANSSON_LIBS)

# What imexgen and imextab share.
noinst_LIBRARIES += libtableau.a
libtableau_a_CPPFLAGS = $(generator_cppflags)
libtableau_a_SOURCES = \
	gen/support/command.c gen/support/command.h \
	gen/support/failure.c gen/support/failure.h \
	gen/support/files.c gen/support/files.h \
	gen/support/memory.c gen/support/memory.h \
	gen/support/process.c gen/support/process.h \
	gen/support/text.c gen/support/text.h \
	gen/support/words.c gen/support/words.h \
	gen/exact/field.c gen/exact/field.h \
	gen/exact/libraries.h \
	gen/exact/matrix.c gen/exact/matrix.h \
	gen/exact/rational.c gen/exact/rational.h \
	gen/exact/rounding.c gen/exact/rounding.h \
	gen/tableau/tableau.c gen/tableau/tableau.h \
	gen/tableau/write.c gen/tableau/write.h \
	gen/methods/collocation.c gen/methods/collocation.h \
	gen/methods/dimsim.c \
	gen/methods/dimsim_angle.c gen/methods/dimsim_angle.h \
	gen/methods/ensemble.c \
	gen/methods/family.h \
	gen/methods/hbpc.c \
	gen/methods/hbrk.c \
	gen/methods/hermite.c \
	gen/methods/methods.c gen/methods/methods.h \
	gen/methods/nodes.c gen/methods/nodes.h \
	gen/methods/parallel_glm.c gen/methods/parallel_glm.h \
	gen/methods/request.c \
	gen/methods/splitting.c gen/methods/splitting.h

templatesdir = $(pkgdatadir)/templates
dist_templates_DATA = \
	templates/collocation.m4 \
	templates/header.m4 \
	templates/library.m4 \
	templates/parallel_glm.m4 \
	templates/predictor_corrector.m4

imexgen_defines = -DGNU_M4='"$(GNU_M4)"' -DSTOCK_METHODS='"$(stock_methods)"' \
	-DBUILD_FOLDER='"$(abs_builddir)"' -DSOURCE_FOLDER='"$(abs_srcdir)"' \
	-DINSTALLED_TEMPLATES='"$(templatesdir)"'

bin_PROGRAMS += imexgen
imexgen_CPPFLAGS = $(generator_cppflags) $(imexgen_defines)
imexgen_LDADD = libtableau.a $(generator_libs) $(DL_LIBS)
imexgen_SOURCES = \
	gen/cli/commands.h \
	gen/cli/emit.c \
	gen/cli/list.c \
	gen/cli/main.c \
	gen/emit/definitions.c gen/emit/definitions.h \
	gen/emit/glm_shape.c \
	gen/emit/hermite_shapes.c \
	gen/emit/identifier.c gen/emit/identifier.h \
	gen/emit/kernel.c gen/emit/kernel.h \
	gen/emit/locations.c gen/emit/locations.h \
	gen/emit/m4.c gen/emit/m4.h \
	gen/emit/shapes.h

# These hold values from the Makefile.
gen/cli/imexgen-list.$(OBJEXT) gen/emit/imexgen-locations.$(OBJEXT): Makefile
