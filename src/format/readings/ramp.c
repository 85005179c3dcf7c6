#include "format/readings/ramp.h"

#include "format/sheet.h"

#include <stdlib.h>

static const struct sheet_names column_names = {{"stimulus percent ire level", "luminance nits cd"},
                                                2};

static int by_stimulus(const void *a, const void *b)
{
    double left = ((const struct sample *)a)->stimulus,
           right = ((const struct sample *)b)->stimulus;
    return (left > right) - (left < right);
}

static bool add_sample(struct ramp *ramp, struct sample sample, struct error *error)
{
    if (sample.stimulus < 0 || sample.stimulus > 100)
        return fail_usage(error, "the stimulus %g is outside 0 to 100 percent", sample.stimulus);
    /* Near black, a meter's noise can take it a little below zero. */
    if (sample.nits <= -0.1 || sample.nits > 1e6)
        return fail_usage(error, "%g cannot be a luminance", sample.nits);
    if (ramp->count == RAMP_MAX)
        return fail_usage(error, "a ramp has at most %d rows", RAMP_MAX);
    for (size_t i = 0; i < ramp->count; i++)
        if (ramp->samples[i].stimulus == sample.stimulus / 100)
            return fail_usage(error, "the stimulus %g is given twice", sample.stimulus);
    ramp->samples[ramp->count++] = (struct sample){sample.stimulus / 100, GREATER(sample.nits, 0)};
    return true;
}

bool ramp_check(const struct ramp *ramp, struct error *error)
{
    const struct sample *first = ramp->samples, *last = first + ramp->count - 1;
    if (ramp->count < 3 || first->stimulus != 0 || last->stimulus != 1)
        return fail_usage(error,
                          "a ramp needs 0 percent, 100 percent and steps between; this has %zu "
                          "rows from %g to %g",
                          ramp->count, first->stimulus * 100, last->stimulus * 100);
    if (last->nits <= first->nits)
        return fail_usage(error, "white measures no brighter than black");
    /* Noise is forgiven, but a fall of a tenth of the range is a slip of the pen. */
    for (const struct sample *at = first + 1; at <= last; at++)
        if (at[-1].nits - at->nits > (last->nits - first->nits) / 10)
            return fail_usage(error, "the luminance falls from %g to %g at %g percent", at[-1].nits,
                              at->nits, at->stimulus * 100);
    return true;
}

static bool from_sheet(const struct sheet *sheet, const char *name, struct ramp *ramp,
                       struct error *error)
{
    int stimulus = sheet_column(sheet, column_names.columns[0]);
    int luminance = sheet_column(sheet, column_names.columns[1]);
    if (sheet->columns == 2 && (stimulus < 0 || luminance < 0)) {
        stimulus = stimulus == 1 || luminance == 0;
        luminance = !stimulus;
    }
    if (stimulus < 0 || luminance < 0)
        return fail_usage(
            error,
            "%s:%zu: a ramp has two columns, or a header that names stimulus and luminance%s", name,
            sheet->rows[0].line,
            sheet->columns > 2 ? "; with decimal commas, separate the cells with semicolons" : "");
    ramp->count = 0;
    for (size_t i = 0; i < sheet->count; i++) {
        const struct sheet_row *row = &sheet->rows[i];
        if (!add_sample(ramp, (struct sample){row->cells[stimulus], row->cells[luminance]}, error))
            return fail_at(error, name, row->line);
    }
    qsort(ramp->samples, ramp->count, sizeof *ramp->samples, by_stimulus);
    return ramp_check(ramp, error) || fail_at(error, name, sheet->rows[sheet->count - 1].line);
}

bool ramp_parse(char *text, const char *name, struct ramp *ramp, struct error *error)
{
    struct sheet sheet = {0};
    bool ok = sheet_parse(text, name, &column_names, &sheet, error) &&
              from_sheet(&sheet, name, ramp, error);
    sheet_free(&sheet);
    return ok;
}
