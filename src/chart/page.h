/* What dila's HTML pages share: one file with no scripts and no links, made to be printed. */
#ifndef DILA_CHART_PAGE_H
#define DILA_CHART_PAGE_H

#include "base/text.h"

/* Up to and with the heading. `subtitle` may be empty. */
void page_begin(struct text *out, const char *title, const char *subtitle);
void page_end(struct text *out, const char *footnote);
/* `<TAG>text</TAG>`, where the text stays text. `tag` may carry attributes. */
void page_element(struct text *out, const char *tag, const char *text);
/* "24 December 2026, 17:30" for one that starts as ISO 8601 does, and else the text itself. */
struct phrase page_date(const char *text);
/* A row of a table of facts. Nothing, if the value is empty. */
void page_fact(struct text *out, const char *label, const char *value);

#endif
