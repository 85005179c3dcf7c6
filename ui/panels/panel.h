/* A panel is a list of catalogue names, and shows what the connected model has of them. */
#ifndef DILA_UI_PANELS_PANEL_H
#define DILA_UI_PANELS_PANEL_H

#include "ui/panels/row.h"

enum { ROWS_MAX = 160 };

struct rows {
    struct row items[ROWS_MAX];
    size_t count;
};

/* In the order of the words that the cursor action takes. */
enum motion { MOVE_UP, MOVE_DOWN, MOVE_PAGE_UP, MOVE_PAGE_DOWN, MOVE_FIRST, MOVE_LAST };

struct panel {
    const char *name;
    const char *hints; /* see hints_draw */
    /* Its names, space-separated. "|" is a gap, "#Some-words" a heading, and "a+b" moves both. */
    const char *names;
    void (*draw)(struct ui *ui, struct canvas canvas);
    /* These may be NULL. */
    void (*add_rows)(struct ui *ui, struct rows *rows); /* after those of `names` */
    const char *last_names;                             /* after those of `add_rows` */
    void (*move)(struct ui *ui, enum motion motion);    /* in place of moving the cursor */
    void (*open)(struct ui *ui);                        /* when there is no row to open */
};

#define HINTS_ALWAYS "find=find;console=command;keys=help;quit=quit"
#define HINTS_ROWS                                                                                \
    "cursor up|cursor down=select;change down|change up=change;open=list;undo=undo;" HINTS_ALWAYS \
    ";coarse=fine/coarse"

extern const struct panel remote_panel, lens_panel, picture_panel, gamma_panel, color_panel,
    mask_panel, setup_panel, log_panel;
extern const struct panel *const panels[PANELS];

/* A keymap_rules find_scope. */
const char *panel_find_scope(const char *typed, struct error *error);
void rows_add_names(struct ui *ui, struct rows *rows, const char *names);
void rows_add(struct rows *rows, const struct row *row);

/* These are about the panel on show. */
/* The row under the cursor. False if there is none. */
bool panel_row(struct ui *ui, struct row *row);
void panel_move(struct ui *ui, enum motion motion);
void panel_draw_rows(struct ui *ui, struct canvas canvas);
/* Shares a panel between its rows and a drawing that would like `height` rows. */
void panel_split(struct canvas canvas, int height, struct canvas *rows, struct canvas *drawing);

#endif
