AC_PREREQ([2.69])
AC_INIT([imexgen], m4_esyscmd_s([sed -n 's/^#define IMEX_VERSION "\(.*\)"/\1/p' runtime/imex.h]))
AC_CONFIG_SRCDIR([runtime/imex.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([build-aux/m4])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects tar-ustar -Wall])
AM_SILENT_RULES([yes])

dnl IMEX_NEED(what, Debian packages, [way round])
AC_DEFUN([IMEX_NEED], [AC_MSG_ERROR([$1 is missing (Debian package: $2)m4_ifval([$3], [; $3])])])
AC_DEFUN([IMEX_GENERATOR_NEEDS],
  [IMEX_NEED([$1], [$2], [--disable-generator builds the runtime without it])])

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

dnl IMEX_LINKS(what, compiler flags, libraries, prologue, body) sets imex_found.
AC_DEFUN([IMEX_LINKS], [
  imex_saved_CFLAGS=$CFLAGS imex_saved_LIBS=$LIBS
  CFLAGS="$CFLAGS $2" LIBS="$3 $LIBS"
  AC_MSG_CHECKING([for $1])
  AC_LINK_IFELSE([AC_LANG_PROGRAM([$4], [$5])], [imex_found=yes], [imex_found=no])
  AC_MSG_RESULT([$imex_found])
  CFLAGS=$imex_saved_CFLAGS LIBS=$imex_saved_LIBS])

dnl IMEX_ARCHIVE_NEEDS(VARIABLE, libraries) adds them to VARIABLE if they are there.
dnl Unlike a shared library, a static one does not name those that it calls.
AC_DEFUN([IMEX_ARCHIVE_NEEDS], [
  IMEX_LINKS([$2], [], [$2], [], [])
  AS_IF([test "$imex_found" = yes], [$1="$$1 $2"])])

dnl IMEX_TRY_LAPACK(libraries) sets imex_found, and imex_wide_lapack if its integers have 64 bits.
dnl Such a LAPACK has the same symbols; it shows by writing both halves of info.
AC_DEFUN([IMEX_TRY_LAPACK], [
  IMEX_LINKS([LAPACK in ${$1:-the default libraries}], [], [$$1], [void zgbtrf_(void);], [zgbtrf_();])
  AS_IF([test "$imex_found" = yes], [
    imex_saved_LIBS=$LIBS
    LIBS="$$1 $LIBS"
    AC_MSG_CHECKING([the bits of its integers])
    AC_RUN_IFELSE([AC_LANG_PROGRAM([[void dgetrf_(int *, int *, double *, int *, int *, int *);]], [[
        _Alignas(8) int one[2] = {1, 0}, pivot[2] = {0, 0}, info[2] = {-1, -1};
        double a = 1;
        dgetrf_(one, one, &a, one, pivot, info);
        return info[1] != -1 ? 64 : info[0] != 0;]])],
      [imex_bits=32], [AS_IF([test $? = 64], [imex_bits=64], [imex_bits=unknown])], [imex_bits=unknown])
    AC_MSG_RESULT([$imex_bits])
    LIBS=$imex_saved_LIBS
    AS_CASE([$imex_bits], [64], [imex_found=no imex_wide_lapack=${$1:-LIBS}],
      [unknown], [AC_MSG_WARN([cannot run a program with this LAPACK; its integers must have 32 bits])])])])

dnl IMEX_OPTIONAL(wish, what, Debian packages, what needs it), after a search that failed.
AC_DEFUN([IMEX_OPTIONAL], [AS_IF([test "$1" = yes], [IMEX_NEED([$2], [$3])],
  [AC_MSG_WARN([$4 needs $2 (Debian package: $3)])])])

AC_ARG_ENABLE([generator], [AS_HELP_STRING([--disable-generator],
  [build only the runtime and the stock kernels, which need nothing but LAPACK])], [],
  [enable_generator=yes])
AC_ARG_ENABLE([quad], [AS_HELP_STRING([--disable-quad], [leave out libimex_quad])], [],
  [enable_quad=check])
