/* One line of a panel: a setting, or the handset keys that stand in for it on this model. */
#ifndef DILA_UI_WIDGETS_ROW_H
#define DILA_UI_WIDGETS_ROW_H

#include "ui/widgets/requests.h"
#include "ui/widgets/view.h"

enum row_kind {
    ROW_GAP,
    ROW_HEADING,
    ROW_SETTING,
    ROW_JOG,  /* the keys NAME-plus and NAME-minus */
    ROW_KEYS, /* a choice among the keys NAME-... */
    ROW_COMMAND,
    ROW_OWN, /* the panel itself answers for it */
};

struct row {
    enum row_kind kind;
    char name[40], label[32];
    char twin[40];    /* a second name that moves with the first, or empty */
    char command[48]; /* of a ROW_COMMAND */
    char detail[40];  /* shown in place of a value */
    int cell;         /* from 1 for the cells of a grid, which share a line */
    const struct setting *setting;
};

/* What the finder opens: also a setting that is still unverified. False if the model has nothing.
 */
bool row_named(const struct view *view, const char *name, struct row *row);
/* What a panel shows: an unverified setting only once it has answered. */
bool row_resolve(const struct view *view, const char *name, struct row *row);
/* Whether the model is known to have the key, and it chooses a value of the setting `name`. */
bool row_key_is_choice(const struct key *key, const char *name, const struct identity *identity);
bool row_is_selectable(const struct row *row);
/* What the cursor knows it by. */
struct phrase row_id(const struct row *row);

void row_change(const struct view *view, const struct row *row, int sign,
                struct ui_requests *requests);
void row_open(const struct view *view, const struct row *row, struct ui_requests *requests);
/* `canvas` is the row's line. */
void row_draw(const struct view *view, struct canvas canvas, const struct row *row, bool chosen);

#endif
