#include "chart/svg.h"

#include "base/base.h"

#include <math.h>
#include <string.h>

enum { LEFT = 52, RIGHT = 16, TOP = 10, BOTTOM = 38 };

void html_add_text(struct text *out, const char *string)
{
    struct text printable = {0};
    text_add_printable(&printable, string);
    for (const char *at = text_string(&printable); *at; at++) {
        if (strchr("<>&\"'", *at))
            text_printf(out, "&#%d;", *at);
        else
            text_add(out, at, 1);
    }
    text_free(&printable);
}

struct svg_axis svg_axis_over(const char *title, double least, double most)
{
    double rough = (most - least) / 7, step = pow(10, floor(log10(rough)));
    step *= rough <= step ? 1 : rough <= 2 * step ? 2 : rough <= 5 * step ? 5 : 10;
    return (struct svg_axis){title, floor(least / step + 1e-9) * step,
                             ceil(most / step - 1e-9) * step, step};
}

static double share_of(const struct svg_axis *axis, double value)
{
    return (value - axis->low) / (axis->high - axis->low);
}

static struct svg_point on_page(const struct svg *svg, struct svg_point point)
{
    return (struct svg_point){
        LEFT + within_unit(share_of(&svg->x, point.x)) * (svg->width - LEFT - RIGHT),
        svg->height - BOTTOM -
            within_unit(share_of(&svg->y, point.y)) * (svg->height - TOP - BOTTOM)};
}

static void draw_grid(const struct svg *svg, bool upright)
{
    const struct svg_axis *axis = upright ? &svg->x : &svg->y;
    for (int i = 0; i * axis->step <= axis->high - axis->low + axis->step / 100; i++) {
        double value = axis->low + i * axis->step;
        const struct svg_point ends[] = {{upright ? value : svg->x.low,
                                          upright ? svg->y.low : value},
                                         {upright ? value : svg->x.high,
                                          upright ? svg->y.high : value}},
                               at = on_page(svg, ends[0]);
        svg_line(svg, "grid", ends, 2);
        text_printf(svg->out, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%g</text>\n",
                    at.x - (upright ? 0 : 5), at.y + (upright ? 15 : 4), upright ? "middle" : "end",
                    round(value * 1e6) / 1e6 + 0.0);
    }
}

void svg_begin(const struct svg *svg, const char *description)
{
    text_printf(svg->out, "<svg viewBox=\"0 0 %g %g\" role=\"img\" aria-label=\"%s\">\n",
                svg->width, svg->height, description);
    draw_grid(svg, true);
    draw_grid(svg, false);
    text_printf(svg->out,
                "<text x=\"%g\" y=\"%g\" text-anchor=\"middle\">%s</text>\n<text "
                "transform=\"translate(12 %g) rotate(-90)\" text-anchor=\"middle\">%s</text>\n",
                (svg->width + LEFT - RIGHT) / 2, svg->height - 5, svg->x.title,
                (svg->height + TOP - BOTTOM) / 2, svg->y.title);
}

void svg_end(const struct svg *svg)
{
    text_printf(svg->out, "</svg>\n");
}

static void add_points(const struct svg *svg, const struct svg_point *points, size_t count)
{
    text_printf(svg->out, " points=\"");
    for (size_t i = 0; i < count; i++) {
        const struct svg_point at = on_page(svg, points[i]);
        text_printf(svg->out, "%s%.1f,%.1f", i ? " " : "", at.x, at.y);
    }
    text_printf(svg->out, "\"/>\n");
}

void svg_line(const struct svg *svg, const char *classes, const struct svg_point *points,
              size_t count)
{
    text_printf(svg->out, "<polyline class=\"%s\"", classes);
    add_points(svg, points, count);
}

void svg_area(const struct svg *svg, const char *color, const struct svg_point *points,
              size_t count)
{
    text_printf(svg->out, "<polygon fill=\"%s\" stroke=\"%s\"", color, color);
    add_points(svg, points, count);
}

void svg_bar(const struct svg *svg, const char *classes, struct svg_point top, double width)
{
    const struct svg_point from = on_page(svg, (struct svg_point){top.x - width / 2, top.y}),
                           to = on_page(svg, (struct svg_point){top.x + width / 2, svg->y.low});
    text_printf(svg->out,
                "<rect class=\"%s\" x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\"/>\n",
                classes, from.x, from.y, to.x - from.x, to.y - from.y);
}

void svg_mark(const struct svg *svg, const char *classes, struct svg_point point,
              enum svg_mark mark)
{
    const struct svg_point at = on_page(svg, point);
    if (fabs(share_of(&svg->x, point.x) - 0.5) > 0.5 ||
        fabs(share_of(&svg->y, point.y) - 0.5) > 0.5)
        return;
    if (mark == MARK_DOT)
        text_printf(svg->out, "<circle class=\"%s\" cx=\"%.1f\" cy=\"%.1f\" r=\"3\"/>\n", classes,
                    at.x, at.y);
    else
        text_printf(svg->out,
                    "<rect class=\"%s\" x=\"%.1f\" y=\"%.1f\" width=\"10\" height=\"10\"/>\n",
                    classes, at.x - 5, at.y - 5);
}
