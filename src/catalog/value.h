/* A setting's value: between the data on the wire and the words that people use. */
#ifndef DILA_CATALOG_VALUE_H
#define DILA_CATALOG_VALUE_H

#include "catalog/setting.h"
#include "color/curve.h"

enum {

    ALIGNMENT_SIDE = 11,
    ALIGNMENT_LIMIT = 31,
    TABLE_ENTRIES = 256, /* of either kind of table */
};

struct value {
    const struct setting *row;
    struct bytes data;
};

/* Reads what a person typed for `row`. A value that only other models have is STATUS_UNSUPPORTED,
 * unless forced. For any model, every row of the name is tried. */
bool value_parse(const struct setting *row, const struct identity *identity, const char *typed,
                 bool force, struct value *value, struct error *error);
/* Printable. Data that the catalogue does not know is "unknown (DATA)". A table gives its size. */
struct phrase value_text(const struct value *value, const struct identity *identity);
/* As value_text, but a table gives its numbers. */
void value_write(struct text *out, const struct value *value, const struct identity *identity);

/* NULL if it is not a choice that the catalogue knows. */
const struct choice *value_choice(const struct value *value, const struct identity *identity);
/* Whether it is a choice, or a value that scripts and files may still name. */
bool value_is_known(const struct value *value, const struct identity *identity);
struct value value_of_choice(const struct setting *row, const struct choice *choice);
/* The choice `by` places on, going round at the ends. */
struct value value_neighbour(const struct value *value, const struct identity *identity, int by);
/* Whether it is the choice of that name. */
bool value_is(const struct value *value, const struct identity *identity, const char *name);

/* False for a colour profile that is known not to belong to the picture mode. */
bool value_fits_mode(const struct value *value, const struct value *mode,
                     const struct identity *identity);

/* In the units that people see, except that hundredths stay whole. */
bool value_number(const struct value *value, int *number);
struct value value_of_number(const struct setting *row, int number);
/* The usual range in the same units. False if there is none. */
bool value_range(const struct setting *row, int *low, int *high);

/* Rows and columns count from 0. Axis 0 is horizontal, and 1 vertical. */
size_t alignment_index(int row, int column, int axis);
int value_table_entry(const struct value *table, size_t index);
void value_set_table_entry(struct value *table, size_t index, int entry);

/* Whether the data looks like an answer for its row. */
bool value_has_shape(const struct value *value);
bool value_equal(const struct value *a, const struct value *b);

#endif
