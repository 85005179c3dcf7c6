/* Charts as SVG inside an HTML page. They take their looks from classes of the page's style sheet.
 */
#ifndef DILA_CHART_SVG_H
#define DILA_CHART_SVG_H

#include "base/text.h"

struct svg_axis {
    const char *title;
    double low, high, step;
};

/* Between svg_begin and svg_end. */
struct svg {
    struct text *out;
    struct svg_axis x, y;
    double width, height;
};

struct svg_point {
    double x, y;
};

/* Adds `string` so that it is text, in an element or in an attribute. */
void html_add_text(struct text *out, const char *string);

/* An axis with round steps that takes in `least` and `most`, which differ. */
struct svg_axis svg_axis_over(const char *title, double least, double most);
/* Draws the grid and its labels. */
void svg_begin(const struct svg *svg, const char *description);
void svg_end(const struct svg *svg);
/* What lies outside the axes is drawn at their edge. */
void svg_line(const struct svg *svg, const char *classes, const struct svg_point *points,
              size_t count);
/* `color` is as in CSS. */
void svg_area(const struct svg *svg, const char *color, const struct svg_point *points,
              size_t count);
void svg_bar(const struct svg *svg, const char *classes, struct svg_point top, double width);

enum svg_mark { MARK_DOT, MARK_SQUARE };
/* Left out if it lies outside the axes. */
void svg_mark(const struct svg *svg, const char *classes, struct svg_point point,
              enum svg_mark mark);

#endif
