/* The BLAS's own threads compete with ours, and make the bits depend on the number of cores. */
#ifndef BLAS_THREADS_H
#define BLAS_THREADS_H

/* Holds the BLAS to one thread unless the environment names a number. The first call of main. */
void blas_limit_threads(void);

#endif
