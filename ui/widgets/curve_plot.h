/* A gamma curve with its axes and legend, and the tables that it is drawn from. */
#ifndef DILA_UI_WIDGETS_CURVE_PLOT_H
#define DILA_UI_WIDGETS_CURVE_PLOT_H

#include "chart/plot.h"
#include "ui/widgets/view.h"

struct curve_plot {
    enum plot_view view;
    const struct curve *curve;
    enum input_level level;
    const char *name;                 /* in the legend */
    const struct plot_target *target; /* may be NULL */
    bool marks_point;
    int index;
    size_t color;
};

void curve_plot_draw(struct canvas canvas, const struct curve_plot *what);

/* Whether a setting is confirmed, and if it is known at all, its value as it is typed. */
bool value_is_confirmed(const struct view *view, const char *name, struct phrase *text);
/* Whether the tables are what shapes the picture now. */
bool tables_apply(const struct view *view);
/* False, leaving `curve` alone, unless all three tables are confirmed. */
bool tables_on_show(const struct view *view, struct curve *curve);

/* Standard, unless another is confirmed. */
enum input_level input_level_on_show(const struct view *view);

#endif
