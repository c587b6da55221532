tables_cppflags = $(generator_cppflags) -I$(srcdir)/tables $(NLOPT_CPPFLAGS)

noinst_LIBRARIES += libchecks.a
libchecks_a_CPPFLAGS = $(tables_cppflags)
libchecks_a_SOURCES = \
	tables/random.h \
	tables/scheme/reading.c tables/scheme/reading.h \
	tables/scheme/scalar.c tables/scheme/scalar.h \
	tables/scheme/scheme.c tables/scheme/scheme.h \
	tables/scheme/shapes.c \
	tables/scheme/sheet.c tables/scheme/sheet.h \
	tables/scheme/sweeps.c \
	tables/order/describe.c \
	tables/order/error_norm.c \
	tables/order/examine.c tables/order/examine.h \
	tables/order/findings.c tables/order/findings.h \
	tables/order/forest.c tables/order/forest.h \
	tables/order/order.c tables/order/order.h \
	tables/order/polynomials.c tables/order/polynomials.h \
	tables/order/repair.c tables/order/repair.h \
	tables/order/series.c tables/order/series.h \
	tables/order/start.c \
	tables/order/step_control.c tables/order/step_control.h \
	tables/order/sweeps.c \
	tables/stability/allowance.c tables/stability/allowance.h \
	tables/stability/angle.c tables/stability/angle.h \
	tables/stability/characteristic.c tables/stability/characteristic.h \
	tables/stability/contour.c tables/stability/contour.h \
	tables/stability/figure.c tables/stability/figure.h \
	tables/stability/polynomial.c tables/stability/polynomial.h \
	tables/stability/probe.c tables/stability/probe.h \
	tables/stability/ray.c tables/stability/ray.h \
	tables/stability/region.c tables/stability/region.h \
	tables/stability/regions.c tables/stability/regions.h \
	tables/stability/sign.c tables/stability/sign.h \
	tables/stability/spectrum.c tables/stability/spectrum.h \
	tables/stability/stability.c tables/stability/stability.h \
	tables/stability/two_parts.c tables/stability/two_parts.h \
	tables/design/merit.c tables/design/merit.h \
	tables/design/search.c tables/design/search.h

bin_PROGRAMS += imextab
imextab_CPPFLAGS = $(tables_cppflags)
imextab_LDADD = libchecks.a libtableau.a $(generator_libs) $(LAPACK_LIBS) $(NLOPT_LIBS) $(DL_LIBS)
imextab_SOURCES = tables/check.c tables/commands.h tables/common.c tables/control.c \
	tables/control.h tables/design.c tables/main.c tables/show.c tables/stability.c $(blas_sources)

EXTRA_DIST += build-aux/tabulate

commands += properties
properties: imextab$(EXEEXT)
	$(srcdir)/build-aux/tabulate ./imextab $$(echo $(stock_methods) | $(as_method)) >properties.md
	mv properties.md $(srcdir)/docs/
