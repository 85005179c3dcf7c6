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

/* For each column that a reader wants, what it may be called, space-separated. Letter case counts
 * only after "=". */
struct sheet_names {
    const char *columns[SHEET_COLUMNS]; /* ends with NULL */
    size_t needed;                      /* the first so many; the rest may be absent */
};

/* Cuts up `text`. Under a header that names every needed column, other columns are ignored. */
bool sheet_parse(char *text, const char *name, const struct sheet_names *names, struct sheet *sheet,
                 struct error *error);
/* The first column whose header starts with one of the space-separated `names`, or -1. */
int sheet_column(const struct sheet *sheet, const char *names);
void sheet_free(struct sheet *sheet);

/* For readers of other layouts. The separator of a line of cells, or 0 if it has only one. */
char sheet_separator(const char *line);
/* Cuts the next cell off `*rest`, without its quotes. NULL after the last. */
char *sheet_next_cell(char **rest, char separator);

#endif
