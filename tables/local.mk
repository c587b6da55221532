tables_cppflags = $(generator_cppflags) -I$(srcdir)/tables

noinst_LIBRARIES += libchecks.a
libchecks_a_CPPFLAGS = $(tables_cppflags)
libchecks_a_SOURCES = \
	tables/order/conditions.h \
	tables/order/multiderivative.c \
	tables/order/order.c tables/order/order.h \
	tables/order/parallel_glm.c

bin_PROGRAMS += imextab
imextab_CPPFLAGS = $(tables_cppflags)
imextab_LDADD = libchecks.a libtableau.a $(generator_libs)
imextab_SOURCES = tables/check.c tables/commands.h tables/main.c tables/show.c
