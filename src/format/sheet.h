/* Reads a table of numbers as a spreadsheet or a person saves it: any of the usual separators,
 * decimal commas, quotes, a title and a header above, blank rows and empty columns. */
#ifndef DILA_FORMAT_SHEET_H
#define DILA_FORMAT_SHEET_H

#include "base/error.h"

enum { SHEET_COLUMNS = 8, SHEET_ROWS = 65536 };

struct sheet_row {
    size_t line;
    double cells[SHEET_COLUMNS];
};

/* Starts zeroed. The owner calls sheet_free, also after a failure. */
struct sheet {
    char headers[SHEET_COLUMNS][32]; /* empty if there is no header */
    size_t columns;
    struct sheet_row *rows;
    size_t count;
};

/* Cuts up `text`. */
bool sheet_parse(char *text, const char *name, struct sheet *sheet, struct error *error);
/* The first column whose header starts with one of the space-separated `names`, or -1. */
int sheet_column(const struct sheet *sheet, const char *names);
void sheet_free(struct sheet *sheet);

#endif
