/* A list of rows with a cursor in it. */
#ifndef DILA_UI_WIDGETS_ROWS_H
#define DILA_UI_WIDGETS_ROWS_H

#include "ui/widgets/row.h"

enum { ROWS_MAX = 160 };

/* In the order of the words that the cursor action takes. */
enum motion { MOVE_UP, MOVE_DOWN, MOVE_PAGE_UP, MOVE_PAGE_DOWN, MOVE_FIRST, MOVE_LAST };

/* Starts zeroed. It outlives the rows. */
struct cursor {
    char row[48]; /* by name, since rows come and go as the model becomes known */
    int scroll;
};

struct rows {
    struct cursor *cursor;
    struct row items[ROWS_MAX];
    size_t count;
};

/* A gap or a heading with nothing after it goes again. */
void rows_add(struct rows *rows, const struct row *row);
/* What the model has of some space-separated catalogue names. "|" is a gap, "#Some-words" a
 * heading, and "a+b" moves both. */
void rows_add_names(const struct view *view, struct rows *rows, const char *names);
void rows_finish(struct rows *rows);

/* The row under the cursor, or NULL. */
const struct row *rows_chosen(const struct rows *rows);
/* The same, and ties the cursor to it, so that a row appearing above cannot take over a held key.
 */
const struct row *rows_take(const struct rows *rows);
void rows_move(const struct rows *rows, enum motion motion);
void rows_draw(const struct view *view, const struct rows *rows, struct canvas canvas);
/* Shares a canvas between rows and a drawing that would like `height` lines. */
void rows_split(struct canvas canvas, int height, struct canvas *list, struct canvas *drawing);

#endif