AC_ARG_WITH([klu], [AS_HELP_STRING([--without-klu], [leave out the sparse solver])], [],
  [with_klu=check])
AC_ARG_WITH([fftw], [AS_HELP_STRING([--without-fftw], [leave out the fast transforms (GPL)])], [],
  [with_fftw=check])
AC_ARG_WITH([umfpack], [AS_HELP_STRING([--without-umfpack],
  [leave out the sparse solver for large grids (GPL)])], [], [with_umfpack=check])
AC_ARG_WITH([mpi], [AS_HELP_STRING([--without-mpi], [leave out libimex_mpi])], [], [with_mpi=check])
AC_ARG_WITH([petsc], [AS_HELP_STRING([--without-petsc], [leave out the multigrid example])], [],
  [with_petsc=check])
AC_ARG_WITH([nlopt], [AS_HELP_STRING([--without-nlopt], [leave out imextab design])], [],
  [with_nlopt=check])
AC_ARG_VAR([LAPACK_LIBS], [linker flags for a LAPACK with 32-bit integers; default: searched for])
AC_ARG_VAR([MPI_CFLAGS], [compiler flags for MPI; default: from Open MPI's mpicc])
AC_ARG_VAR([MPI_LIBS], [linker flags for MPI])
AC_ARG_VAR([PETSC_CFLAGS], [compiler flags for PETSc; default: from pkg-config])
AC_ARG_VAR([PETSC_LIBS], [linker flags for PETSc])

dnl ---- The runtime ----
AS_IF([test -z "$CC"], [
  AC_CHECK_PROGS([imex_compiler], [gcc cc clang])
  AS_IF([test -z "$imex_compiler"], [IMEX_NEED([a C compiler], [gcc libc6-dev], [or set CC])])])
: "${CFLAGS=-g -O3}"
: "${AR_FLAGS=cr}" "${ARFLAGS=cr}"
AC_SUBST([ARFLAGS])
AC_PROG_CC
AM_PROG_AR
LT_INIT

AC_SEARCH_LIBS([sqrt], [m])
imex_wide_lapack=
AS_IF([test -n "$LAPACK_LIBS"], [IMEX_TRY_LAPACK([LAPACK_LIBS])], [
  for LAPACK_LIBS in '' -llapack -lopenblas; do
    IMEX_TRY_LAPACK([LAPACK_LIBS])
    test "$imex_found" = no || break
  done])
AS_IF([test "$imex_found" = no && test -n "$imex_wide_lapack"],
  [AC_MSG_ERROR([the LAPACK in $imex_wide_lapack has 64-bit integers; set LAPACK_LIBS to one with 32 (Debian package: libopenblas-dev)])])
AS_IF([test "$imex_found" = no], [IMEX_NEED([LAPACK], [libopenblas-dev], [or set LAPACK_LIBS])])

AS_IF([test "$with_klu" != no], [
  IMEX_LIBRARY([KLU_LIBS], [suitesparse/klu.h], [klu_z_factor], [klu],
    [IMEX_OPTIONAL([$with_klu], [KLU], [libsuitesparse-dev], [IMEX_SPARSE])])
  with_klu=$imex_found])
AS_IF([test "$with_klu" = yes], [
  IMEX_ARCHIVE_NEEDS([KLU_LIBS], [-lamd -lcolamd -lbtf -lsuitesparseconfig])
  AC_SUBST([KLU_CPPFLAGS], [-DHAVE_KLU])])

AS_IF([test "$with_fftw" != no], [
  IMEX_LIBRARY([FFTW_LIBS], [fftw3.h], [fftw_plan_guru_r2r], [fftw3],
    [IMEX_OPTIONAL([$with_fftw], [FFTW], [libfftw3-dev], [solving by fast transforms])], [-lm])
  with_fftw=$imex_found])
AS_IF([test "$with_fftw" = yes], [AC_SUBST([FFTW_CPPFLAGS], [-DHAVE_FFTW])])

AS_IF([test "$with_umfpack" != no], [
  IMEX_LIBRARY([AMD_LIBS], [suitesparse/amd.h], [amd_order], [amd], [])
  AS_IF([test "$imex_found" = yes],
    [IMEX_LIBRARY([UMFPACK_LIBS], [suitesparse/umfpack.h], [umfpack_di_numeric], [umfpack], [], [$AMD_LIBS])])
  AS_IF([test "$imex_found" = no],
    [IMEX_OPTIONAL([$with_umfpack], [UMFPACK with AMD], [libsuitesparse-dev], [factorising large grids])])
  with_umfpack=$imex_found])
AS_IF([test "$with_umfpack" = yes], [
  UMFPACK_LIBS="$UMFPACK_LIBS $AMD_LIBS"
  AC_SUBST([UMFPACK_CPPFLAGS], [-DHAVE_UMFPACK])])

AS_IF([test "$with_mpi" != no], [
  : "${MPI_CFLAGS=`mpicc --showme:compile 2>/dev/null | sed 's/-I/-isystem /g'`}"
  : "${MPI_LIBS=`mpicc --showme:link 2>/dev/null`}"
  IMEX_LINKS([MPI], [$MPI_CFLAGS], [$MPI_LIBS], [#include <mpi.h>], [MPI_Init(0, 0);])
  AS_IF([test "$imex_found" = no],
    [IMEX_OPTIONAL([$with_mpi], [MPI], [libopenmpi-dev], [libimex_mpi])])
  with_mpi=$imex_found])
AM_CONDITIONAL([HAVE_MPI], [test "$with_mpi" = yes])

dnl Only an example uses PETSc, so its absence is worth no warning.
AS_IF([test "$with_petsc" != no], [
  imex_found=no
  AS_IF([test "$with_mpi" = yes], [
    : "${PETSC_CFLAGS=`pkg-config --cflags-only-I PETSc 2>/dev/null | sed 's/^-I/-isystem /; s/ -I/ -isystem /g'`}"
    : "${PETSC_LIBS=`pkg-config --libs PETSc 2>/dev/null`}"
    IMEX_LINKS([PETSc in real doubles], [$PETSC_CFLAGS $MPI_CFLAGS], [$PETSC_LIBS $MPI_LIBS],
      [#include <petscksp.h>],
      [_Static_assert(_Generic((PetscScalar)0, double: 1, default: 0), "");
       PetscCallAbort(PETSC_COMM_WORLD, KSPSolve(0, 0, 0));])])
  AS_IF([test "$with_petsc,$imex_found" = yes,no],
    [IMEX_NEED([PETSc with MPI and real doubles], [libpetsc-real-dev], [or set PETSC_CFLAGS and PETSC_LIBS])])
  with_petsc=$imex_found])
AM_CONDITIONAL([HAVE_PETSC], [test "$with_petsc" = yes])

AS_IF([test "$enable_quad" != no], [
  IMEX_LINKS([binary128 in the compiler and libm], [-DIMEX_QUAD -I$srcdir/runtime], [],
    [#include <math.h>
     #include <imex.h>], [volatile imex_real x = 1; return IMEX_MATH(sin)(x) > 1;])
  AS_IF([test "$imex_found" = no], [IMEX_OPTIONAL([$enable_quad],
    [binary128 in the compiler and libm], [gcc libc6-dev], [quad precision])])
  enable_quad=$imex_found])
AM_CONDITIONAL([HAVE_QUAD], [test "$enable_quad" = yes])

dnl ---- imexgen and imextab ----
AS_IF([test "$enable_generator" = yes], [
  IMEX_LIBRARY([GMP_LIBS], [gmp.h], [__gmpz_init], [gmp], [IMEX_GENERATOR_NEEDS([GMP], [libgmp-dev])])
  IMEX_LIBRARY([MPFR_LIBS], [mpfr.h], [mpfr_cmpabs_ui], [mpfr],
    [IMEX_GENERATOR_NEEDS([MPFR 4.1], [libmpfr-dev])], [$GMP_LIBS])
  IMEX_LIBRARY([FLINT_LIBS], [flint/flint.h], [fmpq_mat_init], [flint],
    [IMEX_GENERATOR_NEEDS([FLINT], [libflint-dev])], [$MPFR_LIBS $GMP_LIBS])
  dnl An Arb of its own belongs to FLINT 2, and would bring that into one program with FLINT 3.
  AC_COMPUTE_INT([imex_flint_3], [__FLINT_VERSION >= 3], [#include <flint/flint.h>])
  IMEX_LINKS([Arb within FLINT], [], [$FLINT_LIBS $MPFR_LIBS $GMP_LIBS],
    [void arb_fmpz_poly_complex_roots(void);], [arb_fmpz_poly_complex_roots();])
  AS_CASE([$imex_flint_3,$imex_found], [1,yes], [],
    [0,no], [IMEX_LIBRARY([ARB_LIBS], [flint/flint.h], [arb_fmpz_poly_complex_roots], [flint-arb arb],
      [IMEX_GENERATOR_NEEDS([Arb (which FLINT 2 does not hold)], [libflint-arb-dev])],
      [$FLINT_LIBS $MPFR_LIBS $GMP_LIBS])],
    [AC_MSG_ERROR([FLINT's headers and library are of different versions; let CPPFLAGS and LDFLAGS name one installation])])
  IMEX_LIBRARY([JANSSON_LIBS], [jansson.h], [json_pack], [jansson],
    [IMEX_GENERATOR_NEEDS([Jansson], [libjansson-dev])])
  IMEX_LIBRARY([DL_LIBS], [dlfcn.h], [dlopen], [dl], [IMEX_GENERATOR_NEEDS([dlopen], [libc6-dev])])
  AC_CHECK_HEADER([lapack.h], [], [IMEX_GENERATOR_NEEDS([lapack.h], [liblapacke-dev])])
  AC_ARG_VAR([GNU_M4], [the GNU m4 that imexgen runs])
  dnl The gm4 of macOS is too old for --gnu, and may come before one that will do.
  AC_MSG_CHECKING([for GNU m4])
  AC_PATH_PROGS_FEATURE_CHECK([GNU_M4], [gm4 m4],
    [AS_IF(["$ac_path_GNU_M4" --gnu -P </dev/null >/dev/null 2>&1],
      [ac_cv_path_GNU_M4=$ac_path_GNU_M4 ac_path_GNU_M4_found=:])], [ac_cv_path_GNU_M4=no])
  GNU_M4=$ac_cv_path_GNU_M4
  AC_MSG_RESULT([$GNU_M4])
  AS_IF(["$GNU_M4" --gnu -P </dev/null >/dev/null 2>&1], [], [IMEX_GENERATOR_NEEDS([GNU m4], [m4])])
  AC_CHECK_MEMBERS([struct stat.st_mtimespec], [], [], [[
    #define _XOPEN_SOURCE 700 /* as in Makefile.am */
    #define _DARWIN_C_SOURCE
    #include <sys/stat.h>]])
  AS_IF([test "$with_nlopt" != no], [
    IMEX_LIBRARY([NLOPT_LIBS], [nlopt.h], [nlopt_create], [nlopt],
      [IMEX_OPTIONAL([$with_nlopt], [NLopt], [libnlopt-dev], [imextab design])])
    with_nlopt=$imex_found])
  AS_IF([test "$with_nlopt" = yes], [AC_SUBST([NLOPT_CPPFLAGS], [-DHAVE_NLOPT])])
  IMEX_LIBRARY([CMOCKA_LIBS], [setjmp.h], [_cmocka_run_group_tests], [cmocka],
    [IMEX_OPTIONAL([], [cmocka], [libcmocka-dev], [make check])])
  imex_has_cmocka=$imex_found], [with_nlopt=no])
AM_CONDITIONAL([HAVE_CMOCKA], [test "$imex_has_cmocka" = yes])
AM_CONDITIONAL([HAVE_GENERATOR], [test "$enable_generator" = yes])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
AC_MSG_NOTICE([generator: $enable_generator, quad: $enable_quad, KLU: $with_klu, FFTW: $with_fftw, UMFPACK: $with_umfpack, MPI: $with_mpi, PETSc: $with_petsc, NLopt: $with_nlopt])
