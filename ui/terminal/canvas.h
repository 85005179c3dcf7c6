/* A rectangle of the screen to draw in. Text is UTF-8; it is clipped, made printable, and turned
 * into ASCII where the locale wants that. */
#ifndef DILA_UI_TERMINAL_CANVAS_H
#define DILA_UI_TERMINAL_CANVAS_H

#include "base/text.h"
#include "ui/terminal/theme.h"

struct canvas {
    const struct theme *theme;
    int top, left, height, width;
};

struct canvas canvas_screen(const struct theme *theme);
/* Starts a frame: the whole screen, filled in `style`. */
struct canvas canvas_begin(const struct theme *theme, enum style style);
/* Sends what differs from the last frame. The cursor shows unless `row` is negative. */
void canvas_end(int row, int column);

struct canvas canvas_part(struct canvas canvas, int row, int column, int height, int width);
/* Gives the column after the text. */
int draw(struct canvas canvas, int row, int column, enum style style, const char *format, ...)
    PRINTF_LIKE(5, 6);
int draw_repeated(struct canvas canvas, int row, int column, enum style style, const char *glyph,
                  int count);
void draw_centered(struct canvas canvas, int row, enum style style, const char *text);
/* Breaks at spaces and line ends. Gives the rows that it takes, even those that do not fit. */
int draw_wrapped(struct canvas canvas, int row, enum style style, const char *text);
void draw_fill(struct canvas canvas);
/* An outline with no change inside it. Gives the inside. */
struct canvas draw_outline(struct canvas canvas, enum style style);
/* A cleared box. `title` may be empty. Gives the inside. */
struct canvas draw_box(struct canvas canvas, const char *title);
/* Columns that a text takes, for our own texts, whose characters are all one wide. */
int text_width(const char *text);

#endif
