#include "chart/survey_charts.h"

#include "base/base.h"
#include "chart/svg.h"

#include <math.h>
#include <stdlib.h>

enum { WIDTH = 440, HEIGHT = 230 };

static const struct svg_axis signal_axis = {"grey level, %", 0, 100, 10};

enum quantity { BALANCE_RED, BALANCE_GREEN, BALANCE_BLUE, GAMMA, WANTED_GAMMA, ERROR };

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
                                 grade.wanted_gamma,        grade.error};
        /* The colour of black is the meter's noise. */
        if (quantity == ERROR ||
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

static void mark_light(const struct svg *svg, const char *classes, struct triple light,
                       enum svg_mark mark)
{
    struct chromaticity at;
    if (light_chromaticity(light, &at))
        svg_mark(svg, classes, (struct svg_point){at.x, at.y}, mark);
}

static void draw_chromaticity(const struct charted *charted)
{
    /* The CIE 1931 spectrum, from 380 to 700 nm, and back along the purples. */
    static const struct svg_point spectrum[] = {
        {0.1741, 0.0050}, {0.1644, 0.0109}, {0.1566, 0.0177}, {0.1440, 0.0297}, {0.1241, 0.0578},
        {0.1096, 0.0868}, {0.0913, 0.1327}, {0.0687, 0.2007}, {0.0454, 0.2950}, {0.0235, 0.4127},
        {0.0082, 0.5384}, {0.0039, 0.6548}, {0.0139, 0.7502}, {0.0389, 0.8120}, {0.0743, 0.8338},
        {0.1142, 0.8262}, {0.1547, 0.8059}, {0.2296, 0.7543}, {0.3016, 0.6923}, {0.3731, 0.6245},
        {0.4441, 0.5547}, {0.5125, 0.4866}, {0.6270, 0.3725}, {0.7347, 0.2653}, {0.1741, 0.0050}};
    const struct survey *survey = &charted->surveys[charted->which];
    const struct yardstick yardstick = survey_yardstick(survey);
    const struct svg svg = {
        charted->out, {"x", 0, 0.8, 0.1}, {"y", 0, 0.9, 0.1}, WIDTH, WIDTH * 1.08};
    const struct chromaticity *corners =
        (survey->aim.gamut ? survey->aim.gamut : gamuts)->primaries;
    struct svg_point triangle[COLORS + 1];
    struct triple light;
    for (size_t i = 0; i < COUNT_OF(triangle); i++)
        triangle[i] = (struct svg_point){corners[i % COLORS].x, corners[i % COLORS].y};
    svg_begin(&svg, "CIE 1931 chromaticity");
    svg_line(&svg, "spectrum", spectrum, COUNT_OF(spectrum));
    svg_line(&svg, "aim", triangle, COUNT_OF(triangle));
    mark_light(&svg, "box", yardstick.white, MARK_SQUARE);
    for (size_t i = 0; i < HUES; i++)
        if (survey_light(survey, hues[i].patch, &light))
            mark_light(&svg, "box", yardstick_light(&yardstick, hues[i].patch), MARK_SQUARE);
    for (size_t i = 0; i < survey->count; i++)
        if (triple_length(survey->items[i].patch) > 0.15)
            mark_light(&svg, "dot", survey->items[i].light, MARK_DOT);
    svg_end(&svg);
}

const struct survey_chart survey_charts[SURVEY_CHARTS] = {
    {"Balance",
     "Red (solid), green (dashed) and blue (dotted). A grey of the right colour has 100 % of each.",
     draw_balance},
    {"Gamma", "The power law through each point. The thin dashed line is the aim.", draw_gamma},
    {"Errors", "An error under 1, the dashed line, is hard to see.", draw_errors},
    {"Chromaticity", "Squares are aims, and dots are readings. The darkest greys are left out.",
     draw_chromaticity},
};
