/* A gamma curve, and the files that hold one. */
#ifndef DILA_FORMAT_CURVE_H
#define DILA_FORMAT_CURVE_H

#include "base/error.h"
#include "base/text.h"
#include "catalog/value.h"

enum { COLORS = 3 };

extern const char *const color_names[COLORS];

/* Each entry is from 0 to GAMMA_TOP. */
struct curve {
    int points[COLORS][GAMMA_POINTS];
};

/* CSV, a single column, 1D .cube, ArgyllCMS .cal or jvcprojectortools JSON, told apart by their
 * content. Cuts up `text`. */
bool curve_parse(char *text, const char *name, struct curve *curve, struct error *error);
void curve_write_csv(const struct curve *curve, struct text *out);

/* The setting of one colour's table. */
const struct setting *curve_setting(size_t color);
/* Entries above GAMMA_TOP, which a table of unconfirmed layout may have, are kept. */
void curve_from_table(struct curve *curve, size_t color, const struct value *table);
struct value curve_to_table(const struct curve *curve, size_t color, const struct setting *row);

#endif
