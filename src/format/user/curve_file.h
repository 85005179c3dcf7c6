/* The files that hold a gamma curve, and the tables that hold one in the projector. */
#ifndef DILA_FORMAT_USER_CURVE_FILE_H
#define DILA_FORMAT_USER_CURVE_FILE_H

#include "catalog/value.h"
#include "color/curve.h"

struct curve_file {
    struct curve curve;
    level_set levels;  /* that it can have been made for */
    bool states_level; /* and does not only show it by its shape */
};

/* CSV, a single column, 1D .cube, ArgyllCMS .cal, or jvcprojectortools' JSON or VCGT text, told
 * apart by their content. Cuts up `text`. */
bool curve_parse(char *text, const char *name, struct curve_file *file, struct error *error);
/* The video card's curves of an ICC profile. */
bool curve_parse_profile(const struct text *bytes, const char *name, struct curve_file *file,
                         struct error *error);

#define CURVE_ENDINGS "csv cube cal json"
/* As the ending of `path` says; else as CSV. */
void curve_write(const struct curve *curve, const char *path, struct text *out);

/* The setting of one colour's table. */
const struct setting *curve_setting(size_t color);
/* Entries above GAMMA_TOP, which a table of unconfirmed layout may have, are kept. */
void curve_from_table(struct curve *curve, size_t color, const struct value *table);
struct value curve_to_table(const struct curve *curve, size_t color, const struct setting *row);

#endif
