/* A panel is a list of catalogue names, and shows what the connected model has of them. It gets a
 * view and its own state, and hands back requests. A new one is a file here and a row in list.def.
 */
#ifndef DILA_UI_PANELS_PANEL_H
#define DILA_UI_PANELS_PANEL_H

#include "ui/widgets/rows.h"

/* What each of a panel's functions is given. */
struct panel_call {
    const struct view *view;
    void *state; /* `state_size` bytes, zeroed at the start */
    struct rows *rows;
    struct ui_requests *requests; /* NULL while drawing */
};

/* Only the first two are needed. */
struct panel {
    const char *name;
    const char *hints;                               /* see hints_draw */
    const char *names;                               /* see rows_add_names */
    void (*add_rows)(const struct panel_call *call); /* after those of `names` */
    const char *last_names;                          /* after those of `add_rows` */
    void (*draw)(const struct panel_call *call,
                 struct canvas canvas); /* in place of the rows alone */
    void (*move)(const struct panel_call *call,
                 enum motion motion); /* in place of moving the cursor */
    /* For a ROW_OWN, or with NULL where there is no row. `sign` is 0 when it is opened. */
    void (*change)(const struct panel_call *call, const struct row *row, int sign);
    size_t state_size;
};

#define HINTS_ALWAYS "find=find;console=command;keys=help;quit=quit"
#define HINTS_ROWS                                                                                \
    "cursor up|cursor down=select;change down|change up=change;open=list;undo=undo;" HINTS_ALWAYS \
    ";coarse=fine/coarse"

#define PANEL(name) extern const struct panel name##_panel;
#include "ui/panels/list.def"
#undef PANEL

enum {
#define PANEL(name) PANEL_##name,
#include "ui/panels/list.def"
#undef PANEL
    PANELS
};

extern const struct panel *const panels[PANELS];
/* Space-separated. */
extern const char panel_names[];

/* A keymap_rules find_scope. */
const char *panel_find_scope(const char *typed, struct error *error);
/* Fills call->rows, which is empty. */
void panel_gather(const struct panel *panel, const struct panel_call *call);

#endif
