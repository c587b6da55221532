#include "run/picture.h"

#include "support/files.h"

enum { MOST_POINTS = 2000 };

void picture_init(picture *self, const model *of, const char *method_name)
{
    *self = (picture){.of = of, .stride = 1};
    for (int k = 0; k < of->state_count; k++)
        self->shows_profiles |= of->states[k].dimensions > 0 && of->size > CHART_MOST_CURVES;
    text_format(&self->drawing.title, "%s with %s", files_base_name(of->text.file.path),
                method_name);
    if (!self->shows_profiles && of->size > CHART_MOST_CURVES)
        text_format(&self->drawing.title, " (first %d of %ld states)", CHART_MOST_CURVES, of->size);
    self->drawing.x_label = self->shows_profiles ? "first index" : "t";
    for (const model_state *state = of->states;
         state < of->states + of->state_count && !self->shows_profiles; state++)
        for (long k = 0; k < state->size && self->drawing.count < CHART_MOST_CURVES; k++)
            model_write_entry_name(&self->drawing.curves[self->drawing.count++].label, state, k);
}

/* Along the first index, through the middle of the others. */
static void add_profile(curve *line, const model_state *state, double t, const double *y)
{
    const long length = state->ranges[0].high - state->ranges[0].low + 1,
               stride = state->size / length;
    long middle = 0;
    text_format(&line->label, "%s[i", state->name);
    for (int d = 1; d < state->dimensions; d++) {
        middle = middle * interval_length(state->ranges[d]) + interval_length(state->ranges[d]) / 2;
        text_format(&line->label, ",%ld",
                    state->ranges[d].low + interval_length(state->ranges[d]) / 2);
    }
    text_format(&line->label, "], t = %g", t);
    for (long i = 0; i < length; i += 1 + length / MOST_POINTS)
        curve_add(line, (double)(state->ranges[0].low + i), y[state->offset + i * stride + middle]);
}

void picture_note(picture *self, double t, const double *y, bool is_end)
{
    chart *drawing = &self->drawing;
    for (int k = 0, shown = 0; k < self->of->state_count && self->shows_profiles && is_end; k++)
        if (self->of->states[k].dimensions > 0 && shown++ < CHART_MOST_CURVES / 2)
            add_profile(&drawing->curves[drawing->count++], &self->of->states[k], t, y);
    if (self->shows_profiles || (!is_end && ++self->skipped < self->stride))
        return;
    self->skipped = 0;
    const bool is_full = drawing->curves[0].count == MOST_POINTS;
    for (int k = 0; k < drawing->count; k++) {
        if (is_full)
            curve_thin_out(&drawing->curves[k]);
        curve_add(&drawing->curves[k], t, y[k]);
    }
    self->stride *= is_full ? 2 : 1;
}

bool picture_save(const picture *self, const char *path, failure *why)
{
    text svg = {0};
    chart_write_svg(&svg, &self->drawing);
    const bool ok = files_replace(&(file_update){path, &svg}, 1, why);
    text_clear(&svg);
    return ok;
}
