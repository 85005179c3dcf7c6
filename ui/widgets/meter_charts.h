/* What a meter read, drawn in character cells. */
#ifndef DILA_UI_WIDGETS_METER_CHARTS_H
#define DILA_UI_WIDGETS_METER_CHARTS_H

#include "color/survey.h"
#include "ui/terminal/canvas.h"

enum { BALANCE_HEIGHT = 5 };

/* Red, green and blue bars for one grey. */
void balance_draw(struct canvas canvas, const struct aim *aim, double white_nits,
                  const struct measurement *reading);

enum grey_chart { CHART_ERRORS, CHART_GAMMA, GREY_CHARTS };

/* A column for each grey step. `after` may be empty. */
void grey_chart_draw(struct canvas canvas, enum grey_chart chart, const struct survey *before,
                     const struct survey *after);

#endif
