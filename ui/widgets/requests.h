/* What a row, a panel or an overlay wants done. The screen handles them in order. */
#ifndef DILA_UI_WIDGETS_REQUESTS_H
#define DILA_UI_WIDGETS_REQUESTS_H

#include "base/text.h"

enum request_kind {
    REQUEST_KEYED, /* run the text as a key would: it may be merged or dropped while the key is held
                    */
    REQUEST_TYPED, /* run it as a line that a person typed out */
    REQUEST_CONFIRMED, /* the same, and its question has been answered */
    REQUEST_TELL,
    REQUEST_COMPLAIN,
    REQUEST_CLOSE,    /* the topmost overlay */
    REQUEST_QUESTION, /* on yes, `then` with the text */
    REQUEST_ENTRY, /* `then` with what is typed; for REQUEST_TYPED, after each line of the text */
    REQUEST_MENU,  /* `then` with the data of the item that is chosen */
    REQUEST_EDIT_TABLE, /* of the setting that the text names */
    REQUEST_USE_PASSWORD,
    REQUEST_ANSWER, /* to whoever waits for a line */
    REQUEST_START,  /* a choice on the start screen */
};

struct menu_item {
    char *label, *detail, *data;
};

struct menu {
    struct text preface; /* shown above the items */
    struct menu_item *items;
    size_t count, current;
};

struct ui_request {
    enum request_kind kind, then;
    char *text;
    struct phrase prompt, initial;
    size_t longest;      /* of an entry; 0 for no limit */
    bool joins_previous; /* it is undone together with the command before it */
    struct menu menu;
};

/* Starts zeroed. The owner calls requests_free. */
struct ui_requests {
    struct ui_request *items;
    size_t count;
};

/* The request is good until the next is added. */
struct ui_request *request_add(struct ui_requests *requests, enum request_kind kind,
                               const char *format, ...) PRINTF_LIKE(3, 4);
/* Runs `prefix` with `word` quoted after it. */
void request_command_with(struct ui_requests *requests, const char *prefix, const char *word);
void request_question(struct ui_requests *requests, const char *prompt, enum request_kind then,
                      const char *text);
void request_entry(struct ui_requests *requests, const char *prompt, const char *initial,
                   enum request_kind then, const char *text);
/* Asks for the name of the page that `command` is to write. */
void request_report(struct ui_requests *requests, const char *command);
/* A list of commands, to be filled with menu_add. */
struct menu *request_menu(struct ui_requests *requests, const char *title);
void requests_free(struct ui_requests *requests);

void menu_add(struct menu *menu, const char *label, const char *detail, const char *data,
              bool current);
void menu_free(struct menu *menu);

#endif
