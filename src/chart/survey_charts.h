/* The grey scale's charts in a report. Each is drawn for one survey, on a scale that fits all of
 * them. */
#ifndef DILA_CHART_SURVEY_CHARTS_H
#define DILA_CHART_SURVEY_CHARTS_H

#include "color/survey.h"

struct charted {
    const struct survey *surveys;
    size_t count;
    size_t which; /* the one to draw */
    struct text *out;
};

struct survey_chart {
    const char *title, *caption;
    void (*draw)(const struct charted *charted);
};

extern const struct survey_chart balance_chart, gamma_chart, eotf_chart, errors_chart;

#endif
