#include "stability/regions.h"

#include "stability/region.h"

#include <math.h>

enum { MEASURING_CELLS = 32, CONSTRAINED_CELLS = 112, COUPLED_CELLS = 160, PLAIN_CELLS = 240 };

bool method_is_imex(const tableau *method)
{
    return tableau_is_pair(method) || method->shape == SHAPE_PREDICTOR_CORRECTOR;
}

/* The paper's 0, 75 and 90 degrees, as far as the implicit part allows them. */
static void choose_sectors(regions *result, const stability *found)
{
    const double widest = floor(found->sector.degrees);
    const double angles[] = {0, 75, widest};
    for (int k = 0; k < MOST_SECTORS && found->sector.degrees > 0; k++)
        if (k + 1 == MOST_SECTORS || angles[k] < widest)
            result->sectors[result->count++].degrees = angles[k];
}

static void measure(constrained *sector, const spectrum *step)
{
    region set = {step, REGION_CONSTRAINED, sector->degrees, 0};
    const plane_set points = region_as_set(&set);
    window frame;
    contour outline = {0};
    region_fit_window(&frame, &(region){step, REGION_EXPLICIT, 0, 0});
    contour_trace(&outline, &points, frame, MEASURING_CELLS);
    sector->area = contour_area(&outline);
    sector->real_extent = region_real_extent(&set);
    contour_clear(&outline);
}

static panel *add_panel(figure *drawing, region *set, const char *label)
{
    panel *added = &drawing->panels[drawing->count++];
    const plane_set points = region_as_set(set);
    added->x_label = "Re h\u03bb";
    added->y_label = "Im h\u03bb";
    region_fit_window(&added->frame, set);
    text_add(&panel_add_layer(added, &points, PLAIN_CELLS)->label, label);
    return added;
}

static void draw_implicit(figure *drawing, const spectrum *step, const stability *found,
                          bool is_imex)
{
    panel *added = add_panel(drawing, &(region){step, REGION_IMPLICIT, 0, 0}, "stable");
    const double degrees = found->sector.degrees;
    text_add(&added->title, is_imex ? "Implicit part" : "Stability region");
    if (found->a_stable == ANSWER_YES)
        text_add(&added->title, found->l_stable == ANSWER_YES ? ": L-stable" : ": A-stable");
    else if (degrees > 0 && degrees < 90)
        text_format(&added->title, ": \u03b1 = %.2f\u00b0", floor(100 * degrees) / 100);
    added->wedge = degrees < 90 ? degrees : 0;
}

static void draw_explicit(figure *drawing, const spectrum *step, const regions *measured)
{
    panel *added = add_panel(drawing, &(region){step, REGION_EXPLICIT, 0, 0}, "alone");
    text_add(&added->title, measured->count ? "Explicit part, with stiff eigenvalues within \u03b1"
                                            : "Explicit part");
    for (int k = 0; k < measured->count; k++) {
        region set = {step, REGION_CONSTRAINED, measured->sectors[k].degrees, 0};
        const plane_set points = region_as_set(&set);
        text_format(&panel_add_layer(added, &points, CONSTRAINED_CELLS)->label,
                    "\u03b1 = %.0f\u00b0", set.degrees);
    }
}

typedef struct coupled {
    two_parts table;
    double kappa;
} coupled;

/* The edges of the window are infinite stiffness or coupling, or none at all. */
static bool is_stable_coupled(void *data, double xi, double eta)
{
    const coupled *self = data;
    return two_parts_is_stable(
        &self->table, (coupling){self->kappa, fmax(fmin(xi, -1e-5), -1 + 1e-5), eta * (1 - 1e-4)});
}

static void measure_partitions(regions *result, figure *drawing, const tableau *method)
{
    coupled test;
    result->has_shares = two_parts_from(&test.table, method);
    for (int k = 0; k < KAPPAS && result->has_shares; k++) {
        result->shares[k] = two_parts_stable_share(&test.table, test.kappa = two_parts_kappas[k]);
        if (!drawing)
            continue;
        panel *added = &drawing->panels[drawing->count++];
        *added = (panel){.x_label = "\u03be (0: short steps)",
                         .y_label = "\u03b7 (0: no coupling)",
                         .frame = {-1, 0, -1, 1}};
        text_format(&added->title, "\u03ba = %g", test.kappa);
        text_format(&panel_add_layer(added, &(plane_set){.holds = is_stable_coupled, .data = &test},
                                     COUPLED_CELLS)
                         ->label,
                    "stable: %.1f%%", 100 * result->shares[k]);
    }
}

void regions_measure(regions *result, figure *drawing, const tableau *method,
                     const stability *found)
{
    const bool is_imex = method_is_imex(method);
    sheet table;
    scheme steps;
    spectrum step;
    sheet_init(&table, method, &(reading){0}, 0);
    stability_scheme_init(&steps, &table);
    spectrum_init(&step, &steps);
    *result = (regions){.real_extent =
                            !is_imex && found->sector.degrees > 0
                                ? INFINITY
                                : region_real_extent(&(region){
                                      &step, is_imex ? REGION_EXPLICIT : REGION_IMPLICIT, 0, 0})};
    if (is_imex)
        choose_sectors(result, found);
    for (int k = 0; k < result->count; k++)
        measure(&result->sectors[k], &step);
    measure_partitions(result, drawing, method);
    if (drawing && !result->has_shares)
        draw_implicit(drawing, &step, found, is_imex);
    if (drawing && is_imex)
        draw_explicit(drawing, &step, result);
    spectrum_clear(&step);
    scheme_clear(&steps);
    sheet_clear(&table);
}
