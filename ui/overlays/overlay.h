/* What opens over the panels and takes the keyboard: lists, questions, the console, the editors. */
#ifndef DILA_UI_OVERLAYS_OVERLAY_H
#define DILA_UI_OVERLAYS_OVERLAY_H

#include "ui/ui.h"

struct layout {
    struct canvas screen, body, panel;
    struct canvas line; /* the message's */
};

/* The first member of each kind's own struct, which overlay_close frees. */
struct overlay {
    void (*draw)(struct ui *ui, struct overlay *overlay, const struct layout *layout);
    void (*key)(struct ui *ui, struct overlay *overlay, const struct keypress *key);
    void (*release)(struct overlay *overlay); /* may be NULL */
    const char *hints;
    bool takes_text, takes_line;
    struct overlay *below;
};

/* Gives a zeroed struct of `size` that starts with a copy of `kind`, and puts it on top. */
void *overlay_open(struct ui *ui, const struct overlay *kind, size_t size);
void overlay_close(struct ui *ui);
/* Edits a short text at its end. False if the key is not one for that. */
bool overlay_edit(struct phrase *text, const struct keypress *key);
/* The keys that the curve and grid editors share: fine or coarse, blanking, and leaving. */
void editor_common_key(struct ui *ui, int code, bool unwritten);
void overlay_put_caret(struct ui *ui, struct canvas canvas, int row, int column);

/* Called once the overlay has closed. `data` is what it was opened with, and is copied. */
typedef void answer_fn(struct ui *ui, const char *data, const char *answer);
/* Runs `data` as a command, with the answer as its last word if there is one. */
void answer_by_command(struct ui *ui, const char *data, const char *answer);

void question_open(struct ui *ui, const char *question, answer_fn *yes, const char *data);
void entry_open(struct ui *ui, const char *prompt, const char *initial, answer_fn *done,
                const char *data);
void password_open(struct ui *ui);
void pager_open(struct ui *ui, const char *title, const char *text);

/* A list that typing narrows. `chosen` gets the item's data. */
struct picker *picker_open(struct ui *ui, const char *title, answer_fn *chosen);
void picker_add(struct picker *picker, const char *label, const char *detail, const char *data,
                bool current);
/* It stays open when an item is chosen, and Esc quits the program. */
void picker_make_root(struct picker *picker);

/* `start` is already typed. */
void console_open(struct ui *ui, const char *start);
void finder_open(struct ui *ui);
void help_open(struct ui *ui);
void start_open(struct ui *ui);
void curve_editor_open(struct ui *ui);
void grid_editor_open(struct ui *ui, const struct setting *table);

#endif
