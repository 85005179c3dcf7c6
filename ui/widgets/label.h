/* Catalogue names as people read them, and values with how sure we are of them. */
#ifndef DILA_UI_WIDGETS_LABEL_H
#define DILA_UI_WIDGETS_LABEL_H

#include "ui/widgets/view.h"

/* "picture-mode" is "Picture mode", and "hdmi1" is "HDMI 1". */
struct phrase label_of(const char *name);

/* The same for a setting, in the model's own words. */
struct phrase label_on_model(const char *name, const struct identity *identity);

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
