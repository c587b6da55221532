/* A two-step method on two coupled scalar partitions: section 4 of Tranquilli, Ricketson, Haut and
 * Hittinger, "Stage-local partitioned two-step Runge-Kutta methods". In doubles. */
#ifndef TWO_PARTS_H
#define TWO_PARTS_H

#include "tableau/tableau.h"

enum {
    MOST_PART_STAGES = 16,
    MOST_PART_SIZE = 2 * MOST_PART_STAGES + 4,
    KAPPAS = 3,
    VALID = 0,
    GHOST = 1
};

extern const double two_parts_kappas[KAPPAS]; /* the paper's ratios of stiffness */

/* Row `stages` of the valid table is theta, v and w. */
typedef struct two_parts {
    int stages;
    double c[MOST_PART_STAGES];
    double u[2][MOST_PART_STAGES + 1];
    double a[2][MOST_PART_STAGES + 1][MOST_PART_STAGES],
        b[2][MOST_PART_STAGES + 1][MOST_PART_STAGES];
} two_parts;

/* False unless it is a two-step table with lower triangles A, and not too large. */
bool two_parts_from(two_parts *self, const tableau *method);

typedef struct coupling {
    double kappa, xi, eta; /* equation 4.19 */
} coupling;

/* The step's matrix, row by row. Returns its size. */
int two_parts_step(double *step, const two_parts *self, coupling at);
bool two_parts_is_stable(const two_parts *self, coupling at);

/* Of 150 x 150 cell midpoints, as in the paper. */
double two_parts_stable_share(const two_parts *self, double kappa);

#endif
