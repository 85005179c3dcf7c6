#include "chart/color_charts.h"

#include "base/base.h"
#include "chart/svg.h"
#include "color/patches.h"

#include <math.h>

/* In sRGB, where a luminance of 1 is the screen's white. What is too bright is dimmed. */
static struct phrase css_color(struct triple light)
{
    const struct matrix to_light = gamut_matrix(&gamuts[0], D65);
    struct matrix to_rgb;
    matrix_invert(&to_light, &to_rgb);
    struct triple rgb = matrix_apply(&to_rgb, light);
    rgb = triple_scale(rgb, 1 / fmax(1, -triple_least(triple_scale(rgb, -1))));
    rgb = triple_scale(transfer_encode(&(struct transfer){EOTF_SRGB}, rgb), 255);
    return phrase_of("#%02lx%02lx%02lx", lround(rgb.of[0]), lround(rgb.of[1]), lround(rgb.of[2]));
}

static struct svg_point between(struct svg_point from, struct svg_point to, double share)
{
    return (struct svg_point){from.x + (to.x - from.x) * share, from.y + (to.y - from.y) * share};
}

/* In rings, from white out to a piece of the edge. */
static void paint_wedge(const struct svg *svg, struct svg_point from, struct svg_point to)
{
    enum { RINGS = 14 };
    const struct svg_point white = {D65.x, D65.y};
    for (int ring = 0; ring < RINGS; ring++) {
        const double inner = (double)ring / RINGS, outer = (ring + 1.0) / RINGS;
        const struct svg_point middle =
            between(white, between(from, to, 0.5), 0.6 * (inner + outer) / 2);
        svg_area(svg, css_color(light_of((struct chromaticity){middle.x, middle.y}, 50)).text,
                 (const struct svg_point[]){between(white, from, inner),
                                            between(white, from, outer), between(white, to, outer),
                                            between(white, to, inner)},
                 4);
    }
}

static void paint_all_colors(const struct svg *svg)
{
    /* The CIE 1931 spectrum, from 380 to 700 nm, and back along the purples. */
    static const struct svg_point spectrum[] = {
        {0.1741, 0.0050}, {0.1644, 0.0109}, {0.1566, 0.0177}, {0.1440, 0.0297}, {0.1241, 0.0578},
        {0.1096, 0.0868}, {0.0913, 0.1327}, {0.0687, 0.2007}, {0.0454, 0.2950}, {0.0235, 0.4127},
        {0.0082, 0.5384}, {0.0039, 0.6548}, {0.0139, 0.7502}, {0.0389, 0.8120}, {0.0743, 0.8338},
        {0.1142, 0.8262}, {0.1547, 0.8059}, {0.2296, 0.7543}, {0.3016, 0.6923}, {0.3731, 0.6245},
        {0.4441, 0.5547}, {0.5125, 0.4866}, {0.6270, 0.3725}, {0.7347, 0.2653}, {0.1741, 0.0050}};
    for (size_t i = 1; i < COUNT_OF(spectrum); i++) {
        const int pieces = (int)ceil(
            hypot(spectrum[i].x - spectrum[i - 1].x, spectrum[i].y - spectrum[i - 1].y) / 0.045);
        for (int piece = 0; piece < pieces; piece++)
            paint_wedge(svg, between(spectrum[i - 1], spectrum[i], (double)piece / pieces),
                        between(spectrum[i - 1], spectrum[i], (piece + 1.0) / pieces));
    }
}

static void draw_triangle(const struct svg *svg, const char *classes, const struct gamut *gamut)
{
    struct svg_point corners[COLORS + 1];
    for (size_t i = 0; i < COUNT_OF(corners); i++)
        corners[i] =
            (struct svg_point){gamut->primaries[i % COLORS].x, gamut->primaries[i % COLORS].y};
    svg_line(svg, classes, corners, COUNT_OF(corners));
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
    const struct survey *survey = &charted->surveys[charted->which];
    const struct yardstick yardstick = survey_yardstick(survey);
    const struct svg svg = {charted->out, {"x", 0, 0.8, 0.1}, {"y", 0, 0.9, 0.1}, 440, 475};
    struct gamut own;
    svg_begin(&svg, "CIE 1931 chromaticity");
    paint_all_colors(&svg);
    draw_triangle(&svg, "aim", survey->aim.gamut ? survey->aim.gamut : gamuts);
    if (survey_primaries(survey, &own))
        draw_triangle(&svg, "own", &own);
    for (const struct measurement *item = survey->items; item < survey->items + survey->count;
         item++) {
        if (patch_is_grey(item->patch) && item->patch.of[0] < 1)
            continue;
        mark_light(&svg, "box", yardstick_light(&yardstick, item->patch), MARK_SQUARE);
        mark_light(&svg, "dot", item->light, MARK_DOT);
    }
    svg_end(&svg);
}

