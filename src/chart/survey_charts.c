#include "chart/survey_charts.h"

#include "base/base.h"
#include "chart/svg.h"

#include <math.h>
#include <stdlib.h>

enum { WIDTH = 440, HEIGHT = 230 };

static const struct svg_axis signal_axis = {"grey level, %", 0, 100, 10};

enum quantity { BALANCE_RED, BALANCE_GREEN, BALANCE_BLUE, GAMMA, WANTED_GAMMA, ERROR, NITS };

/* The owner frees `points`. */
struct series {
    struct svg_point *points;
    size_t count;
};

static struct series series_of(const struct survey *survey, enum quantity quantity)
{
    const struct yardstick yardstick = survey_yardstick(survey);
    struct survey greys = {0};
    survey_greys(survey, &greys);
    struct series series = {allocate(greys.count * sizeof *series.points)};
    for (const struct measurement *grey = greys.items; grey < greys.items + greys.count; grey++) {
        const struct grade grade = yardstick_grade(&yardstick, grey);
        const double values[] = {100 * grade.balance.of[0], 100 * grade.balance.of[1],
                                 100 * grade.balance.of[2], grade.gamma,
                                 grade.wanted_gamma,        grade.error,
                                 light_nits(grey->light)};
        /* The colour of black is the meter's noise. */
        if (quantity >= ERROR ||
            (quantity < GAMMA ? grade.has_color && grey->patch.of[0] > 0 : grade.has_gamma))
            series.points[series.count++] =
                (struct svg_point){100 * grey->patch.of[0], values[quantity]};
    }
    survey_free(&greys);
    return series;
}

struct span {
    double least, most;
};

/* An axis that takes in `usual`, and the quantities of all the surveys as far as `utmost`. */
static struct svg_axis axis_for(const struct charted *charted, const char *title,
                                enum quantity first, enum quantity last, struct span usual,
                                struct span utmost)
{
    for (size_t i = 0; i < charted->count; i++)
        for (enum quantity quantity = first; quantity <= last; quantity++) {
            struct series series = series_of(&charted->surveys[i], quantity);
            for (size_t j = 0; j < series.count; j++)
                usual = (struct span){fmin(usual.least, series.points[j].y),
                                      fmax(usual.most, series.points[j].y)};
            free(series.points);
        }
    return svg_axis_over(title, fmax(usual.least, utmost.least), fmin(usual.most, utmost.most));
}

static void draw_series(const struct svg *svg, const struct charted *charted,
                        enum quantity quantity, const char *classes)
{
    struct series series = series_of(&charted->surveys[charted->which], quantity);
    svg_line(svg, classes, series.points, series.count);
    free(series.points);
}

static void draw_balance(const struct charted *charted)
{
    const struct svg svg = {charted->out, signal_axis,
                            axis_for(charted, "% of the aim", BALANCE_RED, BALANCE_BLUE,
                                     (struct span){95, 105}, (struct span){0, 200}),
                            WIDTH, HEIGHT};
    svg_begin(&svg, "Red, green and blue along the grey scale");
    svg_line(&svg, "aim", (const struct svg_point[]){{0, 100}, {100, 100}}, 2);
    for (size_t color = 0; color < COLORS; color++)
        draw_series(&svg, charted, (enum quantity)color, color_names[color]);
    svg_end(&svg);
}

static void draw_gamma(const struct charted *charted)
{
    const struct svg svg = {
        charted->out, signal_axis,
        axis_for(charted, "gamma", GAMMA, WANTED_GAMMA, (struct span){2, 2.6}, (struct span){0, 5}),
        WIDTH, HEIGHT};
    svg_begin(&svg, "Gamma along the grey scale");
    draw_series(&svg, charted, WANTED_GAMMA, "aim");
    draw_series(&svg, charted, GAMMA, "measured");
    svg_end(&svg);
}

static void draw_errors(const struct charted *charted)
{
    const struct svg svg = {
        charted->out, signal_axis,
        axis_for(charted, "CIEDE2000", ERROR, ERROR, (struct span){0, 3}, (struct span){0, 100}),
        WIDTH, HEIGHT};
    struct series series = series_of(&charted->surveys[charted->which], ERROR);
    svg_begin(&svg, "Errors along the grey scale");
    for (size_t i = 0; i < series.count; i++)
        svg_bar(&svg, "bar", series.points[i], fmin(5, 70.0 / (double)series.count));
    svg_line(&svg, "aim", (const struct svg_point[]){{0, 1}, {100, 1}}, 2);
    svg_end(&svg);
    free(series.points);
}

static void draw_eotf(const struct charted *charted)
{
    const struct svg svg = {
        charted->out, signal_axis,
        axis_for(charted, "cd/m²", NITS, NITS, (struct span){0, 1}, (struct span){0, 1e6}), WIDTH,
        HEIGHT};
    const struct transfer transfer = survey_yardstick(&charted->surveys[charted->which]).transfer;
    struct series series = series_of(&charted->surveys[charted->which], NITS);
    struct svg_point aim[101];
    for (size_t i = 0; i < COUNT_OF(aim); i++)
        aim[i] = (struct svg_point){(double)i, transfer_nits(&transfer, (double)i / 100)};
    svg_begin(&svg, "Light along the grey scale, against its target");
    svg_line(&svg, "aim", aim, COUNT_OF(aim));
    for (size_t i = 0; i < series.count; i++)
        svg_mark(&svg, "bar", series.points[i], MARK_DOT);
    svg_end(&svg);
    free(series.points);
}

const struct survey_chart
    balance_chart = {"Balance",
                     "Red (solid), green (dashed) and blue (dotted). A grey of the right colour "
                     "has 100 % of each.",
                     draw_balance},
    gamma_chart = {"Gamma",
                   "How fast the light rises from black to white. The thin dashed line is the aim.",
                   draw_gamma},
    eotf_chart = {"EOTF",
                  "The light of each HDR grey (dots) against its target (dashed), as far as the "
                  "projector's brightness goes.",
                  draw_eotf},
    errors_chart = {"Errors along the grey scale",
                    "An error under 1, the dashed line, is hard to see.", draw_errors};
