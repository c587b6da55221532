#include "start/radau.h"

enum { S = IMEX_RADAU_STAGES, ROOT_ITERATIONS = 12 };

/* Legendre's P_S(x) and P_(S-1)(x). */
static void legendre(imex_real x, imex_real *top, imex_real *below)
{
    *below = 0;
    *top = 1;
    for (int k = 0; k < S; k++) {
        const imex_real next = ((2 * k + 1) * x * *top - k * *below) / (k + 1);
        *below = *top;
        *top = next;
    }
}

/* The zeros of P_S - P_(S-1), whose derivative is S (P_S + P_(S-1)) / (1 + x). */
static void find_nodes(imex_radau *rule, imex_radau_row weights)
{
    for (int j = 0; j < S; j++) {
        imex_real x = cos(2 * M_PI * (S - 1 - j) / (2 * S - 1)), top = 0, below = 0;
        for (int iteration = 0; iteration < ROOT_ITERATIONS; iteration++) {
            legendre(x, &top, &below);
            x -= (top - below) * (1 + x) / (S * (top + below));
        }
        rule->nodes[j] = (1 + x) / 2;
        weights[j] = rule->nodes[j] / (S * S * below * below);
    }
}

/* Lagrange's polynomial for node j among the nodes alone, and its derivative. */
static imex_real lagrange(const imex_radau *rule, int j, imex_real x, imex_real *slope)
{
    imex_real value = 1;
    *slope = 0;
    for (int k = 0; k < S; k++) {
        if (k == j)
            continue;
        const imex_real gap = rule->nodes[j] - rule->nodes[k];
        *slope = (*slope * (x - rule->nodes[k]) + value) / gap;
        value *= (x - rule->nodes[k]) / gap;
    }
    return value;
}

void imex_radau_weights(const imex_radau *rule, imex_real x, imex_radau_row value,
                        imex_radau_row slope)
{
    for (int j = 0; j < S; j++) {
        const imex_real plain = lagrange(rule, j, x, &slope[j]);
        value[j] = plain * (x / rule->nodes[j]);
        slope[j] = (plain + x * slope[j]) / rule->nodes[j];
    }
}

/* In u = x - 1/2, Chebyshev's T_k has the leading coefficient 4^k / 2 and no term of degree k - 1.
 */
static void find_top_coefficients(imex_radau *rule)
{
    for (int j = 0; j < S; j++) {
        imex_real leading = 2 / (4 * rule->nodes[j]), roots = -0.5;
        for (int k = 0; k < S; k++)
            if (k != j) {
                leading /= 4 * (rule->nodes[j] - rule->nodes[k]);
                roots += rule->nodes[k] - 0.5;
            }
        rule->top[0][j] = leading;
        rule->top[1][j] = -4 * roots * leading;
    }
}

void imex_radau_init(imex_radau *rule)
{
    imex_radau_row weights, unused;
    find_nodes(rule, weights);
    double determinant = 1; /* (S - 1)! / (2 S - 1)! */
    for (int i = 0; i < S; i++) {
        const imex_real end = rule->nodes[i];
        for (int j = 0; j < S; j++) {
            rule->integrate[i][j] = 0;
            for (int k = 0; k < S; k++)
                rule->integrate[i][j] +=
                    end * weights[k] * lagrange(rule, j, end * rule->nodes[k], unused);
        }
        imex_radau_weights(rule, end, unused, rule->differentiate[i]);
        determinant /= S + i;
    }
    find_top_coefficients(rule);
    rule->gamma = pow(determinant, 1.0 / S);
}
