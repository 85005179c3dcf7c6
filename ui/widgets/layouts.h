/* Where the buttons lie on each model's handset. A new handset is a table in layouts.c. */
#ifndef DILA_UI_WIDGETS_LAYOUTS_H
#define DILA_UI_WIDGETS_LAYOUTS_H

#include "catalog/model.h"

/* Rows count from 1. With no button, it is a heading across the handset. */
struct placing {
    const char *button;
    int row, column, width;
    const char *label; /* NULL for the button's own */
};

struct handset_layout {
    const char *from_series; /* NULL for all earlier models */
    const struct placing *placings;
    size_t count;
    const char
        *more; /* settings whose direct keys come below where there is room, space-separated */
};

const struct handset_layout *layout_of(const struct identity *identity);

#endif
