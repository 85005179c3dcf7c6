/* CGATS text, as ArgyllCMS writes it, read through lcms2. Only a file's first table counts. */
#ifndef DILA_FORMAT_CGATS_H
#define DILA_FORMAT_CGATS_H

#include "base/error.h"
#include "format/sheet.h"

#include <lcms2.h>

/* The owner calls cgats_close, also after a failure. */
struct cgats {
    const char *name;
    cmsContext library;
    cmsHANDLE table;
    size_t rows;
    size_t *lines;          /* of each row */
    struct error complaint; /* the library's first */
};

bool cgats_is_in(const char *text);
/* `usual_fields` stand in where the file names none. Cuts up `text`. */
bool cgats_open(struct cgats *cgats, char *text, const char *name, const char *usual_fields,
                struct error *error);
void cgats_close(struct cgats *cgats);
/* The value of a keyword, or "". */
const char *cgats_property(const struct cgats *cgats, const char *keyword);
/* Fails, saying what it is instead, unless the file is about a display, or does not say. */
bool cgats_require_display(const struct cgats *cgats, const char *content, struct error *error);
/* The columns named in `fields`, in that order. The list ends with NULL. */
bool cgats_columns(const struct cgats *cgats, const char *const *fields, struct sheet *sheet,
                   struct error *error);

#endif
