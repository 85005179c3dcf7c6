/* What a row, a panel or an overlay wants done. The screen grants the wishes in order. */
#ifndef DILA_UI_WIDGETS_WISHES_H
#define DILA_UI_WIDGETS_WISHES_H

#include "base/text.h"

enum wish_kind {
    WISH_KEYED, /* run the text as a key would: it may be merged or dropped while the key is held */
    WISH_TYPED, /* run it as a line that a person typed out */
    WISH_CONFIRMED, /* the same, and its question has been answered */
    WISH_TELL,
    WISH_COMPLAIN,
    WISH_CLOSE,      /* the topmost overlay */
    WISH_QUESTION,   /* on yes, `then` with the text */
    WISH_ENTRY,      /* `then` with what is typed; for WISH_TYPED, after each line of the text */
    WISH_MENU,       /* `then` with the data of the item that is chosen */
    WISH_EDIT_TABLE, /* of the setting that the text names */
    WISH_USE_PASSWORD,
    WISH_ANSWER, /* to whoever waits for a line */
    WISH_START,  /* a choice on the start screen */
};

struct menu_item {
    char *label, *detail, *data;
};

struct menu {
    struct menu_item *items;
    size_t count, current;
};

struct wish {
    enum wish_kind kind, then;
    char *text;
    struct phrase prompt, initial;
    struct menu menu;
};

/* Starts zeroed. The owner calls wishes_free. */
struct wishes {
    struct wish *items;
    size_t count;
};

/* The wish is good until the next is added. */
struct wish *wish_for(struct wishes *wishes, enum wish_kind kind, const char *format, ...)
    PRINTF_LIKE(3, 4);
/* Runs `prefix` with `word` quoted after it. */
void wish_command_with(struct wishes *wishes, const char *prefix, const char *word);
void wish_question(struct wishes *wishes, const char *prompt, enum wish_kind then,
                   const char *text);
void wish_entry(struct wishes *wishes, const char *prompt, const char *initial, enum wish_kind then,
                const char *text);
/* A list of commands, to be filled with menu_add. */
struct menu *wish_menu(struct wishes *wishes, const char *title);
void wishes_free(struct wishes *wishes);

void menu_add(struct menu *menu, const char *label, const char *detail, const char *data,
              bool current);
void menu_free(struct menu *menu);

#endif
