/* Finds a scheme's orders: by polynomials as far as they decide, and then by trees. */
#ifndef EXAMINE_H
#define EXAMINE_H

#include "order/findings.h"

/* Limits on the work, in the units of `arithmetic`: a minute or two where only trees can give the
 * order, a second where they confirm it or add a figure, and less where they only add detail. */
#define NEEDED_WORK 1.5e9
#define SPARE_WORK 4e7
#define BRIEF_WORK 3e6

#define MOST_STORED 1.2e7 /* scalars: about a gigabyte */

/* The table's own scheme; of a predictor-corrector, its rule. For one part of a pair, give its
 * colour. False if the order of a general linear method cannot be found. */
bool examine_table(findings *found, sheet *table, int colour, double work);

/* Goes on from the rule's findings to those of the predictor-corrector. */
void examine_sweeps(findings *found, sheet *table);

/* The 2-norm of the misses of that order, each tree's over its symmetry; NAN if out of reach. */
double examine_error_norm(const tableau *method, const findings *found);

/* False if the table, as changed, no longer has that condition. */
bool examine_condition(scalar *residual, sheet *table, const condition *which);

/* ---- Shared within this folder ---- */

/* Evaluates all trees up to that order, or until the work runs out. */
void examine_trees(findings *found, series *expansion, long most, double work, bool is_of_sweeps);
long examine_useful_sweeps(const tableau *method, long order);
forest_kind examine_forest_kind(const scheme *method, int colour);

/* True if the predictor-corrector loses orders from step to step. */
bool examine_drifts(const tableau *method);

#endif
