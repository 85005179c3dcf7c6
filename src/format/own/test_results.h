/* Test results as TAP, and as JUnit XML. */
#ifndef DILA_FORMAT_OWN_TEST_RESULTS_H
#define DILA_FORMAT_OWN_TEST_RESULTS_H

#include "base/text.h"

enum verdict { VERDICT_PASS, VERDICT_FAIL, VERDICT_SKIP };

struct outcome {
    const char *name;
    enum verdict verdict;
    const char *why; /* unless it passed */
    usec took;
};

/* Starts zeroed. The owner calls report_free. */
struct report {
    size_t count, failures;
    usec took;
    bool junit; /* whether to keep the cases */
    struct text cases;
};

/* Counts an outcome, and adds its TAP lines to `tap`, with no final newline. */
void report_add(struct report *report, const struct outcome *outcome, struct text *tap);
void report_junit(const struct report *report, const char *suite, struct text *out);
void report_free(struct report *report);

#endif
