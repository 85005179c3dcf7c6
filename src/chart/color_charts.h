/* The parts of a report that are in colour. */
#ifndef DILA_CHART_COLOR_CHARTS_H
#define DILA_CHART_COLOR_CHARTS_H

#include "chart/survey_charts.h"

extern const struct survey_chart chromaticity_chart;

/* A section each for the saturation sweeps and the ColorChecker, as far as the last survey has
 * them. */
void swatches_write(const struct charted *all);

#endif
