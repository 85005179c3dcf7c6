/* What opens over the panels and takes the keyboard: lists, questions, the console, the editors. An
 * overlay gets a view, and hands back requests. The screen keeps the stack of them. */
#ifndef DILA_UI_OVERLAYS_OVERLAY_H
#define DILA_UI_OVERLAYS_OVERLAY_H

#include "ui/input/actions.h"
#include "ui/terminal/keys.h"
#include "ui/widgets/buttons.h"
#include "ui/widgets/requests.h"
#include "ui/widgets/view.h"

struct layout {
    struct canvas screen, body, panel;
    struct canvas line; /* the message's */
};

/* The first member of each kind's own struct. */
struct overlay {
    void (*draw)(struct overlay *overlay, const struct view *view, const struct layout *layout);
    void (*key)(struct overlay *overlay, const struct view *view, const struct keypress *key,
                struct ui_requests *requests);
    void (*release)(struct overlay *overlay); /* may be NULL */
    const char *hints;
    bool takes_text, takes_line;
    struct overlay *below;
};

/* Gives a zeroed struct of `size` that starts with a copy of `kind`. */
void *overlay_new(const struct overlay *kind, size_t size);
void overlay_free(struct overlay *overlay);
void overlay_request_close(struct ui_requests *requests);
/* Edits a short text at its end. False if the key is not one for that. */
bool overlay_edit(struct phrase *text, const struct keypress *key);
/* The keys that the curve and grid editors share: fine or coarse, blanking, and leaving. */
void editor_common_key(const struct view *view, int code, bool unwritten,
                       struct ui_requests *requests);

/* For REQUEST_QUESTION and REQUEST_ENTRY. A password is not shown. */
struct overlay *dialog_new(const struct ui_request *request);
struct overlay *pager_new(const char *title, const char *text);
/* A list that typing narrows. It takes the menu over. With REQUEST_START, it stays open when an
 * item is chosen, and Esc quits the program. */
struct overlay *picker_new(const char *title, struct menu *menu, enum request_kind chosen);
/* Adds an item, and puts the cursor on it. */
void picker_add(struct overlay *overlay, const char *label, const char *detail, const char *data);
/* `start` is already typed. The identity and the vocabulary are borrowed for good. There can be
 * only one console, as readline has one line. */
struct overlay *console_new(const struct identity *identity, const struct vocabulary *vocabulary,
                            const char *start);
struct overlay *finder_new(const struct identity *identity);
struct overlay *help_new(const struct view *view, const struct faces *faces);
/* NULL unless the tables have been read. */
struct overlay *curve_editor_new(const struct view *view);
struct overlay *grid_editor_new(const struct setting *table);

#endif
