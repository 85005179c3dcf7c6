/* Values, with how sure we are of them. */
#ifndef DILA_UI_WIDGETS_LABEL_H
#define DILA_UI_WIDGETS_LABEL_H

#include "catalog/label.h"
#include "ui/widgets/view.h"

/* Explained by LABEL_LEGEND. */
struct shown {
    struct phrase text; /* "?" if unknown */
    const char *mark;   /* one column, or empty if the value is confirmed */
    enum style style;
    const struct value *value; /* NULL if unknown */
};

#define LABEL_LEGEND "A plain value is confirmed.  … pending  » only sent  ~ stale  ? unknown"

/* Also tells the poller that the setting is on show. */
struct shown label_value(const struct view *view, const struct setting *setting);

/* For what the poller looks after anyway, so it costs no enquiry. */
struct shown label_polled_value(const struct view *view, const struct setting *setting);

/* "not while HDR is SDR", where it is known why the setting is not told; else empty. */
struct phrase label_silence(const struct view *view, const struct setting *setting);

#endif
