/* The installer's sheet for the customer's file: one HTML page of what a snapshot holds. */
#ifndef DILA_CHART_SNAPSHOT_PAGE_H
#define DILA_CHART_SNAPSHOT_PAGE_H

#include "format/own/snapshot.h"

/* One snapshot, or two: the page is then of the later, and shows what changed. */
struct handover {
    const struct snapshot *snapshots;
    size_t count;
    const char *client, *installer, *notes; /* may be NULL */
};

void snapshot_page_write(const struct handover *handover, struct text *out);

#endif
