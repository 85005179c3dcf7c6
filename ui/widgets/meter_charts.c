#include "ui/widgets/meter_charts.h"

#include "base/base.h"

#include <math.h>

enum { SCALE_WIDTH = 5, EIGHTHS = 8 };

static void draw_balance_bar(struct canvas canvas, int row, enum style style, double off)
{
    enum { LEFT = 6, NUMBER_WIDTH = 9 };
    int half = (canvas.width - LEFT - NUMBER_WIDTH - 1) / 2;
    /* By the square root, so that both 1 % and 25 % can be read. */
    int length =
        off * off < 1e-6 ? 0 : (int)lround(copysign(within_unit(sqrt(fabs(off) * 4)) * half, off));
    for (int i = -half; i <= half; i++) {
        bool filled = i && i >= LESSER(length, 0) && i <= GREATER(length, 0);
        draw(canvas, row, LEFT + half + i, filled ? style : STYLE_FRAME,
             filled ? "█"
             : i    ? "─"
                    : "┼");
    }
    draw(canvas, row, LEFT + 2 * half + 1, STYLE_PLAIN, "%7.1f %%", 100 + 100 * off);
}

void balance_draw(struct canvas canvas, const struct aim *aim, double white_nits,
                  const struct measurement *reading)
{
    static const char *const names[COLORS] = {"Red", "Green", "Blue"};
    static const enum style styles[COLORS] = {STYLE_RED, STYLE_GREEN, STYLE_BLUE};
    const struct yardstick yardstick = yardstick_of(aim, 0, white_nits);
    const struct grade grade = yardstick_grade(&yardstick, reading);
    double kelvin;
    draw(canvas, 0, draw(canvas, 0, 0, STYLE_TITLE, "Live  "), STYLE_PLAIN,
         "%s  %.3f cd/m², aim %.3g", patch_name(reading->patch).text, light_nits(reading->light),
         light_nits(yardstick_light(&yardstick, reading->patch)));
    if (!grade.has_color || light_nits(reading->light) < 0.01) {
        draw(canvas, 2, 0, STYLE_WARNING, "Too dark to have a colour.");
        return;
    }
    for (int color = 0; color < COLORS; color++) {
        draw(canvas, 1 + color, 0, styles[color], "%s", names[color]);
        draw_balance_bar(canvas, 1 + color, styles[color], grade.balance.of[color] - 1);
    }
    int column = draw(canvas, 4, 0, grade.error < 1 ? STYLE_GOOD : STYLE_WARNING, "Error %.1f  ",
                      grade.error);
    column = draw(canvas, 4, column, STYLE_FAINT, "x %.4f  y %.4f", grade.chromaticity.x,
                  grade.chromaticity.y);
    if (color_temperature(grade.chromaticity, &kelvin))
        draw(canvas, 4, column, STYLE_FAINT, "  %.0f K", kelvin);
}

/* The area inside the axes, and the values at its bottom and top. */
struct field {
    struct canvas canvas;
    double low, high;
};

static int column_of(const struct field *field, double signal)
{
    return (int)lround(signal * (field->canvas.width - 2));
}

static int row_of(const struct field *field, double value)
{
    return (int)lround((1 - within_unit((value - field->low) / (field->high - field->low))) *
                       (field->canvas.height - 1));
}

static void draw_error_bar(const struct field *field, int column, double error, bool faint)
{
    static const char *const blocks[EIGHTHS] = {"▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"};
    int height = field->canvas.height,
        eighths = GREATER((int)lround(within_unit(error / field->high) * height * EIGHTHS), 1);
    for (int row = height - 1; eighths > 0; row--, eighths -= EIGHTHS)
        draw(field->canvas, row, column,
             faint       ? STYLE_FAINT
             : error < 1 ? STYLE_GOOD
                         : STYLE_WARNING,
             "%s", faint && eighths >= EIGHTHS / 2 ? "░" : blocks[LESSER(eighths, EIGHTHS) - 1]);
}