const struct survey_chart chromaticity_chart = {
    "Chromaticity",
    "Squares are aims, and dots are readings. The dashed triangle is the standard's gamut, and the "
    "solid one was measured.",
    draw_chromaticity};

/* As the eye takes it beside a chart's white, which in HDR is not the brightest. */
static struct phrase swatch_color(const struct yardstick *yardstick, struct triple light)
{
    return css_color(triple_scale(
        light, 1 / fmax(light_nits(yardstick_light(
                            yardstick, transfer_encode(&yardstick->transfer, patch_grey(1)))),
                        1e-6)));
}

static void write_swatch(const struct charted *all, const struct named_patch *named)
{
    struct phrase errors = {""};
    text_printf(all->out,
                "<div><svg viewBox=\"0 0 %zu 2\" preserveAspectRatio=\"none\" "
                "shape-rendering=\"crispEdges\" aria-hidden=\"true\">",
                all->count);
    for (size_t i = 0; i < all->count; i++) {
        const struct yardstick yardstick = survey_yardstick(&all->surveys[i]);
        struct measurement read;
        const bool found = survey_find(&all->surveys[i], named->patch, &read);
        if (found)
            text_printf(all->out,
                        "<rect x=\"%zu\" width=\"1\" height=\"2\" fill=\"%s\"/><rect x=\"%zu\" "
                        "y=\"1\" width=\"1\" height=\"1\" fill=\"%s\"/>",
                        i, swatch_color(&yardstick, read.light).text, i,
                        swatch_color(&yardstick, yardstick_light(&yardstick, read.patch)).text);
        errors = phrase_of("%s%s%s", errors.text, i ? " →\u00A0" : "",
                           found ? yardstick_words(&yardstick, &read).of[GRADE_ERROR].text : "-");
    }
    text_printf(all->out, "</svg>%s<br><b>%s</b></div>\n", named->name.text, errors.text);
}

/* A column for each hue. */
static struct named_patch sweep_by_rows(const struct aim *aim, size_t index)
{
    return patch_of_sweep(aim, index % HUES * SATURATIONS + index / HUES);
}

void swatches_write(const struct charted *all)
{
    static const struct {
        const char *title, *credit;
        struct named_patch (*patch)(const struct aim *aim, size_t index);
        size_t count;
    } sets[] = {{"Saturation", "", sweep_by_rows, SWEEP_PATCHES},
                {"ColorChecker", " The colours are X-Rite's published sRGB values.",
                 patch_of_checker, CHECKER_PATCHES}};
    const struct survey *last = &all->surveys[all->count - 1];
    for (size_t set = 0; set < COUNT_OF(sets); set++) {
        struct named_patch found[SWEEP_PATCHES + CHECKER_PATCHES];
        size_t count = 0;
        for (size_t i = 0; i < sets[set].count; i++) {
            found[count] = sets[set].patch(&last->aim, i);
            count += survey_find(last, found[count].patch, &(struct measurement){0});
        }
        if (count < HUES)
            continue;
        text_printf(all->out,
                    "<section>\n<h2>%s</h2>\n<p>Each swatch has its aim below and its reading "
                    "above%s, with the error. A screen or a print shows them only "
                    "roughly.%s</p>\n<div class=\"swatches\">\n",
                    sets[set].title,
                    all->count > 1 ? ": before on the left, and after on the right" : "",
                    sets[set].credit);
        for (size_t i = 0; i < count; i++)
            write_swatch(all, &found[i]);
        text_printf(all->out, "</div>\n</section>\n");
    }
}
