# What other builds and the shell find the installation by. These files are filled in by make, not by
# configure, because the folders may still change in `make install prefix=...`.
pkgconfigdir = $(libdir)/pkgconfig
cmakedir = $(libdir)/cmake/imex
completiondir = $(datadir)/bash-completion/completions

pkgconfig_DATA = package/imex.pc package/imex-methods.pc
cmake_DATA = package/imex-config.cmake package/imex-config-version.cmake
if HAVE_QUAD
pkgconfig_DATA += package/imex-quad.pc
endif
if HAVE_MPI
pkgconfig_DATA += package/imex-mpi.pc
endif
if HAVE_GENERATOR
completion_DATA = package/imexgen package/imextab
endif

package/imexgen package/imextab: build-aux/package/completion.bash
	$(AM_V_GEN)$(MKDIR_P) package && cp -f $(srcdir)/build-aux/package/completion.bash $@

# A program finds a library outside the system's folders through the run path.
$(pkgconfig_DATA) $(cmake_DATA): always-again
	@$(MKDIR_P) package && \
	case '$(libdir)' in /usr/lib* | /lib*) rpath= ;; *) rpath=' -Wl,-rpath,$${libdir}' ;; esac && \
	sed -e 's|@bindir[@]|$(bindir)|g' -e 's|@libdir[@]|$(libdir)|g' -e 's|@includedir[@]|$(includedir)|g' \
	    -e 's|@cmakedir[@]|$(cmakedir)|g' -e 's|@prefix[@]|$(prefix)|g' -e "s|@rpath[@]|$$rpath|g" \
	    -e 's|@version[@]|$(PACKAGE_VERSION)|g' -e 's|@runtime_libs[@]|$(libimex_la_LIBADD)|g' \
	    -e 's|@mpi_cflags[@]|$(MPI_CFLAGS)|g' -e 's|@mpi_libs[@]|$(MPI_LIBS)|g' \
	    -e 's|^\([a-z]*dir\)=$(prefix)/|\1=$${prefix}/|' $(srcdir)/build-aux/$@.in >$@.$$$$ && \
	mv -f $@.$$$$ $@
commands += always-again

CLEANFILES += $(pkgconfig_DATA) $(cmake_DATA) $(completion_DATA)
EXTRA_DIST += build-aux/package/completion.bash \
	build-aux/package/imex-config.cmake.in build-aux/package/imex-config-version.cmake.in \
	build-aux/package/imex.pc.in build-aux/package/imex-methods.pc.in \
	build-aux/package/imex-mpi.pc.in build-aux/package/imex-quad.pc.in
