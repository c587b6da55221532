/* w_t = ((1 + w^2) w_x)_x on [0, 2 pi], periodic, from 5 sin x, with fourth-order central
 * differences and all implicit (Schütz, Seal and Zeifang, section 6.2.2). */
#ifndef HEAT_H
#define HEAT_H

#include <imex.h>

enum { HEAT_POINTS = 200 };

imex_problem heat_problem(const imex_matrix_kind *kind);
void heat_initial_state(double *w);

#endif