static void draw_survey(const struct field *field, enum grey_chart chart,
                        const struct survey *survey, bool faint)
{
    const struct yardstick yardstick = survey_yardstick(survey);
    for (const struct measurement *item = survey->items; item < survey->items + survey->count;
         item++) {
        const struct grade grade = yardstick_grade(&yardstick, item);
        int column = column_of(field, item->patch.of[0]) + !faint;
        if (chart == CHART_ERRORS && patch_is_grey(item->patch))
            draw_error_bar(field, column, grade.error, faint);
        if (chart != CHART_GAMMA || !grade.has_gamma)
            continue;
        if (!faint)
            draw(field->canvas, row_of(field, grade.wanted_gamma), column - 1, STYLE_FAINT, "··");
        draw(field->canvas, row_of(field, grade.gamma), column, faint ? STYLE_FAINT : STYLE_KEY,
             faint ? "○" : "●");
    }
}

static void widen(struct field *field, enum grey_chart chart, const struct survey *survey)
{
    const struct yardstick yardstick = survey_yardstick(survey);
    for (size_t i = 0; i < survey->count; i++) {
        const struct grade grade = yardstick_grade(&yardstick, &survey->items[i]);
        if (chart == CHART_ERRORS && patch_is_grey(survey->items[i].patch))
            field->high = fmax(field->high, grade.error);
        if (chart != CHART_GAMMA || !grade.has_gamma)
            continue;
        field->low =
            fmin(field->low, fmax(floor(fmin(grade.gamma, grade.wanted_gamma) * 5) / 5, 0));
        field->high =
            fmax(field->high, fmin(ceil(fmax(grade.gamma, grade.wanted_gamma) * 5) / 5, 9));
    }
}

static double round_step(double least)
{
    static const double steps[] = {0.2, 0.5, 1, 2, 3, 5};
    for (size_t i = 0; i < COUNT_OF(steps); i++)
        if (steps[i] >= least)
            return steps[i];
    return ceil(least);
}

static void draw_legend(struct canvas canvas, enum grey_chart chart, const struct survey *before,
                        const struct survey *after)
{
    bool errors = chart == CHART_ERRORS;
    int column = draw(canvas, 0, 0, STYLE_TITLE, errors ? "Error  " : "Gamma  ");
    for (const struct survey *survey = before; survey;
         survey = survey == before && after->count ? after : NULL) {
        bool faint = survey == before && after->count;
        column = draw(canvas, 0, column, faint ? STYLE_FAINT : STYLE_PLAIN, "%s %s%s  ",
                      errors  ? faint ? "░" : "█"
                      : faint ? "○"
                              : "●",
                      faint          ? "before"
                      : after->count ? "after"
                                     : "measured",
                      errors ? phrase_of(" %.2f", survey_summary(survey).mean_error).text : "");
    }
    draw(canvas, 0, column, STYLE_FAINT, errors ? "(mean)" : "·· aim");
}

void grey_chart_draw(struct canvas canvas, enum grey_chart chart, const struct survey *before,
                     const struct survey *after)
{
    struct field field = {canvas_part(canvas, 1, SCALE_WIDTH, canvas.height - 2, canvas.width),
                          chart == CHART_ERRORS ? 0 : 2.2, chart == CHART_ERRORS ? 2 : 2.4};
    /* A whole number of columns for each step of 5 %. */
    field.canvas.width -= (field.canvas.width - 2) % 20;
    widen(&field, chart, before);
    widen(&field, chart, after);
    draw_legend(canvas, chart, before, after);
    int height = field.canvas.height;
    if (chart == CHART_ERRORS)
        field.high = height * round_step(field.high / height);
    for (int row = 0; row < height; row++) {
        /* A bar's scale marks the top of its cell, and a point's the middle. */
        double share = chart == CHART_ERRORS ? (double)(height - row) / height
                                             : 1 - (double)row / GREATER(height - 1, 1);
        if (row % 2 == 0)
            draw(canvas, 1 + row, 0, STYLE_FAINT, "%4.*f", chart == CHART_ERRORS ? 1 : 2,
                 field.low + share * (field.high - field.low));
        draw(canvas, 1 + row, SCALE_WIDTH - 1, STYLE_FRAME, row % 2 ? "│" : "┤");
    }
    for (int percent = 0; percent <= 100; percent += 25)
        draw(canvas, height + 1,
             SCALE_WIDTH + column_of(&field, percent / 100.0) - (percent == 100), STYLE_FAINT,
             "%d%s", percent, percent ? "" : " %");
    draw_survey(&field, chart, after->count ? after : before, false);
    if (after->count)
        draw_survey(&field, chart, before, true);
}
