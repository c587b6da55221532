stock_sources = \
	generated/hbrk4.c generated/hbrk6.c generated/hbrk8.c \
	generated/hbpc4.c generated/hbpc6.c generated/hbpc8.c \
	generated/hermite4.c generated/hermite6.c generated/hermite8.c \
	generated/hermite10.c generated/hermite12.c \
	generated/obreshkov5.c generated/obreshkov7.c generated/obreshkov9.c generated/obreshkov11.c \
	generated/radau5.c generated/radau9.c \
	generated/dimsim2.c generated/dimsim3.c generated/dimsim4.c generated/dimsim5.c \
	generated/dimsim6.c \
	generated/ensemble2.c generated/ensemble3.c generated/ensemble4.c generated/ensemble5.c \
	generated/ensemble6.c generated/ensemble7.c generated/ensemble8.c \
	generated/tsrk3.c generated/tsrk3_local.c generated/tsrk4.c generated/tsrk4_local.c
stock_methods = $(stock_sources:generated/%.c=%)
as_method = sed 's/_/:variant=/g'

lib_LTLIBRARIES += libimex_methods.la
libimex_methods_la_CPPFLAGS = -I$(srcdir)/runtime
libimex_methods_la_LDFLAGS = $(library_version)
libimex_methods_la_SOURCES = $(stock_sources)
libimex_methods_la_LIBADD = libimex.la
stockdir = $(includedir)/imex
stock_HEADERS = $(stock_sources:.c=.h)

commands += regenerate
regenerate: imexgen$(EXEEXT)
	for name in $(stock_methods); do \
	    ./imexgen emit $$(echo $$name | $(as_method)) --name $$name -o $(srcdir)/generated || exit; \
	done
