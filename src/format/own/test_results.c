#include "format/own/test_results.h"

#include <string.h>

struct escape {
    char character;
    const char *spelled;
};

/* In TAP a # would start a directive such as SKIP, and a newline another line. */
static const struct escape tap_escapes[] = {{'#', "\\#"}, {'\\', "\\\\"}, {'\n', " "}, {0}};
static const struct escape xml_escapes[] = {{'&', "&amp;"},  {'<', "&lt;"},   {'>', "&gt;"},
                                            {'"', "&quot;"}, {'\n', "&#10;"}, {0}};

static void add_escaped(struct text *out, const char *string, const struct escape *escapes)
{
    struct text printable = {0};
    text_add_printable(&printable, string);
    for (const char *at = text_string(&printable); *at; at++) {
        const struct escape *escape = escapes;
        while (escape->character && escape->character != *at)
            escape++;
        text_add(out, escape->spelled ? escape->spelled : at,
                 escape->spelled ? strlen(escape->spelled) : 1);
    }
    text_free(&printable);
}

static void add_case(struct text *cases, const struct outcome *outcome)
{
    text_printf(cases, "  <testcase classname=\"dila\" name=\"");
    add_escaped(cases, outcome->name, xml_escapes);
    text_printf(cases, "\" time=\"%.3f\"", in_seconds(outcome->took));
    if (outcome->verdict == VERDICT_PASS) {
        text_printf(cases, "/>\n");
        return;
    }
    text_printf(cases, ">\n    <%s message=\"",
                outcome->verdict == VERDICT_FAIL ? "failure" : "skipped");
    add_escaped(cases, outcome->why, xml_escapes);
    text_printf(cases, "\"/>\n  </testcase>\n");
}

void report_add(struct report *report, const struct outcome *outcome, struct text *tap)
{
    report->count++;
    report->failures += outcome->verdict == VERDICT_FAIL;
    report->took += outcome->took;
    if (report->junit)
        add_case(&report->cases, outcome);
    text_printf(tap, "%s %zu - ", outcome->verdict == VERDICT_FAIL ? "not ok" : "ok",
                report->count);
    add_escaped(tap, outcome->name, tap_escapes);
    if (outcome->verdict != VERDICT_PASS) {
        text_printf(tap, outcome->verdict == VERDICT_FAIL ? "\n# " : " # SKIP ");
        add_escaped(tap, outcome->why, tap_escapes);
    }
}

void report_junit(const struct report *report, const char *suite, struct text *out)
{
    text_printf(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuite name=\"");
    add_escaped(out, suite, xml_escapes);
    text_printf(
        out, "\" tests=\"%zu\" failures=\"%zu\" errors=\"0\" time=\"%.3f\">\n%s</testsuite>\n",
        report->count, report->failures, in_seconds(report->took), text_string(&report->cases));
}

void report_free(struct report *report)
{
    text_free(&report->cases);
}
