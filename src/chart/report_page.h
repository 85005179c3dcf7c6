/* The report for a customer: one HTML page that needs no other file. */
#ifndef DILA_CHART_REPORT_PAGE_H
#define DILA_CHART_REPORT_PAGE_H

#include "color/survey.h"

/* One survey, or two for before and after. `names` are those of their files. */
void report_page_write(const struct survey *surveys, const char *const *names, size_t count,
                       struct text *out);

#endif
