AC_PREREQ([2.69])
AC_INIT([imexgen], [0.1.0])
AC_CONFIG_SRCDIR([runtime/imex.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([build-aux/m4])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects -Wall])
AM_SILENT_RULES([yes])

: "${CFLAGS=-g -O3}"
: "${AR_FLAGS=cr}" "${ARFLAGS=cr}"
AC_SUBST([ARFLAGS])
AC_PROG_CC
AM_PROG_AR
LT_INIT

dnl IMEX_NEED(what, Debian package)
AC_DEFUN([IMEX_NEED], [AC_MSG_ERROR([$1 is missing (Debian package: $2)])])

dnl IMEX_LIBRARY(VARIABLE, header, function, libraries, action if missing, [other libraries])
dnl Sets VARIABLE to the library that has the function, and leaves LIBS alone.
AC_DEFUN([IMEX_LIBRARY], [
  imex_saved_LIBS=$LIBS
  imex_found=no
  LIBS=
  AC_CHECK_HEADER([$2], [AC_SEARCH_LIBS([$3], [$4], [imex_found=yes], [], [$6])])
  AC_SUBST([$1], [$LIBS])
  LIBS=$imex_saved_LIBS
  AS_IF([test "$imex_found" = no], [$5])])

AC_SEARCH_LIBS([sqrt], [m])
IMEX_LIBRARY([LAPACK_LIBS], [lapack.h], [zgbtrf_], [lapack openblas],
  [IMEX_NEED([LAPACK], [liblapacke-dev libopenblas-dev])])

AC_ARG_WITH([klu], [AS_HELP_STRING([--without-klu], [leave out the sparse solver])], [],
  [with_klu=check])
AS_IF([test "$with_klu" != no], [
  IMEX_LIBRARY([KLU_LIBS], [suitesparse/klu.h], [klu_z_factor], [klu],
    [AS_IF([test "$with_klu" = yes], [IMEX_NEED([KLU], [libsuitesparse-dev])],
      [AC_MSG_WARN([IMEX_SPARSE needs KLU (Debian package: libsuitesparse-dev)])])])
  AS_IF([test "$imex_found" = yes], [AC_SUBST([KLU_CPPFLAGS], [-DHAVE_KLU])])])

AC_ARG_WITH([mpi], [AS_HELP_STRING([--without-mpi], [leave out libimex_mpi])], [], [with_mpi=check])
AC_ARG_VAR([MPI_CFLAGS], [compiler flags for MPI; default: from Open MPI's mpicc])
AC_ARG_VAR([MPI_LIBS], [linker flags for MPI])
imex_has_mpi=no
AS_IF([test "$with_mpi" != no], [
  : "${MPI_CFLAGS=`mpicc --showme:compile 2>/dev/null | sed 's/-I/-isystem /g'`}"
  : "${MPI_LIBS=`mpicc --showme:link 2>/dev/null`}"
  imex_saved_CFLAGS=$CFLAGS imex_saved_LIBS=$LIBS
  CFLAGS="$CFLAGS $MPI_CFLAGS" LIBS="$MPI_LIBS $LIBS"
  AC_MSG_CHECKING([for MPI])
  AC_LINK_IFELSE([AC_LANG_PROGRAM([#include <mpi.h>], [MPI_Init(0, 0);])], [imex_has_mpi=yes])
  AC_MSG_RESULT([$imex_has_mpi])
  CFLAGS=$imex_saved_CFLAGS LIBS=$imex_saved_LIBS
  AS_IF([test "$imex_has_mpi$with_mpi" = noyes], [IMEX_NEED([MPI], [libopenmpi-dev])])])
AM_CONDITIONAL([HAVE_MPI], [test "$imex_has_mpi" = yes])

AC_ARG_WITH([nlopt], [AS_HELP_STRING([--without-nlopt], [leave out imextab design])], [],
  [with_nlopt=check])
AS_IF([test "$with_nlopt" != no], [
  IMEX_LIBRARY([NLOPT_LIBS], [nlopt.h], [nlopt_create], [nlopt],
    [AS_IF([test "$with_nlopt" = yes], [IMEX_NEED([NLopt], [libnlopt-dev])],
      [AC_MSG_WARN([imextab design needs NLopt (Debian package: libnlopt-dev)])])])
  AS_IF([test "$imex_found" = yes], [AC_SUBST([NLOPT_CPPFLAGS], [-DHAVE_NLOPT])])])

IMEX_LIBRARY([GMP_LIBS], [gmp.h], [__gmpz_init], [gmp], [IMEX_NEED([GMP], [libgmp-dev])])
IMEX_LIBRARY([MPFR_LIBS], [mpfr.h], [mpfr_cmpabs_ui], [mpfr],
  [IMEX_NEED([MPFR 4.1], [libmpfr-dev])], [$GMP_LIBS])
IMEX_LIBRARY([FLINT_LIBS], [flint/flint.h], [fmpq_mat_init], [flint],
  [IMEX_NEED([FLINT], [libflint-dev])], [$MPFR_LIBS $GMP_LIBS])
IMEX_LIBRARY([ARB_LIBS], [flint/flint.h], [arb_fmpz_poly_complex_roots], [flint-arb arb],
  [IMEX_NEED([Arb, which FLINT 2 does not hold,], [libflint-arb-dev])],
  [$FLINT_LIBS $MPFR_LIBS $GMP_LIBS])
IMEX_LIBRARY([JANSSON_LIBS], [jansson.h], [json_pack], [jansson],
  [IMEX_NEED([Jansson], [libjansson-dev])])
IMEX_LIBRARY([DL_LIBS], [dlfcn.h], [dlopen], [dl], [IMEX_NEED([dlopen], [libc6-dev])])
AC_CHECK_PROGS([GNU_M4], [m4 gm4])
AS_IF([test -z "$GNU_M4"], [IMEX_NEED([GNU m4], [m4])])

IMEX_LIBRARY([CMOCKA_LIBS], [setjmp.h], [_cmocka_run_group_tests], [cmocka],
  [AC_MSG_WARN([make check needs cmocka (Debian package: libcmocka-dev)])])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
